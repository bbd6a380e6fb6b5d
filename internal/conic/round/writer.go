package round

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/kkt"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/cost"
	"github.com/conecert/conecert/internal/num/limbs"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
)

// A Writer makes witnesses of points that were found without a solver for their problem, whose Schur complement may not fit.
type Writer struct {
	layout          *problem.Layout
	floor           *gramFloor
	digits, threads int
}

// NewWriter returns a writer of points that should keep so many digits, or nil if the equations are not clearly independent.
// Its only error wraps run.ErrMemory.
func NewWriter(ctx context.Context, p *problem.Problem, digits int, settings run.Settings) (*Writer, error) {
	const numbersPerPosition = 16 // two whole matrices, the layout, and the integers of the factor
	w := &Writer{digits: digits, threads: run.Threads(settings.Threads)}
	numbers := float64(8 * len(p.Entries))
	for _, block := range p.Blocks {
		numbers += numbersPerPosition * float64(block.Unknowns())
	}
	if err := settings.Afford("a point of full size", numbers*cost.NumberBytes(w.bits())); err != nil {
		return nil, err
	}
	w.layout = problem.NewLayout(p, problem.ScalingOf(p))
	data, pinned := withoutPinned(problem.NewData(w.layout, arith.Float64()))
	if w.floor = privateFloor(data); w.floor == nil {
		if err := settings.Afford("the Gram matrix of the equations", kkt.GramNumbers(data)*cost.NumberBytes(precision.Float)); err != nil {
			return nil, err
		}
		w.floor = eigenvalueFloor(ctx, data, w.threads)
	}
	if w.floor == nil {
		return nil, nil
	}
	w.floor.pins = pinned
	return w, nil
}

func (w *Writer) bits() int {
	const doubleDoubleDigits = 20
	if w.digits <= doubleDoubleDigits {
		return precision.DoubleDouble
	}
	return ipm.BitsFor(float64(w.digits))
}

// Point returns a witness for the X with these entries, or nil if X misses the equations by more than its distance from the boundary.
func (w *Writer) Point(ctx context.Context, x func(b, i, j int) *big.Rat) *certificates.SDPPoint {
	if w.bits() == precision.DoubleDouble {
		return writePoint(w, arith.DoubleDouble(), x)
	}
	if w.bits() <= limbs.MostBits {
		return writePoint(w, arith.Limbs(ctx, w.bits()), x)
	}
	return writePoint(w, arith.BigFloat(ctx, w.bits()), x)
}

func writePoint[W any](w *Writer, k arith.Kernels[W], x func(b, i, j int) *big.Rat) *certificates.SDPPoint {
	d := problem.NewData(w.layout, k)
	r := repair[W, W]{wide: d, floor: w.floor, threads: w.threads, sample: make([]W, d.Positions), residual: make([]W, len(d.Order))}
	for b := range d.Blocks {
		r.x = append(r.x, scaledBlock(d, b, x))
	}
	const spare = 6 // bits: the rounding takes a small share of the width
	radius := r.radius()
	loss := k.Log2(k.Dot(d.Objective, r.sample)) - float64(w.digits)/precision.DigitsPerBit - spare
	if r.roundingRadius(shortFactorBits) <= loss-d.LogNorm(d.Objective) {
		if point := r.round(radius, shortFactorBits); point != nil {
			return point
		}
	}
	return r.round(radius, k.Bits()-4)
}

// scaledBlock converts each number once, however many entries share it.
func scaledBlock[W any](d *problem.Data[W], b int, x func(b, i, j int) *big.Rat) (values []W) {
	type number struct {
		value    *big.Rat
		exponent int
	}
	converted, scales := map[number]W{}, d.Scale.Index[b]
	for i := range scales {
		from, to := i, i+1
		if d.Blocks[b].IsMatrix() {
			from, to = 0, len(scales)
		}
		for j := from; j < to; j++ {
			entry := number{x(b, i, j), d.Scale.Cost - scales[i] - scales[j]}
			value, seen := converted[entry]
			if !seen {
				value = d.K.FromRat(entry.value, entry.exponent)
				converted[entry] = value
			}
			values = append(values, value)
		}
	}
	return values
}
