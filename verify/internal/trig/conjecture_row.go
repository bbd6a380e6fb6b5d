package trig

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// ConjectureRow returns the integers (2n+1)!·γ(n,k) for k = 0..n, from the definition of γ alone.
//
// Theorem: (−1)^k times such an integer lies in [0, 3·(2n+1)!), since no a_m is negative.
// So it is the least nonnegative number with its residues modulo the primes of row n.
func ConjectureRow(ctx context.Context, n int, env proof.Env) ([]*big.Int, error) {
	err := (&certificates.Conjecture{Problem: certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: n}}).Validate()
	if err != nil {
		return nil, proof.Reject("malformed problem: %v", err)
	}
	primes, _ := conjecturePrimes(ctx, n)
	if primes == nil {
		return nil, proof.Stopped(ctx)
	}
	// Each number of the row has a word for each prime, and a prime needs fewer series than that, besides those of a sweep.
	env.Threads, err = conjectureWorkers(env, float64(n+1)*float64(16*len(primes)+sweepBytesPerRow))
	if err != nil {
		return nil, err
	}
	var lock sync.Mutex
	row := newRemainders(primes, n+1)
	err = env.Each(ctx, len(primes), func(i int) error {
		residues := gammaRow(primes[i], n)
		lock.Lock()
		defer lock.Unlock()
		row.add(primes[i], residues)
		return nil
	})
	if err != nil {
		return nil, err
	}
	values := row.least()
	for k := 1; k <= n; k += 2 {
		values[k].Neg(values[k])
	}
	return values, nil
}

// gammaRow returns the residues of (−1)^k·(2n+1)!·γ(n,k) = (2n+1)!/(2k+1)!·[t^(n−k)] A^(2k+1).
// With s about √n and k = i + j for a multiple i of s, that coefficient is one sum
// over A^(2i+1) and A^(2j), so a row takes 2√n products of series in place of n.
func gammaRow(q uint64, n int) []uint64 {
	length, s := transformLength(2*n+2), int(math.Sqrt(float64(n)))+1
	r := newSeriesRing(q, length)
	power := arcsinSeries(r.primeField, n, r.reciprocals(2*n+2))
	even := r.evenPowers(power, s)
	byLast, work := r.prepare(make([]uint64, length), even[s]), make([]uint64, length)
	for _, series := range even {
		slices.Reverse(series)
	}
	row := make([]uint64, n+1)
	for k := range row {
		if k > 0 && k%s == 0 {
			power = r.multiplyBy(byLast, power, work)[:n+1]
		}
		row[k] = r.dot(power[:n+1-k], even[k%s][k:]) // a residue, not an element
	}
	ratio := r.element(1) // (2n+1)!/(2k+1)!
	for k := n; k >= 0; k-- {
		row[k] = r.mul(row[k], ratio)
		ratio = r.mul(ratio, r.mul(r.element(2*k), r.element(2*k+1)))
	}
	return row
}

// remainders recovers integers from their residues, by the Chinese remainder theorem.
type remainders struct {
	modulus *big.Int
	sums    []*big.Int
}

func newRemainders(primes []uint64, count int) remainders {
	modulus := big.NewInt(1)
	for _, q := range primes {
		modulus.Mul(modulus, new(big.Int).SetUint64(q))
	}
	return remainders{modulus, proof.IntZeros(count)}
}

// add must be called once for each prime.
func (r remainders) add(prime uint64, residues []uint64) {
	q := new(big.Int).SetUint64(prime)
	unit := new(big.Int).Quo(r.modulus, q)
	unit.Mul(unit, new(big.Int).ModInverse(unit, q)) // 1 modulo q, and 0 modulo the others
	var residue, term big.Int
	for i, x := range residues {
		r.sums[i].Add(r.sums[i], term.Mul(unit, residue.SetUint64(x)))
	}
}

// least returns the least nonnegative integers with the residues.
func (r remainders) least() []*big.Int {
	for _, sum := range r.sums {
		sum.Mod(sum, r.modulus)
	}
	return r.sums
}
