package conic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/panel"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// A gramTerm is one equation's integer at a position.
type gramTerm struct {
	equation int
	value    *big.Int
}

// gramAbove proves G ⪰ Diag(floor) on the equations whose floor is positive.
//
// G is a sum of one PSD matrix for each position. Those of the positions that
// only one equation touches are diagonal, and often enough by themselves.
func (p *scaledPoint) gramAbove(ctx context.Context, floor []*big.Rat, order []int, env proof.Env) error {
	columns := make([][]gramTerm, len(p.data.positions))
	needed := make([]*big.Rat, len(floor)) // the floor in the units of the integers
	for i, g := range floor {
		needed[i] = new(big.Rat)
		if g.Sign() <= 0 {
			continue
		}
		unit, f := p.unitOf(i+1), p.data.matrices[i+1]
		needed[i].Quo(g, unit.Mul(unit, unit))
		for k, at := range f.at {
			columns[at] = append(columns[at], gramTerm{i, f.values[k]})
		}
	}
	p.takePrivate(columns, needed)
	if !slices.ContainsFunc(needed, func(g *big.Rat) bool { return g.Sign() > 0 }) {
		return nil
	}
	diagonal, multiple, err := env.ClearDenominators(needed)
	if err != nil {
		return err
	}
	gram, err := p.gram(ctx, columns, len(floor), multiple, env)
	if err != nil {
		return err
	}
	for i, g := range diagonal {
		gram.Entries = append(gram.Entries, exact.Entry{Row: i, Col: i, Value: new(big.Int).Neg(g)})
	}
	if err := psd.Check(ctx, gram, orNatural(order), env); err != nil {
		return fmt.Errorf("the Gram matrix of the equations, less its floor: %w", err)
	}
	return nil
}

// takePrivate empties the columns of one term, and lowers the need by what they give.
func (p *scaledPoint) takePrivate(columns [][]gramTerm, needed []*big.Rat) {
	sums := make([]big.Int, len(needed))
	var square big.Int
	for at, column := range columns {
		if len(column) == 1 {
			t := column[0]
			square.Mul(t.value, t.value)
			sums[t.equation].Add(&sums[t.equation], square.Lsh(&square, 2*p.shifts[at]+p.twice(int32(at))))
			columns[at] = nil
		}
	}
	for i, g := range needed {
		g.Sub(g, new(big.Rat).SetInt(&sums[i]))
	}
}

// gram returns a multiple of the Gram matrix of the m equations' shifted integers.
// It is Σ PPᵀ, where the panels hold the columns, twice for a position off the diagonal.
func (p *scaledPoint) gram(ctx context.Context, columns [][]gramTerm, m int, multiple *big.Int, env proof.Env) (exact.Symmetric, error) {
	var groups [][]int32 // of positions
	var crowded []int32
	pairs, terms, bits := 0.0, 0, 0
	for at, column := range columns {
		// Columns that most equations touch share a panel, where products are many times faster.
		if len(column) > m/3 {
			crowded = append(crowded, int32(at))
		} else if len(column) > 0 {
			groups = append(groups, []int32{int32(at)})
		}
		pairs += float64(len(column)) * float64(len(column)+1) / 2
		terms, bits = terms+len(column), max(bits, p.longest(column, int32(at)))
	}
	const bytesPerEntry = 100
	entries := min(pairs, float64(m)*float64(m+1)/2)
	if err := env.Afford(entries*float64(bytesPerEntry+(2*bits+multiple.BitLen())/8) + float64(terms)*float64(bits)/4); err != nil {
		return exact.Symmetric{}, err
	}
	var panels []proof.Panel
	for _, group := range slices.AppendSeq(groups, slices.Chunk(crowded, panel.Widest)) {
		panels = append(panels, p.panelOf(columns, group))
	}
	sum, _ := panel.NewSum(m, panels) // panel.Set keeps digits in range
	workers, err := sum.Workers(env)
	if err != nil {
		return exact.Symmetric{}, err
	}
	parts := make([][]exact.Entry, m)
	err = sum.Columns(ctx, workers, func(_, j int, column *panel.Column) {
		var x big.Int
		parts[j] = make([]exact.Entry, len(column.Rows))
		for k, i := range column.Rows {
			parts[j][k] = exact.Entry{Row: i, Col: j, Value: new(big.Int).Mul(column.At(i).Int(&x), multiple)}
		}
	})
	return exact.Symmetric{Size: m, Entries: slices.Concat(parts...)}, err
}

// longest returns the most bits of a column's shifted integers.
func (p *scaledPoint) longest(column []gramTerm, at int32) (bits int) {
	for _, t := range column {
		bits = max(bits, t.value.BitLen()+int(p.shifts[at]))
	}
	return bits
}

func (p *scaledPoint) panelOf(columns [][]gramTerm, group []int32) proof.Panel {
	var rows []int
	width, bits := 0, 0
	for _, at := range group {
		for _, t := range columns[at] {
			rows = append(rows, t.equation)
		}
		width, bits = width+1+int(p.twice(at)), max(bits, p.longest(columns[at], at))
	}
	slices.Sort(rows)
	result, c := panel.New(slices.Clone(slices.Compact(rows)), width, bits), 0
	for _, at := range group {
		for range 1 + p.twice(at) {
			for _, t := range columns[at] {
				r, _ := slices.BinarySearch(result.Rows, t.equation)
				panel.Set(result, r, c, t.value, int(p.shifts[at]))
			}
			c++
		}
	}
	return result
}
