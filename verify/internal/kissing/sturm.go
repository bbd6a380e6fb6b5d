package kissing

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/verify/internal/proof"
)

// A polynomial has integer coefficients, constant term first. The last is not zero.
// No method changes its receiver.
type polynomial []*big.Int

// times returns p·factor·t^shift.
func (p polynomial) times(factor *big.Int, shift int) polynomial {
	if len(p) == 0 || factor.Sign() == 0 {
		return nil
	}
	product := proof.IntZeros(len(p) + shift)
	for i, c := range p {
		product[i+shift].Mul(c, factor)
	}
	return product
}

func (p polynomial) minus(q polynomial) polynomial {
	difference := proof.IntZeros(max(len(p), len(q)))
	for i, c := range p {
		difference[i].Set(c)
	}
	for i, c := range q {
		difference[i].Sub(difference[i], c)
	}
	for len(difference) > 0 && difference[len(difference)-1].Sign() == 0 {
		difference = difference[:len(difference)-1]
	}
	return difference
}

func (p polynomial) derivative() polynomial {
	var d polynomial
	for i := 1; i < len(p); i++ {
		d = append(d, new(big.Int).Mul(p[i], big.NewInt(int64(i))))
	}
	return d
}

// primitive divides p by the positive greatest common divisor of its coefficients.
func (p polynomial) primitive() polynomial {
	content := new(big.Int)
	for _, c := range p {
		content.GCD(nil, nil, content, c)
	}
	quotient := make(polynomial, len(p))
	for i, c := range p {
		quotient[i] = new(big.Int).Quo(c, content)
	}
	return quotient
}

// negatedRemainder returns a positive multiple of −(p mod q).
func (p polynomial) negatedRemainder(q polynomial) polynomial {
	if q[len(q)-1].Sign() < 0 {
		q = polynomial{}.minus(q)
	}
	for len(p) >= len(q) {
		p = p.times(q[len(q)-1], 0).minus(q.times(p[len(p)-1], len(p)-len(q)))
	}
	return polynomial{}.minus(p).primitive()
}

// signAt returns the sign of p(t).
func (p polynomial) signAt(t *big.Rat) int {
	sum, power, term := new(big.Int), big.NewInt(1), new(big.Int)
	for _, c := range slices.Backward(p) {
		sum.Add(sum.Mul(sum, t.Num()), term.Mul(c, power))
		power.Mul(power, t.Denom())
	}
	return sum.Sign()
}

// signBeside returns the sign of p ≠ 0 just above t (side 1) or just below it (side −1).
func (p polynomial) signBeside(t *big.Rat, side int) int {
	if sign := p.signAt(t); sign != 0 {
		return sign
	}
	return side * p.derivative().signBeside(t, side)
}

// countRoots returns the number of distinct roots of p ≠ 0 in the open interval (a, b), and gcd(p, p′).
//
// Theorem (Sturm): that number is how many more changes of sign the sequence p, p′, −(p mod p′), …
// has just above a than just below b.
func (p polynomial) countRoots(ctx context.Context, a, b *big.Rat) (int, polynomial, error) {
	roots := 0
	signA, signB := p.signBeside(a, 1), p.signBeside(b, -1)
	for q := p.derivative(); len(q) > 0; p, q = q, p.negatedRemainder(q) {
		if err := proof.Stopped(ctx); err != nil {
			return 0, nil, err
		}
		nextA, nextB := q.signBeside(a, 1), q.signBeside(b, -1)
		if nextA != signA {
			roots++
		}
		if nextB != signB {
			roots--
		}
		signA, signB = nextA, nextB
	}
	return roots, p, nil
}

// nonnegativeOn decides whether p ≥ 0 on all of [a, b].
//
// Theorem: for a < b and p ≠ 0 that holds exactly if p is positive just above a, and has no root
// of odd multiplicity in (a, b). A root of multiplicity m is a root of the first m of p, gcd(p, p′),
// the gcd of that and its derivative, …, so the alternating sum of their counts counts the odd ones.
func (p polynomial) nonnegativeOn(ctx context.Context, a, b *big.Rat) (bool, error) {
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
