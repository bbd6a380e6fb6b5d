package prove

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/eigenvalues"
)

// EigenvalueSum encloses the sum of the largest or smallest eigenvalues of a
// symmetric matrix, by Fan's theorem.
func EigenvalueSum(ctx context.Context, problem *certificates.EigenvalueProblem, opts Options) (Result, error) {
	if problem == nil {
		return Result{}, errNoProblem
	}
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return eigenvalues.Enclose(ctx, problem, opts.publishing(ctx))
	})
	return Result(result), err
}
