package fuzz

import (
	"maps"
	"math/big"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/certificates"
)

// PlantedCuts generates Planted[*certificates.Graph] values with 2 to 2·size vertices
// and whole weights of both signs. The optimum is the weight of a maximum cut.
func PlantedCuts() gopter.Gen { return plantedGenerator(plantCut) }

// PlantedStableSets generates Planted[*certificates.Graph] values with 1 to 2·size
// vertices and no weights. The optimum is the stability number, and also Lovász's θ
// and the chromatic number of the complement.
func PlantedStableSets() gopter.Gen { return plantedGenerator(plantStableSet) }

// plantCut adds up frustrated cycles, as Hen et al. do for spin glasses. The planted cut
// suits all edges of a cycle but one: it crosses those of weight w and spares those of
// weight −w. By parity no cut suits them all, so it is best for each cycle, and for the sum.
func plantCut(c *choices, size int) Planted[*certificates.Graph] {
	const longestCycle, heaviest = 5, 3
	g := &certificates.Graph{Vertices: 2 + c.below(2*size-1)}
	side := c.subset()
	weights := map[certificates.Edge]int64{}
	suit := func(u, v int, w int64) {
		if side(u) == side(v) {
			w = -w
		}
		weights[certificates.Edge{U: min(u, v), V: max(u, v)}] += w
	}
	for c.another(2 * g.Vertices) {
		w, path := int64(1+c.below(heaviest)), distinctVertices(c, g.Vertices, 2+c.below(min(longestCycle, g.Vertices)-1))
		for i := 1; i < len(path); i++ {
			suit(path[i-1], path[i], w)
		}
		if len(path) > 2 {
			suit(path[0], path[len(path)-1], -w)
		}
	}
	optimum := int64(0)
	maps.DeleteFunc(weights, func(_ certificates.Edge, w int64) bool { return w == 0 })
	for _, e := range slices.SortedFunc(maps.Keys(weights), certificates.Edge.Compare) {
		g.Edges, g.Weights = append(g.Edges, e), append(g.Weights, big.NewRat(weights[e], 1))
		if side(e.U) != side(e.V) {
			optimum += weights[e]
		}
	}
	return Planted[*certificates.Graph]{Problem: g, Optimum: big.NewRat(optimum, 1), file: graphFile("maxcut --exact", g)}
}

// distinctVertices chooses count of the vertices 0 to n − 1, in some order.
func distinctVertices(c *choices, n, count int) (chosen []int) {
	for len(chosen) < count {
		v := c.below(n)
		for slices.Contains(chosen, v) {
			v = (v + 1) % n
		}
		chosen = append(chosen, v)
	}
	return chosen
}

// plantStableSet covers the vertices with k cliques, so that θ ≤ k, and joins
// other pairs at random, except that one vertex of each clique is kept stable.
func plantStableSet(c *choices, size int) Planted[*certificates.Graph] {
	var clique, stable []int // the clique of each vertex, and the stable vertex of each clique
	var joined []func(int) bool
	for v := 0; v == 0 || v < 2*size && c.another(4*size); v++ {
		own, isStable := c.below(len(stable)+1), c.below(2) == 1
		if own == len(stable) {
			stable = append(stable, v)
		} else if isStable {
			stable[own] = v
		}
		clique, joined = append(clique, own), append(joined, c.subset())
	}
	g := &certificates.Graph{Vertices: len(clique)}
	for v := range clique {
		for u := range v {
			bothStable := stable[clique[u]] == u && stable[clique[v]] == v
			if clique[u] == clique[v] || !bothStable && joined[v](v-u-1) {
				g.Edges = append(g.Edges, certificates.Edge{U: u, V: v})
			}
		}
	}
	slices.SortFunc(g.Edges, certificates.Edge.Compare)
	return Planted[*certificates.Graph]{Problem: g, Optimum: big.NewRat(int64(len(stable)), 1), file: graphFile("stable", g)}
}
