package stated

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/exact/field"
	"github.com/conecert/conecert/exact/symbolic"
)

func integers(values ...int64) (list []*big.Int) {
	for _, v := range values {
		list = append(list, big.NewInt(v))
	}
	return list
}

func TestARadicalMustBeTheRightConjugate(t *testing.T) {
	f, _ := field.New(integers(-1, -2, 4), big.NewRat(8, 10), big.NewRat(81, 100)) // cos(π/5)
	for _, c := range []struct {
		text  string
		given field.Element
		holds bool
	}{
		{"cos(pi/5)", field.Integers(integers(0, 1)), true}, {"sin(3*pi/10)", field.Integers(integers(0, 1)), true},
		{"cos(3*pi/5)", field.Integers(integers(0, 1)), false}, {"cos(pi/5)", field.Element{exact.Pow10(-60), one}, false},
		{"sqrt(5)", field.Integers(integers(-1, 4)), true}, {"sqrt(5)", field.Integers(integers(1, -4)), false}, {"sqrt(6)", field.Integers(integers(-1, 4)), false},
		{"cos(1)", field.Element{one}, false},
	} {
		z, _ := symbolic.Parse(c.text, false)
		r := radicals{Field: f, given: map[string][]*big.Rat{z.Re.Text(true): c.given}}
		if _, err := r.evaluate(z.Re); (err == nil) != c.holds {
			t.Errorf("%s as %v: %v", c.text, c.given, err)
		}
	}
}

func TestAShortTextCannotAskForALongElement(t *testing.T) {
	f, _ := field.New(integers(-2, 0, 1), big.NewRat(7, 5), big.NewRat(3, 2))
	given := map[string][]*big.Rat{"sqrt(2)": field.Integers(integers(0, 1)), "3^(1/9999)": {exact.Pow10(400), one}, "cos(pi/997)": {exact.Pow10(2000), one}}
	for _, text := range []string{"(sqrt(2)^9999)^999", "3^(1/9999)", "cos(pi/997)"} {
		z, _ := symbolic.Parse(text, false)
		if _, err := (&radicals{Field: f, given: given}).evaluate(z.Re); !errors.Is(err, exact.ErrLimit) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestEachMultipleOfAnAngleHasItsOwnCosine(t *testing.T) {
	f, _ := field.New(integers(1, -4, -4, 8), big.NewRat(9, 10), big.NewRat(91, 100)) // cos(π/7)
	x := field.Integers(integers(0, 1))
	cosines := []field.Element{{one}, x}
	for k := 2; k <= 7; k++ {
		cosines = append(cosines, f.Mul(x, cosines[k-1]).Times(big.NewRat(2, 1)).Sub(cosines[k-2]))
	}
	for p := 1; p < 7; p++ {
		z, _ := symbolic.Parse(fmt.Sprintf("cos(%d*pi/7)", p), false)
		for k, given := range cosines {
			r := radicals{Field: f, given: map[string][]*big.Rat{z.Re.Text(true): given}}
			if _, err := r.evaluate(z.Re); (err == nil) != (k == p) {
				t.Errorf("cos(%dπ/7) as cos(%dπ/7): %v", p, k, err)
			}
		}
	}
}

func TestEachOperationIsDoneInTheField(t *testing.T) {
	f, _ := field.New(integers(-2, 0, 1), big.NewRat(7, 5), big.NewRat(3, 2))
	for text, want := range map[string]string{
		"1+sqrt(2)": "[1/1 1/1]", "1-sqrt(2)": "[1/1 -1/1]", "2/sqrt(2)": "[0/1 1/1]",
		"pi+1": "", "1+pi": "", "sqrt(pi)": "", // none of which is 1 or 0
	} {
		z, _ := symbolic.Parse(text, false)
		r := radicals{Field: f, given: map[string][]*big.Rat{"sqrt(2)": field.Integers(integers(0, 1))}}
		if got, err := r.evaluate(z.Re); errors.Is(err, ErrNotAlgebraic) != (want == "") || err == nil && fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}
