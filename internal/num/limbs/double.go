package limbs

import (
	"math"
	"math/bits"

	"github.com/conecert/conecert/internal/num/dd"
)

// Double returns about x·2^exponent.
func (x *Float) Double(exponent int) dd.Float {
	if x.size == 0 {
		return dd.Float{}
	}
	first := bits.LeadingZeros64(x.limb[0])
	piece := func(offset int) float64 { return float64(int64(x.bitsAfter(first+offset) >> (wordBits - significand))) }
	hi, lo := piece(0)*0x1p-53, piece(significand)*0x1p-106
	sum, sign, top := hi+lo, float64(x.Sign()), x.topBit()+exponent
	return dd.Float{Hi: math.Ldexp(sign*sum, top), Lo: math.Ldexp(sign*(lo-(sum-hi)), top)}
}

// FromDouble returns about x·2^exponent, or 0 if x is not finite.
func FromDouble(x dd.Float, exponent int) Float {
	sum := Sum{Precision: 3}
	sum.addFloat(x.Hi, exponent)
	sum.addFloat(x.Lo, exponent)
	return sum.Take()
}
