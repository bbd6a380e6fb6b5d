// Package properties is a start for property tests of your own. See docs/properties.md.
package properties

import (
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/fuzz"
)

func TestScaledElliptope(t *testing.T) {
	scaledLiesInTA := func(factor *big.Rat) gopter.Prop {
		return prop.ForAll(func(z fuzz.ElliptopePoint) *gopter.PropResult {
			x := z.Matrix()
			for i := range x {
				for j := range i {
					x[i][j] = new(big.Rat).Mul(factor, x[i][j])
					x[j][i] = x[i][j]
				}
			}
			return fuzz.InTA(x)
		}, fuzz.ElliptopePoints())
	}
	s := fuzz.NewSuite(t)
	s.Holds("scaled by 1/2", scaledLiesInTA(big.NewRat(1, 2)))
	s.Falsifies("scaled by 3/4", scaledLiesInTA(big.NewRat(3, 4)))
}
