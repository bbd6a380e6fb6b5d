package ellipsoid

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// CheckForest encloses the weight of the heaviest forest.
//
// Theorem (Edmonds): that is the maximum over the x ≥ 0 with x(E[S]) ≤ |S| − 1
// for all nonempty S. They lie in the unit cube, as does e/v, so within √|E| of it.
func CheckForest(ctx context.Context, c *certificates.EllipsoidForest, env proof.Env) (proof.Finding, error) {
	return checkForest(ctx, c, enclose, env)
}

func checkForest(ctx context.Context, c *certificates.EllipsoidForest, follow encloser, env proof.Env) (proof.Finding, error) {
	g, w := &c.Problem, &c.Witness
	if err := checkInForests(g, w); err != nil {
		return proof.Finding{}, err
	}
	sixteenths := new(big.Int).Sqrt(big.NewInt(256*int64(max(len(g.Edges), 1)) - 1))
	body := convexBody{
		center:    slices.Repeat([]*big.Rat{big.NewRat(1, int64(max(g.Vertices, 1)))}, len(g.Edges)),
		radius:    big.NewRat(sixteenths.Int64()+1, 16),
		holdsBall: radiiUpTo(big.NewRat(1, int64(max(g.Vertices, 1)))),
		halfspace: func(cut certificates.EllipsoidCut) (halfspace, error) { return forestCut(g, cut) },
	}
	for k := range g.Edges {
		body.objective = append(body.objective, g.Weight(k))
	}
	lower, upper, err := follow(ctx, body, &w.Run, env)
	if err != nil {
		return proof.Finding{}, err
	}
	return proof.Enclosure("The weight of the heaviest forest in this graph of "+proof.SayGraphSize(g), certificates.Bounds(lower, upper)), nil
}

// radiiUpTo is holdsBall for a body whose inner ball the method's theorem names.
func radiiUpTo(most *big.Rat) func(*big.Rat) bool {
	return func(radius *big.Rat) bool { return radius.Cmp(most) <= 0 }
}

// checkInForests proves all the inequalities at once. If each edge is split
// between its ends so that k gets nothing and no vertex more than 1, then
// x(E[S]) ≤ |S| − 1 for every S that holds k. Isolated vertices only add to |S|.
func checkInForests(g *certificates.Graph, w *certificates.EllipsoidForestWitness) error {
	if err := proof.WantVector("the point", w.Run.Point, len(g.Edges)); err != nil {
		return err
	}
	loads := map[int]*big.Rat{}
	for _, e := range g.Edges {
		loads[e.U], loads[e.V] = new(big.Rat), new(big.Rat)
	}
	if len(w.Shares) != len(loads) {
		return proof.Reject("the witness has %d rows of shares for %d vertices with an edge", len(w.Shares), len(loads))
	}
	vertices, rest := slices.Sorted(maps.Keys(loads)), new(big.Rat)
	for i, root := range vertices {
		if err := proof.WantVector("a row of shares", w.Shares[i], len(g.Edges)); err != nil {
			return err
		}
		for _, load := range loads {
			load.SetInt64(0)
		}
		loads[root].SetInt64(1)
		for k, e := range g.Edges {
			share := w.Shares[i][k]
			rest.Sub(w.Run.Point[k], share)
			if share.Sign() < 0 || rest.Sign() < 0 {
				return proof.Reject("a share of edge %d is negative", k)
			}
			loads[e.U].Add(loads[e.U], share)
			loads[e.V].Add(loads[e.V], rest)
		}
		for _, v := range vertices {
			if loads[v].Cmp(big.NewRat(1, 1)) > 0 {
				return proof.Reject("the shares for root %d overload vertex %d", root, v)
			}
		}
	}
	return nil
}

func forestCut(g *certificates.Graph, cut certificates.EllipsoidCut) (halfspace, error) {
	keep := halfspace{proof.IntZeros(len(g.Edges)), new(big.Rat)}
	if cut.Row != nil && *cut.Row >= 0 && *cut.Row < len(g.Edges) {
		keep.normal[*cut.Row].SetInt64(1)
		return keep, nil
	}
	if len(cut.Set) == 0 {
		return keep, proof.Reject("the cut names neither an edge nor a set of vertices")
	}
	// A repeated or unknown vertex only weakens the inequality.
	inside := map[int]bool{}
	for _, v := range cut.Set {
		inside[v] = true
	}
	for k, e := range g.Edges {
		if inside[e.U] && inside[e.V] {
			keep.normal[k].SetInt64(-1)
		}
	}
	keep.level.SetInt64(int64(1 - len(cut.Set)))
	return keep, nil
}

// CheckTheta encloses Lovász's theta.
//
// Theorem: θ is the greatest sum of the entries of an X ⪰ 0 with tr X ≤ 1 that
// vanishes on the edges. Its coordinates lie within 1 of those of I/(2v): with
// t = tr X, ‖X − I/(2v)‖² ≤ t² − t/v + 1/(4v) ≤ 1 in the Frobenius norm.
func CheckTheta(ctx context.Context, c *certificates.EllipsoidTheta, env proof.Env) (proof.Finding, error) {
	return checkTheta(ctx, c, enclose, env)
}

func checkTheta(ctx context.Context, c *certificates.EllipsoidTheta, follow encloser, env proof.Env) (proof.Finding, error) {
	g, run, v := &c.Problem, &c.Witness.Run, int64(c.Problem.Vertices)
	if n := v*(v+1)/2 - int64(len(g.Edges)); n != int64(len(run.Point)) || slices.Contains(run.Point, nil) {
		return proof.Finding{}, proof.Reject("the point needs %d coordinates", n)
	}
	var positions []certificates.Edge
	body, trace := convexBody{radius: big.NewRat(1, 1), holdsBall: radiiUpTo(big.NewRat(1, 3*max(v, 1)))}, new(big.Rat)
	coordinate := func(at certificates.Edge, center *big.Rat, worth int64) {
		positions = append(positions, at)
		body.center = append(body.center, center)
		body.objective = append(body.objective, big.NewRat(worth, 1))
	}
	for i := range g.Vertices {
		trace.Add(trace, run.Point[len(positions)])
		coordinate(certificates.Edge{U: i, V: i}, big.NewRat(1, 2*v), 1)
		for j := i + 1; j < g.Vertices; j++ {
			at := certificates.Edge{U: i, V: j}
			if _, isEdge := slices.BinarySearchFunc(g.Edges, at, certificates.Edge.Compare); !isEdge {
				coordinate(at, new(big.Rat), 2)
			}
		}
	}
	if trace.Cmp(big.NewRat(1, 1)) > 0 {
		return proof.Finding{}, proof.Reject("the point has a trace above 1")
	}
	entries, _ := exact.ClearDenominators(run.Point)
	matrix := exact.Symmetric{Size: g.Vertices}
	for k, at := range positions {
		matrix.Entries = append(matrix.Entries, exact.Entry{Row: at.U, Col: at.V, Value: entries[k]})
	}
	if err := psd.Check(ctx, matrix, nil, env); err != nil {
		return proof.Finding{}, fmt.Errorf("the point: %w", err)
	}
	body.halfspace = func(cut certificates.EllipsoidCut) (halfspace, error) {
		return thetaCut(g.Vertices, positions, cut)
	}
	lower, upper, err := follow(ctx, body, run, env)
	if err != nil {
		return proof.Finding{}, err
	}
	return proof.Enclosure("Lovász's theta of this graph of "+proof.SayGraphSize(g), certificates.Bounds(lower, upper)), nil
}

// thetaCut returns −tr X ≥ −1 or uᵀXu ≥ 0.
func thetaCut(vertices int, positions []certificates.Edge, cut certificates.EllipsoidCut) (halfspace, error) {
	keep := halfspace{proof.IntZeros(len(positions)), new(big.Rat)}
	isTrace := cut.Row != nil && *cut.Row == 0
	if isTrace {
		keep.level.SetInt64(-1)
	} else if err := proof.WantVector("the vector of the cut", cut.Vector, vertices); err != nil {
		return keep, err
	}
	for k, at := range positions {
		switch entry := keep.normal[k]; {
		case isTrace && at.U == at.V:
			entry.SetInt64(-1)
		case !isTrace:
			entry.Mul(cut.Vector[at.U], cut.Vector[at.V])
			if at.U != at.V {
				entry.Lsh(entry, 1)
			}
		}
	}
	return keep, nil
}
