package polynomial_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/verify"
)

var polyNames = []string{"x", "y"}

// polyXY reads a polynomial in x and y.
func polyXY(text string) certificates.Polynomial {
	source, _ := formats.NewSource("test", strings.NewReader("0*x*y + "+text))
	_, p, err := formats.ReadPolynomial(source)
	if err != nil {
		panic(err)
	}
	return p
}

func polyList(texts ...string) (list []certificates.Polynomial) {
	for _, text := range texts {
		list = append(list, polyXY(text))
	}
	return list
}

func polyNumbers(text string) (numbers []*big.Rat) {
	for field := range strings.FieldsSeq(text) {
		x, err := exact.Parse(field)
		if err != nil {
			panic(err)
		}
		numbers = append(numbers, x)
	}
	return numbers
}

func polyNumber(text string) *big.Rat { return polyNumbers(text)[0] }

func polyRows(text string) (rows [][]*big.Rat) {
	for row := range strings.SplitSeq(text, ";") {
		rows = append(rows, polyNumbers(row))
	}
	return rows
}

// A polyCase wants a claim, as in "bounded 1 -", or the error "rejected" or "undecided".
type polyCase struct {
	name, want string
	body       certificates.Body
}

func runPolyCases(t *testing.T, cases []polyCase) {
	t.Helper()
	for _, c := range cases {
		proved, err := verify.Witness(t.Context(), c.body, verify.Options{MaxMemory: 50e6})
		claim := proved.Claim()
		got := string(claim.Status)
		for _, bound := range []*big.Rat{claim.Lower, claim.Upper} {
			if bound != nil {
				got += " " + exact.Format(bound)
			}
		}
		switch {
		case errors.Is(err, verify.ErrRejected):
			got = "rejected"
		case errors.Is(err, verify.ErrUndecided):
			got = "undecided"
		}
		if got != c.want {
			t.Errorf("%s: got %s (%v), want %s", c.name, got, err, c.want)
		}
	}
}

func sosSquares(weightsAndRoots ...string) (squares []certificates.Square) {
	for pair := range slices.Chunk(weightsAndRoots, 2) {
		squares = append(squares, certificates.Square{Weight: polyNumber(pair[0]), Root: polyXY(pair[1])})
	}
	return squares
}

func TestSOSWitnesses(t *testing.T) {
	const motzkin = "x^4*y^2 + x^2*y^4 - 3x^2*y^2 + 1"
	type witness = certificates.SOSWitness
	body := func(p string, nonnegative bool, w witness) certificates.Body {
		return &certificates.SOS{Problem: certificates.SOSProblem{Variables: polyNames, Polynomial: polyXY(p), Nonnegative: nonnegative}, Witness: w}
	}
	identity := func(squares, multiplier []certificates.Square) witness {
		return witness{Identity: &certificates.SOSIdentity{Squares: squares, Multiplier: multiplier}}
	}
	multiplied := identity(sosSquares("1", "x*y*(x^2+y^2-2)*x", "1", "x*y*(x^2+y^2-2)*y", "1", "x*y*(x^2+y^2-2)", "1", "x^2-y^2"), sosSquares("1", "x^2+y^2"))
	point := func(text string) witness { return witness{Point: polyNumbers(text)} }
	moments := func(text string) witness { return witness{Moments: polyXY(text)} }
	stranger := identity([]certificates.Square{{Weight: polyNumber("0"), Root: certificates.Polynomial{{Coefficient: polyNumber("1"), Factors: []int{2}}}}}, nil)
	both := identity(sosSquares("1", "x"), nil)
	both.Point = polyNumbers("0 0")
	named := body("x^2", false, identity(sosSquares("1", "x"), nil)).(*certificates.SOS)
	named.Problem.Variables = []string{"x - 1", "y"}
	runPolyCases(t, []polyCase{
		{"a square", "proved", body("x^2 - 2x + 1", false, identity(sosSquares("1/4", "2x - 2"), nil))},
		{"nearly that square", "rejected", body("x^2 - 2x + 1 - 1e-60", false, identity(sosSquares("1/4", "2x - 2"), nil))},
		{"a negative weight", "rejected", body("x^2 - y^2", false, identity(sosSquares("1", "x", "-1", "y"), nil))},
		{"a multiplier", "proved", body(motzkin, true, multiplied)},
		{"a multiplier, for the other question", "rejected", body(motzkin, false, multiplied)},
		{"a zero multiplier", "rejected", body("-1", true, identity(nil, sosSquares("0", "x")))},
		{"a negative multiplier", "rejected", body("-1", true, identity(sosSquares("1", "x"), sosSquares("-1", "x")))},
		{"a variable that does not exist", "rejected", body("0", false, stranger)},
		{"two witnesses", "rejected", body("x^2", false, both)},
		{"a name that is a formula", "rejected", named},
		{"a negative value", "refuted", body("(x - 1/3)^2 - 1e-30", true, point("1/3 0"))},
		{"a zero", "rejected", body("(x - 1/3)^2", true, point("1/3 0"))},
		{"a short point", "rejected", body("y", true, point("-1"))},
		{"no witness", "rejected", body("y", true, witness{})},
		{"a point of huge powers", "undecided", body("x^999", true, point("-1e10000 0"))},
		{"moments", "refuted", body(motzkin, false, moments("x^2*y^2"))},
		{"moments, for the other question", "rejected", body(motzkin, true, moments("x^2*y^2"))},
		{"moments that are zero on it", "rejected", body("x^2", false, moments("y^2"))},
		{"moments that are negative on a square", "rejected", body("(x - 1)^2", false, moments("x^2 + 1.000001x + 1"))},
		{"moments that miss a cancelled square", "rejected", body("(x^2 + 2x - 2)^2", false, moments("x"))},
		{"moments on too many monomials", "undecided", body("x^1000 + y^1000 + 1 - x", false, moments("x"))},
	})
}

func minimumBody(objective, constraints string, w certificates.MinimumWitness) certificates.Body {
	m := &certificates.Minimum{Problem: certificates.PolynomialProgram{Variables: polyNames, Objective: polyXY(objective)}, Witness: w}
	for c := range strings.FieldsSeq(constraints) {
		g, equation := strings.CutSuffix(c, "=0")
		m.Problem.Constraints = append(m.Problem.Constraints, certificates.Constraint{Polynomial: polyXY(g), Equation: equation})
	}
	return m
}

func TestMinimumIdentities(t *testing.T) {
	type witness = certificates.MinimumWitness
	form := func(gram string, basis []certificates.Polynomial, constraints ...int) certificates.GramForm {
		return certificates.GramForm{Constraints: constraints, Basis: basis, Gram: polyRows(gram)}
	}
	lower := func(bound string, forms ...certificates.GramForm) witness {
		return witness{Lower: &certificates.LowerIdentity{Bound: polyNumber(bound), Sum: certificates.NonnegativeSum{Forms: forms}}}
	}
	with := func(w witness, change func(*certificates.LowerIdentity)) witness { change(w.Lower); return w }
	multiple := func(bound string, k int, factor string) witness {
		return with(lower(bound), func(l *certificates.LowerIdentity) {
			l.Sum.Multiples = []certificates.Multiple{{Constraint: k, Factor: polyXY(factor)}}
		})
	}
	power := func(k int, w witness) witness { return with(w, func(l *certificates.LowerIdentity) { l.Power = k }) }
	one, line := polyList("1"), polyList("1", "x")
	// With the cutoff c: x − 0 = x² + (c − x)·x for c = 1, and x − 1 = (−1 − x)·1 + 2x for c = −1.
	cutoff := func(c string, w witness) witness {
		return with(w, func(l *certificates.LowerIdentity) { l.Cutoff = polyNumber(c) })
	}
	empty := witness{Empty: &certificates.NonnegativeSum{Forms: []certificates.GramForm{form("1", one, 0), form("1", one, 1)}}}
	mixed := lower("0", form("1", one, 0))
	mixed.Empty = empty.Empty
	runPolyCases(t, []polyCase{
		{"on an interval", "bounded -1", minimumBody("x", "1-x^2", lower("-1", form("1/2; 1/2 1/2", line), form("1/2", one, 0)))},
		{"a raised bound", "rejected", minimumBody("x", "1-x^2", lower("-0.99999999999999999999", form("1/2; 1/2 1/2", line), form("1/2", one, 0)))},
		{"an indefinite form", "rejected", minimumBody("x", "", lower("0", form("0; 1/2 0", line)))},
		{"too few rows", "rejected", minimumBody("1", "", lower("0", form("1", line)))},
		{"a short row", "rejected", minimumBody("1", "", lower("0", form("1; 0", line)))},
		{"a product", "bounded 0", minimumBody("x*y", "x y", lower("0", form("1", one, 0, 1)))},
		{"a long product", "rejected", minimumBody("x^5", "x", lower("0", form("1", one, 0, 0, 0, 0, 0)))},
		{"a missing constraint", "rejected", minimumBody("x", "x", lower("0", form("1", one, 1)))},
		{"a multiple of an equation", "bounded 0", minimumBody("x*y", "x=0", multiple("0", 0, "y"))},
		{"a multiple of an inequality", "rejected", minimumBody("x*y", "x", multiple("0", 0, "y"))},
		{"a multiple of nothing", "rejected", minimumBody("x*y", "x=0", multiple("0", 1, "y"))},
		{"a power", "bounded 0", minimumBody("1", "", power(1, lower("0", form("1; 0 1; 0 0 1", polyList("1", "x", "y")))))},
		{"a negative power", "rejected", minimumBody("1", "", power(-1, lower("0", form("1", one))))},
		{"a cutoff", "bounded 0", minimumBody("x", "x", cutoff("1", lower("0", form("1", polyList("x")), form("1", one, 0, 1))))},
		{"a cutoff below the bound", "rejected", minimumBody("x", "x", cutoff("-1", lower("1", form("1", one, 1), form("2", one, 0))))},
		{"an empty set", "infeasible", minimumBody("x", "x-1 -x", empty)},
		{"a set of one point", "rejected", minimumBody("x", "x -x", empty)},
		{"emptiness beside a bound", "rejected", minimumBody("x-1", "x-1 -x", mixed)},
		{"no witness", "rejected", minimumBody("x", "", witness{})},
	})
}

func TestMinimumPoints(t *testing.T) {
	type witness = certificates.MinimumWitness
	point := func(text string) witness {
		return witness{Upper: &certificates.FeasiblePoint{Point: polyNumbers(text)}}
	}
	box := func(center, radius, inverse string, variables, constraints []int) witness {
		w := point(center)
		w.Upper.Box = &certificates.NewtonBox{Radius: polyNumber(radius), Variables: variables, Constraints: constraints, Inverse: polyRows(inverse)}
		return w
	}
	first := []int{0}
	root := box("1.41 0", "0.01", "0.35", first, first)
	curve := func(power int, numerators ...string) witness {
		return witness{Curve: &certificates.Curve{Numerators: polyList(numerators...), Power: power}}
	}
	runPolyCases(t, []polyCase{
		{"a feasible point", "bounded 1.4", minimumBody("x + y", "x^2+y^2-1=0 y", point("0.6 0.8"))},
		{"a point off an equation", "rejected", minimumBody("x + y", "x^2+y^2-1=0", point("0.6 0.80000000000000000001"))},
		{"a point outside", "rejected", minimumBody("x", "x", point("-1e-50 0"))},
		{"a root", "bounded 1.42", minimumBody("x", "x^2-2=0 y=0 x-1.4", root)},
		{"a root, from the other side", "bounded -1.4", minimumBody("-x", "x^2-2=0", root)},
		{"a root of an equation stated twice", "bounded 1.42", minimumBody("x", "x^2-2=0 4-2x^2=0", root)},
		{"a root that only the centre lets pass", "rejected", minimumBody("x", "x^2-2=0 1.412-x", root)},
		{"an equation that only the centre meets", "rejected", minimumBody("x", "x^2-2=0 x-1.41=0", root)},
		{"a box that misses the root", "rejected", minimumBody("x", "x^2-2=0", box("1.41 0", "0.004", "0.35", first, first))},
		{"a singular matrix", "rejected", minimumBody("x", "x^2+1=0", box("0 0", "1", "0", first, first))},
		{"a curved equation with no root", "rejected", minimumBody("x", "x^2+x+1=0", box("0 0", "1", "1", first, first))},
		{"a negative radius", "rejected", minimumBody("x", "x=0", box("0 0", "-1", "1", first, first))},
		{"a radius of zero", "rejected", minimumBody("x", "x=0", box("0 0", "0", "1", first, first))},
		{"more equations than variables", "rejected", minimumBody("x", "x=0 x-1=0", box("0 0", "1", "1 0", first, []int{0, 1}))},
		{"a variable twice", "rejected", minimumBody("x", "x=0 x-1=0", box("0 0", "1", "1 0; 1 0", []int{0, 0}, []int{0, 1}))},
		{"a missing variable", "rejected", minimumBody("x", "x=0", box("0 0", "1", "1", []int{2}, first))},
		{"a parabola", "unbounded", minimumBody("x", "y-x^2=0 y-5", curve(0, "-x", "x^2"))},
		{"a hyperbola", "unbounded", minimumBody("x", "x*y-1=0", curve(1, "-x^2", "-1"))},
		{"a curve that leaves an inequality", "rejected", minimumBody("x", "x+1e30", curve(0, "-x", "0"))},
		{"a curve that leaves an equation", "rejected", minimumBody("x", "-x=0", curve(0, "-x", "0"))},
		{"a curve that rises", "rejected", minimumBody("x^2 - 1e30x", "", curve(0, "x", "0"))},
		{"a curve that levels off", "rejected", minimumBody("x", "x+2", curve(1, "1-x", "0"))},
		{"a curve of too few coordinates", "rejected", minimumBody("y", "", curve(0, "-x"))},
		{"a negative power of the parameter", "rejected", minimumBody("x - 1", "", curve(-1, "-x", "0"))},
		{"a curve in two parameters", "rejected", minimumBody("x", "", curve(0, "-y", "0"))},
		{"a curve of huge degree", "undecided", minimumBody("x^999", "", curve(0, "-x^999", "0"))},
	})
}

func TestEigenvalueWitnesses(t *testing.T) {
	integers := func(text string) (list []*big.Int) {
		for _, x := range polyNumbers(text) {
			list = append(list, x.Num())
		}
		return list
	}
	// The matrix has the eigenvalues 50, 25 and −10, with the vectors (3, 4, 0), (4, −3, 0) and (0, 0, 5).
	body := func(count int, vectors, weights string, shift, gap int64, change func(*certificates.EigenvalueSum)) certificates.Body {
		e := &certificates.EigenvalueSum{
			Problem: certificates.EigenvalueProblem{Matrix: *certificates.NewMatrix(polyRows("34 12 0; 12 41 0; 0 0 -10")), Count: count},
			Witness: certificates.FanWitness{Unit: big.NewRat(1, 1), Denominator: big.NewInt(5), Weights: integers(weights), Shift: big.NewInt(shift), Gap: big.NewInt(gap)},
		}
		for v := range strings.SplitSeq(vectors, ";") {
			e.Witness.Vectors = append(e.Witness.Vectors, integers(v))
		}
		if change != nil {
			change(e)
		}
		return e
	}
	type sum = certificates.EigenvalueSum
	const top, two, last = "3 4 0", "3 4 0; 4 -3 0", "0 0 5"
	runPolyCases(t, []polyCase{
		{"the largest", "optimal 50 50", body(1, top, "0", 50, 0, nil)},
		{"two", "optimal 75 75", body(2, two, "25 0", 25, 0, nil)},
		{"the smallest", "optimal -10 -10", body(1, last, "0", 10, 0, func(e *sum) { e.Problem.Smallest = true })},
		{"two by the trace", "optimal 75 75", body(2, last, "0", 10, 0, func(e *sum) { e.Witness.Complement = true })},
		{"the two smallest by the trace", "enclosed 14 15", body(2, top, "0", 51, 0, func(e *sum) { e.Witness.Complement, e.Problem.Smallest = true, true })},
		{"a low shift", "rejected", body(1, top, "0", 49, 0, nil)},
		{"a gap", "optimal 50 50", body(1, top, "0", 50, 10, nil)},
		{"a low shift behind a gap", "enclosed 50 51.016", body(1, top, "0", 49, 10, nil)},
		{"the second as the largest", "rejected", body(1, "4 -3 0", "0", 25, 10, nil)},
		{"a negative weight, which Z leaves out", "optimal 50 50", body(1, two, "0 -25", 50, 10, nil)},
		{"one vector twice", "enclosed -3 100", body(2, "3 4 0; 3 4 0", "0 0", 50, 0, nil)},
		{"a coarse unit", "enclosed -300 300", body(1, last, "0", 0, 0, func(e *sum) {
			e.Witness.Unit, e.Problem.Matrix.Entries = big.NewRat(100, 1), e.Problem.Matrix.Entries[:4]
		})},
		{"a negative unit", "rejected", body(1, last, "0", 10, 0, func(e *sum) { e.Witness.Unit = big.NewRat(-1, 1) })},
		{"a negative gap", "rejected", body(1, last, "200", 0, -100, nil)},
		{"no denominator", "rejected", body(1, top, "0", 0, 0, func(e *sum) { e.Witness.Denominator = new(big.Int) })},
		{"no shift", "rejected", body(1, top, "0", 0, 0, func(e *sum) { e.Witness.Shift = nil })},
		{"zero vectors", "rejected", body(1, "0 0 0", "0", 50, 0, nil)},
		{"too few vectors", "rejected", body(2, top, "0", 50, 0, nil)},
		{"too few weights", "rejected", body(1, two, "0", 50, 0, nil)},
		{"a short vector", "rejected", body(1, "3 4", "0", 50, 0, nil)},
		{"more than there are", "rejected", body(4, top, "0", 50, 0, nil)},
	})
}
