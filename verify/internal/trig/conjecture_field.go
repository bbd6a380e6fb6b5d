package trig

import (
	"math/big"
	"math/bits"
)

// A primeField is arithmetic modulo a prime q < 2^63. An element x is stored as
// x·2^64 mod q (Montgomery's form), always reduced, so == compares elements.
type primeField struct {
	q        uint64
	qInverse uint64 // 1/q mod 2^64
	square   uint64 // 2^128 mod q
}

// isPrime64 is exact: the Baillie–PSW test has no exception below 2^64.
func isPrime64(q uint64) bool { return new(big.Int).SetUint64(q).ProbablyPrime(0) }

func newPrimeField(q uint64) primeField {
	inverse := q // right in 3 bits, and each step doubles that
	for range 5 {
		inverse *= 2 - q*inverse
	}
	return primeField{q, inverse, bits.Rem64(bits.Rem64(1, 0, q), 0, q)}
}

// element returns x ≥ 0 as an element, and residue undoes that.
func (f primeField) element(x int) uint64    { return f.mul(uint64(x), f.square) }
func (f primeField) residue(x uint64) uint64 { return f.mul(x, 1) }

// Of the two candidates in add and sub, the wrong one is at least q, or has wrapped round past 2^63.
func (f primeField) add(x, y uint64) uint64 { return min(x+y, x+y-f.q) }
func (f primeField) sub(x, y uint64) uint64 { return min(x-y, x-y+f.q) }

// mul needs only y to be reduced.
func (f primeField) mul(x, y uint64) uint64 { return f.reduce(bits.Mul64(x, y)) }

// reduce returns (hi·2^64 + lo)/2^64 mod q, for hi < q.
func (f primeField) reduce(hi, lo uint64) uint64 {
	multiple, _ := bits.Mul64(lo*f.qInverse, f.q)
	return f.sub(hi, multiple)
}

// dot returns Σ x[i]·y[i]/2^128 mod q, which for elements is the residue of their sum of products.
// It runs over the indices of x, which are fewer than q. It adds the products in three words, and
// drops the lowest by subtracting a multiple of q, as reduce does. The sum starts at q·2^64, so
// that this leaves it positive.
func (f primeField) dot(x, y []uint64) uint64 {
	var top, lo, carry uint64
	hi := f.q
	for i, factor := range y[:len(x)] {
		productHi, productLo := bits.Mul64(x[i], factor)
		lo, carry = bits.Add64(lo, productLo, 0)
		hi, carry = bits.Add64(hi, productHi, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	multiple, _ := bits.Mul64(lo*f.qInverse, f.q)
	hi, borrow := bits.Sub64(hi, multiple, 0)
	return f.reduce(top-borrow, hi)
}

func (f primeField) power(x, exponent uint64) uint64 {
	result := f.element(1)
	for ; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result = f.mul(result, x)
		}
		x = f.mul(x, x)
	}
	return result
}

func (f primeField) inverse(x uint64) uint64 { return f.power(x, f.q-2) }

// reciprocals returns 1/m at each index m from 1 to n−1, with one inversion.
func (f primeField) reciprocals(n int) []uint64 {
	table, factorial := make([]uint64, n), f.element(1)
	for m := 1; m < n; m++ {
		table[m], factorial = factorial, f.mul(factorial, f.element(m))
	}
	inverse := f.inverse(factorial)
	for m := n - 1; m >= 1; m-- {
		table[m], inverse = f.mul(table[m], inverse), f.mul(inverse, f.element(m))
	}
	return table
}
