package prove

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/matrix"
)

// PSD decides whether a symmetric matrix is positive semidefinite. The status is
// proved or refuted; the certificate of a refutation holds a vector v with v'Av < 0.
func PSD(ctx context.Context, a *certificates.Matrix, opts Options) (Result, error) {
	if a == nil {
		return Result{}, errNoProblem
	}
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return matrix.Decide(ctx, a, opts.forTopic(DefaultDigits))
	})
	return Result(result), err
}
