package inequality_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/verify"
)

type step = certificates.DerivationStep

func source(text string) *formats.Source {
	s, _ := formats.NewSource("test", strings.NewReader(text))
	return s
}

func problem(text string) certificates.InequalityProblem {
	p, err := formats.ReadInequality(source(text))
	if err != nil {
		panic(err)
	}
	return *p
}

// poly reads a polynomial in x, y and z, which are the variables 0, 1 and 2.
func poly(text string) certificates.Polynomial {
	_, p, err := formats.ReadPolynomial(source("0*x*y*z + " + text))
	if err != nil {
		panic(err)
	}
	return p
}

// sum reads products that are parted by ";", of factors that are parted by ",". A factor "w:p" is w·p².
func sum(text string) (products []certificates.Product) {
	for term := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == ';' }) {
		var product certificates.Product
		for factor := range strings.SplitSeq(term, ",") {
			if weight, root, isSquare := strings.Cut(factor, ":"); isSquare {
				w, _ := new(big.Rat).SetString(strings.TrimSpace(weight))
				product.Squares = append(product.Squares, certificates.Square{Weight: w, Root: poly(root)})
			} else {
				product.Factors = append(product.Factors, certificates.Power{Base: poly(factor), Exponent: 1})
			}
		}
		products = append(products, product)
	}
	return products
}

func identity(multiplier, p, right, relation string) step {
	return step{Identity: &certificates.SignIdentity{Multiplier: sum(multiplier), Polynomial: poly(p), Sum: sum(right), Relation: relation}}
}

func suppose(p, relation string, steps ...step) step {
	return step{Suppose: &certificates.Supposition{Polynomial: poly(p), Relation: relation, Steps: steps}}
}

func greatest(p string, permutation ...int) step {
	return step{Symmetry: &certificates.Symmetry{Permutations: [][]int{permutation}, Greatest: poly(p)}}
}

var clearing = step{Clear: true}

func check(t *testing.T, text string, w certificates.InequalityWitness) (verify.Proved, error) {
	t.Helper()
	return verify.Witness(t.Context(), &certificates.Inequality{Problem: problem(text), Witness: w}, verify.Options{})
}

func proofOf(steps ...step) certificates.InequalityWitness {
	return certificates.InequalityWitness{Proofs: []certificates.Derivation{{Steps: steps}}}
}

// Each proof holds for the first statement. The others are false, and differ from it in one point.
func TestProofsHoldOnlyForTrueStatements(t *testing.T) {
	for _, c := range []struct {
		statements []string
		steps      []step
	}{
		{[]string{"x^2 >= 0", "x^2 > 0", "x^2 <= 0", "x^2 = 0", "x^2 != 0", "x^2 >= 0 and x >= 0"}, []step{identity("", "x^2", "1:x", ">=")}},
		{[]string{"x^2 > 0 if x != 0", "x^2 > 0 if x >= 0"}, []step{identity("", "x^2", "1:x", ">")}},
		{[]string{"x*y >= 0 if x, y >= 0", "x*y >= 0 if x >= 0", "x*y >= 0 if x >= 0; y <= 0"}, []step{identity("", "x*y", "x,y", ">=")}},
		{[]string{"x*y >= 0 if x = 0", "x*y >= 0 if x >= 0"}, []step{identity("", "x*y", "x,y", "=")}},
		{[]string{"y >= 0 if x > 0; x*y >= 0", "y >= 0 if x >= 0; x*y >= 0", "y >= 0 if x != 0; x*y >= 0"}, []step{identity("x", "y", "x*y", ">=")}},
		{[]string{"x + 1/x >= 2 if x >= 0", "x + 1/x >= 2", "x + 1/x >= 2 if x < 0", "x + 1/x > 2 if x > 0"}, []step{clearing, identity("", "(x-1)^2", "1:x-1", ">=")}},
		{[]string{"1/x^2 > 0", "1/x^3 > 0", "-1/x^2 > 0"}, []step{clearing}},
		{[]string{"x > 0 if 1/x > 0", "x > 0 if 1/x != 0", "x > 0 if 1/x^2 > 0"}, []step{clearing}},
		{[]string{"x*y > 0 if y/x > 0", "x*y > 0 if y/x >= 0", "y > 0 if y/x > 0"}, []step{clearing}},
		{[]string{"y = 0 if y/x = 0", "y = 0 if y/x >= 0"}, []step{clearing}},
		{[]string{"y != 0 if y/x != 0", "y > 0 if y/x != 0"}, []step{clearing}},
		{[]string{"x^2 = 0 if x = 0", "x^2 = 0 if x <= 0"}, []step{identity("", "x^2", "1:x", "=")}},
		{[]string{"x/x = 1", "x/x = 0"}, nil},
		{[]string{"x != 0 if 1/(1/x) = x", "x != 0 if x^0 = 1", "x != 0 if 1/x^0 = 1", "x != 0 if 1/(x + 1) != 0"}, nil},
		{[]string{"x >= 0 if sqrt(x) >= 0", "x >= 0 if abs(x) >= 0", "x > 0 if sqrt(x) >= 0"}, nil},
		{[]string{"sqrt(9/4) + 8^(1/3) = 7/2", "sqrt(9/5) + 8^(1/3) = 7/2", "sqrt(9/4) + 9^(1/3) = 7/2"}, nil},
		{[]string{"abs(x) = sqrt(x^2)", "abs(x) = (x^2)^(1/3)", "abs(x) = x", "sqrt(x/y) = sqrt(x)"}, nil},
		{[]string{"2*sqrt(x) <= x + 1", "2*x^(1/3) <= x + 1"}, []step{identity("", "x+1-2*y", "1:y-1; -1,y^2-x", ">=")}},
		{[]string{"x > 0 if x^2 > 0; x >= 0", "x > 0 if x^2 >= 0; x >= 0"}, []step{suppose("x", "=", identity("", "x^2", "x,x", "="))}},
		{
			[]string{"(x-y)^2 >= 0", "(x-y)^2 >= x"},
			[]step{greatest("x", 1, 0), identity("", "(x-y)^2", "x-y,x-y", ">=")},
		},
	} {
		for k, statement := range c.statements {
			proved, err := check(t, statement, proofOf(c.steps...))
			if k == 0 && (err != nil || proved.Claim().Status != certificates.Proved) || k > 0 && !errors.Is(err, verify.ErrRejected) {
				t.Errorf("%s: got %v", statement, err)
			}
		}
	}
}

func TestFalseStepsAreRejected(t *testing.T) {
	zeroth := identity("", "x", "x", ">")
	zeroth.Identity.Polynomial, zeroth.Identity.Sum[0].Factors[0].Exponent = poly("1"), 0
	both := identity("", "x^2", "1:x", ">=")
	both.Clear = true
	for _, c := range []struct {
		statement string
		steps     []step
	}{
		{"x >= 0", nil},
		{"x >= 0", []step{{}}},
		{"x^2 >= 0", []step{both}},
		{"x^2 >= 0", []step{identity("", "x^2", "1:x", "≥")}},
		{"x > 0 if x = 0", []step{zeroth}},
		{"x >= 0", []step{identity("", "x", "1:x", ">=")}},
		{"x >= 0", []step{identity("", "x", "1/4:x+1, -1/4:x-1", ">=")}},
		{"x >= 0", []step{identity("0", "x", "", ">=")}},
		{"x >= 0", []step{identity("1; -1", "x", "", ">=")}},
		{"x >= 0", []step{identity("", "y^2", "1:y", ">=")}},
		{"x >= 0", []step{suppose("x", "<")}},
		{"x >= 0", []step{suppose("x", ">=")}},
		{"x >= 0", []step{suppose("x", "")}},
		{"x > 0", []step{suppose("x", ">")}},
		{"x >= y", []step{greatest("x", 1, 0)}},
		{"x >= y", []step{greatest("x", 1, 1)}},
		{"x >= y", []step{greatest("x", 1)}},
		{"x >= y", []step{greatest("x", 1, 0, 2)}},
		{"(x - y)/(x^2 + y^2) >= 0", []step{identity("", "x^2+y^2", "1:x, 1:y", ">="), greatest("x", 1, 0), clearing}},
		{"x*y >= 0 if x > 0", []step{greatest("y", 1, 0), identity("", "x*y", "x,y-x; 1:x", ">=")}},
		// What is assumed without loss of generality in one case does not hold in the others.
		{"x >= y", []step{suppose("x-y", "=", greatest("x", 1, 0))}},
		// A cycle puts one variable on top, and does not order the others.
		{"(x-y)*(y-z)*(x-z) >= 0", []step{greatest("x", 1, 2, 0), greatest("y", 0, 2, 1), identity("", "(x-y)*(y-z)*(x-z)", "x-y,y-z,x-z", ">=")}},
	} {
		if _, err := check(t, c.statement, proofOf(c.steps...)); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s: got %v", c.statement, err)
		}
	}
}

// The claim needs no step, and there is no variable z. So each step is stopped by its own fault alone.
func TestMalformedStepsAreRejectedEvenIfNeedless(t *testing.T) {
	raised := func(exponent int) step {
		s := identity("", "1", "1", ">")
		s.Identity.Sum[0].Factors[0].Exponent = exponent
		return s
	}
	both := suppose("x", ">")
	both.Clear = true
	const plain = "x + y = y + x"
	if _, err := check(t, plain, proofOf(raised(1000), clearing, suppose("x", ">"), greatest("x", 1, 0), identity("y,1", "0", "", "="))); err != nil {
		t.Fatal(err)
	}
	for k, s := range []step{
		{}, both, raised(0), raised(1001),
		identity("", "z", "", "="), identity("z,1", "0", "", "="), identity("", "0", "z,1", "="), identity("", "0", "1:z,1", "="), identity("", "0", "", "≥"),
		suppose("z", ">"), suppose("x", "≥"), suppose("x", ">", step{}),
		greatest("z", 1, 0), greatest("x", 1, 1), greatest("x", 1, 2), greatest("x", 0),
	} {
		if _, err := check(t, plain, proofOf(s)); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("step %d: got %v", k, err)
		}
	}
}

// The cycle takes x to y and y to z, of which nothing is known. So x loses its sign, but only after y has.
func TestSymmetryWeakensFactsUntilNoneChanges(t *testing.T) {
	cycle, usesX, squares := greatest("1", 1, 2, 0), identity("", "x", "x", ">"), identity("", "x^2+y^2+z^2", "1:x,1:y,1:z", ">=")
	for hypotheses, want := range map[string]error{"x, y, z > 0": nil, "x, y > 0": verify.ErrRejected} {
		if _, err := check(t, "x^2 + y^2 + z^2 >= 0 if "+hypotheses, proofOf(cycle, usesX, squares)); !errors.Is(err, want) {
			t.Errorf("%s: got %v", hypotheses, err)
		}
	}
}

func TestSymmetryOrdersVariables(t *testing.T) {
	steps := []step{greatest("x", 1, 0), identity("", "(x^3-y^3)*(x-y)", "x-y,x-y,1:x+y/2,3/4:y", ">=")}
	if _, err := check(t, "(x^3-y^3)*(x-y) >= 0", proofOf(steps...)); err != nil {
		t.Error(err)
	}
}

func TestOnlyTheHypothesesMakeAClaimVacuous(t *testing.T) {
	w := certificates.InequalityWitness{Vacuous: &certificates.Derivation{Steps: []step{identity("", "x^2", "1:x", ">=")}}}
	if proved, err := check(t, "x > 1 if x^2 < 0", w); err != nil || !strings.HasPrefix(proved.Statement(), "It is vacuous") {
		t.Errorf("got %v", err)
	}
	if _, err := check(t, "x^2 >= 0", w); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
	w.Proofs = []certificates.Derivation{*w.Vacuous}
	if _, err := check(t, "x > 1 if x^2 < 0", w); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("two witnesses: got %v", err)
	}
}

func TestCounterexamples(t *testing.T) {
	for _, c := range []struct {
		statement, x string
		refutes      bool
	}{
		{"x^2 > 0", "0", true}, {"x^2 >= 0", "0", false}, {"x^2 > 0 if x != 0", "0", false},
		{"x + 1/x >= 2", "-1", true}, {"x + 1/x >= 2", "0", false}, {"x/x > 1", "0", false}, {"1/x^2 > 0", "-1", false},
		{"sqrt(x) > 1", "-1", false}, {"x^(1/3) > 1", "-1", false}, {"x^(1/3) > 2", "8", true}, {"x^(1/3) > 1", "2", false},
		{"x^(1/3) > 1.26", "2", true}, {"x^(1/3) > 1.259", "2", false}, {"x^(1/3) < 1.259", "2", true}, {"x^(1/3) < 1.26", "2", false},
		{"x^(3/4) > 1.682", "2", true}, {"x^(3/4) > 1.681", "2", false}, {"x^(3/4) < 1.681", "2", true}, {"x^(3/4) < 1.682", "2", false},
		{"x^2 + x > 1.424 if x^3 = 1/2", "cbrt(1/2)", true}, {"x^2 + x > 1.423 if x^3 = 1/2", "cbrt(1/2)", false},
		{"1/x < 3.84", "cbrt(2) - 1", true}, {"1/x < 3.85", "cbrt(2) - 1", false}, {"x > 0", "cbrt(sqrt(2)^2 - 2)", true},
		{"cbrt(1/(x - 1)) > 1.342", "sqrt(2)", true}, {"cbrt(1/(x - 1)) > 1.341", "sqrt(2)", false},
		{"x > 1.4143 if x^2 = 2", "sqrt(2)", true}, {"x > 1.4142 if x^2 = 2", "sqrt(2)", false}, {"x > 2 if x^2 = 2", "1.41421356", false},
		{"1/(x^2 - 2) < 0", "sqrt(2)", false}, {"x > 0", "1/(sqrt(2)^2 - 2)", false}, {"x > 0", "-sqrt(-1)", false}, {"x > 0", "x", false},
		{"sqrt(x) + sqrt(3) > sqrt(5 + 2*sqrt(6))", "2", true}, {"sqrt(x) + sqrt(3) >= sqrt(5 + 2*sqrt(6))", "2", false},
		{"abs(1/(1 - x)) > 2.42", "sqrt(2)", true}, {"abs(1/(1 - x)) > 2.41", "sqrt(2)", false}, {"1/(1 - x) < 0", "sqrt(2)", false},
	} {
		at := &certificates.Counterexample{Point: []certificates.Expression{problem(c.x + " = 0").Claims[0].Left}}
		proved, err := check(t, c.statement, certificates.InequalityWitness{Counterexample: at})
		if c.refutes != (proved.Claim().Status == certificates.Refuted) || !c.refutes && !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s at %s: got %v", c.statement, c.x, err)
		}
	}
	zero := problem("0 = 0").Claims[0].Left
	for _, at := range []certificates.Counterexample{{}, {Claim: 1, Point: []certificates.Expression{zero}}, {Claim: -1, Point: []certificates.Expression{zero}}} {
		if _, err := check(t, "x > 0", certificates.InequalityWitness{Counterexample: &at}); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%v: got %v", at, err)
		}
	}
}

func TestASignThatIsNotFoundRefutesNothing(t *testing.T) {
	at := &certificates.Counterexample{Point: []certificates.Expression{problem("2^(1/5) = 0").Claims[0].Left}}
	if _, err := check(t, "x^2 + x > 1", certificates.InequalityWitness{Counterexample: at}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

// A product that is past a limit counts as 0, from which nothing must follow.
func TestLimitsProveNothing(t *testing.T) {
	for _, statement := range []string{"(x^1000)^1000 = 0", "((2^10000)^10000)^10000 = 0", "(x^3000 + 1)*(x^3000 + 2) = 0",
		"(2^10000)^500*(2^10000)^500*0 = 0"} {
		if _, err := check(t, statement, proofOf()); !errors.Is(err, verify.ErrUndecided) {
			t.Errorf("%s: got %v", statement, err)
		}
	}
}

// With the real cube root, the first two claims fail at x = −1.
func TestAStatementSaysThatOddRootsAreRestricted(t *testing.T) {
	for _, c := range []struct {
		text    string
		witness certificates.InequalityWitness
		odd     bool
	}{
		{"x^(1/3) >= 0", proofOf(), true},
		{"x^(1/3) > 5 if x < 0", certificates.InequalityWitness{Vacuous: &certificates.Derivation{}}, true},
		{"sqrt(x) >= 0", proofOf(), false},
	} {
		proved, err := check(t, c.text, c.witness)
		if err != nil || strings.Contains(proved.Statement(), "no odd root is of a negative number") != c.odd {
			t.Errorf("%q: got %q, %v", c.text, proved.Statement(), err)
		}
	}
}

// Each part is sound where it is the only one.
func TestAWitnessHasOnePart(t *testing.T) {
	none, zero := []certificates.Derivation{{}}, problem("0 = 0").Claims[0].Left
	at := &certificates.Counterexample{Point: []certificates.Expression{zero}}
	for statement, w := range map[string]certificates.InequalityWitness{
		"x = x":          {Proofs: none, Counterexample: at},
		"x > 0 if x < x": {Vacuous: &none[0], Counterexample: at},
		"x > 0":          {Counterexample: at, Proofs: none},
		"x > 1":          {Counterexample: at, Vacuous: &none[0]},
	} {
		if _, err := check(t, statement, w); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "must hold either") {
			t.Errorf("%s: got %v", statement, err)
		}
	}
}

// Without those words, the statement would claim that the expressions have a value everywhere.
func TestAStatementSaysWhereItIsDefined(t *testing.T) {
	for statement, isPartial := range map[string]bool{"1/x^2 > 0": true, "0 < 1/x^2": true, "sqrt(x) >= 0": true, "x/2 = x/2": false, "abs(x) >= 0": false} {
		proved, err := check(t, statement, proofOf(clearing))
		if err != nil || strings.Contains(proved.Statement(), "wherever") != isPartial {
			t.Errorf("%s: got %q, %v", statement, proved.Statement(), err)
		}
	}
	q := &certificates.Inequality{Problem: problem("1/2 > x"), Witness: proofOf()}
	q.Problem.Claims[0].Left = certificates.Expression{Op: certificates.OpReciprocal, Args: []certificates.Expression{problem("0 = 0").Claims[0].Left}}
	if proved, err := verify.Witness(t.Context(), q, verify.Options{}); err != nil || !strings.Contains(proved.Statement(), "wherever") {
		t.Errorf("1/0: got %q, %v", proved.Statement(), err)
	}
}

// A bracket that is lost makes the statement one about another inequality.
func TestAComparisonIsSpelledAsItWasTyped(t *testing.T) {
	for _, text := range []string{
		"(x + y)*z > x - (y - z)", "(x*y)^2 > x/(y*z)", "(-x)^2 > -x^2", "(x^2)^3 > x^2*y", "(x^(1/3))^2 > sqrt(x)^2", "abs(x - y) > -(x + y)", "(1/x)^2 > 0.5^2",
		"x + abs(y) > x*sqrt(y)",
	} {
		if got := problem(text).Claims[0].String(); got != text {
			t.Errorf("%s is spelled %s", text, got)
		}
	}
	x := certificates.Expression{Op: certificates.OpVariable, Name: "x"}
	for want, base := range map[string]certificates.Expression{
		"(1/3)^2": {Op: certificates.OpNumber, Number: big.NewRat(1, 3)},
		"(1/x)^2": {Op: certificates.OpReciprocal, Args: []certificates.Expression{x}},
	} {
		if got := (certificates.Expression{Op: certificates.OpPower, N: 2, Args: []certificates.Expression{base}}).String(); got != want {
			t.Errorf("%s is spelled %s", want, got)
		}
	}
}
