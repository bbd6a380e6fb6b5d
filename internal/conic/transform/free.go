package transform

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// A freeVariable is the difference of two rays in the cone: that of plus, and that of minus times factor.
type freeVariable struct {
	plus, minus problem.Column
	factor      *big.Rat
}

// findTwins pairs the nonnegative columns that are opposite, which is how an equation on y is written as two inequalities.
func findTwins(p *problem.Problem) (twins []freeVariable) {
	byPattern := map[string][]problem.Column{}
	var patterns []string
	for _, c := range p.Columns(problem.Nonnegative) {
		var pattern []byte
		for _, t := range c.Coefficients {
			pattern = append(pattern, byte(t.Index), byte(t.Index>>8), byte(t.Index>>16), byte(t.Value.Sign()*c.Coefficients[0].Value.Sign()))
		}
		byPattern[string(pattern)] = append(byPattern[string(pattern)], c)
		if len(byPattern[string(pattern)]) == 2 {
			patterns = append(patterns, string(pattern))
		}
	}
	for _, pattern := range patterns {
		unpaired := map[string]problem.Column{}
		for _, c := range byPattern[pattern] {
			var direction strings.Builder
			lead := c.Coefficients[0].Value
			for _, t := range c.Coefficients {
				direction.WriteString(" " + new(big.Rat).Quo(t.Value, lead).String())
			}
			opposite := fmt.Sprint(-lead.Sign(), direction.String())
			if twin, found := unpaired[opposite]; found {
				factor := new(big.Rat).Quo(twin.Coefficients[0].Value, lead)
				twins = append(twins, freeVariable{twin, c, factor.Neg(factor)})
				delete(unpaired, opposite)
			} else {
				unpaired[fmt.Sprint(lead.Sign(), direction.String())] = c
			}
		}
	}
	return twins
}

// GatherFree moves twins and free variables to one new free block, without those whose
// equation on y follows from the others. The rows that they leave behind are unused.
func (r Reduction) GatherFree() (gathered Reduction, changed bool) {
	p, m := r.Problem, len(r.Problem.Costs)
	variables := findTwins(p)
	changed = len(variables) > 0
	for _, c := range p.Columns(problem.Free) {
		variables = append(variables, freeVariable{c, c, big.NewRat(-1, 1)})
	}
	moved := map[[2]int]bool{}
	equalities := linsolve.New(m)
	var kept []freeVariable
	for _, variable := range variables {
		moved[[2]int{variable.plus.Block, variable.plus.Row}], moved[[2]int{variable.minus.Block, variable.minus.Row}] = true, true
		// An equation that contradicts the others stays, so that (Y) stays infeasible.
		if equalities.Add(variable.plus.Equation(m)) != linsolve.Redundant {
			kept = append(kept, variable)
		}
	}
	if !changed && len(kept) == len(variables) {
		return r, false
	}
	next := &problem.Problem{Costs: p.Costs, Blocks: append(slices.Clone(p.Blocks), problem.Block{Cone: problem.Free, Size: len(kept)})}
	next.Entries = slices.DeleteFunc(slices.Clone(p.Entries), func(e problem.Entry) bool { return moved[[2]int{e.Block, e.Row}] })
	for k, variable := range kept {
		for _, t := range variable.plus.Coefficients {
			next.Entries = append(next.Entries, problem.Entry{Matrix: t.Index, Block: len(p.Blocks), Row: k, Col: k, Value: t.Value})
		}
	}
	next.Normalize()
	return r.then(next, gathering{block: len(p.Blocks), variables: kept}), true
}

// A gathering has put these variables in a new block.
type gathering struct {
	sameEquations
	block     int
	variables []freeVariable
}

// liftX replaces the part of x in the gathered block by two rays for each variable.
// Twice the columns only add to the Gram matrix, so its floor holds.
func (g gathering) liftX(x *certificates.SDPPoint) *certificates.SDPPoint {
	at := slices.IndexFunc(x.Face, func(part certificates.FacePart) bool { return part.Block == g.block })
	if at < 0 {
		return x
	}
	free := x.Blocks[at]
	x.Face, x.Blocks = slices.Delete(x.Face, at, at+1), slices.Delete(x.Blocks, at, at+1)
	partOf := map[int]int{}
	addRay := func(c problem.Column, length, value *big.Rat, scale int) {
		k, seen := partOf[c.Block]
		if !seen {
			k, partOf[c.Block] = len(x.Face), len(x.Face)
			x.Face = append(x.Face, certificates.FacePart{Block: c.Block, Cone: problem.Nonnegative})
			x.Blocks = append(x.Blocks, certificates.PointBlock{})
		}
		x.Face[k].Basis = append(x.Face[k].Basis, exact.Vector{{Index: c.Row, Value: length}})
		x.Blocks[k].Values, x.Blocks[k].Scale = append(x.Blocks[k].Values, value), append(x.Blocks[k].Scale, scale)
	}
	for k, variable := range g.variables {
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
