package lovasz

import (
	"slices"

	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
)

// A group shows a graph to be a Cayley graph of a product of cyclic groups.
// Its elements are numbered in mixed radix, as in certificates.ThetaMatrix.
type group struct {
	orders  []int
	element []int // of each vertex
	vertex  []int // of each element
}

// shuffledFrom is the size from which it pays to look for a circulant whose vertices are out of order.
const shuffledFrom = 40

// findGroup returns nil if it finds no group. It finds every one that the order of the
// vertices spells out, and most cyclic ones in any order.
func findGroup(g *bitgraph.Graph) *group {
	for v := range g.N {
		if g.N < 3 || g.Degree(v) != g.Degree(0) {
			return nil
		}
	}
	vertex := slices.Collect(bitgraph.FullSet(g.N).All())
	orders := digitOrders(g, 1, map[int]bool{})
	if orders == nil && g.N >= shuffledFrom {
		orders = []int{g.N}
		vertex = findRotation(g)
	}
	if orders == nil || vertex == nil {
		return nil
	}
	element := make([]int, g.N)
	for e, v := range vertex {
		element[v] = e
	}
	return &group{orders, element, vertex}
}

// digitOrders looks for the radices, from the digit of this place value up, such
// that counting any one digit round is an automorphism.
func digitOrders(g *bitgraph.Graph, place int, hopeless map[int]bool) []int {
	if place == g.N {
		return []int{}
	}
	for order := g.N / place; order > 1 && !hopeless[place]; order-- {
		if g.N/place%order != 0 {
			continue
		}
		turn := make([]int, g.N)
		for v := range turn {
			turn[v] = v + place
			if v/place%order == order-1 {
				turn[v] -= order * place
			}
		}
		if !isAutomorphism(g, turn) {
			continue
		}
		if rest := digitOrders(g, place*order, hopeless); rest != nil {
			return append([]int{order}, rest...)
		}
	}
	hopeless[place] = true
	return nil
}

func isAutomorphism(g *bitgraph.Graph, permutation []int) bool {
	for u := range g.N {
		for v := range g.Neighbors(u).All() {
			if !g.Adjacent(permutation[u], permutation[v]) {
				return false
			}
		}
	}
	return true
}

func (g *group) size() int { return len(g.vertex) }

// angles sets dst[e] to the angle of character chi at element e, in units of 2π/size.
// It is symmetric in chi and e.
func (g *group) angles(dst []int, chi int) {
	n, place := g.size(), 1
	dst[0] = 0
	for _, order := range g.orders {
		step := chi / place % order * (n / order)
		for e := place; e < place*order; e++ {
			dst[e] = dst[e-place] + step
			if dst[e] >= n {
				dst[e] -= n
			}
		}
		place *= order
	}
}

func (g *group) negative(e int) int {
	result, place := 0, 1
	for _, order := range g.orders {
		result += (order - e/place%order) % order * place
		place *= order
	}
	return result
}
