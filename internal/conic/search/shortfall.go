package search

import (
	"errors"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

const dualityGap = "the problem seems to have a duality gap: neither side has an interior point, and solved each on its own face, " +
	"(X) stays at the lower bound and (Y) at the upper; if so, no narrower enclosure is true"

// noteRefusal keeps the first error that is about memory, since more memory might cure a shortfall.
func (s *search) noteRefusal(err error) {
	if s.refusal == nil && (errors.Is(err, run.ErrMemory) || errors.Is(err, verify.ErrMemory)) {
		s.refusal = err
	}
}

// shortfall says why less is proved than was asked for, or returns "".
func (s *search) shortfall() string {
	cause := s.cause()
	if cause == "" || s.ctx.Err() != nil || s.refusal == nil || cause == s.refusal.Error() {
		return cause
	}
	return cause + "; a further search was left out: " + s.refusal.Error()
}

func (s *search) cause() string {
	claim := s.ledger.claim()
	switch {
	case s.ledger.infeasible() || claim.Status == certificates.Optimal || s.narrowEnough() && !s.opts.Exact:
		return ""
	case s.ctx.Err() != nil:
		return run.StopReason(s.ctx)
	case s.narrowEnough():
		return "rounding found no rational optimum; the value may be irrational"
	case s.obstacle != "":
		return s.obstacle
	case s.ledger.memoryRefusal() != nil:
		return "a witness was found but could not be checked: " + s.ledger.memoryRefusal().Error()
	case claim.Lower == nil && claim.Upper == nil:
		return "neither side has a point that could be proved feasible, and no proof of infeasibility was found; try more --digits, or remove redundancy from the model"
	case claim.Lower == nil:
		return "no point of (X) could be proved feasible: it seems to have no interior, and no rational face was found; more --digits searches longer"
	case claim.Upper == nil:
		return "no point of (Y) could be proved feasible: it seems to have no interior, and no rational face was found; more --digits searches longer"
	case s.opts.Relative && s.straddlesZero():
		return "the value may be 0, which has no relative digits; leave out --relative"
	}
	return "the solver stalled at its highest precision; more --digits raises that"
}
