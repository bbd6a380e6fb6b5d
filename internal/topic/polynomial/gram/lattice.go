package gram

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// A relationGuess is a basis of short integer vectors that seem orthogonal to some real ones.
type relationGuess struct {
	vectors [][]*big.Int
	// gap is the binary logarithm of how much longer all other lattice vectors were.
	gap float64
}

// relations guesses the integer vectors that are orthogonal to the columns of
// kernel, whose entries are at most about 1 and good to at most so many bits.
// It returns the likeliest guess first.
//
// A rational vector that is orthogonal to an algebraic one is orthogonal to its
// conjugates too, so this finds faces that rounding the kernel cannot. It
// reduces the lattice [I | 2ˢ·kernel] (Lenstra, Lenstra and Lovász) for growing
// s: true relations stay short, and all else grows.
func relations(ctx context.Context, kernel [][]*big.Float, bits int) []relationGuess {
	const leastGap, sureGap = 1.5, 30
	l := newLattice(kernel, bits)
	step := min(max(bits/16, 2), 12)
	byRank := map[int]relationGuess{}
	for s, sure := step, false; s <= bits && !sure && ctx.Err() == nil; s += step {
		lengths, heights := l.reduce(s)
		longest := 1.0
		for rank := range lengths {
			gap := math.Log2(slices.Min(heights[rank:]) / longest)
			if gap > max(leastGap, byRank[rank].gap) {
				byRank[rank] = relationGuess{l.head(rank), gap}
			}
			sure = sure || gap > sureGap
			longest = max(longest, lengths[rank])
		}
	}
	guesses := slices.Collect(maps.Values(byRank))
	slices.SortFunc(guesses, func(a, b relationGuess) int {
		return cmp.Or(cmp.Compare(b.gap, a.gap), len(b.vectors)-len(a.vectors))
	})
	return guesses
}

// A lattice has the rows [v | v·kernel·2^bits] for n integer vectors v.
type lattice struct {
	rows [][]*big.Int
	bits int
}

func newLattice(kernel [][]*big.Float, bits int) *lattice {
	l := &lattice{bits: bits + 32}
	for i, entries := range kernel {
		row := slices.Repeat([]*big.Int{new(big.Int)}, len(kernel))
		row[i] = big.NewInt(1)
		for _, x := range entries {
			scaled, _ := new(big.Float).SetMantExp(x, l.bits).Int(nil)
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
			if scratch.SetPrec(53).SetInt(x); j >= n {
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
	const delta = 0.95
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
