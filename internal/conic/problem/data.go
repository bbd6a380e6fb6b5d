package problem

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
)

// Data is the scaled problem at one precision. A maps samples to the left sides of the equations.
type Data[T any] struct {
	*Layout
	K         arith.Kernels[T]
	A         []arith.Sparse[T] // by block
	Objective []T               // F₀ over all positions
	Costs     []T
	One       T
	MinusOne  T

	image, adjoint *bands[T] // set by ShareOut, or nil
}

// NewData rounds the scaled numbers to the precision of k.
func NewData[T any](l *Layout, k arith.Kernels[T]) *Data[T] {
	d := &Data[T]{Layout: l, K: k, A: make([]arith.Sparse[T], len(l.Blocks)), Objective: make([]T, l.Positions),
		Costs: make([]T, len(l.Order)), One: k.FromFloat(1), MinusOne: k.FromFloat(-1)}
	convert := func(dst []T, numbers []Number) {
		for at, x := range numbers {
			switch {
			case at > 0 && x == numbers[at-1]:
				dst[at] = dst[at-1]
			case x.value != nil:
				dst[at] = k.FromRat(x.value, x.exponent)
			}
		}
	}
	count := 0
	for b := range l.Blocks {
		count += len(l.Blocks[b].Equations.Value)
	}
	values := make([]T, count)
	for b := range l.Blocks {
		rows := &l.Blocks[b].Equations
		d.A[b] = arith.Sparse[T]{Target: rows.Target, Start: rows.Start, Index: rows.Index, Value: slices.Clip(values[:len(rows.Value)])}
		values = values[len(rows.Value):]
		convert(d.A[b].Value, rows.Value)
		convert(Part(&l.Blocks[b], d.Objective), l.Blocks[b].objective)
	}
	for i, original := range l.Order {
		d.Costs[i] = k.FromRat(l.Problem.Costs[original], l.Scale.Row[original+1]+l.Scale.Cost)
	}
	return d
}

// AddImage adds A·sample to dst.
func (d *Data[T]) AddImage(dst, sample []T) {
	if d.image != nil {
		d.image.addProduct(d.K, dst, sample)
		return
	}
	for b := range d.Blocks {
		d.K.AddRows(dst, &d.A[b], len(d.A[b].Target), Part(&d.Blocks[b], sample))
	}
}

// AddAdjoint adds Σ yᵢFᵢ to dst.
func (d *Data[T]) AddAdjoint(dst, y []T) {
	if d.adjoint != nil {
		d.adjoint.addProduct(d.K, dst, y)
		return
	}
	for b := range d.Blocks {
		block := Part(&d.Blocks[b], dst)
		for row, equation := range d.A[b].Target {
			index, value := d.A[b].Row(row)
			d.K.SparseAxpy(y[equation], index, value, block)
		}
	}
}

// Residual sets dst = c − A·sample.
func (d *Data[T]) Residual(dst, sample []T) {
	clear(dst)
	d.K.Axpy(d.MinusOne, d.Costs, dst)
	d.AddImage(dst, sample)
	d.K.Scale(d.MinusOne, dst)
}

// LogNorm returns log₂‖x‖.
func (d *Data[T]) LogNorm(x []T) float64 { return d.K.Log2(d.K.Dot(x, x)) / 2 }

// RowNorm returns the Frobenius norm of a block of an equation's matrix.
func (d *Data[T]) RowNorm(b, row int) float64 {
	index, value := d.A[b].Row(row)
	sum := 0.0
	for k, at := range index {
		v := d.K.Float(value[k])
		sum += d.Blocks[b].Weight(at) * v * v
	}
	return math.Sqrt(sum)
}

// Columns returns a block's share of A by positions, with equations for indices.
func (d *Data[T]) Columns(b int) arith.Sparse[T] {
	a, columns := &d.A[b], len(d.Blocks[b].Row)
	t := arith.Sparse[T]{Start: make([]int32, columns+1), Index: make([]int32, len(a.Index)), Value: make([]T, len(a.Index))}
	for _, column := range a.Index {
		t.Start[column+1]++
	}
	for column := range columns {
		t.Start[column+1] += t.Start[column]
	}
	next := slices.Clone(t.Start)
	for row, target := range a.Target {
		index, value := a.Row(row)
		for k, column := range index {
			t.Index[next[column]], t.Value[next[column]] = target, value[k]
			next[column]++
		}
	}
	return t
}
