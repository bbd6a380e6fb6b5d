package transform

import (
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sphere"
)

// An integerRow is a row of V: its entries times 2^exponent.
type integerRow struct {
	entries  []int64
	exponent int
}

// LiftX rounds V to integers, and makes up what the diagonal then lacks with a nonnegative part.
// It takes about loss from the objective, at most. A loss of 0 keeps as many bits as it can.
//
// To shorten a row costs in proportion to the change, but to turn it costs only the square, since V is nearly stationary.
// So rows that keep their exact lengths need half the digits, and no nonnegative part.
func (f *FixedDiagonal) LiftX(v [][]float64, loss float64) *certificates.SDPPoint {
	weights := f.rowWeights()
	if short := f.shortRows(v, weights, loss); short != nil {
		return f.point(short)
	}
	bits := truncationBits(weights, len(v[0]), loss)
	return f.point(problem.Convert(v, func(row []float64) integerRow { return truncated(row, bits) }))
}

// rowWeights bounds, for each row, its share of the objective off the diagonal.
func (f *FixedDiagonal) rowWeights() []float64 {
	weights := make([]float64, len(f.rows))
	for _, e := range f.objective {
		if e.Row != e.Col {
			share := math.Abs(e.Value) * f.lengths[e.Row] * f.lengths[e.Col]
			weights[e.Row] += share
			weights[e.Col] += share
		}
	}
	return weights
}

func total(weights []float64) (sum float64) {
	for _, weight := range weights {
		sum += weight
	}
	return sum
}

// truncationBits returns the bits with which truncated rows keep the objective to within about loss.
func truncationBits(weights []float64, rank int, loss float64) int {
	const (
		fewest = 16
		most   = 46 // fewer than V has, so that shortening by 2^-44 outweighs its rounding errors
	)
	// Truncation moves a row by up to 2√rank·2^-bits of its length, and by half of that on average. A row counts twice.
	needed := math.Ceil(math.Log2(2 * math.Sqrt(float64(rank)) * total(weights) / loss))
	if !(needed < most) {
		return most
	}
	return int(max(needed, fewest))
}

// truncated rounds a row towards 0.
func truncated(row []float64, bits int) integerRow {
	_, scale := math.Frexp(math.Sqrt(dense.Dot(row, row)))
	return integerRow{problem.Convert(row, func(x float64) int64 { return int64(math.Ldexp(x, bits-scale) * (1 - 0x1p-44)) }), scale - bits}
}

// shortRows rounds V to few columns, and to rows of the right lengths. It returns nil if that would cost more than loss.
func (f *FixedDiagonal) shortRows(v [][]float64, weights []float64, loss float64) []integerRow {
	const (
		fewestBits, mostBits = 8, 24 // with more, the search for a row takes too long
		columnsShare         = 0.2   // of the loss
	)
	thin := f.leadingColumns(v, weights, columnsShare*loss)
	bits, weight := fewestBits, total(weights)
	for bits <= mostBits && !(math.Ldexp(weight*sphere.SquaredMove(thin.Cols, math.Ldexp(1, bits)), -2*bits) <= (1-columnsShare)*loss) {
		bits++
	}
	if bits > mostBits || thin.Cols == 0 {
		return nil
	}
	longBits := truncationBits(weights, thin.Cols, columnsShare*loss)
	rows, rounded := make([]integerRow, len(v)), dense.New(len(v), thin.Cols+1)
	var search sphere.Search
	for i := range rows {
		exponent := int(math.Floor(math.Log2(f.lengths[i]))) - bits
		square := new(big.Int).Lsh(f.diagonal[i].Num(), uint(max(0, -2*exponent)))
		square.Quo(square.Rsh(square, uint(max(0, 2*exponent))), f.diagonal[i].Denom())
		if rows[i] = (integerRow{search.Near(thin.Row(i), square.Int64()), exponent}); rows[i].entries == nil {
			rows[i] = truncated(thin.Row(i), longBits)
		}
		for k, entry := range rows[i].entries {
			rounded.Row(i)[k] = math.Ldexp(float64(entry), rows[i].exponent)
		}
	}
	lost := 0.0
	for _, e := range f.objective {
		if e.Row != e.Col {
			lost += 2 * e.Value * (dense.Dot(v[e.Row], v[e.Col]) - dense.Dot(rounded.Row(e.Row), rounded.Row(e.Col)))
		}
	}
	if !(lost <= loss) {
		return nil
	}
	return rows
}

// leadingColumns turns V to its principal axes, drops those that cost about loss together, and restores the lengths of the rows.
// It returns no columns if V is not finite.
func (f *FixedDiagonal) leadingColumns(v [][]float64, weights []float64, loss float64) dense.Matrix {
	n, rank := len(v), len(v[0])
	unit, axes, turned := dense.New(n, rank), dense.New(rank, rank), dense.New(n, rank)
	for i, row := range v {
		dense.Axpy(1/f.lengths[i], row, unit.Row(i))
	}
	dense.Gemm(1, true, false, -1, unit, unit, 0, axes) // negated, so that the longest axis comes first
	if dense.SymEigen(1, axes, make([]float64, rank), true) != nil {
		return dense.Matrix{}
	}
	dense.Gemm(1, false, true, 1, unit, axes, 0, turned)
	dropped := make([]float64, n) // of the square of each row, which is then stretched by half as much
	for ; rank > 1; rank-- {
		cost := 0.0
		for i := range dropped {
			x := turned.Row(i)[rank-1]
			dropped[i] += x * x
			cost += weights[i] * dropped[i] * dropped[i] / 4
		}
		if !(cost <= loss) || slices.Max(dropped) > 0.5 { // a row of no weight must keep a direction too
			break
		}
	}
	thin := dense.New(n, rank)
	for i := range n {
		row := turned.Row(i)[:rank]
		dense.Axpy(f.lengths[i]/math.Sqrt(dense.Dot(row, row)), row, thin.Row(i))
	}
	return thin
}

// point puts the rows, none of which is too long, in their blocks.
func (f *FixedDiagonal) point(rows []integerRow) *certificates.SDPPoint {
	factors, rests := make([]certificates.PointBlock, len(f.blocks)), make([]exact.Vector, len(f.blocks))
	for i, e := range f.rows {
		rest := f.diagonal[i]
		if block := &factors[e.Block]; f.blocks[e.Block].Cone == problem.PSD {
			if size := f.blocks[e.Block].Size; block.Factor == nil {
				*block = certificates.PointBlock{Exponent: rows[i].exponent, Scale: make([]int, size), Factor: make([][]*big.Int, size)}
			}
			block.Factor[e.Row], rest = rows[i].exact(rest)
			block.Scale[e.Row] = rows[i].exponent - block.Exponent
		}
		if rest.Sign() != 0 {
			rests[e.Block] = append(rests[e.Block], exact.Term{Index: e.Row, Value: rest})
		}
	}
	x := &certificates.SDPPoint{Face: []certificates.FacePart{}}
	whole := true // each block is its factor alone
	for b, block := range factors {
		whole = whole && rests[b] == nil && block.Factor != nil
		if rests[b] != nil {
			basis := problem.Convert(rests[b], func(t exact.Term) exact.Vector { return problem.Unit(t.Index) })
			x.Face = append(x.Face, certificates.FacePart{Block: b, Cone: problem.Nonnegative, Basis: basis})
			x.Blocks = append(x.Blocks, certificates.PointBlock{Values: problem.Convert(rests[b], func(t exact.Term) *big.Rat { return t.Value })})
		}
		if !slices.ContainsFunc(block.Scale, func(scale int) bool { return scale != 0 }) {
			block.Scale = nil
		}
		if block.Factor != nil {
			x.Face, x.Blocks = append(x.Face, certificates.FacePart{Block: b, Cone: problem.PSD}), append(x.Blocks, block)
		}
	}
	if whole {
		x.Face = nil
	}
	return x
}

// exact returns the integers of the row, and what its square lacks of the diagonal.
func (r integerRow) exact(diagonal *big.Rat) (entries []*big.Int, rest *big.Rat) {
	// The entries share their allocations.
	integers, words := make([]big.Int, len(r.entries)), make([]big.Word, len(r.entries))
	entries = make([]*big.Int, len(r.entries))
	var used, square big.Int
	for k, entry := range r.entries {
		entries[k] = integers[k].SetBits(words[k : k : k+1]).SetInt64(entry)
		used.Add(&used, square.Mul(entries[k], entries[k]))
	}
	up, down := uint(max(0, 2*r.exponent)), uint(max(0, -2*r.exponent))
	used.Lsh(used.Mul(&used, diagonal.Denom()), up)
	used.Sub(square.Lsh(diagonal.Num(), down), &used)
	return entries, new(big.Rat).SetFrac(&used, square.Lsh(diagonal.Denom(), down))
}
