package factor

import (
	"math/big"
	"math/bits"
)

// int128 is an integer in two's complement. Its arithmetic is modulo 2^128, so
// a result is right whenever the true value lies within 2^127 of zero.
type int128 struct{ high, low uint64 }

func (x int128) add(y int128) int128 {
	low, carry := bits.Add64(x.low, y.low, 0)
	high, _ := bits.Add64(x.high, y.high, carry)
	return int128{high, low}
}

func (x int128) sub(y int128) int128 {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	high, _ := bits.Sub64(x.high, y.high, borrow)
	return int128{high, low}
}

// negateIf returns -x if mask is all ones, and x if it is zero.
func (x int128) negateIf(mask uint64) int128 {
	return int128{x.high ^ mask, x.low ^ mask}.sub(int128{mask, mask})
}

// signMask is all ones if x is negative, else zero.
func (x int128) signMask() uint64 { return uint64(int64(x.high) >> 63) }

func product128(a, b uint64) int128 {
	high, low := bits.Mul64(a, b)
	return int128{high, low}
}

// toInt128 converts an x with |x| < 2^127.
func toInt128(x *big.Int) int128 {
	var halves [2]uint64
	for t, word := range x.Bits() {
		halves[t*bits.UintSize/64] |= uint64(word) << (t * bits.UintSize % 64)
	}
	return int128{halves[1], halves[0]}.negateIf(uint64(int64(x.Sign()) >> 1))
}

// sqrtDown returns the integer square root of 0 < x < 2^126, by Newton's method
// from above. It stops only at a root with x/root >= root.
func (x int128) sqrtDown() uint64 {
	length := bits.Len64(x.low)
	if x.high != 0 {
		length = 64 + bits.Len64(x.high)
	}
	for root := uint64(1) << ((length + 1) / 2); ; {
		quotient, _ := bits.Div64(x.high, x.low, root)
		if quotient >= root {
			return root
		}
		root = (root + quotient) / 2
	}
}
