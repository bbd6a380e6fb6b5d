package kkt

import (
	"context"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
)

// An assembly forms the Schur complement from the cones' current H. Long rows go first, so that the threads end together.
type assembly[T any] struct {
	*problem.Data[T]
	cones   []cone.Cone[T]
	scratch []cone.Scratch[T] // one for each thread
	batches []cone.Batch[T]   // planned when first needed
}

func newAssembly[T any](d *problem.Data[T], cones []cone.Cone[T], threads int) *assembly[T] {
	const fewestShared = 40 // fewer rows of float64 are formed before a thread has started
	if d.K.Bits() <= precision.Float && len(d.Order) < fewestShared {
		threads = 1
	}
	return &assembly[T]{Data: d, cones: cones, scratch: make([]cone.Scratch[T], threads)}
}

func (a *assembly[T]) formByRows(ctx context.Context, dst storage[T]) {
	const chunk = 4 // rows a task: short ones cost less than handing them out
	m := len(a.Order)
	dense.Parallel(len(a.scratch), (m+chunk-1)/chunk, func(worker, c int) {
		for j := m - 1 - c*chunk; j >= max(0, m-(c+1)*chunk) && ctx.Err() == nil; j-- {
			dst.SetRow(j, worker, func(row []T) {
				for _, t := range a.Touches[j] {
					a.cones[t.Block].AddSchurRow(row, int(t.Row), &a.scratch[worker])
				}
			})
		}
	})
}

func (a *assembly[T]) formInBatches(ctx context.Context, k arith.Batched[T], dst *denseMatrix[T]) {
	if a.batches == nil {
		a.batches = make([]cone.Batch[T], (len(a.Order)+arith.Batch-1)/arith.Batch)
		dense.Parallel(len(a.scratch), len(a.batches), func(_, i int) { a.batches[i] = cone.NewBatch(a.Layout, a.cones, i*arith.Batch) })
	}
	dense.Parallel(len(a.scratch), len(a.batches), func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		batch := &a.batches[len(a.batches)-1-i]
		end := batch.First + batch.Count
		batch.Form(k, dst.m.View(batch.First, 0, batch.Count, end), &a.scratch[worker])
		for j := batch.First; j < end; j++ {
			dst.rowIsSet(j)
		}
	})
}
