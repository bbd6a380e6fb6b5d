package panel

import (
	"math/big"
	"math/bits"
)

// A Number is the sum of its entries times 1, 2⁶², 2¹²⁴, and so on. It is added to without
// carries or allocation. Numbers that meet in one operation have the same length.
type Number []triple

// Add sets x to x + sign·y, for a sign of 1 or −1.
func (x Number) Add(sign int, y Number) {
	for t := range x {
		x[t] = x[t].addSigned(sign, y[t])
	}
}

// Increment adds 1.
func (x Number) Increment() { x[0] = x[0].add(triple{low: 1}) }

// SubScaled subtracts y·2^exponent, rounded towards zero. It reports false if that
// has more digits than the len(x) + 1 of a product.
func (x Number) SubScaled(y *big.Int, exponent int) bool {
	for t := range x {
		x[t] = x[t].addSigned(-y.Sign(), triple{low: digitAt(y, DigitBits*t-exponent)})
	}
	top, last := digitAt(y, DigitBits*len(x)-exponent), len(x)-1
	x[last] = x[last].addSigned(-y.Sign(), triple{low: top << DigitBits, mid: top >> (64 - DigitBits)})
	return y.BitLen() <= DigitBits*(len(x)+1)-exponent
}

// Sign returns −1 if x is negative, and otherwise 1.
func (x Number) Sign() int {
	sum := x[0]
	for _, next := range x[1:] {
		sum = sum.carry().add(next) // what is dropped is nonnegative, and less than a unit of the rest
	}
	return int(int64(sum.high)>>63) | 1
}

// Int sets sum to x and returns it. It works by halves, since Horner's rule takes quadratic time.
func (x Number) Int(sum *big.Int) *big.Int {
	if len(x) == 1 {
		return x[0].integer(sum)
	}
	var low big.Int
	half := len(x) / 2
	sum.Lsh(x[half:].Int(sum), DigitBits*uint(half))
	return sum.Add(sum, x[:half].Int(&low))
}

// digitAt returns |x|/2^from rounded down, modulo 2⁶². From may be negative.
func digitAt(x *big.Int, from int) (digit uint64) {
	words := x.Bits()
	for k := max(0, from/bits.UintSize); k < len(words) && k*bits.UintSize < from+DigitBits; k++ {
		if offset := k*bits.UintSize - from; offset >= 0 {
			digit |= uint64(words[k]) << offset
		} else {
			digit |= uint64(words[k]) >> -offset
		}
	}
	return digit % (1 << DigitBits)
}

// A Vector is a row of Numbers of one length.
type Vector struct {
	length  int
	triples []triple
}

// At returns entry i, not a copy.
func (v Vector) At(i int) Number { return v.triples[i*v.length:][:v.length] }
