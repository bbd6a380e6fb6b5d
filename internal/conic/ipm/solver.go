// Package ipm is the primal-dual interior-point method, written once for every
// cone, linear solver and precision. None of its figures is proved.
package ipm

import (
	"context"
	"math"
	"math/big"
	"reflect"

	"github.com/conecert/conecert/internal/conic/kkt"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
)

// Options tune a Solver. The zero value is ready to use.
type Options struct {
	run.Settings // for threads and memory
	// Observe, if not nil, is called after each iteration.
	Observe func(Iteration)
}

// A Solver holds an iterate, which Run improves and RaisePrecision carries to more bits.
type Solver struct {
	opts   Options
	layout *problem.Layout
	plan   *kkt.Plan
	method AnyMethod
	// triedRowScaling is set once the second scaling has had its one try.
	triedRowScaling bool
	anchorDepth     float64 // below which the next anchor must lie
}

// An AnyMethod is a *Method of float64, dd.Float, limbs.Float or *big.Float.
type AnyMethod interface {
	bits() int
	Measure() Measures
	serveOnly(side Side)
	earlierY() []*big.Rat
	withEarlierX(use func() bool)
	coldStart(scale float64)
	warmStart(y []*big.Rat, x []problem.Entry) bool
	loadExact(y []*big.Rat, x []problem.Entry)
	run(ctx context.Context, goal Goal, observe func(Iteration)) Outcome
	status(goal Goal) Iteration
	// raised returns a method of so many bits that starts from this one's checkpoint.
	raised(ctx context.Context, bits int, plan *kkt.Plan) AnyMethod
	depth() float64
	overlap() float64
	paused(goal Goal) bool
	bitsToHold(goal Goal) int
	tightened(ctx context.Context, goal Goal, bits int, plan *kkt.Plan, observe func(Iteration)) AnyMethod
	decimalY() []*big.Rat
	block(b int, side Side) [][]*big.Float
}

// New returns a solver at a cold start in float64. Its only error wraps run.ErrMemory.
func New(p *problem.Problem, opts Options) (*Solver, error) {
	opts.Threads = run.Threads(opts.Threads)
	if opts.Observe == nil {
		opts.Observe = func(Iteration) {}
	}
	s := &Solver{opts: opts}
	if err := s.afford(coneNumbers(p, opts.Threads), precision.Float); err != nil {
		return nil, err
	}
	s.layout = problem.NewLayout(p, problem.ScalingOf(p))
	s.plan = kkt.NewPlan(s.layout)
	if err := s.afford(s.numbers(), precision.Float); err != nil {
		return nil, err
	}
	s.method = s.newFloatMethod(s.layout)
	return s, nil
}

func (s *Solver) newFloatMethod(l *problem.Layout) AnyMethod {
	m := newMethod(problem.NewData(l, arith.Float64()), s.opts.Threads, s.plan)
	m.coldStart(1)
	return m
}

// Method returns the method at the current precision, for code that is written once for all of them.
// Run and RaisePrecision may replace it.
func (s *Solver) Method() AnyMethod { return s.method }

// Layout returns the scaled problem. Run may replace it.
func (s *Solver) Layout() *problem.Layout { return s.layout }

// Bits returns the current precision.
func (s *Solver) Bits() int { return s.method.bits() }

// Status describes the current iterate.
func (s *Solver) Status(goal Goal) Iteration { return s.method.status(goal) }

// Y returns y in decimals.
func (s *Solver) Y() []*big.Rat { return s.method.decimalY() }

// X returns the rows of a block of X. A vector is one row.
func (s *Solver) X(block int) [][]*big.Float { return s.method.block(block, Primal) }

// Z is like X for the slack, which is inside its cone but equals Σ yᵢFᵢ − F₀ only up to the dual residual.
func (s *Solver) Z(block int) [][]*big.Float { return s.method.block(block, Dual) }

// Restart goes back to a cold start.
func (s *Solver) Restart() { s.method.coldStart(1) }

// Load takes a given pair as the iterate, even one outside the cones. It is for rounding, and Run must not follow.
func (s *Solver) Load(y []*big.Rat, x []problem.Entry) { s.method.loadExact(y, x) }

// StartFrom starts near a given pair. If that is too far outside the cones, it starts cold and reports false.
func (s *Solver) StartFrom(y []*big.Rat, x []problem.Entry) bool {
	warm := s.method.warmStart(y, x)
	if !warm {
		s.Restart()
	}
	return warm
}

// lostGap is the gap, as a power of ten, above which a stalled iterate is no place to go on from: not even two digits agree.
const lostGap = -1.5

func lost(m AnyMethod, goal Goal) bool { return !(m.status(goal).Gap < lostGap) }

// Run iterates at the current precision.
func (s *Solver) Run(ctx context.Context, goal Goal) Outcome {
	if goal.MostBits > 0 && s.Bits() > precision.Float {
		return s.runAndTighten(ctx, goal)
	}
	outcome := s.method.run(ctx, goal, s.opts.Observe)
	if s.triedRowScaling || s.Bits() > precision.Float || outcome != Stalled || !lost(s.method, goal) {
		return outcome
	}
	// A few odd numbers can mislead the scaling of the blocks, so a run that got nowhere is tried without it.
	s.triedRowScaling = true
	scaling := problem.RowScaling(s.layout.Problem)
	if reflect.DeepEqual(scaling, s.layout.Scale) {
		return outcome
	}
	layout := problem.NewLayout(s.layout.Problem, scaling)
	method := s.newFloatMethod(layout)
	second := method.run(ctx, goal, s.opts.Observe)
	switch {
	case second == Stopped:
		return Stopped
	case lost(method, goal):
		return outcome
	}
	s.layout, s.method = layout, method
	return second
}

// BitsFor returns the precision that a goal calls for. The Schur complement's
// condition costs about half as many bits again as the digits hold, and a word is spare.
func BitsFor(digits float64) int { return int(1.5*digits/precision.DigitsPerBit) + 64 }

// RaisePrecision moves to the next precision on the way to the wanted bits. Its only error wraps run.ErrMemory.
// The big.Float kernels give up when ctx ends.
func (s *Solver) RaisePrecision(ctx context.Context, wantedBits int) error {
	bits := precision.Next(s.Bits(), wantedBits)
	if err := s.afford(s.numbers(), bits); err != nil {
		return err
	}
	restart := lost(s.method, Goal{})
	s.method = s.method.raised(ctx, bits, s.plan)
	if restart {
		// The solution may be far larger than the first start. A fifth of the bits go to a larger one, within the range of float64.
		s.method.coldStart(math.Exp2(min(float64(bits)/5, 300)))
	}
	return nil
}
