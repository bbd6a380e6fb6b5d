package polynomial_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/prooftest"
)

var names = []string{"x", "y"}

// parseXY reads a polynomial in x and y.
func parseXY(text string) certificates.Polynomial {
	source, _ := formats.NewSource("test", strings.NewReader("0*x*y + "+text))
	_, p, err := formats.ReadPolynomial(source)
	if err != nil {
		panic(err)
	}
	return p
}

func parseAll(texts ...string) (list []certificates.Polynomial) {
	for _, text := range texts {
		list = append(list, parseXY(text))
	}
	return list
}

func number(text string) *big.Rat { return prooftest.Numbers(text)[0] }

func sosSquares(weightsAndRoots ...string) (squares []certificates.Square) {
	for pair := range slices.Chunk(weightsAndRoots, 2) {
		squares = append(squares, certificates.Square{Weight: number(pair[0]), Root: parseXY(pair[1])})
	}
	return squares
}

func TestSOSWitnesses(t *testing.T) {
	const motzkin = "x^4*y^2 + x^2*y^4 - 3x^2*y^2 + 1"
	type witness = certificates.SOSWitness
	body := func(p string, nonnegative bool, w witness) certificates.Body {
		return &certificates.SOS{Problem: certificates.SOSProblem{Variables: names, Polynomial: parseXY(p), Nonnegative: nonnegative}, Witness: w}
	}
	identity := func(squares, multiplier []certificates.Square) witness {
		return witness{Identity: &certificates.SOSIdentity{Squares: squares, Multiplier: multiplier}}
	}
	multiplied := identity(sosSquares("1", "x*y*(x^2+y^2-2)*x", "1", "x*y*(x^2+y^2-2)*y", "1", "x*y*(x^2+y^2-2)", "1", "x^2-y^2"), sosSquares("1", "x^2+y^2"))
	point := func(text string) witness { return witness{Point: prooftest.Numbers(text)} }
	moments := func(text string) witness { return witness{Moments: parseXY(text)} }
	stranger := identity([]certificates.Square{{Weight: number("0"), Root: certificates.Polynomial{{Coefficient: number("1"), Factors: []int{2}}}}}, nil)
	both := identity(sosSquares("1", "x"), nil)
	both.Point = prooftest.Numbers("0 0")
	named := body("x^2", false, identity(sosSquares("1", "x"), nil)).(*certificates.SOS)
	named.Problem.Variables = []string{"x - 1", "y"}
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "a square", Want: "proved", Body: body("x^2 - 2x + 1", false, identity(sosSquares("1/4", "2x - 2"), nil))},
		{Name: "nearly that square", Want: "rejected", Body: body("x^2 - 2x + 1 - 1e-60", false, identity(sosSquares("1/4", "2x - 2"), nil))},
		{Name: "a negative weight", Want: "rejected", Body: body("x^2 - y^2", false, identity(sosSquares("1", "x", "-1", "y"), nil))},
		{Name: "a multiplier", Want: "proved", Body: body(motzkin, true, multiplied)},
		{Name: "a multiplier, for the other question", Want: "rejected", Body: body(motzkin, false, multiplied)},
		{Name: "a zero multiplier", Want: "rejected", Body: body("-1", true, identity(nil, sosSquares("0", "x")))},
		{Name: "a negative multiplier", Want: "rejected", Body: body("-1", true, identity(sosSquares("1", "x"), sosSquares("-1", "x")))},
		{Name: "a variable that does not exist", Want: "rejected", Body: body("0", false, stranger)},
		{Name: "a point beside an identity", Want: "rejected", Body: body("y", false, witness{Identity: both.Identity, Point: prooftest.Numbers("0 -1")})},
		{Name: "moments beside an identity", Want: "rejected", Body: body("-1", false, witness{Identity: both.Identity, Moments: parseXY("1")})},
		{Name: "moments beside a point", Want: "rejected", Body: body("-1", false, witness{Point: both.Point, Moments: parseXY("1")})},
		{Name: "two witnesses", Want: "rejected", Body: body("x^2", false, both)},
		{Name: "a name that is a formula", Want: "rejected", Body: named},
		{Name: "a negative value", Want: "refuted", Body: body("(x - 1/3)^2 - 1e-30", true, point("1/3 0"))},
		{Name: "a zero", Want: "rejected", Body: body("(x - 1/3)^2", true, point("1/3 0"))},
		{Name: "a short point", Want: "rejected", Body: body("y", true, point("-1"))},
		{Name: "no witness", Want: "rejected", Body: body("y", true, witness{})},
		{Name: "a point of huge powers", Want: "undecided", Body: body("x^999", true, point("-1e10000 0"))},
		{Name: "moments", Want: "refuted", Body: body(motzkin, false, moments("x^2*y^2"))},
		{Name: "moments, for the other question", Want: "rejected", Body: body(motzkin, true, moments("x^2*y^2"))},
		{Name: "moments that are zero on it", Want: "rejected", Body: body("x^2", false, moments("y^2"))},
		{Name: "moments that are negative on a square", Want: "rejected", Body: body("(x - 1)^2", false, moments("x^2 + 1.000001x + 1"))},
		{Name: "moments that miss a cancelled square", Want: "rejected", Body: body("(x^2 + 2x - 2)^2", false, moments("x"))},
		{Name: "moments on too many monomials", Want: "undecided", Body: body("x^1000 + y^1000 + 1 - x", false, moments("x"))},
	})
}

func minimumBody(objective, constraints string, w certificates.MinimumWitness) certificates.Body {
	m := &certificates.Minimum{Problem: certificates.PolynomialProgram{Variables: names, Objective: parseXY(objective)}, Witness: w}
	for c := range strings.FieldsSeq(constraints) {
		g, equation := strings.CutSuffix(c, "=0")
		m.Problem.Constraints = append(m.Problem.Constraints, certificates.Constraint{Polynomial: parseXY(g), Equation: equation})
	}
	return m
}

func TestMinimumIdentities(t *testing.T) {
	type witness = certificates.MinimumWitness
	form := func(gram string, basis []certificates.Polynomial, constraints ...int) certificates.GramForm {
		return certificates.GramForm{Constraints: constraints, Basis: basis, Gram: prooftest.Rows(gram)}
	}
	lower := func(bound string, forms ...certificates.GramForm) witness {
		return witness{Lower: &certificates.LowerIdentity{Bound: number(bound), Sum: certificates.NonnegativeSum{Forms: forms}}}
	}
	with := func(w witness, change func(*certificates.LowerIdentity)) witness { change(w.Lower); return w }
	multiple := func(bound string, k int, factor string) witness {
		return with(lower(bound), func(l *certificates.LowerIdentity) {
			l.Sum.Multiples = []certificates.Multiple{{Constraint: k, Factor: parseXY(factor)}}
		})
	}
	power := func(k int, w witness) witness { return with(w, func(l *certificates.LowerIdentity) { l.Power = k }) }
	one, line := parseAll("1"), parseAll("1", "x")
	// With the cutoff c: x − 0 = x² + (c − x)·x for c = 1, and x − 1 = (−1 − x)·1 + 2x for c = −1.
	cutoff := func(c string, w witness) witness {
		return with(w, func(l *certificates.LowerIdentity) { l.Cutoff = number(c) })
	}
	empty := witness{Empty: &certificates.NonnegativeSum{Forms: []certificates.GramForm{form("1", one, 0), form("1", one, 1)}}}
	stranger := certificates.Polynomial{{Coefficient: number("1"), Factors: []int{2}}}
	mixed := lower("0", form("1", one, 0))
	mixed.Empty = empty.Empty
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "on an interval", Want: "bounded -1", Body: minimumBody("x", "1-x^2", lower("-1", form("1/2; 1/2 1/2", line), form("1/2", one, 0)))},
		{Name: "a raised bound", Want: "rejected", Body: minimumBody("x", "1-x^2", lower("-0.99999999999999999999", form("1/2; 1/2 1/2", line), form("1/2", one, 0)))},
		{Name: "an indefinite form", Want: "rejected", Body: minimumBody("x", "", lower("0", form("0; 1/2 0", line)))},
		{Name: "too few rows", Want: "rejected", Body: minimumBody("1", "", lower("0", form("1", line)))},
		{Name: "a short row", Want: "rejected", Body: minimumBody("1", "", lower("0", form("1; 0", line)))},
		{Name: "a product", Want: "bounded 0", Body: minimumBody("x*y", "x y", lower("0", form("1", one, 0, 1)))},
		{Name: "a long product", Want: "rejected", Body: minimumBody("x^17", "x", lower("0", form("1", one, make([]int, 17)...)))},
		{Name: "a missing constraint", Want: "rejected", Body: minimumBody("x", "x", lower("0", form("1", one, 1)))},
		{Name: "a multiple of an equation", Want: "bounded 0", Body: minimumBody("x*y", "x=0", multiple("0", 0, "y"))},
		{Name: "a multiple of an inequality", Want: "rejected", Body: minimumBody("x*y", "x", multiple("0", 0, "y"))},
		{Name: "a multiple of nothing", Want: "rejected", Body: minimumBody("x*y", "x=0", multiple("0", 1, "y"))},
		{Name: "a power", Want: "bounded 0", Body: minimumBody("1", "", power(1, lower("0", form("1; 0 1; 0 0 1", parseAll("1", "x", "y")))))},
		{Name: "a negative power", Want: "rejected", Body: minimumBody("1", "", power(-1, lower("0", form("1", one))))},
		{Name: "a cutoff", Want: "bounded 0", Body: minimumBody("x", "x", cutoff("1", lower("0", form("1", parseAll("x")), form("1", one, 0, 1))))},
		{Name: "a cutoff below the bound", Want: "rejected", Body: minimumBody("x", "x", cutoff("-1", lower("1", form("1", one, 1), form("2", one, 0))))},
		{Name: "an empty set", Want: "infeasible", Body: minimumBody("x", "x-1 -x", empty)},
		{Name: "a set of one point", Want: "rejected", Body: minimumBody("x", "x -x", empty)},
		{Name: "emptiness beside a bound", Want: "rejected", Body: minimumBody("x-1", "x-1 -x", mixed)},
		{Name: "emptiness beside a curve", Want: "rejected", Body: minimumBody("x", "x-1 -x", witness{Empty: empty.Empty, Curve: &certificates.Curve{}})},
		{Name: "a huge power", Want: "rejected", Body: minimumBody("0", "", power(exact.MaxDegree+1, lower("0")))},
		{Name: "a basis in a missing variable", Want: "rejected", Body: minimumBody("0", "", lower("0", form("1", []certificates.Polynomial{stranger})))},
		{Name: "a factor in a missing variable", Want: "rejected", Body: minimumBody("0", "x=0", with(lower("0"), func(l *certificates.LowerIdentity) {
			l.Sum.Multiples = []certificates.Multiple{{Factor: stranger}}
		}))},
		{Name: "no witness", Want: "rejected", Body: minimumBody("x", "", witness{})},
	})
}

func TestMinimumPoints(t *testing.T) {
	type witness = certificates.MinimumWitness
	point := func(text string) witness {
		return witness{Upper: &certificates.FeasiblePoint{Point: prooftest.Numbers(text)}}
	}
	box := func(center, radius, inverse string, variables, constraints []int) witness {
		w := point(center)
		w.Upper.Box = &certificates.NewtonBox{Radius: number(radius), Variables: variables, Constraints: constraints, Inverse: prooftest.Rows(inverse)}
		return w
	}
	first := []int{0}
	root := box("1.41 0", "0.01", "0.35", first, first)
	curve := func(power int, numerators ...string) witness {
		return witness{Curve: &certificates.Curve{Numerators: parseAll(numerators...), Power: power}}
	}
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "a feasible point", Want: "bounded 1.4", Body: minimumBody("x + y", "x^2+y^2-1=0 y", point("0.6 0.8"))},
		{Name: "a point off an equation", Want: "rejected", Body: minimumBody("x + y", "x^2+y^2-1=0", point("0.6 0.80000000000000000001"))},
		{Name: "a point outside", Want: "rejected", Body: minimumBody("x", "x", point("-1e-50 0"))},
		{Name: "a root", Want: "bounded 1.42", Body: minimumBody("x", "x^2-2=0 y=0 x-1.4", root)},
		{Name: "a root, from the other side", Want: "bounded -1.4", Body: minimumBody("-x", "x^2-2=0", root)},
		{Name: "a root of an equation stated twice", Want: "bounded 1.42", Body: minimumBody("x", "x^2-2=0 4-2x^2=0", root)},
		{Name: "a root that only the centre lets pass", Want: "rejected", Body: minimumBody("x", "x^2-2=0 1.412-x", root)},
		{Name: "an equation that only the centre meets", Want: "rejected", Body: minimumBody("x", "x^2-2=0 x-1.41=0", root)},
		{Name: "a box that misses the root", Want: "rejected", Body: minimumBody("x", "x^2-2=0", box("1.41 0", "0.004", "0.35", first, first))},
		{Name: "a singular matrix", Want: "rejected", Body: minimumBody("x", "x^2+1=0", box("0 0", "1", "0", first, first))},
		{Name: "a curved equation with no root", Want: "rejected", Body: minimumBody("x", "x^2+x+1=0", box("0 0", "1", "1", first, first))},
		{Name: "a negative radius", Want: "rejected", Body: minimumBody("x", "x=0", box("0 0", "-1", "1", first, first))},
		{Name: "a radius of zero", Want: "rejected", Body: minimumBody("x", "x=0", box("0 0", "0", "1", first, first))},
		{Name: "more equations than variables", Want: "rejected", Body: minimumBody("x", "x=0 x-1=0", box("0 0", "1", "1 0", first, []int{0, 1}))},
		{Name: "a variable twice", Want: "rejected", Body: minimumBody("x", "x=0 x-1=0", box("0 0", "1", "1 0; 1 0", []int{0, 0}, []int{0, 1}))},
		{Name: "a missing variable", Want: "rejected", Body: minimumBody("x", "x=0", box("0 0", "1", "1", []int{2}, first))},
		{Name: "a parabola", Want: "unbounded", Body: minimumBody("x", "y-x^2=0 y-5", curve(0, "-x", "x^2"))},
		{Name: "a hyperbola", Want: "unbounded", Body: minimumBody("x", "x*y-1=0", curve(1, "-x^2", "-1"))},
		{Name: "a curve that leaves an inequality", Want: "rejected", Body: minimumBody("x", "x+1e30", curve(0, "-x", "0"))},
		{Name: "a curve that leaves an equation", Want: "rejected", Body: minimumBody("x", "-x=0", curve(0, "-x", "0"))},
		{Name: "a curve that rises", Want: "rejected", Body: minimumBody("x^2 - 1e30x", "", curve(0, "x", "0"))},
		{Name: "a curve that levels off", Want: "rejected", Body: minimumBody("x", "x+2", curve(1, "1-x", "0"))},
		{Name: "a curve of too few coordinates", Want: "rejected", Body: minimumBody("y", "", curve(0, "-x"))},
		{Name: "a negative power of the parameter", Want: "rejected", Body: minimumBody("x - 1", "", curve(-1, "-x", "0"))},
		{Name: "a curve in two parameters", Want: "rejected", Body: minimumBody("x", "", curve(0, "-y", "0"))},
		{Name: "a curve of long numbers", Want: "undecided", Body: minimumBody("x^999", "", curve(0, "-1e9999x", "0"))},
		{Name: "a huge power of the parameter", Want: "rejected", Body: minimumBody("x", "", curve(100*exact.MaxDegree, "-x", "0"))},
		{Name: "a curve of huge degree", Want: "undecided", Body: minimumBody("x^999", "", curve(0, "-x^999", "0"))},
	})
}
