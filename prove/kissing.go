package prove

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
	"github.com/conecert/conecert/verify"
)

// KissingOptions add to Options what only Kissing needs. Digits applies to the bound of the
// linear program, and Exact seeks a rational polynomial that attains it.
type KissingOptions struct {
	Options
	// Degree fixes the largest degree of the polynomial. With 0 it is raised while that pays.
	Degree int
	// Code, if given, is checked and becomes the lower bound. Its vectors may have any lengths.
	Code [][]*big.Rat
}

// ErrNoCode means that KissingOptions.Code is not a code of the problem.
var ErrNoCode = errors.New("the points are no such code")

// kissingMaxDegree is far past what finishes in a day.
const kissingMaxDegree = 1000

// Kissing bounds the size of a spherical code from above, by Delsarte's linear program.
// An upper bound alone is a complete result.
func Kissing(ctx context.Context, problem certificates.KissingProblem, opts KissingOptions) (Result, error) {
	opts.Options = opts.withDefaults(DefaultDigits)
	body := &certificates.Kissing{Problem: problem}
	if err := body.Validate(); err != nil {
		return Result{}, err
	}
	if opts.Degree < 0 || opts.Degree > kissingMaxDegree {
		return Result{}, fmt.Errorf("the degree must be from 1 to the limit of %d", kissingMaxDegree)
	}
	search := &kissingSearch{problem: problem, opts: opts}
	if err := search.afford(opts.Degree, kissingCoarseBits); err != nil {
		return Result{}, err
	}
	start := time.Now()
	hasCode, err := checkKissingCode(ctx, problem, opts)
	if err != nil {
		return Result{}, err
	}
	if hasCode {
		body.Witness.Code = opts.Code
	}
	checked := time.Now()
	shortfall := search.run(ctx)
	solved := time.Now()
	body.Witness.Coefficients = search.best
	result, err := concludeKissing(ctx, body, search.sharp, opts.Options)
	if err != nil {
		return Result{}, err
	}
	if shortfall != nil {
		result.fallShort(shortfall.Error())
	} else if len(opts.Code) > 0 && !hasCode {
		result.fallShort("stopped before the code was checked")
	}
	if result.Proved.Claim().Upper == nil && search.solution != nil {
		estimate, _ := search.solution.Estimate.Float64()
		result.Estimate = &estimate
	}
	result.SolveTime, result.ProveTime = solved.Sub(checked), checked.Sub(start)+time.Since(solved)
	return result, nil
}

// checkKissingCode finds a faulty code before the time for the polynomial is spent.
func checkKissingCode(ctx context.Context, problem certificates.KissingProblem, opts KissingOptions) (bool, error) {
	if len(opts.Code) == 0 {
		return false, nil
	}
	body := &certificates.Kissing{Problem: problem, Witness: certificates.KissingWitness{Code: opts.Code}}
	_, err := verify.Witness(ctx, body, opts.checking())
	if errors.Is(err, verify.ErrRejected) {
		return false, fmt.Errorf("%w: %s", ErrNoCode, strings.TrimPrefix(err.Error(), verify.ErrRejected.Error()+": "))
	}
	return err == nil, nil
}

func concludeKissing(ctx context.Context, body *certificates.Kissing, sharp bool, opts Options) (Result, error) {
	opts.report("checking the whole interval", 0, 0)
	proved, err := verify.Witness(context.WithoutCancel(ctx), body, opts.checking())
	if errors.Is(err, verify.ErrMemory) {
		return Result{}, err
	}
	if err != nil {
		return Result{Reason: "the polynomial that was found fails its check (" + err.Error() + "); try another --degree"}, nil
	}
	claim := proved.Claim()
	if bound := claim.LPBound; bound != nil && !sharp {
		claim.LPBound = exact.RoundUp(bound, max(3, outward.Places(bound, opts.Digits+2)))
	}
	return newResult(body, proved, claim), nil
}
