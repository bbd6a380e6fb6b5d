package forge

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// A truth says which claims about a problem hold.
type truth struct {
	statuses   []certificates.Status // those that hold, apart from the statuses of bounds
	optimum    span
	relaxation span
	lp         span
	minimal    string // the minimal polynomial of an irrational optimum, as in "[-2 0 1]"
	pair       *pairTruth
}

// A span holds the greatest lower bound and the least upper bound that are true. They differ at a duality gap,
// for uncertain data, and where less is known than the number itself. With the zero span every bound is false.
type span struct{ floor, ceiling *value }

func point(v value) span { return span{&v, &v} }

func between(floor, ceiling string) span {
	return span{new(closedForm(floor)), new(closedForm(ceiling))}
}

func optimum(text string) truth { return truth{optimum: point(closedForm(text))} }

func verdict(statuses ...certificates.Status) truth { return truth{statuses: statuses} }

var (
	proved  = verdict(certificates.Proved)
	refuted = verdict(certificates.Refuted)
)

func (t truth) and(status certificates.Status) truth {
	t.statuses = append(slices.Clone(t.statuses), status)
	return t
}

func (t truth) rootOf(coefficients string) truth {
	t.minimal = "[" + coefficients + "]"
	return t
}

func (t truth) relaxed(relaxation, lp string) truth {
	t.relaxation, t.lp = point(closedForm(relaxation)), point(closedForm(lp))
	return t
}

// falsehood names a part of the claim that is false, and returns "" if there is none.
func (t truth) falsehood(c certificates.Claim) string {
	ofBounds := []certificates.Status{certificates.Optimal, certificates.Enclosed, certificates.Bounded}
	switch {
	case slices.Contains(ofBounds, c.Status) && !boundsFit(c),
		!slices.Contains(ofBounds, c.Status) && c.Status != certificates.Unproved && !slices.Contains(t.statuses, c.Status):
		return "the status " + string(c.Status)
	case c.MinimalPolynomial != nil && fmt.Sprint(*c.MinimalPolynomial) != t.minimalPolynomial():
		return "the minimal polynomial"
	}
	return cmp.Or(
		t.optimum.falsehood("the optimum", new(c.Range())),
		t.relaxation.falsehood("the relaxation", c.Relaxation),
		t.lp.falsehood("the linear program", &certificates.Range{Upper: c.LPBound}),
		t.pair.falsehood(c.Pair))
}

func boundsFit(c certificates.Claim) bool {
	if c.Status == certificates.Bounded {
		return c.Lower != nil || c.Upper != nil
	}
	return c.Lower != nil && c.Upper != nil && (c.Status == certificates.Enclosed || c.Lower.Cmp(c.Upper) == 0)
}

func (t truth) minimalPolynomial() string {
	v := t.optimum.floor
	if v == nil || v.infinite != 0 || v.isBelow(*t.optimum.ceiling) {
		return ""
	}
	if v.inexact {
		return t.minimal
	}
	return fmt.Sprint([]*big.Int{new(big.Int).Neg(v.x.Num()), v.x.Denom()})
}

func (s span) falsehood(name string, r *certificates.Range) string {
	switch {
	case r == nil:
	case r.Lower != nil && (s.floor == nil || s.floor.compare(r.Lower) < 0):
		return "the lower bound " + r.Lower.RatString() + " on " + name
	case r.Upper != nil && (s.ceiling == nil || s.ceiling.compare(r.Upper) > 0):
		return "the upper bound " + r.Upper.RatString() + " on " + name
	}
	return ""
}

// A pairTruth is what an audit should find. An index is −1 where there is no worst one.
type pairTruth struct {
	x, y          sideTruth
	residual, gap value
	worstEquation int
}

type sideTruth struct {
	objective, negativity value
	worstBlock            int
}

func side(objective, negativity string, worstBlock int) sideTruth {
	return sideTruth{closedForm(objective), closedForm(negativity), worstBlock}
}

func (t truth) audited(x, y sideTruth, residual string, worstEquation int) truth {
	a, b := x.objective.x.RatString(), y.objective.x.RatString()
	gap := closedForm(strings.NewReplacer("a", a, "b", b).Replace("(a-b)/(1+a+b)")) // the objectives here are positive
	gap.x.Abs(gap.x)
	t.pair = &pairTruth{x, y, closedForm(residual), gap, worstEquation}
	return t
}

func (p *pairTruth) falsehood(c *certificates.PairClaim) string {
	switch {
	case c == nil:
		return ""
	case p == nil:
		return "the pair"
	case indexOf(c.WorstEquation) != p.worstEquation:
		return "the worst equation"
	}
	return cmp.Or(
		p.x.falsehood("x", c.X, p.residual.x.Sign() == 0), p.y.falsehood("y", c.Y, true),
		point(p.residual).falsehood("the residual", c.Residual), point(p.gap).falsehood("the gap", c.Gap))
}

func (s sideTruth) falsehood(name string, c *certificates.SideClaim, meetsEquations bool) string {
	switch {
	case c == nil:
		return ""
	case s.objective.compare(c.Value) != 0:
		return "the value of " + name
	case c.Feasible != (meetsEquations && s.negativity.x.Sign() == 0):
		return "the feasibility of " + name
	case c.WorstBlock != nil && *c.WorstBlock != s.worstBlock:
		return "the worst block of " + name
	}
	return point(s.negativity).falsehood("the negativity of "+name, &c.Negativity)
}

func indexOf(i *int) int {
	if i == nil {
		return -1
	}
	return *i
}
