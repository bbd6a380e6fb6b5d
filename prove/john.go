package prove

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/john"
	"github.com/conecert/conecert/verify"
)

// A JohnResult is a Result with the ellipsoid that was checked, if anything is proved.
type JohnResult struct {
	Result
	Ellipsoid certificates.Ellipsoid
}

// JohnOuter encloses the volume of the smallest ellipsoid around points. The
// ellipsoid of the result holds them all, and its volume is within the bounds.
// Points that span no volume are an error.
func JohnOuter(ctx context.Context, points *certificates.PointSet, opts Options) (JohnResult, error) {
	if err := points.Validate(); err != nil {
		return JohnResult{}, err
	}
	return johnProve(ctx, opts, func(method john.Options) (certificates.Body, certificates.Ellipsoid, error) {
		witness, err := john.Outer(ctx, points, method)
		return &certificates.JohnOuter{Problem: *points, Witness: witness}, witness.Ellipsoid, err
	})
}

// JohnInner encloses the volume of the largest ellipsoid in a polytope. The
// ellipsoid of the result lies inside, and its volume is within the bounds.
// A polytope that is empty, unbounded or flat is an error that says which.
func JohnInner(ctx context.Context, polytope *certificates.Polytope, opts Options) (JohnResult, error) {
	if err := polytope.Validate(); err != nil {
		return JohnResult{}, err
	}
	return johnProve(ctx, opts, func(method john.Options) (certificates.Body, certificates.Ellipsoid, error) {
		witness, err := john.Inner(ctx, polytope, method)
		return &certificates.JohnInner{Problem: *polytope, Witness: witness}, witness.Ellipsoid, err
	})
}

func johnProve(ctx context.Context, opts Options, solve func(john.Options) (certificates.Body, certificates.Ellipsoid, error)) (JohnResult, error) {
	opts = opts.withDefaults(DefaultDigits)
	start := time.Now()
	body, found, err := solve(john.Options{Settings: opts.settings(), Digits: opts.Digits})
	if err != nil && errors.Is(err, ctx.Err()) {
		return JohnResult{Result: Result{Reason: "stopped before a first ellipsoid was found"}}, nil
	} else if err != nil {
		return JohnResult{}, err
	}
	solved, stopped := time.Now(), ctx.Err() != nil
	opts.report("checking", 0, 0)
	proved, err := verify.Witness(run.Finishing(ctx), body, opts.checking())
	if errors.Is(err, verify.ErrMemory) {
		return JohnResult{}, err
	} else if err != nil {
		return JohnResult{Result: Result{Reason: "the ellipsoid did not pass the check: " + err.Error()}}, nil
	}
	out := JohnResult{newResult(body, proved, rounded(proved.Claim(), opts)), found}
	out.SolveTime, out.ProveTime = solved.Sub(start), time.Since(solved)
	switch reached := out.Proved.Claim().Range().Reaches(opts.Digits, opts.Relative); {
	case !reached && stopped:
		out.fallShort(fmt.Sprintf("stopped short of %d digits", opts.Digits))
	case !reached:
		out.fallShort(fmt.Sprintf("Newton's method stalled, or ran out of memory, short of %d digits; ask for fewer", opts.Digits))
	}
	return out, nil
}
