package exact

import "math/big"

// An Interval is a closed interval of real numbers with binary floating-point
// ends. Every operation returns an interval that contains the exact result for
// all points of its operands, at the larger of their precisions.
//
// An Interval is immutable and safe to share. The zero value is the point 0.
// An operation panics if an end would exceed 2^(2^28) in size.
type Interval struct{ lo, hi *big.Float }

// maxIntervalExponent keeps all ends so far inside big.Float's range that no
// single operation underflows or overflows, which would ignore the rounding mode.
const maxIntervalExponent = 1 << 28

// RatInterval returns the narrowest interval around x with ends of prec bits.
func RatInterval(x *big.Rat, prec uint) Interval {
	return newInterval(floatDown(prec).SetRat(orZero(x)), floatUp(prec).SetRat(orZero(x)))
}

// IntInterval returns the narrowest interval around x with ends of prec bits.
func IntInterval(x *big.Int, prec uint) Interval {
	return newInterval(floatDown(prec).SetInt(orZero(x)), floatUp(prec).SetInt(orZero(x)))
}

// Int64Interval returns the narrowest interval around x with ends of prec bits.
func Int64Interval(x int64, prec uint) Interval { return IntInterval(big.NewInt(x), prec) }

// A big.Float of precision 0 would adopt the precision of its operands.
func floatDown(prec uint) *big.Float {
	return new(big.Float).SetPrec(max(prec, 1)).SetMode(big.ToNegativeInf)
}

func floatUp(prec uint) *big.Float {
	return new(big.Float).SetPrec(max(prec, 1)).SetMode(big.ToPositiveInf)
}

func newInterval(lo, hi *big.Float) Interval {
	return Interval{keepInRange(lo, -1), keepInRange(hi, +1)}
}

// keepInRange moves a vanishingly small end in the given direction, to zero or
// to the edge of the range.
func keepInRange(end *big.Float, direction int) *big.Float {
	exponent := end.MantExp(nil)
	if exponent > maxIntervalExponent {
		panic("exact: interval exponent overflow")
	}
	if exponent >= -maxIntervalExponent {
		return end
	}
	z := new(big.Float).SetPrec(end.Prec())
	if end.Sign() == direction {
		z.SetInt64(int64(direction))
	}
	return z.SetMantExp(z, -maxIntervalExponent)
}

// ends returns the two ends, which the caller must not change.
func (x Interval) ends() (lo, hi *big.Float) {
	if x.lo == nil {
		zero := new(big.Float)
		return zero, zero
	}
	return x.lo, x.hi
}

// Prec returns the precision of x in bits.
func (x Interval) Prec() uint {
	lo, hi := x.ends()
	return max(lo.Prec(), hi.Prec())
}

// WithPrec returns x at another precision, rounded outward.
func (x Interval) WithPrec(prec uint) Interval {
	lo, hi := x.ends()
	return newInterval(floatDown(prec).Set(lo), floatUp(prec).Set(hi))
}

// Lower returns the lower end of x, exactly.
func (x Interval) Lower() *big.Rat {
	lo, _ := x.ends()
	r, _ := lo.Rat(nil)
	return r
}

// Upper returns the upper end of x, exactly.
func (x Interval) Upper() *big.Rat {
	_, hi := x.ends()
	r, _ := hi.Rat(nil)
	return r
}

// Contains reports whether r is a point of x.
func (x Interval) Contains(r *big.Rat) bool {
	r = orZero(r)
	return x.Lower().Cmp(r) <= 0 && r.Cmp(x.Upper()) <= 0
}

// Positive reports whether every point of x is above zero.
func (x Interval) Positive() bool {
	lo, _ := x.ends()
	return lo.Sign() > 0
}

// Nonnegative reports whether no point of x is below zero.
func (x Interval) Nonnegative() bool {
	lo, _ := x.ends()
	return lo.Sign() >= 0
}

// Negative reports whether every point of x is below zero.
func (x Interval) Negative() bool {
	_, hi := x.ends()
	return hi.Sign() < 0
}

// isZero reports whether x is the single point 0.
func (x Interval) isZero() bool {
	lo, hi := x.ends()
	return lo.Sign() == 0 && hi.Sign() == 0
}

// String shows both ends exactly, in hexadecimal. For decimals, round Lower and Upper outward.
func (x Interval) String() string {
	lo, hi := x.ends()
	return "[" + lo.Text('x', -1) + ", " + hi.Text('x', -1) + "]"
}

// Hull returns the smallest interval that contains x and y.
func (x Interval) Hull(y Interval) Interval {
	a, b := x.ends()
	c, d := y.ends()
	return Interval{lesserFloat(a, c), greaterFloat(b, d)}.WithPrec(max(x.Prec(), y.Prec()))
}

func lesserFloat(a, b *big.Float) *big.Float {
	if a.Cmp(b) <= 0 {
		return a
	}
	return b
}

func greaterFloat(a, b *big.Float) *big.Float {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

// Neg returns −x, exactly.
func (x Interval) Neg() Interval {
	lo, hi := x.ends()
	// A fresh big.Float takes its operand's precision, so nothing is rounded.
	return Interval{new(big.Float).Neg(hi), new(big.Float).Neg(lo)}
}

// Abs returns |x|, exactly.
func (x Interval) Abs() Interval {
	lo, hi := x.ends()
	switch {
	case lo.Sign() >= 0:
		return x
	case hi.Sign() <= 0:
		return x.Neg()
	}
	return Interval{floatDown(x.Prec()), greaterFloat(new(big.Float).Neg(lo), hi)}
}

// Scale returns x·2^k. It panics if |k| exceeds 2^28.
func (x Interval) Scale(k int) Interval {
	if k < -maxIntervalExponent || k > maxIntervalExponent {
		panic("exact: interval exponent overflow")
	}
	lo, hi := x.ends()
	return newInterval(new(big.Float).SetMantExp(lo, k), new(big.Float).SetMantExp(hi, k))
}

// Add returns x + y.
func (x Interval) Add(y Interval) Interval {
	a, b := x.ends()
	c, d := y.ends()
	prec := max(x.Prec(), y.Prec())
	return newInterval(floatDown(prec).Add(a, c), floatUp(prec).Add(b, d))
}

// Sub returns x − y.
func (x Interval) Sub(y Interval) Interval {
	a, b := x.ends()
	c, d := y.ends()
	// big.Float computes 0 − d by rounding d and then negating, which goes the
	// wrong way. Here the result is never narrower than d, so nothing is rounded.
	prec := max(x.Prec(), y.Prec())
	return newInterval(floatDown(prec).Sub(a, d), floatUp(prec).Sub(b, c))
}

// Mul returns x·y.
func (x Interval) Mul(y Interval) Interval {
	a, b := x.ends()
	c, d := y.ends()
	prec := max(x.Prec(), y.Prec())
	hull := func(p, q, r, s *big.Float) Interval {
		return newInterval(floatDown(prec).Mul(p, q), floatUp(prec).Mul(r, s))
	}
	switch {
	case a.Sign() >= 0 && c.Sign() >= 0:
		return hull(a, c, b, d)
	case a.Sign() >= 0 && d.Sign() <= 0:
		return hull(b, c, a, d)
	case b.Sign() <= 0 && c.Sign() >= 0:
		return hull(a, d, b, c)
	case b.Sign() <= 0 && d.Sign() <= 0:
		return hull(b, d, a, c)
	}
	// One factor has zero inside it.
	return hull(a, d, a, c).Hull(hull(b, c, b, d))
}

// Square returns x², which unlike x.Mul(x) is never negative.
func (x Interval) Square() Interval {
	size := x.Abs()
	return size.Mul(size)
}

// Quo returns x/y. It reports false if y contains zero.
func (x Interval) Quo(y Interval) (Interval, bool) {
	switch {
	case y.Positive():
		return x.quoPositive(y), true
	case y.Negative():
		return x.Neg().quoPositive(y.Neg()), true
	}
	return Interval{}, false
}

func (x Interval) quoPositive(y Interval) Interval {
	a, b := x.ends()
	underA, underB := y.hi, y.lo
	if a.Sign() < 0 {
		underA = y.lo
	}
	if b.Sign() < 0 {
		underB = y.hi
	}
	prec := max(x.Prec(), y.Prec())
	return newInterval(floatDown(prec).Quo(a, underA), floatUp(prec).Quo(b, underB))
}

// Sqrt returns √x. It reports false if x has a negative point.
func (x Interval) Sqrt() (Interval, bool) {
	if !x.Nonnegative() {
		return Interval{}, false
	}
	return x.sqrtNonnegative(), true
}

func (x Interval) sqrtNonnegative() Interval {
	lo, hi := x.ends()
	return newInterval(directedSqrt(floatDown(x.Prec()), lo), directedSqrt(floatUp(x.Prec()), hi))
}

// directedSqrt sets z to √x, rounded by z's mode; z must be as precise as x.
// big.Float.Sqrt ignores the mode, so the root is taken in the integers.
func directedSqrt(z, x *big.Float) *big.Float {
	shift := int(z.Prec()) + 2 - x.MantExp(nil)/2
	square, _ := new(big.Float).SetMantExp(x, 2*shift).Int(nil) // a whole number already
	root := new(big.Int).Sqrt(square)
	if z.Mode() == big.ToPositiveInf && new(big.Int).Mul(root, root).Cmp(square) != 0 {
		root.Add(root, big.NewInt(1))
	}
	z.SetInt(root)
	return z.SetMantExp(z, -shift)
}
