// Package round turns iterates into witnesses: a point with room for its
// residual, the rational face that a limit lies in, or an exact point of that face.
// It only proposes; package verify decides.
package round

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dd"
	"github.com/conecert/conecert/internal/num/face"
	"github.com/conecert/conecert/internal/num/limbs"
)

// A Rounder turns the iterates of one solver into exact numbers.
type Rounder struct {
	// Unpinned keeps the points from pinning equations.
	Unpinned bool

	solver *ipm.Solver
	// The rest belongs to this layout, and is made when first needed.
	layout    *problem.Layout
	floor     *gramFloor
	floorBits int                     // the precision at which a floor was last sought
	doubled   *problem.Data[dd.Float] // in which an iterate of float64 is repaired
}

// New returns the rounder of a solver. It must not be used while the solver runs.
func New(solver *ipm.Solver) *Rounder { return &Rounder{solver: solver} }

// A typed is the rounding of a method, with its number type hidden.
type typed interface {
	gramFloor(ctx context.Context, unpinned bool) *gramFloor
	point(ctx context.Context, floor *gramFloor, goal ipm.Goal) *certificates.SDPPoint
	thinPoint(ctx context.Context, floor *gramFloor, data func() *problem.Data[float64]) *certificates.SDPPoint
	spans(side ipm.Side, tolerance Tolerance) ([]face.Span, bool)
	latticeSpans(ctx context.Context, side ipm.Side, tolerance Tolerance) ([]face.Span, bool)
	guessY(tolerance Tolerance) Guess
	guessX(tolerance Tolerance) func(block, i, j int) *big.Rat
}

// A rounding takes an iterate in T, and repairs it in W.
type rounding[T, W any] struct {
	*ipm.Method[T]
	wideData func() *problem.Data[W]
	widen    func(T) W
	narrow   func(W) T
}

func inOwnPrecision[T any](m *ipm.Method[T]) typed {
	same := func(x T) T { return x }
	return rounding[T, T]{m, func() *problem.Data[T] { return m.Data }, same, same}
}

func (r *Rounder) current() typed {
	if layout := r.solver.Layout(); layout != r.layout {
		*r = Rounder{Unpinned: r.Unpinned, solver: r.solver, layout: layout}
	}
	switch m := r.solver.Method().(type) {
	case *ipm.Method[float64]:
		widen := func(x float64) dd.Float { return dd.Float{Hi: x} }
		return rounding[float64, dd.Float]{m, r.doubledData, widen, arith.DoubleDouble().Float}
	case *ipm.Method[dd.Float]:
		r.doubled = nil
		return inOwnPrecision(m)
	case *ipm.Method[limbs.Float]:
		r.doubled = nil
		return inOwnPrecision(m)
	case *ipm.Method[*big.Float]:
		r.doubled = nil
		return inOwnPrecision(m)
	}
	panic("round: unknown arithmetic")
}

func (r *Rounder) doubledData() *problem.Data[dd.Float] {
	if r.doubled == nil {
		r.doubled = problem.NewData(r.layout, arith.DoubleDouble())
	}
	return r.doubled
}

// Independent reports whether the equations are clearly independent at the solver's precision.
func (r *Rounder) Independent(ctx context.Context) bool {
	current := r.current()
	if r.floor == nil && r.floorBits < r.solver.Bits() {
		r.floor, r.floorBits = current.gramFloor(ctx, r.Unpinned), r.solver.Bits()
	}
	return r.floor != nil
}

// Point rounds X to a witness for a lower bound near the goal. It returns nil
// if X cannot be repaired, or the equations are not Independent.
func (r *Rounder) Point(ctx context.Context, goal ipm.Goal) *certificates.SDPPoint {
	if !r.Independent(ctx) {
		return nil
	}
	return r.current().point(ctx, r.floor, goal)
}

// ThinPoint is Point with factors of few columns and short numbers. It returns nil if it finds none at little cost.
func (r *Rounder) ThinPoint(ctx context.Context) *certificates.SDPPoint {
	if !r.Independent(ctx) {
		return nil
	}
	return r.current().thinPoint(ctx, r.floor, r.floatData)
}

func (r *Rounder) floatData() *problem.Data[float64] {
	if m, isFloat := r.solver.Method().(*ipm.Method[float64]); isFloat {
		return m.Data
	}
	return problem.NewData(r.layout, arith.Float64())
}

// Spans guesses the range of each block in the limit of X or of Z. It reports false unless each is recognised as rational.
func (r *Rounder) Spans(side ipm.Side, tolerance Tolerance) ([]face.Span, bool) {
	return r.current().spans(side, tolerance)
}

// GuessY guesses the limit of y.
func (r *Rounder) GuessY(tolerance Tolerance) Guess { return r.current().guessY(tolerance) }
