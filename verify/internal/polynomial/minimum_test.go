package polynomial_test

import (
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
)

func TestMaximumTurnsTheWitnessRound(t *testing.T) {
	type witness = certificates.MinimumWitness
	body := func(objective, constraints string, w witness) certificates.Body {
		return (*certificates.Maximum)(minimumBody(objective, constraints, w).(*certificates.Minimum))
	}
	point := &certificates.FeasiblePoint{Point: prooftest.Numbers("1 0")}
	form := certificates.GramForm{Constraints: []int{0}, Basis: parseAll("1"), Gram: prooftest.Rows("1")}
	bound := &certificates.LowerIdentity{Bound: number("-3"), Sum: certificates.NonnegativeSum{Forms: []certificates.GramForm{form}}}
	rising := witness{Curve: &certificates.Curve{Numerators: parseAll("x", "0")}}
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "both sides", Want: "enclosed 1 3", Body: body("x", "3-x", witness{Lower: bound, Upper: point})},
		{Name: "the identity of a minimum", Want: "rejected", Body: body("x", "3+x", witness{Lower: bound})},
		{Name: "a curve that rises", Want: "unbounded", Body: body("x", "", rising)},
		{Name: "a curve in a second parameter", Want: "rejected",
			Body: body("x", "", witness{Curve: &certificates.Curve{Numerators: parseAll("x", "y")}})},
		{Name: "a curve that falls", Want: "rejected", Body: body("-x", "", rising)},
	})
}

func TestConsequencesOfABox(t *testing.T) {
	// The box moves x around √2, where y = 1, by its own equation.
	root := func(constraints, equation string, consequences ...certificates.Consequence) certificates.Body {
		box := &certificates.NewtonBox{Radius: number("0.01"), Variables: []int{0}, Inverse: prooftest.Rows("0.35"),
			Equations: parseAll(equation), Consequences: consequences}
		return minimumBody("x", constraints, certificates.MinimumWitness{Upper: &certificates.FeasiblePoint{Point: prooftest.Numbers("1.41 1"), Box: box}})
	}
	follows := func(k int, unit string, factors ...string) certificates.Consequence {
		return certificates.Consequence{Constraint: k, Unit: parseXY(unit), Factors: parseAll(factors...)}
	}
	const f = "x^2 - 2"
	stranger := certificates.Polynomial{{Coefficient: number("1"), Factors: []int{2}}}
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "a double root", Want: "bounded 1.42", Body: root("(x^2-2)^2=0", f, follows(0, "1", f))},
		{Name: "a tight inequality", Want: "bounded 1.42", Body: root("-(x^2-2)^2", f, follows(0, "-x", "x^3-2x"))},
		{Name: "a fixed variable", Want: "bounded 1.42", Body: root("x*y-x=0", f, follows(0, "1", "0"))},
		{Name: "no consequence", Want: "rejected", Body: root("(x^2-2)^2=0", f)},
		{Name: "a consequence about another constraint", Want: "rejected", Body: root("(x^2-2)^2=0 x^2-3=0", f, follows(0, "1", f))},
		{Name: "a false identity", Want: "rejected", Body: root("(x^2-2)^2+1e-40=0", f, follows(0, "1", f))},
		{Name: "an identity at the centre only", Want: "rejected", Body: root("x-1.41=0", f, follows(0, "1", "0"))},
		{Name: "a unit of zero", Want: "rejected", Body: root("1=0", f, follows(0, "0", "0"))},
		{Name: "a unit that vanishes at the root", Want: "rejected", Body: root("1=0", f, follows(0, f, "1"))},
		{Name: "a unit that vanishes in the fixed variable", Want: "rejected", Body: root("1=0", f, follows(0, "y-1", "0"))},
		{Name: "an equation with no root", Want: "rejected", Body: root("x^2+2=0", "x^2+2", follows(0, "1", "1"))},
		{Name: "too few factors", Want: "rejected", Body: root("(x^2-2)^2=0", f, follows(0, "1"))},
		{Name: "a missing constraint", Want: "rejected", Body: root("x", f, follows(1, "1", f))},
		{Name: "a negative index", Want: "rejected", Body: root("x", f, follows(-1, "1", f))},
		{Name: "a unit in a missing variable", Want: "rejected", Body: root("x", f, certificates.Consequence{Unit: stranger, Factors: parseAll("0")})},
		{Name: "a needless factor in a missing variable", Want: "rejected",
			Body: root("x*y-x=0", f, certificates.Consequence{Unit: parseXY("1"), Factors: []certificates.Polynomial{stranger}})},
		{Name: "a factor in a missing variable", Want: "rejected",
			Body: root("x", f, certificates.Consequence{Unit: parseXY("1"), Factors: []certificates.Polynomial{stranger}})},
	})
}

func TestCurvesWithALimit(t *testing.T) {
	// In the numerators x stands for t, and y for a number that tends to √2.
	curve := func(objective, constraints string, change func(*certificates.FeasiblePoint)) certificates.Body {
		box := &certificates.NewtonBox{Radius: number("0.01"), Variables: []int{1}, Constraints: []int{0}, Inverse: prooftest.Rows("0.35")}
		w := &certificates.Curve{Numerators: parseAll("x", "x*y"), Limit: &certificates.FeasiblePoint{Point: prooftest.Numbers("0 1.41"), Box: box}}
		if change != nil {
			change(w.Limit)
		}
		return minimumBody(objective, constraints, certificates.MinimumWitness{Curve: w})
	}
	const hyperbola = "y^2-2x^2-1=0"
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "a hyperbola", Want: "unbounded", Body: curve("x - y", hyperbola+" y-x", nil)},
		{Name: "an objective that falls at the centre only", Want: "rejected", Body: curve("y - 1.412x", hyperbola, nil)},
		{Name: "an inequality that holds at the centre only", Want: "rejected", Body: curve("-x", hyperbola+" 1.412x-y", nil)},
		{Name: "a second equation with the same limit", Want: "rejected", Body: curve("-x", hyperbola+" y^2-2x^2=0", nil)},
		{Name: "an inequality with the same limit", Want: "rejected", Body: curve("-x", hyperbola+" 2x^2-y^2", nil)},
		{Name: "an ellipse", Want: "rejected", Body: curve("-x", "y^2+2x^2-1=0", nil)},
		{Name: "no box", Want: "rejected", Body: curve("-x", hyperbola, func(w *certificates.FeasiblePoint) { w.Box = nil })},
		{Name: "no coordinates", Want: "rejected", Body: curve("-x", hyperbola, func(w *certificates.FeasiblePoint) { w.Point = nil })},
		{Name: "a variable past those that a monomial holds", Want: "rejected", Body: curve("-x", "y^2+2x^2-1=0", func(w *certificates.FeasiblePoint) {
			w.Point, w.Box.Variables, w.Box.Inverse = slices.Repeat(w.Point[:1], 1<<16+2), []int{1<<16 + 1}, prooftest.Rows("0")
		})},
		{Name: "a consequence of the limit alone", Want: "rejected", Body: curve("-x", hyperbola+" y^2-2x^2=0", func(w *certificates.FeasiblePoint) {
			w.Box.Consequences = []certificates.Consequence{{Constraint: 1, Unit: parseXY("1"), Factors: parseAll("1")}}
		})},
	})
}

func TestAHomogeneousFactorSaysNothingOfTheOrigin(t *testing.T) {
	// The identity is (x² + y²)(objective − bound) = factor·constraint.
	body := func(objective, constraint, bound, factor string, homogeneous bool) certificates.Body {
		sum := certificates.NonnegativeSum{Multiples: []certificates.Multiple{{Factor: parseXY(factor)}}}
		lower := &certificates.LowerIdentity{Bound: number(bound), Power: 1, Homogeneous: homogeneous, Sum: sum}
		return minimumBody(objective, constraint, certificates.MinimumWitness{Lower: lower})
	}
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "a true bound", Want: "bounded 2", Body: body("x + 2", "x^2+y^2=0", "2", "x", true)},
		{Name: "a bound below the origin's value", Want: "bounded 1", Body: body("x + 2", "x^2+y^2=0", "1", "x + 1", true)},
		{Name: "with the 1", Want: "rejected", Body: body("x + 2", "x^2+y^2=0", "2", "x", false)},
		{Name: "too high at the origin", Want: "rejected", Body: body("x + 2", "x^2+y^2=0", "3", "x - 1", true)},
		{Name: "too high, with no constant", Want: "rejected", Body: body("x", "x^2+y^2=0", "1e-30", "x - 1e-30", true)},
	})
}
