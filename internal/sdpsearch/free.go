package sdpsearch

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// A column is a scalar variable of (X): its coefficient in each matrix, F₀ at index 0.
type column struct {
	block, row   int
	coefficients exact.Vector
}

func columnsOf(p *certificates.SDPProblem, cone certificates.Cone) []column {
	var columns []column
	indexOf := map[[2]int]int{}
	for _, e := range p.Entries {
		if p.Blocks[e.Block].Cone != cone {
			continue
		}
		k, seen := indexOf[[2]int{e.Block, e.Row}]
		if !seen {
			k, columns = len(columns), append(columns, column{block: e.Block, row: e.Row})
			indexOf[[2]int{e.Block, e.Row}] = k
		}
		columns[k].coefficients = append(columns[k].coefficients, exact.Term{Index: e.Matrix, Value: e.Value})
	}
	return columns
}

// equation returns Σ yᵢFᵢ − F₀ = 0 at the column as an equation for linsolve, with the constant, if wanted, at index m.
func (c column) equation(m int, constant bool) exact.Vector {
	var row exact.Vector
	for _, t := range c.coefficients {
		if t.Index > 0 {
			row = append(row, exact.Term{Index: t.Index - 1, Value: t.Value})
		}
	}
	if first := c.coefficients[0]; first.Index == 0 && constant {
		row = append(row, exact.Term{Index: m, Value: new(big.Rat).Neg(first.Value)})
	}
	return row
}

// equalitiesOf returns the equations that the free blocks put on y, or nil if there are none.
func equalitiesOf(p *certificates.SDPProblem, constant bool) *linsolve.System {
	columns := columnsOf(p, certificates.ConeFree)
	if len(columns) == 0 {
		return nil
	}
	equalities := linsolve.New(len(p.Costs))
	for _, c := range columns {
		equalities.Add(c.equation(len(p.Costs), constant))
	}
	return equalities
}

// A freeVariable is the difference of two rays in the cone: that of plus, and that of minus times factor.
type freeVariable struct {
	plus, minus column
	factor      *big.Rat
}

// findTwins pairs the nonnegative columns that are opposite, which is how an equation on y is written as two inequalities.
func findTwins(p *certificates.SDPProblem) (twins []freeVariable) {
	byPattern := map[string][]column{}
	var patterns []string
	for _, c := range columnsOf(p, certificates.ConeNonnegative) {
		var pattern []byte
		for _, t := range c.coefficients {
			pattern = append(pattern, byte(t.Index), byte(t.Index>>8), byte(t.Index>>16), byte(t.Value.Sign()*c.coefficients[0].Value.Sign()))
		}
		if byPattern[string(pattern)] = append(byPattern[string(pattern)], c); len(byPattern[string(pattern)]) == 2 {
			patterns = append(patterns, string(pattern))
		}
	}
	for _, pattern := range patterns {
		unpaired := map[string]column{}
		for _, c := range byPattern[pattern] {
			var direction strings.Builder
			lead := c.coefficients[0].Value
			for _, t := range c.coefficients {
				direction.WriteString(" " + new(big.Rat).Quo(t.Value, lead).String())
			}
			opposite := fmt.Sprint(-lead.Sign(), direction.String())
			if twin, found := unpaired[opposite]; found {
				factor := new(big.Rat).Quo(twin.coefficients[0].Value, lead)
				twins = append(twins, freeVariable{twin, c, factor.Neg(factor)})
				delete(unpaired, opposite)
			} else {
				unpaired[fmt.Sprint(lead.Sign(), direction.String())] = c
			}
		}
	}
	return twins
}

// gatherFree moves twins and free variables to one new free block, without those whose
// equation on y follows from the others. The rows that they leave behind are unused.
func gatherFree(v view) (gathered view, changed bool) {
	p, m := v.problem, len(v.problem.Costs)
	variables := findTwins(p)
	changed = len(variables) > 0
	for _, c := range columnsOf(p, certificates.ConeFree) {
		variables = append(variables, freeVariable{c, c, big.NewRat(-1, 1)})
	}
	moved := map[[2]int]bool{}
	equalities := linsolve.New(m)
	var kept []freeVariable
	for _, variable := range variables {
		moved[[2]int{variable.plus.block, variable.plus.row}], moved[[2]int{variable.minus.block, variable.minus.row}] = true, true
		// An equation that contradicts the others stays, so that (Y) stays infeasible.
		if equalities.Add(variable.plus.equation(m, true)) != linsolve.Redundant {
			kept = append(kept, variable)
		}
	}
	if !changed && len(kept) == len(variables) {
		return v, false
	}
	next := &certificates.SDPProblem{Costs: p.Costs, Blocks: append(slices.Clone(p.Blocks), certificates.Block{Cone: certificates.ConeFree, Size: len(kept)})}
	next.Entries = slices.DeleteFunc(slices.Clone(p.Entries), func(e certificates.SDPEntry) bool { return moved[[2]int{e.Block, e.Row}] })
	for k, variable := range kept {
		for _, t := range variable.plus.coefficients {
			next.Entries = append(next.Entries, certificates.SDPEntry{Matrix: t.Index, Block: len(p.Blocks), Row: k, Col: k, Value: t.Value})
		}
	}
	next.Normalize()
	return v.derive(next, func(x *certificates.SDPPoint) *certificates.SDPPoint { return scatterFree(x, len(p.Blocks), kept) }), true
}

// scatterFree replaces the part of x in the gathered block by two rays for each variable.
// Twice the columns only add to the Gram matrix, so its floor holds.
func scatterFree(x *certificates.SDPPoint, gathered int, variables []freeVariable) *certificates.SDPPoint {
	at := slices.IndexFunc(x.Face, func(part certificates.FacePart) bool { return part.Block == gathered })
	if at < 0 {
		return x
	}
	free := x.Blocks[at]
	x.Face, x.Blocks = slices.Delete(x.Face, at, at+1), slices.Delete(x.Blocks, at, at+1)
	partOf := map[int]int{}
	addRay := func(c column, length, value *big.Rat, scale int) {
		k, seen := partOf[c.block]
		if !seen {
			k, partOf[c.block] = len(x.Face), len(x.Face)
			x.Face = append(x.Face, certificates.FacePart{Block: c.block, Cone: certificates.ConeNonnegative})
			x.Blocks = append(x.Blocks, certificates.PointBlock{})
		}
		x.Face[k].Basis = append(x.Face[k].Basis, exact.Vector{{Index: c.row, Value: length}})
		x.Blocks[k].Values, x.Blocks[k].Scale = append(x.Blocks[k].Values, value), append(x.Blocks[k].Scale, scale)
	}
	for k, variable := range variables {
		scale, room := 0, new(big.Rat).Abs(free.Values[k])
		if len(free.Scale) > 0 {
			scale = free.Scale[k]
		}
		if x.Margin != nil {
			room.Add(room, new(big.Rat).Mul(x.Margin, exact.Pow2(2*scale)))
		}
		addRay(variable.plus, one, new(big.Rat).Add(room, free.Values[k]), scale)
		// The factor goes into the value: a ray's length would count twice where the column lies in a matrix block.
		size := new(big.Rat).Abs(variable.factor)
		scale += (bignum.Log2(size) - 1) >> 1
		addRay(variable.minus, big.NewRat(int64(variable.factor.Sign()), 1), size.Mul(size, room), scale)
	}
	return x
}
