package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// BLAS serves gonum's blas.Float64 from this package's kernels, and leaves to gonum's own
// implementation the routines and vector increments that they do not cover.
type BLAS struct {
	gonum.Implementation
	Threads int
}

var _ blas.Float64 = BLAS{}

// operand returns the stored matrix whose op is r×c.
func operand(t blas.Transpose, r, c int, data []float64, stride int) Matrix {
	if t != blas.NoTrans {
		r, c = c, r
	}
	return Matrix{Rows: r, Cols: c, Stride: stride, Data: data}
}

func transposed(a Matrix) Matrix {
	t := New(a.Cols, a.Rows)
	Transpose(t, a)
	return t
}

// Ddot returns xᵀy.
func (impl BLAS) Ddot(n int, x []float64, incX int, y []float64, incY int) float64 {
	if incX != 1 || incY != 1 {
		return impl.Implementation.Ddot(n, x, incX, y, incY)
	}
	return Dot(x[:n], y)
}

// Daxpy adds alpha·x to y.
func (impl BLAS) Daxpy(n int, alpha float64, x []float64, incX int, y []float64, incY int) {
	if incX != 1 || incY != 1 || alpha == 0 {
		impl.Implementation.Daxpy(n, alpha, x, incX, y, incY)
		return
	}
	Axpy(alpha, x[:n], y)
}

// Dgemv sets y = alpha·op(a)·x + beta·y.
func (impl BLAS) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if incY == 1 && m > 0 && n > 0 { // without its assembly, gonum clears all of a y that is too long
		y = y[:operand(tA, m, n, nil, 0).Rows]
	}
	if incX != 1 || incY != 1 || alpha == 0 || m == 0 || n == 0 {
		impl.Implementation.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		return
	}
	Gemv(tA != blas.NoTrans, alpha, operand(blas.NoTrans, m, n, a, lda), x, beta, y)
}

// Dgemm sets c = alpha·op(a)·op(b) + beta·c.
func (impl BLAS) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	if m == 0 || n == 0 {
		return
	}
	Gemm(impl.Threads, tA != blas.NoTrans, tB != blas.NoTrans, alpha, operand(tA, m, k, a, lda), operand(tB, k, n, b, ldb),
		beta, operand(blas.NoTrans, m, n, c, ldc))
}

// Dsyrk sets a triangle of c to alpha·op(a)·op(a)ᵀ + beta·c.
func (impl BLAS) Dsyrk(ul blas.Uplo, tA blas.Transpose, n, k int, alpha float64, a []float64, lda int, beta float64, c []float64, ldc int) {
	if n == 0 {
		return
	}
	result := operand(blas.NoTrans, n, n, c, ldc)
	lower := result
	if ul == blas.Upper {
		lower = transposed(result)
	}
	Syrk(impl.Threads, tA != blas.NoTrans, alpha, operand(tA, n, k, a, lda), beta, lower)
	if ul == blas.Upper {
		Transpose(result, lower)
	}
}

// Dtrsm overwrites b with alpha·op(a)⁻¹·b or alpha·b·op(a)⁻¹.
func (impl BLAS) Dtrsm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	if min(m, n) < fewVectors || alpha == 0 {
		impl.Implementation.Dtrsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		return
	}
	impl.triangular(Trsm, s, ul, tA, d, alpha, a, lda, operand(blas.NoTrans, m, n, b, ldb))
}

// Dtrmm overwrites b with alpha·op(a)·b or alpha·b·op(a).
func (impl BLAS) Dtrmm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	if min(m, n) < fewVectors || alpha == 0 {
		impl.Implementation.Dtrmm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		return
	}
	impl.triangular(Trmm, s, ul, tA, d, alpha, a, lda, operand(blas.NoTrans, m, n, b, ldb))
}

// fewVectors do not repay copying a triangle.
const fewVectors = 4

// triangular copies an upper or a unit triangle into the lower form that apply takes.
func (impl BLAS) triangular(apply func(int, bool, bool, Matrix, Matrix), s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, alpha float64, a []float64, lda int, b Matrix) {
	n := b.Rows
	if s == blas.Right {
		n = b.Cols
	}
	l, trans := operand(blas.NoTrans, n, n, a, lda), tA != blas.NoTrans
	if ul == blas.Upper {
		l, trans = transposed(l), !trans
	} else if d == blas.Unit {
		l = New(n, n)
		for i := range n {
			copy(l.Row(i), a[i*lda:][:i])
		}
	}
	if d == blas.Unit {
		for i := range n {
			l.Row(i)[i] = 1
		}
	}
	apply(impl.Threads, s == blas.Right, trans, l, b)
	if alpha != 1 {
		for i := range b.Rows {
			Scale(alpha, b.Row(i))
		}
	}
}
