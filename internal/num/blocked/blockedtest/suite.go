// Package blockedtest is the test suite that packages dense and dd run on each of their kernels.
package blockedtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/num/blocked"
)

// Suite names the routines under test, and the scalar arithmetic that their results are checked with.
type Suite[T comparable] struct {
	Epsilon  float64
	Sizes    []int // orders around the edges of tiles, leaves and packed blocks
	From     func(float64) T
	Float    func(T) float64
	Add, Mul func(x, y T) T

	Gemm, GemmLower            func(int, bool, bool, T, blocked.Matrix[T], blocked.Matrix[T], T, blocked.Matrix[T])
	Syrk                       func(int, bool, T, blocked.Matrix[T], T, blocked.Matrix[T])
	Trsm, Trmm                 func(int, bool, bool, blocked.Matrix[T], blocked.Matrix[T])
	Cholesky                   func(int, blocked.Matrix[T]) bool
	Inverse, TriangularInverse func(int, blocked.Matrix[T])
	Transpose                  func(dst, src blocked.Matrix[T])
	MirrorLower, Symmetrize    func(blocked.Matrix[T])
	Trsv                       func(bool, blocked.Matrix[T], []T)
	Gemv                       func(bool, T, blocked.Matrix[T], []T, T, []T)
	Dot                        func(x, y []T) T
	SparseDot                  func([]int32, []T, []T) T
	Axpy                       func(T, []T, []T)
	Scale                      func(T, []T)
	MultiplySparse             func(dst blocked.Matrix[T], start, index []int32, value []T, b blocked.Matrix[T])
	FoldProducts               func(dst blocked.Matrix[T], row, col []int32, p, q blocked.Matrix[T], n int)
	AddSparseRows              func(dst blocked.Matrix[T], target, start, index []int32, value []T, x blocked.Matrix[T])
}

// Run tests every routine.
func (s Suite[T]) Run(t *testing.T) {
	for name, test := range map[string]func(*trial[T]){
		"products": (*trial[T]).products, "triangular": (*trial[T]).triangular, "cholesky": (*trial[T]).cholesky,
		"refusals": (*trial[T]).refusals, "moves": (*trial[T]).moves, "vectors": (*trial[T]).vectors,
		"indexed": (*trial[T]).indexed, "threads": (*trial[T]).threads,
	} {
		t.Run(name, func(t *testing.T) { test(&trial[T]{Suite: s, t: t, rng: rand.New(rand.NewPCG(1, 2))}) })
	}
}

type trial[T comparable] struct {
	Suite[T]
	t    *testing.T
	rng  *rand.Rand
	what string
}

func (t *trial[T]) describe(format string, args ...any) { t.what = fmt.Sprintf(format, args...) }
func (t *trial[T]) coin() bool                          { return t.rng.IntN(2) == 0 }
func (t *trial[T]) size() int                           { return t.Sizes[t.rng.IntN(len(t.Sizes))] }
func (t *trial[T]) workers() int                        { return 1 + t.rng.IntN(4) }

// number fills every bit of a T, and lies in (−1, 1).
func (t *trial[T]) number() T {
	return t.Mul(t.From(2*t.rng.Float64()-1), t.From(0.5+t.rng.Float64()/2))
}

// forbidden is NaN, which spreads if it is read and vanishes if it is overwritten with a number.
func (t *trial[T]) forbidden() T { return t.From(math.NaN()) }

// guard lies between and after the rows, where any change shows.
const guard = 0x1p200

func (t *trial[T]) matrix(r, c int, entry func(i, j int) T) blocked.Matrix[T] {
	m := blocked.Matrix[T]{Rows: r, Cols: c, Stride: c + t.rng.IntN(4)}
	m.Data = make([]T, r*m.Stride+32)
	for i := range m.Data {
		m.Data[i] = t.From(guard)
	}
	for i := range r {
		for j := range c {
			m.Row(i)[j] = entry(i, j)
		}
	}
	return m
}

func (t *trial[T]) random(r, c int, trans bool) blocked.Matrix[T] {
	if trans {
		r, c = c, r
	}
	return t.matrix(r, c, func(int, int) T { return t.number() })
}

func (t *trial[T]) clone(m blocked.Matrix[T]) blocked.Matrix[T] {
	return t.matrix(m.Rows, m.Cols, entries(m, false))
}

func entries[T comparable](m blocked.Matrix[T], trans bool) func(i, j int) T {
	if trans {
		return func(i, j int) T { return m.Data[j*m.Stride+i] }
	}
	return func(i, j int) T { return m.Data[i*m.Stride+j] }
}

// lower puts above in place of the strict upper triangle.
func lower[T comparable](entry func(i, j int) T, above T) func(i, j int) T {
	return func(i, j int) T {
		if j > i {
			return above
		}
		return entry(i, j)
	}
}

// triangle returns a well conditioned lower triangle twice: with zeros above, and with NaN.
func (t *trial[T]) triangle(n int) (clean, trapped blocked.Matrix[T]) {
	clean = t.matrix(n, n, lower(func(i, j int) T {
		if i == j {
			return t.Add(t.From(3), t.number())
		}
		return t.Mul(t.number(), t.From(1/math.Sqrt(float64(n))))
	}, t.From(0)))
	return clean, t.matrix(n, n, lower(entries(clean, false), t.forbidden()))
}

// times is the textbook product, an entry at a time.
func (t *trial[T]) times(k int, a, b func(i, j int) T) func(i, j int) T {
	return func(i, j int) (sum T) {
		for l := range k {
			sum = t.Add(sum, t.Mul(a(i, l), b(l, j)))
		}
		return sum
	}
}

// near allows for the rounding of a sum of k products of numbers of size about 1.
func (t *trial[T]) near(got, want T, k int) bool {
	if math.IsNaN(t.Float(want)) {
		return math.IsNaN(t.Float(got))
	}
	return math.Abs(t.Float(t.Add(got, t.Mul(want, t.From(-1))))) <= float64(8*k+64)*t.Epsilon
}

// compare checks all entries of a small matrix, and of a large one some in every row and column.
func (t *trial[T]) compare(r, c, k int, got, want func(i, j int) T) {
	t.t.Helper()
	step := 1 + r*c*k/100_000
	for i := range r {
		for j := i % min(step, r, max(c, 1)); j < c; j += min(step, r) {
			if !t.near(got(i, j), want(i, j), k) {
				t.t.Fatalf("%s: entry (%d, %d) is %v, want %v", t.what, i, j, got(i, j), want(i, j))
			}
		}
	}
}

func (t *trial[T]) expect(m blocked.Matrix[T], k int, want func(i, j int) T) {
	t.t.Helper()
	t.compare(m.Rows, m.Cols, k, entries(m, false), want)
	t.intact(m)
}

func (t *trial[T]) intact(m blocked.Matrix[T]) {
	t.t.Helper()
	for at, v := range m.Data {
		if (at >= m.Rows*m.Stride || at%m.Stride >= m.Cols) && v != t.From(guard) {
			t.t.Fatalf("%s: wrote outside the matrix, at %d", t.what, at)
		}
	}
}
