package conic_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

func (c sdpCase) prove(ctx context.Context, t *testing.T, opts verify.Options) (verify.Proved, error) {
	t.Helper()
	certificate, err := certificates.Decode(fmt.Appendf(nil, `{"format":"conecert/1","kind":"sdp","problem":%s,"witness":{%s},"claim":{%s}}`, c.problem, c.witness, c.claim))
	if err != nil {
		t.Fatal(err)
	}
	return verify.Certificate(ctx, certificate, opts)
}

func TestSDPStatementNamesTheCone(t *testing.T) {
	for name, says := range map[string]string{
		"upper":         "− F₀ ⪰ 0 is feasible, and its value is at most 2.",
		"exact":         "X ⪰ 0 is feasible, and its value is at least 2.",
		"weak X":        "no positive semidefinite X meets",
		"improving ray": "no y makes the matrix positive semidefinite",
		"free":          "X in K is feasible",
		"round upper":   "in the dual cone of K is feasible",
		"weak round":    "no X in K meets",
	} {
		if proved, err := sdpCases[name].prove(t.Context(), t, verify.Options{}); !strings.Contains(proved.Statement(), says) {
			t.Errorf("%s: %q, %v", name, proved.Statement(), err)
		}
	}
}

func TestSDPChainSpendsNothingOnUnusedRows(t *testing.T) {
	c := sdpCases["weak X"]
	c.problem = `{"blocks":[["psd",10000000]],"c":["0","2"],"entries":[[1,0,7,7,"1"],[2,0,7,9999999,"1"]]}`
	var err error
	allocations := testing.AllocsPerRun(1, func() { _, err = c.prove(t.Context(), t, verify.Options{MaxMemory: 1e6}) })
	if err != nil || allocations > 1e4 {
		t.Errorf("%v, after %.0f allocations", err, allocations)
	}
}

func TestSDPIsUndecidedWhenStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"weak round", "linear"} {
		if _, err := sdpCases[name].prove(ctx, t, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSDPFaceHeedsTheMemoryLimit(t *testing.T) {
	vectors := strings.Repeat(`[[0,"1"],[1,"1"]],`, 99) + `[[0,"1"]]`
	for name, face := range map[string]string{
		"products": `{"block":0,"cone":"psd","basis":[` + vectors + `]}`,
		"copies":   strings.Repeat(`{"block":0,"cone":"psd"},`, 999) + `{"block":0,"cone":"psd"}`,
	} {
		c := sdpCase{sdpCorner, `"x":{"face":[` + face + `],"blocks":[]}`, sdpAtLeast("2")}
		if _, err := c.prove(t.Context(), t, verify.Options{MaxMemory: 1e5}); !errors.Is(err, verify.ErrMemory) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSDPCheckerKeepsTheBestOfEachSide(t *testing.T) {
	// max x₁ with x₁ + x₂ = 9, and min 9y with y ≥ 1.
	n := func(x int64) *big.Rat { return big.NewRat(x, 1) }
	problem := &certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConeNonnegative, Size: 2}}, Costs: []*big.Rat{n(9)},
		Entries: []certificates.SDPEntry{{Value: n(1)}, {Matrix: 1, Value: n(1)}, {Matrix: 1, Row: 1, Col: 1, Value: n(1)}}}
	checker, err := verify.NewSDPChecker(problem, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lower := func(x int64) *certificates.SDPWitness {
		return &certificates.SDPWitness{X: &certificates.SDPPoint{Blocks: []certificates.PointBlock{{Values: []*big.Rat{n(x), n(9 - x)}}}}}
	}
	upper := func(y int64) *certificates.SDPWitness { return &certificates.SDPWitness{Y: []*big.Rat{n(y)}} }
	for i, w := range []*certificates.SDPWitness{lower(1), upper(3), lower(5), upper(2), lower(4), upper(4)} {
		if err := checker.Add(t.Context(), w); err != nil {
			t.Fatalf("witness %d: %v", i, err)
		}
	}
	half := lower(10)
	half.Y = upper(1).Y
	if err := checker.Add(t.Context(), half); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("a point outside the cone: %v", err)
	}
	if got := checker.Proved().Statement(); !strings.HasSuffix(got, "are feasible, and the value of each lies in [5, 18].") {
		t.Error(got)
	}
}

func TestSDPCheckerKeepsInfeasibility(t *testing.T) {
	checker, err := verify.NewSDPChecker(&certificates.SDPProblem{Costs: []*big.Rat{big.NewRat(1, 1)}}, verify.Options{}) // 0 = 1
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range []*certificates.SDPWitness{{NoX: [][]*big.Rat{{big.NewRat(-1, 1)}}}, {}} {
		if err := checker.Add(t.Context(), w); err != nil || checker.Proved().Claim().Status != certificates.DualInfeasible {
			t.Errorf("%v, %v", checker.Proved().Claim(), err)
		}
	}
}

func TestSDPCheckerDoesNotPassOverAlgebraicPoints(t *testing.T) {
	checker, err := verify.NewSDPChecker(&certificates.SDPProblem{}, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	err = checker.Add(t.Context(), &certificates.SDPWitness{Algebraic: &certificates.AlgebraicWitness{Interval: [2]*big.Rat{new(big.Rat), new(big.Rat)}}})
	if !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}
