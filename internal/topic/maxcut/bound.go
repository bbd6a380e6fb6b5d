package maxcut

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/maxcut/branch"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/metric"
)

// planBlocks splits the graph where the options ask for more than the plain relaxation, and refuses a block that is too large.
func (s *search) planBlocks() error {
	if !s.opts.Exact && (s.opts.Bound != "triangle" || s.balanced) {
		return nil
	}
	s.blocks = s.core.Blocks()
	largest := 0
	for _, block := range s.blocks {
		largest = max(largest, block.Graph.N)
	}
	if s.balanced {
		return nil
	}
	return s.opts.Afford(fmt.Sprintf("adding inequalities on %d vertices", largest), float64(s.opts.Threads)*branch.Bytes(largest))
}

// boundBlocks gives the witness a tree for each block, the small ones first.
func (s *search) boundBlocks(ctx context.Context) {
	if len(s.blocks) == 0 || s.relaxationIsTight() {
		return
	}
	began := time.Now()
	cuts, bySize := make([]graph.Cut, len(s.blocks)), make([]int, len(s.blocks))
	for b, block := range s.blocks {
		cuts[b], bySize[b] = block.Graph.Heavier(block.Restrict(s.found.Cut), block.Graph.ForestCut()), b
	}
	slices.SortStableFunc(bySize, func(a, b int) int { return s.blocks[a].Graph.N - s.blocks[b].Graph.N })
	for _, b := range bySize {
		block := s.blocks[b]
		if ctx.Err() != nil || block.Graph.Weight(cuts[b]).Cmp(block.Graph.PositiveWeight()) == 0 {
			continue
		}
		tree := branch.Solve(ctx, block.Graph, cuts[b], s.branching(ctx, began))
		part := certificates.CutPart{Nodes: tree.Nodes}
		for _, v := range block.Vertices {
			part.Vertices = append(part.Vertices, s.vertices[v])
		}
		cuts[b], s.witness.Parts = tree.Cut, append(s.witness.Parts, part)
		if tree.OutOfMemory {
			s.shortfall = "the search tree filled the memory that --max-memory allows"
		}
	}
	if s.opts.Exact || s.opts.Method == "best" {
		s.found.Cut = graph.Join(s.core.N, s.blocks, cuts)
	}
}

func (s *search) branching(ctx context.Context, began time.Time) branch.Options {
	const searchPerCheck = 8 // a node is checked once, and solved in dozens of steps
	opts := branch.Options{Threads: s.opts.Threads, Seed: s.opts.Seed, Digits: s.opts.Digits}
	opts.MaxMemory = s.opts.MaxMemory / 2 // the rest is for checking the tree
	switch {
	case s.opts.Goemans:
		opts.Mode = branch.Goemans
	case !s.opts.Exact:
		opts.Mode = branch.Triangles
	}
	opts.Progress = func(nodes int, lower, upper *big.Int) {
		run.Expect(ctx, time.Since(began)/searchPerCheck)
		gap, _ := new(big.Rat).SetFrac(new(big.Int).Sub(upper, lower), s.reduced.Denominator).Float64()
		s.opts.Report(fmt.Sprintf("branching, gap %.4g", gap), int64(nodes), 0)
	}
	return opts
}

// relaxationIsTight reports whether the dual vector leaves no room for a heavier cut than the one found.
func (s *search) relaxationIsTight() bool {
	if s.witness.Dual == nil {
		return false
	}
	sum := new(big.Rat)
	for _, v := range s.vertices {
		sum.Add(sum, s.witness.Dual.Y[v])
	}
	bound := exact.Floor(sum.Mul(sum, new(big.Rat).SetFrac(s.reduced.Denominator, big.NewInt(4))))
	return bound.Sub(bound, s.core.Weight(s.found.Cut)).Cmp(s.core.Granularity()) < 0
}

func (s *search) boundByMetric(ctx context.Context) {
	if s.balanced {
		s.witness.Metric = &certificates.CutBound{}
		return
	}
	s.opts.Report("solving the metric relaxation", 0, 0)
	tolerance, _ := s.tolerance(s.float.Weight(s.found.Cut)).Float64()
	bound, converged := metric.Solve(ctx, s.float, s.exponent, tolerance)
	for _, row := range bound.Inequalities {
		for k := 1; k < len(row); k++ {
			l := graph.Literal(row[k])
			row[k] = int64(graph.LiteralOf(s.vertices[l.Vertex()], l.Sign()))
		}
	}
	s.witness.Metric = bound
	if !converged {
		s.shortfall = fmt.Sprintf("the metric bound holds, but may be more than %d digits from its best value; try fewer --digits", s.opts.Digits)
	}
}
