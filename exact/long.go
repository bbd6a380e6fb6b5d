package exact

import "math/big"

// The sum and the product of math/big cancel last, at a cost that is quadratic in the longer operand.
// These cancel first, so a long number costs about linear time beside a short one, and so do two long decimals.

func isLong(x *big.Rat) bool { return !x.IsInt() && x.Denom().BitLen() >= longBits }

// reduced returns n/d for coprime n and d > 0.
func reduced(n, d *big.Int) *big.Rat {
	x := new(big.Rat).SetInt(n)
	x.Denom().Set(d) // Denom is a reference, as x has been set
	return x
}

// Product returns x·y.
func Product(x, y *big.Rat) *big.Rat {
	x, y = orZero(x), orZero(y)
	if x.IsInt() && y.IsInt() || x.Sign() == 0 || y.Sign() == 0 {
		return new(big.Rat).Mul(x, y)
	}
	if !isLong(x) && !isLong(y) {
		return Fraction(new(big.Int).Mul(x.Num(), y.Num()), new(big.Int).Mul(x.Denom(), y.Denom()))
	}
	a, b := Fraction(x.Num(), y.Denom()), Fraction(y.Num(), x.Denom())
	return reduced(new(big.Int).Mul(a.Num(), b.Num()), new(big.Int).Mul(a.Denom(), b.Denom()))
}

// plus returns x + y. Only a divisor of both denominators can cancel (Henrici).
func plus(x, y *big.Rat) *big.Rat {
	if !isLong(x) && !isLong(y) {
		return new(big.Rat).Add(x, y)
	}
	common := new(big.Int).GCD(nil, nil, x.Denom(), y.Denom())
	onlyX, onlyY := new(big.Int).Quo(x.Denom(), common), new(big.Int).Quo(y.Denom(), common)
	top := new(big.Int).Mul(x.Num(), onlyY)
	part := Fraction(top.Add(top, new(big.Int).Mul(y.Num(), onlyX)), common)
	if part.Sign() == 0 {
		return part
	}
	return reduced(part.Num(), onlyX.Mul(onlyX.Mul(onlyX, onlyY), part.Denom()))
}
