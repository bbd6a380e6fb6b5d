package polyopt

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// boxWithConsequences returns the box of the profile, with proofs that the vanishing polynomials follow from its rows, or nil.
func (d *deflation) boxWithConsequences(ctx context.Context, point []*big.Rat, p rankProfile, vanishing []int) *certificates.FeasiblePoint {
	if len(p.rows) == 0 {
		return &certificates.FeasiblePoint{Point: point}
	}
	rows := slices.Clone(p.rows) // the constraints come first in a box
	isDerived := func(i int) bool { return d.tight[i].constraint == derived }
	rows = append(slices.DeleteFunc(rows, isDerived), slices.DeleteFunc(slices.Clone(p.rows), func(i int) bool { return !isDerived(i) })...)
	values := make([]exact.Polynomial, len(point))
	for v, x := range point {
		if values[v] = constant(x); slices.Contains(p.cols, v) {
			values[v] = monomial(v)
		}
	}
	var system []exact.Polynomial
	for _, i := range rows {
		system = append(system, d.tight[i].Substitute(values))
	}
	box, chosen := d.box(point, system, d.bits+spareBits, d.bits)
	if len(chosen) < len(rows) {
		return nil
	}
	for _, q := range pick(d.tight, rows) {
		if q.constraint == derived {
			box.Equations = append(box.Equations, certificates.NewPolynomial(q.Polynomial))
		} else {
			box.Constraints = append(box.Constraints, q.constraint)
		}
	}
	for _, i := range vanishing {
		if !slices.ContainsFunc(Variables(d.tight[i].Polynomial), func(v int) bool { return slices.Contains(p.cols, v) }) {
			continue // the checker evaluates it
		}
		var likely []int
		for _, row := range p.uses[i] {
			likely = append(likely, slices.Index(rows, row))
		}
		consequence := findConsequence(ctx, d.tight[i].Substitute(values), system, likely, point, d.bits/2)
		if consequence == nil {
			return nil
		}
		consequence.Constraint = d.tight[i].constraint
		box.Consequences = append(box.Consequences, *consequence)
	}
	return &certificates.FeasiblePoint{Point: point, Box: box}
}

// findConsequence returns u and q with ug = Σ qⱼFⱼ, where u is above 2^-bits at the point, or nil. It raises the degree
// step by step, first with the likely members of the system, and then with all that share variables with them or with g.
func findConsequence(ctx context.Context, g exact.Polynomial, system []exact.Polynomial, likely []int, point []*big.Rat, bits int) *certificates.Consequence {
	const mostExtraDegrees = 12
	if len(g) == 0 {
		return &certificates.Consequence{Unit: certificates.NewPolynomial(constant(one)), Factors: make([]certificates.Polynomial, len(system))}
	}
	choices := [][]int{likely}
	if all := connected(g, system); len(all) > len(likely) {
		choices = append(choices, all)
	}
	for extra := range mostExtraDegrees {
		for _, members := range choices {
			least := g.Degree()
			for _, f := range pick(system, members) {
				least = max(least, f.Degree())
			}
			if found := consequenceOfDegree(ctx, g, system, members, least+extra, func(u exact.Polynomial) bool {
				return staysAway(u, point, bits)
			}); found != nil {
				return found
			}
		}
	}
	return nil
}

// connected returns the members of the system that a chain of shared variables links to g.
func connected(g exact.Polynomial, system []exact.Polynomial) (members []int) {
	reached := Variables(g)
	for before := -1; before != len(members); {
		before = len(members)
		for j, f := range system {
			if own := Variables(f); !slices.Contains(members, j) && slices.ContainsFunc(own, func(v int) bool { return slices.Contains(reached, v) }) {
				members, reached = append(members, j), append(reached, own...)
			}
		}
	}
	return members
}

// staysAway reports whether u at the point is at least 2^-bits of its largest term there.
func staysAway(u exact.Polynomial, point []*big.Rat, bits int) bool {
	value := u.Value(point)
	return value.Sign() != 0 && !slices.ContainsFunc(u.Monomials(), func(m exact.Monomial) bool {
		term := exact.NewTerm(u[m], m).Value(point)
		return term.Sign() != 0 && bignum.Log2(term) > bignum.Log2(value)+bits
	})
}

// consequenceOfDegree looks through the linear relations among the multiples of g and of the members, up to a degree, for a good unit.
func consequenceOfDegree(ctx context.Context, g exact.Polynomial, system []exact.Polynomial, members []int, degree int,
	good func(exact.Polynomial) bool) *certificates.Consequence {
	const mostColumns = 500 // monomials; the elimination is in fractions
	variables := Variables(supportOf(append(pick(system, members), g)...))
	if all, err := monomialsUpTo(variables, degree); err != nil || len(all) > mostColumns && degree > g.Degree() {
		return nil
	}
	var span linsolve.Span
	var sources []multiple
	own, all := len(system), append(slices.Clip(system), g)
	for _, j := range append(slices.Clip(members), own) {
		factors, _ := monomialsUpTo(variables, degree-all[j].Degree())
		for _, m := range factors {
			if ctx.Err() != nil {
				return nil
			}
			product := all[j].Mul(exact.NewTerm(one, m))
			if sources = append(sources, multiple{j, m}); span.Add(product, len(sources)-1) || j != own {
				continue
			}
			weights, _ := span.Express(product)
			sums := make([]exact.Polynomial, len(all))
			for k := range sums {
				sums[k] = exact.Polynomial{}
			}
			for k, weight := range weights {
				sums[sources[k].constraint].AddTerm(weight, sources[k].factor)
			}
			unit := sums[own].Scaled(minusOne)
			if unit.AddTerm(one, m); good(unit) {
				found := &certificates.Consequence{Unit: certificates.NewPolynomial(unit)}
				for _, factor := range sums[:own] {
					found.Factors = append(found.Factors, certificates.NewPolynomial(factor))
				}
				return found
			}
		}
	}
	return nil
}
