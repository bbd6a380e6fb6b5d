// Package face finds the face of the semidefinite cone that a numerical matrix lies near:
// a rational basis of its range, or of the largest rational subspace of that. All of it is guesswork,
// to be checked by the caller. Thresholds and tolerances are binary logarithms.
//
//	f := face.Factorise(k, a, threshold) // the pivots show the rank
//	rows := f.Range(f.Rank(threshold))
//	span, found := rows.Rational(nil, tolerance)         // cheap: each entry on its own
//	guesses := face.Relations(ctx, rows.Kernel(), bits) // dear: lattice reduction
//
// Lattice reduction needs fewer bits, and also serves a kernel that is irrational.
package face

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
)

// A Factorisation is the start of an LDLᵀ with diagonal pivoting.
type Factorisation[T any] struct {
	k      arith.Kernels[T]
	pivots []int
	sizes  []float64 // the binary logarithms of D, descending
	lower  [][]T     // by row of the matrix; a row ends before the step at which it is the pivot
}

// Factorise eliminates the largest diagonal entry of the symmetric matrix a, until none
// exceeds 2^threshold. Its work grows with the rank, and it leaves a unchanged.
func Factorise[T any](k arith.Kernels[T], a arith.Matrix[T], threshold float64) *Factorisation[T] {
	f := &Factorisation[T]{k: k, lower: make([][]T, a.Rows)}
	diagonal := make([]T, a.Rows) // of the Schur complement
	for i := range diagonal {
		diagonal[i] = a.Row(i)[i]
	}
	var d, scaled []T
	rest := others(nil, a.Rows)
	for {
		at, size := -1, threshold
		for place, i := range rest {
			if k.Positive(diagonal[i]) && k.Log2(diagonal[i]) > size {
				at, size = place, k.Log2(diagonal[i])
			}
		}
		if at < 0 {
			return f
		}
		p := rest[at]
		rest = slices.Delete(rest, at, at+1)
		scaled = scaled[:0]
		for step, x := range f.lower[p] {
			scaled = append(scaled, k.Mul(x, d[step]))
		}
		for _, i := range rest {
			x := k.Sub(a.Row(p)[i], k.Dot(f.lower[i], scaled))
			ratio := k.Div(x, diagonal[p])
			f.lower[i] = append(f.lower[i], ratio)
			diagonal[i] = k.Sub(diagonal[i], k.Mul(ratio, x))
		}
		d = append(d, diagonal[p])
		f.pivots, f.sizes = append(f.pivots, p), append(f.sizes, size)
	}
}

// Size returns the number of rows of the matrix.
func (f *Factorisation[T]) Size() int { return len(f.lower) }

// Rank counts the pivots above 2^threshold.
func (f *Factorisation[T]) Rank(threshold float64) int {
	rank := 0
	for rank < len(f.sizes) && f.sizes[rank] > threshold {
		rank++
	}
	return rank
}

// An Echelon is a numerical basis of a subspace: Rows[r] is 1 at Pivots[r] and 0 at the other pivots.
// Given the pivots it depends on the subspace alone, so its entries are fractions if that is rational.
type Echelon[T any] struct {
	K      arith.Scalars[T]
	Size   int // of each row
	Pivots []int
	Rows   [][]T
}

// Range returns the range of the matrix cut off at a rank that Rank gave.
func (f *Factorisation[T]) Range(rank int) Echelon[T] {
	e := Echelon[T]{K: f.k, Size: f.Size(), Pivots: f.pivots[:rank:rank], Rows: make([][]T, rank)}
	for r, p := range e.Pivots {
		e.Rows[r] = make([]T, e.Size)
		e.Rows[r][p] = f.k.FromFloat(1)
	}
	// The other columns come from back substitution with the pivots' rows of L, here by columns.
	below := make([][]T, rank)
	for _, p := range e.Pivots {
		for step, x := range f.lower[p] {
			below[step] = append(below[step], x)
		}
	}
	column := make([]T, rank)
	for _, i := range others(e.Pivots, e.Size) {
		for r := rank - 1; r >= 0; r-- {
			column[r] = f.k.Sub(f.lower[i][r], f.k.Dot(below[r], column[r+1:]))
			e.Rows[r][i] = column[r]
		}
	}
	return e
}

// Kernel returns a basis of the vectors orthogonal to the rows: for each coordinate
// that is no pivot, in order, the one that is 1 there and 0 at the others.
func (e Echelon[T]) Kernel() [][]*big.Float {
	var kernel [][]*big.Float
	for _, free := range others(e.Pivots, e.Size) {
		vector := make([]*big.Float, e.Size)
		for i := range vector {
			vector[i] = new(big.Float)
		}
		vector[free].SetInt64(1)
		for r, p := range e.Pivots {
			vector[p].Neg(e.K.Big(e.Rows[r][free]))
		}
		kernel = append(kernel, vector)
	}
	return kernel
}

// others returns the coordinates below n that are no pivots, in order.
func others(pivots []int, n int) []int {
	isPivot := make([]bool, n)
	for _, p := range pivots {
		isPivot[p] = true
	}
	var rest []int
	for i := range n {
		if !isPivot[i] {
			rest = append(rest, i)
		}
	}
	return rest
}
