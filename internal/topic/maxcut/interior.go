package maxcut

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
	"github.com/conecert/conecert/solvers/ipm"
)

const (
	floatDigits = 8  // about what the solvers in float64 reach
	floatBits   = 48 // what a factorisation in float64 leaves right
)

// relaxInteriorPoint solves the relaxation by the primal-dual method, which raises its precision as far as the digits need.
// If it ends early, a solution in float64 that the witness already holds is kept unless it has got further.
func (s *search) relaxInteriorPoint(ctx context.Context) error {
	problem := (&model.Model{Graph: s.core, Offset: s.reduced.Offset, Denominator: s.reduced.Denominator}).Relaxation()
	digits := s.opts.Digits + 1
	solution, err := ipm.Solve(ctx, problem, ipm.Options{Digits: digits, Relative: s.opts.Relative, Threads: s.opts.Threads,
		MaxMemory: s.opts.MaxMemory,
		// The value may be smaller than the largest weight by as much as the smallest weight is.
		MaxBits:  128 + 10*digits + 3*min(s.exponent, 2000),
		Progress: func(iteration int, _ float64) { s.opts.Report("solving the relaxation", int64(iteration), 0) }})
	if err != nil {
		return fmt.Errorf("the interior-point method: %w", err)
	}
	if solution.Status == ipm.Solved || s.witness.Dual == nil || solution.Digits > floatDigits {
		s.roundInterior(problem, solution)
	}
	return nil
}

// roundInterior writes the solution into the witness, with places to spare beyond the digits that are asked for.
func (s *search) roundInterior(problem *certificates.SDPProblem, solution *ipm.Solution) {
	y, value := feasibleDual(problem, solution), new(big.Rat)
	for _, entry := range y {
		value.Add(value, entry)
	}
	y[len(y)-1].Sub(y[len(y)-1], s.reduced.Offset)
	// places counts decimals of the objective, and figures those of the largest weight.
	places := s.opts.Digits + 3 + exact.Magnitude(big.NewRat(int64(len(s.core.Edges)), 1)) - exact.Magnitude(s.size(value))
	figures := max(8, places+exact.Magnitude(s.unit()))
	places = figures - exact.Magnitude(s.unit())
	bits := 10*figures/3 + 4
	radius := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	var rows [][]*big.Int
	if x := solution.X(0); bits <= floatBits {
		rows, s.vectors = floatFactor(x, bits)
	} else {
		rows, s.vectors = wideFactor(x, bits)
	}
	s.setPoints(radius, nil, func(k int) (*big.Rat, []*big.Int) {
		up := exact.RoundUp(y[k].Mul(y[k], big.NewRat(4, 1)), places)
		return new(big.Rat).Add(up, exact.Pow10(-places)), rows[k]
	})
}

// feasibleDual raises y by the row sums of the residual Z − (Diag(y) − F₀), which makes it as feasible as Z is.
func feasibleDual(problem *certificates.SDPProblem, solution *ipm.Solution) []*big.Rat {
	y, residual := solution.Y(), solution.Z(0)
	precision := uint(solution.Bits + 64)
	subtract := func(i, j int, value *big.Rat) {
		term := new(big.Float).SetPrec(precision).SetRat(value)
		residual[i][j] = term.Sub(residual[i][j], term)
	}
	for _, e := range problem.Matrices()[0] {
		negated := new(big.Rat).Neg(e.Value)
		subtract(e.Row, e.Col, negated)
		if e.Row != e.Col {
			subtract(e.Col, e.Row, negated)
		}
	}
	for i := range y {
		subtract(i, i, y[i])
		sum, size := new(big.Float).SetPrec(64), new(big.Float).SetPrec(64)
		for _, entry := range residual[i] {
			sum.Add(sum, size.Abs(entry))
		}
		raise, _ := sum.Mul(sum, big.NewFloat(1+1e-9)).Rat(nil)
		y[i] = raise.Add(raise, y[i])
	}
	return y
}

// floatFactor returns vectors whose Gram matrix is near x: as integers of length at most 2^bits, and as unit rows.
func floatFactor(x [][]*big.Float, bits int) ([][]*big.Int, dense.Matrix) {
	gram := dense.New(len(x), len(x))
	for i, row := range x {
		for j, entry := range row {
			gram.Row(i)[j], _ = entry.Float64()
		}
	}
	vectors := graph.Factor(gram, 1e-15)
	rows := make([][]*big.Int, len(x))
	for i := range rows {
		rows[i] = shortenRow(vectors.Row(i), bits)
	}
	return rows, vectors
}

// wideFactor is floatFactor for any number of bits, by Cholesky's method in fixed point.
func wideFactor(x [][]*big.Float, bits int) ([][]*big.Int, dense.Matrix) {
	n := len(x)
	factor, rows, vectors := exact.EmptyRows(n, n, 4*bits), make([][]*big.Int, n), dense.New(n, n)
	dot, pivots := new(big.Int), make([]*big.Int, n)
	for i := range n {
		for j := range i + 1 {
			entry, _ := new(big.Float).SetMantExp(x[i][j], 4*bits).Int(nil)
			entry.Sub(entry, factor.Dot(dot, i, j))
			switch {
			case j == i && entry.Sign() > 0 && entry.BitLen() > 2*bits:
				pivots[i] = new(big.Int).Set(entry.Sqrt(entry))
			case pivots[j] == nil || entry.Quo(entry, pivots[j]).BitLen() > 3*bits:
				entry.SetInt64(0)
			}
			factor.Append(i, entry)
			rows[i] = append(rows[i], entry)
		}
		length := dot.Sqrt(factor.Dot(dot, i, i))
		length.Add(length, big.NewInt(1))
		for j, entry := range rows[i] {
			entry.Quo(entry.Lsh(entry, uint(bits)), length)
			vectors.Row(i)[j] = graph.Scaled(entry, bits)
		}
	}
	graph.Normalize(vectors)
	return rows, vectors
}
