// Package maxcut is the search for Max-Cut and the problems that reduce to it: it solves the
// relaxation, finds a cut, bounds what is left between them, and has the witness checked.
package maxcut

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
)

// Options are prove.CutOptions, where the names are listed. They must be valid.
type Options struct {
	topic.Options
	Method, Solver, Bound string
	Goemans               bool
}

// A Result is a prove.CutResult.
type Result struct {
	topic.Result
	Signs   []int8
	Trials  []float64
	TAValue *float64
}

// A search fills in the witness of one problem. The solvers see only the core, the vertices that have an edge.
type search struct {
	Problem
	body     certificates.Body
	witness  *certificates.CutWitness // the one in body
	opts     Options
	reduced  *model.Model
	moved    *big.Rat // bounds how far the weights of reduced, all together, are from the true ones
	core     *graph.Exact
	vertices []int        // the model's number for each vertex of the core
	float    *graph.Graph // the core, divided by 2^exponent
	exponent int
	// totalWeight sums the sizes of the weights of float.
	totalWeight float64
	blocks      []graph.Block // of the core, if they are to be bounded one by one

	forest   graph.Cut
	balanced bool         // forest cuts every positive edge and no other
	vectors  dense.Matrix // the relaxation's solution, as unit rows
	found    heuristic.Result
	taValue  *float64
	// keptRelaxation is set once the result that is published includes the relaxation.
	keptRelaxation bool
	// shortfall says why the run did less than was asked, if it knows.
	shortfall string
}

// Solve finds a solution of the problem, and proves a bound that none passes.
func Solve(ctx context.Context, p Problem, opts Options) (Result, error) {
	start := time.Now()
	s, err := newSearch(p, opts)
	if err != nil {
		return Result{}, err
	}
	s.keepQuickCut(ctx)
	if err := s.relaxAndSearch(ctx); err != nil {
		return Result{}, err
	}
	if s.opts.Bound == "metric" || len(s.blocks) > 0 {
		s.keepRelaxation(ctx)
	}
	if s.opts.Bound == "metric" {
		s.boundByMetric(ctx)
	}
	s.boundBlocks(ctx)
	s.shortfall = cmp.Or(run.StopReason(ctx), s.shortfall)
	s.witness.Signs = s.signs(s.found.Cut)
	if ctx.Err() != nil && !s.keptRelaxation {
		s.keep(ctx, certificates.CutWitness{Signs: s.witness.Signs})
	}

	solved := time.Now()
	result, err := s.certify(run.Finishing(ctx))
	result.SolveTime, result.ProveTime = solved.Sub(start), time.Since(solved)
	return Result{result, s.witness.Signs, s.objectives(s.found.Trials), s.taValue}, err
}

// signs returns the values of the problem's variables at a cut of the core.
func (s *search) signs(cut graph.Cut) []int8 {
	x := graph.Uncut(s.reduced.Graph.N)
	for k, v := range s.vertices {
		x[v] = cut[k]
	}
	return s.reduced.Signs(x)
}

func newSearch(p Problem, opts Options) (*search, error) {
	body, witness := p.state()
	if err := body.Validate(); err != nil {
		return nil, err
	}
	opts.Exact = opts.Exact || opts.Goemans
	opts.Method = cmp.Or(opts.Method, "best")
	opts.Solver = cmp.Or(opts.Solver, "auto")
	copied, _ := p.state()
	draft, moved := model.NewDraft(copied), new(big.Rat)
	// A relaxation has room for the rounding. A tree or an inequality counts in the units of the true weights.
	if !opts.Exact && cmp.Or(opts.Bound, "sdp") == "sdp" {
		moved = draft.Shorten(opts.Digits)
	}
	const bytesPerVariable = 300 // its y, its vector and its sign in the witness
	if err := opts.Afford("a problem of this size", bytesPerVariable*float64(p.variables)+draft.Bytes()); err != nil {
		return nil, err
	}
	s := &search{Problem: p, body: body, witness: witness, opts: opts, reduced: draft.Model(), moved: moved}
	s.core, s.vertices = s.reduced.Graph.Core()
	s.float, s.exponent = s.core.Float()
	for _, e := range s.float.Edges {
		s.totalWeight += math.Abs(e.Weight)
	}
	s.forest = s.core.ForestCut()
	s.balanced = s.core.Weight(s.forest).Cmp(s.core.PositiveWeight()) == 0
	return s, cmp.Or(s.planBlocks(), s.affordMethod())
}

// objective returns the problem's objective where the cut of the float graph has this weight.
func (s *search) objective(weight float64) *big.Rat {
	scaled := new(big.Rat).SetFloat64(weight)
	return s.reduced.Objective(scaled.Mul(scaled, exact.Pow2(s.exponent)))
}

func (s *search) objectives(weights []float64) []float64 {
	offset, _ := s.objective(0).Float64()
	slope, _ := new(big.Rat).Sub(s.objective(1), s.objective(0)).Float64()
	values := make([]float64, len(weights))
	for k, w := range weights {
		values[k] = offset + slope*w
	}
	return values
}

// tolerance returns the width that the options allow a relaxation near this weight, in the float graph's units.
func (s *search) tolerance(weight float64) *big.Rat {
	size := s.size(s.objective(weight))
	size.Mul(size, exact.Pow10(-s.opts.Digits))
	return size.Quo(size, s.unit())
}

// size returns what a width is measured against where the objective has this value.
func (s *search) size(value *big.Rat) *big.Rat {
	size, one := new(big.Rat).Abs(value), big.NewRat(1, 1)
	if size.Cmp(one) < 0 && !s.opts.Relative {
		return one
	}
	return size
}

// unit returns what a weight of 1 in the float graph is worth in the objective.
func (s *search) unit() *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(1), uint(s.exponent)), s.reduced.Denominator)
}
