// Package bignum holds the small operations on math/big numbers that several solvers need.
// The checkers keep their own, for trusted code imports nothing from internal.
package bignum

import "math/big"

// Zeros returns n distinct integers, all zero.
func Zeros(n int) []*big.Int { return zeros[big.Int](n) }

// ZeroRats returns n distinct fractions, all zero.
func ZeroRats(n int) []*big.Rat { return zeros[big.Rat](n) }

func zeros[T big.Int | big.Rat](n int) []*T {
	numbers, vector := make([]T, n), make([]*T, n)
	for i := range vector {
		vector[i] = &numbers[i]
	}
	return vector
}

// Dot returns xᵀy, for vectors of one length.
func Dot(x, y []*big.Int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for i, entry := range x {
		sum.Add(sum, term.Mul(entry, y[i]))
	}
	return sum
}

// MaxBits returns the length in bits of the longest entry.
func MaxBits(vectors ...[]*big.Int) (bits int) {
	for _, vector := range vectors {
		for _, entry := range vector {
			bits = max(bits, entry.BitLen())
		}
	}
	return bits
}

// Shift returns x·2^k, rounded down.
func Shift(x *big.Int, k int) *big.Int {
	if k < 0 {
		return new(big.Int).Rsh(x, uint(-k))
	}
	return new(big.Int).Lsh(x, uint(k))
}

// Log2 returns an integer less than 1 away from log₂|x|, and -1 for zero.
func Log2(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }
