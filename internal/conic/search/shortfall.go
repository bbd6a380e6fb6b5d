package search

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/transform"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// sideFacts is what the search has learnt about one side of the user's problem.
type sideFacts struct {
	onFace  bool    // a face was found, so the side has no interior
	finding finding // of the last auxiliary program, on the smallest face
	depth   float64 // that program's value: how far the interior reaches, after scaling
	served  bool    // by a route of its own, which leaves the other side nearly feasible
}

// lacksInterior reports whether the side is known to have no interior on a route.
func (f sideFacts) lacksInterior(r *route) bool { return f.onFace && r.Scope == transform.BothSides }

// noteRefusal keeps the first error that is about memory, since more memory might cure a shortfall.
func (s *search) noteRefusal(err error) {
	if s.refusal == nil && (errors.Is(err, run.ErrMemory) || errors.Is(err, verify.ErrMemory)) {
		s.refusal = err
	}
}

// shortfall says why less is proved than was asked for and what to try, or returns "".
func (s *search) shortfall() string {
	cause := s.cause()
	if cause == "" || s.ctx.Err() != nil || s.refusal == nil || strings.Contains(cause, s.refusal.Error()) {
		return cause
	}
	return cause + "; a further search was left out: " + s.refusal.Error()
}

func (s *search) cause() string {
	claim := s.ledger.claim()
	switch {
	case s.ledger.infeasible() || claim.Status == certificates.Optimal || s.narrowEnough() && !s.opts.Exact:
		return ""
	case s.narrowEnough() && s.ctx.Err() != nil:
		return run.Stopped(s.ctx, "when the digits were proved, but no rational optimum was found yet")
	case s.narrowEnough():
		return "rounding found no rational optimum; the value may be irrational"
	case s.gap:
		return fmt.Sprintf("the problem seems to have a duality gap: neither side has an interior point, and solved each on its own face, "+
			"%s stays at one bound and %s at the other; if so, no narrower enclosure is true, and bounds on the variables would close the gap",
			s.nameOf(ipm.Primal), s.nameOf(ipm.Dual))
	case s.ctx.Err() != nil:
		return run.Stopped(s.ctx, joined("and "+s.whatIsMissing(), s.scalingNote()))
	case s.obstacle != "":
		return joined(s.whatIsMissing(), s.obstacle)
	case s.ledger.memoryRefusal() != nil:
		return "a witness was found but could not be checked: " + s.ledger.memoryRefusal().Error()
	case claim.Lower == nil || claim.Upper == nil:
		return joined(s.whatIsMissing(), s.scalingNote(), "more --digits searches longer")
	case s.opts.Relative && s.straddlesZero():
		return "the value may be 0, which has no relative digits; leave out --relative"
	}
	return joined("the solver stalled at its highest precision", s.whatIsMissing(), s.scalingNote(), "more --digits raises the precision")
}

func joined(clauses ...string) string {
	var all []string
	for _, clause := range clauses {
		if clause != "" {
			all = append(all, clause)
		}
	}
	return strings.Join(all, "; ")
}

func (s *search) nameOf(side ipm.Side) string {
	return cmp.Or(s.opts.Names[side], sideNames[side])
}

// whatIsMissing names each side without a point, and why. If both have one, it names those without an interior.
func (s *search) whatIsMissing() string {
	claim := s.ledger.claim()
	var missing, flat []string
	for side, isMissing := range [...]bool{ipm.Primal: claim.Lower == nil, ipm.Dual: claim.Upper == nil} {
		name, facts := s.nameOf(ipm.Side(side)), s.sides[side]
		if isMissing {
			missing = append(missing, "no point of "+name+" is proved feasible"+facts.why())
		} else if facts.onFace {
			flat = append(flat, name)
		}
	}
	switch {
	case len(missing) > 0:
		return joined(missing...)
	case len(flat) == 1:
		return "both sides have a point, but " + flat[0] + " has no interior, which slows the other"
	case len(flat) == 2:
		return "both sides have a point, but neither has an interior, so there may be a duality gap"
	}
	return "both sides have a point, but the bounds are still too far apart"
}

func (f sideFacts) why() string {
	const (
		thin    = 1e-5
		restate = " (remove constraints that can only hold with equality, and write rounded data as exact fractions)"
	)
	switch {
	case f.finding == isEmpty:
		return ": it seems infeasible, but no proof of that was found"
	case f.finding == onBoundary:
		return ": it seems to have no interior, and no rational face that holds it was found" + restate
	case f.finding == hasInterior && f.depth < thin:
		return fmt.Sprintf(": its interior is only about %.0e thick", f.depth) + restate
	case f.onFace && f.finding != hasInterior:
		return ": it has no interior" + restate
	}
	return ""
}

// scalingNote speaks up if scaling the rows and the equations leaves numbers that float64 can hardly add.
func (s *search) scalingNote() string {
	const tooWide = 12 // powers of ten
	if s.layout == nil {
		return ""
	}
	if spread := s.layout.Scale.Spread(s.layout.Problem); spread > tooWide {
		return fmt.Sprintf("the data are badly scaled, over %.0f orders of magnitude in the best units (drop entries that are only noise)", spread)
	}
	return ""
}
