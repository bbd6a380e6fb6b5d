package conic

import (
	"math"

	"github.com/conecert/conecert/internal/num/arith"
)

// data is the scaled problem at one precision. A maps samples to the left sides of the equations.
type data[T any] struct {
	*layout
	k         arith.Kernels[T]
	a         []arith.Sparse[T] // by block
	objective []T               // F₀ over all positions
	costs     []T
	one       T
	minusOne  T
}

func newData[T any](l *layout, k arith.Kernels[T]) *data[T] {
	d := &data[T]{layout: l, k: k, a: make([]arith.Sparse[T], len(l.blocks)), objective: make([]T, l.positions),
		costs: make([]T, len(l.order)), one: k.FromFloat(1), minusOne: k.FromFloat(-1)}
	convert := func(dst []T, numbers []number) {
		for at, x := range numbers {
			switch {
			case at > 0 && x == numbers[at-1]:
				dst[at] = dst[at-1]
			case x.value != nil:
				dst[at] = k.FromRat(x.value, x.exponent)
			}
		}
	}
	for b := range l.blocks {
		rows := &l.blocks[b].equations
		d.a[b] = arith.Sparse[T]{Target: rows.Target, Start: rows.Start, Index: rows.Index, Value: make([]T, len(rows.Value))}
		convert(d.a[b].Value, rows.Value)
		convert(part(&l.blocks[b], d.objective), l.blocks[b].objective)
	}
	for i, original := range l.order {
		d.costs[i] = k.FromRat(l.problem.Costs[original], l.scale.Row[original+1]+l.scale.Cost)
	}
	return d
}

// addImage adds A·sample to dst.
func (d *data[T]) addImage(dst, sample []T) {
	for b := range d.blocks {
		d.k.AddRows(dst, &d.a[b], len(d.a[b].Target), part(&d.blocks[b], sample))
	}
}

// addAdjoint adds Σ yᵢFᵢ to dst.
func (d *data[T]) addAdjoint(dst, y []T) {
	for b := range d.blocks {
		block := part(&d.blocks[b], dst)
		for row, equation := range d.a[b].Target {
			index, value := d.a[b].Row(row)
			d.k.SparseAxpy(y[equation], index, value, block)
		}
	}
}

// residual sets dst = c − A·sample.
func (d *data[T]) residual(dst, sample []T) {
	clear(dst)
	d.k.Axpy(d.minusOne, d.costs, dst)
	d.addImage(dst, sample)
	d.k.Scale(d.minusOne, dst)
}

// logNorm returns log₂‖x‖.
func (d *data[T]) logNorm(x []T) float64 { return d.k.Log2(d.k.Dot(x, x)) / 2 }

// rowNorm returns the Frobenius norm of a block of an equation's matrix.
func (d *data[T]) rowNorm(b, row int) float64 {
	index, value := d.a[b].Row(row)
	sum := 0.0
	for k, at := range index {
		v := d.k.Float(value[k])
		sum += d.blocks[b].weight(at) * v * v
	}
	return math.Sqrt(sum)
}

// powerOfTwo returns about 2^exponent, for any exponent.
func powerOfTwo[T any](k arith.Scalars[T], exponent float64) T {
	if math.IsInf(exponent, -1) {
		return k.FromFloat(0)
	}
	const safe = 1000
	power := k.FromFloat(1)
	for exponent = max(-1e6, min(exponent, 1e6)); math.Abs(exponent) > safe; {
		step := math.Copysign(safe, exponent)
		power, exponent = k.Mul(power, k.FromFloat(math.Exp2(step))), exponent-step
	}
	return k.Mul(power, k.FromFloat(math.Exp2(exponent)))
}
