// Package graphsearch looks for large stable sets and for colourings with few
// colours. Its effort is counted in steps, never in time, so a seed fixes the result.
package graphsearch

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
)

// Effort says how long a search goes on.
type Effort struct {
	Steps int // moves without an improvement before the search gives up
	Goal  int // a size that cannot be beaten, at which it stops; 0 if none is known
	Seed  uint64
}

// stopped looks at ctx only now and then, so that a search on a small graph always gets somewhere.
func stopped(ctx context.Context, step int) bool { return step%64 == 63 && ctx.Err() != nil }

// GreedyStable takes a vertex of least degree and deletes its neighbours, until none is left or ctx ends.
func GreedyStable(ctx context.Context, g *bitgraph.Graph) []int {
	left := bitgraph.FullSet(g.N)
	degree := make([]int, g.N)
	for v := range degree {
		degree[v] = g.Degree(v)
	}
	var set []int
	gone, touched := bitgraph.NewSet(g.N), bitgraph.NewSet(g.N)
	for best := left.First(); best >= 0 && !stopped(ctx, len(set)); best = left.First() {
		for v := range left.All() {
			if degree[v] < degree[best] {
				best = v
			}
		}
		set = append(set, best)
		copy(gone, g.Neighbors(best))
		gone.Intersect(left)
		left.Subtract(gone)
		left.Remove(best)
		for u := range gone.All() {
			copy(touched, g.Neighbors(u))
			touched.Intersect(left)
			for v := range touched.All() {
				degree[v]--
			}
		}
	}
	slices.Sort(set)
	return set
}

// StableByScore builds a maximal stable set, trying vertices of high score first.
func StableByScore(g *bitgraph.Graph, score []float64) []int {
	order := slices.Collect(bitgraph.FullSet(g.N).All())
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(score[v], score[u]) })
	left := bitgraph.FullSet(g.N)
	var set []int
	for _, v := range order {
		if left.Has(v) {
			set = append(set, v)
			left.Subtract(g.Neighbors(v))
		}
	}
	slices.Sort(set)
	return set
}

// ImproveStable returns a stable set at least as large as start, by tabu search:
// add a free vertex, else swap one in for its only neighbour in the set, else force one in.
func ImproveStable(ctx context.Context, g *bitgraph.Graph, start []int, effort Effort) []int {
	walk := newStableWalk(g, effort.Seed)
	for _, v := range start {
		walk.insert(v)
	}
	best := slices.Clone(start)
	for idle := 0; idle < effort.Steps && len(best) < g.N && (effort.Goal == 0 || len(best) < effort.Goal); idle++ {
		if stopped(ctx, idle) {
			break
		}
		walk.move()
		if walk.size > len(best) {
			best, idle = slices.Collect(walk.set.All()), 0
		}
	}
	return best
}

type stableWalk struct {
	g         *bitgraph.Graph
	rng       *rand.Rand
	set       bitgraph.Set
	size      int
	conflicts []int32         // neighbours in the set
	near      [2]bitgraph.Set // vertices outside the set with no conflict, and with one
	tabuUntil []int
	step      int
	scratch   bitgraph.Set
	choices   []int
}

func newStableWalk(g *bitgraph.Graph, seed uint64) *stableWalk {
	return &stableWalk{
		g: g, rng: rand.New(rand.NewPCG(seed, 1)),
		set: bitgraph.NewSet(g.N), scratch: bitgraph.NewSet(g.N),
		near:      [2]bitgraph.Set{bitgraph.FullSet(g.N), bitgraph.NewSet(g.N)},
		conflicts: make([]int32, g.N), tabuUntil: make([]int, g.N),
	}
}

func (w *stableWalk) move() {
	w.step++
	v := w.pick(w.near[0])
	// An occasional forced vertex gets the walk off a plateau that swaps never leave.
	if v < 0 && w.rng.IntN(200+4*w.size) != 0 {
		v = w.pick(w.near[1])
	}
	if v < 0 {
		v = w.rng.IntN(w.g.N)
		if w.set.Has(v) {
			return
		}
	}
	copy(w.scratch, w.g.Neighbors(v))
	w.scratch.Intersect(w.set)
	for u := range w.scratch.All() {
		w.remove(u)
		w.tabuUntil[u] = w.step + 3 + w.rng.IntN(8)
	}
	w.insert(v)
}

// pick returns a random member of s that is not tabu, or -1.
func (w *stableWalk) pick(s bitgraph.Set) int {
	w.choices = w.choices[:0]
	for v := range s.All() {
		if w.tabuUntil[v] <= w.step {
			w.choices = append(w.choices, v)
		}
	}
	if len(w.choices) == 0 {
		return -1
	}
	return w.choices[w.rng.IntN(len(w.choices))]
}

func (w *stableWalk) insert(v int) {
	w.set.Add(v)
	w.size++
	w.near[0].Remove(v)
	w.shiftConflicts(v, 1)
}

func (w *stableWalk) remove(v int) {
	w.set.Remove(v)
	w.size--
	w.near[0].Add(v)
	w.shiftConflicts(v, -1)
}

func (w *stableWalk) shiftConflicts(v int, change int32) {
	for u := range w.g.Neighbors(v).All() {
		before := w.conflicts[u]
		w.conflicts[u] += change
		if before < 2 {
			w.near[before].Remove(u)
		}
		if after := before + change; after < 2 {
			w.near[after].Add(u)
		}
	}
}
