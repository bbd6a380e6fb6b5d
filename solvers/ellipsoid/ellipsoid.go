package ellipsoid

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
)

// A Precision is a positive number of bits after the binary point, or FiveN, or Auto.
type Precision int

const (
	// FiveN is the p = 5N of the theorem.
	FiveN Precision = 0
	// Auto looks for the fewest bits that bring the bounds within ε, and stops each trial there.
	Auto Precision = -1
)

const firstTrialBits = 48

// Options tune a run. The zero value asks for ε = 1/100 at p = 5N on all cores.
type Options struct {
	Eps       *big.Rat
	Precision Precision
	Threads   int
	// Observe, if set, sees every ellipsoid, from the first ball on. With Auto it sees each trial.
	Observe func(Step)
}

// A Result is what a run found, if its oracle told the truth.
type Result struct {
	// Plan has the bits that were used, and no estimate of time.
	Plan Plan
	// Best is the best centre that lay in the body. Lower is its value, and Upper bounds the maximum.
	Best         []*big.Rat
	Lower, Upper *big.Rat
	// Reasons has an entry for each step made, which is empty for a cut by the objective.
	Reasons []certificates.EllipsoidCut
	// Failures lists the invariants that were lost, in order. Losing Contains ends the run.
	Failures []Failure
	// BitsNeeded is the least precision at which Lemma 5 holds for ellipsoids as thin as this run's.
	BitsNeeded int
}

// Maximize runs the ellipsoid method. When ctx ends, it returns the bounds
// reached so far and no error.
func Maximize(ctx context.Context, body Body, objective []*big.Rat, opts Options) (*Result, error) {
	plan, err := sizes(body, objective, opts)
	if err != nil {
		return nil, err
	}
	trial := func(bits int) (*Result, bool, error) {
		plan.Bits = bits
		r := newCourse(body, objective, plan, opts)
		if err := r.iterate(ctx); err != nil {
			return nil, false, err
		}
		return r.result(), r.closed(), nil
	}
	if opts.Precision == Auto {
		return fewestBits(ctx, plan, trial)
	}
	result, _, err := trial(plan.Bits)
	return result, err
}

// fewestBits doubles the bits until a trial succeeds, and then closes in on a
// precision that succeeds where one bit fewer does not.
func fewestBits(ctx context.Context, plan Plan, trial func(int) (*Result, bool, error)) (*Result, error) {
	var best *Result
	tooFew := 0
	for bits := range precision.Doubling(plan.Bits, 5*plan.Steps) {
		result, closed, err := trial(bits)
		if err != nil {
			return nil, err
		}
		if best == nil || closed || result.gap().Cmp(best.gap()) < 0 {
			best = result
		}
		if closed {
			break
		}
		if ctx.Err() != nil || bits >= 5*plan.Steps {
			return best, nil
		}
		tooFew = bits
	}
	// A run takes another path at each precision, so BitsNeeded is a guess, if a close one.
	for stride := 0; best.Plan.Bits > tooFew+1 && ctx.Err() == nil; {
		bits := min(max(best.BitsNeeded, tooFew+1+stride/2), best.Plan.Bits-1)
		result, closed, err := trial(bits)
		if err != nil {
			return nil, err
		}
		if closed {
			best, stride = result, 0
		} else {
			tooFew, stride = bits, max(1, 2*stride)
		}
	}
	return best, nil
}

func (r *Result) gap() *big.Rat { return new(big.Rat).Sub(r.Upper, r.Lower) }

// A course is one run. It works on z, with x = (center + radius·z)/denominator, and on the
// objective c/scale. Values of c'z are in units of 2^-bits.
type course struct {
	body                Body
	opts                Options
	plan                Plan
	center              []*big.Int
	radius, denominator *big.Int
	c                   []*big.Int
	scale               *big.Int
	state               *state
	monitor             monitor
	best                Point
	lower, upper, eps   *big.Int
	reasons             []certificates.EllipsoidCut
}

func newCourse(body Body, objective []*big.Rat, plan Plan, opts Options) *course {
	r := &course{body: body, opts: opts, plan: plan, lower: new(big.Int)}
	center, _, outer := body.Balls()
	integers, denominator := exact.ClearDenominators(append([]*big.Rat{outer}, center...))
	r.radius, r.center, r.denominator = integers[0], integers[1:], denominator
	r.c, r.scale = exact.ClearDenominators(objective)
	r.state = newState(plan.Dimension, plan.Bits, run.Threads(opts.Threads))
	r.monitor = monitor{n: float64(plan.Dimension), bits: plan.Bits}
	r.best = r.point()
	r.upper = new(big.Int)
	if plan.Steps > 0 {
		r.upper = r.state.reach(r.c, r.state.aim(r.c))
	}
	// A little below ε, which leaves room to round the bounds for printing.
	eps := new(big.Rat).Mul(opts.eps(), big.NewRat(255, 256))
	eps.Mul(eps, new(big.Rat).SetInt(r.scale)).Quo(eps, outer)
	r.eps = exact.Floor(eps.Mul(eps, exact.Pow2(plan.Bits)))
	return r
}

func (r *course) closed() bool { return new(big.Int).Sub(r.upper, r.lower).Cmp(r.eps) <= 0 }

func (r *course) iterate(ctx context.Context) error {
	for step := 1; ; step++ {
		if r.opts.Observe != nil {
			r.opts.Observe(Step{Index: step - 1, Plan: r.plan, course: r})
		}
		if step > r.plan.Steps || ctx.Err() != nil {
			break
		}
		cut, form, err := r.nextCut()
		if err != nil {
			return fmt.Errorf("step %d: %w", step, err)
		}
		if r.opts.Precision == Auto && r.closed() || !r.monitor.admit(step, cut.Inward, form) {
			break
		}
		r.state.advance(form)
		r.monitor.review(step, r.state.x)
		r.reasons = append(r.reasons, cut.Reason)
	}
	r.boundAbove(r.state.aim(r.c))
	return nil
}

// nextCut asks the oracle about the centre, and aims the state along the cut.
func (r *course) nextCut() (*Cut, *big.Int, error) {
	x := r.point()
	if cut := r.body.Separate(x); cut != nil {
		switch {
		case len(r.reasons) == 0:
			return nil, nil, errors.New("the oracle cuts off the centre of the inner ball")
		case len(cut.Inward) != len(r.c) || slices.Contains(cut.Inward, nil) || bignum.Dot(cut.Inward, cut.Inward).Sign() == 0:
			return nil, nil, fmt.Errorf("the oracle's cut is not a nonzero vector of %d entries", len(r.c))
		}
		return cut, r.state.aim(cut.Inward), nil
	}
	if value := bignum.Dot(r.c, r.state.x); value.Cmp(r.lower) > 0 {
		r.best, r.lower = x, value
	}
	form := r.state.aim(r.c)
	r.boundAbove(form)
	return &Cut{Inward: r.c}, form, nil
}

func (r *course) boundAbove(form *big.Int) {
	if reach := r.state.reach(r.c, form); reach.Cmp(r.upper) < 0 {
		r.upper = reach
	}
}

// point returns the centre in the coordinates of the body.
func (r *course) point() Point {
	bits := uint(r.plan.Bits)
	x := Point{bignum.Zeros(len(r.center)), new(big.Int).Lsh(r.denominator, bits)}
	term := new(big.Int)
	for i, numerator := range x.Numerators {
		numerator.Add(numerator.Lsh(r.center[i], bits), term.Mul(r.radius, r.state.x[i]))
	}
	return x
}

// bounds returns the two bounds in the units of the objective, as a Point.
func (r *course) bounds() Point {
	bits := uint(r.plan.Bits)
	base := bignum.Dot(r.c, r.center)
	base.Lsh(base, bits)
	lower, upper := new(big.Int).Mul(r.radius, r.lower), new(big.Int).Mul(r.radius, r.upper)
	if upper.Cmp(lower) < 0 {
		upper.Set(lower)
	}
	denominator := new(big.Int).Mul(r.denominator, r.scale)
	return Point{[]*big.Int{lower.Add(lower, base), upper.Add(upper, base)}, denominator.Lsh(denominator, bits)}
}

func (r *course) result() *Result {
	bounds := r.bounds().Rats()
	return &Result{Plan: r.plan, Best: r.best.Rats(), Lower: bounds[0], Upper: bounds[1],
		Reasons: r.reasons, Failures: r.monitor.failures, BitsNeeded: r.monitor.bitsNeeded()}
}

// A Step shows the ellipsoid after Index steps. Its methods may be called only
// during the call of Observe that received it. On any other Step they return zero values.
type Step struct {
	Index  int
	Plan   Plan
	course *course
}

// Center returns the centre x of the ellipsoid.
func (s Step) Center() Point {
	if s.course == nil {
		return Point{}
	}
	return s.course.point()
}

// Shape returns the rows of A, where the ellipsoid is (y−x)ᵀA⁻¹(y−x) ≤ 1.
func (s Step) Shape() []Point {
	if s.course == nil {
		return nil
	}
	r := s.course
	radius2, denominator := new(big.Int).Mul(r.radius, r.radius), new(big.Int).Mul(r.denominator, r.denominator)
	denominator.Lsh(denominator, uint(r.plan.Bits))
	rows := make([]Point, len(r.c))
	for i := range rows {
		rows[i] = Point{bignum.Zeros(len(rows)), denominator}
		for j, entry := range rows[i].Numerators {
			entry.Mul(radius2, r.state.a[max(i, j)][min(i, j)])
		}
	}
	return rows
}

// Bounds returns the best bounds so far, rounded to nearest at 64 bits, and the gap between them.
func (s Step) Bounds() (lower, upper, gap *big.Float) {
	if s.course == nil {
		return nil, nil, nil
	}
	bounds := s.course.bounds()
	denominator := new(big.Float).SetPrec(128).SetInt(bounds.Denominator)
	value := func(numerator *big.Int) *big.Float {
		return new(big.Float).SetPrec(64).Quo(new(big.Float).SetPrec(128).SetInt(numerator), denominator)
	}
	low, high := bounds.Numerators[0], bounds.Numerators[1]
	return value(low), value(high), value(new(big.Int).Sub(high, low))
}
