package certificates_test

import (
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
)

func TestSymmetrizedNeedsASymmetricMatrixAndAKindThatSaysSo(t *testing.T) {
	one := big.NewRat(1, 1)
	symmetric := *certificates.NewMatrix([][]*big.Rat{{one, one}, {one, nil}})
	triangular := *certificates.NewMatrix([][]*big.Rat{{one, one}, {nil, one}})
	for _, marked := range []bool{false, true} {
		symmetric.Symmetrized, triangular.Symmetrized = marked, marked
		if err := (&certificates.PSD{Problem: symmetric}).Validate(); err != nil {
			t.Errorf("psd, marked %v: %v", marked, err)
		}
		if err := triangular.Validate(); (err != nil) != marked {
			t.Errorf("a triangular matrix, marked %v: %v", marked, err)
		}
		if err := (&certificates.Grothendieck{Problem: symmetric}).Validate(); (err != nil) != marked {
			t.Errorf("grothendieck, marked %v: %v", marked, err)
		}
	}
}
