package properties

import (
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/fuzz"
)

func TestMySolvers(t *testing.T) {
	findsTheOptimum := func(solve func(*certificates.Graph) int64) gopter.Prop {
		return prop.ForAll(func(p fuzz.Planted[*certificates.Graph]) bool {
			return big.NewRat(solve(p.Problem), 1).Cmp(p.Optimum) == 0
		}, fuzz.PlantedStableSets())
	}
	s := fuzz.NewSuite(t)
	s.Holds("branching", findsTheOptimum(branching))
	s.Falsifies("greedy", findsTheOptimum(greedy))
}

// branching returns the stability number: each vertex in turn is left out, or taken if it can be.
func branching(g *certificates.Graph) int64 {
	var from func(v int, taken []bool) int64
	from = func(v int, taken []bool) int64 {
		if v == g.Vertices {
			return 0
		}
		best := from(v+1, taken)
		if isFree(g, v, taken) {
			taken[v] = true
			best = max(best, 1+from(v+1, taken))
			taken[v] = false
		}
		return best
	}
	return from(0, make([]bool, g.Vertices))
}

// greedy takes each vertex that it can, which may block two others.
func greedy(g *certificates.Graph) (count int64) {
	taken := make([]bool, g.Vertices)
	for v := range taken {
		if isFree(g, v, taken) {
			taken[v] = true
			count++
		}
	}
	return count
}

// isFree reports whether no earlier neighbour of v is taken.
func isFree(g *certificates.Graph, v int, taken []bool) bool {
	for _, e := range g.Edges {
		if e.V == v && taken[e.U] {
			return false
		}
	}
	return true
}
