package stated

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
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
