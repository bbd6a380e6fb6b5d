package conic

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/arith"
)

// A rounder turns the X of a method in T into a witness. It keeps X in the wider type W,
// since the equations must hold to far below the least eigenvalue of X.
type rounder[T, W any] struct {
	method *method[T]
	wide   *data[W]
	widen  func(T) W
	narrow func(W) T
	floor  *gramFloor

	x                [][]W
	sample, residual []W
}

// shortFactorBits lets the checker multiply the factor in single words.
const shortFactorBits = 61

// point returns a witness whose bound should lose no more than 2^loss of the scaled objective, or nil.
func (r *rounder[T, W]) point(ctx context.Context, loss float64) *certificates.SDPPoint {
	r.x = convertIterate(r.method.current(), r.widen).x
	r.sample, r.residual = make([]W, r.wide.positions), make([]W, len(r.wide.order))
	allowed := loss - r.wide.logNorm(r.wide.objective) - 2
	radius := r.radius()
	if radius <= allowed && r.roundingRadius(shortFactorBits) <= allowed {
		if point := r.round(radius, shortFactorBits); point != nil {
			return point
		}
	}
	radius = r.repair(ctx, radius)
	if r.roundingRadius(shortFactorBits) <= allowed {
		if point := r.round(radius, shortFactorBits); point != nil {
			return point
		}
	}
	return r.round(radius, r.wide.k.Bits()-4)
}

// radius updates the residual, and returns the logarithm of the checker's ρ for it.
func (r *rounder[T, W]) radius() float64 {
	k := r.wide.k
	for b := range r.wide.blocks {
		if block := &r.wide.blocks[b]; block.Cone == certificates.ConePSD {
			k.Fold(part(block, r.sample), block.row, block.col, squareOf(r.x[b], block.Size))
		} else {
			copy(part(block, r.sample), r.x[b])
		}
	}
	r.wide.residual(r.residual, r.sample)
	return r.floor.radius(convertAll(r.residual, k.Log2))
}

// radius returns the logarithm of √(Σ rᵢ²/gᵢ), given those of the rᵢ, which it changes.
func (f *gramFloor) radius(residuals []float64) float64 {
	f.spread(residuals)
	largest := math.Inf(-1)
	for j, size := range residuals {
		largest = max(largest, size-float64(f.exponents[j])/2)
	}
	if math.IsInf(largest, -1) {
		return largest
	}
	sum := 0.0
	for j, size := range residuals {
		sum += math.Exp2(2*(size-largest) - float64(f.exponents[j]))
	}
	return largest + math.Log2(sum)/2
}

// blockSize returns the logarithm of the largest entry of a block of X.
func (r *rounder[T, W]) blockSize(b int) float64 {
	size, stride := math.Inf(-1), 1
	if block := r.wide.blocks[b].Block; block.Cone == certificates.ConePSD {
		stride = block.Size + 1
	}
	for i := 0; i < len(r.x[b]); i += stride {
		size = max(size, r.wide.k.Log2(r.x[b][i]))
	}
	return size
}

// roundingRadius estimates the logarithm of what a factor of so many bits adds to ρ.
func (r *rounder[T, W]) roundingRadius(bits int) float64 {
	d := r.wide
	errors := slices.Repeat([]float64{math.Inf(-1)}, len(d.order))
	for b := range d.blocks {
		size := r.blockSize(b) - float64(bits)
		for row, equation := range d.a[b].Target {
			// Errors of independent signs would add up by the square root of their count; leave room for worse.
			index, _ := d.a[b].Row(row)
			errors[equation] = max(errors[equation], size+math.Log2(d.rowNorm(b, row))+math.Log2(float64(len(index)*len(d.touches[equation])))/3)
		}
	}
	return r.floor.radius(errors) + 3
}

// repair moves X by the symmetric part of X·Σ λᵢFᵢ until it meets the equations, and returns the new radius.
// That is the Newton system with Z = I. It moves X little where X is small, and its
// condition is the square root of the interior-point system's.
func (r *rounder[T, W]) repair(ctx context.Context, radius float64) float64 {
	m := r.method
	m.factored = false
	saved := m.current().clone()
	for b, c := range m.cones {
		c.setIdentity(m.one, m.one, part(&m.blocks[b], m.z))
		copy(c.values(), saved.x[b])
	}
	level := m.boostLevel
	m.boostLevel = 0
	ready := m.factorCones(m.z, m.one) && m.factorSchur(ctx)
	m.boostLevel = level
	copy(m.z, saved.z)
	const mostRounds = 30
	enough := r.roundingRadius(min(r.wide.k.Bits(), m.k.Bits()+30))
	for round := 0; ready && round < mostRounds && radius > enough; round++ {
		for j, x := range r.residual {
			m.miss[j] = m.k.Neg(r.narrow(x))
		}
		for _, c := range m.cones {
			clear(c.stepValues())
		}
		m.cancelMiss(nil)
		for b, c := range m.cones {
			r.wide.k.Axpy(r.wide.one, convertAll(c.stepValues(), r.widen), r.x[b])
		}
		before := radius
		radius = r.radius()
		ready = radius < before-1
	}
	return radius
}

func squareOf[T any](values []T, n int) arith.Matrix[T] {
	return arith.Matrix[T]{Rows: n, Cols: n, Stride: n, Data: values}
}

// round writes X as the checker takes it, or returns nil if X is not far enough inside its cone.
func (r *rounder[T, W]) round(radius float64, bits int) *certificates.SDPPoint {
	d := r.wide
	if math.IsNaN(radius) || math.IsInf(radius, 1) {
		return nil
	}
	margin := int(math.Ceil(max(radius, r.roundingRadius(bits), -8*float64(d.k.Bits())))) + 1
	point := &certificates.SDPPoint{Margin: exact.Pow2(margin - d.scale.Cost), GramFloor: make([]*big.Rat, len(d.order))}
	for b := range d.blocks {
		block, inside := r.roundBlock(b, powerOfTwo(d.k, float64(margin)), bits)
		if !inside {
			return nil
		}
		if slices.ContainsFunc(d.scale.Index[b], func(scale int) bool { return scale != 0 }) {
			block.Scale = d.scale.Index[b]
		}
		point.Blocks = append(point.Blocks, block)
	}
	powers := map[int]*big.Rat{}
	for j, original := range d.order {
		exponent := r.floor.exponents[j] - 2*d.scale.Row[original+1]
		if powers[exponent] == nil {
			powers[exponent] = exact.Pow2(exponent)
		}
		point.GramFloor[original] = powers[exponent]
	}
	original := func(j int) int { return d.order[j] }
	point.GramOrder, point.Pinned = convertAll(r.floor.order, original), convertAll(r.floor.pinned, original)
	return point
}

func (r *rounder[T, W]) roundBlock(b int, margin W, bits int) (block certificates.PointBlock, inside bool) {
	d, x := r.wide, r.x[b]
	k, n := d.k, d.blocks[b].Size
	if cone := d.blocks[b].Cone; cone != certificates.ConePSD {
		for i, value := range x {
			block.Values = append(block.Values, decimal(k, value, 2*d.scale.Index[b][i]-d.scale.Cost, bits+4))
		}
		return block, vectorInside(k, cone, x, margin)
	}
	l := squareOf(slices.Clone(x), n)
	for i := range n {
		l.Row(i)[i] = k.Sub(l.Row(i)[i], margin)
	}
	if !k.Cholesky(r.method.threads, l) {
		return block, false
	}
	shift := bits - int(math.Floor(r.blockSize(b)/2)) - 1
	block.Exponent, block.Factor = -shift-d.scale.Cost/2, make([][]*big.Int, n)
	for i := range n {
		block.Factor[i] = convertAll(l.Row(i)[:i+1], func(x W) *big.Int { return k.Round(x, shift) })
	}
	return block, true
}

func vectorInside[T any](k arith.Kernels[T], cone certificates.Cone, x []T, margin T) bool {
	switch cone {
	case certificates.ConeNonnegative:
		return !slices.ContainsFunc(x, func(value T) bool { return !k.Positive(k.Sub(value, margin)) })
	case certificates.ConeSecondOrder:
		return k.Positive(k.Sub(k.Sub(x[0], k.Sqrt(k.Dot(x[1:], x[1:]))), k.Add(margin, margin)))
	}
	return true
}

// decimal returns x·2^exponent as a decimal that keeps so many bits.
func decimal[T any](k arith.Scalars[T], x T, exponent, bits int) *big.Rat {
	value := k.Big(x)
	if value.Sign() == 0 {
		return new(big.Rat)
	}
	places := int(math.Ceil(float64(bits+1-value.MantExp(nil)-exponent) * log10Of2))
	ten := exact.Pow10(places)
	value.SetPrec(uint(bits+32)).SetMantExp(value, exponent).Mul(value, new(big.Float).SetPrec(uint(bits+32)).SetRat(ten))
	digits, _ := value.Add(value, big.NewFloat(0.5*float64(value.Sign()))).Int(nil)
	return ten.Quo(new(big.Rat).SetInt(digits), ten)
}
