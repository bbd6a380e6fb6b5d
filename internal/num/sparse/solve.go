package sparse

import (
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// blockedWidth is the width of a supernode from which matrix kernels beat
// working row by row.
const blockedWidth = 12

// Solve overwrites each column of b with A⁻¹ times it, for the matrix A last
// factorised. Rows are in the matrix's own order.
func (c *Cholesky) Solve(b dense.Matrix) {
	c.permuted = slices.Grow(c.permuted[:0], b.Rows*b.Cols)
	x := dense.Matrix{Rows: b.Rows, Cols: b.Cols, Stride: b.Cols, Data: c.permuted[:b.Rows*b.Cols]}
	for k, i := range c.analysis.Order {
		copy(x.Row(k), b.Row(i))
	}
	for k := range c.supernodes {
		c.forward(&c.supernodes[k], x)
	}
	for k := len(c.supernodes) - 1; k >= 0; k-- {
		c.backward(&c.supernodes[k], x)
	}
	for k, i := range c.analysis.Order {
		copy(b.Row(i), x.Row(k))
	}
}

func (c *Cholesky) forward(s *supernode, x dense.Matrix) {
	width := s.block.Cols
	own := x.View(int(s.rows[0]), 0, width, x.Cols)
	if width < blockedWidth {
		for r, i := range s.rows {
			row, target := s.block.Row(r), x.Row(int(i))
			for col, l := range row[:min(r, width)] {
				dense.Axpy(-l, own.Row(col), target)
			}
			if r < width {
				dense.Scale(1/row[r], target)
			}
		}
		return
	}
	dense.Trsm(c.threads, false, false, s.block.View(0, 0, width, width), own)
	if below := s.rows[width:]; len(below) > 0 {
		product := c.work(len(below), x.Cols)
		dense.Gemm(c.threads, false, false, 1, s.block.View(width, 0, len(below), width), own, 0, product)
		for r, i := range below {
			dense.Axpy(-1, product.Row(r), x.Row(int(i)))
		}
	}
}

func (c *Cholesky) backward(s *supernode, x dense.Matrix) {
	width := s.block.Cols
	own := x.View(int(s.rows[0]), 0, width, x.Cols)
	if width < blockedWidth {
		for r := len(s.rows) - 1; r >= 0; r-- {
			row, known := s.block.Row(r), x.Row(int(s.rows[r]))
			if r < width {
				dense.Scale(1/row[r], known)
			}
			for col, l := range row[:min(r, width)] {
				dense.Axpy(-l, known, own.Row(col))
			}
		}
		return
	}
	if below := s.rows[width:]; len(below) > 0 {
		known := c.work(len(below), x.Cols)
		for r, i := range below {
			copy(known.Row(r), x.Row(int(i)))
		}
		dense.Gemm(c.threads, true, false, -1, s.block.View(width, 0, len(below), width), known, 1, own)
	}
	dense.Trsm(c.threads, false, true, s.block.View(0, 0, width, width), own)
}
