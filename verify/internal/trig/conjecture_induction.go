package trig

import (
	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// An induction is a certificates.Induction in the ring.
type induction struct {
	equation          [3]symbolic
	current, previous symbolic
}

func readInduction(w *certificates.Induction) (induction, error) {
	const mostTerms, highestPower = 32, 8 // ample for the true induction, and the check stays instant
	if w == nil {
		return induction{}, proof.Reject("the witness has no induction")
	}
	var parts [5]symbolic
	for i, terms := range [][]certificates.InductionTerm{w.Equation[0], w.Equation[1], w.Equation[2], w.Current, w.Previous} {
		variable := symbolX
		if i >= len(w.Equation) {
			variable = symbolN
		}
		for _, t := range terms {
			if len(terms) > mostTerms || t.Coefficient == nil || min(t.Power, t.LambdaPower) < 0 || max(t.Power, t.LambdaPower) > highestPower {
				return induction{}, proof.Reject("a polynomial of the induction may have %d terms, with powers from 0 to %d", mostTerms, highestPower)
			}
			var exponents [symbolCount]int
			exponents[variable], exponents[symbolLambda] = t.Power, t.LambdaPower
			parts[i] = parts[i].plus(symbolic{exponents: t.Coefficient})
		}
	}
	return induction{[3]symbolic(parts[:3]), parts[3], parts[4]}, nil
}

// apply returns the left side of the differential equation for the function f.
func (in induction) apply(f symbolic) (sum symbolic) {
	for _, factor := range in.equation {
		sum, f = sum.plus(factor.times(f)), f.derivative()
	}
	return sum
}

// twoNPlus returns 2n + c.
func twoNPlus(c int) symbolic { return symbolicInt(2).times(symbol(symbolN)).plus(symbolicInt(c)) }

// checkRecurrence compares the recurrence with the coefficient of x^(2n−1) in the
// equation, for a symbolic n ≥ 1. To that coefficient, x^i times the d-th
// derivative brings m(m−1)…(m−d+1) times the Taylor coefficient m = 2n − 1 + d − i.
func (in induction) checkRecurrence() error {
	byShift := map[int]symbolic{0: in.previous, 2: symbolic{}.minus(in.current)}
	for d, factor := range in.equation {
		for exponents, c := range factor {
			shift := d - exponents[symbolX]
			exponents[symbolX] = 0
			term := symbolic{exponents: c}
			for j := range d {
				term = term.times(twoNPlus(shift - 1 - j))
			}
			byShift[shift] = byShift[shift].plus(term)
		}
	}
	for _, difference := range byShift {
		if len(difference) > 0 {
			return proof.Reject("the recurrence does not follow from the differential equation")
		}
	}
	return nil
}

// checkInduction proves p = γ for every n.
//
// Theorem: let f = sin(λ arcsin x) satisfy the equation, whose coefficient of
// x^(2n−1) reads u(n)·P(n) = v(n,λ)·P(n−1) with u(n) > 0 for n ≥ 1. The product
// Q(n) = λ·Π ((2j−1)² − λ²)/(2n+1)! has Q(0) = λ and the ratio ((2n−1)² − λ²)/(2n(2n+1)).
// If that is v/u and f′(0) = λ, then P = Q by induction; and expanding Q gives p.
// If arcsin satisfies the equation at λ = 0 and has slope 1, its coefficients
// start at 1 and have the same ratio at λ = 0, so they are the a_m of the
// definition; and putting that series into the sine's shows that P gives γ.
//
// It assumes the rules of differentiation in symbolic.derivative, the uniqueness
// of Taylor coefficients, and induction.
func checkInduction(w *certificates.Induction) error {
	in, err := readInduction(w)
	if err != nil {
		return err
	}
	f, arcsin, lambda, zero := symbol(symbolSin), symbol(symbolArcsin), symbol(symbolLambda), symbolic{}
	if !in.apply(f).vanishes() || !in.apply(arcsin).at(symbolLambda, zero).vanishes() {
		return proof.Reject("sin(λ arcsin x), or arcsin x at λ = 0, does not satisfy the differential equation")
	}
	if err := in.checkRecurrence(); err != nil {
		return err
	}
	fromOne := in.current.at(symbolN, symbol(symbolN).plus(symbolicInt(1)))
	if !fromOne.equals(fromOne.at(symbolLambda, zero)) || !fromOne.hasPositiveCoefficients() || len(fromOne.at(symbolN, zero)) == 0 {
		return proof.Reject("the factor of P(n) is not shown to be positive for n ≥ 1")
	}
	if !in.hasClosedFormRatio() {
		return proof.Reject("the closed form does not satisfy the recurrence")
	}
	if !f.derivative().atOrigin().equals(lambda) || !arcsin.derivative().atOrigin().equals(symbolicInt(1)) {
		return proof.Reject("the induction has no start")
	}
	return nil
}

// checkStarshaped proves that TA is starshaped about I.
//
// Theorem: if v(n,λ) ≥ 0 for n ≥ 1 and 0 ≤ λ ≤ 1 in the recurrence of
// checkInduction, no Taylor coefficient of sin(λ arcsin x) is negative. By Schur's
// product theorem sin[λ arcsin Z] is then PSD for Z in the elliptope, and adding
// (1 − sin(πλ/2))·I gives the sine matrix of λX + (1 − λ)I.
func checkStarshaped(w *certificates.Induction) error {
	if err := checkInduction(w); err != nil {
		return err
	}
	if in, _ := readInduction(w); !in.keepsSign() {
		return proof.Reject("the factor of P(n−1) is not shown to be nonnegative for 0 ≤ λ ≤ 1")
	}
	return nil
}

func (in induction) hasClosedFormRatio() bool {
	numerator, denominator := twoNPlus(-1).power(2).minus(symbol(symbolLambda).power(2)), twoNPlus(0).times(twoNPlus(1))
	return in.current.times(numerator).equals(in.previous.times(denominator))
}

// keepsSign shows v(n,λ) ≥ 0 for n ≥ 1 and 0 < λ ≤ 1, and so by continuity at λ = 0:
// n becomes n + 1 and λ becomes 1/(1 + x), with n, x ≥ 0.
func (in induction) keepsSign() bool {
	one, degree := symbolicInt(1), 0
	for exponents := range in.previous {
		degree = max(degree, exponents[symbolLambda])
	}
	return in.previous.at(symbolN, symbol(symbolN).plus(one)).replacePowers(symbolLambda, func(k int) symbolic {
		return one.plus(symbol(symbolX)).power(degree - k)
	}).hasPositiveCoefficients()
}
