package maxcut

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// partsBound returns a number that no cut of g exceeds. The cut x only shortens searches.
//
// Theorem: if each edge goes to at most one part, a cut weighs at most the sum of the parts'
// maximum cuts and of the positive weights that are left over.
func (g *graph) partsBound(ctx context.Context, parts []certificates.CutPart, x []int8, env proof.Env) (*big.Int, error) {
	sum := g.ceiling()
	if len(parts) == 0 {
		return sum, nil
	}
	free := g.edgesByLesserEnd()
	for p, part := range parts {
		local, signs := make(map[int]int, len(part.Vertices)), make([]int8, len(part.Vertices))
		for k, v := range part.Vertices {
			if _, repeated := local[v]; repeated || v < 0 || v >= g.size {
				return nil, proof.Reject("part %d: vertex %d is repeated or not in the graph", p, v)
			}
			local[v], signs[k] = k, x[v]
		}
		h := newGraph(len(part.Vertices), 0)
		for _, v := range part.Vertices {
			left := free[v][:0]
			for _, k := range free[v] {
				a, hasU := local[g.edges[k].U]
				b, hasV := local[g.edges[k].V]
				if hasU && hasV {
					h.add(a, b, g.weights[k])
				} else {
					left = append(left, k)
				}
			}
			free[v] = left
		}
		bound, err := h.treeBound(ctx, part.Nodes, h.value(signs), env)
		if err != nil {
			return nil, fmt.Errorf("part %d: %w", p, err)
		}
		sum.Add(sum.Sub(sum, h.ceiling()), bound)
	}
	return sum, nil
}

// edgesByLesserEnd lists each edge once, at the end with fewer edges, so that a vertex that many parts share has a short list.
func (g *graph) edgesByLesserEnd() [][]int {
	count, lists := make([]int, g.size), make([][]int, g.size)
	for _, e := range g.edges {
		count[e.U]++
		count[e.V]++
	}
	for k, e := range g.edges {
		end := e.U
		if count[e.V] < count[e.U] {
			end = e.V
		}
		lists[end] = append(lists[end], k)
	}
	return lists
}

// A link places a node in its tree: below parent, whose branch it follows with x_V = sign·x_U.
type link struct {
	parent int
	sign   int8
}

// readLinks reads the shape of a tree from its nodes in preorder. Every branch must have both children.
func readLinks(nodes []certificates.CutNode) ([]link, error) {
	links, awaited := make([]link, len(nodes)), []link{{parent: -1}}
	for k, node := range nodes {
		if len(awaited) == 0 {
			return nil, proof.Reject("the tree ends before node %d", k)
		}
		links[k], awaited = awaited[len(awaited)-1], awaited[:len(awaited)-1]
		if node.Branch != nil {
			awaited = append(awaited, link{k, -1}, link{k, 1})
		}
	}
	if len(awaited) > 0 {
		return nil, proof.Reject("the tree lacks a leaf, so it does not cover every cut")
	}
	return links, nil
}

// treeBound returns a number that no cut of g exceeds. Searches may return any number from floor up.
//
// Theorem: each cut of a node has x_V = x_U or x_V = −x_U, and so belongs to one of its children.
// A node's cuts thus weigh at most the larger of its children's bounds, and at most its own bound.
func (g *graph) treeBound(ctx context.Context, nodes []certificates.CutNode, floor *big.Int, env proof.Env) (*big.Int, error) {
	links, err := readLinks(nodes)
	if err != nil {
		return nil, err
	}
	workers := min(proof.Cores(env.Threads), len(nodes))
	if workers > 1 { // they share the cores and the memory
		env.Threads, env.MaxMemory = 1, (env.MaxMemory+int64(workers)-1)/int64(workers)
	}
	bounds, errs := make([]*big.Int, len(nodes)), make([]error, len(nodes))
	proof.Parallel(workers, len(nodes), func(k int) {
		bounds[k], errs[k] = g.nodeBound(ctx, nodes, links, k, floor, env)
	})
	children := make([]*big.Int, len(nodes))
	for k := len(nodes) - 1; k >= 0; k-- {
		if errs[k] != nil {
			return nil, fmt.Errorf("node %d: %w", k, errs[k])
		}
		if children[k] != nil {
			bounds[k] = proof.IntMin(bounds[k], children[k])
		}
		if parent := links[k].parent; parent >= 0 {
			children[parent] = proof.IntMax(cmp.Or(children[parent], bounds[k]), bounds[k])
		}
	}
	return bounds[0], nil
}

// nodeBound returns the bound that node k proves without its children.
func (g *graph) nodeBound(ctx context.Context, nodes []certificates.CutNode, links []link, k int, floor *big.Int, env proof.Env) (*big.Int, error) {
	if ctx.Err() != nil {
		return nil, proof.Undecided("the check was stopped")
	}
	node := nodes[k]
	if node.Branch != nil && node.Bound == nil && node.Search == nil {
		return g.ceiling(), nil
	}
	h, err := g.contract(nodes, links, k)
	if err != nil {
		return nil, err
	}
	upper := h.ceiling()
	if node.Bound != nil {
		bound, err := h.bound(ctx, node.Bound, env)
		if err != nil {
			return nil, err
		}
		upper = proof.IntMin(upper, exact.Floor(bound))
	}
	if node.Search != nil {
		bound, err := h.search(ctx, node.Search, floor, env)
		if err != nil {
			return nil, err
		}
		upper = proof.IntMin(upper, bound)
	}
	return h.roundDown(upper), nil
}

// contract returns g as a function of the vertices that the branches above node k leave free, in their old order.
func (g *graph) contract(nodes []certificates.CutNode, links []link, k int) (*graph, error) {
	// Going up from the node, x_v = sign[v]·x[leader[v]]. A vertex that a branch removes has no part in any below it.
	leader, sign, used := make([]int, g.size), make([]int8, g.size), make([]bool, g.size)
	for v := range leader {
		leader[v], sign[v] = v, 1
	}
	for up := links[k]; up.parent >= 0; up = links[up.parent] {
		u, v := nodes[up.parent].Branch.U, nodes[up.parent].Branch.V
		if min(u, v) < 0 || max(u, v) >= g.size || u == v || used[v] {
			return nil, proof.Reject("a branch above it does not join two free vertices")
		}
		leader[v], sign[v] = leader[u], up.sign*sign[u]
		used[u], used[v] = true, true
	}
	h, number := newGraph(0, len(g.edges)), make([]int, g.size)
	for v := range leader {
		number[v] = h.size
		if leader[v] == v {
			h.size++
		}
	}
	negated := new(big.Int)
	for i, e := range g.edges {
		weight := g.weights[i]
		if sign[e.U] != sign[e.V] { // the edge is cut exactly if its leaders are not
			h.constant.Add(h.constant, weight)
			weight = negated.Neg(weight)
		}
		h.add(number[leader[e.U]], number[leader[e.V]], weight)
	}
	return h, nil
}
