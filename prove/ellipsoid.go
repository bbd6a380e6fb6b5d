package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/ellipsoid/bodies"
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
	if err := program.Validate(); err != nil {
		return EllipsoidResult{}, err
	}
	n := float64(program.Polytope.Dimension)
	if err := opts.afford("finding the two balls", 400*n*n); err != nil {
		return EllipsoidResult{}, err
	}
	opts.report("finding the two balls", 0, 0)
	body, err := bodies.NewPolytope(ctx, &program.Polytope)
	if err != nil && errors.Is(err, ctx.Err()) {
		return EllipsoidResult{Result: Result{Reason: "stopped before the first ball was found"}}, nil
	} else if err != nil {
		return EllipsoidResult{}, err
	}
	objective := slices.Clone(program.Objective[1:])
	for j := 0; j < len(objective) && program.Minimize; j++ {
		objective[j] = new(big.Rat).Neg(objective[j])
	}
	return ellipsoidTask{body, objective, func(run certificates.EllipsoidRun) certificates.Body {
		center, _, radius := body.Balls()
		return &certificates.EllipsoidPolytope{Problem: *program,
			Witness: certificates.EllipsoidPolytopeWitness{Center: center, Radius: radius, Box: body.Box, Run: run}}
	}}.prove(ctx, opts)
}

// EllipsoidForest encloses the weight of the heaviest forest of g by the ellipsoid
// method. If g is connected and its weights are positive, that is a spanning tree.
func EllipsoidForest(ctx context.Context, g *certificates.Graph, opts EllipsoidOptions) (EllipsoidResult, error) {
	if err := ellipsoidAdmit(g, int64(len(g.Edges))); err != nil {
		return EllipsoidResult{}, err
	}
	body := bodies.NewForest(g)
	return ellipsoidTask{body, body.Objective, func(run certificates.EllipsoidRun) certificates.Body {
		return &certificates.EllipsoidForest{Problem: *g, Witness: certificates.EllipsoidForestWitness{Shares: body.Shares(run.Point), Run: run}}
	}}.prove(ctx, opts)
}

// EllipsoidTheta encloses Lovász's theta of g by the ellipsoid method.
func EllipsoidTheta(ctx context.Context, g *certificates.Graph, opts EllipsoidOptions) (EllipsoidResult, error) {
	v := int64(g.Vertices)
	if err := ellipsoidAdmit(g, v*(v+1)/2-int64(len(g.Edges))); err != nil {
		return EllipsoidResult{}, err
	}
	body := bodies.NewTheta(g)
	return ellipsoidTask{body, body.Objective, func(run certificates.EllipsoidRun) certificates.Body {
		return &certificates.EllipsoidTheta{Problem: *g, Witness: certificates.EllipsoidThetaWitness{Run: run}}
	}}.prove(ctx, opts)
}

// ellipsoidAdmit refuses a body whose first matrix no machine could hold, before even its centre is built.
func ellipsoidAdmit(g *certificates.Graph, dimension int64) error {
	const mostDimensions = 1_000_000
	if err := g.Validate(); err != nil {
		return err
	}
	if dimension > mostDimensions {
		return fmt.Errorf("the body has %d dimensions, past the ellipsoid method's limit of %d", dimension, mostDimensions)
	}
	return nil
}
