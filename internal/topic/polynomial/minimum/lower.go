package minimum

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// solve climbs the hierarchy until the bounds meet or the next order is too large.
func (s *search) solve(ctx context.Context) error {
	const mostExtraOrders = 8 // a hierarchy that has not closed by then seldom does
	first := cmp.Or(s.opts.Order, s.program.LeastOrder())
	last := first + mostExtraOrders
	if s.fixed() {
		last = first
	}
	for order := first; order <= last && !s.reached(); order++ {
		if err := s.tryOrder(ctx, order, order == first); err != nil && !gram.InVain(err) {
			return err
		}
		s.tried = order
		if order > first && s.lower == nil && s.searcher.Plunged() {
			break
		}
	}
	return nil
}

func (s *search) tryOrder(ctx context.Context, order int, first bool) error {
	full, err := s.relaxation(ctx, s.level(order))
	if err == nil {
		err = full.Affordable(s.effort(0))
	}
	sparse := s.sparseRelaxation(ctx, order, full)
	switch {
	case err != nil && sparse == nil:
		return err
	case first:
		s.searchPoints(ctx)
	default:
		s.offerCandidates(ctx, s.searcher.Resume(ctx))
	}
	var sparseErr error
	if sparse != nil && !s.reached() {
		sparseErr = s.tryRelaxation(ctx, sparse, first)
	}
	if s.reached() {
		return nil
	}
	if err == nil {
		err = s.tryFull(ctx, order, full, first && sparse == nil)
	}
	if sparse != nil && (gram.TooLarge(err) || errors.Is(err, gram.ErrEffort)) {
		return sparseErr
	}
	return err
}

// sparseRelaxation returns a much cheaper and perhaps weaker relaxation than full, which may be missing, or nil.
func (s *search) sparseRelaxation(ctx context.Context, order int, full *polyopt.Relaxation) *polyopt.Relaxation {
	switch {
	case s.fixed():
	case len(s.problem.Constraints) > 0:
		if cliques := s.program.Cliques(); cliques != nil {
			sparse, _ := s.program.Lasserre(ctx, polyopt.Level{Order: order, Products: true, Cliques: cliques})
			return sparse
		}
	case full != nil:
		if sparse, saves := full.Sparse(); saves {
			return sparse
		}
	}
	return nil
}

func (s *search) tryFull(ctx context.Context, order int, relaxation *polyopt.Relaxation, atAnyCost bool) error {
	err := s.tryRelaxation(ctx, relaxation, atAnyCost)
	// On a set that is not compact, a multiplier may give a bound where squares alone give none.
	if s.tried > 0 && len(s.problem.Constraints) > 0 && s.lower == nil && gram.InVain(err) {
		level := s.level(order)
		level.Power = order - s.program.LeastOrder()
		relaxation, err = s.relaxation(ctx, level)
		if err == nil {
			err = s.tryRelaxation(ctx, relaxation, false)
		}
	}
	return err
}

// fixed reports whether the options name one relaxation, which is then built as in the textbooks.
func (s *search) fixed() bool {
	_, quadratic := quadraticCones[s.opts.Relaxation]
	return quadratic || s.opts.Order > 0
}

func (s *search) level(order int) polyopt.Level {
	level := polyopt.Level{Order: order, Products: !s.fixed()}
	if len(s.problem.Constraints) == 0 { // squares of higher degree would not help
		level.Power = order - s.program.LeastOrder()
	} else if s.upper != nil && s.tried > 0 {
		places := -exact.Magnitude(s.upper)
		if s.upper.Sign() == 0 || places > 0 && !s.opts.Relative {
			places = 0
		}
		level.Cutoff = new(big.Rat).Add(exact.RoundUp(s.upper, places), exact.Pow10(-places))
	}
	return level
}

func (s *search) relaxation(ctx context.Context, level polyopt.Level) (*polyopt.Relaxation, error) {
	if cone, quadratic := quadraticCones[s.opts.Relaxation]; quadratic {
		n := float64(s.program.Variables)
		if err := gram.Afford(s.opts.Settings, cone.BytesPerEntry()*n*n); err != nil {
			return nil, err
		}
		return s.program.Quadratic(cone), nil
	}
	return s.program.Lasserre(ctx, level)
}

// tryRelaxation proves what it can with one relaxation.
func (s *search) tryRelaxation(ctx context.Context, relaxation *polyopt.Relaxation, atAnyCost bool) error {
	opts := s.effort(gram.Patience / 8)
	if !atAnyCost {
		opts.MostSeconds = gram.Patience / 2
	}
	if s.upper == nil && len(s.problem.Constraints) > 0 {
		face, err := gram.Solve(ctx, relaxation.Emptiness(), gram.Hints{}, opts)
		if err == nil {
			sum := relaxation.Sum(face.Solution())
			if s.settle(ctx, certificates.MinimumWitness{Empty: &sum}) {
				return nil
			}
		} else if !gram.InVain(err) {
			return err
		}
	}
	face, err := gram.Solve(ctx, relaxation.Program, gram.Hints{}, opts)
	if err != nil {
		if s.lower == nil && s.tried == 0 && gram.InVain(err) && !s.searcher.Escaped() {
			s.tryCurves(ctx)
		}
		return err
	}
	if err := s.raiseLower(ctx, relaxation, face); err != nil {
		return err
	}
	s.tryExact(ctx, relaxation)
	return nil
}

// raiseLower solves the relaxation in more and more bits, until the lower bound is close to its value
// or that is plainly not the minimum.
func (s *search) raiseLower(ctx context.Context, relaxation *polyopt.Relaxation, face *gram.Face) error {
	beyondNeed := 0
	for bits := range precision.Ladder() {
		width := s.width(cmp.Or(s.estimate, s.upper))
		needed := face.BitsFor(width)
		if bits > precision.Float && needed > bits-8 && bits < precision.Highest {
			continue
		}
		// Digits that were asked for are worth any wait, but an ill-posed program is not.
		if bits > precision.Float && (beyondNeed > 0 && face.Seconds(bits) > gram.Patience/float64(beyondNeed*beyondNeed) || beyondNeed > 2) {
			break
		}
		if needed <= bits-16 {
			beyondNeed++
		}
		optimum, err := face.Maximise(ctx, bits, width)
		if err != nil {
			solution := face.Solution()
			s.offerLower(ctx, relaxation.Identity(solution, solution.Lambda))
			return err
		}
		s.estimate, width = optimum.Estimate, s.width(optimum.Estimate)
		solution := optimum.Round(run.Finishing(ctx), width)
		s.offerLower(ctx, relaxation.Identity(solution, solution.Lambda))
		if !s.reached() {
			s.offerCandidates(ctx, s.searcher.Search(ctx, s.searcher.MomentStarts(relaxation, optimum)))
		}
		loss := new(big.Rat).Sub(optimum.Estimate, solution.Lambda)
		loss.Add(loss.Abs(loss), optimum.Error)
		if s.reached() || ctx.Err() != nil || times(loss, 4).Cmp(width) <= 0 || !s.fixed() && s.plainlyBelow(optimum.Estimate, loss) {
			break
		}
	}
	return ctx.Err()
}

func times(x *big.Rat, k int64) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(k, 1)) }

// plainlyBelow reports whether a relaxation's value is further from the upper bound than its error explains.
func (s *search) plainlyBelow(estimate, loss *big.Rat) bool {
	return s.upper != nil && new(big.Rat).Sub(s.upper, estimate).Cmp(times(loss, 1000)) > 0
}

func (s *search) offerLower(ctx context.Context, identity *certificates.LowerIdentity) {
	if s.lower != nil && identity.Bound.Cmp(s.lower) <= 0 {
		return
	}
	if _, err := s.check(ctx, certificates.MinimumWitness{Lower: identity}); err == nil {
		s.witness.Lower, s.lower = identity, identity.Bound
		s.keep(ctx)
	}
}

// tryExact tries to prove that a point of short fractions is a minimiser. Unasked, it spends very little on that.
func (s *search) tryExact(ctx context.Context, relaxation *polyopt.Relaxation) {
	const (
		briefly  = 0.3 // seconds; the digits are already reached
		zeroBits = 256 // the point is exact, so any number of bits is right
	)
	if s.upper == nil || s.lower == nil || s.lower.Cmp(s.upper) == 0 || !s.guessed {
		return
	}
	if gap := new(big.Rat).Sub(s.upper, s.lower); gap.Cmp(times(s.width(s.upper), 1000)) > 0 {
		return
	}
	opts := s.effort(briefly)
	if s.opts.Exact || !s.reached() {
		opts.Effort = gram.Patience / 8
	}
	opts.MostSeconds = opts.Effort
	value, hints := s.upper, gram.Hints{Zeros: [][]*big.Rat{s.witness.Upper.Point}, ZeroBits: zeroBits}
	if face, err := gram.Solve(ctx, relaxation.At(value), hints, opts); err == nil {
		s.offerLower(ctx, relaxation.Identity(face.Solution(), value))
	}
}
