package verify

import (
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

func TestARefutationHasItsPublicTypeOnEveryPath(t *testing.T) {
	one := big.NewRat(1, 1)
	problem := certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConePSD, Size: 1}},
		Costs: []*big.Rat{one}, Entries: []certificates.SDPEntry{{Value: one}}}
	body := &certificates.SDP{Problem: problem, Witness: certificates.SDPWitness{Y: []*big.Rat{one}}}
	checker, err := NewSDPChecker(&problem, Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, ofWitness := Witness(t.Context(), body, Options{})
	const plain = "the matrix is not positive semidefinite"
	for _, c := range []struct {
		err  error
		text string
	}{
		{PSD(t.Context(), exact.Symmetric{Size: 1, Entries: []exact.Entry{{Value: big.NewInt(-1)}}}, nil, Options{}), plain},
		{IntervalPSD(t.Context(), [][]exact.Interval{{exact.Int64Interval(-1, 64)}}, Options{}), plain},
		{checker.Add(t.Context(), &body.Witness), "upper bound: block 1: " + plain},
		{ofWitness, "upper bound: block 1: " + plain},
	} {
		var refuted *NotPSDError
		if !errors.As(c.err, &refuted) || len(refuted.Vector) != 1 || !errors.Is(c.err, ErrRejected) || c.err.Error() != c.text {
			t.Errorf("got %#v; want a vector and %q", c.err, c.text)
		}
	}
}
