package lovasz

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/solvers/ipm"
)

// A conicPoint is where the interior-point method ended.
type conicPoint struct {
	*ipm.Solution
	digits int
}

func solveConic(ctx context.Context, program *certificates.SDPProblem, goal Goal) (conicPoint, error) {
	opts := ipm.Options{Digits: goal.Digits + 1, Threads: goal.Threads, MaxMemory: goal.MaxMemory}
	if goal.Progress != nil {
		opts.Progress = func(iteration int, _ float64) { goal.report("interior point", iteration) }
	}
	solution, err := ipm.Solve(ctx, program, opts)
	if err != nil {
		return conicPoint{}, err
	}
	if math.IsNaN(solution.Digits) || math.IsNaN(solution.Upper-solution.Lower) {
		return conicPoint{}, errors.New("the interior-point method broke down")
	}
	return conicPoint{solution, int(max(1, min(float64(goal.Digits), solution.Digits+1)))}, nil
}

func lowerTriangle(rows [][]*big.Float) []*big.Float {
	triangle := make([]*big.Float, 0, len(rows)*(len(rows)+1)/2)
	for u, row := range rows {
		triangle = append(triangle, row[:u+1]...)
	}
	return triangle
}
