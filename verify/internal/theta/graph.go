package theta

import (
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A graph is a valid graph or its complement. The complement is never built, so the
// checks of sets and partitions take time and memory in proportion to the certificate.
type graph certificates.GraphProblem

func (g graph) order() int { return g.Graph.Vertices }

func (g graph) complement() graph {
	g.Complement = !g.Complement
	return g
}

// adjacent is for distinct vertices.
func (g graph) adjacent(u, v int) bool {
	edge := certificates.Edge{U: min(u, v), V: max(u, v)}
	_, listed := slices.BinarySearchFunc(g.Graph.Edges, edge, certificates.Edge.Compare)
	return listed != g.Complement
}

// edgesAmong returns the edges among a number of pairs, of which the problem lists some.
func (g graph) edgesAmong(pairs, listed int64) int64 {
	if g.Complement {
		return pairs - listed
	}
	return listed
}

// countListed counts the edges of the problem's list that pass the test.
func (g graph) countListed(test func(u, v int) bool) (count int64) {
	for _, e := range g.Graph.Edges {
		if test(e.U, e.V) {
			count++
		}
	}
	return count
}

// checkStable accepts an increasing list of vertices of which no two are adjacent.
func (g graph) checkStable(set []int) error {
	member := make(map[int]bool, len(set))
	for k, v := range set {
		if v < 0 || v >= g.order() || k > 0 && set[k-1] >= v {
			return proof.Reject("member %d of the set is out of range, repeated or out of order", k)
		}
		member[v] = true
	}
	size := int64(len(set))
	if g.edgesAmong(size*(size-1)/2, g.countListed(func(u, v int) bool { return member[u] && member[v] })) != 0 {
		return proof.Reject("two members of the set exclude each other")
	}
	return nil
}

// countColors accepts a colour for each vertex, different at the ends of each edge,
// and returns the number of colours used.
func (g graph) countColors(colors []int) (int, error) {
	if len(colors) != g.order() {
		return 0, proof.Reject("the partition has %d entries for %d vertices", len(colors), g.order())
	}
	sizes := map[int]int64{}
	var pairs int64
	for _, color := range colors {
		pairs += sizes[color]
		sizes[color]++
	}
	if g.edgesAmong(pairs, g.countListed(func(u, v int) bool { return colors[u] == colors[v] })) != 0 {
		return 0, proof.Reject("a class of the partition holds two vertices that exclude each other")
	}
	return len(sizes), nil
}
