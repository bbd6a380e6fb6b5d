// Package rational recognises fractions in numbers that a solver found.
package rational

import "math/big"

// Simplest returns the first convergent of the continued fraction of x that lies within
// tolerance of it. It reports whether that is a surprise: any number has a fraction within
// about 1/q² of it, so a match means something only if q is far smaller than that allows.
func Simplest(x, tolerance *big.Rat) (fraction *big.Rat, convincing bool) {
	const surprise = 1 << 12 // a chance match is then rarer than about 1 in 4,000
	num, den := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	p, pBefore, q, qBefore := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for {
		term, rest := new(big.Int).DivMod(num, den, new(big.Int))
		p, pBefore = pBefore.Add(pBefore, new(big.Int).Mul(term, p)), p
		q, qBefore = qBefore.Add(qBefore, term.Mul(term, q)), q
		// The error of p/q is rest/(q·denominator of x).
		miss := new(big.Int).Mul(rest, tolerance.Denom())
		allowed := new(big.Int).Mul(tolerance.Num(), q)
		if rest.Sign() == 0 || miss.Cmp(allowed.Mul(allowed, x.Denom())) <= 0 {
			chance := new(big.Int).Mul(q, q)
			chance.Mul(chance, tolerance.Num()).Mul(chance, big.NewInt(surprise))
			return new(big.Rat).SetFrac(p, q), chance.Cmp(tolerance.Denom()) <= 0
		}
		num, den = den, rest
	}
}

// Recognize returns the fraction behind each value, or false if one of them has no convincing one.
func Recognize(values []*big.Float, tolerance *big.Rat) ([]*big.Rat, bool) {
	fractions := make([]*big.Rat, len(values))
	for i, value := range values {
		x, _ := value.Rat(nil)
		if x == nil {
			return nil, false
		}
		var convincing bool
		fractions[i], convincing = Simplest(x, tolerance)
		if !convincing {
			return nil, false
		}
	}
	return fractions, true
}
