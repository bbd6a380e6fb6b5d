package prove

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/maxcut/branch"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/metric"
	"github.com/conecert/conecert/verify"
)

// planBlocks splits the graph where the options ask for more than the plain relaxation, and refuses a block that is too large.
func (r *cutRun) planBlocks() error {
	if !r.opts.Exact && (r.opts.Bound != "triangle" || r.balanced) {
		return nil
	}
	r.blocks = r.core.Blocks()
	largest := 0
	for _, block := range r.blocks {
		largest = max(largest, block.Graph.N)
	}
	if r.balanced {
		return nil
	}
	return r.opts.afford(fmt.Sprintf("adding inequalities on %d vertices", largest), float64(r.opts.Threads)*branch.Bytes(largest))
}

// boundBlocks gives the witness a tree for each block, the small ones first.
func (r *cutRun) boundBlocks(ctx context.Context) {
	if len(r.blocks) == 0 || r.relaxationIsTight() {
		return
	}
	cuts, bySize := make([]graph.Cut, len(r.blocks)), make([]int, len(r.blocks))
	for b, block := range r.blocks {
		cuts[b], bySize[b] = block.Graph.Heavier(block.Restrict(r.found.Cut), block.Graph.ForestCut()), b
	}
	slices.SortStableFunc(bySize, func(a, b int) int { return r.blocks[a].Graph.N - r.blocks[b].Graph.N })
	for _, b := range bySize {
		block := r.blocks[b]
		if ctx.Err() != nil || block.Graph.Weight(cuts[b]).Cmp(block.Graph.PositiveWeight()) == 0 {
			continue
		}
		tree := branch.Solve(ctx, block.Graph, cuts[b], r.branching())
		part := certificates.CutPart{Nodes: tree.Nodes}
		for _, v := range block.Vertices {
			part.Vertices = append(part.Vertices, r.vertices[v])
		}
		cuts[b], r.witness.Parts = tree.Cut, append(r.witness.Parts, part)
		if tree.OutOfMemory {
			r.shortfall = "the search tree filled the memory that --max-memory allows"
		}
	}
	if r.opts.Exact || r.opts.Method == "best" {
		r.found.Cut = graph.Join(r.core.N, r.blocks, cuts)
	}
}

func (r *cutRun) branching() branch.Options {
	opts := branch.Options{Threads: r.opts.Threads, Seed: r.opts.Seed, MaxMemory: r.opts.MaxMemory / 2, Digits: r.opts.Digits}
	switch {
	case r.opts.Goemans:
		opts.Mode = branch.Goemans
	case !r.opts.Exact:
		opts.Mode = branch.Triangles
	}
	opts.Progress = func(nodes int, lower, upper *big.Int) {
		gap, _ := new(big.Rat).SetFrac(new(big.Int).Sub(upper, lower), r.reduced.Denominator).Float64()
		r.opts.report(fmt.Sprintf("branching, gap %.4g", gap), int64(nodes), 0)
	}
	return opts
}

// relaxationIsTight reports whether the dual vector leaves no room for a heavier cut than the one found.
func (r *cutRun) relaxationIsTight() bool {
	if r.witness.Dual == nil {
		return false
	}
	sum := new(big.Rat)
	for _, v := range r.vertices {
		sum.Add(sum, r.witness.Dual.Y[v])
	}
	bound := exact.Floor(sum.Mul(sum, new(big.Rat).SetFrac(r.reduced.Denominator, big.NewInt(4))))
	return bound.Sub(bound, r.core.Weight(r.found.Cut)).Cmp(r.core.Grain()) < 0
}

func (r *cutRun) boundByMetric(ctx context.Context) {
	if r.witness.Metric = (&certificates.CutBound{}); r.balanced {
		return
	}
	r.opts.report("solving the metric relaxation", 0, 0)
	tolerance, _ := r.tolerance(r.float.Weight(r.found.Cut)).Float64()
	bound, converged := metric.Solve(ctx, r.float, r.exponent, tolerance)
	for _, row := range bound.Inequalities {
		for k := 1; k < len(row); k++ {
			l := graph.Literal(row[k])
			row[k] = int64(graph.LiteralOf(r.vertices[l.Vertex()], l.Sign()))
		}
	}
	if r.witness.Metric = bound; !converged {
		r.shortfall = fmt.Sprintf("the metric bound holds, but may be more than %d digits from its best value; try fewer --digits", r.opts.Digits)
	}
}

// metricBound returns the bound that the triangles prove alone. It is the one to print when they
// were asked for, even if the semidefinite relaxation is tighter.
func (r *cutRun) metricBound(ctx context.Context) (*big.Rat, error) {
	full := *r.witness
	defer func() { *r.witness = full }()
	*r.witness = certificates.CutWitness{Signs: full.Signs, Metric: full.Metric}
	proved, err := verify.Witness(ctx, r.body, r.opts.checking())
	if r.reduced.Sense < 0 {
		return proved.Claim().Lower, err
	}
	return proved.Claim().Upper, err
}
