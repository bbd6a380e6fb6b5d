package stated

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/exact/field"
)

func TestTheRealFormOfAComplexMatrix(t *testing.T) {
	p, _ := New(&certificates.StatedProblem{
		Matrix:  &certificates.HermitianMatrix{Size: 2, Entries: []certificates.MatrixEntry{{Value: big.NewRat(2, 1)}, {Col: 1, Value: one}}},
		Numbers: []certificates.StatedNumber{{Place: 1, Real: "3", Imaginary: "4"}},
	})
	a := p.Rational().Matrix
	if got := fmt.Sprint(Mirrored(a.Size, a.Entries).Dense()); got != "[[2/1 3/1 0/1 -4/1] [3/1 0/1 4/1 0/1] [0/1 4/1 2/1 3/1] [-4/1 0/1 3/1 0/1]]" {
		t.Error(got)
	}
}

func TestABoxTellsAnEquationFromTwoNearBounds(t *testing.T) {
	for upper, isEquation := range map[string]bool{"sqrt(2)": true, "sqrt(2)-1e-99": false, "sqrt(2)-2e-99": false} {
		p, _ := New(&certificates.StatedProblem{
			Program: &certificates.ProgramProblem{Constant: zero, Variables: make([]certificates.ProgramVariable, 1),
				Rows: []certificates.ProgramRow{{Terms: exact.Vector{{Value: one}}, Lower: one, Upper: one}}},
			Numbers: []certificates.StatedNumber{{Place: 2, Real: map[bool]string{true: "sqrt(2)", false: "sqrt(2)-3e-100"}[isEquation], Imaginary: "0"}, {Place: 3, Real: upper, Imaginary: "0"}},
		})
		box, _, err := p.Box(64)
		if err != nil {
			t.Fatal(err)
		}
		inner, outer := box.Inner.Rows[0], box.Outer.Rows[0]
		if (box.Radii.Rows[0].Lower != nil) != isEquation || (inner.Lower.Cmp(inner.Upper) > 0) == isEquation || outer.Lower.Cmp(outer.Upper) >= 0 {
			t.Errorf("%s: inner %v, outer %v", upper, inner, outer)
		}
	}
}

func TestAMalformedProblemIsRefused(t *testing.T) {
	a := &certificates.HermitianMatrix{Size: 1, Entries: []certificates.MatrixEntry{{Value: one}}}
	for fault, p := range map[string]*certificates.StatedProblem{
		"no problem":           nil,
		"no data":              {},
		"a nil entry":          {Matrix: &certificates.HermitianMatrix{Size: 1, Entries: []certificates.MatrixEntry{{}}}},
		"a place past the end": {Matrix: a, Numbers: []certificates.StatedNumber{{Place: 1, Real: "pi", Imaginary: "0"}}},
		"a cone with no name":  {Conic: &certificates.ConicProblem{Constraints: []certificates.Block{{Size: 1}}}},
		"a complex real part":  {Matrix: a, Numbers: []certificates.StatedNumber{{Real: "1+1j", Imaginary: "0"}}},
	} {
		if _, err := New(p); err == nil {
			t.Errorf("%s is accepted", fault)
		}
	}
}

func TestTheProgramOfThetaHasAnEquationForEachPairThatItBinds(t *testing.T) {
	for prime, want := range map[bool]int{false: 2, true: 4} {
		p := &certificates.ThetaProblem{Graph: certificates.Graph{Vertices: 3, Edges: []certificates.Edge{{U: 0, V: 1}}}, Prime: prime}
		if program, err := Theta(p); err != nil || len(program.Costs) != want {
			t.Errorf("prime %t: got %v, %v", prime, program, err)
		}
	}
}

func TestInFieldKeepsTheSenseAndRefusesAProgram(t *testing.T) {
	f, _ := field.New(integers(0, 1), big.NewRat(-1, 1), one)
	for _, maximize := range []bool{false, true} {
		p, _ := New(&certificates.StatedProblem{Conic: &certificates.ConicProblem{Maximize: maximize, Variables: []certificates.Block{{Cone: certificates.ConeFree, Size: 1}}}})
		for form, isMaximum := range map[certificates.ConicForm]bool{certificates.FormX: true, certificates.FormY: false} {
			if s, err := p.InField(f, nil, form); err != nil || (s.Sign.Sign() > 0) != (maximize == isMaximum) {
				t.Errorf("maximize %t in form %s: got %v, %v", maximize, form, s, err)
			}
		}
		if _, err := p.InField(f, nil, "z"); err == nil {
			t.Error("an unknown form is accepted")
		}
	}
	p, _ := New(&certificates.StatedProblem{Program: &certificates.ProgramProblem{Constant: zero}})
	if _, err := p.InField(f, nil, ""); err == nil {
		t.Error("a program has a form over a field")
	}
}

func TestTheRealFormOfAProgramIsValid(t *testing.T) {
	term := exact.Vector{{Value: one}}
	p, _ := New(&certificates.StatedProblem{
		Program: &certificates.ProgramProblem{Constant: zero, Costs: term, Variables: make([]certificates.ProgramVariable, 1),
			Cones: []certificates.ProgramCone{{Cone: certificates.ConeSecondOrder, Entries: []certificates.ConeEntry{{Constant: one}, {Constant: half}, {Terms: term}}}}},
		Numbers: []certificates.StatedNumber{{Place: 1, Real: "1-1", Imaginary: "0"}, {Place: 2, Real: "2-2", Imaginary: "0"}},
	})
	form := p.Rational().Program
	if err := form.Validate(); err != nil || form.Cones[0].Entries[1].Constant != half {
		t.Errorf("got %v, %v", form, err)
	}
}

// The memory of a check is estimated from these.
func TestPositionsCountsEveryBlock(t *testing.T) {
	blocks := []certificates.Block{{Cone: certificates.ConePSD, Size: 3}}
	for want, given := range map[float64]*certificates.StatedProblem{
		6:  {SDP: &certificates.SDPProblem{Blocks: blocks}},
		12: {Conic: &certificates.ConicProblem{Variables: blocks, Constraints: blocks}},
	} {
		if p, err := New(given); err != nil || p.Positions() != want {
			t.Errorf("want %v: got %v, %v", want, p, err)
		}
	}
}

// One more row would need one more multiplier.
func TestAVariableThatIsFixedExactlyGetsNoRow(t *testing.T) {
	p, _ := New(&certificates.StatedProblem{Program: &certificates.ProgramProblem{Constant: zero, Variables: []certificates.ProgramVariable{{Lower: one, Upper: one}}}})
	if box, _, err := p.Box(64); err != nil || len(box.Inner.Rows) != 0 {
		t.Errorf("got %v, %v", box, err)
	}
}
