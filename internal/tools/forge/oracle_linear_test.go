package forge

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// An affine function has a coefficient for each variable, counted from 0, and may have these two more.
type affine map[int]*big.Rat

const constant, level = -1, -2

// plus returns a + factor·b.
func (a affine) plus(factor *big.Rat, b affine) affine {
	sum := affine{}
	maps.Copy(sum, a)
	for j, x := range b {
		y := new(big.Rat).Mul(factor, x)
		addIf(y, a[j] != nil, a[j])
		if sum[j] = y; y.Sign() == 0 {
			delete(sum, j)
		}
	}
	return sum
}

func (a affine) times(sign int) affine { return affine{}.plus(big.NewRat(int64(sign), 1), a) }

func (a affine) less(x *big.Rat) affine { return a.plus(x, affine{constant: big.NewRat(-1, 1)}) }

func variable(j int) affine { return affine{j: big.NewRat(1, 1)} }

func affineOf(terms exact.Vector) affine {
	a := affine{}
	for _, t := range terms {
		a = a.plus(t.Value, variable(t.Index))
	}
	return a
}

// A system asks that each of its functions is at least 0.
type system []affine

func (s system) within(a affine, lower, upper *big.Rat) system {
	if lower != nil {
		s = append(s, a.less(lower))
	}
	if upper != nil {
		s = append(s, a.less(upper).times(-1))
	}
	return s
}

func (s system) inCone(a affine, cone certificates.Cone) system {
	zero := new(big.Rat)
	bounds, linear := map[certificates.Cone][2]*big.Rat{"free": {}, "zero": {zero, zero}, "nonnegative": {zero}, "nonpositive": {nil, zero}}[cone]
	if !linear {
		panic("not a linear program")
	}
	return s.within(a, bounds[0], bounds[1])
}

// without eliminates a variable by the method of Fourier and Motzkin.
func (s system) without(j int) (rest system) {
	var bySign [3]system
	for _, a := range s {
		if a[j] == nil {
			bySign[1] = append(bySign[1], a)
		} else {
			bySign[1+a[j].Sign()] = append(bySign[1+a[j].Sign()], a)
		}
	}
	seen := map[string]bool{}
	for _, a := range bySign[0] {
		for _, b := range bySign[2] {
			factor := new(big.Rat).Quo(a[j], b[j])
			if sum := a.plus(factor.Neg(factor), b); !seen[fmt.Sprint(sum)] {
				seen[fmt.Sprint(sum)], rest = true, append(rest, sum)
			}
		}
	}
	return append(rest, bySign[1]...)
}

// extreme returns the supremum of the objective, or with sense −1 its infimum, and the status that goes with an infinite one.
func (s system) extreme(objective affine, sense int) truth {
	s = append(slices.Clone(s), objective.plus(big.NewRat(-1, 1), variable(level)).times(sense))
	last := 0
	for _, a := range s {
		for j := range a {
			last = max(last, j)
		}
	}
	for j := range last + 1 {
		s = s.without(j)
	}
	found := value{infinite: sense}
	for _, a := range s {
		x := new(big.Rat)
		addIf(x, a[constant] != nil, a[constant])
		switch {
		case a[level] == nil && x.Sign() < 0:
			return truth{optimum: point(value{infinite: -sense})}.and(certificates.Infeasible)
		case a[level] != nil && found.compare(x.Neg(x.Quo(x, a[level]))) == sense:
			found = value{x: x}
		}
	}
	if found.infinite != 0 {
		return truth{optimum: point(found)}.and(certificates.Unbounded)
	}
	return truth{optimum: point(found)}
}

func senseOf(maximize bool) int {
	if maximize {
		return 1
	}
	return -1
}

func linearProgram(body certificates.Body) truth {
	p := body.(*certificates.Program).Problem
	var s system
	for j, v := range p.Variables {
		s = s.within(variable(j), v.Lower, v.Upper)
	}
	for _, row := range p.Rows {
		s = s.within(affineOf(row.Terms), row.Lower, row.Upper)
	}
	return s.extreme(affineOf(p.Costs).plus(p.Constant, variable(constant)), senseOf(p.Maximize))
}

func linearPolytope(body certificates.Body) truth {
	p := body.(*certificates.EllipsoidPolytope).Problem
	read := func(row []*big.Rat) (a affine) {
		for k, x := range row {
			a = a.plus(x, variable(k-1))
		}
		return a
	}
	var s system
	for _, row := range p.Polytope.Rows {
		s = append(s, read(row))
	}
	return s.extreme(read(p.Objective), senseOf(!p.Minimize))
}

// placeOf numbers the entries of vector blocks. The block −1 holds the constant.
func placeOf(blocks []certificates.Block, block, row int) int {
	if block < 0 {
		return constant
	}
	for _, b := range blocks[:block] {
		row += b.Size
	}
	return row
}

// inBlocks puts the function of each place into the cone of its block.
func (s system) inBlocks(blocks []certificates.Block, at func(int) affine) system {
	for b, block := range blocks {
		for row := range block.Size {
			s = s.inCone(at(placeOf(blocks, b, row)), block.Cone)
		}
	}
	return s
}

func linearConic(body certificates.Body) truth {
	p := body.(*certificates.Conic).Problem
	rows := map[int]affine{}
	for _, t := range p.Terms {
		i := placeOf(p.Constraints, t.Constraint.Block, t.Constraint.Row)
		rows[i] = rows[i].plus(t.Value, variable(placeOf(p.Variables, t.Variable.Block, t.Variable.Row)))
	}
	s := system{}.inBlocks(p.Variables, variable).inBlocks(p.Constraints, func(i int) affine { return rows[i] })
	return s.extreme(rows[constant], senseOf(p.Maximize))
}

// linearPair solves (X) and (Y) apart.
func linearPair(body certificates.Body) truth {
	p := body.(*certificates.SDP).Problem
	products, slack := map[int]affine{}, map[int]affine{}
	for _, e := range p.Entries {
		at := placeOf(p.Blocks, e.Block, e.Row)
		products[e.Matrix] = products[e.Matrix].plus(e.Value, variable(at))
		slack[at] = slack[at].plus(e.Value, variable(e.Matrix-1).times(senseOf(e.Matrix > 0)))
	}
	ofX, costs := system{}.inBlocks(p.Blocks, variable), affine{}
	for i, c := range p.Costs {
		ofX, costs = ofX.within(products[i+1], c, c), costs.plus(c, variable(i))
	}
	duals := slices.Clone(p.Blocks)
	for b := range duals {
		if duals[b].Cone == "free" {
			duals[b].Cone = "zero"
		}
	}
	x, y := ofX.extreme(products[0], 1), system{}.inBlocks(duals, func(i int) affine { return slack[i] }).extreme(costs, -1)
	t := truth{optimum: span{x.optimum.floor, y.optimum.ceiling}}
	if x.optimum.floor.infinite < 0 {
		t = t.and(certificates.DualInfeasible)
	}
	if y.optimum.ceiling.infinite > 0 {
		t = t.and(certificates.PrimalInfeasible)
	}
	return t
}
