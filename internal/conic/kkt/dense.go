package kkt

import (
	"context"

	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
)

// A denseMatrix keeps a copy of M in its upper triangle, so that a failed factorisation can be tried again.
type denseMatrix[T any] struct {
	k           arith.Kernels[T]
	threads     int
	m           arith.Matrix[T]
	pivots      []T
	holdsFactor bool // whether the lower triangle holds a factor
	hasFailed   bool // whether a factorisation has ever failed
}

func newDenseMatrix[T any](k arith.Kernels[T], size, threads int) *denseMatrix[T] {
	stride := size
	if size > 64 {
		stride = (size+7)/8*8 | 8 // whole cache lines, and no power of two
	}
	return &denseMatrix[T]{k: k, threads: threads, pivots: make([]T, size),
		m: arith.Matrix[T]{Rows: size, Cols: size, Stride: stride, Data: make([]T, size*stride)}}
}

func (d *denseMatrix[T]) SetRow(j, _ int, fill func(row []T)) {
	row := d.m.Row(j)[:j+1]
	clear(row)
	fill(row)
	d.rowIsSet(j)
}

func (d *denseMatrix[T]) rowIsSet(j int) {
	d.pivots[j] = d.m.Data[j*d.m.Stride+j]
	if j == 0 {
		d.holdsFactor = false
	}
}

func (d *denseMatrix[T]) Diagonal(j int) T { return d.pivots[j] }

func (d *denseMatrix[T]) Factor(_ context.Context, shift T) bool {
	d.mirror(d.holdsFactor)
	return d.factorInPlace(shift)
}

func (d *denseMatrix[T]) factorInPlace(shift T) bool {
	for j, pivot := range d.pivots {
		d.m.Row(j)[j] = shifted(d.k, pivot, shift)
	}
	d.holdsFactor = true
	return d.k.Cholesky(d.threads, d.m)
}

// mirror copies the lower triangle to the upper one or, with back, the other way.
func (d *denseMatrix[T]) mirror(back bool) {
	const tile = 32 // two tiles fit in the first cache
	m, threads := d.m, d.threads
	if m.Rows < 16*tile {
		threads = 1
	}
	k, batched := d.k.(arith.Batched[T])
	dense.Parallel(threads, (m.Rows+tile-1)/tile, func(_, t int) {
		top, bottom, done := t*tile, min((t+1)*tile, m.Rows), 0
		if batched && top > 0 {
			dst, src := m.View(0, top, top, bottom-top), m.View(top, 0, bottom-top, top)
			if back {
				dst, src = src, dst
			}
			k.Transpose(dst, src)
			done = top
		}
		for j := done; j < bottom; j++ {
			upper := m.Row(j)
			for i := max(top, j+1); i < bottom; i++ {
				if back {
					m.Data[i*m.Stride+j] = upper[i]
				} else {
					upper[i] = m.Data[i*m.Stride+j]
				}
			}
		}
	})
}

func (d *denseMatrix[T]) Solve(x []T) {
	if l, isFloat := any(&d.m).(*arith.Matrix[float64]); isFloat {
		dense.SolveCholesky(d.threads, dense.Matrix(*l), any(x).([]float64))
		return
	}
	d.k.Trsv(false, d.m, x)
	d.k.Trsv(true, d.m, x)
}

func (d *denseMatrix[T]) form(ctx context.Context, from *assembly[T]) {
	if k, batched := d.k.(arith.Batched[T]); batched {
		from.formInBatches(ctx, k, d)
	} else {
		from.formByRows(ctx, d)
	}
}

// FormAndFactor saves making the copy until the first failure, which most solves never meet.
func (d *denseMatrix[T]) FormAndFactor(ctx context.Context, from *assembly[T], level *regularisation) bool {
	d.form(ctx, from)
	if !d.hasFailed && ctx.Err() == nil {
		var zero T
		if d.factorInPlace(zero) {
			return true
		}
		d.hasFailed, *level = true, 2 // the next try is at level 1
		d.form(ctx, from)
	}
	return factorRegularised(ctx, d.k, d, level)
}

// FormInverseProduct takes the Gram matrix of L⁻¹B, which is half the solves.
func (d *denseMatrix[T]) FormInverseProduct(dst *denseMatrix[T], _ []freeColumn[T], rows arith.Matrix[T]) {
	var zero T
	one := d.k.FromFloat(1)
	d.k.SolveRows(d.threads, d.m, rows)
	for j := range rows.Rows {
		dst.SetRow(j, 0, func(row []T) { d.k.Gemv(one, rows.Top(j+1), rows.Row(j), zero, row) })
	}
}
