package polyopt

import (
	"math"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// A floatPolynomial is a polynomial in the scaled variables, with its largest coefficient near 1.
type floatPolynomial []floatTerm

type floatTerm struct {
	coefficient          float64
	variables, exponents []int
}

func newFloatPolynomial(p exact.Polynomial, scales []int) (f floatPolynomial) {
	p, _ = gram.Normalise(gram.Rescale(p, scales))
	for _, m := range p.Monomials() {
		var t floatTerm
		t.coefficient, _ = p[m].Float64()
		for v, e := range m.Powers() {
			t.variables, t.exponents = append(t.variables, v), append(t.exponents, e)
		}
		f = append(f, t)
	}
	return f
}

// derivative returns the term at x, differentiated by its variables number a and b; -1 stands for none.
func (t floatTerm) derivative(x []float64, a, b int) float64 {
	product := t.coefficient
	for k, v := range t.variables {
		e := t.exponents[k]
		for _, by := range [2]int{a, b} {
			if by == k {
				product, e = product*float64(e), e-1
			}
		}
		for base := x[v]; e > 0; e, base = e/2, base*base {
			if e%2 == 1 {
				product *= base
			}
		}
	}
	return product
}

// value also returns the sum of the sizes of the terms, which rounding errors are relative to.
func (f floatPolynomial) value(x []float64) (value, size float64) {
	for _, t := range f {
		term := t.derivative(x, -1, -1)
		value, size = value+term, size+math.Abs(term)
	}
	return value, size
}

// addDerivatives adds the gradient, and weight times the Hessian.
func (f floatPolynomial) addDerivatives(x, gradient []float64, weight float64, hessian *curvature) {
	for _, t := range f {
		for a, v := range t.variables {
			gradient[v] += t.derivative(x, a, -1)
			for b, w := range t.variables[:a+1] {
				hessian.add(v, w, weight*t.derivative(x, a, b))
			}
		}
	}
}
