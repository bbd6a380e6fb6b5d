package polyopt

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/linsolve"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// A Relaxation is a sum-of-squares program whose solutions bound a Program from below.
type Relaxation struct {
	gram.Program
	power       int  // the unit is (1 + Σ xᵢ²)^power
	homogeneous bool // the 1 is left out of that factor, and all terms have one degree
	cutoff      *big.Rat
	// multiples[k] is the equation and the monomial whose product is Free[k].
	multiples []multiple
	// standard holds the monomials up to the order that the equations do not express by smaller ones.
	standard []exact.Monomial
}

type multiple struct {
	constraint int
	factor     exact.Monomial
}

// A Level chooses a relaxation of Lasserre's hierarchy.
type Level struct {
	// Order is half the degree of the identity.
	Order int
	// Power multiplies the objective by (1 + Σ xᵢ²)^Power, within the order.
	Power int
	// Products also uses the products of two linear inequalities.
	Products bool
	// AllProducts uses those of any inequalities.
	AllProducts bool
	// Cutoff, if not nil, leaves out the points where the objective is above it. The rest is more often compact.
	Cutoff *big.Rat
	// Cliques, if not nil, are those of Program.Cliques. Each square then has the variables of only one.
	Cliques [][]int
}

// mostMonomials bounds a basis, far above what a dense solver can take.
const mostMonomials = 20_000

// LeastOrder returns the first order of the hierarchy.
func (p *Program) LeastOrder() int { return max((p.Degree()+1)/2, 1) }

// monomialsUpTo returns all monomials in the variables of at most that degree, ascending.
func monomialsUpTo(variables []int, degree int) ([]exact.Monomial, error) {
	if degree < 0 {
		return nil, nil
	}
	all := []exact.Monomial{{}}
	for k := 0; k < len(all) && all[k].Degree() < degree; k++ {
		first := 0
		for v := range all[k].Powers() {
			first = v
		}
		for _, v := range variables {
			if v >= first {
				all = append(all, all[k].Mul(exact.NewMonomial(v)))
			}
		}
		if len(all) > mostMonomials {
			return nil, fmt.Errorf("the relaxation needs more than %d monomials: %w", mostMonomials, exact.ErrLimit)
		}
	}
	slices.SortFunc(all, exact.Monomial.Compare)
	return all, nil
}

// SumOfVariableSquares returns c + Σ xᵢ².
func SumOfVariableSquares(variables int, c int64) exact.Polynomial {
	sum := constant(big.NewRat(c, 1))
	for v := range variables {
		sum.AddTerm(one, exact.NewMonomial(v, v))
	}
	return sum
}

// Lasserre returns a relaxation of the hierarchy.
func (p *Program) Lasserre(ctx context.Context, level Level) (*Relaxation, error) {
	r := &Relaxation{Program: gram.Program{Target: p.Objective, Unit: constant(one), Scales: p.Scales}, power: level.Power, cutoff: level.Cutoff}
	if level.Cutoff != nil {
		cut, below := *p, constant(level.Cutoff)
		below.AddScaled(minusOne, p.Objective)
		cut.Constraints = append(slices.Clip(p.Constraints), Constraint{Polynomial: below})
		p = &cut
	}
	if level.Power > 0 {
		if _, err := monomialsUpTo(upTo(p.Variables), level.Order); err != nil {
			return nil, err
		}
	}
	for range level.Power {
		positive := SumOfVariableSquares(p.Variables, 1)
		r.Target, r.Unit = r.Target.Mul(positive), r.Unit.Mul(positive)
	}
	group, cliques := p.symmetry(), level.Cliques
	if cliques == nil {
		cliques = [][]int{upTo(p.Variables)}
	}
	byFirst := map[int][]int{} // the constraints by their first variable, or -1
	for k, c := range p.Constraints {
		first := append(Variables(c.Polynomial), -1)[0]
		byFirst[first] = append(byFirst[first], k)
	}
	for _, variables := range cliques {
		b := builder{Relaxation: r, program: p, group: group, level: level, degree: 2 * level.Order, variables: variables}
		b.findConstraints(byFirst)
		if err := b.addClique(ctx); err != nil {
			return nil, err
		}
	}
	if level.Cliques != nil {
		r.standard = nil // most moments are missing
	}
	return r, nil
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// A builder adds the part of a relaxation that has only some variables.
type builder struct {
	*Relaxation
	program   *Program
	group     symmetry
	level     Level
	degree    int   // of the identity
	variables []int // ascending
	// constraints are those, other than 0 ≥ 0, that have only these variables.
	constraints []int
}

func (b *builder) findConstraints(byFirst map[int][]int) {
	outside := func(v int) bool { _, found := slices.BinarySearch(b.variables, v); return !found }
	for _, first := range append([]int{-1}, b.variables...) {
		for _, k := range byFirst[first] {
			if g := b.program.Constraints[k].Polynomial; len(g) > 0 && !slices.ContainsFunc(Variables(g), outside) {
				b.constraints = append(b.constraints, k)
			}
		}
	}
	slices.Sort(b.constraints)
}

func (b *builder) addClique(ctx context.Context) (err error) {
	if len(b.program.Constraints) == 0 && b.level.Cliques == nil {
		support := supportOf(b.Target, b.Unit)
		b.standard, err = support.SquareBasis(ctx)
	} else {
		err = b.addEquations()
	}
	if err != nil {
		return err
	}
	b.addBlocks(nil, constant(one), b.degree)
	for _, k := range b.constraints {
		if c := b.program.Constraints[k]; !c.Equation {
			b.addBlocks([]int{k}, c.Polynomial, b.degree)
		}
	}
	if b.level.AllProducts {
		b.addAllProducts()
	} else if b.level.Products {
		b.addProducts()
	}
	return nil
}

// addEquations adds the multiples of the equations, and finds the standard monomials.
func (b *builder) addEquations() (err error) {
	var low linsolve.Span
	b.KeepFree = b.KeepFree || b.hasDenseEquations()
	for _, k := range b.constraints {
		c := b.program.Constraints[k]
		if !c.Equation {
			continue
		}
		factors, err := monomialsUpTo(b.variables, b.degree-c.Degree())
		if err != nil {
			return err
		}
		lead := c.Monomials()[0]
		for _, m := range factors {
			product := c.Mul(exact.NewTerm(one, m))
			if m.Degree()+lead.Degree() <= b.degree/2 && !b.KeepFree {
				low.Add(product, 0)
			}
			if b.group.classOf(m.Mul(lead)).Sign() == 0 && (!b.homogeneous || product.Degree() == b.degree) {
				b.Free, b.multiples = append(b.Free, product), append(b.multiples, multiple{k, m})
			}
		}
	}
	b.standard, err = monomialsUpTo(b.variables, b.degree/2)
	b.standard = slices.DeleteFunc(b.standard, low.Leads)
	return err
}

// hasDenseEquations reports whether eliminating the multiples of the equations would give very long numbers.
func (b *builder) hasDenseEquations() bool {
	const leastVariables, leastTerms, leastDense = 7, 6, 3
	dense := 0
	for _, c := range pick(b.program.Constraints, b.constraints) {
		if c.Equation && bignum.IsLong(c.Polynomial[c.Monomials()[0]]) {
			return true
		}
		if c.Equation && len(c.Polynomial) >= leastTerms && c.Degree() > 1 && c.Degree() < b.degree {
			dense++
		}
	}
	return len(b.variables) >= leastVariables && dense >= leastDense
}

// addBlocks adds the sums of squares whose product with factor stays within the degree.
func (b *builder) addBlocks(constraints []int, factor exact.Polynomial, degree int) {
	room, start, end := degree-factor.Degree(), 0, 0
	for ; end < len(b.standard) && 2*b.standard[end].Degree() <= room; end++ {
		if b.homogeneous && 2*b.standard[end].Degree() < room {
			start = end + 1
		}
	}
	for _, basis := range b.group.split(b.standard[start:end]) {
		b.Blocks = append(b.Blocks, gram.Block{Constraints: constraints, Factor: factor, Basis: basis})
	}
}

// Sum returns a solution of the relaxation as a witness holds it.
func (r *Relaxation) Sum(s *gram.Solution) certificates.NonnegativeSum {
	var sum certificates.NonnegativeSum
	for b, block := range s.Blocks {
		if !slices.ContainsFunc(s.Grams[b], func(row []*big.Rat) bool { return row[len(row)-1].Sign() != 0 }) {
			continue
		}
		form := certificates.GramForm{Constraints: block.Constraints, Gram: s.Grams[b]}
		for _, q := range block.Basis {
			form.Basis = append(form.Basis, certificates.NewPolynomial(q))
		}
		sum.Forms = append(sum.Forms, form)
	}
	factors := map[int]exact.Polynomial{}
	for k, c := range s.Free {
		m := r.multiples[k]
		if factors[m.constraint] == nil {
			factors[m.constraint] = exact.Polynomial{}
		}
		factors[m.constraint].AddTerm(c, m.factor)
	}
	for _, k := range slices.Sorted(maps.Keys(factors)) {
		sum.Multiples = append(sum.Multiples, certificates.Multiple{Constraint: k, Factor: certificates.NewPolynomial(factors[k])})
	}
	return sum
}

// Sparse returns the relaxation, which has no constraints, on the blocks of the function Sparse.
func (r *Relaxation) Sparse() (*Relaxation, bool) {
	program, saves := Sparse(r.Program)
	return &Relaxation{Program: program, power: r.power}, saves
}

// Identity returns the witness of a solution with this bound.
func (r *Relaxation) Identity(s *gram.Solution, bound *big.Rat) *certificates.LowerIdentity {
	return &certificates.LowerIdentity{Bound: bound, Power: r.power, Homogeneous: r.homogeneous, Cutoff: r.cutoff, Sum: r.Sum(s)}
}

// At returns the program that proves this very bound.
func (r *Relaxation) At(bound *big.Rat) gram.Program {
	p := r.Program
	p.Target, p.Unit = r.Unit.Scaled(new(big.Rat).Neg(bound)), nil
	p.Target.AddScaled(one, r.Target)
	return p
}

// Emptiness returns the program that proves that no point is feasible.
func (r *Relaxation) Emptiness() gram.Program {
	p := r.Program
	p.Target, p.Unit = constant(minusOne), nil
	return p
}
