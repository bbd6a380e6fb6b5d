package polytest

import (
	"math/big"
	"testing"

	"github.com/conecert/conecert/exact"
)

func TestVariablesKeepTheirNumbers(t *testing.T) {
	want := exact.NewTerm(big.NewRat(3, 1), exact.NewMonomial(1, 2, 2))
	if got := Polynomial(t, "3*z^2*y"); !Equal(got, want) || Equal(got, Polynomial(t, "3*y^2*z")) {
		t.Errorf("got %v", got)
	}
}
