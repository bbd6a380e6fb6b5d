package prove

import (
	"context"
	"errors"
	"fmt"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// Theta encloses Lovász's theta number of a graph, or Schrijver's. With Options.Exact it also seeks
// a proof of a rational value. Where a stable set and a cover by cliques meet, the value is exact anyway.
func Theta(ctx context.Context, problem certificates.ThetaProblem, opts Options) (Result, error) {
	run, err := newThetaRun(ctx, problem.GraphProblem(), opts)
	if err != nil {
		return Result{}, err
	}
	run.state = func(w certificates.ThetaWitness) certificates.Body {
		return &certificates.Theta{Problem: problem, Witness: w}
	}
	run.searchBriefly(ctx)
	theta := lovasz.Problem{Graph: run.graph, Prime: problem.Prime}
	if err := run.solve(ctx, theta, run.goal(), run.reachesDigits); err != nil {
		return Result{}, err
	}
	if opts.Exact && run.reachesDigits() && !run.closed() {
		run.seekExact(ctx, theta)
	}
	result := run.result(ctx)
	switch claim := result.Proved.Claim(); {
	case !result.Complete:
	case !claim.Range().Reaches(run.opts.Digits, opts.Relative):
		result.fallShort(run.explain(ctx, fmt.Sprintf("the solvers did not reach %d digits; ask for fewer, or raise --max-memory", run.opts.Digits)))
	case opts.Exact && claim.Status != certificates.Optimal:
		result.fallShort(run.explain(ctx, "no exact optimum was found; theta is often irrational"))
	}
	return result, nil
}

// ThetaSDP returns the semidefinite program whose value is that theta number.
// Of the options only MaxMemory counts.
func ThetaSDP(problem certificates.ThetaProblem, opts Options) (*certificates.SDPProblem, error) {
	n := float64(problem.Graph.Vertices)
	if n == 0 {
		return nil, errors.New("a graph with no vertices has no semidefinite program")
	}
	if err := opts.afford("the semidefinite program", 100*n*n); err != nil {
		return nil, err
	}
	graph, _, err := thetaGraphs(problem.GraphProblem(), opts)
	if err != nil {
		return nil, err
	}
	return lovasz.Problem{Graph: graph, Prime: problem.Prime}.Program(), nil
}
