package theta_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

// With no edges, any PSD circulant bounds theta from below. Small entries make many of them singular.
func TestTheSecondOpinionOnAGroupAgreesWithTheWholeMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	accepted := 0
	for range 200 {
		n := 2 + rng.IntN(8)
		row := make([]int64, n)
		row[0] = 1 + rng.Int64N(4)
		for k := 1; 2*k <= n; k++ {
			row[k] = rng.Int64N(3) - 1
			row[n-k] = row[k]
		}
		body := &certificates.Theta{Problem: certificates.ThetaProblem{Graph: certificates.Graph{Vertices: n}}}
		body.Witness.Lower.Matrix = circulant(false, row...)
		_, want := verify.Witness(t.Context(), body, verify.Options{})
		body.Witness.Lower.Matrix = circulant(true, row...)
		proved, err := verify.Witness(t.Context(), body, verify.Options{Method: verify.MethodBigFloat})
		if want == nil {
			accepted++
		}
		if want == nil && proved.Method() != "bigfloat" || want != nil && !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%v: got %q, %v; want %v", row, proved.Method(), err, want)
		}
	}
	if accepted < 40 || accepted > 160 {
		t.Errorf("%d of 200 are PSD; both outcomes should be common", accepted)
	}
}

func TestTheSecondOpinionTellsATinyEigenvalueFromZero(t *testing.T) {
	small, large := big.NewInt(1), big.NewInt(1)
	for k := range 303 { // ratios of Fibonacci numbers lie on alternate sides of the golden one
		small, large = large, new(big.Int).Add(small, large)
		if k < 301 {
			continue
		}
		body := pentagon(true)
		body.Witness.Lower.Matrix.Entries = []*big.Int{large, new(big.Int), small, small, new(big.Int)}
		if _, err := verify.Witness(t.Context(), body, verify.Options{Method: verify.MethodBigFloat}); !errors.Is(err, verify.ErrUndecided) {
			t.Errorf("got %v, want undecided", err)
		}
	}
}
