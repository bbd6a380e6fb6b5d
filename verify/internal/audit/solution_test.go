package audit_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func numbers(text string) []*big.Rat {
	if text == "" {
		return nil
	}
	return prooftest.Numbers(text)
}

// quadratic minimises 1 − 3a + b + a² with a + b = 1, a ≤ 4 and b ≥ 0. Its optimum is −1, at (1, 0) with y = −1.
// The errors of x are scaled by 2, and those of y by 4.
func quadratic(tolerance, x, y string) *certificates.ProgramAudit {
	n := numbers("1 -3 2 4 0")
	return &certificates.ProgramAudit{Problem: certificates.ProgramAuditProblem{Tolerance: numbers(tolerance)[0], X: numbers(x), Y: numbers(y),
		Program: certificates.ProgramProblem{
			Constant: n[0], Costs: exact.SparseVector(numbers("-3 1")), Quadratic: []certificates.QuadraticTerm{{Value: n[2]}},
			Variables: []certificates.ProgramVariable{{Upper: n[3]}, {Lower: n[4]}},
			Rows:      []certificates.ProgramRow{{Terms: exact.SparseVector(numbers("1 1")), Lower: n[0], Upper: n[0]}},
		}}}
}

func sayRange(r *certificates.Range) string {
	if r == nil {
		return "-"
	}
	return exact.Format(r.Lower) + ".." + exact.Format(r.Upper)
}

func sayPair(claim certificates.Claim) string {
	text := fmt.Sprint(claim.Status, " residual ", sayRange(claim.Pair.Residual), " gap ", sayRange(claim.Pair.Gap))
	for _, side := range []*certificates.SideClaim{claim.Pair.X, claim.Pair.Y} {
		if side == nil {
			continue
		}
		text += fmt.Sprint("; ", exact.Format(side.Value), " ", side.Feasible, " ", sayRange(&side.Negativity))
		if side.WorstBlock != nil {
			text += fmt.Sprint(" at ", *side.WorstBlock)
		}
	}
	return text
}

func TestErrorsOfASolutionAreExact(t *testing.T) {
	for _, c := range []struct{ tolerance, x, y, want string }{
		{"0", "1 0", "-1", "proved residual 0..0 gap 0..0; -1 true 0..0; -1 true 0..0"},
		{"0.25", "1 0.5", "", "proved residual 0.25..0.25 gap -; -0.5 false 0..0"},
		{"0.2499999999", "1 0.5", "", "refuted residual 0.25..0.25 gap -; -0.5 false 0..0"},
		{"0.1", "1.5 -0.5", "", "refuted residual 0..0 gap -; -1.75 false 0.25..0.25 at 1"},
		{"2", "5 -4", "", "proved residual 0..0 gap -; 7 false 2..2 at 1"},
		// d = (−1, 1), and the dual objective is 1 − 1 − 4.
		{"0.4", "1 0", "0", "refuted residual 0..0 gap 0.5..0.5; -1 true 0..0; -4 true 0..0"},
		// d = (1, 3): a has no lower bound, so its upper one counts.
		{"0.75", "1 0", "-2", "proved residual 0..0 gap 0.75..0.75; -1 true 0..0; 2 false 0.25..0.25 at 0"},
	} {
		proved, err := verify.Witness(t.Context(), quadratic(c.tolerance, c.x, c.y), verify.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := sayPair(proved.Claim()); got != c.want || proved.Claim().Lower != nil || proved.Claim().Upper != nil {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func TestAMaximumIsJudgedInItsOwnSense(t *testing.T) {
	body := quadratic("0", "1 0", "-1")
	p := &body.Problem.Program
	p.Maximize, p.Constant, p.Costs, p.Quadratic[0].Value = true, big.NewRat(-1, 1), exact.SparseVector(numbers("3 -1")), big.NewRat(-2, 1)
	body.Witness.Multipliers = &certificates.NearPoint{Values: []*big.Int{big.NewInt(-1), big.NewInt(1), new(big.Int)}, Denominator: big.NewInt(1)}
	proved, err := verify.Witness(t.Context(), body, verify.Options{})
	if err != nil || sayPair(proved.Claim()) != "proved residual 0..0 gap 0..0; 1 true 0..0; 1 true 0..0" ||
		!strings.HasSuffix(proved.Statement(), "if there is any, the objective is at most 1.") {
		t.Errorf("got %q, %v", proved.Statement(), err)
	}
}

// inCones asks whether the points, separated by commas, each lie in a cone of this sort. As multipliers they face its dual.
func inCones(cone certificates.Cone, weights, points, tolerance string) *certificates.ProgramAudit {
	p := certificates.ProgramAuditProblem{Tolerance: numbers(tolerance)[0], Program: certificates.ProgramProblem{Constant: new(big.Rat)}}
	for point := range strings.SplitSeq(points, ",") {
		c := certificates.ProgramCone{Cone: cone, Weights: numbers(weights)}
		for _, x := range numbers(point) {
			c.Entries = append(c.Entries, certificates.ConeEntry{Terms: exact.Vector{{Index: len(p.X), Value: big.NewRat(1, 1)}}})
			p.X, p.Program.Variables = append(p.X, x), append(p.Program.Variables, certificates.ProgramVariable{})
		}
		p.Program.Cones = append(p.Program.Cones, c)
	}
	return &certificates.ProgramAudit{Problem: p}
}

func TestTheShiftIntoEachConeIsEnclosed(t *testing.T) {
	for _, c := range []struct {
		cone                   certificates.Cone
		weights, points, shift string
	}{
		{certificates.ConeSecondOrder, "", "5 3 4", "0"},
		{certificates.ConeSecondOrder, "", "4.9 3 4, 2 3 4, 4 3 4", "3"},
		{certificates.ConeSecondOrder, "", "-1e40 0", "1e40"},
		{certificates.ConeSecondOrder, "", "0 1e-40", "1e-40"},
		{certificates.ConeRotated, "", "0.9 1.9 2", "0.1"},
		{certificates.ConePSD, "", "1 1.3 1", "0.3"},
		{certificates.ConePSD, "", "1 0 1 0 0 -0.7", "0.7"},
		{certificates.ConeExponential, "", "0 0 -1, 1 1 0, 2.71828183 1 1", "0"},
		{certificates.ConeExponential, "", "0.7 0.7 0.3", "0.3"},
		{certificates.ConeExponential, "", "1 -0.3 -5", "0.3"},
		{certificates.ConeExponential, "", "-0.3 -0.3 0.3", "0.3"},
		{certificates.ConeDualExponential, "", "0.7 -1.3 -0.7", "0.3"},
		{certificates.ConePower, "1 1", "1 4 2", "0"},
		{certificates.ConePower, "1 1", "0 3 2", "1"},
		{certificates.ConePower, "0.123456 1", "0.7 0.7 0.6 0.8", "0.3"},
		{certificates.ConePower, "1 2", "-0.3 1 0", "0.3"},
		{certificates.ConeDualPower, "1 3", "0.15 0.65 1", "0.1"},
		{certificates.ConeDualPower, "1001 999", "0.4005 0.3995 1", "0.1"},
	} {
		shift := numbers(c.shift)[0]
		less := exact.Format(new(big.Rat).Mul(shift, numbers("0.999999999999999999999999")[0]))
		for tolerance, want := range map[string]certificates.Status{less: certificates.Refuted, c.shift: certificates.Proved, "1e50": certificates.Proved} {
			proved, err := verify.Witness(t.Context(), inCones(c.cone, c.weights, c.points, tolerance), verify.Options{})
			if err != nil {
				t.Fatalf("%v: %v", c, err)
			}
			claim := proved.Claim()
			got := claim.Pair.X.Negativity
			if claim.Status != want || got.Lower.Cmp(shift) > 0 || got.Upper.Cmp(shift) < 0 || claim.Pair.X.Feasible != (shift.Sign() == 0) ||
				got.Upper.Cmp(new(big.Rat).Mul(got.Lower, big.NewRat(101, 100))) > 0 {
				t.Errorf("%v within %s: got %s", c, tolerance, sayPair(claim))
			}
		}
	}
}

func TestMultipliersFaceTheDualCone(t *testing.T) {
	body := inCones(certificates.ConeExponential, "", "1 1 0", "1")
	body.Problem.Y = numbers("0.7 -1.3 -0.7")
	body.Problem.Program.Costs = exact.SparseVector(body.Problem.Y) // so that d = 0, and the scale is 2.3
	proved, err := verify.Witness(t.Context(), body, verify.Options{})
	if err != nil || !strings.HasSuffix(sayPair(proved.Claim()), "; 0 false 0.1303..0.1308 at 3") {
		t.Errorf("got %s, %v", sayPair(proved.Claim()), err)
	}
}

func TestAViolationTooSmallToMeasureIsStillOne(t *testing.T) {
	proved, err := verify.Witness(t.Context(), inCones(certificates.ConeExponential, "", "0 1 -1e9", "0"), verify.Options{})
	if err != nil || proved.Claim().Status != certificates.Refuted || proved.Claim().Pair.X.Feasible || proved.Claim().Pair.X.Negativity.Lower.Sign() != 0 {
		t.Errorf("got %v, %v", proved.Claim(), err)
	}
}

func TestABoundaryThatCannotBeDecidedIsNotGuessed(t *testing.T) {
	body := inCones(certificates.ConePower, "101 101", "1 9 3", "0")
	proved, err := verify.Witness(t.Context(), body, verify.Options{})
	if !errors.Is(err, verify.ErrUndecided) && (err != nil || !proved.Claim().Pair.X.Feasible) {
		t.Errorf("got %v, %v", proved.Claim(), err)
	}
}

// Each point is on the boundary, with weights too large for powers: as it is, after the shift of the tolerance, or as a multiplier.
func TestAnUnplacedPointLeavesTheAuditUndecided(t *testing.T) {
	const on, shifted = "1267650600228229401496703205376 0.5 1", "1267650600228229401496703205375.75 0.25 1"
	asMultiplier := inCones(certificates.ConeDualPower, "1 100", "9 9 0", "0")
	asMultiplier.Problem.Y = numbers(on)
	asMultiplier.Problem.Program.Costs = exact.SparseVector(numbers(on))
	for k, body := range []*certificates.ProgramAudit{
		inCones(certificates.ConePower, "1 100", on, "1"), inCones(certificates.ConePower, "1 100", shifted, "0.25"), asMultiplier,
	} {
		if proved, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
			t.Errorf("%d: got %q, %v", k, proved.Statement(), err)
		}
	}
}

func TestASmallViolationDoesNotHideALargeOne(t *testing.T) {
	body := quadratic("1", "9 -0.1", "")
	body.Problem.Program.Rows, body.Problem.Program.Maximize = nil, true
	proved, err := verify.Witness(t.Context(), body, verify.Options{})
	if err != nil || sayPair(proved.Claim()) != "refuted residual 0..0 gap -; 54.9 false 5..5 at 0" {
		t.Errorf("got %q, %v", proved.Statement(), err)
	}
}

func TestEveryPartOfTheWitnessOfAnAuditCounts(t *testing.T) {
	at := func(x int64) *certificates.NearPoint {
		return &certificates.NearPoint{Values: []*big.Int{big.NewInt(x)}, Denominator: big.NewInt(1)}
	}
	// The program minimises −x with x ≥ 0, and for Farkas x ≤ −1 as well.
	for name, w := range map[string]certificates.ProgramWitness{
		"the point": {Point: at(-1)}, "no ray": {Point: at(0), Ray: at(1)}, "no Farkas": {Farkas: at(1)},
	} {
		body := inCones(certificates.ConeSecondOrder, "", "0", "0")
		body.Problem.Program.Costs, body.Witness = exact.SparseVector(numbers("-1")), w
		if w.Farkas != nil {
			body.Problem.Program.Variables[0].Upper = numbers("-1")[0]
		}
		prooftest.WantRejected(t, name, body, name)
	}
}

func TestFalseClaimsAboutASolutionAreRejected(t *testing.T) {
	near := func(values ...int64) *certificates.NearPoint {
		point := &certificates.NearPoint{Denominator: big.NewInt(2)}
		for _, x := range values {
			point.Values = append(point.Values, big.NewInt(x))
		}
		return point
	}
	type edit = func(*certificates.Claim, *certificates.ProgramAudit)
	for name, spoil := range map[string]edit{
		"":                       func(*certificates.Claim, *certificates.ProgramAudit) {},
		"another status":         func(c *certificates.Claim, _ *certificates.ProgramAudit) { c.Status = certificates.Refuted },
		"a smaller tolerance":    func(_ *certificates.Claim, a *certificates.ProgramAudit) { a.Problem.Tolerance = big.NewRat(1, 5) },
		"a bound of no witness":  func(c *certificates.Claim, _ *certificates.ProgramAudit) { c.Lower = big.NewRat(-9, 1) },
		"the infeasible value":   func(c *certificates.Claim, _ *certificates.ProgramAudit) { c.Upper = c.Pair.X.Value },
		"an infeasible witness":  func(_ *certificates.Claim, a *certificates.ProgramAudit) { a.Witness.Point = near(3, -1) },
		"a ray":                  func(_ *certificates.Claim, a *certificates.ProgramAudit) { a.Witness.Ray = near(0, 0) },
		"called feasible":        func(c *certificates.Claim, _ *certificates.ProgramAudit) { c.Pair.X.Feasible = true },
		"another place":          func(c *certificates.Claim, _ *certificates.ProgramAudit) { *c.Pair.X.WorstBlock = 0 },
		"multipliers from no y":  func(c *certificates.Claim, _ *certificates.ProgramAudit) { c.Pair.Y = c.Pair.X },
		"a gap from no y":        func(c *certificates.Claim, _ *certificates.ProgramAudit) { c.Pair.Gap = c.Pair.Residual },
		"a point that is short":  func(_ *certificates.Claim, a *certificates.ProgramAudit) { a.Problem.X = a.Problem.X[:1] },
		"multipliers that don't": func(_ *certificates.Claim, a *certificates.ProgramAudit) { a.Problem.Y = []*big.Rat{} },
	} {
		body := quadratic("0.25", "1.5 -0.5", "")
		body.Witness.Point = near(2, 0)
		proved, err := verify.Witness(t.Context(), body, verify.Options{})
		if err != nil {
			t.Fatal(err)
		}
		claim := proved.Claim()
		spoil(&claim, body)
		if _, err := verify.Certificate(t.Context(), &certificates.Certificate{Claim: claim, Body: body}, verify.Options{}); errors.Is(err, verify.ErrRejected) != (name != "") {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func TestTheStatementOfASolutionHasTheBoundsThatWereProved(t *testing.T) {
	body := quadratic("0", "1 0", "")
	for _, want := range []string{"at most 0.", "the infimum of its objective is at most -1."} {
		if proved, err := verify.Witness(t.Context(), body, verify.Options{}); err != nil || !strings.HasSuffix(proved.Statement(), want) {
			t.Errorf("got %q, %v; want %q", proved.Statement(), err, want)
		}
		body.Witness.Point = &certificates.NearPoint{Values: []*big.Int{big.NewInt(1), new(big.Int)}, Denominator: big.NewInt(1)}
	}
}
