package bodies

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

// A Forest is the convex hull of the forests of a graph: by Edmonds, x ≥ 0 with
// x(E[S]) ≤ |S| − 1 for every nonempty set S of vertices.
type Forest struct {
	balls
	// Objective is the weights of the edges.
	Objective []*big.Rat
	vertices  []int               // those that have an edge
	edges     []certificates.Edge // between indices of vertices
}

// NewForest returns the body of g, with a₀ = e/v, r = 1/v and R = ⌈16√|E|⌉/16.
func NewForest(g *certificates.Graph) *Forest {
	f := &Forest{}
	f.inner = big.NewRat(1, int64(max(g.Vertices, 1)))
	root, _ := exact.Int64Interval(256*int64(max(len(g.Edges), 1)), 64).Sqrt()
	f.outer = new(big.Rat).SetFrac(exact.Ceil(root.Upper()), big.NewInt(16))
	for k, e := range g.Edges {
		f.center, f.Objective = append(f.center, f.inner), append(f.Objective, g.Weight(k))
		f.vertices = append(f.vertices, e.U, e.V)
	}
	slices.Sort(f.vertices)
	f.vertices = slices.Compact(f.vertices)
	for _, e := range g.Edges {
		u, _ := slices.BinarySearch(f.vertices, e.U)
		v, _ := slices.BinarySearch(f.vertices, e.V)
		f.edges = append(f.edges, certificates.Edge{U: u, V: v})
	}
	return f
}

// Separate tests x ≥ 0, and then finds the most violated set by minimum cuts.
func (f *Forest) Separate(x ellipsoid.Point) *ellipsoid.Cut {
	cut := &ellipsoid.Cut{Inward: slices.Repeat([]*big.Int{new(big.Int)}, len(f.edges))}
	if least := slices.MinFunc(x.Numerators, (*big.Int).Cmp); least.Sign() < 0 {
		edge := slices.Index(x.Numerators, least)
		cut.Inward[edge], cut.Reason.Row = big.NewInt(1), &edge
		return cut
	}
	inside := f.violatedSet(x)
	if inside == nil {
		return nil
	}
	for k, e := range f.edges {
		if inside[e.U] && inside[e.V] {
			cut.Inward[k] = big.NewInt(-1)
		}
	}
	for v, vertex := range f.vertices {
		if inside[v] {
			cut.Reason.Set = append(cut.Reason.Set, vertex)
		}
	}
	return cut
}

// violatedSet is the separation of Padberg and Wolsey. With d the degrees under
// x, let each vertex supply d − 2 and each edge carry its x either way. The cut
// around S then costs 2|S| − 2x(E[S]) plus a constant, and an endless supply at
// k restricts the minimum to the sets that hold k.
func (f *Forest) violatedSet(x ellipsoid.Point) []bool {
	base := f.flow(x)
	var worst []bool
	two := new(big.Int).Lsh(x.Denominator, 1)
	least, net := two, newNetwork(len(f.vertices), f.edges, x.Numerators)
	for k := range f.vertices {
		net.copyFlow(base)
		inside := net.saturate(k)
		room := new(big.Int)
		for v := range inside {
			if inside[v] {
				room.Add(room, two)
			}
		}
		for j, e := range f.edges {
			if inside[e.U] && inside[e.V] {
				room.Sub(room, x.Numerators[j]).Sub(room, x.Numerators[j])
			}
		}
		if room.Cmp(least) < 0 {
			worst, least = inside, room
		}
	}
	return worst
}

// flow returns the network of violatedSet with a maximum flow, before any supply is endless.
func (f *Forest) flow(x ellipsoid.Point) *network {
	two := new(big.Int).Lsh(x.Denominator, 1)
	base := newNetwork(len(f.vertices), f.edges, x.Numerators)
	for v := range base.supply {
		base.supply[v].Neg(two)
	}
	for k, e := range f.edges {
		base.supply[e.U].Add(&base.supply[e.U], x.Numerators[k])
		base.supply[e.V].Add(&base.supply[e.V], x.Numerators[k])
	}
	base.saturate(-1)
	return base
}

// Shares proves that x lies in the body: see certificates.EllipsoidForestWitness.
// Half of what an arc could still carry is the share of its tail.
func (f *Forest) Shares(x []*big.Rat) [][]*big.Rat {
	numerators, denominator := exact.ClearDenominators(x)
	base, net := f.flow(ellipsoid.Point{Numerators: numerators, Denominator: denominator}), newNetwork(len(f.vertices), f.edges, numerators)
	shares, two := make([][]*big.Rat, len(f.vertices)), new(big.Int).Lsh(denominator, 1)
	for k := range shares {
		net.copyFlow(base)
		net.saturate(k)
		for e := range f.edges {
			shares[k] = append(shares[k], new(big.Rat).SetFrac(&net.capacity[2*e], two))
		}
	}
	return shares
}
