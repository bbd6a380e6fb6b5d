// Package delsarte solves the linear program of Delsarte, Goethals and Seidel for spherical codes:
//
//	minimise 1 + F(1) over F = f_1 P_1 + ... + f_d P_d, f >= 0, with F <= -1 on [-1, cos],
//
// where P_k are the Gegenbauer polynomials of the dimension, scaled to P_k(1) = 1.
// It has a constraint for each point of the interval. The simplex method runs on its dual, in
// big.Float, and takes its columns from the local maxima of the current F.
// Nothing that it returns is proved: prove.Kissing rounds it and has it checked.
package delsarte

import (
	"context"
	"errors"
	"math/big"
	"slices"
)

// ErrDegreeTooLow means that no polynomial of the degree satisfies the constraints.
var ErrDegreeTooLow = errors.New("no polynomial of this degree gives a bound")

// ErrNoGain means that the bound cannot fall below Options.Ceiling.
var ErrNoGain = errors.New("this degree does not improve the bound")

// Options select the linear program and its accuracy.
type Options struct {
	Degree int // the largest k
	Bits   int // F exceeds -1, and the bound its optimum, by about 2^-Bits at most
	// Ceiling, if not nil, ends the solve as soon as the optimum is seen to be above it.
	Ceiling *big.Float
}

// Solution is an approximately optimal polynomial.
type Solution struct {
	// Coefficients holds f_1..f_d, none of them negative.
	Coefficients []*big.Float
	// Excess is the largest value of F + 1 that was seen on the interval, and at least 0.
	Excess *big.Float
	// Estimate is 1 + F(1).
	Estimate *big.Float
	// Saturated says that the dual solution also meets the constraints of the next
	// Degree + 20 polynomials, so that they would not lower the bound.
	Saturated bool
}

// Solve finds the best polynomial for codes in the given dimension, at least 2, whose
// inner products are at most cos, which lies in [-1, 1).
func Solve(ctx context.Context, dimension int, cos *big.Rat, options Options) (*Solution, error) {
	if dimension < 2 || options.Degree < 1 || cos == nil || cos.Cmp(big.NewRat(-1, 1)) < 0 || cos.Cmp(big.NewRat(1, 1)) >= 0 {
		return nil, errors.New("delsarte: need a dimension of at least 2, a positive degree and -1 <= cos < 1")
	}
	basis := newGegenbauer(dimension, options.Degree, options.Bits)
	lp := newSimplex(basis, options)
	points := basis.grid(cos)
	var coarse []*big.Float // pricing takes most of the time, and the peaks fill in what this misses
	for i := (len(points) - 1) % 3; i < len(points); i += 3 {
		coarse = append(coarse, points[i])
	}
	for pool := lp.columns(coarse); ; {
		pivots, err := lp.optimize(ctx, pool)
		if err != nil {
			return nil, err
		}
		peaks, excess := basis.peaks(lp.prices, points)
		if excess.Cmp(lp.tolerance) <= 0 || pivots == 0 {
			return lp.solution(excess), nil
		}
		// Old columns stay, or F would bulge out again wherever the last basis let go of it.
		pool = append(pool, lp.columns(peaks)...)
		slices.SortFunc(pool, func(a, b column) int { return a.t.Cmp(b.t) })
		pool = slices.CompactFunc(pool, func(a, b column) bool { return a.t.Cmp(b.t) == 0 })
	}
}

func (lp *simplex) solution(excess *big.Float) *Solution {
	s := &Solution{Excess: excess, Estimate: lp.number().SetInt64(1), Saturated: lp.saturated()}
	for _, price := range lp.prices {
		f := lp.number()
		if price.Cmp(lp.tolerance) > 0 {
			f.Set(price)
		}
		s.Coefficients = append(s.Coefficients, f)
		s.Estimate.Add(s.Estimate, f)
	}
	return s
}

// saturated tests the dual constraints 1 + sum of y_t P_k(t) >= 0 beyond the degree.
func (lp *simplex) saturated() bool {
	sums := lp.vector(2*lp.degree + 20)
	term := lp.number()
	for row, t := range lp.points {
		if t == nil {
			continue
		}
		for k, value := range lp.values(t, len(sums)) {
			sums[k].Add(sums[k], term.Mul(value, lp.weights[row]))
		}
	}
	least := big.NewFloat(-1 - 1e-6)
	for _, sum := range sums[lp.degree:] {
		if sum.Cmp(least) < 0 {
			return false
		}
	}
	return true
}
