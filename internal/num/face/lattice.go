package face

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// A Guess is a basis of short integer vectors that seem orthogonal to some real ones.
type Guess struct {
	Vectors [][]*big.Int
	// Gap is the binary logarithm of how much longer all other lattice vectors were.
	Gap float64
}

// Relations guesses the integer vectors that are orthogonal to the one or more vectors of
// kernel, whose entries are at most about 1 and good to at most so many bits.
// It returns the likeliest guess first.
//
// A rational vector that is orthogonal to an algebraic one is orthogonal to its
// conjugates too, so this finds faces that rounding the kernel cannot. It
// reduces the lattice [I | 2ˢ·kernel] (Lenstra, Lenstra and Lovász) for growing
// s: true relations stay short, and all else grows.
func Relations(ctx context.Context, kernel [][]*big.Float, bits int) []Guess {
	const (
		leastGap = 1.5 // the rows of a reduced basis differ by about this much by chance
		sureGap  = 30  // no chance gives this, so more bits would only cost time
	)
	l := newLattice(kernel, bits)
	step := min(max(bits/16, 2), 12) // small enough for float64 to follow
	byRank := map[int]Guess{}
	for s, sure := step, false; s <= bits && !sure && ctx.Err() == nil; s += step {
		lengths, heights := l.reduce(s)
		longest := 1.0
		for rank := range lengths {
			gap := math.Log2(slices.Min(heights[rank:]) / longest)
			if gap > max(leastGap, byRank[rank].Gap) {
				byRank[rank] = Guess{l.head(rank), gap}
			}
			sure = sure || gap > sureGap
			longest = max(longest, lengths[rank])
		}
	}
	guesses := slices.Collect(maps.Values(byRank))
	slices.SortFunc(guesses, func(a, b Guess) int {
		return cmp.Or(cmp.Compare(b.Gap, a.Gap), len(b.Vectors)-len(a.Vectors))
	})
	return guesses
}

// A lattice has the rows [v | v·kernel·2^bits] for n integer vectors v.
type lattice struct {
	rows [][]*big.Int
	bits int
}

func newLattice(kernel [][]*big.Float, bits int) *lattice {
	const guardBits = 32 // against the growth of truncation errors in combinations of rows
	l := &lattice{bits: bits + guardBits}
	n := len(kernel[0])
	for i := range n {
		row := slices.Repeat([]*big.Int{new(big.Int)}, n)
		row[i] = big.NewInt(1)
		for _, vector := range kernel {
			scaled, _ := new(big.Float).SetMantExp(vector[i], l.bits).Int(nil)
			row = append(row, scaled)
		}
		l.rows = append(l.rows, row)
	}
	return l
}

func (l *lattice) head(rank int) (vectors [][]*big.Int) {
	for _, row := range l.rows[:rank] {
		vectors = append(vectors, row[:len(l.rows)])
	}
	return vectors
}

// reduce reduces the lattice at the weight 2^s, and returns the lengths of its rows and of their Gram–Schmidt parts.
// The lattice is already reduced at a slightly smaller weight, so float64 can find the change of basis.
func (l *lattice) reduce(s int) (lengths, heights []float64) {
	n, width := len(l.rows), len(l.rows[0])
	rows := make([][]float64, n) // each followed by its row of the change of basis
	var scratch big.Float
	for i, row := range l.rows {
		rows[i] = make([]float64, width+n)
		for j, x := range row {
			scratch.SetPrec(53).SetInt(x)
			if j >= n {
				scratch.SetMantExp(&scratch, s-l.bits)
			}
			rows[i][j], _ = scratch.Float64()
		}
		rows[i][width+i] = 1
	}
	heights = reduceFloats(rows, width)
	changed := make([][]*big.Int, n)
	for i, row := range rows {
		lengths = append(lengths, math.Sqrt(dense.Dot(row[:width], row)))
		changed[i] = combine(row[width:], l.rows)
	}
	l.rows = changed
	return lengths, heights
}

func combine(weights []float64, rows [][]*big.Int) []*big.Int {
	sum := make([]*big.Int, len(rows[0]))
	for j := range sum {
		sum[j] = new(big.Int)
	}
	var weight, product big.Int
	for k, w := range weights {
		if w == 0 {
			continue
		}
		weight.SetInt64(int64(w))
		for j, x := range rows[k] {
			sum[j].Add(sum[j], product.Mul(&weight, x))
		}
	}
	return sum
}

// reduceFloats is the LLL algorithm on the first width entries of the rows. It returns the Gram–Schmidt lengths.
func reduceFloats(rows [][]float64, width int) []float64 {
	const delta = 0.95 // Lovász's constant: near 1 gives shorter vectors for more swaps
	n := len(rows)
	orthogonal, mu, squares := dense.New(n, width), dense.New(n, n), make([]float64, n)
	for k, steps := 0, 0; k < n; steps++ {
		rest, coefficients := orthogonal.Row(k), mu.Row(k)
		copy(rest, rows[k])
		for j := range k {
			coefficients[j] = dense.Dot(rest, orthogonal.Row(j)) / squares[j]
			dense.Axpy(-coefficients[j], orthogonal.Row(j), rest)
		}
		squares[k], coefficients[k] = dense.Dot(rest, rest), 1
		for j := k - 1; j >= 0; j-- {
			if q := math.Round(coefficients[j]); math.Abs(coefficients[j]) > 0.501 {
				dense.Axpy(-q, rows[j], rows[k])
				dense.Axpy(-q, mu.Row(j)[:j+1], coefficients)
			}
		}
		// The count of steps guards against a cycle from rounding errors.
		if k > 0 && steps < 200*n*n && squares[k] < (delta-coefficients[k-1]*coefficients[k-1])*squares[k-1] {
			rows[k-1], rows[k] = rows[k], rows[k-1]
			k--
		} else {
			k++
		}
	}
	for k, square := range squares {
		squares[k] = math.Sqrt(square)
	}
	return squares
}
