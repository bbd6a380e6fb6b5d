package prove

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	search "github.com/conecert/conecert/internal/topic/ellipsoid"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

// EllipsoidOptions tune the ellipsoid method. Its goal is Eps, so Digits plays no part.
type EllipsoidOptions struct {
	Options
	// Eps is the widest that upper − lower may be; nil means 1/100.
	Eps *big.Rat
	// Precision is ellipsoid.FiveN, which is the zero value, ellipsoid.Auto or a number of bits.
	Precision ellipsoid.Precision
	// PlanOnly returns the plan, and makes no run.
	PlanOnly bool
	// Planned, if not nil, is told the plan before the run starts.
	Planned func(ellipsoid.Plan)
	// Observe, if not nil, sees every ellipsoid. A minimum is found as the maximum of the negated objective.
	Observe func(ellipsoid.Step)
}

// An EllipsoidResult is a Result with the course of the run.
type EllipsoidResult struct {
	Result
	// Plan has n, N and the p of the run that was kept.
	Plan ellipsoid.Plan
	// Steps were made, and ReplayBits were enough for the checker to follow them.
	Steps, ReplayBits int
	// Failures lists the invariants that too few bits lost.
	Failures []ellipsoid.Failure
}

// EllipsoidPolytope encloses the value of a linear program by the ellipsoid
// method. A polytope that is empty, unbounded or flat is an error that says which.
func EllipsoidPolytope(ctx context.Context, program *certificates.LinearProgram, opts EllipsoidOptions) (EllipsoidResult, error) {
	if program == nil {
		return EllipsoidResult{}, errNoProblem
	}
	result, err := limited(ctx, opts.Options, func(ctx context.Context) (search.Result, error) {
		return search.Polytope(ctx, program, opts.search(ctx))
	})
	return ellipsoidResult(result), err
}

// EllipsoidForest encloses the weight of the heaviest forest of g by the ellipsoid
// method. If g is connected and its weights are positive, that is a spanning tree.
func EllipsoidForest(ctx context.Context, g *certificates.Graph, opts EllipsoidOptions) (EllipsoidResult, error) {
	if g == nil {
		return EllipsoidResult{}, errNoProblem
	}
	result, err := limited(ctx, opts.Options, func(ctx context.Context) (search.Result, error) {
		return search.Forest(ctx, g, opts.search(ctx))
	})
	return ellipsoidResult(result), err
}

// EllipsoidTheta encloses Lovász's theta of g by the ellipsoid method.
func EllipsoidTheta(ctx context.Context, g *certificates.Graph, opts EllipsoidOptions) (EllipsoidResult, error) {
	if g == nil {
		return EllipsoidResult{}, errNoProblem
	}
	result, err := limited(ctx, opts.Options, func(ctx context.Context) (search.Result, error) {
		return search.Theta(ctx, g, opts.search(ctx))
	})
	return ellipsoidResult(result), err
}

func (o EllipsoidOptions) search(ctx context.Context) search.Options {
	shared := publishing(ctx, o.Options, func(r topic.Result) search.Result { return search.Result{Result: r} })
	return search.Options{Options: shared, Eps: o.Eps, Precision: o.Precision,
		PlanOnly: o.PlanOnly, Planned: o.Planned, Observe: o.Observe}
}

func ellipsoidResult(r search.Result) EllipsoidResult {
	return EllipsoidResult{Result(r.Result), r.Plan, r.Steps, r.ReplayBits, r.Failures}
}
