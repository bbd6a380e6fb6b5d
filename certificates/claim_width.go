package certificates

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

// Width returns (upper − lower) / max(1, |lower|, |upper|), without the 1 if
// relative is set, or nil if an end is missing.
func (r Range) Width(relative bool) *big.Rat {
	if r.Lower == nil || r.Upper == nil {
		return nil
	}
	return exact.Fraction(r.width(relative))
}

// width is Width as n/d with d > 0. Cancelling is left out, since for long ends it costs far more than the rest.
func (r Range) width(relative bool) (n, d *big.Int) {
	n = new(big.Int).Mul(r.Upper.Num(), r.Lower.Denom())
	n.Sub(n, new(big.Int).Mul(r.Lower.Num(), r.Upper.Denom()))
	if n.Sign() == 0 {
		return n, big.NewInt(1)
	}
	sizes := []*big.Rat{new(big.Rat).Abs(r.Lower), new(big.Rat).Abs(r.Upper)}
	if !relative {
		sizes = append(sizes, big.NewRat(1, 1))
	}
	size := slices.MaxFunc(sizes, (*big.Rat).Cmp)
	d = new(big.Int).Mul(r.Lower.Denom(), r.Upper.Denom())
	return n.Mul(n, size.Denom()), d.Mul(d, size.Num())
}

// Reaches reports whether the range has both ends and a width of at most 10^-digits.
func (r Range) Reaches(digits int, relative bool) bool {
	if r.Lower == nil || r.Upper == nil {
		return false
	}
	n, d := r.width(relative)
	goal := exact.Pow10(-digits)
	return n.Mul(n, goal.Denom()).Cmp(d.Mul(d, goal.Num())) <= 0
}

// Digits returns the most digits, at least 0, that the range reaches. It
// reports false if an end is missing or the ends are equal.
func (r Range) Digits(relative bool) (int, bool) {
	if r.Lower == nil || r.Upper == nil {
		return 0, false
	}
	n, d := r.width(relative)
	if n.Sign() <= 0 {
		return 0, false
	}
	return exact.Magnitude(new(big.Rat).SetInt(d.Quo(d, n))), true
}
