package kkt

import (
	"context"
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/precision"
)

// An iterativeSolver adds conjugate gradients to a dense schurSolver without free variables, at both ends of the path.
// At the start M is well conditioned, and they need no factor at all. At the end they mend a factor that has lost its digits.
type iterativeSolver[T any] struct {
	*schurSolver[T]
	gradients gradients[T]
	ctx       context.Context // of the last Factor, whose work a Solve may have to do

	factorises bool // once it is set, it stays
	hopeless   bool // set once mending has failed
	// unfactored and mending are the directions allowed for one H.
	unfactored, mending int
}

func newIterativeSolver[T any](p *Plan, direct *schurSolver[T]) *iterativeSolver[T] {
	const fewestUnfactored = 50 // with fewer, they would serve hardly an iteration
	s := &iterativeSolver[T]{schurSolver: direct, gradients: gradients[T]{assembly: direct.assembly}}
	s.unfactored, s.mending = p.unfactoredDirections(), p.mendingDirections()
	s.factorises = s.unfactored < fewestUnfactored || direct.K.Bits() > precision.Float
	return s
}

func (s *iterativeSolver[T]) Factor(ctx context.Context) bool {
	const growth = 4 // of the directions, from one iteration to the next
	s.factorises = s.factorises || growth*len(s.gradients.directions) > s.unfactored
	s.ctx, s.gradients.directions = ctx, nil
	if !s.factorises {
		return ctx.Err() == nil
	}
	return s.schurSolver.Factor(ctx)
}

func (s *iterativeSolver[T]) FactorAside(ctx context.Context) bool {
	s.ctx, s.factorises, s.gradients.directions = ctx, true, nil
	return s.schurSolver.FactorAside(ctx)
}

func (s *iterativeSolver[T]) HoldsFactor() bool { return s.factorises }

func (s *iterativeSolver[T]) Solve(h, _ []T) []T {
	const gain = 10 // bits: with fewer, the steps get shorter
	if s.factorises {
		s.matrix.Solve(h)
	} else {
		s.solveUnfactored(h, s.LogNorm(h)-gain)
	}
	return nil
}

func (s *iterativeSolver[T]) SolveClosely(h []T, enough float64) ([]T, bool) {
	switch {
	case !s.factorises:
		s.solveUnfactored(h, enough)
	case s.hopeless:
		s.matrix.Solve(h)
	default:
		s.hopeless = !s.gradients.solve(s.ctx, h, enough, s.matrix.Solve, s.mending)
	}
	return nil, !s.hopeless
}

// solveUnfactored turns to the factor if the directions run out. Should that fail, h is not a number.
func (s *iterativeSolver[T]) solveUnfactored(h []T, enough float64) {
	given := slices.Clone(h)
	if s.gradients.solve(s.ctx, h, enough, func([]T) {}, s.unfactored) {
		return
	}
	copy(h, given)
	s.factorises = true
	if s.Factor(s.ctx) {
		s.matrix.Solve(h)
	} else {
		s.K.Scale(s.K.FromFloat(math.NaN()), h) // only float64 comes here
	}
}
