package topic

import (
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

func TestAResultStatesOnlyWhatFollowsFromItsProof(t *testing.T) {
	edge := certificates.Graph{Vertices: 2, Edges: []certificates.Edge{{U: 0, V: 1}}}
	body := &certificates.MaxCut{Problem: edge, Witness: certificates.CutWitness{Signs: []int8{1, 1}}}
	proved, err := verify.Witness(t.Context(), body, Options{}.Checking()) // 0 ≤ the maximum ≤ 1
	if err != nil {
		t.Fatal(err)
	}
	weaker := NewResult(body, proved, certificates.Bounds(big.NewRat(-1, 1), big.NewRat(2, 1)))
	if _, err := verify.Certificate(t.Context(), weaker.Certificate, verify.Options{}); err != nil || !weaker.Complete {
		t.Errorf("got %+v, %v", weaker, err)
	}
	for _, claim := range []certificates.Claim{certificates.Bounds(new(big.Rat), big.NewRat(1, 2)), {Status: certificates.Unproved}} {
		result := NewResult(body, proved, claim)
		if result.Complete || result.Certificate != nil || result.Reason == "" || result.Proved.Claim().Status != certificates.Unproved {
			t.Errorf("%v: got %+v", claim, result)
		}
	}
}
