package conic

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/conecert/conecert/exact"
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
// G is a sum of one PSD matrix for each position, so it is enough to prove this
// for a part of the sum. The positions that only one equation touches give a
// diagonal part, which is tried first.
func (p *scaledPoint) gramAbove(ctx context.Context, floor []*big.Rat, order []int, env proof.Env) error {
	columns := make([][]gramTerm, len(p.data.positions))
	needed := make([]*big.Rat, len(floor)) // the floor in the units of the integers
	for i, g := range floor {
		if needed[i] = new(big.Rat); g.Sign() <= 0 {
			continue
		}
		unit, f := p.unitOf(i+1), p.data.matrices[i+1]
		needed[i].Quo(g, unit.Mul(unit, unit))
		for k, at := range f.at {
			columns[at] = append(columns[at], gramTerm{i, f.values[k]})
		}
	}
	if p.privatePartAbove(columns, needed) {
		return nil
	}
	diagonal, multiple, err := clearWithin(needed, env)
	if err != nil {
		return err
	}
	gram, err := p.gram(ctx, columns, needed, multiple.BitLen(), env)
	if err != nil {
		return err
	}
	for _, e := range gram.Entries {
		e.Value.Mul(e.Value, multiple)
	}
	for i, g := range diagonal {
		gram.Entries = append(gram.Entries, exact.Entry{Row: i, Col: i, Value: new(big.Int).Neg(g)})
	}
	if len(order) == 0 {
		order = nil
	}
	if err := psd.Check(ctx, gram, order, env); err != nil {
		return fmt.Errorf("the Gram matrix of the equations, less its floor: %w", err)
	}
	return nil
}

func (p *scaledPoint) privatePartAbove(columns [][]gramTerm, needed []*big.Rat) bool {
	sums := make([]big.Int, len(needed))
	var square big.Int
	for at, column := range columns {
		if len(column) == 1 {
			t := column[0]
			square.Mul(t.value, t.value)
			sums[t.equation].Add(&sums[t.equation], square.Lsh(&square, 2*p.shifts[at]+p.twice(int32(at))))
		}
	}
	for i, g := range needed {
		if sums[i].Cmp(exact.Ceil(g)) < 0 {
			return false
		}
	}
	return true
}

// gram returns the Gram matrix of the shifted integers, on the equations that have a positive need.
func (p *scaledPoint) gram(ctx context.Context, columns [][]gramTerm, needed []*big.Rat, spareBits int, env proof.Env) (exact.Symmetric, error) {
	m := len(needed)
	pairs, bits := 0.0, 0
	for at, column := range columns {
		pairs += float64(len(column)) * float64(len(column)+1) / 2
		for _, t := range column {
			bits = max(bits, t.value.BitLen()+int(p.shifts[at]))
		}
	}
	const bytesPerEntry = 100
	if err := env.Afford(min(pairs, float64(m)*float64(m+1)/2) * float64(bytesPerEntry+(2*bits+spareBits)/8)); err != nil {
		return exact.Symmetric{}, err
	}
	crowded := p.takeCrowded(columns, m)
	short := p.takeShort(columns)
	rows := make([][]exact.Entry, m)
	proof.Parallel(env.Threads, m, func(i int) {
		if needed[i].Sign() > 0 && ctx.Err() == nil {
			rows[i] = p.gramRow(i, columns, crowded, short)
		}
	})
	if ctx.Err() != nil {
		return exact.Symmetric{}, proof.Undecided("stopped before the Gram matrix was formed")
	}
	gram := exact.Symmetric{Size: m}
	for _, row := range rows {
		gram.Entries = append(gram.Entries, row...)
	}
	return gram, nil
}

// takeCrowded moves the columns that most equations touch into dense rows, where
// products are many times faster. It returns nil if there are none.
func (p *scaledPoint) takeCrowded(columns [][]gramTerm, m int) *exact.Rows {
	rows, zero := make([][]*big.Int, m), new(big.Int)
	width := 0
	for at, column := range columns {
		if len(column) < max(16, m/3) {
			continue
		}
		copies := 1 + int(p.twice(int32(at)))
		for i := range rows {
			rows[i] = append(rows[i], zero, zero)[:width+copies]
		}
		for _, t := range column {
			shifted := new(big.Int).Lsh(t.value, p.shifts[at])
			rows[t.equation][width], rows[t.equation][width+copies-1] = shifted, shifted
		}
		columns[at], width = nil, width+copies
	}
	if width == 0 {
		return nil
	}
	return exact.NewRows(rows)
}

// A shortTerm is a gramTerm, shifted, that still fits an int when it is doubled.
type shortTerm struct{ equation, value int }

// takeShort moves the columns that consist of such terms to where they need no math/big.
func (p *scaledPoint) takeShort(columns [][]gramTerm) [][]shortTerm {
	short := make([][]shortTerm, len(columns))
	for at, column := range columns {
		shift := p.shifts[at]
		if slices.ContainsFunc(column, func(t gramTerm) bool { return uint(t.value.BitLen())+shift > strconv.IntSize-2 }) {
			continue
		}
		short[at], columns[at] = make([]shortTerm, len(column)), nil
		for k, t := range column {
			short[at][k] = shortTerm{t.equation, int(t.value.Int64()) << shift}
		}
	}
	return short
}

// addShortProducts adds to sum(j) what the short columns give to the entry (i, j), for j ≤ i.
func (p *scaledPoint) addShortProducts(i int, short [][]shortTerm, sum func(j int) *big.Int) {
	sums := make([]exact.ProductSum, i+1)
	f := p.data.matrices[i+1]
	for k, at := range f.at {
		if len(short[at]) == 0 {
			continue
		}
		weighted := int(f.values[k].Int64()) << (p.shifts[at] + p.twice(at))
		for _, t := range short[at] {
			if t.equation > i {
				break
			}
			sums[t.equation].Add(weighted, t.value)
		}
	}
	var total big.Int
	for j := range sums {
		if sums[j] != (exact.ProductSum{}) {
			sum(j).Add(sum(j), sums[j].Int(&total))
		}
	}
}

// gramRow returns row i up to the diagonal. Columns list their equations in order.
func (p *scaledPoint) gramRow(i int, columns [][]gramTerm, crowded *exact.Rows, short [][]shortTerm) []exact.Entry {
	var row []exact.Entry
	sums := make([]*big.Int, i+1)
	sum := func(j int) *big.Int {
		if sums[j] == nil {
			sums[j] = new(big.Int)
			row = append(row, exact.Entry{Row: i, Col: j, Value: sums[j]})
		}
		return sums[j]
	}
	for j := 0; crowded != nil && j <= i; j++ {
		crowded.Dot(sum(j), i, j)
	}
	p.addShortProducts(i, short, sum)
	var weighted, product big.Int
	f := p.data.matrices[i+1]
	for k, at := range f.at {
		if len(columns[at]) == 0 {
			continue
		}
		weighted.Lsh(f.values[k], 2*p.shifts[at]+p.twice(at))
		for _, t := range columns[at] {
			if t.equation > i {
				break
			}
			s := sum(t.equation)
			s.Add(s, product.Mul(&weighted, t.value))
		}
	}
	return row
}
