package psd

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/hint/factor"
	"github.com/conecert/conecert/verify/internal/proof"
)

// randomGram returns 2^scale GG' + shift I for a random n-by-rank matrix G of
// small integers, of which about the given share is nonzero.
func randomGram(rng *rand.Rand, n, rank int, share float64, scale uint, shift int64) exact.Symmetric {
	g := make([][]int64, n)
	for i := range g {
		g[i] = make([]int64, rank)
		for k := range g[i] {
			if rng.Float64() < share {
				g[i][k] = rng.Int64N(19) - 9
			}
		}
	}
	a := exact.Symmetric{Size: n}
	for i := range n {
		for j := range i + 1 {
			var sum int64
			for k := range rank {
				sum += g[i][k] * g[j][k]
			}
			x := new(big.Int).Lsh(big.NewInt(sum), scale)
			if i == j {
				x.Add(x, big.NewInt(shift))
			}
			if x.Sign() != 0 {
				a.Entries = append(a.Entries, exact.Entry{Row: i, Col: j, Value: x})
			}
		}
	}
	return a
}

func honest(opts proof.Options) proof.Env { return proof.Env{Options: opts, Factors: factor.Finder{}} }

func expect(t *testing.T, a exact.Symmetric, order []int, env proof.Env, want bool) {
	t.Helper()
	err := Check(context.Background(), a, order, env)
	var refuted *NotPSDError
	switch {
	case want && err == nil:
	case !want && errors.As(err, &refuted) && errors.Is(err, proof.ErrRejected):
		if value := a.QuadraticForm(refuted.Vector); value.Sign() >= 0 {
			t.Errorf("the vector gives %v", value)
		}
	default:
		t.Errorf("%d rows, method %v: got %v; want PSD = %v", a.Size, env.Method, err, want)
	}
}

func TestOnBothSidesOfTheBoundary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		n := 2 + rng.IntN(24)
		rank, share := 1+rng.IntN(n-1), []float64{1, 0.3, 0.1}[trial%3]
		scale := []uint{0, 40, 52, 110, 300, 1700}[rng.IntN(6)]
		if scale > 1000 {
			n, rank = min(n, 7), min(rank, 5)
		}
		shift := rng.Int64N(3) - 1
		env := honest(proof.Options{Method: []proof.Method{proof.MethodAuto, proof.MethodBigFloat}[trial%2]})
		expect(t, randomGram(rng, n, rank, share, scale, shift), rng.Perm(n), env, shift >= 0)
	}
}

func TestAcrossPanels(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{31, 32, 33, 65, 270} {
		for _, share := range []float64{1, 0.012} {
			for _, scale := range []uint{10, 70} {
				expect(t, randomGram(rng, n, n-1, share, scale, 1), nil, honest(proof.Options{}), true)
				expect(t, randomGram(rng, n, n-1, share, scale, -1), nil, honest(proof.Options{}), false)
			}
		}
		expect(t, randomGram(rng, n, 3, 1, 0, 0), nil, honest(proof.Options{}), true)
	}
}

func BenchmarkPSD(b *testing.B) {
	for _, c := range []struct {
		n, rank int
		scale   uint
		shift   int64
	}{
		{8, 7, 20, 1}, {100, 99, 20, 1}, {100, 99, 20, -1}, {1000, 999, 20, 1}, {1000, 999, 20, -1},
		{1000, 999, 70, 1}, {100, 99, 400, 1}, {100, 99, 0, 0}, {200, 199, 0, 0}, {300, 10, 0, 0},
	} {
		b.Run(fmt.Sprintf("n=%d,rank=%d,scale=%d,shift=%d", c.n, c.rank, c.scale, c.shift), func(b *testing.B) {
			a := randomGram(rand.New(rand.NewPCG(1, 1)), c.n, c.rank, 1, c.scale, c.shift)
			b.ReportAllocs()
			for b.Loop() {
				if err := Check(context.Background(), a, nil, honest(proof.Options{})); (err == nil) != (c.shift >= 0) {
					b.Fatal(err)
				}
			}
		})
	}
}

func matrixOf(size int, triples ...int64) exact.Symmetric {
	a := exact.Symmetric{Size: size}
	for t := triples; len(t) > 0; t = t[3:] {
		a.Entries = append(a.Entries, exact.Entry{Row: int(t[0]), Col: int(t[1]), Value: big.NewInt(t[2])})
	}
	return a
}

func TestSmallCases(t *testing.T) {
	for name, c := range map[string]struct {
		a    exact.Symmetric
		want bool
	}{
		"no rows":                   {matrixOf(0), true},
		"a vast empty matrix":       {matrixOf(2_000_000_000, 7, 7, 1), true},
		"negative diagonal":         {matrixOf(50, 3, 3, 1, 40, 40, -1), false},
		"zero pivot first":          {matrixOf(2, 0, 1, 1, 1, 1, 1000), false},
		"zero pivot last":           {matrixOf(2, 0, 1, 1, 0, 0, 1000), false},
		"zero and negative":         {matrixOf(2, 0, 1, 1, 1, 1, -5), false},
		"mirrors add":               {matrixOf(2, 0, 0, 3, 1, 1, 3, 0, 1, 2, 1, 0, 2), false},
		"repeats cancel":            {matrixOf(2, 0, 1, 2, 1, 0, -2, 0, 0, -1, 0, 0, 1), true},
		"dominant in columns only":  {matrixOf(2, 0, 0, 4, 0, 1, 4, 1, 1, 3), false},
		"dominant without signs":    {matrixOf(2, 0, 0, 1, 0, 1, -2, 1, 1, 1), false},
		"an entry that would wrap":  {matrixOf(2, 0, 0, 1, 0, 1, 64, 1, 1, 1), false},
		"a square that would wrap":  {matrixOf(3, 0, 0, 1023, 0, 1, 1000, 1, 1, 1023, 1, 2, 800, 2, 2, 1023), false},
		"the second component":      {matrixOf(4, 0, 0, 1, 2, 2, 4, 0, 2, 2, 1, 1, 2, 3, 3, 4, 1, 3, 3), false},
		"zero pivot after one step": {matrixOf(3, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 2, 1, 2, 2, 9), false},
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, c.a, nil, honest(proof.Options{}), c.want)
			expect(t, c.a, nil, honest(proof.Options{Method: proof.MethodBigFloat}), c.want)
		})
	}
}

func TestRejectsMalformedArguments(t *testing.T) {
	good, tooMany := matrixOf(2, 0, 0, 1), math.MaxInt32
	tooMany++ // negative where an int has 32 bits
	for name, c := range map[string]struct {
		a     exact.Symmetric
		order []int
	}{
		"negative size": {matrixOf(-1), nil}, "index too large": {matrixOf(2, 0, 2, 1), nil}, "negative index": {matrixOf(2, -1, 0, 1), nil},
		"no value":    {exact.Symmetric{Size: 1, Entries: []exact.Entry{{}}}, nil},
		"short order": {good, []int{0}}, "repeat in order": {good, []int{1, 1}}, "order out of range": {good, []int{0, 2}},
		"negative in order": {good, []int{0, -1}}, "size past 32 bits": {matrixOf(tooMany), nil},
	} {
		if err := Check(context.Background(), c.a, c.order, honest(proof.Options{})); !errors.Is(err, proof.ErrRejected) || errors.As(err, new(*NotPSDError)) {
			t.Errorf("%s: got %v; want a rejection without a vector", name, err)
		}
	}
}

func TestStopsAtItsLimits(t *testing.T) {
	a := randomGram(rand.New(rand.NewPCG(3, 3)), 60, 59, 1, 0, 0)
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	if err := Check(ended, a, nil, honest(proof.Options{})); !errors.Is(err, proof.ErrUndecided) || !errors.Is(err, context.Canceled) {
		t.Errorf("with an ended context: %v", err)
	}
	for _, limit := range []int64{1000, 50_000, 150_000} {
		if err := Check(context.Background(), a, nil, honest(proof.Options{MaxMemory: limit})); !errors.Is(err, proof.ErrMemory) {
			t.Errorf("within %d bytes: %v", limit, err)
		}
	}
}

func TestRefutesBehindASingularPartWithoutElimination(t *testing.T) {
	a := randomGram(rand.New(rand.NewPCG(5, 5)), 150, 120, 1, 0, 0)
	a.Entries = append(a.Entries, exact.Entry{Row: 149, Col: 149, Value: big.NewInt(-1)})
	expect(t, a, nil, honest(proof.Options{MaxMemory: 3e6}), false)
}

func TestOfALongSparseMatrix(t *testing.T) {
	// The square of a path's Laplacian is singular and not diagonally dominant.
	const n = 1500
	square := func(shift int64) exact.Symmetric {
		triples := []int64{0, 0, shift}
		for i := int64(0); i+2 < n; i++ {
			triples = append(triples, i, i, 1, i+1, i+1, 4, i+2, i+2, 1, i, i+1, -2, i+1, i+2, -2, i, i+2, 1)
		}
		return matrixOf(n, triples...)
	}
	env := honest(proof.Options{MaxMemory: 5e6})
	expect(t, square(0), nil, env, true)
	expect(t, square(-1), nil, env, false)
}

func TestIntervals(t *testing.T) {
	between := func(lo, hi int64) exact.Interval {
		return exact.Int64Interval(lo, 64).Hull(exact.Int64Interval(hi, 64))
	}
	for _, c := range []struct {
		lo, hi int64
		want   error
	}{{7, 8, nil}, {9, 11, proof.ErrUndecided}, {-11, -9, proof.ErrUndecided}, {12, 13, proof.ErrRejected}} {
		rows := [][]exact.Interval{{between(10, 10)}, {between(c.lo, c.hi), between(10, 10)}}
		if err := Intervals(context.Background(), rows, honest(proof.Options{})); !errors.Is(err, c.want) {
			t.Errorf("[%d, %d] beside a diagonal of 10: got %v; want %v", c.lo, c.hi, err, c.want)
		}
	}
}

func TestComponentsKeepTheOrderAndIgnoreZeros(t *testing.T) {
	parts := components(matrixOf(7, 1, 5, 3, 0, 1, 2, 1, 0, -2), []int{6, 5, 4, 3, 2, 1, 0})
	var rows [][]int
	for _, m := range parts {
		rows = append(rows, m.original)
	}
	if !slices.EqualFunc(rows, [][]int{{6}, {5, 1}, {4}, {3}, {2}, {0}}, slices.Equal) {
		t.Errorf("the components have the rows %v", rows)
	}
}

// Bareiss's pivots would reach 30,000 bits here, and pass the limit on memory.
func TestNullSpaceOfALongPath(t *testing.T) {
	const n, weight = 3000, 1000
	var triples []int64
	for i := range int64(n - 1) {
		triples = append(triples, i, i, weight, i+1, i+1, weight, i, i+1, -weight)
	}
	basis, err := NullSpace(t.Context(), matrixOf(n, triples...), honest(proof.Options{MaxMemory: 1e7}))
	if err != nil || len(basis) != 1 || len(basis[0]) != n {
		t.Fatalf("%d vectors, %v", len(basis), err)
	}
	if _, err := NullSpace(t.Context(), matrixOf(n, triples...), honest(proof.Options{MaxMemory: 1e6})); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("within 1 MB: %v", err)
	}
	indefinite := matrixOf(n, append(triples, 0, 0, -1)...)
	if _, err := NullSpace(t.Context(), indefinite, honest(proof.Options{})); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("an indefinite matrix: %v", err)
	}
}

// The matrix is a sum of squares that start at different rows, so its rank is their number.
func TestNullSpaceOfBandedMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	const n = 150
	for trial := range 20 {
		var triples []int64
		rank := 0
		for first := int64(0); first+4 < n; first += 1 + rng.Int64N(2) {
			v := []int64{1 + rng.Int64N(6), rng.Int64N(9) - 4, 1 + rng.Int64N(4), rng.Int64N(9) - 4}
			for i := range int64(len(v)) {
				for j := range i + 1 {
					triples = append(triples, first+i, first+j, v[i]*v[j])
				}
			}
			rank++
		}
		order := identity(n)
		slices.Reverse(order) // so that the squares are not the factor
		a := matrixOf(n, triples...)
		for k, e := range a.Entries {
			a.Entries[k].Row, a.Entries[k].Col = order[e.Row], order[e.Col]
		}
		basis, err := NullSpace(t.Context(), a, honest(proof.Options{}))
		if err != nil || len(basis) != n-rank {
			t.Fatalf("trial %d: %d vectors for rank %d, %v", trial, len(basis), rank, err)
		}
	}
}
