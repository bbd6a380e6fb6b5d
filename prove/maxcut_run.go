package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/outward"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
	"github.com/conecert/conecert/verify"
)

// A cutRun fills in the witness of one problem. The solvers see only the core, the vertices that have an edge.
type cutRun struct {
	cutProblem
	opts     CutOptions
	reduced  *model.Model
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
	// shortfall says why the run did less than was asked, if it knows.
	shortfall string
}

func solveCut(ctx context.Context, p cutProblem, opts CutOptions) (CutResult, error) {
	start := time.Now()
	r, err := newCutRun(p, opts)
	if err != nil {
		return CutResult{}, err
	}
	if err := r.relaxAndSearch(ctx); err != nil {
		return CutResult{}, err
	}
	if r.opts.Bound == "metric" {
		r.boundByMetric(ctx)
	}
	r.boundBlocks(ctx)
	if ctx.Err() != nil {
		r.shortfall = "stopped by the time limit or an interrupt"
	}
	x := graph.Uncut(r.reduced.Graph.N)
	for k, v := range r.vertices {
		x[v] = r.found.Cut[k]
	}
	p.witness.Signs = r.reduced.Signs(x)

	solved := time.Now()
	result, err := r.certify(context.WithoutCancel(ctx))
	result.SolveTime, result.ProveTime = solved.Sub(start), time.Since(solved)
	return CutResult{result, p.witness.Signs, r.objectives(r.found.Trials), r.taValue}, err
}

func newCutRun(p cutProblem, opts CutOptions) (*cutRun, error) {
	if err := cmp.Or(opts.Validate(p.body.Kind()), p.body.Validate()); err != nil {
		return nil, err
	}
	opts.Options = opts.withDefaults(DefaultCutDigits)
	opts.Exact, opts.Method, opts.Solver = opts.Exact || opts.Goemans, cmp.Or(opts.Method, "best"), cmp.Or(opts.Solver, "auto")
	if err := opts.afford("a problem of this size", 300*float64(p.variables)+model.Bytes(p.body)); err != nil {
		return nil, err
	}
	r := &cutRun{cutProblem: p, opts: opts, reduced: p.model()}
	r.core, r.vertices = r.reduced.Graph.Core()
	r.float, r.exponent = r.core.Float()
	for _, e := range r.float.Edges {
		r.totalWeight += math.Abs(e.Weight)
	}
	r.forest = r.core.ForestCut()
	r.balanced = r.core.Weight(r.forest).Cmp(r.core.PositiveWeight()) == 0
	return r, cmp.Or(r.planBlocks(), r.affordMethod())
}

// objective returns the problem's objective where the cut of the float graph has this weight.
func (r *cutRun) objective(weight float64) *big.Rat {
	scaled := new(big.Rat).SetFloat64(weight)
	return r.reduced.Objective(scaled.Mul(scaled, exact.Pow2(r.exponent)))
}

func (r *cutRun) objectives(weights []float64) []float64 {
	offset, _ := r.objective(0).Float64()
	slope, _ := new(big.Rat).Sub(r.objective(1), r.objective(0)).Float64()
	values := make([]float64, len(weights))
	for k, w := range weights {
		values[k] = offset + slope*w
	}
	return values
}

// tolerance returns the width that the options allow a relaxation near this weight, in the float graph's units.
func (r *cutRun) tolerance(weight float64) *big.Rat {
	size := r.size(r.objective(weight))
	size.Mul(size, exact.Pow10(-r.opts.Digits))
	return size.Quo(size, r.unit())
}

// size returns what a width is measured against where the objective has this value.
func (r *cutRun) size(value *big.Rat) *big.Rat {
	size, one := new(big.Rat).Abs(value), big.NewRat(1, 1)
	if size.Cmp(one) < 0 && !r.opts.Relative {
		return one
	}
	return size
}

// unit returns what a weight of 1 in the float graph is worth in the objective.
func (r *cutRun) unit() *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(1), uint(r.exponent)), r.reduced.Denominator)
}

// certify checks the witness. Should a solver's part of it fail, the solution alone still proves something.
func (r *cutRun) certify(ctx context.Context) (Result, error) {
	r.opts.report("checking", 0, 0)
	proved, err := verify.Witness(ctx, r.body, r.opts.checking())
	if err != nil && !errors.Is(err, verify.ErrMemory) {
		r.shortfall = "the solver's bound did not pass the check: " + err.Error()
		*r.witness = certificates.CutWitness{Signs: r.witness.Signs}
		proved, err = verify.Witness(ctx, r.body, r.opts.checking())
	}
	if err != nil {
		return Result{}, err
	}
	result := newResult(r.body, proved, r.quotable(ctx, proved.Claim()))
	claim := result.Proved.Claim()
	relaxed := claim.Relaxation != nil && claim.Relaxation.Reaches(r.opts.Digits, r.opts.Relative)
	switch {
	case !result.Complete || relaxed && claim.Status == certificates.Optimal:
	case r.shortfall != "":
		result.fallShort(r.shortfall)
	case r.opts.Exact && claim.Status != certificates.Optimal:
		result.fallShort("the search ended with a gap")
	case !relaxed:
		result.fallShort(fmt.Sprintf("the relaxation did not reach %d digits; try --solver ipm, or fewer --digits", r.opts.Digits))
	}
	return result, nil
}

// quotable rounds the relaxations outward. The solution's value stays exact, and so does the bound unless it is long.
func (r *cutRun) quotable(ctx context.Context, proved certificates.Claim) certificates.Claim {
	outer := rounded(proved, r.opts.Options)
	maximum := r.reduced.Sense > 0
	bound, round, relaxed := &proved.Lower, exact.RoundDown, (*big.Rat)(nil)
	if maximum {
		bound, round = &proved.Upper, exact.RoundUp
	}
	if outer.Relaxation != nil {
		if relaxed = outer.Relaxation.Lower; maximum {
			relaxed = outer.Relaxation.Upper
		}
	}
	if r.witness.Metric != nil && !r.opts.Exact {
		if alone, err := r.metricBound(ctx); err == nil {
			*bound, relaxed = alone, nil
		}
	}
	if proved.Lower.Cmp(proved.Upper) != 0 {
		short := round(*bound, outward.Places(*bound, r.opts.Digits+4))
		if relaxed != nil && short.Cmp(relaxed) == int(r.reduced.Sense) {
			short = relaxed
		}
		if len(exact.Format(short))+10 < len(exact.Format(*bound)) {
			*bound = short
		}
	}
	claim := certificates.Bounds(proved.Lower, proved.Upper)
	claim.Relaxation, claim.LPBound = outer.Relaxation, outer.LPBound
	return claim
}
