package exact

import (
	"math/big"
	"testing"
)

func TestAMissingNumberCountsAsZero(t *testing.T) {
	two := big.NewRat(2, 1)
	p := Polynomial{NewMonomial(0): two, NewMonomial(0, 1): two, NewMonomial(2): two, NewMonomial(0, 0): nil}
	if got := p.Value([]*big.Rat{two, nil}); got.RatString() != "4" {
		t.Errorf("the value is %v", got)
	}
	if got := (Vector{{-1, two}, {0, two}, {1, nil}, {2, two}}).Dot([]*big.Rat{two, two}); got.RatString() != "4" {
		t.Errorf("the product is %v", got)
	}
	if got := Sum(two, nil, Sum(nil), Fraction(nil, two.Num())); got.RatString() != "2" {
		t.Errorf("the sum is %v", got)
	}
}

func TestAMissingBoundStaysMissing(t *testing.T) {
	if RoundDown(nil, 3) != nil || RoundUp(nil, 3) != nil || Floor(nil) != nil || Ceil(nil) != nil {
		t.Error("rounding made a number of nil")
	}
	if x, err := Parse(Format(nil)); err == nil {
		t.Errorf("nil is spelled like %v", x)
	}
}

func TestEchelonIgnoresANegativeColumn(t *testing.T) {
	e := &Echelon{Columns: 1}
	e.Add(Vector{{-1, big.NewRat(1, 1)}})
	x := []*big.Rat{big.NewRat(2, 1)}
	if e.Complete(x); len(e.Kernel()) != 1 || x[0].RatString() != "2" {
		t.Errorf("got %v and %v", e.Kernel(), x)
	}
}
