package exact

import (
	"math/big"
	"math/bits"
)

// The functions of this file shrink their argument by an identity, sum a Taylor
// series in interval arithmetic, and add a bound on its remainder. Guard bits
// and stopping rules affect only the width of a result, never its truth.

const guardBits = 40

// Pi returns an interval around π with ends of prec bits.
func Pi(prec uint) Interval {
	return arctan(Int64Interval(1, prec+guardBits)).Scale(2).WithPrec(prec)
}

// Sin returns sin x.
func (x Interval) Sin() Interval {
	sin, _ := x.sinCos()
	return sin
}

// Cos returns cos x.
func (x Interval) Cos() Interval {
	_, cos := x.sinCos()
	return cos
}

// Asin returns arcsin x. It reports false if x has a point outside [−1, 1].
func (x Interval) Asin() (Interval, bool) {
	if _, size := x.Abs().ends(); size.Cmp(big.NewFloat(1)) > 0 {
		return Interval{}, false
	}
	return x.increasing(arcsin), true
}

// Log returns the natural logarithm of x. It reports false unless x is positive.
func (x Interval) Log() (Interval, bool) {
	if !x.Positive() {
		return Interval{}, false
	}
	return x.increasing(logarithm), true
}

// increasing encloses an increasing function on x by its values at the ends.
func (x Interval) increasing(f func(point Interval) Interval) Interval {
	lo, hi := x.ends()
	at := func(end *big.Float) Interval { return f(Interval{end, end}.WithPrec(x.Prec() + guardBits)) }
	return at(lo).Hull(at(hi)).WithPrec(x.Prec())
}

// exponent returns an e with |x| < 2^e.
func (x Interval) exponent() int {
	_, size := x.Abs().ends()
	return size.MantExp(nil)
}

// plusOrMinus returns x widened on both sides by the largest value of |radius|.
func (x Interval) plusOrMinus(radius Interval) Interval { return x.Add(radius.Hull(radius.Neg())) }

// negligible reports whether adding term no longer improves a sum of the size of first.
func negligible(term, first Interval) bool {
	return term.isZero() || term.exponent() < max(first.exponent()-int(first.Prec()), 2-maxIntervalExponent)
}

// reductions balances steps of argument reduction against terms of a series: about √prec/3.
func reductions(prec uint) int { return 2 + 1<<(bits.Len(prec)/2)/3 }

// sinCos evaluates at the lower end and adds the width, as both slopes are at most 1.
func (x Interval) sinCos() (sin, cos Interval) {
	prec := x.Prec()
	one := Int64Interval(1, prec)
	unit := one.Hull(one.Neg())
	if x.exponent() > int(prec)+1024 {
		return unit, unit
	}
	lo, _ := x.ends()
	point := Interval{lo, lo}
	halvings := max(0, point.exponent()+reductions(prec))
	sin, cos = sinCosSeries(point.WithPrec(prec + guardBits + 2*uint(halvings)).Scale(-halvings))
	for range halvings {
		sin, cos = sin.Mul(cos).Scale(1), one.Sub(sin.Square().Scale(1))
	}
	finish := func(value Interval) Interval {
		a, b := value.plusOrMinus(x.Sub(point)).ends()
		return Interval{greaterFloat(a, unit.lo), lesserFloat(b, unit.hi)}.WithPrec(prec)
	}
	return finish(sin), finish(cos)
}

// sinCosSeries sums both Taylor series below some degree k. By Lagrange's form
// each remainder is at most |x|^k/k!, since no derivative exceeds 1 in size.
func sinCosSeries(x Interval) (sin, cos Interval) {
	term := Int64Interval(1, x.Prec()) // ±x^k/k!
	for k := int64(0); k < 2 || !negligible(term, x); k++ {
		if k%2 == 0 {
			cos = cos.Add(term)
		} else {
			sin, term = sin.Add(term), term.Neg()
		}
		term = term.Mul(x).quoPositive(Int64Interval(k+1, 32))
	}
	return sin.plusOrMinus(term), cos.plusOrMinus(term)
}

// oddSeries returns Σ t·ratio^k/(2k+1) for |ratio| ≤ 1/2: arctan t if ratio is
// −t², artanh t if it is t². The terms from k on are dominated by a geometric
// series whose sum is at most 2·|t·ratio^k|.
func oddSeries(t, ratio Interval) Interval {
	var sum Interval
	power := t
	for k := int64(0); !negligible(power, t); k++ {
		sum = sum.Add(power.quoPositive(Int64Interval(2*k+1, 32)))
		power = power.Mul(ratio)
	}
	return sum.plusOrMinus(power.Scale(1))
}

// arctan uses arctan t = 2 arctan(t/(1 + √(1 + t²))) at least twice, which
// brings every t below tan(π/8) < 1/2.
func arctan(t Interval) Interval {
	one, halvings := Int64Interval(1, t.Prec()), reductions(t.Prec())
	for range halvings {
		t = t.quoPositive(one.Add(one.Add(t.Square()).sqrtNonnegative()))
	}
	return oddSeries(t, t.Square().Neg()).Scale(halvings)
}

// arcsin uses arcsin x = 2 arctan(x/(1 + √((1 − x)(1 + x)))), for |x| ≤ 1.
func arcsin(x Interval) Interval {
	one := Int64Interval(1, x.Prec())
	cos := one.Sub(x).Mul(one.Add(x)).sqrtNonnegative()
	return arctan(x.quoPositive(one.Add(cos))).Scale(1)
}

// logarithm writes the point x as m·2^e with m in [2/3, 4/3], so that nothing
// cancels near x = 1.
func logarithm(x Interval) Interval {
	e := x.Mul(Int64Interval(3, 2)).exponent() - 2
	result := logNearOne(x.Scale(-e))
	if e == 0 {
		return result
	}
	return result.Add(logNearOne(Int64Interval(2, x.Prec())).Mul(Int64Interval(int64(e), 32)))
}

// logNearOne uses log m = 2 artanh((m − 1)/(m + 1)), for m in [1/2, 2],
// and artanh t = 2 artanh(t/(1 + √(1 − t²))), which about halves t.
func logNearOne(m Interval) Interval {
	const bitsPerHalving = 2048 // a root costs many products, so it pays only where the series is long
	one, halvings := Int64Interval(1, m.Prec()), int(m.Prec()/bitsPerHalving)
	t := m.Sub(one).quoPositive(m.Add(one))
	for range halvings {
		t = t.quoPositive(one.Add(one.Sub(t.Square()).sqrtNonnegative()))
	}
	return oddSeries(t, t.Square()).Scale(1 + halvings)
}
