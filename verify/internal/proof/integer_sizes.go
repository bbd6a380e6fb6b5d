package proof

import (
	"math/big"

	"github.com/conecert/conecert/exact"
)

// LongestBits returns the length of the longest of the integers.
func LongestBits(integers []*big.Int) (bits int) {
	for _, n := range integers {
		bits = max(bits, n.BitLen())
	}
	return bits
}

// ClearDenominators is exact.ClearDenominators, unless the common denominator makes the integers too large to hold.
func (env Env) ClearDenominators(values []*big.Rat) ([]*big.Int, *big.Int, error) {
	denominator := exact.CommonDenominator(values)
	if err := env.Afford(float64(len(values)) * float64(denominator.BitLen()) / 8); err != nil {
		return nil, nil, err
	}
	return exact.ScaleToIntegers(values, denominator), denominator, nil
}
