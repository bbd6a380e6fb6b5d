package matrix_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify"
)

func TestPSDCertificates(t *testing.T) {
	one, half := big.NewRat(1, 1), big.NewRat(1, 2)
	withCorner := func(x *big.Rat) certificates.Matrix {
		return *certificates.NewMatrix([][]*big.Rat{{one, half}, {half, x}})
	}
	singular := withCorner(big.NewRat(1, 4))
	outside := withCorner(new(big.Rat).Sub(big.NewRat(1, 4), exact.Pow2(-200)))
	unsymmetric := *certificates.NewMatrix([][]*big.Rat{{one, big.NewRat(9, 1)}, {half, one}})
	kernel := certificates.PSDWitness{Vector: []*big.Rat{one, big.NewRat(-2, 1)}}
	for name, c := range map[string]struct {
		a       certificates.Matrix
		witness certificates.PSDWitness
		status  certificates.Status
		want    error
	}{
		"true proof":                {singular, certificates.PSDWitness{Order: []int{1, 0}}, certificates.Proved, nil},
		"true refutation":           {outside, kernel, certificates.Refuted, nil},
		"false proof":               {outside, certificates.PSDWitness{}, certificates.Proved, verify.ErrRejected},
		"a value of zero":           {singular, kernel, certificates.Refuted, verify.ErrRejected},
		"refuted without a vector":  {singular, certificates.PSDWitness{}, certificates.Refuted, verify.ErrRejected},
		"proved with a vector":      {outside, kernel, certificates.Proved, verify.ErrRejected},
		"a short vector":            {outside, certificates.PSDWitness{Vector: kernel.Vector[:1]}, certificates.Refuted, verify.ErrRejected},
		"an order that skips a row": {outside, certificates.PSDWitness{Order: []int{0, 0}}, certificates.Proved, verify.ErrRejected},
		"unsymmetric":               {unsymmetric, certificates.PSDWitness{}, certificates.Proved, verify.ErrRejected},
	} {
		certificate := &certificates.Certificate{Claim: certificates.Claim{Status: c.status}, Body: &certificates.PSD{Problem: c.a, Witness: c.witness}}
		if _, err := verify.Certificate(context.Background(), certificate, verify.Options{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v; want %v", name, err, c.want)
		}
	}
}
