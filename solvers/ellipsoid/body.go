// Package ellipsoid maximises a linear function over a convex body by the
// central-cut ellipsoid method, in the rounded form of Grötschel, Lovász and
// Schrijver.
//
// The method runs on (K − a₀)/R, which lies in the unit ball, and rounds the
// centre and the matrix to p bits after the binary point at every step. Its
// bounds are only as good as the oracle; package prove has them checked for the
// bodies that it knows.
package ellipsoid

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

// A Body is a convex set K with B(a₀, r) ⊂ K ⊂ B(a₀, R), given by an exact separation oracle.
type Body interface {
	// Balls returns a₀, r and R.
	Balls() (center []*big.Rat, inner, outer *big.Rat)
	// Separate returns nil if x lies in the body, and otherwise a cut. It must not change x.
	Separate(x Point) *Cut
}

// A Point has the coordinates Numerators[i]/Denominator, with Denominator > 0.
// They are not in lowest terms, because a gcd of p bits costs more than a step.
type Point struct {
	Numerators  []*big.Int
	Denominator *big.Int
}

// Rats returns the coordinates in lowest terms, or nil if a number is missing or the denominator is 0.
func (x Point) Rats() []*big.Rat {
	if x.Denominator == nil || x.Denominator.Sign() == 0 || slices.Contains(x.Numerators, nil) {
		return nil
	}
	rats := make([]*big.Rat, len(x.Numerators))
	for i, numerator := range x.Numerators {
		rats[i] = new(big.Rat).SetFrac(numerator, x.Denominator)
	}
	return rats
}

// A Cut separates a point x from the body.
type Cut struct {
	// Inward is a nonzero vector a with aᵀy ≥ aᵀx for every y in the body. Short entries make the step cheap.
	Inward []*big.Int
	// Reason is optional. It is kept in Result.Reasons, for a certificate.
	Reason certificates.EllipsoidCut
}
