package prove

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/fan"
	"github.com/conecert/conecert/verify"
)

// EigenvalueSum encloses the sum of the largest or smallest eigenvalues of a
// symmetric matrix, by Fan's theorem.
func EigenvalueSum(ctx context.Context, problem *certificates.EigenvalueProblem, opts Options) (Result, error) {
	opts = opts.withDefaults(DefaultDigits)
	if err := (&certificates.EigenvalueSum{Problem: *problem}).Validate(); err != nil {
		return Result{}, err
	}
	if err := opts.afford("the eigendecomposition", fan.Bytes(problem.Matrix.Rows, problem.Count, 2*fan.FloatBits)); err != nil {
		return Result{}, err
	}
	start := time.Now()
	opts.report("eigendecomposition", 0, 0)
	run := eigenRun{problem: problem, opts: opts}
	solver, err := fan.New(ctx, problem, opts.Threads)
	if err == nil {
		err = run.climb(ctx, solver)
	}
	result := Result{}
	if run.body != nil {
		result = newResult(run.body, run.proved, rounded(run.proved.Claim(), opts))
	}
	if err != nil {
		result.fallShort(polyReason(ctx, err))
	}
	result.SolveTime, result.ProveTime = time.Since(start)-run.checking, run.checking
	return result, nil
}

// An eigenRun keeps the narrowest enclosure so far.
type eigenRun struct {
	problem  *certificates.EigenvalueProblem
	opts     Options
	body     *certificates.EigenvalueSum
	proved   verify.Proved
	checking time.Duration
}

// climb raises the precision until the digits are reached, or says why they are not.
func (r *eigenRun) climb(ctx context.Context, solver *fan.Solver) error {
	const rounds = 6
	failure := r.check(context.WithoutCancel(ctx), solver.Float())
	for round, bits := 0, 0; !r.proved.Claim().Range().Reaches(r.opts.Digits, r.opts.Relative); round++ {
		if round == rounds {
			if failure != nil {
				return failure
			}
			return fmt.Errorf("%d bits do not tell the sum from 0; if it is 0, no relative digit can be proved, so leave out --relative", bits)
		}
		bits = max(solver.BitsFor(r.goal()), 2*bits)
		if err := r.opts.afford("more precision", fan.Bytes(r.problem.Matrix.Rows, r.problem.Count, 2*bits)); err != nil {
			return err
		}
		witness, err := solver.Refined(ctx, bits, func(done int) { r.opts.report("refining, bits", int64(done), int64(bits)) })
		if err != nil {
			return err
		}
		failure = r.check(ctx, witness)
	}
	return nil
}

// goal returns the width that reaches the digits, as far as the enclosure so far tells the size of the sum.
func (r *eigenRun) goal() *big.Rat {
	size, one := big.NewRat(1, 1), big.NewRat(1, 1)
	switch claim := r.proved.Claim(); {
	case r.body == nil:
	case claim.Lower.Sign() > 0:
		size = claim.Lower
	case claim.Upper.Sign() < 0:
		size.Neg(claim.Upper)
	case r.opts.Relative:
		size.Sub(claim.Upper, claim.Lower)
	}
	if !r.opts.Relative && size.Cmp(one) < 0 {
		size = one
	}
	return size.Mul(size, exact.Pow10(-r.opts.Digits))
}

func (r *eigenRun) check(ctx context.Context, witness certificates.FanWitness) error {
	defer func(start time.Time) { r.checking += time.Since(start) }(time.Now())
	r.opts.report("checking", 0, 0)
	body := &certificates.EigenvalueSum{Problem: *r.problem, Witness: witness}
	proved, err := verify.Witness(ctx, body, r.opts.checking())
	if err == nil && (r.body == nil || proved.Claim().Range().Width(false).Cmp(r.proved.Claim().Range().Width(false)) < 0) {
		r.body, r.proved = body, proved
	}
	return err
}

// polyReason words why a search ended early.
func polyReason(ctx context.Context, err error) string {
	if ctx.Err() != nil {
		return "the run was stopped by the time limit or an interrupt; allow more time"
	}
	return err.Error()
}
