package trig

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// conjecturePrimes returns the primes c·2^24 + 1 below 2^63, largest first, and
// for each n ≤ last how many of them it takes to exceed 6·(2n+1)! in product.
// It returns nil if the context ends.
func conjecturePrimes(ctx context.Context, last int) (primes []uint64, needed []int) {
	const step = 1 << 24
	number := func(x uint64) exact.Interval { return exact.IntInterval(new(big.Int).SetUint64(x), 64) }
	bound, product := number(6), number(1)
	candidate := uint64(1<<63 + 1 - step)
	for n := range uint64(last + 1) {
		if ctx.Err() != nil {
			return nil, nil
		}
		bound = bound.Mul(number(max(1, 2*n) * (2*n + 1)))
		for ; !product.Sub(bound).Positive(); candidate -= step {
			if isPrime64(candidate) {
				primes = append(primes, candidate)
				product = product.Mul(number(candidate))
			}
		}
		needed = append(needed, len(primes))
	}
	return primes, needed
}

// A columnSource returns, on its k-th call, the residues of (−1)^k·(2n+1)! times
// one side of the conjecture at (n, k), for n from k to the last row.
type columnSource func() []uint64

// arcsinSeries returns a_m = ((2m−1)!!)²/(2m+1)! for m ≤ last.
func arcsinSeries(f primeField, last int, reciprocal []uint64) []uint64 {
	a := make([]uint64, last+1)
	a[0] = f.element(1)
	doubleFactorial, overFactorial := a[0], a[0]
	for m := 1; m <= last; m++ {
		doubleFactorial = f.mul(doubleFactorial, f.element(2*m-1))
		overFactorial = f.mul(overFactorial, f.mul(reciprocal[2*m], reciprocal[2*m+1]))
		a[m] = f.mul(f.mul(doubleFactorial, doubleFactorial), overFactorial)
	}
	return a
}

// gammaColumns follows the definition: with A = Σ a_m t^m,
// (−1)^k·γ(n,k) = [t^(n−k)] A^(2k+1)/(2k+1)!.
func gammaColumns(q uint64, last int) columnSource {
	r := newSeriesRing(q, transformLength(2*last+2))
	reciprocal := r.reciprocals(2*last + 2)
	factorial := []uint64{r.element(1)} // (2n+1)!
	for n := 1; n <= last; n++ {
		factorial = append(factorial, r.mul(factorial[n-1], r.mul(r.element(2*n), r.element(2*n+1))))
	}
	nextPower, column := r.oddPowers(arcsinSeries(r.primeField, last, reciprocal)), make([]uint64, last+1)
	k, scale := -1, uint64(1) // 1/(2k+1)! as a residue, so that products with it are residues
	return func() []uint64 {
		k++
		if k > 0 {
			scale = r.mul(scale, r.mul(reciprocal[2*k], reciprocal[2*k+1]))
		}
		for i, x := range nextPower() {
			column[i] = r.mul(r.mul(x, factorial[k+i]), scale)
		}
		return column[:last-k+1]
	}
}

// closedFormColumns gives E(n,k) = e_(n−k)(1², 3², …, (2n−1)²). A subset leaves
// out the last square or takes it, so E(n,k) = E(n−1,k−1) + (2n−1)²·E(n−1,k).
func closedFormColumns(q uint64, last int) columnSource {
	f, column, k := newPrimeField(q), make([]uint64, last+1), -1
	column[0] = 1 // E(−1,−1), so that each column starts with 1
	squares := make([]uint64, last+1)
	for n := 1; n <= last; n++ {
		odd := f.element(2*n - 1)
		squares[n] = f.mul(odd, odd)
	}
	return func() []uint64 {
		k++
		column = column[:last-k+1] // column[i] is E(k+i, k)
		above := uint64(0)
		for i, square := range squares[k:] {
			above = f.add(column[i], f.mul(square, above))
			column[i] = above
		}
		return column
	}
}

// sweepBytesPerRow bounds the memory of one prime: 4 to 5 words for each of the
// powerStride + 1 tables of oddPowers, and up to 40 for the other series.
const sweepBytesPerRow = 8 * (5*(powerStride+1) + 40)

// An exactSweep compares two sides of the conjecture, which tests can replace.
type exactSweep struct {
	gamma, closedForm func(q uint64, last int) columnSource
}

// firstMismatch returns the least (n, k) at which the sides differ modulo q, or nil.
func (s exactSweep) firstMismatch(ctx context.Context, q uint64, last int) (at []int, err error) {
	gamma, closedForm := s.gamma(q, last), s.closedForm(q, last)
	for k := 0; k <= last; k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		left, right := gamma(), closedForm()
		for i := range last - k + 1 {
			if left[i] != right[i] && (at == nil || k+i < at[0]) {
				at = []int{k + i, k}
			}
		}
	}
	return at, nil
}

// run compares the sides modulo the primes of the problem.
//
// Theorem: (2n+1)!·γ(n,k) and (2n+1)!·p(n,k) are integers below 3·(2n+1)! in size.
// So they are equal if they agree modulo primes whose product exceeds 6·(2n+1)!.
//
// If the context ends first, run returns what the finished primes prove, and the
// last row that this covers, or ErrUndecided.
func (s exactSweep) run(ctx context.Context, p certificates.ConjectureProblem, env proof.Env, tick func(total int)) (proof.Finding, int, error) {
	workers, err := conjectureWorkers(env, sweepBytesPerRow*float64(p.N+1))
	if err != nil {
		return proof.Finding{}, 0, err
	}
	all, needed := conjecturePrimes(ctx, p.N)
	if all == nil {
		return proof.Finding{}, 0, proof.Stopped(ctx)
	}
	var primes []uint64
	for i, q := range all {
		if p.Shard == nil || i%p.Shard.Count == p.Shard.Index {
			primes = append(primes, q)
		}
	}
	mismatches, finished := make([][]int, len(primes)), make([]bool, len(primes))
	proof.Parallel(workers, len(primes), func(i int) {
		if ctx.Err() != nil {
			return
		}
		if at, err := s.firstMismatch(ctx, primes[i], p.N); err == nil {
			mismatches[i], finished[i] = at, true
			tick(len(primes))
		}
	})
	mismatches = slices.DeleteFunc(mismatches, func(at []int) bool { return at == nil })
	if len(mismatches) > 0 {
		at := slices.MinFunc(mismatches, slices.Compare)
		found, err := s.refutation(ctx, all[:needed[at[0]]], at[0], at[1])
		return found, p.N, err
	}
	last := p.N
	if done := slices.Index(finished, false); done >= 0 {
		if p.Shard != nil || done == 0 {
			return proof.Finding{}, 0, proof.Stopped(ctx)
		}
		last = slices.IndexFunc(needed, func(count int) bool { return count > done }) - 1
	}
	if p.Shard != nil {
		return proof.Verdict(certificates.Proved, "For all 0 ≤ k ≤ n ≤ %d, (2n+1)!·p(n,k) and (2n+1)!·γ(n,k) are congruent modulo the %s of shard %d/%d; "+
			"equality needs all %d primes, that is, every shard.", last, proof.SayCount(len(primes), "prime", "primes"), p.Shard.Index, p.Shard.Count, len(all)), last, nil
	}
	return proof.Verdict(certificates.Proved, "Hirschfeld's identity p(n,k) = γ(n,k) holds for all 0 ≤ k ≤ n ≤ %d.", last), last, nil
}

// refutation recovers both integers at (n, k) by the Chinese remainder theorem.
func (s exactSweep) refutation(ctx context.Context, primes []uint64, n, k int) (proof.Finding, error) {
	sides := newRemainders(primes, 2)
	for _, q := range primes {
		gamma, closedForm := s.gamma(q, n), s.closedForm(q, n)
		for range k {
			gamma()
			closedForm()
			if ctx.Err() != nil {
				return proof.Finding{}, fmt.Errorf("p and γ differ at n = %d, k = %d: %w", n, k, proof.Stopped(ctx))
			}
		}
		sides.add(q, []uint64{gamma()[n-k], closedForm()[n-k]})
	}
	values := sides.least()
	if k%2 == 1 {
		values[0].Neg(values[0])
		values[1].Neg(values[1])
	}
	return proof.Verdict(certificates.Refuted, "Hirschfeld's identity fails at n = %d, k = %d: (2n+1)!·γ is %v, but (2n+1)!·p is %v.", n, k, values[0], values[1]), nil
}
