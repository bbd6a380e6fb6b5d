// Package polytest lets tests write polynomials as text.
package polytest

import (
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
)

// Motzkin is nonnegative, and no sum of squares.
const Motzkin = "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"

// Program reads an objective and its constraints, with semicolons between them.
func Program(t testing.TB, text string) *certificates.PolynomialProgram {
	t.Helper()
	source, err := formats.NewSource("test", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	program, err := formats.ReadPolynomialProgram(source)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// Polynomial reads a polynomial in x, y and z, which are the variables 0, 1 and 2 whichever of them occur.
func Polynomial(t testing.TB, text string) exact.Polynomial {
	t.Helper()
	return Program(t, "x + y + z; "+text+" >= 0").Constraints[0].Polynomial.Exact()
}

// Equal reports whether two polynomials are the same.
func Equal(p, q exact.Polynomial) bool {
	difference := p.Scaled(big.NewRat(-1, 1))
	difference.AddScaled(big.NewRat(1, 1), q)
	return len(difference) == 0
}
