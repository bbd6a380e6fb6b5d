package prove

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/conic"
)

// A DeterminantResult is a Result with the point behind its lower bound.
type DeterminantResult struct {
	Result
	// Y is exactly feasible, and ln det G(Y) is at least the lower bound. It is nil if there is none.
	Y []*big.Rat
}

// Determinant encloses the supremum of ln det G(y) under linear matrix
// inequalities, or proves that no feasible y makes G(y) positive definite.
func Determinant(ctx context.Context, problem *certificates.DeterminantProblem, opts Options) (DeterminantResult, error) {
	if problem == nil {
		return DeterminantResult{}, errNoProblem
	}
	found, err := limited(ctx, opts, func(ctx context.Context) (conic.DeterminantResult, error) {
		return conic.Determinant(ctx, problem, publishing(ctx, opts, conic.WithPoint))
	})
	return DeterminantResult{Result: Result(found.Result), Y: found.Y}, err
}
