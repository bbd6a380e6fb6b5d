// Package limbs is floating-point arithmetic of up to MostBits bits that allocates nothing.
//
// Exponents count whole words, so no operation shifts bits, at the price of one word more than the
// precision needs. Every result is a Sum of products, cut off once. Large matrix products are split onto float64.
package limbs

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

const (
	wordBits    = 64
	significand = 53 // of a float64
	mostLimbs   = 10
	// MostBits is the highest Precision.
	MostBits = (mostLimbs - 1) * wordBits
	// Bytes is the size of a Float.
	Bytes = 8 * (mostLimbs + 1)
)

// A Float is ±Σ limb[i]·B^(exponent−1−i), with B = 2⁶⁴. The zero value is 0.
type Float struct {
	limb     [mostLimbs]uint64
	exponent int32
	size     uint8 // the limbs in use, of which the first and the last are not 0
	negative bool
}

// A Precision is a number of limbs. The first may hold a single bit.
type Precision int

// For returns the least Precision that holds so many bits, which are at most MostBits.
func For(bits int) Precision { return Precision((bits+wordBits-1)/wordBits + 1) }

// Bits returns how many bits it holds at least.
func (p Precision) Bits() int { return (int(p) - 1) * wordBits }

// Sign returns −1, 0 or 1.
func (x *Float) Sign() int {
	switch {
	case x.size == 0:
		return 0
	case x.negative:
		return -1
	}
	return 1
}

// Neg returns −x.
func (x Float) Neg() Float {
	x.negative = !x.negative && x.size > 0
	return x
}

// topBit returns the least e with |x| < 2^e, for an x that is not 0.
func (x *Float) topBit() int { return wordBits*int(x.exponent) - bits.LeadingZeros64(x.limb[0]) }

// Split returns about x as fraction·2^exponent, with a fraction of size from 1/2 to 1, or 0.
func (x *Float) Split() (fraction float64, exponent int) {
	if x.size == 0 {
		return 0, 0
	}
	shift := uint(bits.LeadingZeros64(x.limb[0]))
	return float64(x.Sign()) * float64(x.limb[0]<<shift|x.limb[1]>>(wordBits-shift)) * 0x1p-64, x.topBit()
}

// Scaled returns x·2^exponent exactly, or 0 if x is not finite.
func Scaled(x float64, exponent int) Float {
	sum := Sum{Precision: 2}
	sum.addFloat(x, exponent)
	return sum.Take()
}

// Big returns x exactly.
func (x *Float) Big() *big.Float {
	var bytes [8 * mostLimbs]byte
	for i, limb := range x.limb[:x.size] {
		binary.BigEndian.PutUint64(bytes[8*i:], limb)
	}
	value := new(big.Float).SetInt(new(big.Int).SetBytes(bytes[:8*int(x.size)]))
	if x.negative {
		value.Neg(value)
	}
	return value.SetMantExp(value, wordBits*(int(x.exponent)-int(x.size)))
}

// FromBig cuts off a finite x.
func (p Precision) FromBig(x *big.Float) (result Float) {
	exponent := (x.MantExp(nil) + wordBits - 1) >> 6
	whole, _ := new(big.Float).SetMantExp(x, wordBits*(int(p)-exponent)).Int(nil)
	var bytes [8 * mostLimbs]byte
	whole.FillBytes(bytes[:8*p])
	for i := range p {
		if result.limb[i] = binary.BigEndian.Uint64(bytes[8*i:]); result.limb[i] != 0 {
			result.size, result.exponent, result.negative = uint8(i+1), int32(exponent), x.Sign() < 0
		}
	}
	return result
}

// Mul returns x·y.
func (p Precision) Mul(x, y *Float) Float {
	sum := Sum{Precision: p}
	sum.AddProduct(x, y)
	return sum.Take()
}

// AddMul returns x + a·b.
func (p Precision) AddMul(x, a, b *Float) Float {
	sum := Sum{Precision: p}
	sum.AddProduct(a, b)
	sum.Add(x)
	return sum.Take()
}

var one, minusHalf = Scaled(1, 0), Scaled(-0.5, 0)

// newton calls step, which doubles the correct bits of an estimate from float64, at the precisions that it needs.
func (p Precision) newton(step func(Precision)) {
	for correct := 50; correct < p.Bits()+2; {
		correct *= 2
		step(min(p, For(correct)))
	}
}

// Inverse returns 1/x, or 0 for 0.
func (p Precision) Inverse(x *Float) Float {
	fraction, exponent := x.Split()
	r, minusX := Scaled(1/fraction, -exponent), x.Neg()
	p.newton(func(q Precision) {
		defect := q.AddMul(&one, &minusX, &r)
		r = q.AddMul(&r, &r, &defect)
	})
	return r
}

// Sqrt returns the root of a positive x, or else 0.
func (p Precision) Sqrt(x *Float) Float {
	fraction, exponent := x.Split()
	r, half := Scaled(1/math.Sqrt(math.Ldexp(fraction, exponent&1)), -(exponent>>1)), minusHalf.Neg()
	minusHalfX := p.Mul(&minusHalf, x)
	p.newton(func(q Precision) { // towards 1/√x
		square := q.Mul(&r, &r)
		defect := q.AddMul(&half, &minusHalfX, &square)
		r = q.AddMul(&r, &r, &defect)
	})
	return p.Mul(x, &r)
}
