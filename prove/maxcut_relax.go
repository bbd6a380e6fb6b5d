package prove

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/barrier"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/solvers/lowrank"
)

// A cutPair is a solution of the float graph's relaxation: unit rows, and y with Diag(y) − L positive definite.
type cutPair struct {
	vectors      dense.Matrix
	y            []float64
	order        []int
	lower, upper float64
}

// relax gives the witness its primal and dual point.
func (r *cutRun) relax(ctx context.Context) error {
	if r.balanced {
		r.relaxBalanced()
		return nil
	}
	r.opts.report("solving the relaxation", 0, 0)
	if r.opts.Solver == "ipm" {
		return r.relaxInteriorPoint(ctx)
	}
	solve, n := r.relaxLowRank, r.core.N
	// Newton's method is the more reliable, where its dense factorisations cost next to nothing.
	if r.opts.Solver == "barrier" || r.opts.Solver == "auto" && (n <= 40 || n <= 120 && 8*len(r.core.Edges) > n*n) {
		solve = r.relaxBarrier
	}
	pair, err := solve(ctx)
	if err != nil {
		return err
	}
	r.roundPair(pair)
	if tolerance, _ := r.tolerance(pair.lower).Float64(); !r.mayChooseInteriorPoint() || ctx.Err() != nil ||
		max(pair.upper-pair.lower, r.gapGoal(pair.lower)) <= 0.8*tolerance {
		return nil
	}
	return r.relaxInteriorPoint(ctx)
}

// mayChooseInteriorPoint reports whether the interior-point method takes over where float64 falls short.
func (r *cutRun) mayChooseInteriorPoint() bool {
	n := float64(r.core.N)
	return r.opts.Solver == "auto" && n <= 1500 && r.opts.afford("", 1000*n*n) == nil
}

// gapGoal returns the gap that a solver in float64 should reach near this value, leaving room for rounding.
func (r *cutRun) gapGoal(weight float64) float64 {
	tolerance, _ := r.tolerance(weight).Float64()
	least := 1e-12 * r.totalWeight
	if tolerance < 100*least && r.mayChooseInteriorPoint() {
		least *= 1e6 // this solution only stands in, should that method be stopped
	}
	return max(least, min(0.7*tolerance, 1e-3*(1+math.Abs(weight))))
}

// relaxBalanced writes the exact solution for a graph with a cut x that takes all positive edges and no
// others: X = xxᵀ, and y twice the positive weight at each vertex, for which Diag(y) − L is diagonally dominant.
func (r *cutRun) relaxBalanced() {
	y := make([]big.Int, r.core.N)
	for _, e := range r.core.Edges {
		if e.Weight.Sign() > 0 {
			y[e.U].Add(&y[e.U], e.Weight)
			y[e.V].Add(&y[e.V], e.Weight)
		}
	}
	r.vectors = dense.New(r.core.N, 1)
	r.setPoints(big.NewInt(1), nil, func(k int) (*big.Rat, []*big.Int) {
		r.vectors.Data[k] = float64(r.forest[k])
		return new(big.Rat).SetFrac(y[k].Lsh(&y[k], 1), r.reduced.Denominator), []*big.Int{big.NewInt(int64(r.forest[k]))}
	})
}

// setPoints fills the witness with y and a vector for each vertex of the core, and with zeros for the others.
func (r *cutRun) setPoints(radius *big.Int, order []int, point func(k int) (*big.Rat, []*big.Int)) {
	n := r.reduced.Graph.N
	dual := &certificates.CutDual{Y: slices.Repeat([]*big.Rat{new(big.Rat)}, n)}
	primal := &certificates.CutPrimal{Radius: radius, Rows: make([][]*big.Int, n)}
	for k, v := range r.vertices {
		dual.Y[v], primal.Rows[v] = point(k)
	}
	for _, k := range order {
		dual.Order = append(dual.Order, r.vertices[k])
	}
	for v := 0; v < n && order != nil; v++ {
		if primal.Rows[v] == nil {
			dual.Order = append(dual.Order, v)
		}
	}
	r.witness.Dual, r.witness.Primal = dual, primal
}

// roundPair keeps the figures that matter beside the pair's gap: it raises y, and shortens the vectors.
func (r *cutRun) roundPair(pair *cutPair) {
	allowance := r.gapGoal(pair.lower) / 10
	if gap := pair.upper - pair.lower; gap > 0 {
		allowance = min(allowance, max(gap, allowance/100))
	}
	bits := min(52, int(math.Log2(2*r.totalWeight*math.Sqrt(float64(pair.vectors.Cols))/allowance))+1)
	unit := r.unit()
	step := new(big.Rat).SetFloat64(2 * allowance / float64(r.core.N))
	places := -exact.Magnitude(step.Mul(step, unit))
	last := exact.Pow10(-places)
	r.vectors = pair.vectors
	r.setPoints(big.NewInt(1<<bits), pair.order, func(k int) (*big.Rat, []*big.Int) {
		y := new(big.Rat).SetFloat64(pair.y[k])
		y = exact.RoundUp(y.Mul(y, unit), places)
		return new(big.Rat).Add(y, last), cutShortenRow(pair.vectors.Row(k), bits)
	})
}

// cutShortenRow returns integers near 2^bits times a unit vector, and of length at most 2^bits.
func cutShortenRow(v []float64, bits int) []*big.Int {
	for len(v) > 1 && v[len(v)-1] == 0 {
		v = v[:len(v)-1]
	}
	row, shrink := make([]*big.Int, len(v)), 1-2e-16*float64(len(v)+4)
	for j := range row {
		row[j] = big.NewInt(int64(math.Ldexp(v[j]*shrink, bits)))
	}
	return row
}

func (r *cutRun) relaxLowRank(ctx context.Context) (*cutPair, error) {
	problem := lowrank.Problem{Size: r.core.N}
	degrees := make([]float64, r.core.N)
	for _, e := range r.float.Edges {
		problem.Entries = append(problem.Entries, lowrank.Entry{Row: e.U, Col: e.V, Value: -e.Weight / 4})
		degrees[e.U] += e.Weight
		degrees[e.V] += e.Weight
	}
	for v, degree := range degrees {
		problem.Entries = append(problem.Entries, lowrank.Entry{Row: v, Col: v, Value: degree / 4})
	}
	opts := lowrank.Options{Gap: 1e-14, AbsoluteGap: r.gapGoal(r.quickCut()), Seed: r.opts.Seed, Threads: r.opts.Threads, MaxMemory: r.opts.MaxMemory,
		Progress: func(sweeps int, _, _ float64) { r.opts.report("solving the relaxation", int64(sweeps), 0) }}
	for {
		solution, err := lowrank.Solve(ctx, problem, opts)
		if errors.Is(err, lowrank.ErrMemory) {
			return nil, fmt.Errorf("the relaxation: %w (--max-memory)", err)
		} else if err != nil {
			return nil, err
		}
		// With a constant term, the objective can be nearer to 0 at the optimum than at the quick cut.
		if goal := r.gapGoal(solution.Lower); solution.Converged && solution.Upper-solution.Lower > goal && goal < opts.AbsoluteGap {
			opts.AbsoluteGap, opts.Start = goal/2, solution.V
			continue
		}
		pair := &cutPair{dense.New(r.core.N, len(solution.V[0])), solution.Y, solution.Order, solution.Lower, solution.Upper}
		for v, row := range solution.V {
			copy(pair.vectors.Row(v), row)
		}
		graph.Normalize(pair.vectors)
		dense.Scale(4, pair.y)
		return pair, nil
	}
}

func (r *cutRun) relaxBarrier(ctx context.Context) (*cutPair, error) {
	n := float64(r.core.N)
	if err := r.opts.afford("the barrier method", 150*n*n); err != nil {
		return nil, err
	}
	path := barrier.Start(r.opts.Threads, r.float.Laplacian(), nil, 1)
	path.Follow(ctx, func(value, gap float64) bool { return gap/4 < r.gapGoal(value/4)/2 })
	vectors := graph.Factor(path.Primal(), 1e-15)
	for v := range path.Y {
		path.Y[v] += 1e-15 * n * math.Abs(path.Y[v])
	}
	return &cutPair{vectors: vectors, y: path.Y, lower: r.float.RelaxedWeight(vectors), upper: path.Value() / 4}, nil
}
