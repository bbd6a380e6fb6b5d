package slice

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/conecert/conecert/internal/topic/trig/cases"
)

// With X₂₃ = 0 the elliptope is a disc, and both other sets are the square |s| + |t| ≤ 1.
func TestSectionOfOrderThree(t *testing.T) {
	unit := func(row int, value int64) [][]*big.Rat {
		return cases.UnitDiagonal(3, func(i, j int) *big.Rat {
			if i == row && j == 0 {
				return big.NewRat(value, 1)
			}
			return new(big.Rat)
		})
	}
	plane, err := NewPlane(unit(1, 1), unit(2, 1))
	if err != nil {
		t.Fatal(err)
	}
	s, _ := plane.Section(t.Context())
	if math.Abs(Area(s.TA)-2)+math.Abs(Area(s.CutPolytope)-2)+math.Abs(Area(s.Elliptope)-math.Pi) > 1e-4 {
		t.Errorf("areas %v, %v, %v", Area(s.TA), Area(s.CutPolytope), Area(s.Elliptope))
	}
	if _, err := NewPlane(unit(1, 1), unit(1, -2)); err == nil {
		t.Error("three points on a line span a plane")
	}
}

func TestDefaultSectionIsNestedAndNotConvex(t *testing.T) {
	s, _ := DefaultPlane().Section(t.Context())
	length, deepest := func(p plotter.XY) float64 { return math.Hypot(p.X, p.Y) }, 1.0
	for k, p := range s.TA {
		if cut := length(s.CutPolytope[k]); length(p) > cut+1e-6 || cut > length(s.Elliptope[k])+1e-6 {
			t.Fatalf("ray %d: %v, %v, %v", k, p, s.CutPolytope[k], s.Elliptope[k])
		}
		if p.X > 0 && p.Y > 0 {
			deepest = min(deepest, p.X+p.Y)
		}
	}
	if deepest > 0.7 {
		t.Errorf("between A and B, TA recedes only to s + t = %v", deepest)
	}
}

// Towards equal negative entries, only the pentagonal inequality stops at −1/5.
func TestCutPolytopeHasItsPentagonalFacet(t *testing.T) {
	gauge := 0.0
	for _, f := range DefaultPlane().cutFacets() {
		gauge = max(gauge, -f.X)
	}
	if math.Abs(gauge-5) > 1e-12 {
		t.Errorf("the cut polytope ends at s = −1/%v", gauge)
	}
}
