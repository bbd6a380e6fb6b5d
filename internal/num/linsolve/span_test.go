package linsolve

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/conecert/conecert/exact"
)

// polynomial returns c₀ + c₁x + c₂x² + ….
func polynomial(coefficients ...int64) exact.Polynomial {
	p := exact.Polynomial{}
	for e, c := range coefficients {
		p.AddTerm(big.NewRat(c, 1), exact.NewMonomial(make([]int, e)...))
	}
	return p
}

func TestSpan(t *testing.T) {
	var span Span
	// All vanish at 1, and the third is the sum of the first two.
	for k, p := range []exact.Polynomial{polynomial(-1, 0, 1), polynomial(0, -2, 2), polynomial(-1, -2, 3)} {
		if grew := span.Add(p, 10+k); grew != (k < 2) {
			t.Errorf("polynomial %d makes the span grow: %v", k, grew)
		}
	}
	x := exact.NewMonomial(0)
	if row, found := span.RowOf(x); span.Rank() != 2 || !found || span.Lead(row) != x || span.Leads(exact.Monomial{}) {
		t.Errorf("rank %d, with x leading row %d: %v", span.Rank(), row, found)
	}
	if remainder, _ := span.Divide(polynomial(3, 4, 5)); len(remainder) != 1 || remainder[exact.Monomial{}].Cmp(big.NewRat(12, 1)) != 0 {
		t.Errorf("the remainder %v is not the value at 1", remainder)
	}
	if weights, ok := span.Express(polynomial(-3, 1, 2)); !ok || fmt.Sprint(weights) != "map[10:3/1 11:-1/2]" {
		t.Errorf("got %v, %v", weights, ok)
	}
	if _, ok := span.Express(polynomial(1)); ok {
		t.Error("1 vanishes at 1")
	}
}

func TestReduceBasis(t *testing.T) {
	basis := []exact.Polynomial{polynomial(1, 2, 4), polynomial(9, 1, 4)}
	ReduceBasis(basis)
	if got := basis[0].Text([]string{"x"}) + ", " + basis[1].Text([]string{"x"}); got != "x^2 + 17/32*x, -1/8*x + 1" {
		t.Errorf("got %s", got)
	}
}
