package certificates

import (
	"io"
	"math/big"
	"strings"
	"testing"
)

func TestCompleteNamesWhatIsMissing(t *testing.T) {
	for want, body := range map[string]Body{
		"the body is":            (*SDP)(nil),
		"Problem.Weights[1] is":  &MaxCut{Problem: Graph{Weights: []*big.Rat{new(big.Rat), nil}}},
		"Entries[1].Value is":    &SDP{Problem: SDPProblem{Entries: []SDPEntry{{Value: new(big.Rat)}, {}}}},
		"Factor[1][1] is":        &SDP{Witness: SDPWitness{X: &SDPPoint{Blocks: []PointBlock{{Factor: [][]*big.Int{nil, {new(big.Int), nil}}}}}}},
		"Interval[0] is":         &SDP{Witness: SDPWitness{Algebraic: &AlgebraicWitness{}}},
		"Witness.Y[0] is":        &SDP{Witness: SDPWitness{Y: []*big.Rat{nil}}},
		"Witness.Lower.Bound is": &Minimum{Witness: MinimumWitness{Lower: &LowerIdentity{}}},
	} {
		for _, err := range []error{Complete(body), (&Certificate{Body: body}).Encode(io.Discard)} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	if err := Complete(&Minimum{}); err != nil {
		t.Errorf("optional parts may be nil: %v", err)
	}
}
