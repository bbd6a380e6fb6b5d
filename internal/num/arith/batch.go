package arith

import (
	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/dd"
	"github.com/conecert/conecert/internal/num/dense"
)

// Batch is the number of columns of the matrices that Batched works on, a problem in each.
const Batch = blocked.Batch

// Batched is what the precisions with vector kernels add to Kernels. Package blocked has the contracts.
type Batched[T any] interface {
	FoldProducts(dst Matrix[T], row, col []int32, p, q Matrix[T], n int)
	// AddSparseRows is AddRows for each column.
	AddSparseRows(dst Matrix[T], a *Sparse[T], rows int, x Matrix[T])
	Transpose(dst, src Matrix[T])
}

func (floats) FoldProducts(dst Matrix[float64], row, col []int32, p, q Matrix[float64], n int) {
	dense.FoldProducts(dense.Matrix(dst), row, col, dense.Matrix(p), dense.Matrix(q), n)
}

func (floats) AddSparseRows(dst Matrix[float64], a *Sparse[float64], rows int, x Matrix[float64]) {
	dense.AddSparseRows(dense.Matrix(dst), a.Target[:rows], a.Start, a.Index, a.Value, dense.Matrix(x))
}

func (floats) Transpose(dst, src Matrix[float64]) {
	dense.Transpose(dense.Matrix(dst), dense.Matrix(src))
}

func (doubles) FoldProducts(dst Matrix[dd.Float], row, col []int32, p, q Matrix[dd.Float], n int) {
	dd.FoldProducts(dd.Matrix(dst), row, col, dd.Matrix(p), dd.Matrix(q), n)
}

func (doubles) AddSparseRows(dst Matrix[dd.Float], a *Sparse[dd.Float], rows int, x Matrix[dd.Float]) {
	dd.AddSparseRows(dd.Matrix(dst), a.Target[:rows], a.Start, a.Index, a.Value, dd.Matrix(x))
}

func (doubles) Transpose(dst, src Matrix[dd.Float]) { dd.Transpose(dd.Matrix(dst), dd.Matrix(src)) }
