package ipm

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/run"
)

// root is inf y with [[y, 2], [2, 2y]] ⪰ 0.
const root = "1;1;2;1;0 1 1 2 -2;1 1 1 1 1;1 1 2 2 2"

// counted returns a solver, and the count of its iterations.
func counted(t *testing.T, p *problem.Problem) (*Solver, *int) {
	t.Helper()
	iterations := new(int)
	s, err := New(p, Options{Observe: func(Iteration) { *iterations++ }})
	if err != nil {
		t.Fatal(err)
	}
	return s, iterations
}

func TestEachConeReachesItsClosedForm(t *testing.T) {
	for name, c := range map[string]struct {
		problem *problem.Problem
		value   float64
	}{
		"psd":          {conictest.Read(t, root), math.Sqrt2},
		"nonnegative":  {conictest.Read(t, "1;1;-2;3;0 1 1 1 1;0 1 2 2 5;1 1 1 1 1;1 1 2 2 2"), 7.5},
		"second-order": {conictest.Read(t, "2;1;-3;1 2;0 1 1 1 -1;1 1 2 2 1;2 1 3 3 1", problem.SecondOrder), -math.Sqrt(5)},
		"free":         {conictest.Read(t, "2;2;2 -1;1 3;0 1 1 2 1;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;2 2 1 1 1", problem.Free), 12.25},
	} {
		s, iterations := counted(t, c.problem)
		goal := Goal{Digits: 9}
		outcome, last := s.Run(t.Context(), goal), s.Status(goal)
		if off := max(math.Abs(last.PrimalValue-c.value), math.Abs(last.DualValue-c.value)); outcome != Reached || off > 2e-8 || *iterations > 14 {
			t.Errorf("%s: outcome %d after %d iterations at %+v", name, outcome, *iterations, last)
		}
	}
}

func TestPrecisionRisesFromWhereItStalled(t *testing.T) {
	s, iterations := counted(t, conictest.Read(t, root))
	goal := Goal{Digits: 50}
	var ladder []int
	for s.Run(t.Context(), goal) == Stalled && len(ladder) < 4 {
		before := s.Status(goal).Gap
		if err := s.RaisePrecision(t.Context(), BitsFor(goal.Digits)); err != nil {
			t.Fatal(err)
		}
		if after := s.Status(goal).Gap; after > before/2 {
			t.Errorf("the gap went back from 1e%.0f to 1e%.0f", before, after)
		}
		ladder = append(ladder, s.Bits())
	}
	if !slices.Equal(ladder, []int{104, 320}) || *iterations > 60 {
		t.Errorf("bits %v in %d iterations", ladder, *iterations)
	}
	y := s.Y()[0]
	conictest.WantNear(t, "y² − 2", y.Sub(y.Mul(y, y), big.NewRat(2, 1)), 0, 1e-48)
}

func TestRunSaysWhyItEnded(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for want, c := range map[Outcome]struct {
		ctx  context.Context
		text string
	}{
		Stalled: {t.Context(), root},
		Stopped: {stopped, root},
		NoX:     {t.Context(), "1;1;2;-1;0 1 1 2 1;1 1 1 1 1;1 1 2 2 1"},
		NoY:     {t.Context(), "1;1;2;1;0 1 1 2 1;1 1 1 1 1;1 1 2 2 -1"},
	} {
		s, _ := counted(t, conictest.Read(t, c.text))
		if got := s.Run(c.ctx, Goal{Digits: 30}); got != want {
			t.Errorf("outcome %d, want %d", got, want)
		}
	}
}

func TestWarmStart(t *testing.T) {
	s, iterations := counted(t, conictest.Read(t, root))
	x := []problem.Entry{{Value: big.NewRat(1, 2)}, {Col: 1, Value: big.NewRat(-353553, 1e6)}, {Row: 1, Col: 1, Value: big.NewRat(1, 4)}}
	if s.StartFrom([]*big.Rat{big.NewRat(-7, 1)}, x) {
		t.Error("a y far outside the cone was taken as a start")
	}
	if !s.StartFrom([]*big.Rat{big.NewRat(1414213, 1e6)}, x) || s.Run(t.Context(), Goal{Digits: 7}) != Reached || *iterations > 3 {
		t.Errorf("%d iterations from a pair with six digits", *iterations)
	}
}

func TestProjectMeetsTheResidualAndKeepsTheIterate(t *testing.T) {
	p := conictest.Random(rand.New(rand.NewPCG(1, 2)), 8, problem.Block{Cone: problem.PSD, Size: 6}, problem.Block{Cone: problem.Free, Size: 2})
	s, _ := counted(t, p)
	m := s.Method().(*Method[float64])
	before := m.current().clone()
	if !m.FactorProjection(t.Context()) {
		t.Fatal("not factorised")
	}
	residual := []float64{1, -2, 3, 0, 1, 1, -1, 2}
	sample := make([]float64, m.Positions)
	for b, dx := range m.Project(residual) {
		m.cones.all[b].Sample(problem.Part(&m.Blocks[b], sample), dx)
	}
	m.K.Scale(-1, residual)
	m.AddImage(residual, sample)
	if m.LogNorm(residual) > -35 || !reflect.DeepEqual(*before, m.current()) {
		t.Errorf("A·dX is off by %v, or the iterate has changed", residual)
	}
}

func TestMemoryIsRefusedAtEachPrecision(t *testing.T) {
	p := conictest.Read(t, "1;1;100;1;1 1 1 1 1")
	limited := func(bytes int64) (*Solver, error) {
		return New(p, Options{Settings: run.Settings{Threads: 1, MaxMemory: bytes}})
	}
	if _, err := limited(1e6); !errors.Is(err, run.ErrMemory) {
		t.Errorf("got %v", err)
	}
	s, err := limited(2e6)
	if err != nil {
		t.Fatal(err)
	}
	if err := s.RaisePrecision(t.Context(), 0); !errors.Is(err, run.ErrMemory) || !strings.Contains(err.Error(), "at 104 bits") || s.Bits() != 53 {
		t.Errorf("got %v at %d bits", err, s.Bits())
	}
}
