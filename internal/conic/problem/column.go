package problem

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/face"
)

// A Column is a scalar variable of (X): its coefficient in each matrix, F₀ at index 0.
type Column struct {
	Block, Row   int
	Coefficients exact.Vector
}

// Columns returns the scalar variables in the blocks of a separable cone that some matrix uses.
func (p *Problem) Columns(cone Cone) []Column {
	var columns []Column
	indexOf := map[[2]int]int{}
	for _, e := range p.Entries {
		if p.Blocks[e.Block].Cone != cone {
			continue
		}
		k, seen := indexOf[[2]int{e.Block, e.Row}]
		if !seen {
			k, columns = len(columns), append(columns, Column{Block: e.Block, Row: e.Row})
			indexOf[[2]int{e.Block, e.Row}] = k
		}
		columns[k].Coefficients = append(columns[k].Coefficients, exact.Term{Index: e.Matrix, Value: e.Value})
	}
	return columns
}

// Equation returns Σ yᵢFᵢ − F₀ = 0 at the column as an equation for linsolve, with the constant at index m.
func (c Column) Equation(m int) exact.Vector {
	var row exact.Vector
	for _, t := range c.Coefficients {
		if t.Index > 0 {
			row = append(row, exact.Term{Index: t.Index - 1, Value: t.Value})
		}
	}
	if len(row) < len(c.Coefficients) {
		row = append(row, exact.Term{Index: m, Value: new(big.Rat).Neg(c.Coefficients[0].Value)})
	}
	return row
}

// SpanEquations returns the linear equations that keep each block of the slack within its span,
// as columns. It leaves out the matrices that skip names.
func (p *Problem) SpanEquations(spans []face.Span, skip func(matrix int) bool) []Column {
	// The slack must annihilate the complement of its span. byRow files that basis by coordinate.
	byRow := make([][]exact.Vector, len(p.Blocks))
	for b, block := range p.Blocks {
		byRow[b] = make([]exact.Vector, block.Size)
		for k, vector := range spans[b].Complement(block.Size).Basis {
			for _, t := range vector {
				byRow[b][t.Index] = append(byRow[b][t.Index], exact.Term{Index: k, Value: t.Value})
			}
		}
	}
	var equations []Column
	indexOf := map[[3]int32]int{}
	add := func(e Entry, row int, terms exact.Vector) {
		for _, t := range terms {
			key := [3]int32{int32(e.Block), int32(row), int32(t.Index)}
			k, seen := indexOf[key]
			if !seen {
				k, indexOf[key], equations = len(equations), len(equations), append(equations, Column{})
			}
			value := e.Value
			if !t.Value.IsInt() || t.Value.Num().Cmp(one.Num()) != 0 { // most are 1, and need no new number
				value = new(big.Rat).Mul(value, t.Value)
			}
			equations[k].Coefficients = append(equations[k].Coefficients, exact.Term{Index: e.Matrix, Value: value})
		}
	}
	for _, e := range p.Entries {
		switch {
		case skip(e.Matrix):
		case p.Blocks[e.Block].Cone != PSD:
			add(e, 0, byRow[e.Block][e.Row])
		case e.Row != e.Col:
			add(e, e.Col, byRow[e.Block][e.Row])
			fallthrough
		default:
			add(e, e.Row, byRow[e.Block][e.Col])
		}
	}
	for k := range equations {
		equations[k].Coefficients = Collect(equations[k].Coefficients)
	}
	equations = slices.DeleteFunc(equations, func(c Column) bool { return len(c.Coefficients) == 0 })
	slices.SortStableFunc(equations, func(a, b Column) int { return len(a.Coefficients) - len(b.Coefficients) })
	return equations
}

// Homogeneous returns the column without its entry of F₀.
func (c Column) Homogeneous() Column {
	if len(c.Coefficients) > 0 && c.Coefficients[0].Index == 0 {
		c.Coefficients = c.Coefficients[1:]
	}
	return c
}
