package polyopt

import (
	"iter"
	"maps"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/sparse"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// largestClique bounds a block of a sparse program, far above what is quick.
const largestClique = 400

// Sparse returns the program, which has no constraints, on a few small blocks that
// are often enough for a polynomial of few terms. It reports false if that saves little.
func Sparse(p gram.Program) (gram.Program, bool) {
	const leastEntries = 100 // a smaller program is solved at once anyway
	allowed, before := map[exact.Monomial]bool{}, entries(p.Blocks)
	for _, block := range p.Blocks {
		for _, b := range block.Basis {
			allowed[b.Monomials()[0]] = true
		}
	}
	support := supportOf(p.Target, p.Unit)
	if before < leastEntries || 8*len(support) > before {
		return p, false
	}
	p.Blocks = termBlocks(support, func(m exact.Monomial) bool { return allowed[m] })
	return p, len(p.Blocks) > 0 && 3*entries(p.Blocks) < before
}

// SparseSquares yields programs that write the objective as a sum of squares on small blocks, the cheapest first.
// Their cost follows the terms, where that of SquaresOf follows all the monomials that the squares could have.
func (p *Program) SparseSquares() iter.Seq[gram.Program] {
	return func(yield func(gram.Program) bool) {
		cliques := p.Cliques()
		if cliques == nil {
			return
		}
		allowed := halfDegrees(p.Objective)
		program := gram.Program{Target: p.Objective, Scales: p.Scales, Blocks: termBlocks(supportOf(p.Objective), allowed)}
		if len(program.Blocks) > 0 && !yield(program) {
			return
		}
		program.Blocks = nil
		for _, variables := range cliques {
			basis, err := monomialsUpTo(variables, p.Objective.Degree()/2)
			if err != nil {
				return
			}
			basis = slices.DeleteFunc(basis, func(m exact.Monomial) bool { return !allowed(m) })
			program.Blocks = append(program.Blocks, gram.Block{Factor: constant(one), Basis: polynomialsOf(basis)})
		}
		yield(program)
	}
}

func entries(blocks []gram.Block) (count int) {
	for _, block := range blocks {
		count += len(block.Basis) * len(block.Basis)
	}
	return count
}

// supportOf returns the terms of the polynomials. Where they share a monomial, the last has its way.
func supportOf(polynomials ...exact.Polynomial) exact.Polynomial {
	support := exact.Polynomial{}
	for _, p := range polynomials {
		maps.Copy(support, p)
	}
	return support
}

func polynomialsOf(monomials []exact.Monomial) (basis []exact.Polynomial) {
	for _, m := range monomials {
		basis = append(basis, exact.NewTerm(one, m))
	}
	return basis
}

// halfDegrees returns a test that a monomial has at most half the degree of p, in all and in each variable.
func halfDegrees(p exact.Polynomial) func(exact.Monomial) bool {
	degree, degrees := p.Degree(), map[int]int{}
	for m := range p {
		for v, e := range m.Powers() {
			degrees[v] = max(degrees[v], e)
		}
	}
	return func(m exact.Monomial) bool {
		for v, e := range m.Powers() {
			if 2*e > degrees[v] {
				return false
			}
		}
		return 2*m.Degree() <= degree
	}
}

// termBlocks keeps the allowed monomials that the terms need, joins two whose product is a term or a square,
// and takes the cliques of a chordal extension (Wang, Magron and Lasserre). It adds the squares to the support.
func termBlocks(support exact.Polynomial, allowed func(exact.Monomial) bool) []gram.Block {
	basis, places := neededMonomials(support, allowed), map[exact.Monomial]int{}
	for i, m := range basis {
		support[m.Mul(m)], places[m] = one, i
	}
	var edges [][2]int
	for m := range support {
		for _, pair := range factorisations(m, func(a exact.Monomial) bool { _, found := places[a]; return found }) {
			edges = append(edges, [2]int{places[pair[0]], places[pair[1]]})
		}
	}
	return splitBlock(gram.Block{Factor: constant(one), Basis: polynomialsOf(basis)}, edges)
}

// splitBlock returns a block for each clique of a graph on the basis, or none if they are too large.
func splitBlock(whole gram.Block, edges [][2]int) (blocks []gram.Block) {
	for _, clique := range sparse.Cliques(len(whole.Basis), edges, largestClique) {
		block := gram.Block{Constraints: whole.Constraints, Factor: whole.Factor}
		for _, i := range clique {
			block.Basis = append(block.Basis, whole.Basis[i])
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// factorisations returns the ways to write m as a product of two allowed monomials, the smaller first and ascending.
func factorisations(m exact.Monomial, allowed func(exact.Monomial) bool) (pairs [][2]exact.Monomial) {
	divisors := []exact.Monomial{{}}
	for v, e := range m.Powers() {
		x := exact.NewMonomial(v)
		for _, d := range slices.Clone(divisors) {
			for k := 0; k < e && 2*d.Degree()+2 <= m.Degree() && len(divisors) < mostMonomials; k++ {
				d = d.Mul(x)
				divisors = append(divisors, d)
			}
		}
	}
	slices.SortFunc(divisors, exact.Monomial.Compare)
	for _, a := range divisors {
		if b, _ := m.Quo(a); a.Compare(b) <= 0 && allowed(a) && allowed(b) {
			pairs = append(pairs, [2]exact.Monomial{a, b})
		}
	}
	return pairs
}

// neededMonomials returns allowed monomials, ascending, of which each term is a product,
// and of which each square that is no term is a product of two others.
func neededMonomials(support exact.Polynomial, allowed func(exact.Monomial) bool) []exact.Monomial {
	chosen, due := map[exact.Monomial]bool{}, support.Monomials()
	var others []exact.Monomial
	for _, m := range due {
		if root, isSquare := monomialRoot(m); isSquare && support[m].Sign() > 0 && allowed(root) {
			chosen[root] = true
		} else {
			others = append(others, m)
		}
	}
	// A monomial whose square is a term is free, and one that is chosen already costs nothing more.
	cost := func(pair [2]exact.Monomial) (count int) {
		for _, m := range pair {
			if !chosen[m] {
				count++
			}
		}
		return count
	}
	for due = others; len(due) > 0; due = due[1:] {
		pairs := slices.DeleteFunc(factorisations(due[0], allowed), func(pair [2]exact.Monomial) bool { return pair[0] == pair[1] })
		if len(pairs) == 0 {
			continue
		}
		for _, m := range slices.MinFunc(pairs, func(a, b [2]exact.Monomial) int { return cost(a) - cost(b) }) {
			if square := m.Mul(m); !chosen[m] && support[square] == nil {
				due = append(due, square)
			}
			chosen[m] = true
		}
	}
	return slices.SortedFunc(maps.Keys(chosen), exact.Monomial.Compare)
}

// monomialRoot returns the monomial whose square is m, if there is one.
func monomialRoot(m exact.Monomial) (exact.Monomial, bool) {
	var half []int
	for v, e := range m.Powers() {
		half = append(half, slices.Repeat([]int{v}, e/2)...)
	}
	return exact.NewMonomial(half...), 2*len(half) == m.Degree()
}

// Cliques returns small sets of variables such that each constraint, and each term of the objective,
// lies within one (Waki, Kim, Kojima and Muramatsu). It returns nil if they are not much smaller than the whole.
func (p *Program) Cliques() [][]int {
	const leastVariables = 6 // with fewer, the full relaxation is cheap
	edges, few := p.couplings()
	if p.Variables < leastVariables || !few {
		return nil
	}
	return sparse.Cliques(p.Variables, edges, min(p.Variables/2, largestClique))
}

// couplings returns the pairs of variables that share a constraint or a term of the objective, unless a constraint has too many.
func (p *Program) couplings() (edges [][2]int, few bool) {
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
		variables := Variables(c.Polynomial)
		if len(variables) > min(p.Variables/2, largestClique) {
			return nil, false
		}
		join(variables)
	}
	return slices.SortedFunc(maps.Keys(joined), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }), true
}
