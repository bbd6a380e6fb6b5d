package sparse

import (
	"maps"
	"slices"
)

// Cliques returns the maximal cliques, each ascending, of a chordal extension of a small graph. It asks joined only about j < i.
// It eliminates the first vertex of exactly least degree at a time, where Order estimates degrees for speed:
// the cliques decide which relaxation is solved, so they should not depend on how Order is tuned.
func Cliques(n int, joined func(i, j int) bool) (cliques [][]int) {
	neighbours, rest := make([]map[int]bool, n), make([]int, n)
	for i := range n {
		neighbours[i], rest[i] = map[int]bool{i: true}, i
		for j := range i {
			if joined(i, j) {
				neighbours[i][j], neighbours[j][i] = true, true
			}
		}
	}
	for len(rest) > 0 {
		v := slices.MinFunc(rest, func(a, b int) int { return len(neighbours[a]) - len(neighbours[b]) })
		rest = slices.DeleteFunc(rest, func(u int) bool { return u == v })
		clique := slices.Sorted(maps.Keys(neighbours[v]))
		for _, u := range clique {
			if u != v {
				maps.Copy(neighbours[u], neighbours[v])
				delete(neighbours[u], v)
			}
		}
		within := func(other []int) bool {
			return !slices.ContainsFunc(clique, func(u int) bool { return !slices.Contains(other, u) })
		}
		if !slices.ContainsFunc(cliques, within) {
			cliques = append(cliques, clique)
		}
	}
	return cliques
}
