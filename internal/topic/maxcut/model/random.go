package model

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/conecert/conecert/certificates"
)

// A Family is one of the four types of random graph in Hirschfeld's experiment.
type Family string

// ParseFamily accepts A, B, C and D.
func ParseFamily(name string) (Family, error) {
	if len(name) != 1 || name < "A" || name > "D" {
		return "", fmt.Errorf("unknown type of graph %q: use A, B, C or D", name)
	}
	return Family(name), nil
}

// Edges yields the edges of a random graph on n vertices in order, with their weights.
// The same seed gives the same edges each time.
func (f Family) Edges(n int, seed uint64) iter.Seq2[certificates.Edge, int] {
	chance := map[Family]float64{"A": 0.5, "B": 1, "C": min(1, 10/float64(n)), "D": 0.1}[f]
	return func(yield func(certificates.Edge, int) bool) {
		random := rand.New(rand.NewPCG(seed, uint64(n)<<8|uint64(f[0])))
		// Skipping a geometric number of pairs keeps sparse graphs cheap.
		skip := func() int { return 1 + int(random.ExpFloat64()/-math.Log1p(-chance)) }
		for u := range n {
			for v := u + skip(); v < n; v += skip() {
				weight := 1
				if f == "B" {
					weight = random.IntN(101) - 50
				}
				thinned := f == "D" && (u < n/2) == (v < n/2) && random.IntN(2) == 0
				if !thinned && !yield(certificates.Edge{U: u, V: v}, weight) {
					return
				}
			}
		}
	}
}

// Graph collects the Edges.
func (f Family) Graph(n int, seed uint64) *certificates.Graph {
	g := &certificates.Graph{Vertices: n}
	for e, weight := range f.Edges(n, seed) {
		g.Edges, g.Weights = append(g.Edges, e), append(g.Weights, big.NewRat(int64(weight), 1))
	}
	return g
}
