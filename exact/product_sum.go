package exact

import (
	"math/big"
	"math/bits"
)

// A ProductSum is an exact sum of products of ints. The zero value is 0.
// With W the word size, it holds any sum of fewer than 2^W products.
type ProductSum struct{ sum triple }

// Add adds x·y.
func (s *ProductSum) Add(x, y int) {
	const sign = bits.UintSize - 1
	high, low := bits.Mul(uint(x), uint(y))
	high -= uint(x>>sign&y) + uint(y>>sign&x) // read as unsigned, a negative factor is 2^W too large
	s.sum = s.sum.add(triple{low, high, uint(int(high) >> sign)})
}

// Int sets dst to the sum and returns dst.
func (s *ProductSum) Int(dst *big.Int) *big.Int {
	dst = orZero(dst)
	return setTwosComplement(dst, append(dst.Bits()[:0], big.Word(s.sum.low), big.Word(s.sum.mid), big.Word(s.sum.high)))
}
