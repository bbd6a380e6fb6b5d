package search

import (
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/round"
	"github.com/conecert/conecert/internal/conic/transform"
	"github.com/conecert/conecert/internal/num/dense"
)

// A routeState says what a route does when it is next advanced.
type routeState int

const (
	atColdStart    routeState = iota
	atWarmStart               // from another solver's pair
	afterWarmStart            // if that was not enough, it starts again, cold
	running                   // it escalates, and goes on
	settled                   // it is on a face, and has proved its side as well as that face allows
	exhausted                 // it can afford no more bits
)

// evidence is what a route has seen of the interior of one side.
type evidence struct {
	fullStep bool             // a full Newton step removed a residual, so the side seems to have an interior
	proved   bool             // a point passed the check
	last     Verdict          // on the latest iterate
	sought   transform.Effort // with which cheap faces have been looked for
	// rescue is the route for this side alone, once that has been tried; rescued is set if it has taken over.
	rescue  *route
	rescued bool
}

// A route is a reduced problem with a solver at work on it.
type route struct {
	transform.Reduction
	solver     *ipm.Solver
	rounder    *round.Rounder
	equalities round.Equalities

	state       routeState
	outcome     ipm.Outcome // of the last run
	extraDigits float64     // asked of the solver beyond the user's
	cancelled   float64     // the digits of the value that the offset cancels
	longY       bool        // rounding has spoilt a pushed y
	x, y        evidence
	alone       *ipm.Side // the only side that the solver makes feasible, or nil
}

func (r *route) evidenceOf(side ipm.Side) *evidence {
	if side == ipm.Primal {
		return &r.x
	}
	return &r.y
}

// serves reports whether the route can give a point of the side.
func (r *route) serves(side ipm.Side) bool {
	return (r.alone == nil || *r.alone == side) && (side == ipm.Dual || r.Scope != transform.FaceOfY)
}

// isFor reports whether the route is there to do so. One on a face of X gives a y only if it can be pushed.
func (r *route) isFor(side ipm.Side) bool {
	return r.serves(side) && (side == ipm.Primal || r.Scope != transform.FaceOfX)
}

// standIn returns the route that has taken over a side, or r.
func (r *route) standIn(side ipm.Side) *route {
	if seen := r.evidenceOf(side); seen.rescued {
		return seen.rescue
	}
	return r
}

func (s *search) newSolver(p *problem.Problem, observe func(ipm.Iteration)) (*ipm.Solver, error) {
	return ipm.New(p, ipm.Options{Settings: s.opts.Settings, Observe: observe})
}

func (s *search) newRoute(reduction transform.Reduction) (*route, error) {
	const (
		firstExtraDigits = 0.05 // a gap 11 % narrower, which the rounding uses up
		trueResidual     = -6   // as a power of ten; a smaller one may be only a rounding error
	)
	r := &route{Reduction: reduction, extraDigits: firstExtraDigits, equalities: round.PointEqualities(reduction.Problem)}
	var before ipm.Iteration
	solver, err := s.newSolver(r.Problem, func(it ipm.Iteration) {
		r.x.fullStep = r.x.fullStep || it.PrimalStep == 1 && before.PrimalResidual > trueResidual
		r.y.fullStep = r.y.fullStep || it.DualStep == 1 && before.DualResidual > trueResidual
		before = it
		s.opts.Observe(StageSolve, it)
	})
	if err != nil {
		return nil, err
	}
	r.solver, r.rounder = solver, round.New(solver)
	r.rounder.Unpinned = r.Unpinned
	s.layout = solver.Layout()
	return r, nil
}

func (r *route) hasRun() bool { return r.state != atColdStart && r.state != atWarmStart }

func (r *route) endedOnRay() bool { return r.outcome == ipm.NoX || r.outcome == ipm.NoY }

// goal persists after the first run, since a ray that was worth following has been tried by then.
func (s *search) goal(r *route) ipm.Goal {
	return ipm.Goal{Digits: float64(s.opts.Digits) + r.extraDigits + r.cancelled, Relative: s.opts.Relative, Persist: r.hasRun(),
		MostBits: s.mostBits(r)}
}

// advance takes a route through the pipeline, as far as one precision allows. It reports false if the route has no more to give.
func (s *search) advance(r *route) bool {
	s.escalate(r)
	if r.state == settled || r.state == exhausted {
		return false
	}
	const mostRounds = 3 // then the other routes have their turn
	for range mostRounds {
		goal := s.solve(r)
		if r.endedOnRay() {
			s.followRay(r)
			break
		}
		x, y := s.offerIterate(r, goal)
		if s.over() || r.outcome != ipm.Reached || !r.tighten(x, y) {
			break
		}
	}
	return true
}

// solve runs the solver, and returns the goal that it had.
func (s *search) solve(r *route) ipm.Goal {
	goal := s.goal(r)
	r.outcome = r.solver.Run(s.ctx, goal)
	s.logRun(r.describe(), r.solver, r.outcome, goal, r.Offset)
	switch r.state {
	case atColdStart:
		r.state = running
	case atWarmStart:
		r.state = afterWarmStart
	}
	return goal
}

// offerIterate rounds, lifts and checks both sides, at the same time if there are two threads.
func (s *search) offerIterate(r *route, goal ipm.Goal) (x, y Verdict) {
	defer s.countAsProving(time.Now())
	status := r.solver.Status(goal)
	value := (status.DualValue + status.PrimalValue) / 2
	if !math.IsNaN(value) && status.Gap < -1 { // with less than a digit, it estimates nothing
		s.estimate = value + r.Offset
		if lost := math.Log10(max(1, math.Abs(value)) / max(1, math.Abs(s.estimate))); lost > 0 && !math.IsInf(lost, 1) {
			r.cancelled = lost
		}
	}
	decimals := r.solver.Y()
	dense.Parallel(s.opts.Threads, 2, func(_, side int) {
		switch side := ipm.Side(side); {
		case !r.serves(side):
		case side == ipm.Dual:
			y = s.offerY(r, decimals)
		default:
			x = s.offerX(r, goal)
		}
	})
	s.logf("points: X %s, y %s", verdictWords[x], verdictWords[y])
	r.x.last, r.x.proved = x, r.x.proved || x == Accepted
	r.y.last, r.y.proved = y, r.y.proved || y == Accepted
	s.offerEarlier(r, goal)
	return x, y
}

// offerEarlier falls back on an earlier iterate for a side whose last one has drowned in rounding errors.
func (s *search) offerEarlier(r *route, goal ipm.Goal) {
	if r.x.last != Accepted && r.serves(ipm.Primal) {
		r.solver.WithEarlierX(func() bool {
			verdict := s.offerX(r, goal)
			s.logf("an earlier X: %s", verdictWords[verdict])
			r.x.proved = r.x.proved || verdict == Accepted
			return verdict == Accepted
		})
	}
	if r.y.last == Accepted || !r.serves(ipm.Dual) {
		return
	}
	if y := r.solver.EarlierY(); y != nil {
		verdict := s.offerY(r, y)
		s.logf("an earlier y: %s", verdictWords[verdict])
		r.y.proved = r.y.proved || verdict == Accepted
	}
}

func (s *search) offerX(r *route, goal ipm.Goal) Verdict {
	if s.offerShortX(r) {
		return Accepted
	}
	return s.ledger.offerX(r.LiftX(r.rounder.Point(s.proving, goal)))
}

// offerY makes y meet the route's equalities exactly, and checks its lift.
func (s *search) offerY(r *route, y []*big.Rat) Verdict {
	lifted, inside := r.LiftInside(s.proving, r.equalities.Complete(y), s.opts.Digits+int(r.extraDigits))
	if !inside {
		return Rejected
	}
	if s.offerShortY(r, lifted) {
		return Accepted
	}
	return s.ledger.offerY(lifted)
}
