package arith

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/internal/num/dd"
	"github.com/conecert/conecert/internal/num/limbs"
)

// Convert sets dst to src·2^exponent, carried from one arithmetic to another.
func Convert[T, U any](to Kernels[U], dst []U, from Kernels[T], src []T, exponent int) {
	switch dst := any(dst).(type) {
	case []dd.Float:
		if src, ok := any(src).([]float64); ok {
			for i, x := range src {
				dst[i] = dd.Float{Hi: math.Ldexp(x, exponent)}
			}
			return
		}
		if src, ok := any(src).([]long); ok {
			for i := range src {
				dst[i] = src[i].Double(exponent)
			}
			return
		}
	case []long:
		if src, ok := any(src).([]dd.Float); ok {
			for i, x := range src {
				dst[i] = limbs.FromDouble(x, exponent)
			}
			return
		}
	}
	for i, x := range src {
		value := from.Big(x)
		dst[i] = to.FromBig(value.SetMantExp(value, exponent))
	}
}

func (floats) FromBig(x *big.Float) float64 {
	value, _ := x.Float64()
	return value
}

func (doubles) FromBig(x *big.Float) dd.Float {
	hi := floats{}.FromBig(x)
	if math.IsInf(hi, 0) {
		return dd.Float{Hi: hi}
	}
	return dd.Float{Hi: hi, Lo: floats{}.FromBig(new(big.Float).Sub(x, big.NewFloat(hi)))}
}

func (k fixed) FromBig(x *big.Float) long      { return k.p.FromBig(x) }
func (k bigs) FromBig(x *big.Float) *big.Float { return k.fresh().Set(x) }
