package graph

import "slices"

// A Block is a biconnected component, or a bridge. The maximum cut of a graph is the sum of those of its blocks.
type Block struct {
	// Vertices lists the block's vertices in the whole graph. Vertex k of Graph is Vertices[k].
	Vertices []int
	Graph    *Exact
}

// Blocks returns the blocks of g in an order in which each meets the earlier ones in at most its
// first vertex. It is Hopcroft and Tarjan's search, with its own stack as paths may be very long.
func (g *Exact) Blocks() []Block {
	adjacent, _ := g.Float()
	number, low, seen := make([]int, g.N), make([]int, g.N), make([]int, g.N)
	var blocks []Block
	var pending []int
	count := 0
	for root := range g.N {
		for path := []int{root}; len(path) > 0; {
			v := path[len(path)-1]
			if number[v] == 0 {
				count++
				number[v], low[v] = count, count
				pending = append(pending, v)
			}
			if next, _ := adjacent.Neighbours(v); seen[v] < len(next) {
				if u := int(next[seen[v]]); number[u] == 0 {
					path = append(path, u)
				} else {
					low[v] = min(low[v], number[u])
				}
				seen[v]++
				continue
			}
			path = path[:len(path)-1]
			if len(path) == 0 {
				break
			}
			parent := path[len(path)-1]
			low[parent] = min(low[parent], low[v])
			if low[v] >= number[parent] {
				first := len(pending) - 1
				for pending[first] != v {
					first--
				}
				slices.Sort(pending[first:])
				blocks = append(blocks, Block{Vertices: append([]int{parent}, pending[first:]...)})
				pending = pending[:first]
			}
		}
	}
	slices.Reverse(blocks)
	g.shareEdges(blocks, number)
	return blocks
}

// shareEdges gives each edge to the block in which its later end, by the search's numbering, is not the first vertex.
func (g *Exact) shareEdges(blocks []Block, number []int) {
	home, place := make([]int, g.N), make([]int, g.N)
	for b, block := range blocks {
		for k, v := range block.Vertices[1:] {
			home[v], place[v] = b, k+1
		}
	}
	edges := make([][]ExactEdge, len(blocks))
	for _, e := range g.Edges {
		early, late := e.U, e.V
		if number[early] > number[late] {
			early, late = late, early
		}
		b := home[late]
		local := ExactEdge{place[early], place[late], e.Weight}
		if early == blocks[b].Vertices[0] {
			local.U = 0
		}
		edges[b] = append(edges[b], local)
	}
	for b := range blocks {
		blocks[b].Graph = NewExact(len(blocks[b].Vertices), edges[b])
	}
}

// Restrict returns the part of x that lies in the block. For a bridge it returns the better of its two cuts.
func (b Block) Restrict(x Cut) Cut {
	if len(b.Vertices) == 2 {
		return Cut{1, -int8(b.Graph.Edges[0].Weight.Sign())}
	}
	part := make(Cut, len(b.Vertices))
	for k, v := range b.Vertices {
		part[k] = x[v]
	}
	return part
}

// Join returns a cut of the whole graph, on n vertices, that cuts each block as parts does.
func Join(n int, blocks []Block, parts []Cut) Cut {
	x := Uncut(n)
	for b, block := range blocks {
		flip := x[block.Vertices[0]] * parts[b][0]
		for k, v := range block.Vertices {
			x[v] = flip * parts[b][k]
		}
	}
	return x
}
