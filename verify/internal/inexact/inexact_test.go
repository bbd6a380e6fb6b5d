package inexact_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func near(values string, solved ...certificates.Pivot) *certificates.NearPoint {
	integers, denominator := exact.ClearDenominators(append(prooftest.Numbers(values), exact.Pow10(-30)))
	return &certificates.NearPoint{Values: integers[:len(integers)-1], Denominator: denominator, Solved: solved}
}

// mps minimises over one row and one free variable.
func mps(kind, cost, coefficient, side, more string) string {
	return "ROWS; N c; " + kind + " r;COLUMNS; x c " + cost + " r " + coefficient + ";RHS; b r " + side + ";BOUNDS; FR b x;" + more + "ENDATA"
}

// Every uncertain number here is within 0.1·max(1, |v|). Want is a status, a range that the bound must lie in, or "" for a rejection.
func TestEachRadiusCounts(t *testing.T) {
	type w = certificates.ProgramWitness
	pivot := certificates.Pivot{}
	core := near("2")
	core.Core = &certificates.NearCore{Forms: []int{0}, Floors: prooftest.Numbers("1/4"), Unknowns: []int{0}, Scales: []int{0}}
	repeated := near("0.5", pivot)
	repeated.Dependent = []certificates.Dependency{{Equation: 1, Combination: exact.Vector{{Value: big.NewRat(1, 1)}}}}
	twice := func(first, second string) string {
		return "ROWS; N c; E r; E s;COLUMNS; x r 1 s 1;RHS; b r " + first + " s " + second + ";ENDATA"
	}
	for name, c := range map[string]struct {
		text    string
		witness w
		want    string
	}{
		"a side":                        {mps("G", "1", "1", "0.5", ""), w{Point: near("0.6")}, "0.6 0.6"},
		"a side, missed":                {mps("G", "1", "1", "0.5", ""), w{Point: near("0.599")}, ""},
		"an upper side, missed":         {mps("L", "1", "1", "0.5", ""), w{Point: near("0.401")}, ""},
		"a coefficient":                 {mps("G", "1", "0.5", "1", ""), w{Point: near("2.5")}, "2.5 2.5"},
		"a coefficient, missed":         {mps("G", "1", "0.5", "1", ""), w{Point: near("2.499")}, ""},
		"a cost":                        {mps("G", "0.5", "1", "1", ""), w{Point: near("1")}, "0.6 0.6"},
		"an equation, not solved":       {mps("E", "1", "1", "0.5", ""), w{Point: near("0.5")}, ""},
		"an equation":                   {mps("E", "1", "1", "0.5", ""), w{Point: near("0.5", pivot)}, "0.6 0.601"},
		"an equation's coefficient":     {mps("E", "1", "0.5", "1", ""), w{Point: near("2", pivot)}, "2.5 2.7"},
		"the same, by a core":           {mps("E", "1", "0.5", "1", ""), w{Point: core}, "2.5 2.7"},
		"a coefficient near 0":          {mps("E", "1", "0.09", "1", ""), w{Point: near("11", pivot)}, ""},
		"a repeated equation":           {twice("1/2", "1/2"), w{Point: repeated}, "0 0"},
		"an uncertain repeat":           {twice("1/2", "0.5"), w{Point: repeated}, ""},
		"a repeat of the uncertain":     {twice("0.5", "1/2"), w{Point: repeated}, ""},
		"a square":                      {mps("G", "0", "1", "1", "QUADOBJ; x x 2.5;"), w{Point: near("2")}, "5.5 5.5"},
		"a bound's side":                {mps("G", "1", "1", "0.5", ""), w{Multipliers: near("1")}, "0.4 0.4"},
		"a bound's cost":                {mps("G", "0.5", "1", "1", ""), w{Multipliers: near("0.5", pivot)}, "0.399 0.4"},
		"a bound's cost, unsolved":      {mps("G", "0.5", "1", "1", ""), w{Multipliers: near("0.5")}, ""},
		"a bound's coefficient":         {mps("G", "1", "0.5", "1", ""), w{Multipliers: near("2", pivot)}, "1.3 1.66"},
		"a square that may bend":        {mps("G", "0", "1", "0", "QUADOBJ; x x 0.05;"), w{Multipliers: near("0 0")}, ""},
		"Farkas":                        {twice("0.5", "0.71"), w{Farkas: near("-1 1")}, "infeasible"},
		"Farkas, too slight":            {twice("0.5", "0.69"), w{Farkas: near("-1 1")}, ""},
		"a ray":                         {mps("G", "-0.11", "1", "0", ""), w{Point: near("0"), Ray: near("1")}, "unbounded"},
		"a ray, too flat":               {mps("G", "-0.09", "1", "0", ""), w{Point: near("0"), Ray: near("1")}, ""},
		"a ray that may leave":          {mps("G", "-1", "0.09", "0", ""), w{Point: near("0"), Ray: near("1")}, ""},
		"a matrix":                      {"1;1;2;1;0 1 1 2 0.5;1 1 1 1 1;1 1 2 2 1", w{Point: near("0.6")}, "0.6 0.6"},
		"a matrix, missed":              {"1;1;2;1;0 1 1 2 0.5;1 1 1 1 1;1 1 2 2 1", w{Point: near("0.599")}, ""},
		"its X":                         {"1;1;2;1;0 1 1 2 0.5;1 1 1 1 1;1 1 2 2 1", w{Multipliers: near("0.5 0.5 0.5")}, "0.4 0.4"},
		"a ray against X":               {"1;1;1;-0.11;1 1 1 1 1", w{Ray: near("1")}, "dual-infeasible"},
		"a ray that may leave its cone": {"1;1;2;-1;1 1 1 1 1;1 1 2 2 0.09", w{Ray: near("1")}, ""},
		"a ray that keeps its cone":     {"1;1;2;-1;1 1 1 1 1;1 1 2 2 0.11", w{Ray: near("1")}, "dual-infeasible"},
		"too flat a ray against X":      {"1;1;1;-0.09;1 1 1 1 1", w{Ray: near("1")}, ""},
	} {
		body := prooftest.ReadProgram(t, c.text, "0.1")
		prooftest.Stated(body).Witness = certificates.StatedWitness{Bits: 64, Program: &c.witness}
		proved, err := verify.Witness(t.Context(), body, verify.Options{})
		claim := proved.Claim()
		switch bound := map[bool]*big.Rat{true: claim.Upper, false: claim.Lower}[c.witness.Point != nil]; {
		case c.want == "" || err != nil:
			if (c.want == "") != (err != nil) {
				t.Errorf("%s: %s%v", name, proved.Statement(), err)
			}
		case bound == nil:
			if string(claim.Status) != c.want {
				t.Errorf("%s: %s", name, proved.Statement())
			}
		case bound.Cmp(prooftest.Numbers(c.want)[0]) < 0 || bound.Cmp(prooftest.Numbers(c.want)[1]) > 0:
			t.Errorf("%s: %s", name, proved.Statement())
		}
	}
}

func TestAMatrixIsJudgedOnItsWholeBox(t *testing.T) {
	for _, c := range []struct {
		matrix, uncertainty, vector string
		holds                       bool
	}{
		{"1 0.9;0.9 1", "0.1", "", true}, {"1 0.9;0.9 1", "0.101", "", false},
		{"1 1.25;1.25 1", "0.19", "1 -1", true}, {"1 1.25;1.25 1", "0.2", "1 -1", false},
		{"1 1j;-1j 1", "", "", true}, {"1 0.1+1j;0.1-1j 1", "", "", false},
		{"1 2j;-2j 1", "", "1 0 0 1", true}, {"1 2j;-2j 1", "", "1 0 0 -1", false}, {"1 2j;-2j 1", "", "1 0", false},
		{"1 sqrt(2);sqrt(2) 2", "", "", false},
	} {
		body := prooftest.ReadMatrix(t, c.matrix, c.uncertainty, 0)
		prooftest.Stated(body).Witness = certificates.StatedWitness{Bits: 64, PSD: &certificates.PSDWitness{Vector: prooftest.Numbers(c.vector)}}
		if _, err := verify.Witness(t.Context(), body, verify.Options{}); (err == nil) != c.holds {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

// Both claims would be false if every decimal of the certificate varied on its own.
func TestTheStatementSaysWhatDoesNotVary(t *testing.T) {
	matrix := prooftest.ReadMatrix(t, "1/1000 0;0 2.5", "0.1", 0)
	prooftest.Stated(matrix).Witness = certificates.StatedWitness{Bits: 64, PSD: &certificates.PSDWitness{}}
	fixed := prooftest.ReadProgram(t, "ROWS; N c;COLUMNS; x c 1;BOUNDS; LO b x 0.5; UP b x 0.5;ENDATA", "0.1")
	prooftest.Stated(fixed).Witness = certificates.StatedWitness{Bits: 64,
		Program: &certificates.ProgramWitness{Point: near("0.5", certificates.Pivot{})}}
	for want, body := range map[string]certificates.Body{"only those that the certificate lists": matrix, "stay equal": fixed} {
		proved, err := verify.Witness(t.Context(), body, verify.Options{})
		if err != nil || !strings.Contains(proved.Statement(), want) {
			t.Errorf("want %q: %s%v", want, proved.Statement(), err)
		}
	}
}

func TestExactWitnessesNeedExactData(t *testing.T) {
	body := prooftest.ReadProgram(t, "1;1;1;1;0 1 1 1 0.5;1 1 1 1 1", "0.1")
	w := &prooftest.Stated(body).Witness
	w.SDP = &certificates.SDPWitness{Y: prooftest.Numbers("1")}
	prooftest.WantRejected(t, "a rational witness", body, "exact rational data")
	w.SDP, w.Algebraic = nil, &certificates.AlgebraicWitness{Polynomial: []*big.Int{big.NewInt(0), big.NewInt(1)},
		Interval: [2]*big.Rat(prooftest.Numbers("-1 1")), Bits: 64, Y: prooftest.Rows("1")}
	prooftest.WantRejected(t, "an algebraic witness", body, "uncertain")
}

func TestAClaimIsRestatedOnlyForItsOwnRealForm(t *testing.T) {
	form := prooftest.ReadProgram(t, "1;1;4;1;0 1 1 4 -1;0 1 2 3 1;1 1 1 1 1;1 1 2 2 1;1 1 3 3 1;1 1 4 4 1", "").(*certificates.SDP)
	checker, _ := verify.NewSDPChecker(&form.Problem, verify.Options{})
	if err := checker.Add(t.Context(), &certificates.SDPWitness{Y: prooftest.Numbers("1")}); err != nil {
		t.Fatal(err)
	}
	for entry, holds := range map[string]bool{"1j": true, "2j": false, "sqrt(2)*1j": false} {
		body := prooftest.ReadProgram(t, "1;1;2;1;0 1 1 2 "+entry+";1 1 1 1 1;1 1 2 2 1", "")
		if _, err := checker.Proved().Restate(&prooftest.Stated(body).Problem); (err == nil) != holds {
			t.Errorf("%s: %v", entry, err)
		}
	}
}

func TestEigenvaluesAreWidenedByTheRadii(t *testing.T) {
	// The sum of all eigenvalues is the trace, whose witness has no vectors. The largest row sum of the radii counts for each.
	for matrix, want := range map[string][2]string{"1 0.5;0.5 2.5": {"14/5", "21/5"}, "1 0.5j;-0.5j 2": {"14/5", "16/5"}} {
		body := prooftest.ReadMatrix(t, matrix, "0.1", 2)
		zero, one := new(big.Int), big.NewInt(1)
		prooftest.Stated(body).Witness = certificates.StatedWitness{Bits: 64,
			Fan: &certificates.FanWitness{Complement: true, Unit: big.NewRat(1, 1), Denominator: one, Shift: zero, Gap: zero}}
		prooftest.WantBounds(t, body, want[0], want[1])
	}
}

func TestAComplexProgramIsCheckedInItsRealForm(t *testing.T) {
	body := prooftest.ReadProgram(t, "1;1;2;1;0 1 1 2 3+4j;1 1 1 1 1;1 1 2 2 1", "")
	w := &prooftest.Stated(body).Witness
	w.SDP = &certificates.SDPWitness{Y: prooftest.Numbers("5")}
	if proved, err := verify.Witness(t.Context(), body, verify.Options{}); err != nil || proved.Claim().Upper.Cmp(big.NewRat(5, 1)) != 0 {
		t.Errorf("%s%v", proved.Statement(), err)
	}
	w.SDP.Y = prooftest.Numbers("4.999999999999999999999")
	prooftest.WantRejected(t, "a y just short", body, "not positive semidefinite")
	w.Program = &certificates.ProgramWitness{}
	prooftest.WantRejected(t, "two parts", body, "at most one")
}

// Reports and the command point read a witness that has passed, so no part of it may go unchecked.
func TestEveryPartOfAWitnessIsChecked(t *testing.T) {
	body := prooftest.ReadProgram(t, "1;1;1;-0.11;1 1 1 1 1", "0.1")
	w := &prooftest.Stated(body).Witness
	*w = certificates.StatedWitness{Bits: 64, Program: &certificates.ProgramWitness{Ray: near("1"), Point: near("-1")}}
	prooftest.WantRejected(t, "an infeasible point beside a ray", body, "the point")
	w.Program.Point = near("1")
	if proved, err := verify.Witness(t.Context(), body, verify.Options{}); err != nil || proved.Claim().Status != certificates.DualInfeasible {
		t.Errorf("a feasible point beside a ray: %s%v", proved.Statement(), err)
	}

	inField := &certificates.AlgebraicWitness{Polynomial: []*big.Int{big.NewInt(0), big.NewInt(1)},
		Interval: [2]*big.Rat(prooftest.Numbers("-1 1")), Bits: 64, Y: [][]*big.Rat{}}
	for name, witness := range map[string]certificates.StatedWitness{
		"an sdp":     {SDP: &certificates.SDPWitness{}},
		"a program":  {Program: &certificates.ProgramWitness{}},
		"a rational": {PSD: &certificates.PSDWitness{}},
	} {
		body = prooftest.ReadMatrix(t, "1 1j;-1j 1", "", 0)
		witness.Bits, witness.Algebraic = 64, inField
		prooftest.Stated(body).Witness = witness
		prooftest.WantRejected(t, name+" witness beside the algebraic one of a matrix", body, "just one")
	}
}

func TestAWitnessMustAnswerTheQuestionOfItsMatrix(t *testing.T) {
	type w = certificates.StatedWitness
	const definite, indefinite = "2 1j;-1j 2", "1 2j;-2j 1"
	zero := new(big.Int)
	trace := &certificates.FanWitness{Complement: true, Unit: big.NewRat(1, 1), Denominator: big.NewInt(1), Shift: zero, Gap: zero}
	inField := func(y [][]*big.Rat) *certificates.AlgebraicWitness {
		return &certificates.AlgebraicWitness{Polynomial: []*big.Int{zero, big.NewInt(1)}, Interval: [2]*big.Rat(prooftest.Numbers("-1 1")), Bits: 64, Y: y}
	}
	for name, c := range map[string]struct {
		matrix  string
		count   int
		witness w
	}{
		"a proof for eigenvalues":        {definite, 1, w{PSD: &certificates.PSDWitness{}}},
		"a vector for eigenvalues":       {indefinite, 1, w{PSD: &certificates.PSDWitness{Vector: prooftest.Numbers("1 0 0 1")}}},
		"an exact proof for eigenvalues": {definite, 1, w{Algebraic: inField([][]*big.Rat{})}},
		"eigenvalues for a proof":        {definite, 0, w{Fan: trace}},
		"an exact proof with no point":   {indefinite, 0, w{Algebraic: inField(nil)}},
	} {
		body := prooftest.ReadMatrix(t, c.matrix, "", c.count)
		c.witness.Bits = 64
		prooftest.Stated(body).Witness = c.witness
		prooftest.WantRejected(t, name, body, "another kind of problem")
	}
}

func TestALoweredMatrixThatFailsRefutesNothing(t *testing.T) {
	body := prooftest.ReadMatrix(t, "1 0.95;0.95 1", "0.1", 0)
	prooftest.Stated(body).Witness = certificates.StatedWitness{Bits: 64, PSD: &certificates.PSDWitness{}}
	if _, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, verify.ErrRejected) || errors.As(err, new(*verify.NotPSDError)) {
		t.Errorf("got %v", err)
	}
}

func TestNothingIsProvedOfDataWithoutAnEnclosure(t *testing.T) {
	type w = certificates.StatedWitness
	for _, c := range []struct {
		number string
		bits   int
		want   error
	}{
		{"0.5", 0, verify.ErrRejected},
		{"0.5", 15, verify.ErrRejected},
		{"1/(0.05)", 64, verify.ErrUndecided}, // the divisor may be 0
		{"exp(65000.5)", 64, verify.ErrRejected},
	} {
		for name, witness := range map[string]w{
			"a program": {Program: &certificates.ProgramWitness{Point: near("1")}},
			"a proof":   {PSD: &certificates.PSDWitness{}},
			"a vector":  {PSD: &certificates.PSDWitness{Vector: prooftest.Numbers("0 1")}},
		} {
			body := prooftest.ReadMatrix(t, "0.5 0;0 -1", "0.1", 0)
			if witness.Program != nil {
				body = prooftest.ReadProgram(t, mps("G", "1", "1", "0.5", ""), "0.1")
			} else if witness.PSD.Vector == nil {
				body = prooftest.ReadMatrix(t, "0.5", "0.1", 0)
			}
			witness.Bits = c.bits
			stated := prooftest.Stated(body)
			stated.Witness, stated.Problem.Numbers[0].Real = witness, c.number
			if _, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, c.want) {
				t.Errorf("%s with %s in %d bits: got %v, want %v", name, c.number, c.bits, err, c.want)
			}
		}
	}
}

func TestARationalWitnessMustFitItsProblem(t *testing.T) {
	const sdp, cbf = "1;1;2;1;0 1 1 2 1j;1 1 1 1 1;1 1 2 2 1", "VER;1;OBJSENSE;MIN;VAR;1 1;L+ 1;OBJACOORD;1;0 sqrt(2)"
	ofSDP, ofConic := certificates.StatedWitness{SDP: &certificates.SDPWitness{}}, certificates.StatedWitness{Conic: &certificates.ConicWitness{}}
	ofMatrix := certificates.StatedWitness{PSD: &certificates.PSDWitness{}}
	for k, c := range []struct {
		text    string
		witness certificates.StatedWitness
	}{{sdp, ofConic}, {sdp, ofMatrix}, {cbf, ofSDP}, {cbf, ofMatrix}} {
		body := prooftest.ReadProgram(t, c.text, "")
		stated := prooftest.Stated(body)
		stated.Witness, stated.Problem.Numbers[0].Real = c.witness, "sqrt(4)"
		prooftest.WantRejected(t, fmt.Sprint("case ", k), body, "another kind of problem")
	}
}

// Its real form is rational, but kind cbf has no such cone, and would take it for another.
func TestAnExponentialConeTakesNoWitnessOfKindCBF(t *testing.T) {
	body := prooftest.ReadProgram(t, "VER;1;OBJSENSE;MIN;VAR;3 1;EXP 3;OBJACOORD;1;0 sqrt(2)", "")
	stated := prooftest.Stated(body)
	stated.Problem.Numbers[0].Real = "sqrt(4)"
	stated.Witness.Conic = &certificates.ConicWitness{Form: certificates.FormY, SDP: certificates.SDPWitness{Y: prooftest.Numbers("0 0 0")}}
	prooftest.WantRejected(t, "a rational witness", body, "exponential")
}
