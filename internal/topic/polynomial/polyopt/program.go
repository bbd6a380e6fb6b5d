// Package polyopt is the untrusted side of polynomial optimization: it builds
// relaxations, searches for minimisers, and makes them exactly feasible.
package polyopt

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// A Program asks for the least value of Objective where all Constraints are nonnegative, or zero.
type Program struct {
	Variables   int
	Objective   exact.Polynomial
	Constraints []Constraint
	// Scales says that variable v is of about the size 2^Scales[v].
	Scales []int
}

// A Constraint is Polynomial ≥ 0, or Polynomial = 0.
type Constraint struct {
	exact.Polynomial
	Equation bool
}

var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)

func constant(c *big.Rat) exact.Polynomial { return exact.NewTerm(c, exact.Monomial{}) }

// normalised returns a positive multiple of p whose largest coefficient is near 1.
func normalised(p exact.Polynomial) exact.Polynomial {
	p, _ = gram.Normalise(p)
	return p
}

func monomial(variables ...int) exact.Polynomial {
	return exact.NewTerm(one, exact.NewMonomial(variables...))
}

// New returns the program of a valid problem.
func New(problem *certificates.PolynomialProgram) *Program {
	p := &Program{Variables: len(problem.Variables), Objective: problem.Objective.Exact()}
	for _, c := range problem.Constraints {
		p.Constraints = append(p.Constraints, Constraint{c.Polynomial.Exact(), c.Equation})
	}
	p.Scales = p.balance(p.balance(nil))
	return p
}

// polynomials returns the objective and then the constraints.
func (p *Program) polynomials() []exact.Polynomial {
	all := []exact.Polynomial{p.Objective}
	for _, c := range p.Constraints {
		all = append(all, c.Polynomial)
	}
	return all
}

// Degree returns the greatest degree in the program.
func (p *Program) Degree() (degree int) {
	for _, q := range p.polynomials() {
		degree = max(degree, q.Degree())
	}
	return degree
}

// balance returns the scales that, by least squares, bring the coefficients of each polynomial to one size.
// It leaves out the terms that are negligible under the rough scales, if there are any.
func (p *Program) balance(rough []int) []int {
	const (
		mostVariables = 300  // the normal equations are dense
		ridge         = 1e-3 // keeps them definite when a scale is not determined
		leastScale    = 2    // a smaller scale gains nothing, and lengthens the numbers
	)
	n := p.Variables
	scales := make([]int, n)
	if n == 0 || n > mostVariables {
		return scales
	}
	normal, right := dense.New(n, n), make([]float64, n)
	for k, q := range p.polynomials() {
		monomials := q.Monomials()
		if rough != nil {
			monomials = slices.DeleteFunc(monomials, negligibleIn(gram.Rescale(q, rough)))
		}
		weight := 1.0
		if k == 0 && len(p.Constraints) > 0 { // the constraints say more about where the minimiser is
			weight = 0.05
			monomials = slices.DeleteFunc(monomials, func(m exact.Monomial) bool { return m.Degree() == 0 })
		}
		addBalance(normal, right, q, monomials, weight)
	}
	for v := range n {
		normal.Row(v)[v] += ridge
	}
	if !dense.Cholesky(1, normal) {
		return scales
	}
	dense.Trsv(false, normal, right)
	dense.Trsv(true, normal, right)
	for v, s := range right {
		if math.Abs(s) >= leastScale {
			scales[v] = int(math.Round(s))
		}
	}
	return scales
}

// negligibleIn returns a test for terms that are far below the others and are no squares. A small square may still be what bounds them.
func negligibleIn(q exact.Polynomial) func(exact.Monomial) bool {
	const farBelow = 16 // bits under the mean coefficient
	total := 0
	for _, c := range q {
		total += bignum.Log2(c)
	}
	return func(m exact.Monomial) bool {
		return symmetry{}.classOf(m).Sign() != 0 && bignum.Log2(q[m]) < total/len(q)-farBelow
	}
}

// addBalance adds the normal equations of log|c| + exponents·scales = the same for all terms.
func addBalance(normal dense.Matrix, right []float64, q exact.Polynomial, monomials []exact.Monomial, weight float64) {
	sums, total := map[int]float64{}, 0.0
	for _, m := range monomials {
		size := float64(bignum.Log2(q[m]))
		total += size
		for v, e := range m.Powers() {
			sums[v] += float64(e)
			right[v] -= weight * float64(e) * size
			for w, f := range m.Powers() {
				normal.Row(v)[w] += weight * float64(e*f)
			}
		}
	}
	for v, e := range sums {
		right[v] += weight * e * total / float64(len(monomials))
		for w, f := range sums {
			normal.Row(v)[w] -= weight * e * f / float64(len(monomials))
		}
	}
}

// hasLongNumbers reports whether one of these constraints has coefficients that are too long to divide by.
func (p *Program) hasLongNumbers(constraints []int) bool {
	return slices.ContainsFunc(pick(p.Constraints, constraints), func(c Constraint) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(c.Polynomial)), bignum.IsLong)
	})
}

// Rescaled returns the program with other scales.
func (p *Program) Rescaled(scales []int) *Program {
	rescaled := *p
	rescaled.Scales = scales
	return &rescaled
}

// ScalesAround returns scales within which a feasible point lies, or nil if it lies well within the program's own.
// A tiny margin in a constraint, such as x ≥ 10⁻¹², misleads the balance of coefficients.
func (p *Program) ScalesAround(point []*big.Rat) []int {
	const beyond = 3 // bits
	scales, misled := slices.Clone(p.Scales), false
	for v, size := range magnitudes(point) {
		misled = misled || size > scales[v]+beyond
		if scales[v] = max(scales[v], size); point[v].Sign() == 0 {
			scales[v] = max(scales[v], 0)
		}
	}
	if !misled {
		return nil
	}
	return scales
}

// Spread returns by how many bits the coefficients of one constraint differ at most, in the scaled variables.
func (p *Program) Spread() (bits int) {
	for _, c := range p.Constraints {
		for _, x := range normalised(gram.Rescale(c.Polynomial, p.Scales)) {
			bits = max(bits, -bignum.Log2(x))
		}
	}
	return bits
}

// feasible reports whether the point meets all constraints exactly.
func (p *Program) feasible(point []*big.Rat) bool {
	return !slices.ContainsFunc(p.Constraints, func(c Constraint) bool {
		sign := c.Value(point).Sign()
		return sign < 0 || sign > 0 && c.Equation
	})
}

// Variables returns those that occur, in ascending order.
func Variables(p exact.Polynomial) []int {
	seen := map[int]bool{}
	for m := range p {
		for v := range m.Powers() {
			seen[v] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}
