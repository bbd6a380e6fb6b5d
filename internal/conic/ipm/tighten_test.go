package ipm

import (
	"context"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/precision"
)

// notStrict is inf y₁ with y₁ ≥ y₂² and y₂ ≥ 0. The last holds with equality, and its multiplier is 0.
const notStrict = "2;2;2 -1;1 0;0 1 2 2 -1;1 1 1 1 1;2 1 1 2 1;2 2 1 1 1"

// inDoubleDouble returns a solver that float64 has taken as far as it can.
func inDoubleDouble(t *testing.T, p *problem.Problem, opts Options) *Solver {
	t.Helper()
	s, err := New(p, opts)
	if err != nil {
		t.Fatal(err)
	}
	s.Run(t.Context(), Goal{Digits: 30})
	if err := s.RaisePrecision(t.Context(), precision.DoubleDouble); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTighteningGainsManyDigitsAStep(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	order, petersen := conictest.Kneser(rng, 5, 2)
	for name, c := range map[string]struct {
		problem *problem.Problem
		square  *big.Rat // of the value
	}{
		"psd":                               {conictest.Read(t, root), big.NewRat(2, 1)},
		"nonnegative":                       {conictest.Read(t, "1;1;-2;3;0 1 1 1 1;0 1 2 2 5;1 1 1 1 1;1 1 2 2 2"), big.NewRat(225, 4)},
		"second-order":                      {conictest.Read(t, "2;1;-3;1 2;0 1 1 1 -1;1 1 2 2 1;2 1 3 3 1", problem.SecondOrder), big.NewRat(5, 1)},
		"free":                              {conictest.Read(t, "2;2;2 -1;1 3;0 1 1 2 1;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;2 2 1 1 1", problem.Free), big.NewRat(2401, 16)},
		"5-cycle":                           {conictest.Theta(rng, 1, 5, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 4}}), big.NewRat(5, 1)},
		"dense objective, sparse equations": {conictest.Theta(rng, 1, 24, conictest.Band(24, 1)), big.NewRat(144, 1)},
		"degenerate":                        {conictest.Theta(rng, 1, order, petersen), big.NewRat(16, 1)},
	} {
		for _, digits := range []int{30, 100, 400} { // the last is past limbs, and past the range of float64
			steps := 0
			s := inDoubleDouble(t, c.problem, Options{Observe: func(it Iteration) {
				if it.Bits > precision.DoubleDouble {
					steps++
				}
			}})
			if outcome := s.Run(t.Context(), Goal{Digits: float64(digits), MostBits: precision.Unlimited}); outcome != Reached || steps > 3+digits/5 {
				t.Errorf("%s, %d digits: outcome %d after %d steps in %d bits", name, digits, outcome, steps, s.Bits())
				continue
			}
			value := exact.SparseVector(c.problem.Costs).Dot(s.Y())
			miss := value.Sub(value.Mul(value, value), c.square)
			if miss.Abs(miss).Cmp(exact.Pow10(3-digits)) > 0 {
				t.Errorf("%s, %d digits: the square of the value is off by %s", name, digits, miss.FloatString(digits))
			}
		}
	}
}

func TestWithoutTighteningTheRunIsTheOrdinaryOne(t *testing.T) {
	for name, c := range map[string]struct {
		text     string
		memory   int64
		mostBits int
	}{"no strict complementarity": {notStrict, 0, 1000}, "no memory": {root, 1e4, 1000}, "too few bits": {root, 0, 192}} {
		var ends [2][]*big.Rat
		for i, mostBits := range []int{0, c.mostBits} {
			var opts Options
			opts.MaxMemory = c.memory
			s := inDoubleDouble(t, conictest.Read(t, c.text), opts)
			if outcome := s.Run(t.Context(), Goal{Digits: 60, MostBits: mostBits}); outcome != Stalled || s.Bits() != precision.DoubleDouble {
				t.Errorf("%s: outcome %d in %d bits", name, outcome, s.Bits())
			}
			ends[i] = s.Y()
		}
		if !reflect.DeepEqual(ends[0], ends[1]) {
			t.Errorf("%s: y is %v, and without tightening %v", name, ends[1], ends[0])
		}
	}
}

func TestAStopWhileTighteningLeavesTheAnchor(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var last Iteration
	s := inDoubleDouble(t, conictest.Read(t, root), Options{Observe: func(it Iteration) {
		if it.Bits > precision.DoubleDouble {
			stop()
		} else {
			last = it
		}
	}})
	goal := Goal{Digits: 100, MostBits: precision.Unlimited}
	if outcome, now := s.Run(ctx, goal), s.Status(goal); outcome != Stopped || now.Bits != last.Bits || now.Gap != last.Gap {
		t.Errorf("outcome %d at %+v, after %+v", outcome, now, last)
	}
}
