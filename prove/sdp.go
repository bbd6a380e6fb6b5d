package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/round"
	"github.com/conecert/conecert/internal/conic/search"
	"github.com/conecert/conecert/verify"
)

// An SDPResult is a Result whose certificate has a body of type *certificates.SDP.
type SDPResult struct {
	Result
	// History describes the solver's iterates. Nothing in it is proved.
	History []SDPIteration
	// Given judges the y that SDPFrom started from.
	Given *GivenY
}

// Y returns the exactly feasible y behind the upper bound, or nil if there is none.
func (r SDPResult) Y() []*big.Rat {
	y := r.body().Witness.Y
	if y == nil {
		return nil
	}
	return problem.Convert(y, func(value *big.Rat) *big.Rat { return new(big.Rat).Set(value) })
}

// Slack returns the nonzero entries of the upper triangle of Σ yᵢFᵢ − F₀ for that y, exactly.
func (r SDPResult) Slack() []certificates.SDPEntry {
	body := r.body()
	if body.Witness.Y == nil {
		return nil
	}
	return problem.FromSDP(&body.Problem).Slack(body.Witness.Y)
}

// X returns the nonzero entries of the upper triangle of the X behind the lower bound, rounded down to
// so many significant figures, or nil if there is none. A feasible point is proved to lie near it; it need not be one.
func (r SDPResult) X(figures int) []certificates.SDPEntry {
	body := r.body()
	if body.Witness.X == nil {
		return nil
	}
	return round.Expand(problem.FromSDP(&body.Problem), body.Witness.X, max(figures, 1))
}

// body is empty if nothing is proved.
func (r SDPResult) body() *certificates.SDP {
	if r.Certificate == nil {
		return &certificates.SDP{}
	}
	return r.Certificate.Body.(*certificates.SDP)
}

// An SDPIteration holds the relative gap and the residuals of an iterate, as powers of ten.
type SDPIteration struct {
	Bits                              int // of the arithmetic
	Gap, PrimalResidual, DualResidual float64
}

// GivenY says what is true of another solver's y, read exactly.
type GivenY struct {
	Value *big.Rat // cᵀy
	// Feasible is nil if the check was left undecided.
	Feasible *bool
}

// SDP encloses sup (X) and inf (Y) of a problem in canonical form, or proves one of them infeasible.
// With Options.Exact it also seeks a rational optimum.
func SDP(ctx context.Context, problem *certificates.SDPProblem, opts Options) (SDPResult, error) {
	return limited(ctx, opts, func(ctx context.Context) (SDPResult, error) {
		return searchSDP(ctx, problem, nil, opts)
	})
}

// SDPFrom is SDP, starting from another solver's y and the upper triangle x of its X, which may be nil.
func SDPFrom(ctx context.Context, problem *certificates.SDPProblem, y []*big.Rat, x []certificates.SDPEntry, opts Options) (SDPResult, error) {
	if err := checkStart(problem, y, x); err != nil {
		return SDPResult{}, err
	}
	return limited(ctx, opts, func(ctx context.Context) (SDPResult, error) {
		return searchSDP(ctx, problem, &search.Start{Y: append([]*big.Rat{}, y...), X: x}, opts)
	})
}

func checkStart(problem *certificates.SDPProblem, y []*big.Rat, x []certificates.SDPEntry) error {
	if len(y) != len(problem.Costs) {
		return fmt.Errorf("y has %d entries, and the problem %d equations", len(y), len(problem.Costs))
	}
	if err := (&certificates.SDPProblem{Blocks: problem.Blocks, Costs: y, Entries: x}).Validate(); err != nil {
		return fmt.Errorf("the given point does not fit the problem: %w", err)
	}
	return nil
}

func searchSDP(ctx context.Context, p *certificates.SDPProblem, start *search.Start, opts Options) (SDPResult, error) {
	opts = opts.withDefaults(DefaultDigits)
	var result SDPResult
	observe := func(stage search.Stage, it ipm.Iteration) {
		if stage != search.StageFace {
			result.History = append(result.History, SDPIteration{it.Bits, it.Gap, it.PrimalResidual, it.DualResidual})
		}
		opts.report(fmt.Sprintf("%s, %d bits, digits", stage, it.Bits), int64(max(0, min(-it.Gap, float64(opts.Digits-1)))), int64(opts.Digits))
	}
	began := time.Now()
	outcome, err := search.Run(ctx, p, search.Options{
		Settings: opts.settings(), Digits: opts.Digits, Relative: opts.Relative, Exact: opts.Exact, Start: start, Observe: observe,
	})
	if errors.Is(err, verify.ErrRejected) { // that is a checker's word; the cause is the problem
		return SDPResult{}, fmt.Errorf("malformed problem: %w", cmp.Or(p.Validate(), err))
	}
	if err != nil {
		return SDPResult{}, err
	}
	if start != nil {
		result.Given = &GivenY{Value: exact.SparseVector(p.Costs).Dot(start.Y)}
		feasible := outcome.Start == search.Accepted
		if feasible || outcome.Start == search.Rejected {
			result.Given.Feasible = &feasible
		}
	}
	claim := rounded(outcome.Proved.Claim(), opts)
	infeasible := claim.Status == certificates.PrimalInfeasible || claim.Status == certificates.DualInfeasible
	if infeasible {
		claim = certificates.Claim{Status: claim.Status}
	}
	result.Result = newResult(&certificates.SDP{Problem: *p, Witness: outcome.Witness}, outcome.Proved, claim)
	if outcome.Shortfall != "" {
		result.fallShort(outcome.Shortfall)
	}
	if !infeasible && (claim.Lower == nil || claim.Upper == nil) && !math.IsNaN(outcome.Estimate) {
		result.Estimate = &outcome.Estimate
	}
	result.SolveTime, result.ProveTime = time.Since(began)-outcome.ProveTime, outcome.ProveTime
	return result, nil
}
