package symbolic

import (
	"math"
	"math/big"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/conecert/conecert/exact"
)

func TestValuesAreEnclosedAndTextsReadBack(t *testing.T) {
	for text, want := range map[string]complex128{
		"sqrt(2)/2": math.Sqrt2 / 2, "-2^2": -4, "2^-1": 0.5, "2^3^2": 512, "1-sqrt(2)-sqrt(3)": complex(1-math.Sqrt2-math.Sqrt(3), 0),
		"cos(pi/8)": complex(math.Cos(math.Pi/8), 0), "tan(1)": complex(math.Tan(1), 0), "acos(0.3)": complex(math.Acos(0.3), 0),
		"atan(-7)": complex(math.Atan(-7), 0), "log10(5)": complex(math.Log10(5), 0), "exp(-3.5)": complex(math.Exp(-3.5), 0),
		"5**(2/3)": complex(math.Pow(5, 2./3), 0), "2^pi": complex(math.Pow(2, math.Pi), 0), "1/(1/pi)/2": math.Pi / 2, "-(1-pi)^3": (math.Pi - 1) * (math.Pi - 1) * (math.Pi - 1),
		"3-4j": 3 - 4i, "(1.+0.j)": 1, "-0-0.5j": -0.5i, "(1+2i)/(3-4i)": (1 + 2i) / (3 - 4i), "(sqrt(2)+1j)^2": 1 + 2*math.Sqrt2*1i,
		"++2im": 2i, "2*I": 2i, "2*π": 2 * math.Pi, "2^(1+1j)": cmplx.Pow(2, 1+1i), "4^(1/3)": complex(math.Cbrt(4), 0), "0^(1/3)": 0,
		"18446744073709551617*pi/2^64": math.Pi, "pi*2": 2 * math.Pi, "(1/2)*(1/3)": 1. / 6, "2-pi": 2 - math.Pi, "pi-2": math.Pi - 2, "0.5*pi/2": math.Pi / 4,
		"-(1+pi)": -1 - math.Pi, "-(1-pi)": math.Pi - 1, "-(2*pi)": -2 * math.Pi, "-(-pi)": math.Pi, "0-pi": -math.Pi, "-1*pi": -math.Pi, "pi*-1": -math.Pi,
		"exp(1j*pi/3)": complex(0.5, math.Sqrt(3)/2), "sin(7*pi/6)": -0.5, "1j/3": 1i / 3,
	} {
		for _, uncertain := range []bool{false, true} {
			z, err := Parse(text, uncertain)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			for part, value := range map[*Expr]float64{z.Re: real(want), z.Im: imag(want)} {
				x, err := part.Enclose(200, nil)
				low, _ := x.Lower().Float64()
				if err != nil || math.Abs(low-value) > 1e-12 || new(big.Rat).Sub(x.Upper(), x.Lower()).Cmp(exact.Pow10(-50)) > 0 {
					t.Errorf("%s: got %v, %v", text, x, err)
				}
			}
			if again, err := Parse(z.Text(uncertain), uncertain); err != nil || again.Text(uncertain) != z.Text(uncertain) {
				t.Errorf("%s is spelled %s, which is not read back: %v", text, z.Text(uncertain), err)
			}
		}
	}
}

func TestExpUndoesLog(t *testing.T) {
	z, _ := Parse("exp(log(1234.5))", false)
	if x, err := z.Re.Enclose(1000, nil); err != nil || !x.Contains(big.NewRat(2469, 2)) || x.Contains(exact.Sum(big.NewRat(2469, 2), exact.Pow10(-280))) {
		t.Errorf("got %v, %v", x, err)
	}
}

func TestOnlyDecimalsAreUncertain(t *testing.T) {
	for text, reach := range map[string]string{"2.5": "2.75", "0.5": "0.6", "5/2": "", "3.0": "", "2*0.5": "1.2", "sqrt(1/4)": ""} {
		z, _ := Parse(text, true)
		x, _ := z.Re.Enclose(64, big.NewRat(1, 10))
		far, _ := exact.Parse(reach)
		if far == nil && z.Re.Rational() == nil || far != nil && (!x.Contains(far) || x.Contains(exact.Sum(far, exact.Pow10(-9)))) {
			t.Errorf("%s lies in %v", text, x)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, cause := range map[string]string{
		"foo(2)": "unknown function", "sqrt(-2)": "root of a negative", "0*sqrt(1-sqrt(2))": "root of a negative", "log(0)": "not positive",
		"1/0+pi": "divides by zero", "tan(pi/2)": "divides by zero", "asin(2)": "outside", "sqrt(1j)": "only exp", "1/2j": "above or below",
		"sqrt(2": "ends too early", "2pi": "not expected", "1/(sqrt(2)^2-2)": "too near", "exp(1e9)*0^0.5/exp(1e9)": "limit", "(9^9999)^9999": "limit",
		"0*0^pi": "not positive", "(-2)^(1/2)": "root of a negative", "0*(-2)^(-1/2)": "root of a negative", "(sqrt(2)^2-2)^(1/3)": "too near", "sqrt(sqrt(2)^2-2)": "too near",
		"1j^(-1/2)": "only exp", "pi^10001": "limit", "pi^(1/10001)": "limit", "0*sqrt((pi^9999)^9999)": "limit", "sqrt(exp(50000))": "limit", "2*1e99999": "limit",
		"1" + strings.Repeat("+pi", mostSize): "limit", "1" + strings.Repeat("*pi", mostSize): "limit",
		"-foo": "unknown function", "2*foo": "unknown function", "foo^2": "unknown function", "2^foo": "unknown function", "sqrt)": "not expected", "2)": "not expected", "sqrt.5)": "not expected",
		strings.Repeat("(", 300) + "1": "nested", "(pi+1j)^9999": "limit",
	} {
		if _, err := Parse(text, false); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.40s: got %v, want %s", text, err, cause)
		}
	}
}

func TestAMissingNumberHasNoValue(t *testing.T) {
	for k, e := range []*Expr{{}, Number(nil), Neg(nil), Add(nil, zero), Add(one, nil), Mean(nil, nil)} {
		if x, err := e.Enclose(64, nil); err == nil || e.Rational() != nil {
			t.Errorf("expression %d lies in %v", k, x)
		}
		if _, err := Parse(e.Text(false), false); err == nil {
			t.Errorf("expression %d is read back from %s", k, e.Text(false))
		}
	}
}

// A wrong angle would turn a cosine into a wrong fraction, or a wrong element of a field.
func TestOnlyAPlainMultipleOfPiIsAnAngle(t *testing.T) {
	for text, want := range map[string]string{
		"-pi": "-1", "pi/5+pi/7": "12/35", "pi/5-pi/7": "2/35", "pi*2": "2", "2*pi": "2", "pi/5": "1/5",
		"-sqrt(2)": "", "pi+1": "", "1+pi": "", "pi-1": "", "1-pi": "", "pi*pi": "", "pi/pi": "", "2/pi": "", "sqrt(2)*2": "", "2*sqrt(2)": "", "sqrt(2)/2": "",
		"pi*0.2": "", "0.2*pi": "", "pi/0.2": "",
	} {
		z, err := Parse(text, true)
		if err != nil {
			t.Fatal(err)
		}
		if got := unary(opCos, z.Re, 0).Angle(); (got == nil) != (want == "") || got != nil && got.RatString() != want {
			t.Errorf("%s has the angle %v, want %q", text, got, want)
		}
	}
}

// The text of a number is what a certificate holds, so it must not change, and must keep which parts are uncertain.
func TestEachNumberHasItsText(t *testing.T) {
	for text, want := range map[string]string{
		"1/2": "1/2", "1/2*pi": "1/2*pi", "0.5-1": "0.5-1", "1-0.5": "1-0.5", "0.5*2": "0.5*2", "2*0.5": "2*0.5", "(-0.5)^2": "(-0.5)^2",
		"-(-pi)": "pi", "-(1+pi)": "-1-pi", "-(1-pi)": "-1+pi", "-(2*pi)": "-2*pi", "-(2/pi)": "-2/pi", "0-pi": "-pi", "-1*pi": "-pi", "pi*-1": "-pi", "pi/1": "pi", "1^(1/3)": "1",
		"3-1": "2", "1+2": "3", "2*3": "6", "(0.5)/3": "(0.5)/3", "1e-30": "1e-30", "0.5^(1/3)": "0.5^(1/3)",
	} {
		if z, err := Parse(text, true); err != nil || z.Text(true) != want {
			t.Errorf("%s is spelled %s (%v), want %s", text, z.Text(true), err, want)
		}
	}
	if z, _ := Parse("0.5", false); z.Re.Rational() == nil || z.Text(false) != "0.5" {
		t.Errorf("a decimal that is not uncertain is %s", z.Text(false))
	}
}

func TestApproximateTakesTheBitsThatShowTheSign(t *testing.T) {
	for text, bits := range map[string]uint{"pi": 64, "-pi": 64, "0": 64, "pi+1e-40-pi": 512, "1/(pi+1e-40-pi)": 512, "pi-pi": 4096} {
		z, err := Parse(text, false)
		if err != nil {
			t.Fatal(err)
		}
		if x, err := z.Re.Approximate(); err != nil || x.Prec() != bits {
			t.Errorf("%s: got %d bits, %v; want %d", text, x.Prec(), err, bits)
		}
	}
}
