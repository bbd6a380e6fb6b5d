package polyopt

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

// valley returns a random shape that follows the floor of the objective, or the boundary of the feasible set. One variable
// is a power of t. Most others solve a guide: a constraint, or the derivative of the objective by that variable.
func (s *Searcher) valley() shape {
	order := s.random.Perm(s.Variables)
	reduced, values, pending := s.eliminated(order[1:])
	sh := shape(s.randomCurve(1))
	speed := []int{1, 1, 2, 3}[s.random.IntN(4)]
	sh[order[0]] = powerOfT(speed).Scaled(big.NewRat(int64(1-2*s.random.IntN(2)), 1))
	tails := map[int]exact.Polynomial{}
	for _, v := range pending {
		if guide := s.guide(reduced, v); guide != nil {
			tails[v] = s.expand(sh, guide, v, -3*speed)
		}
	}
	for v, tail := range tails {
		sh[v].AddScaled(one, tail)
	}
	whole := make(shape, len(sh))
	for v, value := range values {
		coefficients, ok := sh.along(value)
		if !ok {
			return sh
		}
		whole[v] = exact.Polynomial{}
		for e, c := range coefficients {
			whole[v].AddScaled(one, c.Mul(powerOfT(e)))
		}
	}
	return whole
}

// guide picks a polynomial of p to solve for v, and most often an equation. It may be nil.
func (s *Searcher) guide(p *Program, v int) exact.Polynomial {
	var equations, others []exact.Polynomial
	for _, c := range append(slices.Clip(p.Constraints), Constraint{Polynomial: p.Objective.Derivative(v)}) {
		if slices.Contains(Variables(c.Polynomial), v) {
			if others = append(others, c.Polynomial); c.Equation {
				equations = append(equations, c.Polynomial)
			}
		}
	}
	switch luck := s.random.IntN(6); {
	case luck == 0 || len(others) == 0:
		return nil
	case luck > 1 && len(equations) > 0:
		return equations[s.random.IntN(len(equations))]
	}
	return others[s.random.IntN(len(others))]
}

// eliminated solves guides for those of the variables that occur in them only by themselves.
// It returns the program without these, the value of every variable, and the variables that are left to solve.
func (s *Searcher) eliminated(variables []int) (reduced *Program, values []exact.Polynomial, pending []int) {
	const mostSize = 2000 // a bound on the terms that a substitution makes of one
	reduced = &Program{Objective: s.Objective, Constraints: slices.Clone(s.Constraints)}
	for v := range s.Variables {
		values = append(values, monomial(v))
	}
	substitution := slices.Clone(values)
	for _, v := range variables {
		guide := s.guide(reduced, v)
		slope := guide[exact.NewMonomial(v)]
		if slope == nil || len(guide.Derivative(v)) != 1 || math.Pow(float64(len(guide)), float64(reduced.degreeIn(v))) > mostSize {
			pending = append(pending, v)
			continue
		}
		substitution[v] = guide.Scaled(bignum.Ratio(minusOne, slope))
		substitution[v].AddTerm(one, exact.NewMonomial(v))
		reduced.Objective = reduced.Objective.Substitute(substitution)
		for k, c := range reduced.Constraints {
			reduced.Constraints[k].Polynomial = c.Substitute(substitution)
		}
		for u, value := range values {
			values[u] = value.Substitute(substitution)
		}
		if reduced.size() > mostSize {
			break
		}
	}
	return reduced, values, pending
}

func (p *Program) degreeIn(variable int) (degree int) {
	for m := range supportOf(p.polynomials()...) {
		for v, e := range m.Powers() {
			if v == variable {
				degree = max(degree, e)
			}
		}
	}
	return degree
}

// size counts the factors of all terms.
func (p *Program) size() (size int) {
	for _, q := range p.polynomials() {
		size += len(q) * (1 + q.Degree())
	}
	return size
}

// expand makes coordinate v the first terms of a branch of guide = 0, by Newton's polygon, down to about the power lowest.
// Unless these solve it exactly, it returns the next term, with an unknown coefficient. That may be irrational.
func (s *Searcher) expand(sh shape, guide exact.Polynomial, v, lowest int) (tail exact.Polynomial) {
	const mostTerms = 8
	known, unknown, previous := exact.Polynomial{}, monomial(firstUnknown+v), math.MaxInt
	defer func() { sh[v] = known }()
	for {
		sh[v] = supportOf(known, unknown)
		coefficients, _ := sh.along(guide)
		edges := polygon(coefficients, previous)
		if len(edges) == 0 {
			return nil
		}
		edge := edges[s.random.IntN(len(edges))]
		roots := rationalRoots(edge.coefficients)
		if len(roots) == 0 || edge.exponent < lowest || len(known) == mostTerms {
			return powerOfT(edge.exponent).Mul(unknown)
		}
		known.AddScaled(roots[s.random.IntN(len(roots))], powerOfT(edge.exponent))
		previous = edge.exponent
	}
}

// An edge says that c·t^exponent cancels the leading terms of a polynomial, if c is a root of these coefficients, the constant first.
type edge struct {
	exponent     int
	coefficients []*big.Rat
}

// polygon returns the edges with whole exponents below a limit, for a polynomial in one unknown that is given by powers of t.
func polygon(byPower map[int]exact.Polynomial, limit int) (edges []edge) {
	heights, tops := map[int]int{}, map[int]*big.Rat{} // by the degree in the unknown
	for _, e := range slices.Sorted(maps.Keys(byPower)) {
		for m, c := range byPower[e] {
			heights[m.Degree()], tops[m.Degree()] = e, c
		}
	}
	for degrees := slices.Sorted(maps.Keys(heights)); len(degrees) > 1; {
		j, end := degrees[0], 1
		above := func(k, l int) int { return (heights[k]-heights[j])*(l-j) - (heights[l]-heights[j])*(k-j) }
		for at, k := range degrees[1:] {
			if above(k, degrees[end]) >= 0 {
				end = at + 1
			}
		}
		last := degrees[end]
		if fall := heights[j] - heights[last]; fall%(last-j) == 0 && fall/(last-j) < limit {
			coefficients := slices.Repeat([]*big.Rat{new(big.Rat)}, last-j+1)
			for _, k := range degrees[:end+1] {
				if above(k, last) == 0 {
					coefficients[k-j] = tops[k]
				}
			}
			edges = append(edges, edge{fall / (last - j), coefficients})
		}
		degrees = degrees[end:]
	}
	return edges
}

// rationalRoots returns those that are easy to see: the mean of all roots, those of a quadratic, and small integers.
func rationalRoots(coefficients []*big.Rat) []*big.Rat {
	n, p := len(coefficients)-1, exact.Polynomial{}
	for k, c := range coefficients {
		p.AddScaled(c, powerOfT(k))
	}
	mean := bignum.Ratio(coefficients[n-1], exact.Product(coefficients[n], big.NewRat(int64(-n), 1)))
	guesses := []*big.Rat{mean, one, minusOne, big.NewRat(2, 1), big.NewRat(-2, 1)}
	if n == 2 {
		if root, ok := rationalRoot(bignum.Ratio(p.Value([]*big.Rat{mean}), new(big.Rat).Neg(coefficients[2]))); ok {
			guesses = []*big.Rat{exact.Sum(mean, root), bignum.Difference(mean, root)}
		}
	}
	return slices.DeleteFunc(guesses, func(x *big.Rat) bool { return p.Value([]*big.Rat{x}).Sign() != 0 })
}
