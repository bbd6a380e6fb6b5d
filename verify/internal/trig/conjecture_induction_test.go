package trig

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// inductionOf spells a witness whose equation and recurrence are all multiplied by factor, a polynomial in λ.
func inductionOf(factor symbolic, change func(*induction)) *certificates.Induction {
	x, lambda, one := symbol(symbolX), symbol(symbolLambda), symbolicInt(1)
	in := induction{
		equation: [3]symbolic{lambda.power(2), symbolic{}.minus(x), one.minus(x.power(2))},
		current:  twoNPlus(0).times(twoNPlus(1)),
		previous: twoNPlus(-1).power(2).minus(lambda.power(2)),
	}
	change(&in)
	spell := func(p symbolic) (terms []certificates.InductionTerm) {
		for e, c := range p.times(factor) {
			terms = append(terms, certificates.InductionTerm{Coefficient: c, Power: e[symbolX] + e[symbolN], LambdaPower: e[symbolLambda]})
		}
		return terms
	}
	return &certificates.Induction{Current: spell(in.current), Previous: spell(in.previous),
		Equation: [3][]certificates.InductionTerm{spell(in.equation[0]), spell(in.equation[1]), spell(in.equation[2])}}
}

func TestConjectureInductionRejectsEachWrongStep(t *testing.T) {
	one, lambda, unchanged := symbolicInt(1), symbol(symbolLambda), func(*induction) {}
	for _, factor := range []symbolic{one, symbolicInt(7)} {
		if err := checkStarshaped(inductionOf(factor, unchanged)); err != nil {
			t.Fatalf("the true induction: %v", err)
		}
	}
	for name, c := range map[string]struct {
		witness *certificates.Induction
		reason  string
	}{
		"no witness": {nil, "no induction"},
		"the equation of sinh, with its own recurrence": {inductionOf(one, func(in *induction) {
			in.equation[0], in.previous = symbolic{}.minus(in.equation[0]), twoNPlus(-1).power(2).plus(lambda.power(2))
		}), "does not satisfy the differential equation"},
		"no first derivative": {inductionOf(one, func(in *induction) { in.equation[1] = nil }), "does not satisfy the differential equation"},
		"a wrong recurrence":  {inductionOf(one, func(in *induction) { in.previous = in.previous.plus(one) }), "does not follow"},
		"an empty equation":   {inductionOf(one, func(in *induction) { in.equation = [3]symbolic{} }), "does not follow"},
		"0 = 0":               {inductionOf(nil, unchanged), "not shown to be positive"},
		"a factor λ − 1":      {inductionOf(lambda.minus(one), unchanged), "not shown to be positive"},
		"a factor λ + 1":      {inductionOf(lambda.plus(one), unchanged), "not shown to be positive"},
		"a factor −1":         {inductionOf(symbolicInt(-1), unchanged), "not shown to be positive"},
		"a huge power":        {&certificates.Induction{Current: []certificates.InductionTerm{{Coefficient: big.NewRat(1, 1), Power: 1 << 30}}}, "powers from"},
		"too many terms":      {&certificates.Induction{Current: slices.Repeat([]certificates.InductionTerm{{Coefficient: big.NewRat(1, 1)}}, 33)}, "32 terms"},
		"a negative power":    {&certificates.Induction{Current: []certificates.InductionTerm{{Coefficient: big.NewRat(1, 1), Power: -1}}}, "powers from"},
	} {
		body := &certificates.Conjecture{Problem: certificates.ConjectureProblem{Method: certificates.ConjectureAll}, Witness: certificates.ConjectureWitness{Induction: c.witness}}
		if _, err := CheckConjecture(t.Context(), body, proof.Env{}); !errors.Is(err, proof.ErrRejected) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: got %v, want %q", name, err, c.reason)
		}
		if checkStarshaped(c.witness) == nil {
			t.Errorf("%s proves starshapedness", name)
		}
	}
}

// No witness reaches the last two steps with a wrong recurrence, so they get one directly.
func TestConjectureInductionChecksTheClosedFormAndTheSign(t *testing.T) {
	lambda, current := symbol(symbolLambda), twoNPlus(0).times(twoNPlus(1))
	for _, c := range []struct {
		lambdaSquared      int
		ratio, nonnegative bool
	}{{-1, true, true}, {1, false, true}, {-2, false, false}} {
		in := induction{current: current, previous: twoNPlus(-1).power(2).plus(symbolicInt(c.lambdaSquared).times(lambda.power(2)))}
		if in.hasClosedFormRatio() != c.ratio || in.keepsSign() != c.nonnegative {
			t.Errorf("(2n−1)² + %d·λ²: ratio %v, nonnegative %v", c.lambdaSquared, in.hasClosedFormRatio(), in.keepsSign())
		}
	}
}

func TestConjectureRingDifferentiates(t *testing.T) {
	x, sin, cos, root := symbol(symbolX), symbol(symbolSin), symbol(symbolCos), symbol(symbolRoot)
	radical := root.times(symbolicInt(1).minus(x.power(2))) // √(1 − x²)
	if !sin.power(2).plus(cos.power(2)).derivative().vanishes() || !radical.derivative().plus(x.times(root)).vanishes() {
		t.Error("a known derivative is missed")
	}
	if radical.derivative().minus(x.times(root)).vanishes() || root.minus(symbolicInt(1)).vanishes() {
		t.Error("a nonzero function vanishes")
	}
}
