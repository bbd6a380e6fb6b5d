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

// Zeros returns n zeros, each with room of its own for a few words, which spares most of them an allocation.
func Zeros(n int) []big.Int {
	const room = 4
	zeros, words := make([]big.Int, n), make([]big.Word, n*room)
	for k := range zeros {
		zeros[k].SetBits(words[k*room : k*room : (k+1)*room])
	}
	return zeros
}
