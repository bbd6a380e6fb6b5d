package prove

import (
	"context"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/eigenvalues"
)

// EigenvalueSum encloses the sum of the largest or smallest eigenvalues of a
// symmetric matrix, by Fan's theorem.
func EigenvalueSum(ctx context.Context, problem *certificates.EigenvalueProblem, opts Options) (Result, error) {
	opts = opts.withDefaults(DefaultDigits)
	if err := (&certificates.EigenvalueSum{Problem: *problem}).Validate(); err != nil {
		return Result{}, err
	}
	start := time.Now()
	found, err := eigenvalues.Enclose(ctx, problem, eigenvalues.Options{Settings: opts.settings(), Digits: opts.Digits, Relative: opts.Relative})
	if err != nil {
		return Result{}, err
	}
	var result Result
	if found.Body != nil {
		result = newResult(found.Body, found.Proved, rounded(found.Proved.Claim(), opts))
	}
	if found.Shortfall != nil {
		result.fallShort(shortfallReason(ctx, found.Shortfall))
	}
	result.SolveTime, result.ProveTime = time.Since(start)-found.Checking, found.Checking
	return result, nil
}

// shortfallReason words why a search ended early.
func shortfallReason(ctx context.Context, shortfall error) string {
	if ctx.Err() != nil {
		return "the run was " + run.StopReason(ctx) + "; allow more time"
	}
	return shortfall.Error()
}
