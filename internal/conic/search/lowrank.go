package search

import (
	"math"
	"time"

	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/transform"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/solvers/lowrank"
)

// tryLowRank reports whether the method of Burer and Monteiro suits the problem and settles it.
func (s *search) tryLowRank(r transform.Reduction) bool {
	const (
		smallest         = 120       // below this, the interior-point method is as quick
		mostDigits       = 10        // about what a first-order method reaches in float64
		tooLargeForDense = 3000      // from here on, its digits are worth having before the long wait for more
		gapShare         = 0.8       // of the width; the rest is for the rounding
		xShare, yShare   = 0.22, 0.1 // of the gap: what shorter numbers may cost. The method leaves a tenth of its gap unused.
	)
	n := len(r.Problem.Costs)
	if n < smallest || s.opts.Digits > mostDigits && n < tooLargeForDense {
		return false
	}
	fixed := transform.FindFixedDiagonal(r.Problem)
	if fixed == nil {
		return false
	}
	opts := lowrank.Options{
		Gap:  gapShare * math.Pow10(-min(s.opts.Digits, mostDigits+1)),
		Seed: s.opts.Seed, Threads: s.opts.Threads, MaxMemory: s.opts.MaxMemory,
		Progress: func(_ int, lower, upper float64) { s.observeBounds(StageLowRank, lower, upper) },
	}
	if !s.opts.Relative {
		opts.AbsoluteGap = opts.Gap
	}
	result, err := lowrank.Solve(s.ctx, fixed.LowRank(), opts)
	if err != nil {
		return false
	}
	defer s.countAsProving(time.Now())
	s.ledger.useOrders(fixed.LiftOrder(result.Order))
	gap := max(0, result.Upper-result.Lower)
	dense.Parallel(s.opts.Threads, 2, func(_, side int) {
		if side == 0 {
			s.ledger.offerY(r.LiftY(fixed.LiftY(result.Y, yShare*gap)))
		} else {
			s.ledger.offerX(r.LiftX(fixed.LiftX(result.V, xShare*gap)))
		}
	})
	return s.over()
}

// observeBounds reports on a method whose iterates are feasible.
func (s *search) observeBounds(stage Stage, lower, upper float64) {
	s.opts.Observe(stage, ipm.Iteration{
		Bits: precision.Float, PrimalValue: lower, DualValue: upper,
		Gap: math.Log10((upper - lower) / max(1, math.Abs(upper))), PrimalResidual: math.Inf(-1), DualResidual: math.Inf(-1),
	})
}
