// Package ipm solves semidefinite, second-order and linear programs by a
// primal-dual interior-point method, in float64, double-double or big.Float as
// the goal demands. It is a thin entry to the method that package prove runs.
// Its results are estimates: package prove makes them proofs.
package ipm

import (
	"context"
	"errors"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/run"
)

// Options tune a solve. The zero value is ready to use.
type Options struct {
	// Digits asks for a gap of 10^-Digits times max(1, |value|), and residuals to match. 0 means 8.
	Digits int
	// Relative drops the 1 from that maximum.
	Relative bool
	// MaxBits limits the precision: 53 keeps to float64, and 104 to double-double. 0 means 128 + 10·Digits.
	MaxBits   int
	Threads   int   // 0 means all cores
	MaxMemory int64 // in bytes; 0 means no limit
	// Progress, if not nil, is told the number of each iteration and the digits of its gap.
	Progress func(iteration int, digits float64)
}

// A Status says why a solve ended.
type Status int

// The statuses.
const (
	Solved           Status = iota
	Stalled                 // no more progress within MaxBits and MaxMemory
	Stopped                 // the context ended
	PrimalInfeasible        // X looks like a ray that shows (Y) infeasible
	DualInfeasible          // y looks like a ray that shows (X) infeasible
)

// A Solution is the last iterate. X and Z are strictly inside their cones, and meet the equations only nearly.
type Solution struct {
	Status       Status
	Lower, Upper float64 // ⟨F₀,X⟩ and cᵀy
	Digits       float64 // of the gap
	Iterations   int
	Bits         int // the precision that it ended in
	solver       *ipm.Solver
	blocks       int
}

// Y returns y, in decimals.
func (s *Solution) Y() []*big.Rat {
	if s.solver == nil {
		return nil
	}
	return s.solver.Y()
}

// X returns the rows of a block of X, or nil if there is no such block. A vector block is one row.
func (s *Solution) X(block int) [][]*big.Float {
	if block < 0 || block >= s.blocks {
		return nil
	}
	return s.solver.X(block)
}

// Z is like X for the slack Σ yᵢFᵢ − F₀.
func (s *Solution) Z(block int) [][]*big.Float {
	if block < 0 || block >= s.blocks {
		return nil
	}
	return s.solver.Z(block)
}

// Solve returns an error only for a malformed problem, or one that needs more than MaxMemory in float64.
func Solve(ctx context.Context, p *certificates.SDPProblem, opts Options) (*Solution, error) {
	if p == nil {
		return nil, errors.New("the problem is missing")
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if opts.Digits <= 0 {
		opts.Digits = 8
	}
	if opts.MaxBits <= 0 {
		opts.MaxBits = 128 + 10*opts.Digits
	}
	solution := &Solution{blocks: len(p.Blocks)}
	observe := func(it ipm.Iteration) {
		solution.Iterations++
		if opts.Progress != nil {
			opts.Progress(solution.Iterations, -it.Gap)
		}
	}
	settings := run.Settings{Threads: opts.Threads, MaxMemory: opts.MaxMemory}
	solver, err := ipm.New(problem.FromSDP(p), ipm.Options{Settings: settings, Observe: observe})
	if err != nil {
		return nil, err
	}
	goal := ipm.Goal{Digits: float64(opts.Digits), Relative: opts.Relative, MostBits: opts.MaxBits}
	outcome := solver.Run(ctx, goal)
	for outcome == ipm.Stalled && solver.Bits()*3/2 <= opts.MaxBits && solver.RaisePrecision(ctx, ipm.BitsFor(goal.Digits)) == nil {
		outcome = solver.Run(ctx, goal)
	}
	last := solver.Status(goal)
	solution.Lower, solution.Upper = last.PrimalValue, last.DualValue
	solution.Digits, solution.Bits = -last.Gap, last.Bits
	solution.solver = solver
	solution.Status = [...]Status{ipm.Reached: Solved, ipm.Stalled: Stalled, ipm.Stopped: Stopped,
		ipm.NoX: DualInfeasible, ipm.NoY: PrimalInfeasible}[outcome]
	return solution, nil
}
