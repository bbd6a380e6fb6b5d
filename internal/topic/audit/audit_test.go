package audit

import (
	"context"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

var options = topic.Options{Digits: 7}

func number(text string) *big.Rat {
	x, _ := exact.Parse(text)
	return x
}

// path returns the Laplacian of a path, less excess·I, whose least eigenvalue is −excess.
func path(block, n int, excess *big.Rat) (entries []problem.Entry) {
	for i := range n {
		degree := big.NewRat(int64(min(i, 1)+min(n-1-i, 1)), 1)
		entries = append(entries, problem.Entry{Block: block, Row: i, Col: i, Value: degree.Sub(degree, excess)})
		if i+1 < n {
			entries = append(entries, problem.Entry{Block: block, Row: i, Col: i + 1, Value: big.NewRat(-1, 1)})
		}
	}
	return entries
}

func TestTheLeastEigenvalueIsBracketedAtAnySize(t *testing.T) {
	for _, n := range []int{5, 300} { // with floats, and without
		for _, text := range []string{"0", "-1e-30", "1e-300", "1e-17", "0.003", "1e40"} {
			excess := number(text)
			milder := new(big.Rat).Mul(excess, big.NewRat(9, 10))
			shape := []certificates.Block{{Cone: problem.PSD, Size: n}, {Cone: problem.PSD, Size: n}, {Cone: problem.PSD, Size: n}}
			entries := append(append(path(0, n, milder), path(1, n, excess)...), path(2, n, milder)...)
			// At the threshold itself, only an exact bracket decides.
			w, err := spectrum{t.Context(), options, shape}.least(entries, new(big.Rat).Abs(excess))
			switch {
			case err != nil:
				t.Errorf("%d rows, %s: %v", n, text, err)
			case excess.Sign() <= 0 && w.Shift != nil:
				t.Errorf("%d rows, %s: a shift of %v", n, text, w.Shift)
			case excess.Sign() > 0 && (w.Block != 1 || w.Shift == nil || w.Shift.Cmp(excess) != 0):
				t.Errorf("%d rows, %s: a shift of %v in block %d", n, text, w.Shift, w.Block)
			}
		}
	}
}

// corner is max 2X₁₂ with X₁₁ = X₂₂ = 1, and perhaps their sum as a third equation.
func corner(dependent bool, x11, x12 string) *certificates.AuditProblem {
	one := big.NewRat(1, 1)
	p := &certificates.AuditProblem{Tolerance: number("1e-6"), Y: []*big.Rat{one, one},
		Program: certificates.SDPProblem{Blocks: []certificates.Block{{Cone: problem.PSD, Size: 2}}, Costs: []*big.Rat{one, one},
			Entries: []problem.Entry{{Col: 1, Value: one}, {Matrix: 1, Value: one}, {Matrix: 2, Row: 1, Col: 1, Value: one}}},
		X: []problem.Entry{{Value: number(x11)}, {Col: 1, Value: number(x12)}, {Row: 1, Col: 1, Value: one}}}
	if dependent {
		p.Y, p.Program.Costs = []*big.Rat{new(big.Rat), new(big.Rat), one}, append(p.Program.Costs, big.NewRat(2, 1))
		p.Program.Entries = append(p.Program.Entries, problem.Entry{Matrix: 3, Value: one}, problem.Entry{Matrix: 3, Row: 1, Col: 1, Value: one})
	}
	return p
}

func TestANearbyPointBoundsTheValue(t *testing.T) {
	for name, c := range map[string]struct {
		*certificates.AuditProblem
		least string // of the lower bound; none is wanted if it is empty
	}{
		"inside the cone":      {corner(false, "1.00000001", "0.9999999"), "1.9999997"},
		"just outside it":      {corner(false, "1", "1.000000001"), "1.999999"},
		"a dependent equation": {corner(true, "1.00000001", "0.9999999"), "1.9999997"},
		"far from an equation": {corner(false, "1.5", "0.5"), ""},
	} {
		result, err := Judge(t.Context(), c.AuditProblem, options)
		if err != nil {
			t.Fatal(err)
		}
		lower := result.Proved.Claim().Lower
		if (lower == nil) != (c.least == "") || lower != nil && lower.Cmp(number(c.least)) < 0 {
			t.Errorf("%s: the lower bound is %v", name, lower)
		}
		if _, err := verify.Certificate(t.Context(), result.Certificate, verify.Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAStoppedAuditIsUnproved(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := Judge(ended, corner(false, "0.5", "1"), options)
	if err != nil || result.Certificate != nil || result.Reason == "" {
		t.Errorf("got %+v, %v", result, err)
	}
}
