package field

import (
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/exact"
)

func integers(values ...int64) (list []*big.Int) {
	for _, v := range values {
		list = append(list, big.NewInt(v))
	}
	return list
}

func TestAnIntervalMustHoldJustOneRoot(t *testing.T) {
	for _, c := range []struct {
		polynomial []*big.Int
		lower      int64
		holds      bool
	}{{integers(-2, 0, 1), 1, true}, {integers(-5, 0, 1), 1, false}, {integers(0, -1, 0, 1), -2, false}, {integers(3), 1, false}, {nil, 1, false}} {
		if _, err := New(c.polynomial, big.NewRat(c.lower, 1), big.NewRat(2, 1)); (err == nil) != c.holds {
			t.Errorf("%v from %d to 2: %v", c.polynomial, c.lower, err)
		}
	}
}

func TestASignIsDecidedFarPastFloats(t *testing.T) {
	f, _ := New(integers(-2, 0, 1), big.NewRat(7, 5), big.NewRat(3, 2))
	root, _ := exact.Int64Interval(2, 3000).Sqrt()
	for want, end := range map[int]*big.Rat{+1: root.Lower(), -1: root.Upper()} {
		if sign, err := f.Sign(Integers(integers(0, 1)).Sub(Rational(end))); sign != want || err != nil {
			t.Errorf("got %d, %v, want %d", sign, err, want)
		}
	}
}

func TestAFactorOfAReduciblePolynomialHasNoInverse(t *testing.T) {
	f, _ := New(integers(6, -2, -3, 1), big.NewRat(14, 10), big.NewRat(142, 100)) // (x² − 2)(x − 3)
	if _, err := f.Inverse(Integers(integers(-2, 0, 1))); !errors.Is(err, ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

func TestMissingPartsMakeNoFieldAndNoSign(t *testing.T) {
	lower, upper := big.NewRat(7, 5), big.NewRat(3, 2)
	if _, err := New([]*big.Int{big.NewInt(-2), nil, big.NewInt(1)}, lower, upper); err == nil {
		t.Error("a nil coefficient is accepted")
	}
	if _, err := New(integers(1, 1), big.NewRat(-2, 1), nil); err == nil {
		t.Error("a nil end is accepted")
	}
	f, _ := New(integers(-2, 0, 1), lower, upper)
	if _, err := f.Enclose(Element{one, one}, -1); !errors.Is(err, ErrUndecided) {
		t.Errorf("a negative precision gives %v", err)
	}
	if sign, err := new(Field).Sign(Element{one, one}); !errors.Is(err, ErrUndecided) {
		t.Errorf("the zero Field gives the sign %d, %v", sign, err)
	}
}

func TestTheDegreeOfAFieldHasALimit(t *testing.T) {
	for degree, want := range map[int]bool{MaxDegree: true, MaxDegree + 1: false} {
		polynomial := integers(make([]int64, degree+1)...)
		polynomial[0], polynomial[degree] = big.NewInt(-2), big.NewInt(1)
		if _, err := New(polynomial, one, big.NewRat(2, 1)); (err == nil) != want {
			t.Errorf("degree %d: got %v", degree, err)
		}
	}
}
