// Package outward rounds proved ranges outward, to the decimals that a person would quote.
package outward

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// Claim rounds each range of a claim as Range does.
func Claim(claim certificates.Claim, digits int, relative bool) certificates.Claim {
	bounds := Range(claim.Range(), digits, relative)
	claim.Lower, claim.Upper = bounds.Lower, bounds.Upper
	if claim.Relaxation != nil {
		relaxation := Range(*claim.Relaxation, digits, relative)
		claim.Relaxation = &relaxation
	}
	claim.LPBound = Range(certificates.Range{Upper: claim.LPBound}, digits, relative).Upper
	return claim
}

// Range keeps about two figures of the width, and every digit that the range reaches.
// Equal ends stay exact. An end that stands alone keeps two figures more than digits.
func Range(r certificates.Range, digits int, relative bool) certificates.Range {
	const spareFigures = 2
	const mostTries = 20 // a width that is exactly a power of ten loses a digit to any rounding
	switch {
	case r.Lower == nil && r.Upper == nil:
		return r
	case r.Lower == nil:
		return certificates.Range{Upper: exact.RoundUp(r.Upper, Places(r.Upper, digits+spareFigures))}
	case r.Upper == nil:
		return certificates.Range{Lower: exact.RoundDown(r.Lower, Places(r.Lower, digits+spareFigures))}
	case r.Lower.Cmp(r.Upper) >= 0:
		return r
	}
	reached, _ := r.Digits(relative)
	first := spareFigures - 1 - exact.Magnitude(exact.Sum(r.Upper, new(big.Rat).Neg(r.Lower)))
	if reached == 0 { // a wide range: each end deserves its own figures
		first = max(first, Places(r.Lower, digits), Places(r.Upper, digits))
	}
	for places := first; places < first+mostTries; places++ {
		outer := certificates.Range{Lower: exact.RoundDown(r.Lower, places), Upper: exact.RoundUp(r.Upper, places)}
		if kept, _ := outer.Digits(relative); kept >= reached {
			return outer
		}
	}
	return r
}

// Places returns the decimal places that keep so many significant figures of x.
func Places(x *big.Rat, figures int) int { return figures - 1 - exact.Magnitude(x) }
