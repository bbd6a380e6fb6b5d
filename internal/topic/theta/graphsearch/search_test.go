package graphsearch

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
)

func TestSearchFindsTheBestCodeInTheCubeOfTheHeptagon(t *testing.T) {
	cycle := bitgraph.FromRule(7, func(u, v int) bool { return v-u == 1 || v-u == 6 })
	cube := bitgraph.StrongProduct(bitgraph.StrongProduct(cycle, cycle), cycle)
	if cube.Edges() != 343*26/2 {
		t.Fatalf("the cube has %d edges", cube.Edges())
	}
	set := ImproveStable(context.Background(), cube, GreedyStable(context.Background(), cube), Effort{Steps: 1_000_000, Goal: 33, Seed: 1})
	if len(set) != 33 || cube.Induced(set).Edges() != 0 {
		t.Errorf("got %d vertices with %d edges, want a stable set of 33", len(set), cube.Induced(set).Edges())
	}
}

func TestSearchFindsAPlantedColoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := bitgraph.FromRule(130, func(u, v int) bool { return u%6 != v%6 && rng.IntN(3) == 0 })
	greedy := GreedyColoring(context.Background(), g)
	best := ImproveColoring(context.Background(), g, greedy, Effort{Steps: 50_000, Goal: 6, Seed: 1})
	if CountColors(greedy) <= 6 || CountColors(best) != 6 {
		t.Errorf("%d colours became %d, want more than 6 to become 6", CountColors(greedy), CountColors(best))
	}
	for u := range g.N {
		for v := range g.Neighbors(u).All() {
			if greedy[u] == greedy[v] || best[u] == best[v] {
				t.Fatalf("the edge %d-%d has one colour", u, v)
			}
		}
	}
}
