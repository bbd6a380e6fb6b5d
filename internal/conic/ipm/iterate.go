package ipm

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/conic/kkt"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/limbs"
	"github.com/conecert/conecert/internal/num/precision"
)

// An iterate is (X, y, Z) alone.
type iterate[T any] struct {
	x    [][]T
	y, z []T
}

// current returns the iterate, sharing its storage.
func (m *Method[T]) current() iterate[T] {
	it := iterate[T]{y: m.y, z: m.z}
	for _, c := range m.cones.all {
		it.x = append(it.x, c.X())
	}
	return it
}

func (m *Method[T]) load(it iterate[T]) {
	for b, c := range m.cones.all {
		copy(c.X(), it.x[b])
	}
	copy(m.y, it.y)
	copy(m.z, it.z)
}

func (it iterate[T]) clone() *iterate[T] {
	copied := &iterate[T]{y: slices.Clone(it.y), z: slices.Clone(it.z)}
	for _, x := range it.x {
		copied.x = append(copied.x, slices.Clone(x))
	}
	return copied
}

func convertIterate[T, U any](to arith.Kernels[U], from arith.Kernels[T], it iterate[T]) iterate[U] {
	convert := func(src []T) []U {
		dst := make([]U, len(src))
		arith.Convert(to, dst, from, src, 0)
		return dst
	}
	return iterate[U]{problem.Convert(it.x, convert), convert(it.y), convert(it.z)}
}

func (m *Method[T]) raised(ctx context.Context, bits int, plan *kkt.Plan) AnyMethod {
	start := m.current()
	if m.checkpoint != nil {
		start = *m.checkpoint
	}
	if bits == precision.DoubleDouble {
		return resume(m, arith.DoubleDouble(), plan, start)
	}
	if bits <= limbs.MostBits {
		return resume(m, arith.Limbs(ctx, bits), plan, start)
	}
	return resume(m, arith.BigFloat(ctx, bits), plan, start)
}

func resume[T, W any](from *Method[T], k arith.Kernels[W], plan *kkt.Plan, start iterate[T]) *Method[W] {
	m := newMethod(problem.NewData(from.Layout, k), from.threads, plan)
	m.slack = from.slack
	m.load(convertIterate(k, from.K, start))
	if !m.cones.factor(m.z, m.One) { // it was inside only by a rounding error
		m.coldStart(1)
	}
	return m
}

// A Side is one program of the pair.
type Side int

// The sides.
const (
	Primal Side = iota // X
	Dual               // y and Z
)

// ScaledY returns y as the method holds it, in the layout's order of the equations.
func (m *Method[T]) ScaledY() []T { return m.y }

// ScaledBlock returns a block of X or Z as the method holds it, valid until the next call,
// and the exponent that unscales each row.
func (m *Method[T]) ScaledBlock(b int, side Side) (values []T, exponents []int) {
	c := m.cones.all[b]
	if side == Primal {
		return c.X(), m.Scale.Index[b]
	}
	return c.Expand(problem.Part(&m.Blocks[b], m.z)), problem.Convert(m.Scale.Index[b], func(exponent int) int { return -exponent })
}

func (m *Method[T]) decimalY() []*big.Rat {
	y := make([]*big.Rat, len(m.y))
	for j, original := range m.Order {
		y[original] = problem.Decimal(m.K, m.y[j], m.Scale.Row[original+1]-m.Scale.Row[0], m.K.Bits()+2)
	}
	return y
}

// block returns a block of X, or of Z, in the problem's own units. A vector is one row.
func (m *Method[T]) block(b int, side Side) [][]*big.Float {
	values, exponents := m.ScaledBlock(b, side)
	n, common := len(exponents), -m.Scale.Cost
	if side == Dual {
		common = -m.Scale.Row[0]
	}
	rows := make([][]*big.Float, len(values)/n)
	for i := range rows {
		rows[i] = problem.Convert(values[i*n:][:n], m.K.Big)
		for j, x := range rows[i] {
			other := j
			if m.Blocks[b].IsMatrix() {
				other = i
			}
			x.SetMantExp(x, common+exponents[j]+exponents[other])
		}
	}
	return rows
}
