package prove

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// solve climbs the hierarchy until the bounds meet or the next order is too large.
func (r *minimumRun) solve(ctx context.Context) error {
	const mostExtraOrders = 8
	first := cmp.Or(r.opts.Order, r.program.LeastOrder())
	last := first + mostExtraOrders
	if r.fixed() {
		last = first
	}
	for order := first; order <= last && !r.reached(); order++ {
		if err := r.tryOrder(ctx, order, order == first); err != nil && !polyInVain(err) {
			return err
		}
		if r.tried = order; order > first && r.lower == nil && r.searcher.Plunged() {
			break
		}
	}
	return nil
}

func (r *minimumRun) tryOrder(ctx context.Context, order int, first bool) error {
	full, err := r.relaxation(ctx, r.level(order))
	if err == nil {
		err = full.Affordable(r.opts.gram(0))
	}
	sparse := r.sparseRelaxation(ctx, order, full)
	switch {
	case err != nil && sparse == nil:
		return err
	case first:
		r.searchPoints(ctx)
	default:
		r.offerCandidates(ctx, r.searcher.Resume(ctx))
	}
	var sparseErr error
	if sparse != nil && !r.reached() {
		sparseErr = r.tryRelaxation(ctx, sparse, first)
	}
	if r.reached() {
		return nil
	}
	if err == nil {
		err = r.tryFull(ctx, order, full, first && sparse == nil)
	}
	if sparse != nil && (polyPastLimit(err) || errors.Is(err, gram.ErrEffort)) {
		return sparseErr
	}
	return err
}

// sparseRelaxation returns a much cheaper and perhaps weaker relaxation than full, which may be missing, or nil.
func (r *minimumRun) sparseRelaxation(ctx context.Context, order int, full *polyopt.Relaxation) *polyopt.Relaxation {
	switch {
	case r.fixed():
	case len(r.problem.Constraints) > 0:
		if cliques := r.program.Cliques(); cliques != nil {
			sparse, _ := r.program.Lasserre(ctx, polyopt.Level{Order: order, Products: true, Cliques: cliques})
			return sparse
		}
	case full != nil:
		if sparse, saves := full.Sparse(); saves {
			return sparse
		}
	}
	return nil
}

func (r *minimumRun) tryFull(ctx context.Context, order int, relaxation *polyopt.Relaxation, atAnyCost bool) error {
	err := r.tryRelaxation(ctx, relaxation, atAnyCost)
	// On a set that is not compact, a multiplier may give a bound where squares alone give none.
	if r.tried > 0 && len(r.problem.Constraints) > 0 && r.lower == nil && polyInVain(err) {
		level := r.level(order)
		level.Power = order - r.program.LeastOrder()
		if relaxation, err = r.relaxation(ctx, level); err == nil {
			err = r.tryRelaxation(ctx, relaxation, false)
		}
	}
	return err
}

// polyInVain reports whether a program was tried and had no solution that could be found.
func polyInVain(err error) bool {
	return errors.Is(err, gram.ErrInfeasible) || errors.Is(err, gram.ErrBoundary)
}

// fixed reports whether the options name one relaxation, which is then built as in the textbooks.
func (r *minimumRun) fixed() bool {
	_, quadratic := minimumCones[r.opts.Relaxation]
	return quadratic || r.opts.Order > 0
}

func (r *minimumRun) level(order int) polyopt.Level {
	level := polyopt.Level{Order: order, Products: !r.fixed()}
	if len(r.problem.Constraints) == 0 { // squares of higher degree would not help
		level.Power = order - r.program.LeastOrder()
	} else if r.upper != nil && r.tried > 0 {
		places := -exact.Magnitude(r.upper)
		if r.upper.Sign() == 0 || places > 0 && !r.opts.Relative {
			places = 0
		}
		level.Cutoff = new(big.Rat).Add(exact.RoundUp(r.upper, places), exact.Pow10(-places))
	}
	return level
}

func (r *minimumRun) relaxation(ctx context.Context, level polyopt.Level) (*polyopt.Relaxation, error) {
	if cone, quadratic := minimumCones[r.opts.Relaxation]; quadratic {
		n := float64(r.program.Variables)
		if err := r.opts.gram(0).Afford(cone.BytesPerEntry() * n * n); err != nil {
			return nil, err
		}
		return r.program.Quadratic(cone), nil
	}
	return r.program.Lasserre(ctx, level)
}

// tryRelaxation proves what it can with one relaxation.
func (r *minimumRun) tryRelaxation(ctx context.Context, relaxation *polyopt.Relaxation, atAnyCost bool) error {
	opts := r.opts.gram(polyEffort / 8)
	if !atAnyCost {
		opts.MostSeconds = polyEffort / 2
	}
	if r.upper == nil && len(r.problem.Constraints) > 0 {
		face, err := gram.Solve(ctx, relaxation.Emptiness(), gram.Hints{}, opts)
		if err == nil {
			sum := relaxation.Sum(face.Solution())
			if r.settle(ctx, certificates.MinimumWitness{Empty: &sum}) {
				return nil
			}
		} else if !polyInVain(err) {
			return err
		}
	}
	face, err := gram.Solve(ctx, relaxation.Program, gram.Hints{}, opts)
	if err != nil {
		if r.lower == nil && r.tried == 0 && polyInVain(err) && !r.searcher.Escaped() {
			r.tryCurves(ctx)
		}
		return err
	}
	if err := r.raiseLower(ctx, relaxation, face); err != nil {
		return err
	}
	r.tryExact(ctx, relaxation)
	return nil
}

// raiseLower solves the relaxation in more and more bits, until the lower bound is close to its value
// or that is plainly not the minimum.
func (r *minimumRun) raiseLower(ctx context.Context, relaxation *polyopt.Relaxation, face *gram.Face) error {
	beyondNeed := 0
	for rung, bits := range gram.Precisions {
		width := r.width(cmp.Or(r.estimate, r.upper))
		needed := face.BitsFor(width)
		if rung > 0 && needed > bits-8 && rung+1 < len(gram.Precisions) {
			continue
		}
		// Digits that were asked for are worth any wait, but an ill-posed program is not.
		if rung > 0 && (beyondNeed > 0 && face.Seconds(bits) > polyEffort/float64(beyondNeed*beyondNeed) || beyondNeed > 2) {
			break
		}
		if needed <= bits-16 {
			beyondNeed++
		}
		optimum, err := face.Maximise(ctx, bits, width)
		if err != nil {
			solution := face.Solution()
			r.offerLower(ctx, relaxation.Identity(solution, solution.Lambda))
			return err
		}
		r.estimate, width = optimum.Estimate, r.width(optimum.Estimate)
		solution := optimum.Round(context.WithoutCancel(ctx), width)
		r.offerLower(ctx, relaxation.Identity(solution, solution.Lambda))
		if !r.reached() {
			r.offerCandidates(ctx, r.searcher.Search(ctx, r.searcher.MomentStarts(relaxation, optimum)))
		}
		loss := new(big.Rat).Sub(optimum.Estimate, solution.Lambda)
		loss.Add(loss.Abs(loss), optimum.Error)
		if r.reached() || ctx.Err() != nil || minimumTimes(loss, 4).Cmp(width) <= 0 || !r.fixed() && r.plainlyBelow(optimum.Estimate, loss) {
			break
		}
	}
	return ctx.Err()
}

func minimumTimes(x *big.Rat, k int64) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(k, 1)) }

// plainlyBelow reports whether a relaxation's value is further from the upper bound than its error explains.
func (r *minimumRun) plainlyBelow(estimate, loss *big.Rat) bool {
	return r.upper != nil && new(big.Rat).Sub(r.upper, estimate).Cmp(minimumTimes(loss, 1000)) > 0
}

func (r *minimumRun) offerLower(ctx context.Context, identity *certificates.LowerIdentity) {
	if r.lower != nil && identity.Bound.Cmp(r.lower) <= 0 {
		return
	}
	if _, err := r.check(ctx, certificates.MinimumWitness{Lower: identity}); err == nil {
		r.witness.Lower, r.lower = identity, identity.Bound
	}
}

// tryExact tries to prove that a point of short fractions is a minimiser. Unasked, it spends very little on that.
func (r *minimumRun) tryExact(ctx context.Context, relaxation *polyopt.Relaxation) {
	const briefly, zeroBits = 0.3, 256
	if r.upper == nil || r.lower == nil || r.lower.Cmp(r.upper) == 0 || !r.guessed {
		return
	}
	if gap := new(big.Rat).Sub(r.upper, r.lower); gap.Cmp(minimumTimes(r.width(r.upper), 1000)) > 0 {
		return
	}
	opts := r.opts.gram(briefly)
	if r.opts.Exact || !r.reached() {
		opts.Effort = polyEffort / 8
	}
	opts.MostSeconds = opts.Effort
	value, hints := r.upper, gram.Hints{Zeros: [][]*big.Rat{r.witness.Upper.Point}, ZeroBits: zeroBits}
	if face, err := gram.Solve(ctx, relaxation.At(value), hints, opts); err == nil {
		r.offerLower(ctx, relaxation.Identity(face.Solution(), value))
	}
}
