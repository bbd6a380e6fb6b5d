package maxcut

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/outward"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// certify checks the witness. Should a solver's part of it fail, the solution alone still proves something.
func (s *search) certify(ctx context.Context) (topic.Result, error) {
	s.opts.Report("checking", 0, 0)
	proved, err := verify.Witness(ctx, s.body, s.opts.Checking())
	if err != nil && !errors.Is(err, verify.ErrMemory) {
		s.shortfall = "the solver's bound did not pass the check: " + err.Error()
		*s.witness = certificates.CutWitness{Signs: s.witness.Signs}
		proved, err = verify.Witness(ctx, s.body, s.opts.Checking())
	}
	if err != nil {
		return topic.Result{}, err
	}
	result := topic.NewResult(s.body, proved, s.roundedClaim(ctx, proved.Claim()))
	claim := result.Proved.Claim()
	relaxed := claim.Relaxation != nil && claim.Relaxation.Reaches(s.opts.Digits, s.opts.Relative)
	switch {
	case !result.Complete || relaxed && claim.Status == certificates.Optimal:
	case s.shortfall != "":
		result.FallShort(s.shortfall)
	case s.opts.Exact && claim.Status != certificates.Optimal:
		result.FallShort("the search ended with a gap")
	case !relaxed:
		result.FallShort(fmt.Sprintf("the relaxation did not reach %d digits; try --solver ipm, or fewer --digits", s.opts.Digits))
	}
	return result, nil
}

// roundedClaim rounds the relaxations outward. The solution's value stays exact, and so does the bound unless it is long.
func (s *search) roundedClaim(ctx context.Context, proved certificates.Claim) certificates.Claim {
	if s.witness.Metric != nil && !s.opts.Exact {
		alone, err := s.metricBound(ctx)
		if err == nil {
			return s.quoted(proved, alone)
		}
	}
	return s.quoted(proved, nil)
}

// quoted is roundedClaim, with the weaker bound in place of the best unless it is nil.
func (s *search) quoted(proved certificates.Claim, weaker *big.Rat) certificates.Claim {
	outer := s.opts.Rounded(certificates.Claim{Relaxation: proved.Relaxation, LPBound: proved.LPBound})
	bounds := proved.Range()
	bound := s.boundIn(&bounds)
	var relaxed *big.Rat
	if outer.Relaxation != nil {
		relaxed = *s.boundIn(outer.Relaxation)
	}
	if weaker != nil {
		*bound, relaxed = weaker, nil
	}
	if bounds.Lower.Cmp(bounds.Upper) != 0 {
		*bound = s.shortened(*bound, relaxed)
	}
	claim := certificates.Bounds(bounds.Lower, bounds.Upper)
	claim.Relaxation, claim.LPBound = outer.Relaxation, outer.LPBound
	return claim
}

// boundIn returns the end of r that no solution passes: the upper for a maximum, the lower for a minimum.
func (s *search) boundIn(r *certificates.Range) **big.Rat {
	if s.reduced.Sense > 0 {
		return &r.Upper
	}
	return &r.Lower
}

// shortened rounds a long bound outward, but not past the relaxation's, which may be nil.
func (s *search) shortened(bound, relaxed *big.Rat) *big.Rat {
	const (
		spareFigures = 4  // beyond the relaxation's own, so that the bound is seldom the weaker
		worthSaving  = 10 // characters; a bound that is nearly as short reads better exact
	)
	round := exact.RoundDown
	if s.reduced.Sense > 0 {
		round = exact.RoundUp
	}
	short := round(bound, outward.Places(bound, s.opts.Digits+spareFigures))
	if relaxed != nil && short.Cmp(relaxed) == int(s.reduced.Sense) {
		short = relaxed
	}
	if len(exact.Format(short))+worthSaving < len(exact.Format(bound)) {
		return short
	}
	return bound
}

// metricBound returns the bound that the triangles prove alone. It is the one to print when they
// were asked for, even if the semidefinite relaxation is tighter.
func (s *search) metricBound(ctx context.Context) (*big.Rat, error) {
	full := *s.witness
	defer func() { *s.witness = full }()
	*s.witness = certificates.CutWitness{Signs: full.Signs, Metric: full.Metric}
	proved, err := verify.Witness(ctx, s.body, s.opts.Checking())
	bounds := proved.Claim().Range()
	return *s.boundIn(&bounds), err
}
