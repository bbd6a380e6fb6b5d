package prove

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/polynomial/sos"
)

// SumOfSquares proves that a polynomial is a sum of squares, with exact rational
// squares, or that it is not. If problem.Nonnegative is set, it proves that the
// polynomial is nonnegative, by multiplying it with a sum of squares if needed,
// or finds a point where it is negative.
func SumOfSquares(ctx context.Context, problem *certificates.SOSProblem, opts Options) (Result, error) {
	if problem == nil {
		return Result{}, errNoProblem
	}
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return sos.Decide(ctx, problem, opts.forTopic(DefaultDigits))
	})
	return Result(result), err
}

// SumOfSquaresSDP returns the semidefinite program behind SumOfSquares. Its value
// is at most 0 exactly if the polynomial is a sum of squares.
func SumOfSquaresSDP(ctx context.Context, problem *certificates.SOSProblem, opts Options) (*certificates.SDPProblem, error) {
	if problem == nil {
		return nil, errNoProblem
	}
	return limited(ctx, opts, func(ctx context.Context) (*certificates.SDPProblem, error) {
		return sos.SDP(ctx, problem, opts.forTopic(DefaultDigits))
	})
}
