package sparse

import (
	"cmp"
	"math"
	"slices"
)

// quotientGraph is the state of the approximate minimum degree algorithm of
// Amestoy, Davis and Duff (1996). An eliminated vertex becomes an element, which
// stands for the clique on its members; vertices with equal neighbourhoods merge.
type quotientGraph struct {
	nodes     []quotientNode
	heads     []int32 // of the list of vertices with each degree
	least     int     // no list before this one is occupied
	remaining int     // the weight not yet eliminated
	stamp     int
	order     []int
	hashed    []hashedVertex
}

type quotientNode struct {
	neighbours     []int32 // of a vertex; the members of an element
	elements       []int32
	merged         []int32 // the vertices that this one stands for, besides itself
	weight         int     // of a vertex; 0 once merged or eliminated
	size           int     // an element's members' weight; 0 once absorbed
	outside        int     // an element's weight outside the newest element
	degree         int
	stamp          int
	previous, next int32
}

type hashedVertex struct {
	hash   uint64
	vertex int32
}

const none = -1

// minimumDegree returns an elimination order of m.
func minimumDegree(m *Matrix) []int {
	n := m.Size()
	g := quotientGraph{nodes: make([]quotientNode, n), heads: slices.Repeat([]int32{none}, n+1), order: make([]int, 0, n)}
	// Nearly full rows would be scanned at every step, and belong last anyway.
	var crowded []int
	store := slices.Clone(m.Index)
	for i := range n {
		neighbours := store[m.Start[i]:m.Start[i+1]:m.Start[i+1]]
		if len(neighbours) > 16+int(10*math.Sqrt(float64(n))) {
			crowded = append(crowded, i)
			continue
		}
		g.nodes[i] = quotientNode{neighbours: neighbours, weight: 1, degree: len(neighbours)}
		g.remaining++
		g.list(int32(i))
	}
	for g.remaining > 0 {
		for g.heads[g.least] == none {
			g.least++
		}
		g.eliminate(g.heads[g.least])
	}
	return append(g.order, crowded...)
}

func (g *quotientGraph) list(i int32) {
	v := &g.nodes[i]
	v.previous, v.next = none, g.heads[v.degree]
	if v.next != none {
		g.nodes[v.next].previous = i
	}
	g.heads[v.degree], g.least = i, min(g.least, v.degree)
}

func (g *quotientGraph) unlist(i int32) {
	v := &g.nodes[i]
	if v.previous == none {
		g.heads[v.degree] = v.next
	} else {
		g.nodes[v.previous].next = v.next
	}
	if v.next != none {
		g.nodes[v.next].previous = v.previous
	}
}

// emit appends vertex i, and all that it stands for, to the order.
func (g *quotientGraph) emit(i int32) {
	v := &g.nodes[i]
	g.order = append(g.order, int(i))
	for _, j := range v.merged {
		g.order = append(g.order, int(j))
	}
	g.remaining -= v.weight
	v.weight, v.merged = 0, nil
}

func (g *quotientGraph) eliminate(p int32) {
	g.unlist(p)
	g.emit(p)
	members := g.gather(p)
	g.measureOutside(members)
	g.hashed = g.hashed[:0]
	for _, i := range members {
		g.prune(i, p)
	}
	g.mergeTwins()
	members = slices.DeleteFunc(members, func(i int32) bool { return g.nodes[i].weight == 0 })
	size := 0
	for _, i := range members {
		size += g.nodes[i].weight
	}
	for _, i := range members {
		v := &g.nodes[i]
		v.degree = min(v.degree+size, g.remaining) - v.weight
		g.list(i)
	}
	g.nodes[p] = quotientNode{neighbours: members, size: size}
}

// gather stamps and returns the vertices that p reaches, absorbing its elements.
func (g *quotientGraph) gather(p int32) (members []int32) {
	g.stamp++
	take := func(vertices []int32) {
		for _, i := range vertices {
			if v := &g.nodes[i]; v.weight > 0 && v.stamp != g.stamp {
				v.stamp = g.stamp
				g.unlist(i)
				members = append(members, i)
			}
		}
	}
	take(g.nodes[p].neighbours)
	for _, e := range g.nodes[p].elements {
		take(g.nodes[e].neighbours)
		g.nodes[e] = quotientNode{}
	}
	return members
}

func (g *quotientGraph) measureOutside(members []int32) {
	for _, i := range members {
		v := &g.nodes[i]
		for _, e := range v.elements {
			element := &g.nodes[e]
			if element.stamp != g.stamp {
				element.stamp, element.outside = g.stamp, element.size
			}
			element.outside -= v.weight
		}
	}
}

// prune drops from member i whatever the new element p covers, and bounds its
// degree outside p. With nothing outside, i is eliminated at no cost in fill.
func (g *quotientGraph) prune(i, p int32) {
	v := &g.nodes[i]
	degree, hash := 0, uint64(0)
	elements, neighbours := v.elements[:0], v.neighbours[:0]
	for _, e := range v.elements {
		if element := &g.nodes[e]; element.outside > 0 {
			elements = append(elements, e)
			degree, hash = degree+element.outside, hash+uint64(e)*uint64(e+1)
		} else {
			element.size, element.neighbours = 0, nil
		}
	}
	for _, j := range v.neighbours {
		if u := &g.nodes[j]; u.weight > 0 && u.stamp != g.stamp {
			neighbours = append(neighbours, j)
			degree, hash = degree+u.weight, hash+uint64(j)*uint64(j+1)
		}
	}
	if degree == 0 {
		g.emit(i)
		return
	}
	v.elements, v.neighbours, v.degree = append(elements, p), neighbours, min(v.degree, degree)
	g.hashed = append(g.hashed, hashedVertex{hash, i})
}

// mergeTwins merges members with equal lists. Neighbours stay sorted by index
// and elements by age, so equal sets are equal slices.
func (g *quotientGraph) mergeTwins() {
	slices.SortFunc(g.hashed, func(a, b hashedVertex) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return cmp.Compare(a.vertex, b.vertex)
	})
	for k, first := range g.hashed {
		v := &g.nodes[first.vertex]
		for t := k + 1; v.weight > 0 && t < len(g.hashed) && g.hashed[t].hash == first.hash; t++ {
			j := g.hashed[t].vertex
			if u := &g.nodes[j]; u.weight > 0 && slices.Equal(u.elements, v.elements) && slices.Equal(u.neighbours, v.neighbours) {
				v.weight, v.merged = v.weight+u.weight, append(append(v.merged, j), u.merged...)
				*u = quotientNode{}
			}
		}
	}
}
