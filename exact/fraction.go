package exact

import (
	"math/big"
	"math/bits"
	"slices"
)

// longBits is the length from which a greatest common divisor, whose time is quadratic, is worth avoiding.
const longBits = 4096

// Fraction returns n/d in lowest terms, or nil if d is 0. Where d is
// mostly twos and fives, as for a long decimal, it takes the time of a few products.
func Fraction(n, d *big.Int) *big.Rat {
	n, d = orZero(n), orZero(d)
	if d.Sign() == 0 {
		return nil
	}
	if d.Sign() > 0 && n.Sign() != 0 && d.BitLen()-int(d.TrailingZeroBits()) <= bits.UintSize {
		return overShiftedWord(n, d)
	}
	if n.BitLen() < longBits || d.BitLen() < longBits || d.Sign() < 0 {
		return new(big.Rat).SetFrac(n, d)
	}
	// d = 2^a·5^b·rest has coprime factors, so each has its own share of the divisor.
	a := d.TrailingZeroBits()
	odd, rest := new(big.Int).Rsh(d, a), big.NewInt(1)
	b, onlyFives := decimalPlaces(odd)
	if !onlyFives {
		rest, b = removeFives(odd, d.BitLen())
	}
	twos := min(a, n.TrailingZeroBits())
	top, fives := removeFives(new(big.Int).Rsh(n, twos), b)
	common := new(big.Int).GCD(nil, nil, top, rest)
	x := new(big.Rat).SetInt(top.Quo(top, common))
	rest.Quo(rest, common)
	rest.Mul(rest, new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(b-fives)), nil))
	x.Denom().Lsh(rest, a-twos) // Denom is a reference, as x has been set
	return x
}

// overShiftedWord is Fraction for n ≠ 0 and a d > 0 whose odd part fits a word, as in most data. Euclid's algorithm then runs on words.
func overShiftedWord(n, d *big.Int) *big.Rat {
	twos := min(n.TrailingZeroBits(), d.TrailingZeroBits())
	x := new(big.Rat).SetInt(n)
	top, bottom := x.Num(), x.Denom() // references, as x has been set
	common, rest := uint(bottom.Rsh(d, d.TrailingZeroBits()).Bits()[0]), uint(0)
	for _, word := range slices.Backward(n.Bits()) {
		_, rest = bits.Div(rest, uint(word), common)
	}
	for rest != 0 {
		common, rest = rest, common%rest
	}
	top.Rsh(top, twos)
	bottom.Rsh(d, twos)
	if common > 1 {
		divisor := new(big.Int).SetUint64(uint64(common))
		top.Quo(top, divisor)
		bottom.Quo(bottom, divisor)
	}
	return x
}

// removeFives divides a nonzero x by 5 as often as it can, but no more than most times. It may change x.
func removeFives(x *big.Int, most int) (rest *big.Int, count int) {
	quotient, remainder := new(big.Int), new(big.Int)
	remove := func(power *big.Int, fives int) bool {
		if count+fives > most {
			return false
		}
		quotient.QuoRem(x, power, remainder)
		if remainder.Sign() != 0 {
			return false
		}
		x, quotient, count = quotient, x, count+fives
		return true
	}
	powers := []*big.Int{big.NewInt(5)} // the k-th is 5^(2^k)
	for k := 0; remove(powers[k], 1<<k); k++ {
		powers = append(powers, new(big.Int).Mul(powers[k], powers[k]))
	}
	for k := len(powers) - 2; k >= 0; k-- {
		remove(powers[k], 1<<k)
	}
	return x, count
}

// Sum adds values in halves, and cancels once. Added in turn, each
// of many fractions would cost a divisor as long as their common denominator.
func Sum(values ...*big.Rat) *big.Rat {
	switch len(values) {
	case 0:
		return new(big.Rat)
	case 1:
		return new(big.Rat).Set(orZero(values[0]))
	case 2:
		return plus(orZero(values[0]), orZero(values[1]))
	}
	return Fraction(sum(values))
}

// sum returns a numerator over the least common denominator of values, of which there is one or more.
// Both may share memory with values.
func sum(values []*big.Rat) (n, d *big.Int) {
	if len(values) == 1 {
		x := orZero(values[0])
		return x.Num(), x.Denom()
	}
	a, b := sum(values[:len(values)/2])
	c, e := sum(values[len(values)/2:])
	if b.Cmp(e) == 0 {
		return new(big.Int).Add(a, c), b
	}
	common := new(big.Int).GCD(nil, nil, b, e)
	left, right := new(big.Int).Quo(e, common), new(big.Int).Quo(b, common)
	d = new(big.Int).Mul(b, left)
	return left.Add(left.Mul(left, a), right.Mul(right, c)), d
}
