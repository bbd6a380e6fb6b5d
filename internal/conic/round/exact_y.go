package round

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/face"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// SnapY returns a y near the guess whose slack lies exactly within the spans, or nil if there is none
// within a generous multiple of the errors. Entries that are guessed to be 0 stay 0.
func SnapY(ctx context.Context, p *problem.Problem, spans []face.Span, guess Guess) []*big.Rat {
	m := len(p.Costs)
	equations := p.SpanEquations(spans, func(matrix int) bool { return matrix > 0 && guess.Y[matrix-1].Sign() == 0 })
	equalities := linsolve.New(m)
	for _, c := range equations {
		if equalities.Add(c.Equation(m)) == linsolve.Contradictory || ctx.Err() != nil {
			return nil
		}
	}
	y := equalities.Complete(guess.Y[:m])
	generous := big.NewRat(256, 1) // the equations may magnify the errors
	for i := range m {
		change := new(big.Rat).Sub(y[i], guess.Y[i])
		if change.Abs(change).Cmp(new(big.Rat).Mul(generous, guess.Errors[i])) > 0 {
			return nil
		}
	}
	return y
}

// ExactY guesses the limit of y and of its slack's range, and returns a y that has that range exactly, or nil.
func (r *Rounder) ExactY(ctx context.Context, tolerance Tolerance) []*big.Rat {
	spans, rational := r.Spans(ipm.Dual, tolerance)
	if !rational {
		return nil
	}
	return SnapY(ctx, r.layout.Problem, spans, r.GuessY(tolerance))
}
