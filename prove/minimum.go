package prove

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/polynomial/minimum"
)

// A Relaxation names a way to bound a polynomial program from below.
type Relaxation string

// The last three are for quadratic programs, and each is weaker and cheaper than the one before.
const (
	RelaxationLasserre Relaxation = "lasserre"
	RelaxationShor     Relaxation = "shor"
	RelaxationSOCP     Relaxation = "socp"
	RelaxationLP       Relaxation = "lp"
)

// MinimumOptions tune Minimum. If Order or Relaxation is set, a proved lower bound is a complete result.
type MinimumOptions struct {
	Options
	// Order fixes the order of Lasserre's hierarchy, which is half the degree of the identity. With 0 it rises until the bounds meet.
	Order int
	// Relaxation is RelaxationLasserre if empty.
	Relaxation Relaxation
}

func (o MinimumOptions) search() minimum.Options {
	return minimum.Options{Options: o.forTopic(DefaultDigits), Order: o.Order, Relaxation: string(o.Relaxation)}
}

// Minimum encloses the infimum of a polynomial program, or proves that it is infeasible or unbounded.
func Minimum(ctx context.Context, problem *certificates.PolynomialProgram, opts MinimumOptions) (Result, error) {
	if problem == nil {
		return Result{}, errNoProblem
	}
	result, err := limited(ctx, opts.Options, func(ctx context.Context) (topic.Result, error) {
		search := opts.search()
		search.Options = opts.publishing(ctx)
		return minimum.Enclose(ctx, problem, search)
	})
	return Result(result), err
}

// MinimumSDP returns the relaxation that the options name, or the first of the
// hierarchy, as a semidefinite program. Its value is minus the lower bound.
func MinimumSDP(ctx context.Context, problem *certificates.PolynomialProgram, opts MinimumOptions) (*certificates.SDPProblem, error) {
	if problem == nil {
		return nil, errNoProblem
	}
	return limited(ctx, opts.Options, func(ctx context.Context) (*certificates.SDPProblem, error) {
		return minimum.SDP(ctx, problem, opts.search())
	})
}
