// Package dense holds the float64 linear algebra of the solvers, on row-major matrices.
//
// Routines that name a lower triangle neither read nor write the strict upper one. Results must
// not overlap operands. Wrong shapes panic. The argument threads is an upper limit: 1 keeps the work
// on the caller's goroutine. Any number of goroutines may call at once, and the same call on the
// same processor always gives the same bits.
package dense

import "github.com/conecert/conecert/internal/num/blocked"

//go:generate go run -C ../_asm . -for dense -out ../dense/kernels_amd64.s

// Matrix is a row-major matrix with fields Rows, Cols, Stride and Data, and methods Row and View.
type Matrix = blocked.Matrix[float64]

// New returns a zero matrix with Stride == Cols.
func New(r, c int) Matrix { return blocked.New[float64](r, c) }

// Gemm sets c = alpha·op(a)·op(b) + beta·c. With beta = 0, c is not read.
func Gemm(threads int, transA, transB bool, alpha float64, a, b Matrix, beta float64, c Matrix) {
	engine.Multiply(threads, &blocked.Product[float64]{TransA: transA, TransB: transB, Alpha: alpha, Beta: beta, A: a, B: b, C: c})
}

// GemmLower is Gemm on the lower triangle of c alone.
func GemmLower(threads int, transA, transB bool, alpha float64, a, b Matrix, beta float64, c Matrix) {
	engine.Multiply(threads, &blocked.Product[float64]{TransA: transA, TransB: transB, Lower: true, Alpha: alpha, Beta: beta, A: a, B: b, C: c})
}

// Syrk sets the lower triangle of c to alpha·a·aᵀ + beta·c, or with trans to alpha·aᵀ·a + beta·c.
func Syrk(threads int, trans bool, alpha float64, a Matrix, beta float64, c Matrix) {
	GemmLower(threads, trans, !trans, alpha, a, a, beta, c)
}

// Trsm overwrites b with op(l)⁻¹·b, or with right with b·op(l)⁻¹, for a lower triangle l.
func Trsm(threads int, right, trans bool, l, b Matrix) {
	engine.Apply(threads, &blocked.Triangular[float64]{Solve: true, Right: right, Trans: trans, L: l, B: b})
}

// Trmm overwrites b with op(l)·b, or with right with b·op(l), for a lower triangle l.
func Trmm(threads int, right, trans bool, l, b Matrix) {
	engine.Apply(threads, &blocked.Triangular[float64]{Right: right, Trans: trans, L: l, B: b})
}

// Cholesky overwrites the lower triangle of a with L, where a = L·Lᵀ.
// It returns false, leaving a spoilt, unless every pivot is positive and finite.
func Cholesky(threads int, a Matrix) bool { return engine.Cholesky(threads, &a) }

// Inverse overwrites the Cholesky factor l with all of (l·lᵀ)⁻¹.
func Inverse(threads int, l Matrix) { engine.Inverse(threads, &l) }

// TriangularInverse overwrites the lower triangle of l with its inverse.
func TriangularInverse(threads int, l Matrix) { engine.TriangularInverse(threads, &l) }

// Transpose sets dst = srcᵀ.
func Transpose(dst, src Matrix) { engine.TransposeInto(&dst, &src) }

// MirrorLower copies the lower triangle of a onto the upper one.
func MirrorLower(a Matrix) { engine.MirrorLower(&a) }

// Symmetrize overwrites a with (a + aᵀ)/2.
func Symmetrize(a Matrix) { engine.Symmetrize(&a, mean) }

// Parallel calls body for each i in [0, n) on at most threads goroutines, and waits.
// Calls running at once have different values of worker, all in [0, threads). Which worker gets
// which i varies from run to run, and one may get them all, so they must not wait for each other.
// A panic in body reaches the caller.
func Parallel(threads, n int, body func(worker, i int)) { blocked.Parallel(threads, n, body) }

// Kernels names the instruction set in use.
func Kernels() string { return isa.String() }
