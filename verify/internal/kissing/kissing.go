// Package kissing checks bounds on the size of spherical codes.
package kissing

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// Check bounds the number of unit vectors in ℝⁿ whose inner products are at most cos.
// A code is a lower bound, and Delsarte's polynomial an upper bound. The theorems are at checkCode and delsarteBound.
func Check(ctx context.Context, k *certificates.Kissing, env proof.Env) (proof.Finding, error) {
	p, w := k.Problem, k.Witness
	var lower, upper, lpBound *big.Rat
	if len(w.Code) > 0 {
		if err := checkCode(ctx, p, w.Code, env); err != nil {
			return proof.Finding{}, err
		}
		lower = big.NewRat(int64(len(w.Code)), 1)
	}
	if len(w.Coefficients) > 0 {
		var err error
		lpBound, err = delsarteBound(ctx, p, w.Coefficients, env)
		if err != nil {
			return proof.Finding{}, err
		}
		upper = new(big.Rat).SetInt(exact.Floor(lpBound))
	}
	claim := certificates.Bounds(lower, upper)
	claim.LPBound = lpBound
	subject := fmt.Sprintf("The largest number of unit vectors in dimension %d with pairwise inner products at most %s",
		p.Dimension, exact.Format(p.Cos))
	if p.Cos.Cmp(big.NewRat(1, 2)) == 0 {
		subject = fmt.Sprintf("The kissing number in dimension %d", p.Dimension)
	}
	return proof.Enclosure(subject, claim), nil
}

// delsarteBound returns 1 + F(1) for F = Σ fₖPₖ.
//
// Theorem (Delsarte, Goethals, Seidel): Σ Pₖ(x·y) over all pairs of a code is not negative. If every
// fₖ ≥ 0 and F ≤ −1 on [−1, cos], a code of N points thus has 0 ≤ N·F(1) − N(N − 1).
// In dimension 1 only P₁ exists, and distinct points have only the inner product −1.
func delsarteBound(ctx context.Context, p certificates.KissingProblem, f []*big.Rat, env proof.Env) (*big.Rat, error) {
	if k := slices.IndexFunc(f, func(x *big.Rat) bool { return x == nil || x.Sign() < 0 }); k >= 0 {
		return nil, proof.Reject("coefficient %d is negative", k+1)
	}
	start, end := big.NewRat(-1, 1), p.Cos
	if p.Dimension == 1 {
		if len(f) > 1 {
			return nil, proof.Reject("in dimension 1 the degree is at most 1")
		}
		end = start
	}
	// The members of a Sturm sequence have up to twice the degree times the bits of the polynomial.
	bits := 32 * float64(len(f))
	for _, x := range f {
		bits += float64(x.Num().BitLen() + x.Denom().BitLen())
	}
	if err := env.Afford(bits * float64(len(f)) * float64(len(f))); err != nil {
		return nil, err
	}
	slack, err := delsarteSlack(ctx, p.Dimension, f)
	if err != nil {
		return nil, err
	}
	holds, err := slack.nonnegativeOn(ctx, start, end)
	if err != nil {
		return nil, err
	}
	if !holds {
		return nil, proof.Reject("the polynomial exceeds -1 somewhere on [-1, %s]", exact.Format(end))
	}
	bound := big.NewRat(1, 1)
	for _, x := range f {
		bound.Add(bound, x)
	}
	return bound, nil
}

// delsarteSlack returns a positive multiple of −1 − F, where P₀ = 1, P₁ = t and
// (k + n − 2)·Pₖ₊₁ = (2k + n − 2)·t·Pₖ − k·Pₖ₋₁.
func delsarteSlack(ctx context.Context, n int, f []*big.Rat) (polynomial, error) {
	weights, denominator := exact.ClearDenominators(f)
	// The three polynomials carry one common positive factor, which spares the divisions.
	before, current := polynomial{big.NewInt(1)}, polynomial{new(big.Int), big.NewInt(1)}
	slack := polynomial{new(big.Int).Neg(denominator)}
	for k := 1; ; k++ {
		if err := proof.Stopped(ctx); err != nil {
			return nil, err
		}
		slack = slack.minus(current.times(weights[k-1], 0))
		if k == len(f) {
			return slack, nil
		}
		next := current.times(big.NewInt(int64(2*k+n-2)), 1).minus(before.times(big.NewInt(int64(k)), 0))
		factor := big.NewInt(int64(k + n - 2))
		before, current = current.times(factor, 0), next
		slack = slack.times(factor, 0)
	}
}
