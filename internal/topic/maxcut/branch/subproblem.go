package branch

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
	"github.com/conecert/conecert/internal/topic/maxcut/metric"
)

// A subproblem is a node while it is being worked on. It is scaled afresh from the exact weights,
// so that once heavy edges are contracted, the light ones get all the digits.
type subproblem struct {
	*node
	exact       *graph.Exact
	constant    *big.Int
	granularity *big.Int
	float       *graph.Graph // exact, divided by 2^exponent
	exponent    int
	random      *rand.Rand

	record *big.Int  // the weight of the best cut known, in the whole graph
	found  graph.Cut // that cut, if it was found here
	goal   float64   // the least weight in float of a cut that beats the record
}

func newSubproblem(g *graph.Exact, n *node, record *big.Int, seed uint64) *subproblem {
	p := &subproblem{node: n, random: rand.New(rand.NewPCG(seed, uint64(n.number)))}
	p.exact, p.constant = g.Contract(n.image, len(n.free))
	p.float, p.exponent = p.exact.Float()
	p.granularity = p.exact.Granularity()
	p.setRecord(record)
	return p
}

// whole turns a bound on the subproblem's cuts into one on the whole graph's, rounded down to a possible weight.
func (p *subproblem) whole(bound *big.Int) *big.Int {
	sum := new(big.Int).Add(bound, p.constant)
	return sum.Sub(sum, new(big.Int).Mod(bound, p.granularity))
}

func (p *subproblem) setRecord(record *big.Int) {
	next := p.whole(new(big.Int).Sub(record, p.constant))
	p.record, p.goal = record, graph.Scaled(next.Sub(next.Add(next, p.granularity), p.constant), p.exponent)
}

// offer takes x as the record if it is better.
func (p *subproblem) offer(x graph.Cut) {
	weight := p.exact.Weight(x)
	weight.Add(weight, p.constant)
	if weight.Cmp(p.record) > 0 {
		p.found = graph.Expand(p.image, x)
		p.setRecord(weight)
	}
}

func (p *subproblem) settled() bool { return p.upper.Cmp(p.record) <= 0 }

// Goemans' search beats the relaxation with inequalities on few vertices. Its budgets are in steps.
const (
	fewVertices = 45
	shortSearch = 1 << 18
	longSearch  = 1 << 23
)

// solve bounds the node, and chooses its branch if that does not settle it.
func (p *subproblem) solve(ctx context.Context, threads int, opts Options) {
	ceiling := p.exact.PositiveWeight()
	if trivial := p.whole(ceiling); trivial.Cmp(p.upper) < 0 {
		p.upper = trivial
	}
	if p.settled() {
		return
	}
	if len(p.exact.Edges) == 0 {
		p.offer(graph.Uncut(p.exact.N))
		return
	}
	mode := opts.Mode
	if mode == Goemans && p.search(ctx, longSearch) || mode == BranchAndCut && p.exact.N <= fewVertices && p.search(ctx, shortSearch) {
		return
	}
	if mode == BranchAndCut && p.number == 0 && p.boundByCycles(ctx) {
		return
	}
	// If no cut can beat the record without the heaviest edge, one child is settled for free.
	heaviest := slices.MaxFunc(p.exact.Edges, func(a, b graph.ExactEdge) int { return a.Weight.CmpAbs(b.Weight) })
	if mode != Triangles && p.whole(ceiling.Sub(ceiling, new(big.Int).Abs(heaviest.Weight))).Cmp(p.record) <= 0 {
		p.branchOn(heaviest.U, heaviest.V)
		return
	}
	p.relaxAndBranch(ctx, p.warmStart(ctx, threads), heaviest, opts)
}

func (p *subproblem) relaxAndBranch(ctx context.Context, l *lagrangian, heaviest graph.ExactEdge, opts Options) {
	switch opts.Mode {
	case Triangles:
		p.converge(ctx, l, opts.Digits)
		return
	case BranchAndCut:
		p.tighten(ctx, l)
	}
	if p.settled() {
		return
	}
	p.round(ctx, l.v)
	p.certify(ctx, l, math.Abs(l.estimate-p.goal)/4)
	if p.settled() {
		return
	}
	u, v := p.chooseBranch(l.x)
	if tied := l.estimate-p.goal < 1e-3 && p.exponent > 10; tied {
		// No float can tell the record from its near ties. The search weighs each of them
		// exactly, and failing that, contracting the heaviest edge brings lighter ones into view.
		if opts.Mode == BranchAndCut && p.search(ctx, 8*shortSearch) {
			return
		}
		u, v = heaviest.U, heaviest.V
	}
	p.step, p.inherited = identity(p.exact.N), &start{l.v, slices.Clone(l.active())}
	p.branchOn(u, v)
}

// boundByCycles tries the metric relaxation on a large graph as sparse as a grid, where it is often exact and needs no dense matrix.
func (p *subproblem) boundByCycles(ctx context.Context) bool {
	if p.exact.N < 200 || len(p.exact.Edges) > 2*p.exact.N {
		return false
	}
	proof := metric.Below(ctx, p.float, p.exponent, p.goal)
	if proof != nil {
		p.proof.Bound, p.upper = proof, p.record
	}
	return proof != nil
}

func (p *subproblem) search(ctx context.Context, budget float64) bool {
	if p.exact.N > searchableVertices {
		return false
	}
	guide := p.goemans(ctx, budget)
	if guide != nil {
		p.proof.Bound, p.proof.Search, p.upper = nil, guide, p.record
	}
	return guide != nil
}

// warmStart returns a Lagrangian at the point that the parent reached, with the branch substituted.
func (p *subproblem) warmStart(ctx context.Context, threads int) *lagrangian {
	n := p.exact.N
	rank := 8 * int(math.Ceil(0.4*math.Sqrt(float64(n)))) // a multiple of the kernels' width
	if p.inherited != nil {
		rank = p.inherited.v.Cols
	}
	v := dense.New(n, min(n, rank))
	for k := range v.Data {
		v.Data[k] = 0.01 * p.random.NormFloat64()
	}
	var inequalities []inequality
	if from := p.inherited; from != nil {
		for old, l := range p.step {
			dense.Axpy(float64(l.Sign()), from.v.Row(old)[:min(v.Cols, from.v.Cols)], v.Row(l.Vertex()))
		}
		inequalities = substitute(from.inequalities, p.step)
	}
	graph.Normalize(v)
	l := newLagrangian(threads, p.float, v, inequalities)
	l.penalty = 0.7 * p.typicalWeight()
	l.iterate(ctx, 3*innerSteps)
	return l
}

func substitute(inequalities []inequality, image []graph.Literal) (result []inequality) {
	place := make(map[support]int, len(inequalities))
	for _, q := range inequalities {
		s, ok := newSupport(compose(q.literals(), image))
		if k, seen := place[s]; ok && seen {
			result[k].multiplier += q.multiplier
		} else if ok {
			place[s], result = len(result), append(result, inequality{s, q.multiplier})
		}
	}
	return result
}

// typicalWeight is the scale of the multipliers.
func (p *subproblem) typicalWeight() float64 {
	weights := make([]float64, len(p.float.Edges))
	for k, e := range p.float.Edges {
		weights[k] = math.Abs(e.Weight)
	}
	slices.Sort(weights)
	return max(1e-6, weights[len(weights)/2])
}

// round offers cuts by hyperplanes through v.
func (p *subproblem) round(ctx context.Context, v dense.Matrix) {
	p.offer(heuristic.Search{Graph: p.float, Seed: p.random.Uint64()}.Hyperplanes(ctx, v, 10, true).Cut)
}

// chooseBranch returns a pair that the relaxation leaves undecided and that much weight hangs on.
func (p *subproblem) chooseBranch(x dense.Matrix) (first, second int) {
	strength := make([]float64, x.Rows)
	for v := range strength {
		strength[v] = p.float.Strength(v)
	}
	second, bestScore := 1, 0.0
	for v := range x.Rows {
		for u, xuv := range x.Row(v)[:v] {
			fractionality := 1.02 - math.Abs(xuv)
			if score := fractionality * fractionality * strength[u] * strength[v]; score > bestScore {
				first, second, bestScore = u, v, score
			}
		}
	}
	return first, second
}
