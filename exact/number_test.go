package exact

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func fraction(t *testing.T, text string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("bad test number %q", text)
	}
	return x
}

func TestParseReadsWhatIsSpelled(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "1/10", "+1.": "1", ".5": "1/2", "-0.0": "0", "1E+3": "1000", "0.3D+01": "3", "25d-2": "1/4", "010/4": "5/2",
		"-1.5/0.5": "-3", "1e-0002": "1/100", "123456789012345678901234567890.5": "246913578024691357802469135781/2",
	} {
		if got, err := Parse(text); err != nil || got.Cmp(fraction(t, want)) != 0 {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "-", ".", "e1", "1e", "1e+", "1_000", "0x10", "NaN", "Inf", "1 ", " 1", "1,5", "--1", "1/", "/2", "1/0", "1/-2", "1/2/3", "1.2.3", "1e1.5", "１"} {
		if x, err := Parse(text); err == nil || errors.Is(err, ErrLimit) {
			t.Errorf("Parse(%q) = %v, %v; want a syntax error", text, x, err)
		}
	}
	for _, text := range []string{"1e10001", "1e-10001", "1e99999999999999999999", strings.Repeat("7", MaxDigits+1)} {
		if _, err := Parse(text); !errors.Is(err, ErrLimit) || len(err.Error()) > 200 {
			t.Errorf("Parse(%.20q) gives %.200v; want a short ErrLimit", text, err)
		}
	}
}

func TestFormat(t *testing.T) {
	for value, want := range map[string]string{
		"0": "0", "-17": "-17", "1/3": "1/3", "-1/8": "-0.125", "1001/10": "100.1", "1e-6": "0.000001", "-15e-8": "-1.5e-7",
		"1e20": "100000000000000000000", "12e30": "1.2e31", "1e-400": "1e-400", "7/30": "7/30",
	} {
		if got := Format(fraction(t, value)); got != want {
			t.Errorf("Format(%s) = %s, want %s", value, got, want)
		}
	}
}

func TestFormatThenParse(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	values := []*big.Rat{Pow10(MaxExponent + 5), Pow10(-MaxExponent - 5), Pow2(-40_000)}
	for range 500 {
		x := big.NewRat(rng.Int64()-rng.Int64(), 1+rng.Int64N(3))
		values = append(values, x.Mul(x.Mul(x, Pow10(rng.IntN(200)-100)), Pow2(rng.IntN(200)-100)))
	}
	for _, x := range values {
		if back, err := Parse(Format(x)); err != nil || back.Cmp(x) != 0 {
			t.Fatalf("%.60s does not parse back: %v", Format(x), err)
		}
	}
}

func TestRoundingIsOutward(t *testing.T) {
	for _, c := range []struct {
		x        string
		places   int
		down, up string
	}{{"2/3", 2, "0.66", "0.67"}, {"-2/3", 2, "-0.67", "-0.66"}, {"1.25", 2, "1.25", "1.25"}, {"-1234", -2, "-1300", "-1200"}, {"1e-30", 3, "0", "0.001"}} {
		x := fraction(t, c.x)
		if down, up := Format(RoundDown(x, c.places)), Format(RoundUp(x, c.places)); down != c.down || up != c.up {
			t.Errorf("%s to %d places: [%s, %s], want [%s, %s]", c.x, c.places, down, up, c.down, c.up)
		}
	}
}

func TestMagnitude(t *testing.T) {
	for text, want := range map[string]int{"1": 0, "9.999": 0, "-10": 1, "0.1": -1, "0.0999": -2, "1e400": 400, "9.99e-400": -400, "0": 0} {
		if got := Magnitude(fraction(t, text)); got != want {
			t.Errorf("Magnitude(%s) = %d, want %d", text, got, want)
		}
	}
}

func TestClearDenominators(t *testing.T) {
	integers, denominator := ClearDenominators([]*big.Rat{big.NewRat(1, 4), big.NewRat(-5, 6), big.NewRat(2, 1), new(big.Rat)})
	for i, want := range []int64{3, -10, 24, 0} {
		if denominator.Int64() != 12 || integers[i].Int64() != want {
			t.Fatalf("got %v over %v", integers, denominator)
		}
	}
}

func TestLongDecimalsAreReadInLowestTerms(t *testing.T) {
	for _, last := range []string{"2", "5", "7"} {
		text := "0.12345678901234567890123" + last
		want, _ := new(big.Rat).SetString(text)
		if got, err := Parse(text); err != nil || got.String() != want.String() {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

// The low word of this denominator is that of a short decimal's.
func TestFormatReadsAllOfADenominator(t *testing.T) {
	x := new(big.Rat).Inv(Sum(Pow2(64), big.NewRat(5, 1)))
	if got := Format(x); got != x.String() {
		t.Errorf("%v is spelled %s", x, got)
	}
}
