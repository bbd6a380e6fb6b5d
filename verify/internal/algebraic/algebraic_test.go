package algebraic_test

import (
	"errors"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
	"github.com/conecert/conecert/verify/internal/algebraic"
)

var numbers = prooftest.Numbers

func integers(text string) []*big.Int {
	list, _ := exact.ClearDenominators(numbers(text))
	return list
}

func entry(row, col int, value string) certificates.AlgebraicEntry {
	return certificates.AlgebraicEntry{Row: row, Col: col, Value: numbers(value)}
}

func overRootOfTwo() *certificates.AlgebraicWitness {
	return &certificates.AlgebraicWitness{Polynomial: integers("-2 0 1"), Interval: [2]*big.Rat(numbers("1.41 1.42")), Bits: 64}
}

// rootOfTwo is the least y with [y 2; 2 2y] semidefinite.
func rootOfTwo(t *testing.T) (*certificates.SDP, *certificates.AlgebraicWitness) {
	body, w := prooftest.ReadProgram(t, "1;1;2;1;0 1 1 2 -2;1 1 1 1 1;1 1 2 2 2", "").(*certificates.SDP), overRootOfTwo()
	w.Y, w.X = [][]*big.Rat{numbers("0 1")}, []certificates.AlgebraicEntry{entry(0, 0, "1/2"), entry(0, 1, "0 -1/4"), entry(1, 1, "1/4")}
	w.Minimal = &certificates.Minimality{Polynomial: integers("-2 0 1"), Multiples: [][]*big.Int{integers("12 17"), integers("29 41")}}
	body.Witness.Algebraic = w
	return body, w
}

func TestAnExactPairProvesItsMinimalPolynomial(t *testing.T) {
	body, _ := rootOfTwo(t)
	proved, err := verify.Witness(t.Context(), body, verify.Options{})
	if err != nil || !proved.Claim().Range().Reaches(18, false) || !strings.HasSuffix(proved.Statement(), "the only root there of the irreducible polynomial x^2 - 2.") {
		t.Fatalf("%s: %v", proved.Statement(), err)
	}
	wide := certificates.Bounds(big.NewRat(-2, 1), big.NewRat(2, 1))
	wide.MinimalPolynomial = proved.Claim().MinimalPolynomial
	if weaker, err := proved.Weaken(wide); err != nil || !strings.Contains(weaker.Statement(), "it is a root of") {
		t.Errorf("%s: %v", weaker.Statement(), err)
	}
	wide.MinimalPolynomial = new(certificates.IntegerPolynomial(integers("-4 0 2")))
	if _, err := proved.Weaken(wide); err == nil {
		t.Error("a multiple of the polynomial is accepted")
	}
}

func TestSpoiltWitnessesAreRejected(t *testing.T) {
	type witness = *certificates.AlgebraicWitness
	for _, c := range []struct {
		cause string
		spoil func(witness)
	}{
		{"outside its cone", func(w witness) { w.Y[0] = numbers("-1e-60 1") }},
		{"outside its cone", func(w witness) { w.Interval = [2]*big.Rat(numbers("-1.42 -1.41")) }},
		{"outside its cone", func(w witness) { w.X[1] = entry(0, 1, "-1e-60 -1/4") }},
		{"outside its cone", func(w witness) { w.X = []certificates.AlgebraicEntry{entry(0, 0, "1"), entry(0, 1, "-1")} }},
		{"outside its cone", func(w witness) { w.X = []certificates.AlgebraicEntry{entry(1, 1, "1/2"), entry(0, 1, "-1")} }},
		{"misses equation 1", func(w witness) { w.X[0] = entry(0, 0, "1/2 1e-60") }},
		{"no place", func(w witness) { w.X[1] = entry(1, 0, "0 -1/4") }},
		{"no place", func(w witness) { w.X = append(w.X, entry(-1, 0, "0")) }},
		{"no place", func(w witness) { w.X = append(w.X, entry(2, 2, "1")) }},
		{"two rays", func(w witness) { w.NoX, w.NoY = w.Y, w.X }},
		{"wrong degree", func(w witness) { w.Minimal.Polynomial = integers("0 -2 0 1") }},
		{"repeated", func(w witness) { w.X = append(w.X, w.X[0]) }},
		{"multipliers", func(w witness) { w.Y = append(w.Y, nil) }},
		{"just one root", func(w witness) { w.Interval[0] = big.NewRat(1415, 1000) }},
		{"one value", func(w witness) { w.Y[0] = numbers("1e-60 1") }},
		{"one value", func(w witness) { w.X = nil }},
		{"no root", func(w witness) { w.Minimal.Polynomial = integers("-3 0 1") }},
		{"common factor", func(w witness) { w.Minimal.Polynomial = integers("-4 0 2") }},
		{"not positive", func(w witness) { w.Minimal.Polynomial = integers("2 0 -1") }},
		{"too far", func(w witness) { w.Minimal.Multiples[0] = integers("2 3") }},
		{"too far", func(w witness) { w.Minimal.Multiples[0] = integers("3 4") }},
		{"irreducible", func(w witness) { w.Minimal.Multiples[0] = integers("58 82") }},
		{"does not improve", func(w witness) { w.NoX = [][]*big.Rat{numbers("1")} }},
		{"outside its cone", func(w witness) { w.NoX = [][]*big.Rat{numbers("-1")} }},
		{"misses equation", func(w witness) { w.NoY = w.X }},
		{"does not improve", func(w witness) { w.NoY = []certificates.AlgebraicEntry{entry(0, 0, "0")} }},
		{"coefficients", func(w witness) { w.Y[0] = numbers("0 1" + strings.Repeat(" 0", 31)) }},
		{"coefficients", func(w witness) { w.X[0] = entry(0, 0, "1/2"+strings.Repeat(" 0", 32)) }},
		{"precision", func(w witness) { w.Bits = 0 }},
	} {
		body, w := rootOfTwo(t)
		c.spoil(w)
		prooftest.WantRejected(t, c.cause, body, c.cause)
	}
}

func TestAReduciblePolynomialIsNotMinimal(t *testing.T) {
	// The value is 1, and a root of x² − 1. Vectors near multiples of (1, 1) cannot be independent.
	body, w := prooftest.ReadProgram(t, "1;1;1;1;0 1 1 1 1;1 1 1 1 1", "").(*certificates.SDP), overRootOfTwo()
	w.Y, w.X, body.Witness.Algebraic = [][]*big.Rat{numbers("1")}, []certificates.AlgebraicEntry{entry(0, 0, "1")}, w
	prooftest.WantBounds(t, body, "1", "1")
	w.Minimal = &certificates.Minimality{Polynomial: integers("-1 0 1"), Multiples: [][]*big.Int{integers("1 1"), integers("1000 1001")}}
	prooftest.WantRejected(t, "x² − 1", body, "too far")
}

func TestAConicProgramKeepsItsSenseAndItsCones(t *testing.T) {
	// The maximum of 5 + x with (2, x, x) in the second-order cone, and z = 0.
	const disc = "VER;1;OBJSENSE;MAX;VAR;2 1;F 2;CON;4 2;Q 3;L= 1;OBJACOORD;1;0 1;OBJBCOORD;5;ACOORD;3;1 0 1;2 0 1;3 1 1;BCOORD;1;0 2"
	for y, cause := range map[string]string{"0 1;0": "", "1e-60 1;0": "outside its cone", "0 1;1e-60": "equation on y"} {
		body, w := prooftest.ReadProgram(t, disc, "").(*certificates.Conic), overRootOfTwo()
		w.Y, body.Witness = prooftest.Rows(y), certificates.ConicWitness{Form: certificates.FormY, SDP: certificates.SDPWitness{Algebraic: w}}
		if cause != "" {
			prooftest.WantRejected(t, y, body, cause)
			continue
		}
		proved, err := verify.Witness(t.Context(), body, verify.Options{})
		if claim := proved.Claim(); err != nil || claim.Upper != nil || claim.Lower.FloatString(6) != "6.414214" {
			t.Errorf("%s: %v", proved.Statement(), err)
		}
	}
}

func TestARayOfAConicProgramNeedsAPoint(t *testing.T) {
	body, w := prooftest.ReadProgram(t, "VER;1;OBJSENSE;MAX;VAR;1 1;L+ 1;OBJACOORD;1;0 1", "").(*certificates.Conic), overRootOfTwo()
	w.NoX, body.Witness = prooftest.Rows("0 1"), certificates.ConicWitness{Form: certificates.FormY, SDP: certificates.SDPWitness{Algebraic: w}}
	prooftest.WantRejected(t, "a ray alone", body, "without a feasible point")
	w.Y = prooftest.Rows("0")
	if proved, err := verify.Witness(t.Context(), body, verify.Options{}); err != nil || proved.Claim().Status != certificates.Unbounded {
		t.Errorf("%s%v", proved.Statement(), err)
	}
}

// An empty side has the value 0, like the other side here.
func TestAMinimalPolynomialNeedsBothSides(t *testing.T) {
	for _, side := range []string{"X", "y"} {
		body, w := prooftest.ReadProgram(t, "1;1;-2;1;0 1 2 2 -1;1 1 1 1 1", "").(*certificates.SDP), overRootOfTwo()
		w.Y, w.X, body.Witness.Algebraic = prooftest.Rows("0"), []certificates.AlgebraicEntry{entry(0, 0, "1")}, w
		w.Minimal = &certificates.Minimality{Polynomial: integers("0 1"), Multiples: [][]*big.Int{integers("1")}}
		prooftest.WantBounds(t, body, "0", "0")
		if side == "X" {
			w.X = nil
		} else {
			w.Y = nil
		}
		prooftest.WantRejected(t, "no "+side, body, "both sides")
	}
}

func TestAVectorHasNoEntryOffItsDiagonal(t *testing.T) {
	body, w := prooftest.ReadProgram(t, "1;1;-2;2;1 1 1 1 1;1 1 2 2 1", "").(*certificates.SDP), overRootOfTwo()
	w.X, body.Witness.Algebraic = []certificates.AlgebraicEntry{entry(0, 0, "1"), entry(0, 1, "1"), entry(1, 1, "1")}, w
	prooftest.WantRejected(t, "a matrix for a vector", body, "no place")
}

func TestAFreeBlockMayBeNegative(t *testing.T) {
	body, w := prooftest.ReadProgram(t, "1;1;-1;-1;0 1 1 1 1;1 1 1 1 1", "").(*certificates.SDP), overRootOfTwo()
	body.Problem.Blocks[0].Cone = certificates.ConeFree
	w.Y, w.X, body.Witness.Algebraic = prooftest.Rows("1"), []certificates.AlgebraicEntry{entry(0, 0, "-1")}, w
	prooftest.WantBounds(t, body, "-1", "-1")
}

func TestTheBetterOfTwoBoundsCounts(t *testing.T) {
	claim := func(text string) certificates.Claim {
		var ends [2]*big.Rat
		for k, end := range strings.Fields(text) {
			ends[k], _ = new(big.Rat).SetString(end)
		}
		return certificates.Bounds(ends[0], ends[1])
	}
	for _, c := range [][3]string{{"1 4", "2 3", "2 3"}, {"2 3", "1 4", "2 3"}, {"1 4", "- -", "1 4"}, {"- 4", "1 -", "1 4"}} {
		if got := algebraic.Merge(claim(c[0]), claim(c[1])); !reflect.DeepEqual(got, claim(c[2])) {
			t.Errorf("%s and %s give %v", c[0], c[1], got)
		}
	}
	for _, status := range []certificates.Status{certificates.Infeasible, certificates.Unbounded} {
		if got := algebraic.Merge(certificates.Claim{Status: status}, claim("1 -")); got.Status != status {
			t.Errorf("%s and a bound give %v", status, got)
		}
	}
}

func TestARayAgainstItsOwnSideShowsAConicProgramInfeasible(t *testing.T) {
	body, w := prooftest.ReadProgram(t, "VER;1;OBJSENSE;MAX;VAR;1 1;F 1;CON;1 1;L+ 1;BCOORD;1;0 -1", "").(*certificates.Conic), overRootOfTwo()
	w.NoY, body.Witness = []certificates.AlgebraicEntry{entry(0, 0, "0 1")}, certificates.ConicWitness{Form: certificates.FormY, SDP: certificates.SDPWitness{Algebraic: w}}
	if proved, err := verify.Witness(t.Context(), body, verify.Options{}); err != nil || proved.Claim().Status != certificates.Infeasible {
		t.Errorf("%s%v", proved.Statement(), err)
	}
}

// The field's polynomial is (x − 3)(x² − 2). At √2 the pivot 3 − x is positive, but has no inverse.
func TestAPivotWithoutAnInverseDecidesNothing(t *testing.T) {
	body, w := prooftest.ReadProgram(t, "1;1;2;1;0 1 1 2 -9;0 1 2 2 -1;1 1 1 1 1", "").(*certificates.SDP), overRootOfTwo()
	w.Polynomial, w.Y, body.Witness.Algebraic = integers("6 -2 -3 1"), prooftest.Rows("3 -1"), w
	if proved, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("%s%v", proved.Statement(), err)
	}
}

func TestOneBoundIsolatesNoRoot(t *testing.T) {
	body, _ := rootOfTwo(t)
	proved, err := verify.Witness(t.Context(), body, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, claim := range []certificates.Claim{certificates.Bounds(big.NewRat(1, 1), nil), certificates.Bounds(nil, big.NewRat(2, 1))} {
		claim.MinimalPolynomial = proved.Claim().MinimalPolynomial
		if weaker, err := proved.Weaken(claim); err != nil || !strings.Contains(weaker.Statement(), "it is a root of") {
			t.Errorf("%s: %v", weaker.Statement(), err)
		}
	}
}

// Each value is x − 1, which is 0 at the root, but does not reduce to 0 modulo (x − 1)(x − 3).
func TestAValueOfUnknownSignDecidesNothing(t *testing.T) {
	const ofY, ofX = "2;1;-2;1 -1;1 1 1 1 1;2 1 2 2 1", "1;1;-2;1;0 1 1 1 -1;0 1 2 2 1;1 1 1 1 1"
	for name, c := range map[string]struct {
		text string
		certificates.AlgebraicWitness
	}{
		"y":     {ofY, certificates.AlgebraicWitness{Y: prooftest.Rows("0 1; 1")}},
		"a ray": {ofY, certificates.AlgebraicWitness{NoX: prooftest.Rows("0 1; 1")}},
		"X":     {ofX, certificates.AlgebraicWitness{X: []certificates.AlgebraicEntry{entry(0, 0, "1"), entry(1, 1, "0 1")}}},
	} {
		body := prooftest.ReadProgram(t, c.text, "").(*certificates.SDP)
		c.Polynomial, c.Interval, c.Bits = integers("3 -4 1"), [2]*big.Rat(numbers("0.875 1.125")), 64
		body.Witness.Algebraic = &c.AlgebraicWitness
		if proved, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
			t.Errorf("%s: %s%v", name, proved.Statement(), err)
		}
	}
}
