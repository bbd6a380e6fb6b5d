package outward

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

func decimal(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text) // nil for ""
	return x
}

func TestRangeKeepsTwoFiguresOfTheWidth(t *testing.T) {
	for _, c := range [][4]string{
		{"1.23456789", "1.23457012", "1.2345678", "1.2345702"},
		{"-1.23457012", "-1.23456789", "-1.2345702", "-1.2345678"},
		{"1/3", "1/3", "1/3", "1/3"},
		{"", "2/3", "", "0.66667"},
		{"2/3", "", "0.66666", ""},
	} {
		got := Range(certificates.Range{Lower: decimal(c[0]), Upper: decimal(c[1])}, 3, false)
		if fmt.Sprint(got.Lower, got.Upper) != fmt.Sprint(decimal(c[2]), decimal(c[3])) {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

func TestClaimIsWidenedAndLosesNoDigit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		lower := big.NewRat(random.Int64N(2e9)-1e9, 1+random.Int64N(1e9))
		width := big.NewRat(1+random.Int64N(1e6), 1+random.Int64N(1e6))
		upper := new(big.Rat).Add(lower, width.Mul(width, exact.Pow10(-random.IntN(30))))
		inner, relative := certificates.Range{Lower: lower, Upper: upper}, random.IntN(2) == 0
		claim := certificates.Bounds(lower, upper)
		claim.Relaxation, claim.LPBound = &inner, upper

		claim = Claim(claim, 7, relative)
		before, _ := inner.Digits(relative)
		for _, outer := range []certificates.Range{claim.Range(), *claim.Relaxation} {
			after, _ := outer.Digits(relative)
			if outer.Lower.Cmp(lower) > 0 || outer.Upper.Cmp(upper) < 0 || claim.LPBound.Cmp(upper) < 0 || after < before {
				t.Fatalf("%v became %v, with the LP bound %v", inner, outer, claim.LPBound)
			}
		}
	}
}
