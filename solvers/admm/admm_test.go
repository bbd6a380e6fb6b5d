package admm

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
)

func sixDigits(lower, upper float64) bool { return upper-lower < 1e-6*upper }

func TestWeightedThetaOfAPathIsItsHeaviestStableSet(t *testing.T) {
	path := func(u, v int) bool { return v-u == 1 }
	s, err := Theta(context.Background(), 5, path, Options{Weights: []float64{1, 5, 2, 1, 3}, MaxSteps: 1000, Done: sixDigits})
	if err != nil || math.Abs(s.Lower-8) > 1e-5 || math.Abs(s.Upper-8) > 1e-5 {
		t.Errorf("got %+v, %v; want 8", s, err)
	}
}

func halfDense(n int) *bitgraph.Graph {
	rng := rand.New(rand.NewPCG(1, 1))
	return bitgraph.FromRule(n, func(int, int) bool { return rng.IntN(2) == 0 })
}

func TestARandomGraphTakesFewSteps(t *testing.T) {
	g := halfDense(80)
	s, err := Theta(context.Background(), g.N, g.Adjacent, Options{MaxSteps: 400, Done: sixDigits})
	if err != nil || !sixDigits(s.Lower, s.Upper) || s.Lower > s.Upper {
		t.Errorf("got [%v, %v] after %d steps, %v", s.Lower, s.Upper, s.Steps, err)
	}
}

func BenchmarkTheta200(b *testing.B) {
	g := halfDense(200)
	for b.Loop() {
		if _, err := Theta(context.Background(), g.N, g.Adjacent, Options{MaxSteps: 1000, Done: sixDigits}); err != nil {
			b.Fatal(err)
		}
	}
}
