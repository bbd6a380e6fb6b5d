package problem

import (
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
)

// bands is a sparse matrix cut into runs of rows, which threads multiply side by side. The sums do not depend on the threads.
type bands[T any] struct {
	threads int
	parts   []arith.Sparse[T]
}

// ShareOut lets AddImage and AddAdjoint use threads, where that is worth two more copies of A.
func (d *Data[T]) ShareOut(threads int) {
	const fewestEntries = 12_000 // fewer are multiplied before a thread has started
	entries := 0
	for b := range d.A {
		entries += len(d.A[b].Index)
	}
	if entries < fewestEntries || d.K.Bits() > precision.Float {
		return
	}
	dense.Parallel(threads, 2, func(_, side int) {
		if side == 0 {
			d.image = newBands(d.wholeRows(entries), threads)
		} else {
			d.adjoint = newBands(d.wholeColumns(entries), threads)
		}
	})
}

// WithRows returns the same data with another A.
func (d *Data[T]) WithRows(a []arith.Sparse[T]) *Data[T] {
	changed := *d
	changed.A, changed.image, changed.adjoint = a, nil, nil
	return &changed
}

// wholeRows returns A with a row for each equation, over the positions of all blocks.
func (d *Data[T]) wholeRows(entries int) arith.Sparse[T] {
	a := arith.Sparse[T]{Start: []int32{0}, Index: make([]int32, 0, entries), Value: make([]T, 0, entries)}
	for _, touches := range d.Touches {
		for _, t := range touches {
			index, value := d.A[t.Block].Row(int(t.Row))
			for _, at := range index {
				a.Index = append(a.Index, int32(d.Blocks[t.Block].offset)+at)
			}
			a.Value = append(a.Value, value...)
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	return a
}

// wholeColumns returns the transpose of wholeRows.
func (d *Data[T]) wholeColumns(entries int) arith.Sparse[T] {
	a := arith.Sparse[T]{Start: []int32{0}, Index: make([]int32, 0, entries), Value: make([]T, 0, entries)}
	for b := range d.Blocks {
		columns := d.Columns(b)
		for _, end := range columns.Start[1:] {
			a.Start = append(a.Start, int32(len(a.Index))+end)
		}
		a.Index, a.Value = append(a.Index, columns.Index...), append(a.Value, columns.Value...)
	}
	return a
}

// newBands takes a matrix that lists every row, and has no Target. It leaves the empty rows out.
func newBands[T any](a arith.Sparse[T], threads int) *bands[T] {
	const entriesPerBand = 3000
	b := &bands[T]{threads: threads}
	part, first := arith.Sparse[T]{Start: []int32{0}}, int32(0)
	for row, end := range a.Start[1:] {
		if end == a.Start[row] {
			continue
		}
		part.Target, part.Start = append(part.Target, int32(row)), append(part.Start, end-first)
		if end-first >= entriesPerBand || int(end) == len(a.Index) {
			part.Index, part.Value = slices.Clip(a.Index[first:end]), slices.Clip(a.Value[first:end])
			b.parts, part, first = append(b.parts, part), arith.Sparse[T]{Start: []int32{0}}, end
		}
	}
	return b
}

func (b *bands[T]) addProduct(k arith.Kernels[T], dst, x []T) {
	dense.Parallel(b.threads, len(b.parts), func(_, i int) { k.AddRows(dst, &b.parts[i], len(b.parts[i].Target), x) })
}
