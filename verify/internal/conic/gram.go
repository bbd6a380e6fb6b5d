package conic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// gramAbove proves G ⪰ Diag(floor) on the equations whose floor is positive.
//
// G is a sum of one PSD matrix for each position. Those of the positions that
// only one equation touches are diagonal, and often enough by themselves.
func (p *scaledPoint) gramAbove(ctx context.Context, floor []*big.Rat, order []int, env proof.Env) error {
	columns := p.emptyColumns()
	needed := make([]*big.Rat, len(floor)) // the floor in the units of the integers
	for i, g := range floor {
		needed[i] = new(big.Rat)
		if g.Sign() <= 0 {
			continue
		}
		unit, f := p.unitOf(i+1), p.data.matrices[i+1]
		needed[i] = quotient(g, exact.Product(unit, unit))
		for k, at := range f.at {
			columns[at].Terms = append(columns[at].Terms, psd.Term{Row: i, Value: f.values[k]})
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
	gram, err := psd.Gram(ctx, columns, len(floor), multiple, env)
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

// emptyColumns returns one for each position, with room for the equations that touch it.
func (p *scaledPoint) emptyColumns() []psd.Column {
	counts, total := make([]int, len(p.data.positions)), 0
	for _, f := range p.data.matrices[1:] {
		for _, at := range f.at {
			counts[at]++
		}
		total += len(f.at)
	}
	columns, store := make([]psd.Column, len(counts)), make([]psd.Term, total)
	for at, count := range counts {
		columns[at] = psd.Column{Terms: store[:0:count], Shift: p.shifts[at], Twice: p.twice(int32(at)) == 1}
		store = store[count:]
	}
	return columns
}

// takePrivate empties the columns of one term, and lowers the need by what they give.
func (p *scaledPoint) takePrivate(columns []psd.Column, needed []*big.Rat) {
	sums := proof.Zeros(len(needed))
	var square big.Int
	for at, column := range columns {
		if len(column.Terms) == 1 {
			t := column.Terms[0]
			square.Mul(t.Value, t.Value)
			sums[t.Row].Add(&sums[t.Row], square.Lsh(&square, 2*p.shifts[at]+p.twice(int32(at))))
			columns[at].Terms = nil
		}
	}
	for i, g := range needed {
		needed[i] = difference(g, new(big.Rat).SetInt(&sums[i]))
	}
}
