package polyopt

import (
	"maps"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/sparse"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// Sparse returns the program, which has no constraints, on a few small blocks that
// are often enough for a polynomial of few terms. It reports false if that saves little.
//
// It keeps the monomials that the terms need, joins two whose product is a term or
// a square, and takes the cliques of a chordal extension (Wang, Magron and Lasserre).
func Sparse(p gram.Program) (gram.Program, bool) {
	const leastEntries = 100 // a smaller program is solved at once anyway
	allowed, entries := map[exact.Monomial]bool{}, 0
	for _, block := range p.Blocks {
		entries += len(block.Basis) * len(block.Basis)
		for _, b := range block.Basis {
			allowed[b.Monomials()[0]] = true
		}
	}
	support := maps.Clone(p.Target)
	maps.Copy(support, p.Unit)
	if entries < leastEntries || 8*len(support) > entries {
		return p, false
	}
	basis := neededMonomials(support, allowed)
	for _, m := range basis {
		support[m.Mul(m)] = one
	}
	p.Blocks = nil
	for _, clique := range sparse.Cliques(len(basis), func(i, j int) bool { return support[basis[i].Mul(basis[j])] != nil }) {
		block := gram.Block{Factor: constant(one)}
		for _, i := range clique {
			block.Basis = append(block.Basis, exact.NewTerm(one, basis[i]))
		}
		p.Blocks, entries = append(p.Blocks, block), entries-3*len(clique)*len(clique)
	}
	return p, entries > 0
}

// Cliques returns small sets of variables such that each constraint, and each term of the objective,
// lies within one (Waki, Kim, Kojima and Muramatsu). It returns nil if they are not much smaller than the whole.
func (p *Program) Cliques() [][]int {
	const leastVariables = 6 // with fewer, the full relaxation is cheap
	if p.Variables < leastVariables {
		return nil
	}
	joined := map[[2]int]bool{}
	join := func(variables []int) {
		for at, v := range variables {
			for _, u := range variables[:at] {
				joined[[2]int{v, u}] = true
			}
		}
	}
	for m := range p.Objective {
		join(slices.Compact(m.Factors()))
	}
	for _, c := range p.Constraints {
		variables := variablesOf(c.Polynomial)
		if 2*len(variables) > p.Variables {
			return nil
		}
		join(variables)
	}
	cliques := sparse.Cliques(p.Variables, func(v, u int) bool { return joined[[2]int{v, u}] })
	if slices.ContainsFunc(cliques, func(clique []int) bool { return 2*len(clique) > p.Variables }) {
		return nil
	}
	return cliques
}

func variablesOf(p exact.Polynomial) []int {
	var variables []int
	for m := range p {
		variables = append(variables, m.Factors()...)
	}
	return slices.Compact(slices.Sorted(slices.Values(variables)))
}

// neededMonomials returns allowed monomials, ascending, of which each term is a product,
// and of which each square that is no term is a product of two others.
func neededMonomials(support exact.Polynomial, allowed map[exact.Monomial]bool) []exact.Monomial {
	all := slices.SortedFunc(maps.Keys(allowed), exact.Monomial.Compare)
	var basis []exact.Monomial
	chosen, due := map[exact.Monomial]bool{}, support.Monomials()
	choose := func(m exact.Monomial) {
		if !chosen[m] {
			chosen[m], basis = true, append(basis, m)
			if square := m.Mul(m); support[square] == nil {
				due = append(due, square)
			}
		}
	}
	for _, m := range all {
		if c := support[m.Mul(m)]; c != nil && c.Sign() > 0 {
			choose(m)
		}
	}
	for ; len(due) > 0; due = due[1:] {
		if c := support[due[0]]; c != nil && c.Sign() > 0 && slices.ContainsFunc(basis, func(m exact.Monomial) bool { return m.Mul(m) == due[0] }) {
			continue
		}
		// The fewer new monomials a pair needs, the sooner this ends.
		for _, from := range []struct {
			first  []exact.Monomial
			second map[exact.Monomial]bool
		}{{basis, chosen}, {basis, allowed}, {all, allowed}} {
			at := slices.IndexFunc(from.first, func(a exact.Monomial) bool {
				b, divides := due[0].Quo(a)
				return divides && a != b && from.second[b]
			})
			if at >= 0 {
				b, _ := due[0].Quo(from.first[at])
				choose(from.first[at])
				choose(b)
				break
			}
		}
	}
	slices.SortFunc(basis, exact.Monomial.Compare)
	return basis
}
