package sos

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/polynomial/polytest"
)

var oneThread = topic.Options{Settings: run.Settings{Threads: 1}}

func problemOf(t *testing.T, text string, nonnegative bool) *certificates.SOSProblem {
	program := polytest.Program(t, text)
	return &certificates.SOSProblem{Variables: program.Variables, Polynomial: program.Objective, Nonnegative: nonnegative}
}

func TestSumOfSquares(t *testing.T) {
	const robinson = "x^6 + y^6 + z^6 - x^4*y^2 - x^2*y^4 - x^4*z^2 - x^2*z^4 - y^4*z^2 - y^2*z^4 + 3*x^2*y^2*z^2"
	for _, c := range []struct {
		text        string
		nonnegative bool
		want        certificates.Status
	}{
		{"0", false, certificates.Proved},
		{"-1", false, certificates.Refuted},
		{"3*(x + y + z)^8", false, certificates.Proved},
		{"(x^3 - 2)^2 + (y^2 - x)^2", false, certificates.Proved},                   // zeros of degree 6, two of them real
		{"(a^2+b^2+c^2)^2 - 3*(a^3*b + b^3*c + c^3*a)", false, certificates.Proved}, // Cîrtoaje: lines of zeros of degree 3
		{"(x*y - 2y^2)^2 + (x + y - 1)^2 + 1", false, certificates.Proved},          // a zero at infinity
		{"(x - 1000)^4 + (y - 0.001)^2", false, certificates.Proved},
		{"(x^2 - 2)^2 + 1e-40", false, certificates.Proved},
		{"(x^2 - 2)^2 - 1e-40", false, certificates.Refuted},
		{"x^4 + 1e-40*x + 1", false, certificates.Proved},
		{"1e5000*x^4 - 1e-5000*x*y + y^2 + 1", false, certificates.Proved},
		{"x^1000 + x + 1", false, certificates.Proved},
		{polytest.Motzkin, false, certificates.Refuted},
		{polytest.Motzkin, true, certificates.Proved},
		{polytest.Motzkin + " - 1e-9", true, certificates.Refuted},
		{robinson, false, certificates.Refuted},
		{robinson, true, certificates.Proved},
		{"x^4*y^2*w^2 + y^4*z^2*w^2 + x^2*z^4*w^2 - 3*x^2*y^2*z^2*w^2 + z^8", true, certificates.Proved},           // Delzell: no power will do
		{"x^4 + x*y^3 + y^4 - 3x^2*y*z - 4x*y^2*z + 2x^2*z^2 + x*z^3 + y*z^3 + z^4", false, certificates.Unproved}, // Scheiderer: no rational squares
	} {
		result, err := Decide(t.Context(), problemOf(t, c.text, c.nonnegative), oneThread)
		if got := result.Proved.Claim().Status; err != nil || got != c.want || result.Complete != (got != certificates.Unproved) {
			t.Errorf("%s: want %s, got %s %s %v", c.text, c.want, got, result.Reason, err)
		}
	}
}

// denseQuartic returns a sum of more random squares than its Gram matrix has rows.
func denseQuartic(variables int) *certificates.SOSProblem {
	rng, sum := rand.New(rand.NewPCG(1, 1)), exact.Polynomial{}
	problem := &certificates.SOSProblem{}
	for v := range variables {
		problem.Variables = append(problem.Variables, fmt.Sprint("x", v))
	}
	for range (variables + 2) * (variables + 2) / 2 {
		root := exact.NewTerm(big.NewRat(rng.Int64N(19)-9, 1), exact.Monomial{})
		for v := range variables {
			root.AddTerm(big.NewRat(rng.Int64N(19)-9, 1), exact.NewMonomial(v))
			for w := range v + 1 {
				root.AddTerm(big.NewRat(rng.Int64N(19)-9, 1), exact.NewMonomial(v, w))
			}
		}
		sum.AddScaled(big.NewRat(1, 1), root.Mul(root))
	}
	problem.Polynomial = certificates.NewPolynomial(sum)
	return problem
}

func TestSumOfSquaresKeepsNumbersShort(t *testing.T) {
	result, err := Decide(t.Context(), denseQuartic(8), oneThread)
	if err != nil || result.Proved.Claim().Status != certificates.Proved {
		t.Fatal(result.Reason, err)
	}
	for _, square := range result.Certificate.Body.(*certificates.SOS).Witness.Identity.Squares {
		if c := square.Root[0].Coefficient; c.Num().BitLen() > 64 {
			t.Fatalf("a coefficient is %s", c)
		}
	}
}

// Each way must work alone, for in Decide a later one would hide its failure.
func TestEachWayAlone(t *testing.T) {
	for name, c := range map[string]struct {
		text       string
		multiplied bool
		way        func(*search) error
	}{
		"squares":  {"x^4 + x*y^3 + y^4 + 1", false, func(s *search) error { return s.trySquares(t.Context(), s.program.Objective, nil, true) }},
		"quotient": {polytest.Motzkin, true, func(s *search) error { return s.tryQuotient(t.Context(), 1) }},
	} {
		s := newSearch(problemOf(t, c.text, c.multiplied), oneThread)
		if err := c.way(s); err != nil || s.result.Proved.Claim().Status != certificates.Proved {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheKindOfWitness(t *testing.T) {
	witness := func(text string, nonnegative bool) certificates.SOSWitness {
		result, err := Decide(t.Context(), problemOf(t, text, nonnegative), oneThread)
		if err != nil || !result.Complete {
			t.Fatal(text, result.Reason, err)
		}
		return result.Certificate.Body.(*certificates.SOS).Witness
	}
	if w := witness("x^2 - x*y + 1/5*y^2", false); w.Point == nil {
		t.Errorf("an indefinite form is refuted by no point: %+v", w)
	}
	if w := witness(polytest.Motzkin, false); w.Moments == nil {
		t.Errorf("Motzkin's polynomial is refuted by no moments: %+v", w)
	}
	if w := witness(polytest.Motzkin, true); len(w.Identity.Multiplier) != 3 {
		t.Errorf("the multiplier is not 1 + x² + y²: %+v", w.Identity.Multiplier)
	}
}
