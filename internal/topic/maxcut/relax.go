package maxcut

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
)

// A floatPair is a solution of the float graph's relaxation: unit rows, and y with Diag(y) − L positive definite.
type floatPair struct {
	vectors      dense.Matrix
	y            []float64
	order        []int
	lower, upper float64
}

// relax gives the witness its primal and dual point.
func (s *search) relax(ctx context.Context) error {
	if s.balanced {
		s.relaxBalanced()
		return nil
	}
	s.opts.Report("solving the relaxation", 0, 0)
	if s.opts.Solver == "ipm" {
		return s.relaxInteriorPoint(ctx)
	}
	solve, n := s.relaxLowRank, s.core.N
	// Newton's method is the more reliable, where its dense factorisations cost next to nothing.
	if s.opts.Solver == "barrier" || s.opts.Solver == "auto" && (n <= 40 || n <= 120 && 8*len(s.core.Edges) > n*n) {
		solve = s.relaxBarrier
	}
	pair, err := solve(ctx)
	if err != nil {
		return err
	}
	s.roundPair(pair)
	const solverShare = 0.8 // of the tolerance; rounding takes up to the rest
	tolerance, _ := s.tolerance(pair.lower).Float64()
	narrow := max(pair.upper-pair.lower, s.gapGoal(pair.lower)) <= solverShare*tolerance
	if narrow || !s.mayChooseInteriorPoint() || ctx.Err() != nil {
		return nil
	}
	return s.relaxInteriorPoint(ctx)
}

// mayChooseInteriorPoint reports whether the interior-point method takes over where float64 falls short.
func (s *search) mayChooseInteriorPoint() bool {
	const (
		mostVertices  = 1500 // past this, its dense steps beyond float64 take too long to start unasked
		bytesPerEntry = 1000 // of the n × n matrix, over all copies and with the proof
	)
	n := float64(s.core.N)
	return s.opts.Solver == "auto" && n <= mostVertices && s.opts.Afford("", bytesPerEntry*n*n) == nil
}

// gapGoal returns the gap that a solver in float64 should reach near this value, leaving room for rounding.
func (s *search) gapGoal(weight float64) float64 {
	tolerance, _ := s.tolerance(weight).Float64()
	least := 1e-12 * s.totalWeight
	if tolerance < 100*least && s.mayChooseInteriorPoint() {
		least *= 1e6 // this solution only stands in, should that method be stopped
	}
	return max(least, min(0.7*tolerance, 1e-3*(1+math.Abs(weight))))
}

// relaxBalanced writes the exact solution for a graph with a cut x that takes all positive edges and no
// others: X = xxᵀ, and y twice the positive weight at each vertex, for which Diag(y) − L is diagonally dominant.
func (s *search) relaxBalanced() {
	y := make([]big.Int, s.core.N)
	for _, e := range s.core.Edges {
		if e.Weight.Sign() > 0 {
			y[e.U].Add(&y[e.U], e.Weight)
			y[e.V].Add(&y[e.V], e.Weight)
		}
	}
	s.vectors = dense.New(s.core.N, 1)
	s.setPoints(big.NewInt(1), nil, func(k int) (*big.Rat, []*big.Int) {
		s.vectors.Data[k] = float64(s.forest[k])
		twice := exact.Fraction(y[k].Lsh(&y[k], 1), s.reduced.Denominator)
		return exact.Sum(twice, s.moved, s.moved), []*big.Int{big.NewInt(int64(s.forest[k]))}
	})
}

// setPoints fills the witness with y and a vector for each vertex of the core, and with zeros for the others.
func (s *search) setPoints(radius *big.Int, order []int, point func(k int) (*big.Rat, []*big.Int)) {
	n := s.reduced.Graph.N
	dual := &certificates.CutDual{Y: bignum.ZeroRats(n)}
	primal := &certificates.CutPrimal{Radius: radius, Rows: make([][]*big.Int, n)}
	for k, v := range s.vertices {
		dual.Y[v], primal.Rows[v] = point(k)
	}
	for _, k := range order {
		dual.Order = append(dual.Order, s.vertices[k])
	}
	for v := 0; v < n && order != nil; v++ {
		if primal.Rows[v] == nil {
			dual.Order = append(dual.Order, v)
		}
	}
	s.witness.Dual, s.witness.Primal = dual, primal
}

// roundPair keeps the figures that matter beside the pair's gap: it raises y, and shortens the vectors.
func (s *search) roundPair(pair *floatPair) {
	allowance := s.gapGoal(pair.lower) / 10
	if gap := pair.upper - pair.lower; gap > 0 {
		allowance = min(allowance, max(gap, allowance/100))
	}
	bits := min(52, int(math.Log2(2*s.totalWeight*math.Sqrt(float64(pair.vectors.Cols))/allowance))+1)
	unit := s.unit()
	step := new(big.Rat).SetFloat64(2 * allowance / float64(s.core.N))
	places := -exact.Magnitude(step.Mul(step, unit))
	last := exact.Pow10(-places)
	s.vectors = pair.vectors
	s.setPoints(big.NewInt(1<<bits), pair.order, func(k int) (*big.Rat, []*big.Int) {
		y := new(big.Rat).SetFloat64(pair.y[k])
		y = exact.RoundUp(y.Mul(y, unit), places)
		return new(big.Rat).Add(y, last), shortenRow(pair.vectors.Row(k), bits)
	})
}

// shortenRow returns integers near 2^bits times a unit vector, and of length at most 2^bits.
func shortenRow(v []float64, bits int) []*big.Int {
	for len(v) > 1 && v[len(v)-1] == 0 {
		v = v[:len(v)-1]
	}
	row, shrink := make([]*big.Int, len(v)), 1-2e-16*float64(len(v)+4)
	for j := range row {
		row[j] = big.NewInt(int64(math.Ldexp(v[j]*shrink, bits)))
	}
	return row
}
