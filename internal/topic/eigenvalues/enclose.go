// Package eigenvalues encloses sums of extreme eigenvalues by Fan's theorem, to any
// precision. One float64 eigendecomposition serves as the Jacobian of Newton's
// method, whose residuals are exact.
package eigenvalues

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// Enclose bounds the sum. Its error is about the problem, or a refusal to start for lack of memory.
func Enclose(ctx context.Context, problem *certificates.EigenvalueProblem, opts topic.Options) (topic.Result, error) {
	if err := (&certificates.EigenvalueSum{Problem: *problem}).Validate(); err != nil {
		return topic.Result{}, err
	}
	if err := opts.Afford("the eigendecomposition", witnessBytes(problem.Matrix.Rows, problem.Count, 2*floatBits)); err != nil {
		return topic.Result{}, err
	}
	opts.Report("eigendecomposition", 0, 0)
	s := search{problem: problem, opts: opts, checker: topic.NewChecker(opts)}
	failure := s.climb(ctx)
	var result topic.Result
	if s.body != nil {
		result = topic.NewResult(s.body, s.proved, opts.Rounded(s.proved.Claim()))
	}
	return s.checker.Conclude(ctx, result, failure), nil
}

// A search keeps the narrowest enclosure so far.
type search struct {
	problem *certificates.EigenvalueProblem
	opts    topic.Options
	checker *topic.Checker
	body    *certificates.EigenvalueSum
	proved  verify.Proved
}

// climb raises the precision until the digits are reached, or says why they are not.
func (s *search) climb(ctx context.Context) error {
	const rounds = 6 // one is enough, unless the sum is far smaller than it seemed
	solver, err := newSolver(ctx, s.problem, s.opts.Threads)
	if err != nil {
		return err
	}
	failure := s.check(run.Finishing(ctx), solver.rough())
	for round, bits := 0, 0; !s.proved.Claim().Range().Reaches(s.opts.Digits, s.opts.Relative); round++ {
		if round == rounds {
			if failure != nil {
				return failure
			}
			return fmt.Errorf("%d bits do not tell the sum from 0; if it is 0, no relative digit can be proved, so leave out --relative", bits)
		}
		bits = precision.Double(bits, solver.bitsFor(s.goal()))
		if err := s.opts.Afford("more precision", witnessBytes(s.problem.Matrix.Rows, s.problem.Count, 2*bits)); err != nil {
			return err
		}
		witness, err := solver.refined(ctx, bits, func(done int) { s.opts.Report("refining, bits", int64(done), int64(bits)) })
		if err != nil {
			return err
		}
		failure = s.check(ctx, witness)
	}
	return nil
}

// goal returns the width that reaches the digits, as far as the enclosure so far tells the size of the sum.
func (s *search) goal() *big.Rat {
	size, one := big.NewRat(1, 1), big.NewRat(1, 1)
	switch claim := s.proved.Claim(); {
	case s.body == nil:
	case claim.Lower.Sign() > 0:
		size = claim.Lower
	case claim.Upper.Sign() < 0:
		size.Neg(claim.Upper)
	case s.opts.Relative:
		size.Sub(claim.Upper, claim.Lower)
	}
	if !s.opts.Relative && size.Cmp(one) < 0 {
		size = one
	}
	return size.Mul(size, exact.Pow10(-s.opts.Digits))
}

func (s *search) check(ctx context.Context, witness certificates.FanWitness) error {
	s.opts.Report("checking", 0, 0)
	body := &certificates.EigenvalueSum{Problem: *s.problem, Witness: witness}
	proved, err := s.checker.Witness(ctx, body)
	if err == nil && (s.body == nil || proved.Claim().Range().Width(false).Cmp(s.proved.Claim().Range().Width(false)) < 0) {
		s.body, s.proved = body, proved
		s.opts.Keep(body, proved)
	}
	return err
}
