package conic

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dd"
)

// A rung is the method at one precision of the ladder, with its number type hidden.
type rung interface {
	bits() int
	coldStart(boldness float64)
	warmStart(y []*big.Rat, x []certificates.SDPEntry) bool
	run(ctx context.Context, goal Goal, observe func(Iteration)) Outcome
	status(goal Goal) Iteration
	// climb returns a rung of at least so many bits that starts from this one's last sound iterate.
	climb(ctx context.Context, bits int, shape *sparsity) rung
	findGramFloor(ctx context.Context) *gramFloor
	point(ctx context.Context, floor *gramFloor, goal Goal) *certificates.SDPPoint
	exactY() []*big.Rat
	block(b int, slack bool) [][]*big.Float
	spans(slack bool, blur Blur) ([]Span, bool)
	simpleY(blur Blur) (y, errors []*big.Rat)
	simpleX(b, i, j int, blur Blur) *big.Rat
}

// A typedRung solves in T and rounds in W.
type typedRung[T, W any] struct {
	*method[T]
	wideKernels arith.Kernels[W]
	wide        *data[W] // made when it is first needed
	widen       func(T) W
	narrow      func(W) T
}

func same[T any](x T) T { return x }

func floatToDouble(x float64) dd.Float { return dd.Float{Hi: x} }

func newFloatRung(l *layout, threads int, shape *sparsity) rung {
	return &typedRung[float64, dd.Float]{method: newMethod(newState(newData(l, arith.Float64()), threads, shape)),
		wideKernels: arith.DoubleDouble(), widen: floatToDouble, narrow: arith.DoubleDouble().Float}
}

func newWideRung[T any](d *data[T], threads int, shape *sparsity, start iterate[T]) *typedRung[T, T] {
	r := &typedRung[T, T]{method: newMethod(newState(d, threads, shape)), wideKernels: d.k, wide: d, widen: same[T], narrow: same[T]}
	if r.load(start); !r.factorCones(r.z, r.one) { // it was inside only by a rounding error
		r.coldStart(1)
	}
	return r
}

func (r *typedRung[T, W]) bits() int { return r.k.Bits() }

func (r *typedRung[T, W]) status(goal Goal) Iteration {
	r.measure()
	return r.describe(goal, stride{})
}

func (r *typedRung[T, W]) climb(ctx context.Context, bits int, shape *sparsity) rung {
	start := r.current()
	if r.sound != nil {
		start = *r.sound
	}
	if floats, isFloat := any(start).(iterate[float64]); isFloat && bits <= arith.DoubleDouble().Bits() {
		return newWideRung(newData(r.layout, arith.DoubleDouble()), r.threads, shape, convertIterate(floats, floatToDouble))
	}
	return newWideRung(newData(r.layout, arith.BigFloat(ctx, bits)), r.threads, shape, convertIterate(start, r.k.Big))
}

func (r *typedRung[T, W]) findGramFloor(ctx context.Context) *gramFloor {
	return findGramFloor(ctx, r.data, r.threads)
}

func (r *typedRung[T, W]) point(ctx context.Context, floor *gramFloor, goal Goal) *certificates.SDPPoint {
	if r.wide == nil {
		r.wide = newData(r.layout, r.wideKernels)
	}
	r.measure()
	rounder := rounder[T, W]{method: r.method, wide: r.wide, widen: r.widen, narrow: r.narrow, floor: floor}
	return rounder.point(ctx, max(r.now.gap, r.unit(goal)-goal.Digits/log10Of2)-4)
}

func (m *method[T]) exactY() []*big.Rat {
	y := make([]*big.Rat, len(m.y))
	for j, original := range m.order {
		y[original] = decimal(m.k, m.y[j], m.scale.Row[original+1]-m.scale.Row[0], m.k.Bits()+2)
	}
	return y
}

// scaledBlock returns a block of X or Z as the solver holds it, valid until the next call,
// and the exponent that unscales each row.
func (m *method[T]) scaledBlock(b int, slack bool) (values []T, exponents []int) {
	if !slack {
		return m.cones[b].values(), m.scale.Index[b]
	}
	values = part(&m.blocks[b], m.z)
	if matrix, isMatrix := m.cones[b].(*psdCone[T]); isMatrix {
		matrix.expand(matrix.work, values)
		values = matrix.work.Data
	}
	return values, convertAll(m.scale.Index[b], func(exponent int) int { return -exponent })
}

// block returns a block of X, or of Z, in the problem's own units. A vector is one row.
func (m *method[T]) block(b int, slack bool) [][]*big.Float {
	values, exponents := m.scaledBlock(b, slack)
	n, common := len(exponents), -m.scale.Cost
	if slack {
		common = -m.scale.Row[0]
	}
	rows := make([][]*big.Float, len(values)/n)
	for i := range rows {
		rows[i] = convertAll(values[i*n:][:n], m.k.Big)
		for j, x := range rows[i] {
			other := j
			if m.blocks[b].Cone == certificates.ConePSD {
				other = i
			}
			x.SetMantExp(x, common+exponents[j]+exponents[other])
		}
	}
	return rows
}
