package search

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/round"
	"github.com/conecert/conecert/internal/conic/transform"
)

// offerShortX tries the points that make a certificate shorter. It reports whether one of them leaves the full point nothing to add.
func (s *search) offerShortX(r *route) bool {
	const fewPositions = 20 // on so small a face, an exact point costs nothing to find
	if s.purpose != encloseValue {
		return false
	}
	// An exact point need not list the dependent equations. It is a guess, which the full point replaces if that proves more.
	if r.Scope == transform.FaceOfX && r.solver.Layout().Positions <= fewPositions && len(s.problem.Costs) > fewPositions {
		s.ledger.offerX(r.LiftX(r.rounder.ExactX(s.proving, round.Tolerances[0])))
	}
	// After a stall, the point is seldom the last, and too rough to be made thin.
	return r.outcome == ipm.Reached && s.ledger.offerX(r.LiftX(r.rounder.ThinPoint(s.proving))) == Accepted
}

// offerShortY reports whether a pushed y passes with decimals for its long fractions, which come from the exposing matrices.
// Its slack is inside the cone, so it need not be exact unless there are equalities.
func (s *search) offerShortY(r *route, y []*big.Rat) bool {
	const guardDigits = 8 // the least eigenvalue of the slack lies well below the gap
	isFree := func(b problem.Block) bool { return b.Cone == problem.Free }
	if s.purpose != encloseValue || r.Scope != transform.FaceOfX || r.longY || slices.ContainsFunc(s.problem.Blocks, isFree) {
		return false
	}
	short := round.ShortY(y, s.problem.Costs, s.opts.Digits+int(r.extraDigits)+guardDigits)
	if short == nil {
		return false
	}
	r.longY = s.ledger.offerY(short) != Accepted
	return !r.longY
}
