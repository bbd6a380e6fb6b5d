package trig

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A modularPlan fixes the randomised test of the rows up to last.
//
// Theorem: suppose that p ≠ γ in such a row n. A draw is a uniform q among the
// 2^62/length numbers ≡ 1 mod length between 2^62 and 2^63, and a uniform μ
// modulo q. It deceives if q is prime and the row's two polynomials agree at μ.
// Then q divides a fixed nonzero integer below 6·(2n+1)!, which has fewer than
// log₂(6·(2n+1)!)/62 such factors, or μ is one of at most 2n+1 roots. Call that
// chance ε. The test passes only if at least rounds of its draws deceive, which
// has a chance of at most C(draws, rounds)·ε^rounds. No estimate of the density
// of primes enters: with too few of them the test is undecided.
type modularPlan struct {
	last, length  int
	rounds, draws int
	errorBound    *big.Rat
}

func newModularPlan(last int) modularPlan {
	plan := modularPlan{last: last, length: transformLength(2*last + 2)}
	degree := int64(2*last + 1)
	divisors := (3 + degree*int64(bits.Len64(uint64(degree)))) / 62
	epsilon := big.NewRat(divisors*int64(plan.length)+degree, 1<<62)
	power := big.NewRat(1, 1)
	for {
		plan.rounds++
		plan.draws = 1000 + 50*plan.rounds // about one draw in 22 is prime
		bound := new(big.Rat).SetInt(new(big.Int).Binomial(int64(plan.draws), int64(plan.rounds)))
		bound.Mul(bound, power.Mul(power, epsilon))
		if bound.Cmp(exact.Pow10(-15)) <= 0 {
			plan.errorBound = exact.RoundUp(bound, 1-exact.Magnitude(bound))
			return plan
		}
	}
}

// ConjectureErrorBound returns the chance, at most 10⁻¹⁵, that the modular test
// of rows 0 to n passes although one is false. It returns nil for an n that the
// test does not accept.
func ConjectureErrorBound(n int) *big.Rat {
	if (&certificates.Conjecture{Problem: certificates.ConjectureProblem{Method: certificates.ConjectureModular, N: n}}).Validate() != nil {
		return nil
	}
	return newModularPlan(n).errorBound
}

// unpredictableBelow returns a uniform number below limit, which is above 2^62
// or a power of two. It comes from the operating system: no seed or file steers it.
func unpredictableBelow(limit uint64) uint64 {
	for {
		var buffer [8]byte
		_, _ = rand.Read(buffer[:]) // documented never to fail
		x := binary.LittleEndian.Uint64(buffer[:]) >> bits.LeadingZeros64(limit-1)
		if x < limit {
			return x
		}
	}
}

// productAt returns μ·Π ((2j−1)² + μ²)/(2n+1)!, over j ≤ n, for each n ≤ last.
// That is Σ (−1)^k p(n,k) μ^(2k+1).
func productAt(f primeField, mu uint64, last int, reciprocal []uint64) []uint64 {
	values := append(make([]uint64, 0, last+1), mu)
	for n := 1; n <= last; n++ {
		odd := f.element(2*n - 1)
		factor := f.add(f.mul(odd, odd), f.mul(mu, mu))
		values = append(values, f.mul(f.mul(values[n-1], factor), f.mul(reciprocal[2*n], reciprocal[2*n+1])))
	}
	return values
}

// A modularSide evaluates the closed form; tests replace productAt by a wrong one.
type modularSide func(f primeField, mu uint64, last int, reciprocal []uint64) []uint64

// round compares the closed form with Σ (−1)^k γ(n,k) μ^(2k+1), which by the
// definition of γ is the coefficient of x^(2n+1) in f = exp h, for h = μ·Σ a_m x^(2m+1).
// With μ = iλ that is i times the coefficient in sin(λ arcsin x). It returns a
// refutation, or nil if all rows agree.
//
// Theorem: write f = E(x²) + x·O(x²) and h′ = S(x²). Then f′ = h′f says that
// 2n·E_n = (S·O)_(n−1) and (2n+1)·O_n = (S·E)_n, with E_0 = 1. So if the closed form
// is O below row n, putting it in for O gives the true E up to n, and then the true O_n.
func (plan modularPlan) round(ctx context.Context, q uint64, closedForm modularSide) (*proof.Finding, error) {
	r, mu := newSeriesRing(q, plan.length), unpredictableBelow(q)
	reciprocal := r.reciprocals(plan.length)
	slope := arcsinSeries(r.primeField, plan.last, reciprocal)
	for m, a := range slope {
		slope[m] = r.mul(mu, r.mul(a, r.element(2*m+1)))
	}
	// Each factor has last + 1 terms, so no product wraps round.
	bySlope, work := r.prepare(make([]uint64, plan.length), slope), make([]uint64, plan.length)
	if err := proof.Stopped(ctx); err != nil {
		return nil, err
	}
	odd := closedForm(r.primeField, mu, plan.last, reciprocal)
	even := append(make([]uint64, 0, plan.last+1), r.element(1))
	for n, x := range r.multiplyBy(bySlope, odd, work)[:plan.last] {
		even = append(even, r.mul(x, reciprocal[2*n+2]))
	}
	if err := proof.Stopped(ctx); err != nil {
		return nil, err
	}
	for n, x := range r.multiplyBy(bySlope, even, work)[:plan.last+1] {
		if value := r.mul(x, reciprocal[2*n+1]); value != odd[n] {
			found := proof.Verdict(certificates.Refuted, "Hirschfeld's identity fails in row n = %d: modulo %d at μ = %d, Σ (−1)^k μ^(2k+1) γ(n,k) is %d, but with p it is %d.",
				n, q, r.residue(mu), r.residue(value), r.residue(odd[n]))
			return &found, nil
		}
	}
	return nil, nil
}

func (plan modularPlan) run(ctx context.Context, closedForm modularSide, env proof.Env, tick func(total int)) (proof.Finding, error) {
	workers, err := conjectureWorkers(env, 80*float64(plan.length))
	if err != nil {
		return proof.Finding{}, err
	}
	var primes []uint64
	for i, length := 0, uint64(plan.length); i < plan.draws && len(primes) < plan.rounds; i++ {
		q := 1<<62 + length*unpredictableBelow(1<<62/length) + 1
		if isPrime64(q) {
			primes = append(primes, q)
		}
	}
	if len(primes) < plan.rounds {
		return proof.Finding{}, proof.Undecided("%d random draws held too few primes; try again", plan.draws)
	}
	refutations, finished := make([]*proof.Finding, plan.rounds), make([]bool, plan.rounds)
	proof.Parallel(workers, plan.rounds, func(i int) {
		if ctx.Err() != nil {
			return
		}
		if refutation, err := plan.round(ctx, primes[i], closedForm); err == nil {
			refutations[i], finished[i] = refutation, true
			tick(plan.rounds)
		}
	})
	if first := cmp.Or(refutations...); first != nil {
		return *first, nil
	}
	if slices.Contains(finished, false) {
		return proof.Finding{}, proof.Stopped(ctx)
	}
	return proof.Verdict(certificates.Probable, "Hirschfeld's identity p(n,k) = γ(n,k) passed a randomised test of all 0 ≤ k ≤ n ≤ %d, "+
		"which a false identity passes with probability at most %s.", plan.last, exact.Format(plan.errorBound)), nil
}
