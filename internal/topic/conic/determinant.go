package conic

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// A DeterminantResult has the point behind its lower bound, or nil.
type DeterminantResult struct {
	topic.Result
	Y []*big.Rat
}

// WithPoint reads the point from the certificate of a result.
func WithPoint(result topic.Result) DeterminantResult {
	if result.Proved.Claim().Lower == nil {
		return DeterminantResult{Result: result}
	}
	body := result.Certificate.Body.(*certificates.Determinant)
	return DeterminantResult{result, body.Witness.Program.Y[:body.Problem.Variables]}
}

// Determinant encloses the supremum of ln det G(y), or proves that no feasible y makes G(y) positive definite.
func Determinant(ctx context.Context, problem *certificates.DeterminantProblem, opts topic.Options) (DeterminantResult, error) {
	if err := problem.Validate(); err != nil {
		return DeterminantResult{}, fmt.Errorf("malformed problem: %w", err)
	}
	d := int64(problem.Blocks[0].Size)
	const bytesPerEntry = 200 // of G: each brings an equation and entries to the program
	if err := opts.Afford("maximising the determinant", bytesPerEntry*float64(d*d)); err != nil {
		return DeterminantResult{}, err
	}
	// A relative width in the d-th root of the determinant is d times that in its logarithm.
	digits := opts.Digits + exact.Magnitude(big.NewRat(2*d, 1)) + 1
	out, err := determinantTo(ctx, problem, digits, opts)
	hasAbsoluteDigits := out.Proved.Claim().Range().Reaches(opts.Digits, false)
	if err == nil && !out.Complete && opts.Relative && ctx.Err() == nil && hasAbsoluteDigits {
		// The logarithm is near zero, so relative digits take more absolute ones.
		opts.Offer(out.Result)
		return determinantTo(ctx, problem, 2*digits+10, opts)
	}
	return out, err
}

// determinantTo finds so many relative digits of the d-th root of the determinant, and has their logarithm proved.
func determinantTo(ctx context.Context, problem *certificates.DeterminantProblem, digits int, opts topic.Options) (DeterminantResult, error) {
	const mostBits = 1 << 16 // the most that a certificate may ask for the logarithm
	restate := func(w certificates.SDPWitness) certificates.Body {
		return &certificates.Determinant{Problem: *problem, Witness: certificates.DeterminantWitness{Program: w, Bits: min(4*digits+64, mostBits)}}
	}
	root, stop := relay(ctx, opts, restate)
	defer stop()
	root.Digits, root.Relative, root.Exact = digits, true, false
	solved, err := SDP(ctx, problem.Program(), nil, root)
	if err != nil || solved.Certificate == nil {
		return DeterminantResult{Result: topic.Result{Reason: solved.Reason, SolveTime: solved.SolveTime}}, err
	}
	start := time.Now()
	body := restate(solved.witness())
	proved, err := verify.Witness(run.Finishing(ctx), body, opts.Checking())
	if errors.Is(err, verify.ErrMemory) {
		return DeterminantResult{}, err
	}
	if err != nil {
		return DeterminantResult{Result: topic.Result{Reason: "the witness did not pass the check: " + err.Error()}}, nil
	}
	claim := opts.Rounded(proved.Claim())
	out := WithPoint(topic.NewResult(body, proved, claim))
	out.SolveTime, out.ProveTime = solved.SolveTime, solved.ProveTime+time.Since(start)
	switch {
	case claim.Status == certificates.Infeasible || claim.Range().Reaches(opts.Digits, opts.Relative):
	case solved.Proved.Claim().Status == certificates.DualInfeasible:
		out.FallShort("the dual program is infeasible, so there is no upper bound: the determinant may grow without limit")
	case claim.Lower == nil:
		out.FallShort("no feasible y with a positive definite G(y) was found")
	case solved.Reason != "":
		out.FallShort(solved.Reason)
	default:
		out.FallShort("the logarithm is too near zero for relative digits")
	}
	return out, nil
}
