package polynomial

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A box holds the points that differ from center by at most a radius in some coordinates.
type box struct {
	center []*big.Rat
	// near is |center|, and far is that plus the radius in the coordinates that move.
	near, far []*big.Rat
}

// spread bounds |p(x) − p(center)| in the box by P(far) − P(near), where P has the
// absolute coefficients of p: expanded about the centre, P dominates p term by term.
func (b box) spread(p exact.Polynomial) *big.Rat {
	if b.far == nil {
		return new(big.Rat)
	}
	absolute := exact.Polynomial{}
	for m, x := range p {
		absolute[m] = new(big.Rat).Abs(x)
	}
	spread := absolute.Value(b.far)
	return spread.Sub(spread, absolute.Value(b.near))
}

// upper returns a number that the objective does not exceed at some feasible point.
func (c program) upper(w *certificates.FeasiblePoint) (*big.Rat, error) {
	if err := c.checkPoint(w.Point, c.degree); err != nil {
		return nil, err
	}
	b, solved := box{center: w.Point}, []int(nil)
	if w.Box != nil {
		var err error
		b, err = c.newtonBox(w.Point, w.Box)
		if err != nil {
			return nil, err
		}
		solved = w.Box.Constraints
	}
	for k, g := range c.constraints {
		if err := proof.Stopped(c.ctx); err != nil {
			return nil, err
		}
		if slices.Contains(solved, k) {
			continue
		}
		value := g.Value(b.center)
		if (value.Cmp(b.spread(g)) < 0 || c.equation[k] && value.Sign() != 0) && !c.spans(solved, g) {
			return nil, proof.Reject("the point is not shown to meet constraint %d", k)
		}
	}
	value := c.objective.Value(b.center)
	return value.Add(value, b.spread(c.objective)), nil
}

// newtonBox returns a box in which the constraints F that w names have a common zero.
//
// Theorem (Krawczyk): let C be square, and let each row of |I − CF′| sum to at
// most κ < 1 in the box, and have |CF(center)| + κr ≤ r. Then x − CF(x) maps the
// box into itself, so it has a fixed point, and C is invertible, so F is 0 there.
func (c program) newtonBox(center []*big.Rat, w *certificates.NewtonBox) (box, error) {
	b, err := c.boxAround(center, w)
	if err != nil {
		return b, err
	}

	for i, row := range w.Inverse {
		if err := proof.Stopped(c.ctx); err != nil {
			return b, err
		}
		step := exact.Polynomial{} // row i of CF
		for j, k := range w.Constraints {
			step.AddScaled(row[j], c.constraints[k])
		}
		moved := new(big.Rat).Abs(step.Value(center))
		step.AddTerm(big.NewRat(-1, 1), exact.NewMonomial(w.Variables[i]))
		kappa := new(big.Rat)
		for _, v := range w.Variables {
			slope := step.Derivative(v)
			kappa.Add(kappa, b.spread(slope)).Add(kappa, new(big.Rat).Abs(slope.Value(center)))
		}
		moved.Add(moved, new(big.Rat).Mul(kappa, w.Radius))
		if kappa.Cmp(big.NewRat(1, 1)) >= 0 || moved.Cmp(w.Radius) > 0 {
			return b, proof.Reject("Newton's map is not shown to contract the box in variable %d", w.Variables[i])
		}
	}
	return b, nil
}

func (c program) boxAround(center []*big.Rat, w *certificates.NewtonBox) (b box, err error) {
	n := len(w.Variables)
	outside := func(limit int) func(int) bool { return func(k int) bool { return k < 0 || k >= limit } }
	switch {
	case w.Radius.Sign() <= 0:
		return b, proof.Reject("the radius is not positive")
	case len(w.Constraints) != n || len(w.Inverse) != n || slices.ContainsFunc(w.Inverse, func(row []*big.Rat) bool { return len(row) != n }):
		return b, proof.Reject("the box needs as many constraints as variables, and a square matrix of that size")
	case slices.ContainsFunc(w.Variables, outside(c.variables)) || slices.ContainsFunc(w.Constraints, outside(len(c.constraints))):
		return b, proof.Reject("the box names a variable or a constraint that does not exist")
	case len(slices.Compact(slices.Sorted(slices.Values(w.Variables)))) != n:
		return b, proof.Reject("the box names a variable twice")
	}
	b.center = center
	for _, x := range center {
		b.near = append(b.near, new(big.Rat).Abs(x))
	}
	b.far = slices.Clone(b.near)
	for _, v := range w.Variables {
		b.far[v] = new(big.Rat).Add(b.near[v], w.Radius)
	}
	return b, c.checkPoint(b.far, c.degree)
}

// spans reports that p is a linear combination of these constraints, and so vanishes where they do.
func (c program) spans(constraints []int, p exact.Polynomial) bool {
	columns, basis := monomialColumns{}, make([]exact.Vector, len(constraints))
	for j, k := range constraints {
		basis[j] = columns.coefficients(c.constraints[k])
	}
	target := columns.coefficients(p)
	weights := c.env.Algebra.Combination(basis, target, len(columns))
	if len(weights) != len(constraints) || slices.Contains(weights, nil) {
		return false
	}
	sum := exact.Polynomial{}
	for j, k := range constraints {
		sum.AddScaled(weights[j], c.constraints[k])
	}
	return wantEqual(sum, p) == nil
}

// monomialColumns numbers monomials as they are met.
type monomialColumns map[exact.Monomial]int

// coefficients returns copies of those of p, each in the column of its monomial.
func (columns monomialColumns) coefficients(p exact.Polynomial) exact.Vector {
	var v exact.Vector
	for _, m := range p.Monomials() {
		if _, found := columns[m]; !found {
			columns[m] = len(columns)
		}
		v = append(v, exact.Term{Index: columns[m], Value: new(big.Rat).Set(p[m])})
	}
	slices.SortFunc(v, func(a, b exact.Term) int { return a.Index - b.Index })
	return v
}

// checkCurve proves that the objective has no lower bound: for large t, a polynomial in t has the sign of its leading coefficient.
func (c program) checkCurve(w *certificates.Curve) error {
	if len(w.Numerators) != c.variables || w.Power < 0 || w.Power > exact.MaxDegree {
		return proof.Reject("the curve needs %d coordinates, and a power from 0 to %d", c.variables, exact.MaxDegree)
	}
	curve := make([]exact.Polynomial, c.variables)
	for v, numerator := range w.Numerators {
		if err := numerator.Validate(1); err != nil {
			return proof.Reject("coordinate %d of the curve: %v", v, err)
		}
		curve[v] = numerator.Exact()
		terms := c.degree*max(curve[v].Degree(), w.Power) + 1
		if terms > 8*exact.MaxDegree || float64(terms)*float64(coefficientBits(curve[v])) > maxBits/8 {
			return proof.Undecided("the program along the curve would be past the limits of degree or size")
		}
	}
	// leading returns the sign and the exponent of the highest power of t in p along the curve.
	leading := func(p exact.Polynomial) (sign, exponent int) {
		along := exact.Polynomial{} // times t^(Power·degree)
		for m, x := range p {
			lift := exact.NewTerm(x, exact.NewMonomial(make([]int, w.Power*(c.degree-m.Degree()))...))
			along.AddScaled(big.NewRat(1, 1), lift.Mul(exact.NewTerm(big.NewRat(1, 1), m).Substitute(curve)))
		}
		if len(along) == 0 {
			return 0, 0
		}
		return along[along.Monomials()[0]].Sign(), along.Degree() - w.Power*c.degree
	}
	for k, g := range c.constraints {
		if err := proof.Stopped(c.ctx); err != nil {
			return err
		}
		if sign, _ := leading(g); sign < 0 || sign > 0 && c.equation[k] {
			return proof.Reject("the curve leaves constraint %d", k)
		}
	}
	if sign, exponent := leading(c.objective); sign >= 0 || exponent <= 0 {
		return proof.Reject("the objective does not fall without end along the curve")
	}
	return nil
}
