package prove

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/theta"
)

// Theta encloses Lovász's theta number of a graph, or Schrijver's. With Options.Exact it also seeks
// a proof of a rational value. Where a stable set and a cover by cliques meet, the value is exact anyway.
func Theta(ctx context.Context, problem certificates.ThetaProblem, opts Options) (Result, error) {
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return theta.Number(ctx, problem, opts.publishing(ctx))
	})
	return Result(result), err
}

// ThetaSDP returns the semidefinite program whose value is that theta number.
// Of the options only MaxMemory counts.
func ThetaSDP(problem certificates.ThetaProblem, opts Options) (*certificates.SDPProblem, error) {
	return theta.Program(problem, opts.forTopic(DefaultDigits))
}

// Stable bounds the stability number: from below by a stable set, and from above by Schrijver's
// theta, rounded down. The result is complete when they meet, as they do on every perfect graph.
func Stable(ctx context.Context, problem certificates.GraphProblem, opts Options) (Result, error) {
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return theta.Stable(ctx, problem, opts.publishing(ctx))
	})
	return Result(result), err
}

// Color bounds the chromatic number: from above by a colouring, and from below by Lovász's theta of
// the complement, rounded up. The result is complete when they meet, as they do on every perfect graph.
func Color(ctx context.Context, problem certificates.GraphProblem, opts Options) (Result, error) {
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return theta.Color(ctx, problem, opts.publishing(ctx))
	})
	return Result(result), err
}

// ShannonOptions add to Options what only Shannon needs.
type ShannonOptions struct {
	Options
	// Power is the highest strong power to search. With 0 it is the last with at most 1,000 vertices.
	Power int
}

// Shannon bounds the Shannon capacity: from above by Lovász's theta, and from below
// by the best root of a stable set that it finds in a strong power.
func Shannon(ctx context.Context, problem certificates.GraphProblem, opts ShannonOptions) (Result, error) {
	result, err := limited(ctx, opts.Options, func(ctx context.Context) (topic.Result, error) {
		return theta.Shannon(ctx, problem, opts.Power, opts.publishing(ctx))
	})
	return Result(result), err
}
