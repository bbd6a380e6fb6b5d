package sdpsearch

import (
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// A view is a problem derived from the user's, with the way back for its solutions.
type view struct {
	problem *certificates.SDPProblem
	// kept names the user's equation behind each of these. The others have yᵢ = 0.
	kept []int
	// exposing holds, in the user's equations, the multipliers that showed X to lie in this view's face.
	exposing [][]*big.Rat
	// liftX is nil where a point of this (X) says nothing about the user's.
	liftX func(*certificates.SDPPoint) *certificates.SDPPoint
}

func rootView(problem *certificates.SDPProblem) view {
	return view{problem: problem, kept: conic.WholeSpan(len(problem.Costs)).Pivots,
		liftX: func(x *certificates.SDPPoint) *certificates.SDPPoint { return x }}
}

// derive returns the view of a new problem with the same equations, whose points lift maps to v's.
func (v view) derive(problem *certificates.SDPProblem, lift func(*certificates.SDPPoint) *certificates.SDPPoint) view {
	if outer := v.liftX; outer != nil {
		v.liftX = func(x *certificates.SDPPoint) *certificates.SDPPoint { return outer(lift(x)) }
	}
	v.problem = problem
	return v
}

// embed returns multipliers of this view's equations as multipliers of the user's.
func (s *search) embed(v view, y []*big.Rat) []*big.Rat {
	all := slices.Repeat([]*big.Rat{new(big.Rat)}, len(s.problem.Costs))
	for i, original := range v.kept {
		all[original] = y[i]
	}
	return all
}

// A route is a view with a solver at work on it.
type route struct {
	view
	solver     *conic.Solver
	equalities *linsolve.System // those that free blocks put on y; nil if there are none
	outcome    conic.Outcome
	extra      float64 // digits asked of the solver beyond the user's
	started    bool
	borrowed   bool // it starts from another solver's pair
	// settled means that the route has given all that it can, and spent that it cannot climb.
	settled, spent               bool
	provedX, provedY             bool
	fullPrimalStep, fullDualStep bool
}

func (s *search) newSolver(problem *certificates.SDPProblem, stage Stage, observe func(conic.Iteration)) (*conic.Solver, error) {
	return conic.New(problem, conic.Options{Threads: s.opts.Threads, MaxMemory: s.opts.MaxMemory, Observe: func(it conic.Iteration) {
		if observe(it); s.opts.Observe != nil {
			s.opts.Observe(stage, it)
		}
	}})
}

func (s *search) newRoute(v view) (r *route, err error) {
	r = &route{view: v, extra: 0.05, equalities: equalitiesOf(v.problem, true)}
	var before conic.Iteration
	r.solver, err = s.newSolver(v.problem, StageSolve, func(it conic.Iteration) {
		const clear = -6 // a residual that is no rounding error
		r.fullPrimalStep = r.fullPrimalStep || it.PrimalStep == 1 && before.PrimalResidual > clear
		r.fullDualStep = r.fullDualStep || it.DualStep == 1 && before.DualResidual > clear
		before = it
	})
	return r, err
}

func (s *search) goal(r *route) conic.Goal {
	return conic.Goal{Digits: float64(s.opts.Digits) + r.extra, Relative: s.opts.Relative, Persist: r.started}
}

// advance solves a route as far as one precision allows, and offers what it finds.
// It reports false if the route has no more to give.
func (s *search) advance(r *route) bool {
	if r.settled || r.spent || r.started && !s.prepareRetry(r) {
		return false
	}
	const mostRounds = 3
	for range mostRounds {
		goal := s.goal(r)
		r.outcome, r.started = r.solver.Run(s.ctx, goal), true
		if r.outcome == conic.NoX || r.outcome == conic.NoY {
			s.offerRay(r)
			break
		}
		gotX, gotY := s.offerIterate(r, goal)
		if s.over() || r.outcome != conic.Reached {
			break
		}
		// A route on a face is there for one side, and is done once that side is as good as its solver's gap.
		if r.settled = r.extra > 1 && (r.liftX == nil && gotY || len(r.exposing) > 0 && gotX); r.settled {
			break
		}
		if r.extra += max(1, r.extra/3); !gotX && r.liftX != nil && !r.fullPrimalStep || !gotY && !r.fullDualStep {
			break // going on towards the boundary of a side with no interior is wasted
		}
	}
	return true
}

// prepareRetry readies a route that has run before: with more bits, or a bolder start if it got nowhere.
func (s *search) prepareRetry(r *route) bool {
	status := r.solver.Status(s.goal(r))
	if r.borrowed {
		r.borrowed = false
		r.solver.Restart()
		return true
	}
	if r.outcome == conic.NoX || r.outcome == conic.NoY || r.outcome == conic.Reached && r.extra < 0.1*float64(status.Bits) && r.solver.Work() < cheapWork {
		return true
	}
	if r.spent = !s.mayClimb(r.solver); r.spent {
		return false
	}
	if err := r.solver.Climb(s.ctx, s.goal(r)); err != nil {
		r.spent, s.obstacle = true, err.Error()
		return false
	}
	// An interior may be there but very thin. It is reached only by going deep.
	if bits := r.solver.Bits(); bits > 104 && (r.liftX != nil && !r.provedX || len(r.exposing) == 0 && !r.provedY) {
		r.extra = max(r.extra, 0.11*float64(bits)-float64(s.opts.Digits))
	}
	return true
}

// cheapWork is the multiplications of an iteration that takes a blink even in big.Float.
const cheapWork = 2e6

// mayClimb allows the bits that the digits call for, and more the cheaper they are.
func (s *search) mayClimb(solver *conic.Solver) bool {
	bits, needed := solver.Bits(), 5*s.opts.Digits+16
	switch work := solver.Work(); {
	case bits < max(needed, 100):
		return true
	case work < cheapWork:
		return bits < 600+4*needed
	default:
		return work < 100*cheapWork && bits < 100+needed
	}
}

// offerIterate rounds both sides and checks them, at the same time if there are two threads.
func (s *search) offerIterate(r *route, goal conic.Goal) (gotX, gotY bool) {
	defer s.countAsProving(time.Now())
	if status := r.solver.Status(goal); !math.IsNaN(status.DualValue+status.PrimalValue) && status.Gap < -1 {
		s.estimate = (status.DualValue + status.PrimalValue) / 2
	}
	y := r.solver.Y()
	dense.Parallel(s.opts.Threads, 2, func(_, side int) {
		if side == 1 {
			gotY = s.offerRouteY(r, y)
		} else if r.liftX != nil {
			x := r.solver.Point(s.proving, goal)
			gotX = x != nil && s.offerX(r.liftX(x))
		}
	})
	r.provedX, r.provedY = r.provedX || gotX, r.provedY || gotY
	return gotX, gotY
}

// offerRouteY makes y meet the equalities exactly, and lifts it from the route's face.
//
// If S exposes the face and the slack is definite on it, the slack plus t·S is definite for a large t,
// at no cost since cᵀw = 0. Each earlier step of a chain must outweigh the square of the later ones.
func (s *search) offerRouteY(r *route, y []*big.Rat) bool {
	y = s.embed(r.view, completed(r.equalities, y))
	if len(r.exposing) == 0 {
		return s.offerY(y)
	}
	size := 0
	for _, value := range y {
		size = max(size, exact.Magnitude(value))
	}
	first := s.opts.Digits + int(r.extra) + size + 7
	for _, digits := range []int{first, 3 * first} {
		lifted := slices.Clone(y)
		for _, w := range slices.Backward(r.exposing) {
			t := exact.Pow10(digits)
			for i, value := range w {
				if value.Sign() != 0 {
					lifted[i] = new(big.Rat).Add(lifted[i], new(big.Rat).Mul(t, value))
				}
			}
			digits = min(2*digits+first, exact.MaxExponent/2)
		}
		if s.offerY(lifted) {
			return true
		}
	}
	return false
}

// completed changes some entries of y so that the equalities, which may be nil, hold exactly.
func completed(equalities *linsolve.System, y []*big.Rat) []*big.Rat {
	if equalities == nil {
		return y
	}
	return equalities.Complete(y)
}
