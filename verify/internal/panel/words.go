package panel

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A triple is an integer modulo 2¹⁹², so it is right whenever the true value lies within
// 2¹⁹¹ of zero. That holds for any sum of fewer than 2⁶⁴ products of two digits.
type triple struct{ low, mid, high uint64 }

func (x triple) add(y triple) triple {
	low, carry := bits.Add64(x.low, y.low, 0)
	mid, carry := bits.Add64(x.mid, y.mid, carry)
	high, _ := bits.Add64(x.high, y.high, carry)
	return triple{low, mid, high}
}

func (x triple) sub(y triple) triple {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	mid, borrow := bits.Sub64(x.mid, y.mid, borrow)
	high, _ := bits.Sub64(x.high, y.high, borrow)
	return triple{low, mid, high}
}

// addSigned adds y, or subtracts it if sign is negative.
func (x triple) addSigned(sign int, y triple) triple {
	if sign < 0 {
		return x.sub(y)
	}
	return x.add(y)
}

// carry returns x/2⁶², rounded down.
func (x triple) carry() triple {
	const rest = 64 - DigitBits
	return triple{x.low>>DigitBits | x.mid<<rest, x.mid>>DigitBits | x.high<<rest, uint64(int64(x.high) >> DigitBits)}
}

// addProduct reads a and b as unsigned, since math/bits multiplies no others.
func (x triple) addProduct(a, b int64) triple {
	high, low := bits.Mul64(uint64(a), uint64(b))
	x.low, low = bits.Add64(x.low, low, 0)
	x.mid, low = bits.Add64(x.mid, high, low)
	x.high, _ = bits.Add64(x.high, 0, low)
	return x
}

// integer sets dst to x and returns dst.
func (x triple) integer(dst *big.Int) *big.Int {
	negative := int64(x.high) < 0
	if negative {
		x = triple{}.sub(x)
	}
	var bytes [24]byte
	binary.BigEndian.PutUint64(bytes[0:], x.high)
	binary.BigEndian.PutUint64(bytes[8:], x.mid)
	binary.BigEndian.PutUint64(bytes[16:], x.low)
	dst.SetBytes(bytes[:])
	if negative {
		dst.Neg(dst)
	}
	return dst
}

// crossed returns Σ (u₀ + v₁)(u₁ + v₀) over consecutive pairs, for as many as u has,
// with entries from 0 to 2⁶³ − 1.
//
// Theorem (Winograd): add the same constant to each entry of x, y and the zero row, to
// give u, v and o. Then x·y = crossed(u, v) − crossed(u, o) − crossed(v, o) + crossed(o, o).
// Only the first term depends on both rows, and it takes half the multiplications of x·y.
func crossed(u, v []int64) (sum triple) {
	v = v[:len(u)]
	k := 0
	for ; k+8 <= len(u); k += 8 {
		a, b := (*[8]int64)(u[k:k+8]), (*[8]int64)(v[k:k+8])
		sum = sum.addProduct(a[0]+b[1], a[1]+b[0]).addProduct(a[2]+b[3], a[3]+b[2])
		sum = sum.addProduct(a[4]+b[5], a[5]+b[4]).addProduct(a[6]+b[7], a[7]+b[6])
	}
	for ; k < len(u); k += 2 {
		sum = sum.addProduct(u[k]+v[k+1], u[k+1]+v[k])
	}
	return sum
}
