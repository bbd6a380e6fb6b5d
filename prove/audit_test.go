package prove_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/prove"
)

func symmetric(a, b, c float64) mat.Symmetric { return mat.NewSymDense(2, []float64{a, b, b, c}) }

// The program is max 2X₁₂ with X₁₁ = X₂₂ = 1, and the solver's X₁₂ is a little too large.
func ExampleAuditMatrices() {
	program, err := prove.SDPFromMatrices(mat.NewVecDense(2, []float64{1, 1}),
		[][]mat.Symmetric{{symmetric(0, 1, 0)}, {symmetric(1, 0, 0)}, {symmetric(0, 0, 1)}})
	if err != nil {
		log.Fatal(err)
	}
	y, x := mat.NewVecDense(2, []float64{1, 1}), []mat.Symmetric{symmetric(1, 1+1.0/1024, 1)}
	result, err := prove.AuditMatrices(context.Background(), program, y, x, 1e-6, prove.Options{})
	if err != nil {
		log.Fatal(err)
	}
	claim := result.Proved.Claim()
	fmt.Println(claim.Status, exact.Format(claim.Pair.X.Value), claim.Pair.X.Feasible, exact.Format(claim.Upper))
	// Output: refuted 2.001953125 false 2
}

func TestMatricesThatDoNotFitAreNamed(t *testing.T) {
	c, diagonal := mat.NewVecDense(1, []float64{1}), mat.NewDiagDense(2, []float64{1, 2})
	program, err := prove.SDPFromMatrices(c, [][]mat.Symmetric{{diagonal}, {symmetric(1, 0, 1)}})
	if err != nil {
		t.Fatal(err)
	}
	audit := func(y mat.Vector, tolerance float64, x ...mat.Symmetric) error {
		_, err := prove.AuditMatrices(t.Context(), program, y, x, tolerance, prove.Options{})
		return err
	}
	build := func(f ...[]mat.Symmetric) error {
		_, err := prove.SDPFromMatrices(c, f)
		return err
	}
	if err := audit(c, 0, diagonal); err != nil {
		t.Error(err)
	}
	for want, err := range map[string]error{
		"y is missing":        audit(nil, 0),
		"entry 1 of y is NaN": audit(mat.NewVecDense(1, []float64{math.NaN()}), 0),
		"y has 2 entries":     audit(mat.NewVecDense(2, nil), 0),
		"tolerance":           audit(c, math.Inf(1)),
		"X has 2 blocks":      audit(c, 0, diagonal, diagonal),
		"block 1 of X is not a matrix of order 2": audit(c, 0, nil),
		"(1,2) in block 1 of X cannot be 3":       audit(c, 0, symmetric(1, 3, 1)),
		"(2,2) in block 1 of X cannot be +Inf":    audit(c, 0, symmetric(1, 0, math.Inf(1))),
		"need 2 matrices":                         build(),
		"block 1 of F0 is missing":                build([]mat.Symmetric{nil}, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
