package sdpsearch

import (
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/solvers/lowrank"
)

// A fixedDiagonal is a problem whose equations only fix, or cap, the diagonal of X.
// Equation i is about the row rows[i], which is row i of the low-rank problem.
type fixedDiagonal struct {
	rows      []certificates.SDPEntry // each equation's entry in its own row
	diagonal  []*big.Rat
	objective []lowrank.Entry
}

// findFixedDiagonal returns nil unless each equation reads a·Xᵢᵢ + (nonnegative slacks) = c.
// A slack can stay 0, provided that raising Xᵢᵢ does not lower the objective.
func findFixedDiagonal(p *certificates.SDPProblem) *fixedDiagonal {
	matrices := p.Matrices()
	inObjective := map[[2]int]bool{}
	for _, e := range matrices[0] {
		inObjective[[2]int{e.Block, e.Row}], inObjective[[2]int{e.Block, e.Col}] = true, true
	}
	f, equationOf := &fixedDiagonal{}, map[[2]int]int{}
	for i, entries := range matrices[1:] {
		own := -1
		for k, e := range entries {
			row, cone := [2]int{e.Block, e.Row}, p.Blocks[e.Block].Cone
			_, taken := equationOf[row]
			if taken || e.Row != e.Col || e.Value.Sign() != p.Costs[i].Sign() || cone != certificates.ConePSD && cone != certificates.ConeNonnegative {
				return nil
			}
			if equationOf[row] = i; inObjective[row] {
				if own >= 0 {
					return nil
				}
				own = k
			}
		}
		if len(entries) == 0 {
			return nil
		}
		f.rows = append(f.rows, entries[max(own, 0)])
		f.diagonal = append(f.diagonal, new(big.Rat).Quo(p.Costs[i], f.rows[i].Value))
	}
	for _, e := range matrices[0] {
		i, iFixed := equationOf[[2]int{e.Block, e.Row}]
		j, jFixed := equationOf[[2]int{e.Block, e.Col}]
		if !iFixed || !jFixed || i == j && len(matrices[i+1]) > 1 && e.Value.Sign() < 0 {
			return nil
		}
		value, _ := e.Value.Float64()
		f.objective = append(f.objective, lowrank.Entry{Row: i, Col: j, Value: value})
	}
	return f
}

// tryLowRank reports whether the method of Burer and Monteiro suits the problem and settles it.
func (s *search) tryLowRank() bool {
	const smallest, mostDigits, tooLargeForDense = 120, 10, 3000
	n := len(s.problem.Costs)
	if n < smallest || s.opts.Digits > mostDigits && n < tooLargeForDense {
		return false
	}
	f := findFixedDiagonal(s.problem)
	if f == nil {
		return false
	}
	problem := lowrank.Problem{Size: n, Entries: f.objective, Diagonal: make([]float64, n)}
	for i, d := range f.diagonal {
		problem.Diagonal[i], _ = d.Float64()
	}
	opts := lowrank.Options{Gap: 0.8 * math.Pow10(-min(s.opts.Digits, mostDigits+1)), Seed: s.opts.Seed, Threads: s.opts.Threads, MaxMemory: s.opts.MaxMemory}
	if !s.opts.Relative {
		opts.AbsoluteGap = opts.Gap
	}
	if s.opts.Observe != nil {
		opts.Progress = func(_ int, lower, upper float64) {
			s.opts.Observe(StageLowRank, conic.Iteration{Bits: 53, PrimalValue: lower, DualValue: upper,
				Gap: math.Log10((upper - lower) / max(1, math.Abs(upper))), PrimalResidual: math.Inf(-1), DualResidual: math.Inf(-1)})
		}
	}
	result, err := lowrank.Solve(s.ctx, problem, opts)
	if err != nil {
		return false
	}
	defer s.countAsProving(time.Now())
	s.ordersSet.Do(func() { s.orders = f.orders(s.problem.Blocks, result.Order) })
	dense.Parallel(s.opts.Threads, 2, func(_, side int) {
		if side == 0 {
			s.offerY(f.multipliers(result.Y))
		} else {
			s.offerX(f.point(s.problem.Blocks, result.V))
		}
	})
	return s.over()
}

// multipliers rounds the dual upward, which keeps it feasible.
func (f *fixedDiagonal) multipliers(dual []float64) []*big.Rat {
	y := make([]*big.Rat, len(dual))
	for i, value := range dual {
		y[i] = new(big.Rat)
		if y[i].SetFloat64(value) != nil {
			y[i] = exact.RoundUp(y[i], 16-exact.Magnitude(y[i]))
		}
		y[i].Quo(y[i], f.rows[i].Value)
	}
	return y
}

// orders splits the order of the low-rank problem among the blocks; the slack rows go last.
func (f *fixedDiagonal) orders(blocks []certificates.Block, order []int) [][]int {
	orders, placed := make([][]int, len(blocks)), map[[2]int]bool{}
	for _, i := range order {
		if e := f.rows[i]; blocks[e.Block].Cone == certificates.ConePSD {
			orders[e.Block], placed[[2]int{e.Block, e.Row}] = append(orders[e.Block], e.Row), true
		}
	}
	for b, block := range blocks {
		for i := 0; i < block.Size && len(orders[b]) > 0; i++ {
			if !placed[[2]int{b, i}] {
				orders[b] = append(orders[b], i)
			}
		}
	}
	return orders
}

// point shortens each row of V a little, and makes up the diagonal exactly with a nonnegative part.
func (f *fixedDiagonal) point(blocks []certificates.Block, v [][]float64) *certificates.SDPPoint {
	const bits = 46
	x := &certificates.SDPPoint{Face: []certificates.FacePart{}}
	partOf := map[int]int{} // the nonnegative part of a block; a matrix part follows it
	for i, e := range f.rows {
		k, seen := partOf[e.Block]
		block := blocks[e.Block]
		if !seen {
			k, partOf[e.Block] = len(x.Face), len(x.Face)
			x.Face, x.Blocks = append(x.Face, certificates.FacePart{Block: e.Block, Cone: certificates.ConeNonnegative}), append(x.Blocks, certificates.PointBlock{})
			if block.Cone == certificates.ConePSD {
				x.Face = append(x.Face, certificates.FacePart{Block: e.Block, Cone: block.Cone})
				x.Blocks = append(x.Blocks, certificates.PointBlock{Exponent: -bits, Scale: make([]int, block.Size), Factor: make([][]*big.Int, block.Size)})
			}
		}
		rest := f.diagonal[i]
		if block.Cone == certificates.ConePSD {
			_, scale := math.Frexp(math.Sqrt(dense.Dot(v[i], v[i])))
			row := make([]*big.Int, len(v[i]))
			var norm, square big.Int
			for j, value := range v[i] {
				row[j] = big.NewInt(int64(math.Ldexp(value, bits-scale) * (1 - 0x1p-44)))
				norm.Add(&norm, square.Mul(row[j], row[j]))
			}
			x.Blocks[k+1].Factor[e.Row], x.Blocks[k+1].Scale[e.Row] = row, scale
			used := exact.Pow2(2 * (scale - bits))
			rest = used.Sub(rest, used.Mul(used, new(big.Rat).SetInt(&norm)))
		}
		x.Face[k].Basis, x.Blocks[k].Values = append(x.Face[k].Basis, unit(e.Row)), append(x.Blocks[k].Values, rest)
	}
	return x
}
