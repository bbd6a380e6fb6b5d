// Package john finds Löwner–John ellipsoids, with weights that bound their volumes from the other side.
//
// Both problems come down to one. For rows aᵢ, find weights y ≥ 0 and a centre x
// so that the ellipsoid of G = Σ yᵢaᵢaᵢᵀ around x lies in the halfspaces aᵢᵀx ≤ 1
// and touches those that have weight. For the outer ellipsoid the rows are the
// points (1, p), and x stays 0.
package john

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// A Result has the ellipsoid that was checked, if anything is proved.
type Result struct {
	topic.Result
	Ellipsoid certificates.Ellipsoid
}

// Outer encloses the volume of the smallest ellipsoid around the points. Its error may wrap ErrFlat.
func Outer(ctx context.Context, points *certificates.PointSet, opts topic.Options) (Result, error) {
	if err := points.Validate(); err != nil {
		return Result{}, err
	}
	return enclose(ctx, len(points.Points), points.Dimension, opts, func() (certificates.Body, certificates.Ellipsoid, error) {
		witness, err := findOuter(ctx, points, opts, func(w certificates.JohnOuterWitness) {
			keep(ctx, &certificates.JohnOuter{Problem: *points, Witness: w}, opts)
		})
		return &certificates.JohnOuter{Problem: *points, Witness: witness}, witness.Ellipsoid, err
	})
}

// Inner encloses the volume of the largest ellipsoid in the polytope. Its error may wrap lp.ErrEmpty, lp.ErrFlat or lp.ErrUnbounded.
func Inner(ctx context.Context, polytope *certificates.Polytope, opts topic.Options) (Result, error) {
	if err := polytope.Validate(); err != nil {
		return Result{}, err
	}
	return enclose(ctx, len(polytope.Rows), polytope.Dimension, opts, func() (certificates.Body, certificates.Ellipsoid, error) {
		witness, err := findInner(ctx, polytope, opts, func(w certificates.JohnInnerWitness) {
			keep(ctx, &certificates.JohnInner{Problem: *polytope, Witness: w}, opts)
		})
		return &certificates.JohnInner{Problem: *polytope, Witness: witness}, witness.Ellipsoid, err
	})
}

// keep publishes what an ellipsoid on the way proves, for the case that the search is abandoned.
func keep(ctx context.Context, body certificates.Body, opts topic.Options) {
	began := time.Now()
	if proved, err := verify.Witness(run.Finishing(ctx), body, opts.Checking()); err == nil {
		opts.Keep(body, proved)
	}
	run.Expect(ctx, time.Since(began))
}

// WithEllipsoid returns a published result with the ellipsoid of its certificate.
func WithEllipsoid(result topic.Result) Result {
	if outer, isOuter := result.Certificate.Body.(*certificates.JohnOuter); isOuter {
		return Result{result, outer.Witness.Ellipsoid}
	}
	return Result{result, result.Certificate.Body.(*certificates.JohnInner).Witness.Ellipsoid}
}

func afford(opts topic.Options, bytes float64) error {
	return opts.Afford("finding the ellipsoid", bytes)
}

// enclose checks the witness that find returns.
func enclose(ctx context.Context, rows, dimension int, opts topic.Options, find func() (certificates.Body, certificates.Ellipsoid, error)) (Result, error) {
	const bytesPerNumber = 300 // each is held as a fraction, a big.Float and a float64
	if err := afford(opts, bytesPerNumber*float64(rows+dimension)*float64(dimension+1)); err != nil {
		return Result{}, err
	}
	checker := topic.NewChecker(opts)
	body, ellipsoid, err := find()
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		return Result{Result: topic.Result{Reason: run.Stopped(ctx, "before a first ellipsoid was found")}}, nil
	case err != nil:
		return Result{}, err
	}
	stopped := ctx.Err() != nil
	opts.Report("checking", 0, 0)
	proved, err := checker.Witness(run.Finishing(ctx), body)
	switch {
	case errors.Is(err, verify.ErrMemory):
		return Result{}, err
	case err != nil:
		return Result{Result: topic.Result{Reason: "the ellipsoid did not pass the check: " + err.Error()}}, nil
	}
	result := topic.NewResult(body, proved, opts.Rounded(proved.Claim()))
	switch reached := result.Proved.Claim().Range().Reaches(opts.Digits, opts.Relative); {
	case !reached && stopped:
		result.FallShort(run.Stopped(ctx, fmt.Sprintf("short of %d digits", opts.Digits)))
	case !reached:
		result.FallShort(fmt.Sprintf("Newton's method stalled, or ran out of memory, short of %d digits; ask for fewer", opts.Digits))
	}
	return Result{checker.Timed(result), ellipsoid}, nil
}
