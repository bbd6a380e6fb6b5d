// Package ellipsoid runs the ellipsoid method on the bodies that have a certificate,
// and has each run replayed by the checker.
package ellipsoid

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/ellipsoid/bodies"
	method "github.com/conecert/conecert/solvers/ellipsoid"
)

// Options are prove.EllipsoidOptions.
type Options struct {
	topic.Options
	Eps       *big.Rat
	Precision method.Precision
	PlanOnly  bool
	Planned   func(method.Plan)
	Observe   func(method.Step)
}

// A Result is a prove.EllipsoidResult.
type Result struct {
	topic.Result
	Plan              method.Plan
	Steps, ReplayBits int
	Failures          []method.Failure
}

// Polytope encloses the value of a linear program.
func Polytope(ctx context.Context, program *certificates.LinearProgram, opts Options) (Result, error) {
	if err := program.Validate(); err != nil {
		return Result{}, err
	}
	n := float64(program.Polytope.Dimension)
	if err := opts.Afford("finding the two balls", 400*n*n); err != nil {
		return Result{}, err
	}
	opts.Report("finding the two balls", 0, 0)
	body, err := bodies.NewPolytope(ctx, &program.Polytope)
	if err != nil && errors.Is(err, ctx.Err()) {
		return Result{Result: topic.Result{Reason: run.Stopped(ctx, "before the first ball was found")}}, nil
	}
	if err != nil {
		return Result{}, err
	}
	objective := slices.Clone(program.Objective[1:])
	if program.Minimize {
		for j, c := range objective {
			objective[j] = new(big.Rat).Neg(c)
		}
	}
	return task{body, objective, func(course certificates.EllipsoidRun) certificates.Body {
		center, _, radius := body.Balls()
		return &certificates.EllipsoidPolytope{Problem: *program,
			Witness: certificates.EllipsoidPolytopeWitness{Center: center, Radius: radius, Box: body.Box, Run: course}}
	}}.prove(ctx, opts)
}

// Forest encloses the weight of the heaviest forest of g.
func Forest(ctx context.Context, g *certificates.Graph, opts Options) (Result, error) {
	if err := admit(g, int64(len(g.Edges))); err != nil {
		return Result{}, err
	}
	body := bodies.NewForest(g)
	return task{body, body.Objective, func(course certificates.EllipsoidRun) certificates.Body {
		return &certificates.EllipsoidForest{Problem: *g, Witness: certificates.EllipsoidForestWitness{Shares: body.Shares(course.Point), Run: course}}
	}}.prove(ctx, opts)
}

// Theta encloses Lovász's theta of g.
func Theta(ctx context.Context, g *certificates.Graph, opts Options) (Result, error) {
	v := int64(g.Vertices)
	if err := admit(g, v*(v+1)/2-int64(len(g.Edges))); err != nil {
		return Result{}, err
	}
	body := bodies.NewTheta(g)
	return task{body, body.Objective, func(course certificates.EllipsoidRun) certificates.Body {
		return &certificates.EllipsoidTheta{Problem: *g, Witness: certificates.EllipsoidThetaWitness{Run: course}}
	}}.prove(ctx, opts)
}

// admit refuses a body whose first matrix no machine could hold, before even its centre is built.
func admit(g *certificates.Graph, dimension int64) error {
	const mostDimensions = 1_000_000
	if err := g.Validate(); err != nil {
		return err
	}
	if dimension > mostDimensions {
		return fmt.Errorf("the body has %d dimensions, past the ellipsoid method's limit of %d", dimension, mostDimensions)
	}
	return nil
}
