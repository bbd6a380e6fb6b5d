package forge

import (
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

// rayEnd returns the greatest λ for which λX + (1 − λ)I lies in TA, for X with three rows.
// TA is then the cut polytope, whose facets are the four triangle inequalities.
func rayEnd(m certificates.Matrix, sense int64) value {
	x := dense(m)
	for i := range x {
		if x[i][i].Cmp(big.NewRat(1, 1)) != 0 {
			return value{x: new(big.Rat)}
		}
	}
	return best(3, -1, func(in func(int) bool) *big.Rat {
		sum := new(big.Rat)
		for i := range 3 {
			addSigned(sum, in(i) == in((i+1)%3), &x[i][(i+1)%3])
		}
		if int64(sum.Sign()) != -sense {
			return nil
		}
		return sum.Inv(sum.Abs(sum))
	})
}

func triangleRay(body certificates.Body) truth {
	return truth{optimum: point(rayEnd(body.(*certificates.TrigRay).Problem.Matrix, 1))}
}

func triangleMember(body certificates.Body) truth {
	p := body.(*certificates.Trig).Problem
	lambda := big.NewRat(1, 1)
	if p.Lambda != nil {
		lambda = p.Lambda
	}
	return decided(rayEnd(p.Matrix, int64(lambda.Sign())).compare(new(big.Rat).Abs(lambda)) >= 0)
}

// The statements below are theorems, so no claim of their status could be false. These oracles
// are stricter: they grant the status only if what the witness itself asserts is true.

// trueRecurrence asks that u·Pₙ = v·Pₙ₋₁ is the recurrence 2n(2n + 1)·Pₙ = ((2n − 1)² − λ²)·Pₙ₋₁, at a few points.
func trueRecurrence(body certificates.Body) truth {
	var w *certificates.Induction
	switch body := body.(type) {
	case *certificates.Conjecture:
		w = body.Witness.Induction
	case *certificates.TrigClaim:
		w = body.Witness.Induction
	}
	for _, at := range [][2]int64{{1, 0}, {2, 7}, {11, 4}} {
		n, lambda := at[0], at[1]
		times := func(terms []certificates.InductionTerm, factor int64) *big.Rat {
			sum := new(big.Rat)
			for _, t := range terms {
				term := power(big.NewRat(n, 1), t.Power)
				term.Mul(term, power(big.NewRat(lambda, 1), t.LambdaPower))
				sum.Add(sum, term.Mul(term, t.Coefficient))
			}
			return sum.Mul(sum, big.NewRat(factor, 1))
		}
		left, right := times(w.Current, (2*n-1)*(2*n-1)-lambda*lambda), times(w.Previous, 2*n*(2*n+1))
		if left.Sign() == 0 || left.Cmp(right) != 0 {
			return truth{}
		}
	}
	return proved
}

// negativeAt grants t if vᵀ·sin[πX/2]·v < 0, where X is, off its diagonal, a mixture of cuts.
// The sines are those of float64, so the diagonal is lowered by more than they can be off.
func negativeAt(t truth, weights []float64, cuts ...string) func(certificates.Body) truth {
	return func(body certificates.Body) truth {
		v, form := body.(*certificates.TrigClaim).Witness.Outside.Vector, new(big.Rat)
		for i := range v {
			for j := range v {
				x := 0.0
				for k, cut := range cuts {
					x += weights[k] * map[bool]float64{true: 1, false: -1}[cut[i] == cut[j]]
				}
				term := new(big.Rat).SetFloat64(math.Sin(math.Pi * x / 2))
				if i == j {
					term.SetFloat64(1 - 1e-13)
				}
				form.Add(form, term.Mul(term, v[i]).Mul(term, v[j]))
			}
		}
		if form.Sign() >= 0 {
			return truth{}
		}
		return t
	}
}

// beatenAtRest asks of each placement that its cut beats it, and that turning one vector a little in the plane does not.
func beatenAtRest(body certificates.Body) truth {
	maxima := body.(*certificates.TrigClaim).Witness.Maxima
	for _, m := range maxima {
		cut, here := new(big.Rat), placementWorth(m.Weights, m.Angles)
		for _, e := range m.Weights.Entries {
			addIf(cut, e.Row < e.Col && m.Side[e.Row] != m.Side[e.Col], e.Value)
		}
		if cut.Cmp(here) <= 0 {
			return truth{}
		}
		for i := range 2 * len(m.Angles) {
			turned := slices.Clone(m.Angles)
			turned[i/2] = new(big.Rat).Set(turned[i/2])
			addSigned(turned[i/2], i%2 == 0, new(big.Rat).SetFloat64(0x1p-1000))
			if placementWorth(m.Weights, turned).Cmp(here) > 0 {
				return truth{}
			}
		}
	}
	if len(maxima) == 0 {
		return truth{}
	}
	return refuted
}

// placementWorth returns Σ wᵢⱼθᵢⱼ/π for directions in units of π.
func placementWorth(w certificates.Matrix, angles []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, e := range w.Entries {
		if e.Row >= e.Col {
			continue
		}
		theta := new(big.Rat).Sub(angles[e.Row], angles[e.Col])
		if theta.Abs(theta).Cmp(big.NewRat(1, 1)) > 0 {
			theta.Abs(theta.Sub(theta, big.NewRat(2, 1)))
		}
		sum.Add(sum, theta.Mul(theta, e.Value))
	}
	return sum
}
