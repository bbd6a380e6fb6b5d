package transform

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/solvers/lowrank"
)

// A FixedDiagonal is a problem whose equations only fix, or cap, the diagonal of X.
// Equation i is about the row rows[i], which is row i of the low-rank problem.
type FixedDiagonal struct {
	blocks    []problem.Block
	rows      []problem.Entry // each equation's entry in its own row
	diagonal  []*big.Rat
	lengths   []float64 // of the rows of V: the roots of the diagonal
	objective []lowrank.Entry
}

// FindFixedDiagonal returns nil unless each equation reads a·Xᵢᵢ + (nonnegative slacks) = c.
// A slack can stay 0, provided that raising Xᵢᵢ does not lower the objective.
func FindFixedDiagonal(p *problem.Problem) *FixedDiagonal {
	matrices := p.Matrices()
	first := make([]int, len(p.Blocks)+1) // the rows of all blocks are numbered in one run
	for b, block := range p.Blocks {
		first[b+1] = first[b] + block.Size
	}
	inObjective := make([]bool, first[len(p.Blocks)])
	for _, e := range matrices[0] {
		inObjective[first[e.Block]+e.Row], inObjective[first[e.Block]+e.Col] = true, true
	}
	f, matrixOf := &FixedDiagonal{blocks: p.Blocks}, make([]int32, len(inObjective)) // 0 for a row in no equation
	for i, entries := range matrices[1:] {
		own := -1
		for k, e := range entries {
			row, cone := first[e.Block]+e.Row, p.Blocks[e.Block].Cone
			if matrixOf[row] > 0 || e.Row != e.Col || e.Value.Sign() != p.Costs[i].Sign() || cone != problem.PSD && cone != problem.Nonnegative {
				return nil
			}
			matrixOf[row] = int32(i + 1)
			if inObjective[row] {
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
		square, _ := f.diagonal[i].Float64()
		f.lengths = append(f.lengths, math.Sqrt(square))
	}
	for _, e := range matrices[0] {
		i, j := int(matrixOf[first[e.Block]+e.Row])-1, int(matrixOf[first[e.Block]+e.Col])-1
		if min(i, j) < 0 || i == j && len(matrices[i+1]) > 1 && e.Value.Sign() < 0 {
			return nil
		}
		f.objective = append(f.objective, lowrank.Entry{Row: i, Col: j, Value: arith.Float64().FromRat(e.Value, 0)})
	}
	return f
}

// LowRank returns the problem as Burer and Monteiro's method takes it.
func (f *FixedDiagonal) LowRank() lowrank.Problem {
	diagonal := make([]float64, len(f.diagonal))
	for i, d := range f.diagonal {
		diagonal[i] = arith.Float64().FromRat(d, 0)
	}
	return lowrank.Problem{Size: len(diagonal), Entries: f.objective, Diagonal: diagonal}
}

// LiftY rounds the dual upward, which keeps it feasible, and adds at most loss to its value. A loss of 0 keeps every digit.
func (f *FixedDiagonal) LiftY(dual []float64, loss float64) []*big.Rat {
	y := make([]*big.Rat, len(dual))
	for i, value := range dual {
		y[i] = roundedUp(value, math.Ceil(math.Log10(float64(len(dual))*f.lengths[i]*f.lengths[i]/loss)))
		if coefficient := f.rows[i].Value; !coefficient.IsInt() || coefficient.Num().Cmp(one.Num()) != 0 {
			y[i].Quo(y[i], coefficient)
		}
	}
	return y
}

// roundedUp returns x with so many decimal places, but at least none and at most what float64 holds. It returns 0 unless x is finite.
func roundedUp(x, places float64) *big.Rat {
	const mostPlaces, largest = 15, 1 << 40 // for which a power of ten is exact, and the error of a product far below 1
	if places = max(places, 0); places <= mostPlaces {
		unit := math.Pow10(int(places))
		if scaled := x * unit; math.Abs(scaled) < largest {
			return big.NewRat(int64(math.Ceil(scaled+math.Abs(scaled)*0x1p-52)), int64(unit))
		}
	}
	y := new(big.Rat)
	if y.SetFloat64(x) == nil {
		return y
	}
	held := 16 - exact.Magnitude(y)
	if places < float64(held) {
		held = int(places)
	}
	return exact.RoundUp(y, held)
}

// LiftOrder splits the order of the low-rank problem among the blocks; the slack rows go last.
func (f *FixedDiagonal) LiftOrder(order []int) [][]int {
	blocks := f.blocks
	orders := make([][]int, len(blocks))
	for _, i := range order {
		if e := f.rows[i]; blocks[e.Block].Cone == problem.PSD {
			orders[e.Block] = append(orders[e.Block], e.Row)
		}
	}
	for b, block := range blocks {
		if len(orders[b]) == 0 {
			continue
		}
		placed := make([]bool, block.Size)
		for _, i := range orders[b] {
			placed[i] = true
		}
		for i := range placed {
			if !placed[i] {
				orders[b] = append(orders[b], i)
			}
		}
	}
	return orders
}
