package forge

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

// atCorners knows less than the truth about a linear program with uncertain decimals:
// it grants the claims that hold at every corner of the box of data.
func atCorners(body certificates.Body) (t truth) {
	p := body.(*certificates.Uncertain).Problem
	for corner := range 1 << len(p.Numbers) {
		here := linearProgram(&certificates.Program{Problem: cornerOf(p, corner)})
		v := here.optimum.floor
		if corner == 0 {
			t = here
		}
		t.statuses = slices.DeleteFunc(t.statuses, func(s certificates.Status) bool { return !slices.Contains(here.statuses, s) })
		if v.isBelow(*t.optimum.floor) {
			t.optimum.floor = v
		}
		if t.optimum.ceiling.isBelow(*v) {
			t.optimum.ceiling = v
		}
	}
	return t
}

// cornerOf moves the k-th number up if bit k of corner is set, and else down.
func cornerOf(stated certificates.StatedProblem, corner int) certificates.ProgramProblem {
	place, text := -1, ""
	next := func(x *big.Rat) *big.Rat {
		if text = ""; x == nil {
			return nil
		}
		place++
		k := slices.IndexFunc(stated.Numbers, func(n certificates.StatedNumber) bool { return n.Place == place })
		if k < 0 {
			return x
		}
		text = stated.Numbers[k].Real
		x = closedForm(text).x
		radius := slices.MaxFunc([]*big.Rat{big.NewRat(1, 1), new(big.Rat).Abs(x)}, (*big.Rat).Cmp)
		addSigned(x, corner>>k&1 == 1, radius.Mul(radius, stated.Uncertainty))
		return x
	}
	bounds := func(lower, upper **big.Rat) {
		*lower = next(*lower)
		first := text
		if *upper = next(*upper); text != "" && text == first {
			*upper = *lower // two bounds with the same text are one number
		}
	}
	p := *stated.Program
	p.Constant, p.Costs, p.Variables, p.Rows = next(p.Constant), slices.Clone(p.Costs), slices.Clone(p.Variables), slices.Clone(p.Rows)
	for k := range p.Costs {
		p.Costs[k].Value = next(p.Costs[k].Value)
	}
	for j := range p.Variables {
		bounds(&p.Variables[j].Lower, &p.Variables[j].Upper)
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		row.Terms = slices.Clone(row.Terms)
		for k := range row.Terms {
			row.Terms[k].Value = next(row.Terms[k].Value)
		}
		bounds(&row.Lower, &row.Upper)
	}
	return p
}
