package polyopt

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
	"github.com/conecert/conecert/internal/topic/polynomial/polytest"
	"github.com/conecert/conecert/verify"
)

func programOf(t *testing.T, text string) *Program {
	t.Helper()
	return New(polytest.Program(t, text))
}

func blockSizes(p gram.Program) []int {
	var sizes []int
	for _, block := range p.Blocks {
		sizes = append(sizes, len(block.Basis))
	}
	slices.Sort(sizes)
	return sizes
}

func TestScalesBalanceTheCoefficients(t *testing.T) {
	if got := programOf(t, "(x/1024)^2 + (256*y)^2 + 1").Scales; !slices.Equal(got, []int{10, -8}) {
		t.Errorf("got %v", got)
	}
}

func TestTheBlocksOfTheHierarchy(t *testing.T) {
	for _, c := range []struct {
		text  string
		level Level
		sizes []int
		free  int
	}{
		{"x + y; x^2 + y^2 <= 1", Level{Order: 2}, []int{3, 6}, 0},
		{"x + y; x^2 + y^2 = 1", Level{Order: 2}, []int{5}, 6},                          // x² is not standard
		{"x*y; x^2 + y^2 <= 1", Level{Order: 2}, []int{1, 2, 2, 4}, 0},                  // even and odd monomials part
		{"x^2 + x; 0 <= x <= 1", Level{Order: 1, Products: true}, []int{1, 1, 1, 2}, 0}, // with x·(1 − x)
	} {
		r, err := programOf(t, c.text).Lasserre(t.Context(), c.level)
		if err != nil || !slices.Equal(blockSizes(r.Program), c.sizes) || len(r.Free) != c.free {
			t.Errorf("%s: blocks %v, %d free terms, %v", c.text, blockSizes(r.Program), len(r.Free), err)
		}
	}
}

func TestTooManyMonomials(t *testing.T) {
	if _, err := monomialsUpTo(upTo(30), 5); !errors.Is(err, exact.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

// boundOf returns the relaxation's optimum, and the bound that the checker finds in its witness.
func boundOf(t *testing.T, problem *certificates.PolynomialProgram, r *Relaxation) (*gram.Optimum, float64) {
	t.Helper()
	found, err := gram.Solve(t.Context(), r.Program, gram.Hints{}, gram.Options{})
	if err != nil {
		t.Fatal(err)
	}
	width := exact.Pow10(-8)
	optimum, err := found.Maximise(t.Context(), precision.Float, width)
	if err != nil {
		t.Fatal(err)
	}
	solution := optimum.Round(t.Context(), width)
	witness := certificates.MinimumWitness{Lower: r.Identity(solution, solution.Lambda)}
	proved, err := verify.Witness(t.Context(), &certificates.Minimum{Problem: *problem, Witness: witness}, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bound, _ := proved.Claim().Lower.Float64()
	return optimum, bound
}

func TestQuadraticRelaxationsOfATriangle(t *testing.T) {
	problem := polytest.Program(t, "x*y + y*z + x*z; x^2 <= 1; y^2 <= 1; z^2 <= 1")
	for cone, want := range map[Cone]float64{Semidefinite: -1.5, SecondOrder: -1.5, Linear: -3} {
		if _, got := boundOf(t, problem, New(problem).Quadratic(cone)); math.Abs(got-want) > 1e-6 {
			t.Errorf("cone %d: got %g, want %g", cone, got, want)
		}
	}
}

func TestMomentsShowBothMinimisers(t *testing.T) {
	problem := polytest.Program(t, "(x - 1)^2*(x + 2)^2 + 1")
	p := New(problem)
	r, err := p.Lasserre(t.Context(), Level{Order: 2})
	if err != nil {
		t.Fatal(err)
	}
	optimum, _ := boundOf(t, problem, r)
	starts := NewSearcher(p, 1).MomentStarts(r, optimum)
	for _, want := range []float64{1, -2} {
		if !slices.ContainsFunc(starts, func(x []float64) bool { return math.Abs(math.Ldexp(x[0], p.Scales[0])-want) < 1e-3 }) {
			t.Errorf("%g is not among %v", want, starts)
		}
	}
}

func TestAChainFallsIntoSmallBlocks(t *testing.T) {
	var text strings.Builder
	for v := range 12 {
		fmt.Fprintf(&text, "+ (x%d - x%d^2)^2 + (1 - x%[2]d)^2", v+1, v)
	}
	p := programOf(t, text.String())
	cliques := p.Cliques()
	if len(cliques) != 12 || slices.ContainsFunc(cliques, func(clique []int) bool { return len(clique) != 2 }) {
		t.Errorf("the cliques are %v", cliques)
	}
	full, err := SquaresOf(t.Context(), p.Objective, nil)
	if err != nil {
		t.Fatal(err)
	}
	small, saves := Sparse(full)
	if !saves || slices.Max(blockSizes(small)) > 4 {
		t.Errorf("the blocks are %v", blockSizes(small))
	}
}

func TestSquaresAtSight(t *testing.T) {
	square := polytest.Polynomial(t, "5*(x^2 - 2*x*y + z/3)^2")
	found, ok := SquareRoot(square)
	if root := found.Root.Exact(); !ok || !polytest.Equal(root.Mul(root).Scaled(found.Weight), square) {
		t.Errorf("got %v, %v", found, ok)
	}
	for text, want := range map[string]bool{"x^2*y^4 + 3": true, "x^2 - y^2": false, "x*y + 1": false} {
		p := polytest.Polynomial(t, text)
		if _, ok := SquaresOfTerms(p); ok != want {
			t.Errorf("the terms of %s are squares: %v", text, ok)
		}
		if _, ok := SquareRoot(p); ok {
			t.Errorf("%s is a square", text)
		}
	}
}
