// Package kissing is the search for Delsarte's bound on spherical codes: it chooses the degree
// and the precision, rounds the polynomial, and has it checked.
package kissing

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/outward"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// Options are prove.KissingOptions.
type Options struct {
	topic.Options
	Degree int
	Code   [][]*big.Rat
}

// ErrNoCode means that Options.Code is not a code of the problem.
var ErrNoCode = errors.New("the points are no such code")

// maxDegree is far past what finishes in a day.
const maxDegree = 1000

// Solve bounds the size of a spherical code.
func Solve(ctx context.Context, problem certificates.KissingProblem, opts Options) (topic.Result, error) {
	body := &certificates.Kissing{Problem: problem}
	if err := body.Validate(); err != nil {
		return topic.Result{}, err
	}
	if opts.Degree < 0 || opts.Degree > maxDegree {
		return topic.Result{}, fmt.Errorf("the degree must be from 1 to the limit of %d", maxDegree)
	}
	s := &search{problem: problem, opts: opts}
	if err := s.afford(opts.Degree, coarseBits); err != nil {
		return topic.Result{}, err
	}
	start := time.Now()
	hasCode, err := checkCode(ctx, problem, opts)
	if err != nil {
		return topic.Result{}, err
	}
	if hasCode {
		body.Witness.Code, s.code = opts.Code, opts.Code
		s.keep(ctx)
	}
	checked := time.Now()
	shortfall := s.find(ctx)
	solved := time.Now()
	body.Witness.Coefficients = s.best
	result, err := certify(ctx, body, s.sharp, opts.Options)
	if err != nil {
		return topic.Result{}, err
	}
	if shortfall != nil {
		result.FallShort(shortfall.Error())
	} else if len(opts.Code) > 0 && !hasCode {
		result.FallShort(run.Stopped(ctx, "before the code was checked"))
	}
	if result.Proved.Claim().Upper == nil && s.solution != nil {
		estimate, _ := s.solution.Estimate.Float64()
		result.Estimate = &estimate
	}
	result.SolveTime, result.ProveTime = solved.Sub(checked), checked.Sub(start)+time.Since(solved)
	return result, nil
}

// checkCode finds a faulty code before the time for the polynomial is spent.
func checkCode(ctx context.Context, problem certificates.KissingProblem, opts Options) (bool, error) {
	if len(opts.Code) == 0 {
		return false, nil
	}
	body := &certificates.Kissing{Problem: problem, Witness: certificates.KissingWitness{Code: opts.Code}}
	_, err := verify.Witness(ctx, body, opts.Checking())
	if errors.Is(err, verify.ErrRejected) {
		return false, fmt.Errorf("%w: %s", ErrNoCode, strings.TrimPrefix(err.Error(), verify.ErrRejected.Error()+": "))
	}
	return err == nil, nil
}

func certify(ctx context.Context, body *certificates.Kissing, sharp bool, opts topic.Options) (topic.Result, error) {
	opts.Report("checking the whole interval", 0, 0)
	proved, err := verify.Witness(run.Finishing(ctx), body, opts.Checking())
	if errors.Is(err, verify.ErrMemory) {
		return topic.Result{}, err
	}
	if err != nil {
		return topic.Result{Reason: "the polynomial that was found fails its check (" + err.Error() + "); try another --degree"}, nil
	}
	claim := proved.Claim()
	if bound := claim.LPBound; bound != nil && !sharp {
		claim.LPBound = exact.RoundUp(bound, max(3, outward.Places(bound, opts.Digits+2)))
	}
	return topic.NewResult(body, proved, claim), nil
}
