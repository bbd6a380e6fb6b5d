package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
	"github.com/conecert/conecert/verify"
)

// polyEffort is the estimated work, in seconds of one core, that an entry
// spends unasked on one more attempt. It is no clock, so results do not depend on load.
const polyEffort = 120

// SumOfSquares proves that a polynomial is a sum of squares, with exact rational
// squares, or that it is not. If problem.Nonnegative is set, it proves that the
// polynomial is nonnegative, by multiplying it with a sum of squares if needed,
// or finds a point where it is negative.
func SumOfSquares(ctx context.Context, problem *certificates.SOSProblem, opts Options) (Result, error) {
	if err := (&certificates.SOS{Problem: *problem}).Validate(); err != nil {
		return Result{}, err
	}
	start := time.Now()
	run := sosRun{problem: problem, opts: opts.withDefaults(DefaultDigits)}
	run.program = polyopt.New(&certificates.PolynomialProgram{Variables: problem.Variables, Objective: problem.Polynomial})
	switch err := run.decide(ctx); {
	case polyPastLimit(err):
		return Result{}, err
	case err != nil:
		run.result.fallShort(polyReason(ctx, err))
	}
	run.result.SolveTime, run.result.ProveTime = time.Since(start)-run.checking, run.checking
	return run.result, nil
}

// SumOfSquaresSDP returns the semidefinite program behind SumOfSquares. Its value
// is at most 0 exactly if the polynomial is a sum of squares.
func SumOfSquaresSDP(ctx context.Context, problem *certificates.SOSProblem, opts Options) (*certificates.SDPProblem, error) {
	if err := (&certificates.SOS{Problem: *problem}).Validate(); err != nil {
		return nil, err
	}
	program, err := polyopt.SquaresOf(ctx, problem.Polynomial.Exact(), nil)
	if err != nil {
		return nil, err
	}
	return gram.SDP(ctx, program, opts.gram(0))
}

func polyPastLimit(err error) bool {
	return errors.Is(err, exact.ErrLimit) || errors.Is(err, gram.ErrMemory)
}

func (o Options) gram(effort float64) gram.Options {
	return gram.Options{
		Threads: o.Threads, MaxMemory: o.MaxMemory, Effort: effort,
		Progress: func(stage string, step int) { o.report(stage, int64(step), 0) },
	}
}

type sosRun struct {
	problem  *certificates.SOSProblem
	opts     Options
	program  *polyopt.Program
	hints    gram.Hints
	result   Result
	checking time.Duration
}

// accept keeps the witness if it passes the check.
func (r *sosRun) accept(ctx context.Context, witness certificates.SOSWitness) error {
	defer func(start time.Time) { r.checking += time.Since(start) }(time.Now())
	body := &certificates.SOS{Problem: *r.problem, Witness: witness}
	proved, err := verify.Witness(context.WithoutCancel(ctx), body, r.opts.checking())
	if err == nil {
		r.result = newResult(body, proved, proved.Claim())
	}
	return err
}

func (r *sosRun) decide(ctx context.Context) error {
	p := r.program.Objective
	if squares, ok := polyopt.SquaresOfTerms(p); ok {
		return r.accept(ctx, certificates.SOSWitness{Identity: &certificates.SOSIdentity{Squares: squares}})
	}
	if square, ok := polyopt.SquareRoot(p); ok {
		return r.accept(ctx, certificates.SOSWitness{Identity: &certificates.SOSIdentity{Squares: []certificates.Square{square}}})
	}
	if err := r.refuseEarly(ctx); err != nil {
		return err
	}
	r.opts.report("seeking a negative value", 0, 0)
	var negative []*big.Rat
	if negative, r.hints = polyopt.NewSearcher(r.program, r.opts.Seed).Survey(ctx); negative != nil {
		return r.accept(ctx, certificates.SOSWitness{Point: negative})
	}
	if r.problem.Nonnegative {
		return r.tryMultipliers(ctx)
	}
	refute := func(moments exact.Polynomial) bool {
		return r.accept(ctx, certificates.SOSWitness{Moments: certificates.NewPolynomial(moments)}) == nil
	}
	r.hints.Refute = refute
	err := r.trySquares(ctx, p, nil, true)
	switch {
	case errors.Is(err, gram.ErrRefuted):
		return nil
	case polyInVain(err):
		return errors.New("the polynomial is on or very near the boundary of the sums of squares, and no rational squares were found " +
			"(there may be only irrational ones); --multiplier may still prove it nonnegative")
	}
	return err
}

// refuseEarly refuses a program that is past the limits, unless the search for a negative value, which needs none, is quick.
func (r *sosRun) refuseEarly(ctx context.Context) error {
	const quickTerms = 5000
	if len(r.program.Objective) <= quickTerms {
		return nil
	}
	program, err := polyopt.SquaresOf(ctx, r.program.Objective, nil)
	if err != nil {
		return err
	}
	if sparse, saves := polyopt.Sparse(program); saves {
		program = sparse
	}
	return program.Affordable(r.opts.gram(0))
}

// trySquares proves that product, which is the polynomial times the multiplier, is a sum of squares.
func (r *sosRun) trySquares(ctx context.Context, product exact.Polynomial, multiplier []certificates.Square, atAnyCost bool) error {
	program, err := polyopt.SquaresOf(ctx, product, r.program.Scales)
	if err != nil {
		return err
	}
	opts := r.opts.gram(polyEffort)
	if r.problem.Nonnegative { // a multiplier is a likelier cure than more precision
		opts.Effort /= 8
	}
	if !atAnyCost {
		opts.MostSeconds = polyEffort / 4
	}
	var face *gram.Face
	if sparse, saves := polyopt.Sparse(program); saves { // if this fails, the full program decides
		hints := r.hints
		hints.Refute = nil
		face, _ = gram.Solve(ctx, sparse, hints, r.opts.gram(polyEffort/60))
	}
	if face == nil {
		if face, err = gram.Solve(ctx, program, r.hints, opts); err != nil {
			return err
		}
	}
	return r.acceptSquares(ctx, face.Solution(), multiplier)
}

// acceptSquares adds the blocks whose factor is not constant to the multiplier.
func (r *sosRun) acceptSquares(ctx context.Context, solution *gram.Solution, multiplier []certificates.Square) error {
	identity := &certificates.SOSIdentity{Multiplier: multiplier}
	for b, block := range slices.Backward(solution.Blocks) {
		side := &identity.Squares
		if block.Factor.Degree() > 0 {
			side = &identity.Multiplier
		}
		*side = append(*side, gram.Squares(block.Basis, solution.Grams[b])...)
	}
	return r.accept(ctx, certificates.SOSWitness{Identity: identity})
}

// tryMultipliers multiplies by powers of 1 + Σ xᵢ². A form gets powers of Σ xᵢ² (Reznick): with the 1, the
// terms of lowest degree would be the form itself, and would have to be a sum of squares.
// Some polynomials need a multiplier with other zeros, so after two powers the multiplier is sought too.
func (r *sosRun) tryMultipliers(ctx context.Context) error {
	const highestPower, delay, highestSought = 12, 1, 3
	p, offset := r.program.Objective, int64(1)
	if polyopt.IsForm(p) {
		offset = 0
	}
	factor := polyopt.SumOfVariableSquares(r.program.Variables, offset)
	multiplier, power := exact.NewTerm(big.NewRat(1, 1), exact.Monomial{}), 0
	for ; power <= highestPower && 2*power+p.Degree() <= exact.MaxDegree; power++ {
		var squares []certificates.Square
		if power > 0 {
			multiplier = multiplier.Mul(factor)
			squares, _ = polyopt.SquaresOfTerms(multiplier)
		}
		err := r.trySquares(ctx, multiplier.Mul(p), squares, power == 0)
		if half := power - delay; err != nil && half > 0 && half <= highestSought && r.tryQuotient(ctx, half) == nil {
			return nil
		}
		if power > 0 && (polyPastLimit(err) || errors.Is(err, gram.ErrEffort)) {
			break
		}
		if !polyInVain(err) {
			return err
		}
	}
	return fmt.Errorf("no negative value was found, and no power of %.60s up to %d gave a sum of squares; minimize bounds how negative it can be",
		factor.Text(r.problem.Variables), power-1)
}

// tryQuotient seeks the multiplier too, among the sums of squares of polynomials of degree half.
func (r *sosRun) tryQuotient(ctx context.Context, half int) error {
	program, err := polyopt.Quotient(ctx, r.program.Objective, r.program.Variables, half, r.program.Scales)
	if err != nil {
		return err
	}
	opts := r.opts.gram(polyEffort / 8)
	opts.MostSeconds = opts.Effort
	face, err := gram.Solve(ctx, program, r.hints, opts)
	if err != nil {
		return err
	}
	return r.acceptSquares(ctx, face.Solution(), nil)
}
