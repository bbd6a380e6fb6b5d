package kissing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/rational"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/solvers/delsarte"
	"github.com/conecert/conecert/verify"
)

const (
	coarseBits  = 40 // the accuracy at which degrees are compared
	cheapDegree = 16 // up to here a step that gains little does not end the search
)

// A search looks for the best polynomial, and keeps the last one in case it is stopped.
type search struct {
	problem  certificates.KissingProblem
	opts     Options
	code     [][]*big.Rat // once it has passed the check
	solution *delsarte.Solution
	best     []*big.Rat // the solution, made feasible and rounded
	sharp    bool       // best attains the optimum of the linear program, as far as floats can tell
}

// find returns why the search fell short of what was asked, if it did.
func (s *search) find(ctx context.Context) error {
	if s.problem.Dimension == 1 {
		s.best, s.sharp = []*big.Rat{big.NewRat(1, 1)}, true // only F = c·t is allowed, and F(−1) ≤ −1
		return nil
	}
	var err error
	if s.opts.Degree > 0 {
		err = s.improve(ctx, delsarte.Options{Degree: s.opts.Degree, Bits: coarseBits})
	} else {
		err = s.raiseDegree(ctx)
	}
	if err == nil {
		// The integer below the bound is wanted too, so a large bound needs all of its figures.
		bits := max(int(float64(s.opts.Digits)*math.Log2(10)), s.solution.Estimate.MantExp(nil)+12) + 16
		if bits > coarseBits {
			err = s.improve(ctx, delsarte.Options{Degree: len(s.best), Bits: bits})
		}
	}
	if err == nil && s.opts.Exact {
		err = s.sharpen(ctx)
	}
	switch {
	case err != nil && ctx.Err() != nil:
		return errors.New(run.Stopped(ctx, "before the best polynomial was found"))
	case errors.Is(err, delsarte.ErrDegreeTooLow):
		return fmt.Errorf("no polynomial of degree at most %d gives a bound; raise --degree, or leave it out", max(s.opts.Degree, 1))
	}
	return err
}

func (s *search) afford(degree, bits int) error {
	d := float64(degree)
	return s.opts.Afford(fmt.Sprintf("a polynomial of degree %d", degree), 20*d*d*(80+d+float64(bits)/4))
}

func (s *search) solve(ctx context.Context, options delsarte.Options) (*delsarte.Solution, error) {
	if err := s.afford(options.Degree, options.Bits); err != nil {
		return nil, err
	}
	s.opts.Report(fmt.Sprintf("degree %d", options.Degree), 0, 0)
	return delsarte.Solve(ctx, s.problem.Dimension, s.problem.Cos, options)
}

func (s *search) improve(ctx context.Context, options delsarte.Options) error {
	solution, err := s.solve(ctx, options)
	if err == nil {
		s.solution, s.best = solution, roundFeasible(solution, options.Bits)
		s.keep(ctx)
	}
	return err
}

// keep publishes the best polynomial and the code, for the case that the search is abandoned.
func (s *search) keep(ctx context.Context) {
	if s.opts.Publish == nil {
		return
	}
	began := time.Now()
	body := &certificates.Kissing{Problem: s.problem, Witness: certificates.KissingWitness{Coefficients: s.best, Code: s.code}}
	if result, err := certify(ctx, body, false, s.opts.Options); err == nil {
		s.opts.Offer(result)
	}
	run.Expect(ctx, time.Since(began))
}

// raiseDegree goes on until higher degrees cannot help, or the next step gains next to nothing.
func (s *search) raiseDegree(ctx context.Context) error {
	for degree := 4; degree <= maxDegree; degree += 2 + degree/4 {
		options := delsarte.Options{Degree: degree, Bits: coarseBits}
		if s.solution != nil && degree > cheapDegree {
			options.Ceiling = nextCeiling(s.solution.Estimate)
		}
		switch err := s.improve(ctx, options); {
		case errors.Is(err, delsarte.ErrDegreeTooLow):
		case errors.Is(err, delsarte.ErrNoGain):
			return nil
		case err != nil || s.solution.Saturated:
			return err
		}
	}
	if s.solution == nil {
		return fmt.Errorf("no polynomial up to the limit of degree %d gives a bound", maxDegree)
	}
	return nil
}

// nextCeiling returns what the next step must beat, for a few such steps to
// change the integer below the bound, or the first five figures of a large one.
func nextCeiling(bound *big.Float) *big.Float {
	whole, _ := bound.Int(nil)
	fraction, _ := new(big.Float).Sub(bound, new(big.Float).SetInt(whole)).Float64()
	gain := new(big.Float).Mul(bound, big.NewFloat(1e-6))
	if least := big.NewFloat(max(fraction/5, 1e-3)); gain.Cmp(least) < 0 {
		gain = least
	}
	return new(big.Float).Sub(bound, gain)
}

// roundFeasible scales F until it clears −1 by more than rounding can cost: |Pₖ| ≤ 1 on the interval.
func roundFeasible(solution *delsarte.Solution, bits int) []*big.Rat {
	margin, _ := solution.Excess.Rat(nil)
	margin.Add(margin, new(big.Rat).Mul(exact.Pow2(-bits), big.NewRat(int64(len(solution.Coefficients)+1), 1)))
	scale := margin.Add(big.NewRat(1, 1), margin.Add(margin, margin))
	var f []*big.Rat
	for _, coefficient := range solution.Coefficients {
		x, _ := coefficient.Rat(nil)
		f = append(f, exact.RoundUp(x.Mul(x, scale), int(float64(bits)*math.Log10(2))+1))
	}
	return trimZeros(f)
}

func trimZeros(f []*big.Rat) []*big.Rat {
	for len(f) > 0 && f[len(f)-1].Sign() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

var errNotSharp = errors.New("no rational polynomial was found that attains the bound of the linear program, which is often irrational")

// sharpen rounds a very accurate solution to fractions. It takes the least degree that
// attains the optimum, because with more freedom the optimal polynomial is not unique.
func (s *search) sharpen(ctx context.Context) error {
	degree, err := s.leastDegree(ctx)
	if err != nil {
		return err
	}
	// Fractions grow with the bound. A polynomial is only half as accurate as its value.
	size := s.solution.Estimate.MantExp(nil)
	for _, bits := range []int{64 + 2*size, 192 + 6*size} {
		solution, err := s.solve(ctx, delsarte.Options{Degree: degree, Bits: 2*bits + 2*size + 16})
		if err != nil {
			return err
		}
		f, found := rational.Recognize(solution.Coefficients, exact.Pow2(-bits))
		if !found {
			continue
		}
		body := &certificates.Kissing{Problem: s.problem, Witness: certificates.KissingWitness{Coefficients: trimZeros(f)}}
		if _, err := verify.Witness(ctx, body, s.opts.Checking()); err == nil {
			s.best, s.sharp = body.Witness.Coefficients, true
			return nil
		}
	}
	return errNotSharp
}

func (s *search) leastDegree(ctx context.Context) (int, error) {
	limit := new(big.Float).Mul(s.solution.Estimate, big.NewFloat(1+1e-10))
	low, high := 1, len(s.best)
	for low < high {
		middle := (low + high) / 2
		_, err := s.solve(ctx, delsarte.Options{Degree: middle, Bits: coarseBits, Ceiling: limit})
		switch {
		case err == nil:
			high = middle
		case errors.Is(err, delsarte.ErrNoGain) || errors.Is(err, delsarte.ErrDegreeTooLow):
			low = middle + 1
		default:
			return 0, err
		}
	}
	return high, nil
}
