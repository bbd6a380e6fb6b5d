package round

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/precision"
)

// A repair turns the X of a method in T into a witness. It keeps X in the wider type W,
// since the equations must hold to far below the least eigenvalue of X.
type repair[T, W any] struct {
	method  *ipm.Method[T] // only to project
	threads int
	wide    *problem.Data[W]
	widen   func(T) W
	narrow  func(W) T
	floor   *gramFloor

	x                [][]W
	sample, residual []W
}

// shortFactorBits lets the checker multiply the factor in single words.
const shortFactorBits = 61

func (r rounding[T, W]) point(ctx context.Context, floor *gramFloor, goal ipm.Goal) *certificates.SDPPoint {
	const spare = 4 // bits: the rounding may widen the enclosure by a sixteenth
	gap := r.Measure().Gap
	work := repair[T, W]{method: r.Method, threads: r.Threads(), wide: r.wideData(), widen: r.widen, narrow: r.narrow, floor: floor}
	return work.point(ctx, max(gap, r.WantedGap(goal))-spare)
}

// point returns a witness whose bound should lose no more than 2^loss of the scaled objective, or nil.
func (r *repair[T, W]) point(ctx context.Context, loss float64) *certificates.SDPPoint {
	for b := range r.wide.Blocks {
		x, _ := r.method.ScaledBlock(b, ipm.Primal)
		r.x = append(r.x, problem.Convert(x, r.widen))
	}
	r.sample, r.residual = make([]W, r.wide.Positions), make([]W, len(r.wide.Order))
	allowed := loss - r.wide.LogNorm(r.wide.Objective) - 2 // the bound loses ρ‖F₀‖, and the margin is up to 4ρ
	radius := r.radius()
	if radius <= allowed && r.roundingRadius(shortFactorBits) <= allowed {
		if point := r.round(radius, shortFactorBits); point != nil {
			return point
		}
	}
	if r.method.K.Bits() > precision.DoubleDouble && radius <= allowed { // in so many bits, a projection is dear and seldom needed
		if point := r.round(radius, r.wide.K.Bits()-4); point != nil {
			return point
		}
	}
	radius = r.project(ctx, radius)
	if r.roundingRadius(shortFactorBits) <= allowed {
		if point := r.round(radius, shortFactorBits); point != nil {
			return point
		}
	}
	return r.round(radius, r.wide.K.Bits()-4) // the last bits of a factor are noise
}

// radius updates the residual, and returns the logarithm of the checker's ρ for it.
func (r *repair[T, W]) radius() float64 {
	k := r.wide.K
	for b := range r.wide.Blocks {
		if block := &r.wide.Blocks[b]; block.IsMatrix() {
			k.Fold(problem.Part(block, r.sample), block.Row, block.Col, problem.Square(r.x[b], block.Size))
		} else {
			copy(problem.Part(block, r.sample), r.x[b])
		}
	}
	r.wide.Residual(r.residual, r.sample)
	return r.floor.radius(problem.Convert(r.residual, k.Log2))
}

// blockSize returns the logarithm of the largest entry of a block of X.
func (r *repair[T, W]) blockSize(b int) float64 {
	size, stride := math.Inf(-1), 1
	if block := r.wide.Blocks[b].Block; block.IsMatrix() {
		stride = block.Size + 1
	}
	for i := 0; i < len(r.x[b]); i += stride {
		size = max(size, r.wide.K.Log2(r.x[b][i]))
	}
	return size
}

// roundingRadius estimates the logarithm of what a factor of so many bits adds to ρ.
func (r *repair[T, W]) roundingRadius(bits int) float64 {
	d := r.wide
	errors := slices.Repeat([]float64{math.Inf(-1)}, len(d.Order))
	for b := range d.Blocks {
		size := r.blockSize(b) - float64(bits)
		for row, equation := range d.A[b].Target {
			// Errors of independent signs would add up by the square root of their count; leave room for worse.
			index, _ := d.A[b].Row(row)
			errors[equation] = max(errors[equation], size+math.Log2(d.RowNorm(b, row))+math.Log2(float64(len(index)*len(d.Touches[equation])))/3)
		}
	}
	return r.floor.radius(errors) + 3 // a digit to spare
}

// project moves X towards the equations for as long as that halves the radius, and returns the new one.
func (r *repair[T, W]) project(ctx context.Context, radius float64) float64 {
	const (
		mostRounds = 30 // each gains at least a bit
		extraBits  = 30 // beyond the method's own, which is below the least eigenvalue that it can reach
	)
	if !r.method.FactorProjection(ctx) {
		return radius
	}
	enough := r.roundingRadius(min(r.wide.K.Bits(), r.method.K.Bits()+extraBits))
	for round := 0; round < mostRounds && radius > enough; round++ {
		for b, dx := range r.method.Project(problem.Convert(r.residual, r.narrow)) {
			r.wide.K.Axpy(r.wide.One, problem.Convert(dx, r.widen), r.x[b])
		}
		before := radius
		radius = r.radius()
		if !(radius < before-1) {
			break
		}
	}
	return radius
}

// round writes X as the checker takes it, or returns nil if X is not far enough inside its cone.
func (r *repair[T, W]) round(radius float64, bits int) *certificates.SDPPoint {
	d := r.wide
	if math.IsNaN(radius) || math.IsInf(radius, 1) {
		return nil
	}
	// The margin is at least twice the radius, and finite even if that is 0.
	rounding := r.roundingRadius(bits)
	margin := int(math.Ceil(max(radius, rounding, -8*float64(d.K.Bits())))) + 1
	bits = neededBits(bits, float64(margin-2)-rounding)
	point := &certificates.SDPPoint{}
	for b := range d.Blocks {
		block, inside := r.roundBlock(b, problem.PowerOfTwo(d.K, float64(margin)), bits)
		if !inside {
			return nil
		}
		point.Blocks = append(point.Blocks, block)
	}
	r.floor.complete(point, d.Layout, margin)
	return point
}

// complete gives a point, whose blocks are written, its scales, the margin 2^margin and the floor.
func (f *gramFloor) complete(point *certificates.SDPPoint, l *problem.Layout, margin int) {
	point.Margin, point.GramFloor = exact.Pow2(margin-l.Scale.Cost), make([]*big.Rat, len(l.Order))
	for b, scales := range l.Scale.Index {
		if slices.ContainsFunc(scales, func(scale int) bool { return scale != 0 }) {
			point.Blocks[b].Scale = scales
		}
	}
	powers := map[int]*big.Rat{}
	for j, original := range l.Order {
		exponent := f.exponents[j] - 2*l.Scale.Row[original+1]
		if powers[exponent] == nil {
			powers[exponent] = exact.Pow2(exponent)
		}
		point.GramFloor[original] = powers[exponent]
	}
	original := func(j int) int { return l.Order[j] }
	point.GramOrder, point.Pinned = problem.Convert(f.order, original), problem.Convert(f.pinned, original)
}

// neededBits drops the bits that would only lengthen the certificate, where the margin has room for a rounding error 2^spare times as large.
func neededBits(bits int, spare float64) int {
	const fewest = 24 // the estimate of the error ignores its square
	if !(spare > 0) || bits <= fewest {
		return bits
	}
	return bits - int(min(spare, float64(bits-fewest)))
}

func (r *repair[T, W]) roundBlock(b int, margin W, bits int) (block certificates.PointBlock, inside bool) {
	d := r.wide
	k, n := d.K, d.Blocks[b].Size
	numbers, inside := cone.KindOf[W](d.Blocks[b].Block).Inside(k, r.threads, r.x[b], margin)
	if !inside {
		return block, false
	}
	if !d.Blocks[b].IsMatrix() {
		for i, value := range numbers {
			block.Values = append(block.Values, problem.Decimal(k, value, 2*d.Scale.Index[b][i]-d.Scale.Cost, bits+4))
		}
		return block, true
	}
	factor := problem.Square(numbers, n)
	shift := bits - int(math.Floor(r.blockSize(b)/2)) - 1
	block.Exponent, block.Factor = -shift-d.Scale.Cost/2, make([][]*big.Int, n)
	for i := range n {
		block.Factor[i] = problem.Convert(factor.Row(i)[:i+1], func(x W) *big.Int { return k.Round(x, shift) })
	}
	return block, true
}
