package lagrange

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

func number(n int64) *big.Rat { return big.NewRat(n, 1) }

func vector(dense ...int64) exact.Vector {
	var values []*big.Rat
	for _, n := range dense {
		values = append(values, number(n))
	}
	return exact.SparseVector(values)
}

// example has a variable and a row with each sort of bounds, a Q, and a matrix of order 2.
func example() *certificates.ProgramProblem {
	return &certificates.ProgramProblem{
		Constant: number(1), Costs: vector(2, 3, 4),
		Quadratic: []certificates.QuadraticTerm{{Row: 0, Col: 0, Value: number(5)}, {Row: 0, Col: 1, Value: number(6)}},
		Variables: []certificates.ProgramVariable{{Lower: number(7)}, {Upper: number(8)}, {}},
		Rows:      []certificates.ProgramRow{{Terms: vector(1), Lower: number(9)}, {Terms: vector(0, 1), Upper: number(9)}, {Terms: vector(0, 0, 1), Lower: number(1), Upper: number(2)}},
		Cones: []certificates.ProgramCone{{Cone: certificates.ConePSD, Entries: []certificates.ConeEntry{
			{Terms: vector(1)}, {Terms: vector(0, 0, 7), Constant: number(3)}, {Constant: number(1)}}}},
	}
}

func spell(p *certificates.ProgramProblem) string {
	var text strings.Builder
	for _, v := range p.Variables {
		fmt.Fprintf(&text, "[%s,%s]", exact.Format(v.Lower), exact.Format(v.Upper))
	}
	for i, form := range Of(p).Forms() {
		text.WriteString(" |")
		for _, t := range form.Terms {
			fmt.Fprintf(&text, " %s·%d", exact.Format(t.Value), t.Index)
		}
		if i < len(p.Rows) {
			fmt.Fprintf(&text, " [%s,%s]", exact.Format(p.Rows[i].Lower), exact.Format(p.Rows[i].Upper))
		} else if form.Constant != nil {
			text.WriteString(" +" + exact.Format(form.Constant))
		}
	}
	return strings.ReplaceAll(text.String(), "<nil>", "")
}

func TestDerivedSystems(t *testing.T) {
	p := example()
	before := spell(p)
	for name, c := range map[string]struct {
		system *certificates.ProgramProblem
		want   string
	}{
		"dual": {Of(p).Dual(), "[0,][,0][,][,][,][,][,][,][,] | 1·0 1·3 -5·6 -6·7 [,2] | 1·1 -6·6 [3,] | 1·2 14·4 [4,4] | 1·3 | 1·4 | 1·5"},
		"rays": {Of(p).Rays(), "[0,][,0][,] | 1·0 [0,] | 1·1 [,0] | 1·2 [0,0] | 5·0 6·1 [0,0] | 6·0 [0,0] | [0,0] | 1·0 | 7·2 |"},
	} {
		if got := spell(c.system); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
		if err := c.system.Validate(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	if spell(p) != before {
		t.Error("the program was changed")
	}
}

func TestMinimumNegatesOnlyAMaximum(t *testing.T) {
	p := example()
	if Of(p).Minimum() != p {
		t.Error("a minimum was copied")
	}
	p.Maximize = true
	q := Of(p).Minimum()
	if got := fmt.Sprint(q.Maximize, q.Constant, q.Costs[2].Value, q.Quadratic[1].Value, p.Costs[2].Value); got != "false -1/1 -4/1 -6/1 4/1" {
		t.Errorf("got %s", got)
	}
}

func TestDualOfDualConeIsTheCone(t *testing.T) {
	for cone, dual := range dualCones {
		if dualCones[dual] != cone {
			t.Errorf("%s has the dual %s", cone, dual)
		}
	}
}

func TestOfPanicsOnEachMalformedProgram(t *testing.T) {
	type program = *certificates.ProgramProblem
	for name, spoil := range map[string]func(program){
		"a maximum without a constant": func(p program) { p.Maximize, p.Constant = true, nil },
		"a missing cost":               func(p program) { p.Costs[0].Value = nil },
		"a negative index":             func(p program) { p.Rows[0].Terms[0].Index = -1 },
		"an index past the end":        func(p program) { p.Cones[0].Entries[0].Terms[0].Index = 3 },
		"a missing entry of Q":         func(p program) { p.Quadratic[0].Value = nil },
		"a row of Q past the end":      func(p program) { p.Quadratic[0].Row = 3 },
		"a column of Q past the end":   func(p program) { p.Quadratic[0].Col = 3 },
		"half a triangle":              func(p program) { p.Cones[0].Entries = p.Cones[0].Entries[:2] },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			p := example()
			spoil(p)
			Of(p)
		})
	}
}

func TestAMissingCoordinateIsZero(t *testing.T) {
	if got := Of(example()).Objective([]*big.Rat{nil, number(2)}); got.RatString() != "7" {
		t.Errorf("got %v", got)
	}
}

func TestAMinimumNeedsNoConstant(t *testing.T) {
	p := example()
	p.Constant = nil
	if got := Of(p).Objective(nil); got.Sign() != 0 {
		t.Errorf("got %v", got)
	}
}
