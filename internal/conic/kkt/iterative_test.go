package kkt

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
)

// manyEntries fixes every third entry of a matrix. So M is large beside the block, as in Lovász's theta.
func manyEntries(t *testing.T) *iterativeSolver[float64] {
	const n = 70
	p := &problem.Problem{Blocks: []problem.Block{{Cone: problem.PSD, Size: n}}}
	for i := range n {
		for j := i; j < n; j += 3 {
			p.Costs = append(p.Costs, new(big.Rat))
			p.Entries = append(p.Entries, problem.Entry{Matrix: len(p.Costs), Row: i, Col: j, Value: big.NewRat(1, 1)})
		}
	}
	p.Normalize()
	l := problem.NewLayout(p, problem.RowScaling(p))
	d := problem.NewData(l, arith.Float64())
	s := New(NewPlan(l), d, newCones(d), 2).(*iterativeSolver[float64])
	moveCones(t, d, s.cones, rand.New(rand.NewPCG(5, 6)))
	if !s.Factor(t.Context()) || s.HoldsFactor() {
		t.Fatal("the first system should need no factor")
	}
	return s
}

// miss returns the logarithm of ‖M·x − h‖/‖h‖, for a random h and the x that solve makes of it.
func miss(s *iterativeSolver[float64], seed uint64, solve func(h []float64)) float64 {
	h := conictest.Vector(s.K, rand.New(rand.NewPCG(seed, 0)), len(s.Order), 1)
	x := slices.Clone(h)
	solve(x)
	product := s.gradients.multiply(x)
	s.K.Axpy(-1, h, product)
	return s.LogNorm(product) - s.LogNorm(h)
}

func TestAWellConditionedSystemIsSolvedWithoutAFactor(t *testing.T) {
	s := manyEntries(t)
	solve := func(h []float64) { s.Solve(h, nil) }
	if off := miss(s, 1, solve); !(off <= -10) || s.HoldsFactor() {
		t.Fatalf("off by 2^%.0f; a factor is held: %v", off, s.HoldsFactor())
	}
	found := len(s.gradients.directions)
	if off := miss(s, 1, solve); !(off <= -10) || len(s.gradients.directions) != found {
		t.Errorf("the same system again is off by 2^%.0f, and took %d more directions", off, len(s.gradients.directions)-found)
	}
	if off := miss(s, 2, func(h []float64) { s.SolveClosely(h, s.LogNorm(h)-25) }); !(off <= -24) {
		t.Errorf("a close solve is off by 2^%.0f", off)
	}
}

func TestTheFactorTakesOverWhenDirectionsRunOut(t *testing.T) {
	s := manyEntries(t)
	s.unfactored = 1
	if off := miss(s, 1, func(h []float64) { s.Solve(h, nil) }); !(off < -40) || !s.HoldsFactor() {
		t.Errorf("off by 2^%.0f; a factor is held: %v", off, s.HoldsFactor())
	}
}

func TestAStoppedSolveGivesNoStep(t *testing.T) {
	s := manyEntries(t)
	ctx, stop := context.WithCancel(t.Context())
	s.Factor(ctx)
	stop()
	if off := miss(s, 1, func(h []float64) { s.Solve(h, nil) }); !math.IsNaN(off) {
		t.Errorf("off by 2^%.0f, want no number", off)
	}
}

func TestGradientsMendAPoorFactor(t *testing.T) {
	s := manyEntries(t)
	s.FactorAside(t.Context())
	moveCones(t, s.Data, s.cones, rand.New(rand.NewPCG(7, 8))) // so that the factor is of another matrix
	if off := miss(s, 1, func(h []float64) { s.Solve(h, nil) }); off < -10 {
		t.Fatalf("the factor is too good for this test: off by 2^%.0f", off)
	}
	solved := false
	closely := func(h []float64) { _, solved = s.SolveClosely(h, s.LogNorm(h)-40) }
	if off := miss(s, 1, closely); !(off <= -39) || !solved {
		t.Errorf("off by 2^%.0f, solved: %v", off, solved)
	}
	s.mending = len(s.gradients.directions) + 1
	if off := miss(s, 2, closely); !(off < 0) || solved {
		t.Errorf("with one more direction it is off by 2^%.0f, solved: %v", off, solved)
	}
}
