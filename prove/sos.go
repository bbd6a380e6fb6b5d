package prove

import (
	"context"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/polynomial/sos"
)

// SumOfSquares proves that a polynomial is a sum of squares, with exact rational
// squares, or that it is not. If problem.Nonnegative is set, it proves that the
// polynomial is nonnegative, by multiplying it with a sum of squares if needed,
// or finds a point where it is negative.
func SumOfSquares(ctx context.Context, problem *certificates.SOSProblem, opts Options) (Result, error) {
	if err := (&certificates.SOS{Problem: *problem}).Validate(); err != nil {
		return Result{}, err
	}
	start := time.Now()
	found, err := sos.Decide(ctx, problem, opts.settings())
	if err != nil {
		return Result{}, err
	}
	var result Result
	if found.Body != nil {
		result = newResult(found.Body, found.Proved, found.Proved.Claim())
	}
	if found.Shortfall != nil {
		result.fallShort(shortfallReason(ctx, found.Shortfall))
	}
	result.SolveTime, result.ProveTime = time.Since(start)-found.Checking, found.Checking
	return result, nil
}

// SumOfSquaresSDP returns the semidefinite program behind SumOfSquares. Its value
// is at most 0 exactly if the polynomial is a sum of squares.
func SumOfSquaresSDP(ctx context.Context, problem *certificates.SOSProblem, opts Options) (*certificates.SDPProblem, error) {
	if err := (&certificates.SOS{Problem: *problem}).Validate(); err != nil {
		return nil, err
	}
	return sos.SDP(ctx, problem, opts.settings())
}
