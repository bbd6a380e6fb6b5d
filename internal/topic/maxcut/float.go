package maxcut

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/barrier"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/solvers/lowrank"
)

func (s *search) relaxLowRank(ctx context.Context) (*floatPair, error) {
	problem := lowrank.Problem{Size: s.core.N}
	degrees := make([]float64, s.core.N)
	for _, e := range s.float.Edges {
		problem.Entries = append(problem.Entries, lowrank.Entry{Row: e.U, Col: e.V, Value: -e.Weight / 4})
		degrees[e.U] += e.Weight
		degrees[e.V] += e.Weight
	}
	for v, degree := range degrees {
		problem.Entries = append(problem.Entries, lowrank.Entry{Row: v, Col: v, Value: degree / 4})
	}
	opts := lowrank.Options{Gap: 1e-14, AbsoluteGap: s.gapGoal(s.quickCut()), Seed: s.opts.Seed, Threads: s.opts.Threads, MaxMemory: s.opts.MaxMemory,
		Progress: func(sweeps int, _, _ float64) { s.opts.Report("solving the relaxation", int64(sweeps), 0) }}
	for {
		solution, err := lowrank.Solve(ctx, problem, opts)
		if errors.Is(err, lowrank.ErrMemory) {
			return nil, fmt.Errorf("the relaxation: %w (--max-memory)", err)
		}
		if err != nil {
			return nil, err
		}
		// With a constant term, the objective can be nearer to 0 at the optimum than at the quick cut.
		if goal := s.gapGoal(solution.Lower); solution.Converged && solution.Upper-solution.Lower > goal && goal < opts.AbsoluteGap {
			opts.AbsoluteGap, opts.Start = goal/2, solution.V
			continue
		}
		pair := &floatPair{dense.New(s.core.N, len(solution.V[0])), solution.Y, solution.Order, solution.Lower, solution.Upper}
		for v, row := range solution.V {
			copy(pair.vectors.Row(v), row)
		}
		graph.Normalize(pair.vectors)
		dense.Scale(4, pair.y)
		return pair, nil
	}
}

func (s *search) relaxBarrier(ctx context.Context) (*floatPair, error) {
	n := float64(s.core.N)
	if err := s.opts.Afford("the barrier method", 150*n*n); err != nil {
		return nil, err
	}
	path := barrier.Start(s.opts.Threads, s.float.Laplacian(), nil, 1)
	path.Follow(ctx, func(value, gap float64) bool { return gap/4 < s.gapGoal(value/4)/2 })
	vectors := graph.Factor(path.Primal(), 1e-15)
	for v := range path.Y {
		path.Y[v] += 1e-15 * n * math.Abs(path.Y[v])
	}
	return &floatPair{vectors: vectors, y: path.Y, lower: s.float.RelaxedWeight(vectors), upper: path.Value() / 4}, nil
}
