package dd

import (
	"math"
	"math/big"
)

// Float is the number Hi + Lo, where Lo is at most about half an ulp of Hi: some 32 digits, in the
// range of float64. Float{Hi: x} is the float64 x. Overflow gives an infinite or NaN Hi.
//
// The algorithms are Dekker's and Knuth's; Joldes, Muller and Popescu bound their relative errors
// by a few units of 2⁻¹⁰⁶.
type Float struct{ Hi, Lo float64 }

func twoSum(a, b float64) (sum, err float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// normalized is exact if |hi| ≥ |lo|.
func normalized(hi, lo float64) Float {
	sum := hi + lo
	return Float{sum, lo - (sum - hi)}
}

// product returns x·y, not normalised. The conversion keeps the compiler from fusing.
func product(x, y Float) (hi, lo float64) {
	hi = float64(x.Hi * y.Hi)
	return hi, math.FMA(x.Hi, y.Hi, -hi) + (x.Hi*y.Lo + x.Lo*y.Hi)
}

// Add returns x + y.
func (x Float) Add(y Float) Float {
	hi, hiErr := twoSum(x.Hi, y.Hi)
	lo, loErr := twoSum(x.Lo, y.Lo)
	z := normalized(hi, hiErr+lo)
	return normalized(z.Hi, z.Lo+loErr)
}

// Sub returns x − y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Neg returns −x.
func (x Float) Neg() Float { return Float{-x.Hi, -x.Lo} }

// Abs returns |x|.
func (x Float) Abs() Float {
	if x.Hi < 0 {
		return x.Neg()
	}
	return x
}

// Less reports whether x < y.
func (x Float) Less(y Float) bool { return x.Hi < y.Hi || x.Hi == y.Hi && x.Lo < y.Lo }

// Mul returns x·y.
func (x Float) Mul(y Float) Float { return normalized(product(x, y)) }

// AddMul returns x + a·b. It is quicker than Add and Mul; its error is small beside |x| + |a·b|.
func (x Float) AddMul(a, b Float) Float {
	hi, lo := product(a, b)
	sum, err := twoSum(x.Hi, hi)
	return normalized(sum, err+(lo+x.Lo))
}

// Div returns x/y.
func (x Float) Div(y Float) Float {
	q := x.Hi / y.Hi
	rest := math.FMA(-q, y.Hi, x.Hi) + x.Lo - q*y.Lo
	return normalized(q, rest/y.Hi)
}

// Sqrt returns the square root of x, with a NaN Hi if x is negative.
func (x Float) Sqrt() Float {
	if x.Hi == 0 {
		return Float{}
	}
	root := math.Sqrt(x.Hi)
	return normalized(root, (math.FMA(-root, root, x.Hi)+x.Lo)/(2*root))
}

// Rat returns the exact value of x, or nil if it is not finite.
func (x Float) Rat() *big.Rat {
	hi, lo := new(big.Rat).SetFloat64(x.Hi), new(big.Rat).SetFloat64(x.Lo)
	if hi == nil || lo == nil {
		return nil
	}
	return hi.Add(hi, lo)
}
