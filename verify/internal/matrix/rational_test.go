package matrix

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/hint/factor"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// A Cauchy matrix 1/(x_i + x_j) is positive definite, and its denominators share few factors.
func TestPSDWithManyDenominators(t *testing.T) {
	const n = 24
	rows := make([][]*big.Rat, n)
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], big.NewRat(1, int64(i*i*i*1009+j*j*j*1009+1)))
		}
	}
	if err := psdRational(context.Background(), certificates.NewMatrix(rows), nil, proof.Env{Factors: factor.Finder{}}); err != nil {
		t.Fatal(err)
	}
	rows[n-1][n-1].Mul(rows[n-1][n-1], big.NewRat(999_999, 1_000_000))
	a, refuted := certificates.NewMatrix(rows), new(psd.NotPSDError)
	if err := psdRational(context.Background(), a, nil, proof.Env{Factors: factor.Finder{}}); !errors.As(err, &refuted) {
		t.Fatalf("got %v; want a vector", err)
	}
	if psdRationalForm(a, refuted.Vector).Sign() >= 0 || exact.SymmetricFromRows(rows).QuadraticForm(refuted.Vector).Sign() >= 0 {
		t.Error("the vector does not refute the matrix as given")
	}
}
