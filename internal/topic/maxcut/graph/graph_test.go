package graph

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomGraph(random *rand.Rand) *Exact {
	n := 1 + random.IntN(9)
	edges := make([]ExactEdge, random.IntN(2*n))
	for k := range edges {
		edges[k] = ExactEdge{random.IntN(n), random.IntN(n), big.NewInt(random.Int64N(9) - 3)}
	}
	return NewExact(n, edges)
}

func allCuts(n int) (cuts []Cut) {
	for code := range 1 << n {
		x := make(Cut, n)
		for v := range x {
			x[v] = int8(code>>v&1*2 - 1)
		}
		cuts = append(cuts, x)
	}
	return cuts
}

func maximumCut(g *Exact) Cut {
	best := Uncut(g.N)
	for _, x := range allCuts(g.N) {
		best = g.Heavier(best, x)
	}
	return best
}

func TestExactGraphsAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		g := randomGraph(random)
		best := g.Weight(maximumCut(g))

		blocks := g.Blocks()
		var parts []Cut
		for _, block := range blocks {
			parts = append(parts, maximumCut(block.Graph))
		}
		if joined := g.Weight(Join(g.N, blocks, parts)); joined.Cmp(best) != 0 {
			t.Fatalf("%v: the blocks give %v, not %v", g, joined, best)
		}
		if forest := g.Weight(g.ForestCut()); best.Cmp(g.PositiveWeight()) == 0 && forest.Cmp(best) != 0 {
			t.Fatalf("%v: the forest gives %v, not %v", g, forest, best)
		}
		divisor := new(big.Int)
		for _, x := range allCuts(g.N) {
			divisor.GCD(nil, nil, divisor, g.Weight(x))
		}
		if len(g.Edges) > 0 && divisor.Cmp(g.Granularity()) != 0 {
			t.Fatalf("%v: granularity %v, not %v", g, g.Granularity(), divisor)
		}
	}
}

func TestContractKeepsWeights(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		g := randomGraph(random)
		image := make([]Literal, g.N)
		for v := range image {
			image[v] = LiteralOf(random.IntN(3), int8(2*random.IntN(2)-1))
		}
		small, constant := g.Contract(image, 3)
		for _, x := range allCuts(3) {
			if weight := small.Weight(x); weight.Add(weight, constant).Cmp(g.Weight(Expand(image, x))) != 0 {
				t.Fatalf("%v under %v at %v", g, image, x)
			}
		}
	}
}
