package exact

import "math/big"

// ClearDenominators returns the least positive denominator, and integers, such
// that values[i] = integers[i]/denominator. The integers may share memory with values.
func ClearDenominators(values []*big.Rat) (integers []*big.Int, denominator *big.Int) {
	denominator = CommonDenominator(values)
	return ScaleToIntegers(values, denominator), denominator
}

// CommonDenominator returns the least common multiple of the denominators of values.
func CommonDenominator(values []*big.Rat) *big.Int {
	const few = 256 // past so many, halves spare dividing a long multiple by each denominator
	if len(values) > few {
		first, second := CommonDenominator(values[:len(values)/2]), CommonDenominator(values[len(values)/2:])
		first.Quo(first, new(big.Int).GCD(nil, nil, first, second))
		return first.Mul(first, second)
	}
	denominator := big.NewInt(1)
	var quotient, remainder big.Int
	for _, x := range values {
		if x == nil || x.IsInt() {
			continue
		}
		if quotient.QuoRem(denominator, x.Denom(), &remainder); remainder.Sign() != 0 {
			quotient.GCD(nil, nil, &remainder, x.Denom())
			denominator.Mul(denominator, quotient.Quo(x.Denom(), &quotient))
		}
	}
	return denominator
}

// ScaleToIntegers returns values times multiple, a positive multiple of all
// their denominators. The integers may share memory with values.
func ScaleToIntegers(values []*big.Rat, multiple *big.Int) []*big.Int {
	multiple = orZero(multiple)
	integers := make([]*big.Int, len(values))
	var quotient, remainder big.Int
	for i, x := range values {
		x = orZero(x)
		switch {
		case multiple.BitLen() == 1:
			integers[i] = x.Num()
		case x.IsInt():
			integers[i] = new(big.Int).Mul(multiple, x.Num())
		default:
			quotient.QuoRem(multiple, x.Denom(), &remainder)
			integers[i] = new(big.Int).Mul(&quotient, x.Num())
		}
	}
	return integers
}
