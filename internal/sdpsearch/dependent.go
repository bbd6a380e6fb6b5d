package sdpsearch

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// findDependencies returns the equations that are exact combinations of others.
// If one contradicts the others, it returns multipliers with Σ yᵢFᵢ = 0 and cᵀy < 0.
func findDependencies(ctx context.Context, p *certificates.SDPProblem) (dependent []certificates.Dependency, ray []*big.Rat) {
	rows, positions := equationRows(p)
	suspects := withoutPrivatePosition(rows, positions)
	slices.SortStableFunc(suspects, func(i, j int) int { return len(rows[i]) - len(rows[j]) })
	system := linsolve.New(positions)
	var independent []int
	for _, i := range suspects {
		if ctx.Err() != nil {
			return nil, nil
		}
		if system.Add(rows[i]) == linsolve.Independent {
			independent = append(independent, i)
			continue
		}
		support := system.Support(rows[i])
		for k := range support {
			support[k] = independent[support[k]]
		}
		d := certificates.Dependency{Equation: i, Combination: combinationOf(rows, i, support)}
		if excess := new(big.Rat).Sub(d.Combination.Dot(p.Costs), p.Costs[i]); excess.Sign() != 0 {
			sign := big.NewRat(int64(excess.Sign()), 1)
			ray = slices.Repeat([]*big.Rat{new(big.Rat)}, len(rows))
			ray[i] = sign
			for _, t := range d.Combination {
				ray[t.Index] = new(big.Rat).Neg(new(big.Rat).Mul(t.Value, sign))
			}
			return nil, ray
		}
		dependent = append(dependent, d)
	}
	return dependent, nil
}

// combinationOf returns the weights with which the independent rows of support add up to row i.
func combinationOf(rows []exact.Vector, i int, support []int) exact.Vector {
	slices.Sort(support)
	byPosition := map[int]exact.Vector{}
	for k, j := range append(support, i) {
		for _, t := range rows[j] {
			byPosition[t.Index] = append(byPosition[t.Index], exact.Term{Index: k, Value: t.Value})
		}
	}
	system := linsolve.New(len(support))
	for _, position := range slices.Sorted(maps.Keys(byPosition)) {
		if system.Rank() < len(support) {
			system.Add(byPosition[position])
		}
	}
	var combination exact.Vector
	for k, weight := range system.Complete(slices.Repeat([]*big.Rat{one}, len(support))) {
		combination = append(combination, exact.Term{Index: support[k], Value: new(big.Rat).Neg(weight)})
	}
	return combination
}

// equationRows returns each Fᵢ as a vector over the positions that any of them uses.
func equationRows(p *certificates.SDPProblem) (rows []exact.Vector, positions int) {
	indexOf := map[[3]int32]int{}
	rows = make([]exact.Vector, len(p.Costs))
	for i, entries := range p.Matrices()[1:] {
		for _, e := range entries {
			position := [3]int32{int32(e.Block), int32(e.Row), int32(e.Col)}
			index, seen := indexOf[position]
			if !seen {
				index, indexOf[position] = len(indexOf), len(indexOf)
			}
			rows[i] = append(rows[i], exact.Term{Index: index, Value: e.Value})
		}
		rows[i] = collect(rows[i])
	}
	return rows, len(indexOf)
}

// withoutPrivatePosition peels off each row that alone uses some position, since it takes part in no dependency.
func withoutPrivatePosition(rows []exact.Vector, positions int) (rest []int) {
	// While a position has one user, the sum of its users names that one.
	users, sum := make([]int32, positions), make([]int, positions)
	for i, row := range rows {
		for _, t := range row {
			users[t.Index]++
			sum[t.Index] += i
		}
	}
	var private []int
	for at, count := range users {
		if count == 1 {
			private = append(private, at)
		}
	}
	peeled := make([]bool, len(rows))
	for ; len(private) > 0; private = private[1:] {
		if users[private[0]] != 1 {
			continue
		}
		i := sum[private[0]]
		peeled[i] = true
		for _, t := range rows[i] {
			sum[t.Index] -= i
			if users[t.Index]--; users[t.Index] == 1 {
				private = append(private, t.Index)
			}
		}
	}
	for i := range rows {
		if !peeled[i] {
			rest = append(rest, i)
		}
	}
	return rest
}

// dropEquations returns the view without the dependent equations.
func dropEquations(v view, dependent []certificates.Dependency) view {
	m := len(v.problem.Costs)
	dropped := make([]bool, m)
	for _, d := range dependent {
		dropped[d.Equation] = true
	}
	next := &certificates.SDPProblem{Blocks: v.problem.Blocks}
	var survivors, kept []int
	for i, entries := range v.problem.Matrices() {
		if i > 0 && dropped[i-1] {
			continue
		}
		if i > 0 {
			survivors, kept, next.Costs = append(survivors, i-1), append(kept, v.kept[i-1]), append(next.Costs, v.problem.Costs[i-1])
		}
		for _, e := range entries {
			e.Matrix = len(next.Costs)
			next.Entries = append(next.Entries, e)
		}
	}
	v = v.derive(next, func(x *certificates.SDPPoint) *certificates.SDPPoint {
		return restoreEquations(x, survivors, dependent)
	})
	v.kept = kept
	return v
}

// restoreEquations renumbers the equations of x, and lists the dropped ones by those that x still finds independent.
func restoreEquations(x *certificates.SDPPoint, survivors []int, dropped []certificates.Dependency) *certificates.SDPPoint {
	if x.GramFloor == nil { // an exact point
		return x
	}
	m := len(survivors) + len(dropped)
	floor, independentForm := slices.Repeat([]*big.Rat{new(big.Rat)}, m), make([]exact.Vector, m)
	for k, i := range survivors {
		floor[i], independentForm[i] = x.GramFloor[k], unit(i)
	}
	var dependent []certificates.Dependency
	for _, d := range x.Dependent {
		renumbered := certificates.Dependency{Equation: survivors[d.Equation]}
		for _, t := range d.Combination {
			renumbered.Combination = append(renumbered.Combination, exact.Term{Index: survivors[t.Index], Value: t.Value})
		}
		independentForm[renumbered.Equation], dependent = renumbered.Combination, append(dependent, renumbered)
	}
	for k, j := range x.Pinned {
		x.Pinned[k] = survivors[j]
	}
	var order []int
	for _, k := range x.GramOrder {
		order = append(order, survivors[k])
	}
	for _, d := range dropped {
		dependent = append(dependent, certificates.Dependency{Equation: d.Equation, Combination: combine(d.Combination, independentForm)})
		if order != nil {
			order = append(order, d.Equation)
		}
	}
	x.GramFloor, x.GramOrder, x.Dependent = floor, order, dependent
	return x
}
