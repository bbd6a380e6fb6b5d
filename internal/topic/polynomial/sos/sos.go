// Package sos decides whether a polynomial is a sum of squares or, with a multiplier, nonnegative.
// It chooses the programs that package gram solves.
package sos

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// Decide seeks a proof or a refutation. Its error is about the problem, or the refusal of a program that is too large.
func Decide(ctx context.Context, problem *certificates.SOSProblem, opts topic.Options) (topic.Result, error) {
	if err := (&certificates.SOS{Problem: *problem}).Validate(); err != nil {
		return topic.Result{}, err
	}
	s := newSearch(problem, opts)
	err := s.decide(ctx)
	if gram.TooLarge(err) {
		return topic.Result{}, err
	}
	return s.checker.Conclude(ctx, s.result, err), nil
}

// SDP returns the semidefinite program whose value is at most 0 exactly if the polynomial is a sum of squares.
func SDP(ctx context.Context, problem *certificates.SOSProblem, opts topic.Options) (*certificates.SDPProblem, error) {
	if err := (&certificates.SOS{Problem: *problem}).Validate(); err != nil {
		return nil, err
	}
	program, err := polyopt.SquaresOf(ctx, problem.Polynomial.Exact(), nil)
	if err != nil {
		return nil, err
	}
	return gram.SDP(ctx, program, gram.Options{Options: opts})
}

type search struct {
	problem *certificates.SOSProblem
	opts    topic.Options
	checker *topic.Checker
	program *polyopt.Program
	hints   gram.Hints
	result  topic.Result
}

func newSearch(problem *certificates.SOSProblem, opts topic.Options) *search {
	s := &search{problem: problem, opts: opts, checker: topic.NewChecker(opts)}
	s.program = polyopt.New(&certificates.PolynomialProgram{Variables: problem.Variables, Objective: problem.Polynomial})
	return s
}

// effort returns the options of a program that may take so many estimated seconds after its first attempt.
func (s *search) effort(seconds float64) gram.Options {
	return gram.Options{Options: s.opts, Effort: seconds}
}

// accept keeps the witness if it passes the check.
func (s *search) accept(ctx context.Context, witness certificates.SOSWitness) error {
	body := &certificates.SOS{Problem: *s.problem, Witness: witness}
	proved, err := s.checker.Witness(run.Finishing(ctx), body)
	if err == nil {
		s.result = topic.NewResult(body, proved, proved.Claim())
	}
	return err
}

// decide tries the cheap proofs, then a negative value, and then semidefinite programs.
func (s *search) decide(ctx context.Context) error {
	p := s.program.Objective
	if squares, ok := polyopt.SquaresOfTerms(p); ok {
		return s.accept(ctx, certificates.SOSWitness{Identity: &certificates.SOSIdentity{Squares: squares}})
	}
	if square, ok := polyopt.SquareRoot(p); ok {
		return s.accept(ctx, certificates.SOSWitness{Identity: &certificates.SOSIdentity{Squares: []certificates.Square{square}}})
	}
	if err := s.refuseEarly(ctx); err != nil {
		return err
	}
	s.opts.Report("seeking a negative value", 0, 0)
	negative, hints := polyopt.NewSearcher(s.program, s.opts.Seed).Survey(ctx)
	if negative != nil {
		return s.accept(ctx, certificates.SOSWitness{Point: s.shortened(ctx, negative)})
	}
	s.hints = hints
	if s.trySparse(ctx) {
		return nil
	}
	if s.problem.Nonnegative {
		return s.tryMultipliers(ctx)
	}
	s.hints.Refute = func(moments exact.Polynomial) bool {
		return s.accept(ctx, certificates.SOSWitness{Moments: certificates.NewPolynomial(moments)}) == nil
	}
	err := s.trySquares(ctx, p, nil, true)
	switch {
	case errors.Is(err, gram.ErrRefuted):
		return nil
	case gram.InVain(err):
		return errors.New("the polynomial is on or very near the boundary of the sums of squares, and no rational squares were found " +
			"(there may be only irrational ones); --multiplier may still prove it nonnegative")
	}
	return err
}

// shortened returns a point of less height at which the polynomial is negative too, if it soon meets one.
func (s *search) shortened(ctx context.Context, negative []*big.Rat) []*big.Rat {
	const work = 50_000 // terms to evaluate
	height := func(point []*big.Rat) (bits int) {
		for _, x := range point {
			bits = max(bits, x.Num().BitLen(), x.Denom().BitLen())
		}
		return bits
	}
	p, random := s.program.Objective, rand.New(rand.NewPCG(s.opts.Seed, 3))
	for point := range polyopt.ShortPoints(len(negative), work/(10+len(p)+len(negative)), random) {
		if ctx.Err() != nil || height(negative) <= 1 {
			break
		}
		if height(point) < height(negative) && p.Value(point).Sign() < 0 {
			return slices.Clone(point)
		}
	}
	return negative
}

// refuseEarly refuses a program that is past the limits, unless the search for a negative value, which needs none, is quick.
func (s *search) refuseEarly(ctx context.Context) error {
	const quickTerms = 5000 // the search evaluates each at every step
	if len(s.program.Objective) <= quickTerms || s.program.Cliques() != nil {
		return nil
	}
	program, err := polyopt.SquaresOf(ctx, s.program.Objective, nil)
	if err != nil {
		return err
	}
	if sparse, saves := polyopt.Sparse(program); saves {
		program = sparse
	}
	return program.Affordable(s.effort(0))
}

// trySparse proves a polynomial in many variables on small blocks, without a look at all the monomials that its squares could have.
func (s *search) trySparse(ctx context.Context) bool {
	const fewVariables = 10 // trySquares knows better blocks for these
	if s.program.Variables <= fewVariables {
		return false
	}
	for program := range s.program.SparseSquares() {
		opts := s.effort(gram.Patience / 8)
		opts.MostSeconds = gram.Patience
		if face, err := gram.Solve(ctx, program, s.hints, opts); err == nil && s.acceptSquares(ctx, face.Solution(), nil) == nil {
			return true
		}
	}
	return false
}

// trySquares proves that product, which is the polynomial times the multiplier, is a sum of squares.
func (s *search) trySquares(ctx context.Context, product exact.Polynomial, multiplier []certificates.Square, atAnyCost bool) error {
	program, err := polyopt.SquaresOf(ctx, product, s.program.Scales)
	if err != nil {
		return err
	}
	opts := s.effort(gram.Patience)
	if s.problem.Nonnegative { // a multiplier is a likelier cure than more precision
		opts.Effort /= 8
	}
	if !atAnyCost {
		opts.MostSeconds = gram.Patience / 4
	}
	var face *gram.Face
	if sparse, saves := polyopt.Sparse(program); saves { // if this fails, the full program decides
		hints := s.hints
		hints.Refute = nil
		face, _ = gram.Solve(ctx, sparse, hints, s.effort(gram.Patience/60))
	}
	if face == nil {
		face, err = gram.Solve(ctx, program, s.hints, opts)
		if err != nil {
			return err
		}
	}
	return s.acceptSquares(ctx, face.Solution(), multiplier)
}

// acceptSquares adds the blocks whose factor is not constant to the multiplier.
func (s *search) acceptSquares(ctx context.Context, solution *gram.Solution, multiplier []certificates.Square) error {
	identity := &certificates.SOSIdentity{Multiplier: multiplier}
	for b, block := range slices.Backward(solution.Blocks) {
		side := &identity.Squares
		if block.Factor.Degree() > 0 {
			side = &identity.Multiplier
		}
		*side = append(*side, gram.Squares(block.Basis, solution.Grams[b])...)
	}
	return s.accept(ctx, certificates.SOSWitness{Identity: identity})
}

// tryMultipliers multiplies by powers of 1 + Σ xᵢ². A form gets powers of Σ xᵢ² (Reznick): with the 1, the
// terms of lowest degree would be the form itself, and would have to be a sum of squares.
// Some polynomials need a multiplier with other zeros, so after two powers the multiplier is sought too.
func (s *search) tryMultipliers(ctx context.Context) error {
	const (
		highestPower  = 12 // the effort ends most searches long before
		delay         = 1  // powers that are tried before a multiplier is sought
		highestSought = 3  // half the degree of a multiplier that is sought
	)
	p, offset := s.program.Objective, int64(1)
	if polyopt.IsForm(p) {
		offset = 0
	}
	factor := polyopt.SumOfVariableSquares(s.program.Variables, offset)
	multiplier, power := exact.NewTerm(big.NewRat(1, 1), exact.Monomial{}), 0
	for ; power <= highestPower && 2*power+p.Degree() <= exact.MaxDegree; power++ {
		var squares []certificates.Square
		if power > 0 {
			multiplier = multiplier.Mul(factor)
			squares, _ = polyopt.SquaresOfTerms(multiplier)
		}
		err := s.trySquares(ctx, multiplier.Mul(p), squares, power == 0)
		if half := power - delay; err != nil && half > 0 && half <= highestSought && s.tryQuotient(ctx, half) == nil {
			return nil
		}
		if power > 0 && (gram.TooLarge(err) || errors.Is(err, gram.ErrEffort)) {
			break
		}
		if !gram.InVain(err) {
			return err
		}
	}
	return fmt.Errorf("no negative value was found, and no power of %.60s up to %d gave a sum of squares; minimize bounds how negative it can be",
		factor.Text(s.problem.Variables), power-1)
}

// tryQuotient seeks the multiplier too, among the sums of squares of polynomials of degree half.
func (s *search) tryQuotient(ctx context.Context, half int) error {
	program, err := polyopt.Quotient(ctx, s.program.Objective, s.program.Variables, half, s.program.Scales)
	if err != nil {
		return err
	}
	opts := s.effort(gram.Patience / 8)
	opts.MostSeconds = opts.Effort
	face, err := gram.Solve(ctx, program, s.hints, opts)
	if err != nil {
		return err
	}
	return s.acceptSquares(ctx, face.Solution(), nil)
}
