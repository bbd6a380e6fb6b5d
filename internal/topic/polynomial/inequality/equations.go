package inequality

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/rational"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// An equationSolver gives some variables as functions of the others, so that a point meets the equations among the hypotheses.
type equationSolver struct {
	variables int
	free      []int
	solved    []solved // in the order in which their values follow
	// rationalOnly skips the points that seem to need a root, and skipped says that there were some.
	rationalOnly, skipped bool
}

// A solved variable is a zero of the polynomial with these coefficients.
type solved struct {
	variable     int
	coefficients []polynomial
}

// newEquationSolver eliminates while an equation has a variable alone in a term of its own. Each of the
// other equations is solved for the variable of least degree that none before it has, if there is one.
func newEquationSolver(s *search) *equationSolver {
	n := len(s.problem.Variables)
	e := &equationSolver{variables: n}
	var equations []polynomial
	for _, h := range s.translation.Hypotheses {
		if p := h.Numerator.Exact(); h.Relation == "=" && !(scene{variables: n}).hasRoot(p) {
			equations = append(equations, p)
		}
	}
	slices.SortStableFunc(equations, func(p, q polynomial) int { return p.Degree() - q.Degree() })
	var eliminated []solved
	var used []int
	for k, p := range equations {
		best := solved{variable: -1}
		cost := func(c []polynomial) int { return 2*len(c) + min(c[len(c)-1].Degree(), 1) }
		for _, v := range polyopt.Variables(p) {
			if c := coefficientsIn(p, v); !slices.Contains(used, v) && (best.variable < 0 || cost(c) <= cost(best.coefficients)) {
				best = solved{v, c}
			}
		}
		switch c := best.coefficients; {
		case best.variable < 0:
		case len(c) == 2 && c[1].Degree() == 0 && p.Degree() <= 2:
			values := make([]polynomial, n)
			for v := range values {
				values[v] = monomial(v)
			}
			values[best.variable] = negated(c[0]).Scaled(new(big.Rat).Inv(c[1].Value(nil)))
			for i := k + 1; i < len(equations); i++ {
				equations[i] = substitute(equations[i], values)
			}
			eliminated = append([]solved{best}, eliminated...)
		default:
			e.solved, used = append(e.solved, best), append(used, polyopt.Variables(p)...)
		}
	}
	e.solved = append(e.solved, eliminated...)
	for v := range n {
		if !slices.ContainsFunc(e.solved, func(s solved) bool { return s.variable == v }) {
			e.free = append(e.free, v)
		}
	}
	return e
}

// complete yields whole points in floats.
func (e *equationSolver) complete(free []*big.Rat) iter.Seq[[]float64] {
	x := make([]float64, e.variables)
	for i, v := range e.free {
		x[v] = bignum.Approximate(free[i])
	}
	return func(yield func([]float64) bool) {
		budget := 64 // points; many equations have too many branches
		var extend func(done int) bool
		extend = func(done int) bool {
			if done == len(e.solved) {
				budget--
				return yield(x) && budget > 0
			}
			s := e.solved[done]
			for _, value := range realZeros(floatValues(s.coefficients, x)) {
				if e.rationalOnly && len(s.coefficients) > 2 && !seemsRational(value) {
					e.skipped = true
					continue
				}
				if x[s.variable] = value; !extend(done + 1) {
					return false
				}
			}
			return true
		}
		extend(0)
	}
}

func seemsRational(x float64) bool {
	const mostDenominator = 200
	for q := 1.0; q <= mostDenominator; q++ {
		if math.Abs(x*q-math.Round(x*q)) < 1e-9 {
			return true
		}
	}
	return false
}

// floatValues leaves out the highest coefficients that vanish.
func floatValues(coefficients []polynomial, x []float64) (values []float64) {
	for _, p := range coefficients {
		sum, size := 0.0, 0.0
		for _, m := range p.Monomials() {
			t := bignum.Approximate(p[m])
			for v, e := range m.Powers() {
				t *= math.Pow(x[v], float64(e))
			}
			sum, size = sum+t, size+math.Abs(t)
		}
		if math.Abs(sum) < noise*size {
			sum = 0
		}
		values = append(values, sum)
	}
	for len(values) > 0 && values[len(values)-1] == 0 {
		values = values[:len(values)-1]
	}
	return values
}

// realZeros returns them in ascending order, by bisection between those of the derivative.
func realZeros(c []float64) (zeros []float64) {
	const mostDegree = 12
	switch n := len(c) - 1; {
	case n < 0: // any value serves
		return []float64{0, 1}
	case n == 0 || n > mostDegree:
		return nil
	case n == 1:
		return []float64{-c[0] / c[1]}
	}
	derivative, bound := make([]float64, len(c)-1), 1.0
	for k := range derivative {
		derivative[k], bound = float64(k+1)*c[k+1], bound+math.Abs(c[k]/c[len(c)-1])
	}
	at := func(x float64) (value float64) {
		size := 0.0
		for _, a := range slices.Backward(c) {
			value, size = value*x+a, size*math.Abs(x)+math.Abs(a)
		}
		if math.Abs(value) < noise/10*size {
			return 0
		}
		return value
	}
	ends := slices.Concat([]float64{-bound}, realZeros(derivative), []float64{bound})
	for k := range len(ends) - 1 {
		low, high := ends[k], ends[k+1]
		first := at(low)
		if first == 0 {
			zeros = append(zeros, low)
		} else if first*at(high) < 0 {
			for range 100 {
				if middle := (low + high) / 2; at(middle)*first > 0 {
					low = middle
				} else if high = middle; at(middle) == 0 {
					break
				}
			}
			zeros = append(zeros, high)
		}
	}
	return zeros
}

// exactly spells the point that x is near. A solved value is a fraction, or has a root.
func (e *equationSolver) exactly(free []*big.Rat, x []float64) (point []certificates.Expression, ok bool) {
	// The values are polynomials in variable 0, which is that root.
	values, r := make([]polynomial, e.variables), &radical{index: 2, radicand: new(big.Rat)}
	for i, v := range e.free {
		values[v] = monomial().Scaled(free[i])
	}
	for _, s := range e.solved {
		c := make([]polynomial, len(s.coefficients))
		for k, p := range s.coefficients {
			_, c[k] = divide(substitute(p, values), minus(raised(monomial(0), r.index), monomial().Scaled(r.radicand)))
		}
		for len(c) > 0 && len(c[len(c)-1]) == 0 {
			c = c[:len(c)-1]
		}
		if values[s.variable], ok = r.zero(c, x[s.variable]); !ok {
			return nil, false
		}
	}
	for _, value := range values {
		point = append(point, r.spell(value))
	}
	return point, true
}

// A radical is the one root that a point may have. Its radicand is 0 while none is needed.
type radical struct {
	index    int
	radicand *big.Rat
}

// zero returns that of the polynomial with the coefficients c which is near x.
func (r *radical) zero(c []polynomial, x float64) (polynomial, bool) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil, false
	}
	if len(c) == 2 && c[1].Degree() == 0 {
		return negated(c[0]).Scaled(new(big.Rat).Inv(c[1].Value(nil))), true
	}
	isPure := len(c) > 3 && !slices.ContainsFunc(c[1:len(c)-1], func(p polynomial) bool { return len(p) > 0 })
	if isPure && r.radicand.Sign() == 0 && !seemsRational(x) {
		r.index = len(c) - 1
		r.radicand.Abs(r.radicand.Quo(c[0].Value(nil), c[r.index].Value(nil)))
		return monomial(0).Scaled(new(big.Rat).SetFloat64(math.Copysign(1, x))), true
	}
	if len(c) != 3 || r.radicand.Sign() != 0 {
		guess, _ := rational.Simplest(new(big.Rat).SetFloat64(x), big.NewRat(1, 1e10))
		return monomial().Scaled(guess), true
	}
	// For x² + px + q, the zeros are −p/2 ± √(p²/4 − q).
	middle := new(big.Rat).Quo(c[1].Value(nil), c[2].Value(nil))
	middle.Mul(middle, big.NewRat(-1, 2))
	square := new(big.Rat).Mul(middle, middle)
	if square.Sub(square, new(big.Rat).Quo(c[0].Value(nil), c[2].Value(nil))).Sign() < 0 {
		return nil, false
	}
	outside, inside := splitSquare(new(big.Int).Mul(square.Num(), square.Denom()))
	offset, root := new(big.Rat).SetFrac(outside, square.Denom()), monomial()
	if x < bignum.Approximate(middle) {
		offset.Neg(offset)
	}
	if inside.BitLen() > 1 {
		root = monomial(0)
		r.radicand.SetInt(inside)
	}
	return plus(monomial().Scaled(middle), root.Scaled(offset)), true
}

// splitSquare returns a and b with n = a²b, where b is 1 or no square, and has no small square factor.
func splitSquare(n *big.Int) (outside, inside *big.Int) {
	if root := new(big.Int).Sqrt(n); new(big.Int).Mul(root, root).Cmp(n) == 0 {
		return root, big.NewInt(1)
	}
	outside, inside = big.NewInt(1), n
	for k := int64(2); k < 100; {
		if quotient, rest := new(big.Int).QuoRem(inside, big.NewInt(k*k), new(big.Int)); rest.Sign() == 0 {
			inside = quotient
			outside.Mul(outside, big.NewInt(k))
		} else {
			k++
		}
	}
	return outside, inside
}

// spell returns a polynomial in the root as an expression.
func (r *radical) spell(p polynomial) certificates.Expression {
	if p.Degree() == 0 {
		return numberOf(p.Value(nil))
	}
	apply := func(op certificates.Operation, n int, args ...certificates.Expression) certificates.Expression {
		return certificates.Expression{Op: op, N: n, Args: args}
	}
	var terms []certificates.Expression
	for _, m := range slices.Backward(p.Monomials()) {
		size, part := numberOf(new(big.Rat).Abs(p[m])), apply(certificates.OpRoot, r.index, numberOf(r.radicand))
		if m.Degree() > 1 {
			part = apply(certificates.OpPower, m.Degree(), part)
		}
		if m.Degree() == 0 {
			part = size
		} else if size.Number.Cmp(one) != 0 {
			part = apply(certificates.OpProduct, 0, size, part)
		}
		if p[m].Sign() < 0 {
			part = apply(certificates.OpNegative, 0, part)
		}
		terms = append(terms, part)
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return apply(certificates.OpSum, 0, terms...)
}
