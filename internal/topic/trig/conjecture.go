package trig

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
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
	if err := refuseRows(ctx, problem, opts); err != nil {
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
	best := noRows()
	for _, n := range slices.Backward(sizes) {
		problem := goal
		problem.N = n
		if err := best.extend(ctx, problem, opts); err != nil {
			return topic.Result{}, err
		}
		if best.reached == goal.N || best.isRefuted() {
			return best.Result, nil
		}
		if ctx.Err() != nil {
			break
		}
	}
	best.FallShort(run.Stopped(ctx, fmt.Sprintf("before n = %d", goal.N)))
	return best.Result, nil
}

// checkedRows is the best result so far, which is about the rows 0 to reached.
type checkedRows struct {
	topic.Result
	reached int
}

func noRows() *checkedRows { return &checkedRows{reached: -1} }

func (c *checkedRows) isRefuted() bool { return c.Proved.Claim().Status == certificates.Refuted }

// extend checks the problem, and keeps the result if it goes further. The end of ctx is no error.
func (c *checkedRows) extend(ctx context.Context, problem certificates.ConjectureProblem, opts topic.Options) error {
	stage := fmt.Sprintf("primes for n ≤ %d", problem.N)
	opts.Report(stage, 0, 0)
	proved, last, err := verify.ConjectureRows(ctx, problem, opts.Checking(), func(done, total int) { opts.Report(stage, int64(done), int64(total)) })
	if err != nil && ctx.Err() == nil {
		return err
	}
	if err == nil && last > c.reached {
		problem.N, c.reached = last, last
		c.Result = topic.NewResult(&certificates.Conjecture{Problem: problem}, proved, proved.Claim())
		opts.Offer(c.Result)
	}
	return nil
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
