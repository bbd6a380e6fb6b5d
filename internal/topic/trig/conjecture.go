package trig

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// Conjecture checks Conjecture 4.9 on as many of the problem's rows as time allows.
func Conjecture(ctx context.Context, problem certificates.ConjectureProblem, opts topic.Options) (topic.Result, error) {
	body := &certificates.Conjecture{Problem: problem}
	if err := body.Validate(); err != nil {
		return topic.Result{}, err
	}
	if problem.Method == certificates.ConjectureAll {
		body.Witness.Induction = induction()
		return certify(ctx, body, opts)
	}
	// A check that has no time left still weighs its memory, so this refuses at once.
	ended, end := context.WithCancel(ctx)
	end()
	if _, _, err := verify.ConjectureRows(ended, problem, opts.Checking(), nil); errors.Is(err, verify.ErrMemory) {
		return topic.Result{}, err
	}
	start := time.Now()
	result, err := checkRows(ctx, problem, opts)
	result.ProveTime = time.Since(start)
	return result, err
}

// checkRows passes through smaller sizes first, so that an interruption
// leaves something proved. Together they cost about a seventh of the last.
func checkRows(ctx context.Context, goal certificates.ConjectureProblem, opts topic.Options) (topic.Result, error) {
	const smallest = 16
	sizes, factor := []int{goal.N}, 2
	if goal.Method == certificates.ConjectureModular {
		factor = 8
	}
	for n := goal.N / factor; n >= smallest && goal.Shard == nil; n /= factor {
		sizes = append(sizes, n)
	}
	var best topic.Result
	reached := -1
	for _, n := range slices.Backward(sizes) {
		problem, stage := goal, fmt.Sprintf("primes for n ≤ %d", n)
		problem.N = n
		opts.Report(stage, 0, 0)
		proved, last, err := verify.ConjectureRows(ctx, problem, opts.Checking(), func(done, total int) { opts.Report(stage, int64(done), int64(total)) })
		if err != nil && ctx.Err() == nil {
			return topic.Result{}, err
		}
		if err == nil && last > reached {
			problem.N, reached = last, last
			best = topic.NewResult(&certificates.Conjecture{Problem: problem}, proved, proved.Claim())
			opts.Keep(best.Certificate.Body, proved)
		}
		if reached == goal.N || proved.Claim().Status == certificates.Refuted {
			return best, nil
		}
		if ctx.Err() != nil {
			break
		}
	}
	best.FallShort(fmt.Sprintf("stopped before n = %d; allow more time", goal.N))
	return best, nil
}

// induction returns (1 − x²)f″ − xf′ + λ²f = 0 and
// (4n² + 2n)·P(n) = (4n² − 4n + 1 − λ²)·P(n−1), for the checker to judge.
func induction() *certificates.Induction {
	type terms = []certificates.InductionTerm
	term := func(c int64, power, lambdaPower int) certificates.InductionTerm {
		return certificates.InductionTerm{Coefficient: big.NewRat(c, 1), Power: power, LambdaPower: lambdaPower}
	}
	return &certificates.Induction{
		Equation: [3]terms{{term(1, 0, 2)}, {term(-1, 1, 0)}, {term(1, 0, 0), term(-1, 2, 0)}},
		Current:  terms{term(4, 2, 0), term(2, 1, 0)},
		Previous: terms{term(4, 2, 0), term(-4, 1, 0), term(1, 0, 0), term(-1, 0, 2)},
	}
}
