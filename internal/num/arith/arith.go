// Package arith puts float64, double-double, limbs and big.Float behind one interface,
// so that an algorithm is written once for every precision. Its methods work on
// whole vectors and matrices, where the cost of an indirect call does not show.
package arith

import "math/big"

// A Matrix is row-major: entry (i, j) is Data[i*Stride+j].
type Matrix[T any] struct {
	Rows, Cols, Stride int
	Data               []T
}

// NewMatrix returns a zero matrix with Stride == Cols.
func NewMatrix[T any](rows, cols int) Matrix[T] {
	return Matrix[T]{rows, cols, cols, make([]T, rows*cols)}
}

// Row returns row i, sharing its storage.
func (m Matrix[T]) Row(i int) []T { return m.Data[i*m.Stride:][:m.Cols] }

// View returns the block at (i, j), sharing its storage.
func (m Matrix[T]) View(i, j, rows, cols int) Matrix[T] {
	return Matrix[T]{rows, cols, m.Stride, m.Data[i*m.Stride+j:]}
}

// Top returns the first rows, sharing their storage.
func (m Matrix[T]) Top(rows int) Matrix[T] {
	return Matrix[T]{rows, m.Cols, m.Stride, m.Data[:rows*m.Stride]}
}

// A Sparse holds some rows of a sparse matrix. Its k-th row is row Target[k] of the
// whole, with Value[Start[k]:Start[k+1]] in the ascending columns Index[Start[k]:Start[k+1]].
type Sparse[T any] struct {
	Target, Start, Index []int32
	Value                []T
}

// Row returns the columns and values of the k-th row.
func (s *Sparse[T]) Row(k int) ([]int32, []T) {
	return s.Index[s.Start[k]:s.Start[k+1]], s.Value[s.Start[k]:s.Start[k+1]]
}

// Scalars is the arithmetic of single numbers. The zero value of T is 0, and values are never changed in place.
type Scalars[T any] interface {
	// Bits is the length of the significand.
	Bits() int
	FromFloat(x float64) T
	// FromRat returns x·2^exponent.
	FromRat(x *big.Rat, exponent int) T
	// FromBig rounds a finite x.
	FromBig(x *big.Float) T
	Float(x T) float64
	// Big returns x exactly, or 0 if x is not finite. The caller may change the result.
	Big(x T) *big.Float
	// Round returns an integer within 1 of x·2^exponent.
	Round(x T, exponent int) *big.Int
	// Log2 returns log₂|x|, also where x is past the range of float64.
	Log2(x T) float64
	Positive(x T) bool
	Add(x, y T) T
	Sub(x, y T) T
	Mul(x, y T) T
	Div(x, y T) T
	Neg(x T) T
	Sqrt(x T) T
}

// Kernels is linear algebra at one precision, with the conventions of package dense.
type Kernels[T any] interface {
	Scalars[T]
	Elementary[T]
	Entrywise[T]
	Dot(x, y []T) T
	Axpy(alpha T, x, y []T)
	Scale(alpha T, x []T)
	// SparseAxpy adds alpha·value[k] to y[index[k]].
	SparseAxpy(alpha T, index []int32, value, y []T)
	// AddRows adds the product of x with each of the first rows of a to dst, at that row's Target.
	AddRows(dst []T, a *Sparse[T], rows int, x []T)
	// MultiplySparse sets row r of dst to the sum of value[k] times row index[k] of b, for start[r] ≤ k < start[r+1].
	MultiplySparse(dst Matrix[T], start, index []int32, value []T, b Matrix[T])
	// Fold sets dst[k] to g's entry at (row[k], col[k]) plus its mirror image.
	Fold(dst []T, row, col []int32, g Matrix[T])
	// FoldProduct is Fold for g = pᵀq, which it does not form.
	FoldProduct(dst []T, row, col []int32, p, q Matrix[T])
	Symmetrize(a Matrix[T])
	Gemv(alpha T, a Matrix[T], x []T, beta T, y []T)
	Gemm(threads int, transA, transB bool, alpha T, a, b Matrix[T], beta T, c Matrix[T])
	Trsv(trans bool, l Matrix[T], x []T)
	// SolveRows overwrites each row of b with l⁻¹ times it.
	SolveRows(threads int, l, b Matrix[T])
	Cholesky(threads int, a Matrix[T]) bool
	Inverse(threads int, l Matrix[T])
}
