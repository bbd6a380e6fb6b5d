package exact

import (
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// Format spells x exactly, so that Parse gives it back: as a decimal where x
// has a finite one, and otherwise as p/q in lowest terms.
func Format(x *big.Rat) string {
	if x == nil {
		return "<nil>"
	}
	if x.IsInt() && x.Num().IsInt64() {
		return strconv.FormatInt(x.Num().Int64(), 10)
	}
	digits, places, short := shortDigits(x)
	if !short {
		var finite bool
		if places, finite = decimalPlaces(x.Denom()); !finite {
			return x.String()
		}
		scaled := new(big.Int).Quo(pow10(places), x.Denom())
		digits = scaled.Abs(scaled.Mul(scaled, x.Num())).String()
	}
	if x.Sign() < 0 {
		return "-" + placePoint(digits, places)
	}
	return placePoint(digits, places)
}

// shortDigits returns |x|·10^places for the least places that makes it whole, if machine words suffice.
func shortDigits(x *big.Rat) (digits string, places int, found bool) {
	if x.IsInt() || x.Num().BitLen() > 63 || !x.Denom().IsUint64() {
		return "", 0, false
	}
	n, denominator := x.Num().Int64(), x.Denom().Uint64()
	for places := bits.TrailingZeros64(denominator); places <= maxShortPlaces; places++ {
		if power := pow10(places).Uint64(); power%denominator == 0 {
			overflow, scaled := bits.Mul64(uint64(max(n, -n)), power/denominator)
			return strconv.FormatUint(scaled, 10), places, overflow == 0
		}
	}
	return "", 0, false
}

// decimalPlaces returns the least k such that denominator divides 10^k.
func decimalPlaces(denominator *big.Int) (k int, found bool) {
	twos := denominator.TrailingZeroBits()
	odd := new(big.Int).Rsh(denominator, twos)
	// 5^k has more than 2.3219k bits, so this count is right or a little low.
	fives := int(int64(odd.BitLen()-1) * 1_000_000 / 2_321_929)
	power := new(big.Int).Rsh(pow10(fives), uint(fives))
	for power.Cmp(odd) < 0 {
		power.Mul(power, big.NewInt(5))
		fives++
	}
	return max(int(twos), fives), power.Cmp(odd) == 0
}

// placePoint writes digits·10^-places, with an exponent where that saves many zeros.
func placePoint(digits string, places int) string {
	const mostLeadingZeros, mostTrailingZeros = 6, 20
	significant := strings.TrimRight(digits, "0")
	exponent := len(digits) - 1 - places
	padded := exponent < -mostLeadingZeros || len(digits)-len(significant) > mostTrailingZeros
	switch {
	case padded && -MaxExponent <= exponent && exponent <= MaxExponent:
		return strings.TrimSuffix(significant[:1]+"."+significant[1:], ".") + "e" + strconv.Itoa(exponent)
	case places == 0:
		return digits
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + digits
	}
	return digits[:exponent+1] + "." + digits[exponent+1:]
}
