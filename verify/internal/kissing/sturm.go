package kissing

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/verify/internal/proof"
)

// A sturmPolynomial has integer coefficients, constant term first. The last is not zero.
// No method changes its receiver.
type sturmPolynomial []*big.Int

// times returns p·factor·t^shift.
func (p sturmPolynomial) times(factor *big.Int, shift int) sturmPolynomial {
	if len(p) == 0 || factor.Sign() == 0 {
		return nil
	}
	product := make(sturmPolynomial, len(p)+shift)
	for i := range product {
		product[i] = new(big.Int)
		if i >= shift {
			product[i].Mul(p[i-shift], factor)
		}
	}
	return product
}

func (p sturmPolynomial) minus(q sturmPolynomial) sturmPolynomial {
	difference := make(sturmPolynomial, max(len(p), len(q)))
	for i := range difference {
		difference[i] = new(big.Int)
		if i < len(p) {
			difference[i].Set(p[i])
		}
		if i < len(q) {
			difference[i].Sub(difference[i], q[i])
		}
	}
	for len(difference) > 0 && difference[len(difference)-1].Sign() == 0 {
		difference = difference[:len(difference)-1]
	}
	return difference
}

func (p sturmPolynomial) derivative() sturmPolynomial {
	var d sturmPolynomial
	for i := 1; i < len(p); i++ {
		d = append(d, new(big.Int).Mul(p[i], big.NewInt(int64(i))))
	}
	return d
}

// primitive divides p by the positive greatest common divisor of its coefficients.
func (p sturmPolynomial) primitive() sturmPolynomial {
	content := new(big.Int)
	for _, c := range p {
		content.GCD(nil, nil, content, c)
	}
	quotient := make(sturmPolynomial, len(p))
	for i, c := range p {
		quotient[i] = new(big.Int).Quo(c, content)
	}
	return quotient
}

// negatedRemainder returns a positive multiple of −(p mod q).
func (p sturmPolynomial) negatedRemainder(q sturmPolynomial) sturmPolynomial {
	if q[len(q)-1].Sign() < 0 {
		q = sturmPolynomial{}.minus(q)
	}
	for len(p) >= len(q) {
		p = p.times(q[len(q)-1], 0).minus(q.times(p[len(p)-1], len(p)-len(q)))
	}
	return sturmPolynomial{}.minus(p).primitive()
}

// signAt returns the sign of p(t).
func (p sturmPolynomial) signAt(t *big.Rat) int {
	sum, power, term := new(big.Int), big.NewInt(1), new(big.Int)
	for i := len(p) - 1; i >= 0; i-- {
		sum.Add(sum.Mul(sum, t.Num()), term.Mul(p[i], power))
		power.Mul(power, t.Denom())
	}
	return sum.Sign()
}

// signBeside returns the sign of p ≠ 0 just above t (side 1) or just below it (side −1).
func (p sturmPolynomial) signBeside(t *big.Rat, side int) int {
	if sign := p.signAt(t); sign != 0 {
		return sign
	}
	return side * p.derivative().signBeside(t, side)
}

// countRoots returns the number of distinct roots of p ≠ 0 in the open interval (a, b), and gcd(p, p′).
//
// Theorem (Sturm): that number is how many more changes of sign the sequence p, p′, −(p mod p′), …
// has just above a than just below b.
func (p sturmPolynomial) countRoots(ctx context.Context, a, b *big.Rat) (int, sturmPolynomial, error) {
	roots := 0
	signA, signB := p.signBeside(a, 1), p.signBeside(b, -1)
	for q := p.derivative(); len(q) > 0; p, q = q, p.negatedRemainder(q) {
		if err := proof.Stopped(ctx); err != nil {
			return 0, nil, err
		}
		if sign := q.signBeside(a, 1); sign != signA {
			roots, signA = roots+1, sign
		}
		if sign := q.signBeside(b, -1); sign != signB {
			roots, signB = roots-1, sign
		}
	}
	return roots, p, nil
}

// nonnegativeOn decides whether p ≥ 0 on all of [a, b].
//
// Theorem: for a < b and p ≠ 0 that holds exactly if p is positive just above a, and has no root
// of odd multiplicity in (a, b). A root of multiplicity m is a root of the first m of p, gcd(p, p′),
// the gcd of that and its derivative, …, so the alternating sum of their counts counts the odd ones.
func (p sturmPolynomial) nonnegativeOn(ctx context.Context, a, b *big.Rat) (bool, error) {
	if len(p) == 0 || a.Cmp(b) == 0 {
		return p.signAt(a) >= 0, nil
	}
	if p.signBeside(a, 1) < 0 {
		return false, nil
	}
	odd := 0
	for sign, q := 1, p.primitive(); len(q) > 1; sign = -sign {
		roots, gcd, err := q.countRoots(ctx, a, b)
		if err != nil {
			return false, err
		}
		odd, q = odd+sign*roots, gcd
	}
	return odd == 0, nil
}
