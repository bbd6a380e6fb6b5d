package prove

import (
	"context"
	"errors"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig"
)

// Trig decides whether the point of the problem lies in the trigonometric
// approximation TA of the cut polytope. It doubles the precision until the answer
// is proved or refuted. On a boundary that it cannot decide, it stops at a
// precision well beyond the size of the entries, and proves nothing.
func Trig(ctx context.Context, problem *certificates.TrigProblem, opts Options) (Result, error) {
	if problem == nil {
		return Result{}, errNoProblem
	}
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return trig.Membership(ctx, problem, opts.forTopic(DefaultDigits))
	})
	return Result(result), err
}

// TrigRay encloses the largest λ for which λX + (1 − λ)I lies in TA. The bounds are
// equal if the ray ends at a point of the boundary that can be decided exactly.
func TrigRay(ctx context.Context, problem *certificates.TrigRayProblem, opts Options) (Result, error) {
	if problem == nil {
		return Result{}, errNoProblem
	}
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return trig.Ray(ctx, problem, opts.forTopic(DefaultDigits))
	})
	return Result(result), err
}

// Conjecture checks Hirschfeld's Conjecture 4.9, p = γ, on the rows and by the
// method of the problem. If the context ends first, the certificate is about the
// rows that were finished. The seed plays no part: the modular method takes its
// random numbers from the operating system.
func Conjecture(ctx context.Context, problem certificates.ConjectureProblem, opts Options) (Result, error) {
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return trig.Conjecture(ctx, problem, opts.publishing(ctx))
	})
	return Result(result), err
}

// ConjectureUntilDeadline is Conjecture for as many rows as the method, exact or
// modular, reaches within the memory limit and before the deadline that ctx must
// have. The certificate's problem says how many. The result is complete unless
// ctx is cancelled earlier, or no row is finished.
func ConjectureUntilDeadline(ctx context.Context, method certificates.ConjectureMethod, opts Options) (Result, error) {
	result, err := limited(ctx, opts, func(ctx context.Context) (topic.Result, error) {
		return trig.ConjectureUntilDeadline(ctx, method, opts.publishing(ctx))
	})
	// Even if the last run had to be abandoned, the deadline is where this entry is meant to end.
	if err == nil && result.Certificate != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		result.Complete, result.Reason = true, ""
	}
	return Result(result), err
}

// A TrigClaimResult is the outcome for one of Hirschfeld's statements about TA.
//
// A statement that is proved or refuted has its Result. One that is only tested
// has no certificate, and its Result proves nothing: package verify decided each
// instance, and every answer was the one that the statement predicts.
type TrigClaimResult struct {
	Result
	Claim     string
	Status    certificates.Status
	Statement string
	Instances int
}

// TrigClaims runs each of Hirschfeld's statements about the trigonometric
// approximation. The seed chooses the instances of those that are only tested.
func TrigClaims(ctx context.Context, opts Options) ([]TrigClaimResult, error) {
	claims, err := limited(ctx, opts, func(ctx context.Context) ([]trig.ClaimResult, error) {
		return trig.Claims(ctx, opts.forTopic(DefaultDigits))
	})
	var results []TrigClaimResult
	for _, c := range claims {
		results = append(results, TrigClaimResult{Result(c.Result), c.Claim, c.Status, c.Statement, c.Instances})
	}
	return results, err
}
