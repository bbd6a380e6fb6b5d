package exact

import "math/big"

// Floor returns the greatest integer that is at most x.
func Floor(x *big.Rat) *big.Int {
	if x == nil {
		return nil
	}
	return new(big.Int).Div(x.Num(), x.Denom()) // Euclidean, and the denominator is positive
}

// Ceil returns the least integer that is at least x.
func Ceil(x *big.Rat) *big.Int {
	n := Floor(x)
	if x != nil && !x.IsInt() {
		n.Add(n, big.NewInt(1))
	}
	return n
}

// Pow10 returns 10^k.
func Pow10(k int) *big.Rat { return timesPow10(big.NewInt(1), k) }

// Pow2 returns 2^k.
func Pow2(k int) *big.Rat {
	x := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(k, -k))))
	if k < 0 {
		x.Inv(x)
	}
	return x
}

// RoundDown returns the greatest multiple of 10^-places that is at most x.
func RoundDown(x *big.Rat, places int) *big.Rat {
	if x == nil {
		return nil
	}
	n := new(big.Int).Mul(x.Num(), pow10(max(places, 0)))
	d := new(big.Int).Mul(x.Denom(), pow10(max(-places, 0)))
	return timesPow10(n.Div(n, d), -places) // Euclidean, and d is positive
}

// RoundUp returns the least multiple of 10^-places that is at least x.
func RoundUp(x *big.Rat, places int) *big.Rat {
	if x == nil {
		return nil
	}
	down := RoundDown(new(big.Rat).Neg(x), places)
	return down.Neg(down)
}

// Magnitude returns the k with 10^k ≤ |x| < 10^(k+1), and 0 for x = 0.
func Magnitude(x *big.Rat) int {
	if x == nil || x.Sign() == 0 {
		return 0
	}
	size := new(big.Rat).Abs(x)
	k := int(int64(x.Num().BitLen()-x.Denom().BitLen()) * 301_030 / 1_000_000)
	for Pow10(k).Cmp(size) > 0 {
		k--
	}
	for Pow10(k+1).Cmp(size) <= 0 {
		k++
	}
	return k
}
