package optima

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig/cases"
)

var seeded = topic.Options{Settings: run.Settings{Threads: 1, Seed: 1}}

// circulant joins the vertices whose distance round a cycle is one of the steps.
func circulant(n int, steps ...int) *certificates.Graph {
	g := &certificates.Graph{Vertices: n}
	for u := range n {
		for v := u + 1; v < n; v++ {
			for _, step := range steps {
				if min(v-u, n-v+u) == step {
					g.Edges = append(g.Edges, certificates.Edge{U: u, V: v})
				}
			}
		}
	}
	return g
}

func angleIn(p *placement) func(u, v int) float64 {
	return func(u, v int) float64 { return math.Acos(p.cos(u, v)) / math.Pi }
}

// Over the elliptope, the one optimum of a complete graph on 3 vertices is a regular triangle, and of
// a 5-cycle a pentagram. The search must see these strict maxima, or finding none in TA would mean nothing.
func TestStrictMaximaOfTheElliptopeAreSeen(t *testing.T) {
	cosineShare := func(cos float64) (share, slope float64) { return (1 - cos) / 2, -0.5 }
	rng := rand.New(rand.NewPCG(1, 2))
	for n, want := range map[int]float64{3: -0.5, 5: math.Cos(0.8 * math.Pi)} {
		for dimension := 3; dimension <= 5; dimension++ {
			p := randomPlacement(rng, newSearch(circulant(n, 1), seeded).weights, dimension, cosineShare)
			if !p.climb() || math.Abs(p.cos(0, 1)-want) > 1e-4 || !p.looksStrict() {
				t.Errorf("%d vertices in dimension %d: cosine %g, strict %v", n, dimension, p.cos(0, 1), p.looksStrict())
			}
		}
	}
	// The optima of K₄ are all the placements that add up to 0.
	p := randomPlacement(rng, newSearch(circulant(4, 1, 2), seeded).weights, 4, cosineShare)
	if !p.climb() || p.looksStrict() {
		t.Error("a continuum of optima looks strict")
	}
}

func TestTheKnownLocalMaximumIsFlat(t *testing.T) {
	s := newSearch(circulant(9, 1, 3, 4), seeded)
	rng := rand.New(rand.NewPCG(3, 4))
	p := randomPlacement(rng, s.weights, 3, angleShare)
	for v := range 9 {
		sin, cos := math.Sincos(2 * math.Pi * float64(v) / 9)
		copy(p.row(p.vectors, v), []float64{cos, sin, 0.01 * rng.NormFloat64()})
	}
	p.normalise(p.vectors)
	_, err := s.judge(t.Context(), p, p.climb())
	if value := s.objective(angleIn(p)); err != nil || s.tally != (Tally{Flat: 1}) || s.maximum != 18 || math.Abs(value-16) > 1e-9 {
		t.Errorf("%+v at %g of %g, %v", s.tally, value, s.maximum, err)
	}
}

func TestAscentsGainAndContractionKeepsTheObjective(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for index := range 20 {
		s := newSearch(RandomGraph(7, index), seeded)
		p := randomPlacement(rng, s.weights, 4, angleShare)
		p.merge(0, 2, -1)
		p.merge(1, 2, 1)
		p.merge(0, 1, -1)
		offset := func() float64 {
			return s.objective(angleIn(p)) - p.evaluate(p.vectors, make([]float64, len(p.vectors)))
		}
		before := offset()
		p.vectors[0]++
		p.normalise(p.vectors)
		if math.Abs(offset()-before) > 1e-12 {
			t.Errorf("graph %d: the contracted objective is off by %g, then by %g", index, before, offset())
		}
		start := s.objective(angleIn(p))
		if p.climb(); s.objective(angleIn(p)) < start {
			t.Errorf("graph %d: the ascent fell from %g", index, start)
		}
		side := cases.MaximumCut(s.exact.Dense())
		want := s.objective(func(u, v int) float64 { return map[bool]float64{true: 1}[side[u] != side[v]] })
		if math.Abs(s.maximum-want) > 1e-12 {
			t.Errorf("graph %d: a maximum cut of %g, want %g", index, s.maximum, want)
		}
	}
}

// This is the identity behind the checker's theorem: a point of TA is the mean of its stretches along all axes.
func TestAnAngleIsTheMeanOfItsStretches(t *testing.T) {
	const angle, stretch, grid = 0.7, 0.5, 400
	u, v := [3]float64{1, 0, 0}, [3]float64{math.Cos(angle), math.Sin(angle), 0}
	mean, spread := 0.0, 0.0
	for k := range grid * grid { // the height is uniform on a sphere, by Archimedes
		height := (2*float64(k/grid)+1)/grid - 1
		sin, cos := math.Sincos(2 * math.Pi * float64(k%grid) / grid)
		radius := math.Sqrt(1 - height*height)
		au, av := radius*(cos*u[0]+sin*u[1]), radius*(cos*v[0]+sin*v[1])
		gain := stretch * (2 + stretch) // (I + εaa')² = I + gain·aa'
		stretched := math.Acos((math.Cos(angle) + gain*au*av) / math.Sqrt((1+gain*au*au)*(1+gain*av*av)))
		mean, spread = mean+stretched/(grid*grid), max(spread, math.Abs(stretched-angle))
	}
	if math.Abs(mean-angle) > 1e-5 || spread < 0.1 {
		t.Errorf("the mean is %g, and the largest change %g", mean, spread)
	}
}

func TestSearchIsSeededAndCountsEveryStart(t *testing.T) {
	const starts = 30
	g := RandomGraph(1, 3)
	if g.Validate() != nil || !reflect.DeepEqual(g, RandomGraph(1, 3)) || reflect.DeepEqual(g, RandomGraph(2, 3)) {
		t.Fatalf("the graph is not a function of its seed: %+v", g)
	}
	huge := &certificates.Graph{Vertices: 2, Edges: []certificates.Edge{{U: 0, V: 1}},
		Weights: []*big.Rat{new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 5000))}}
	for _, g := range []*certificates.Graph{g, huge, {Vertices: 1}, {Vertices: 3}} {
		result, ends, err := Search(t.Context(), g, starts, seeded)
		_, again, _ := Search(t.Context(), g, starts, seeded)
		if err != nil || !result.Complete || result.Certificate != nil || ends != again || ends.Global == 0 ||
			ends.Global+ends.Vertex+ends.Flat+ends.Unfinished != starts {
			t.Errorf("%d vertices: %+v, then %+v, %v", g.Vertices, ends, again, err)
		}
	}
}

func TestAStoppedOrOversizedSearchSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, _, err := Search(ctx, circulant(5, 1), 1, seeded); err != nil || result.Complete || result.Reason == "" {
		t.Errorf("%+v, %v", result, err)
	}
	if _, _, err := Search(t.Context(), circulant(17, 1), 1, seeded); err == nil {
		t.Error("17 vertices are searched")
	}
}
