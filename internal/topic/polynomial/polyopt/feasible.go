package polyopt

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/linsolve"
	"github.com/conecert/conecert/internal/num/rational"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// PolishBits returns a precision of the point at which the objective near the candidate is known well within width.
func (s *Searcher) PolishBits(c Candidate, width *big.Rat) int {
	_, shift := gram.Normalise(gram.Rescale(varyingPart(s.Objective), s.Scales))
	return max(shift+int(math.Log2(1+c.size))-bignum.Log2(width), 20) + spareBits
}

// spareBits is how much finer a minimiser is polished than its value is needed.
const spareBits = 40

// Guesses yields points of short fractions that the minimiser might be exactly. They need not be feasible.
func (m *Minimiser) Guesses() iter.Seq[[]*big.Rat] {
	return func(yield func([]*big.Rat) bool) {
		point := m.Point()
		var previous []*big.Rat
		finest := m.bits - 4
		if m.rough {
			finest = min(finest, roughBits)
		}
		for _, bits := range []int{finest, min(finest, m.bits/2), 20, 10, 5} {
			guess, convincing := make([]*big.Rat, len(point)), true
			for v, x := range point {
				var short bool
				guess[v], short = rational.Simplest(x, exact.Pow2(min(m.Scales[v], 0)-bits))
				convincing = convincing && (short || guess[v].Denom().BitLen() <= 2)
			}
			if convincing && (previous == nil || !samePoint(guess, previous)) {
				previous = guess
				if !yield(guess) {
					return
				}
			}
		}
		// A vertex is rational, however long its numbers are.
		if m.rough || len(m.active) < m.Variables || m.hasLongNumbers(m.active) {
			return
		}
		if vertex, rank := m.solveLinear(point, m.active, nil); rank == m.Variables {
			yield(vertex)
		}
	}
}

func samePoint(a, b []*big.Rat) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// Witnesses yields attempts at a feasible point near the minimiser: rational points, and then boxes around one.
func (m *Minimiser) Witnesses(ctx context.Context) iter.Seq[*certificates.FeasiblePoint] {
	return func(yield func(*certificates.FeasiblePoint) bool) {
		equations := slices.DeleteFunc(slices.Clone(m.active), func(k int) bool { return !m.Constraints[k].Equation })
		for _, inset := range []int{m.bits - spareBits + 10, m.bits - 12} {
			inside := m.decimals(m.project(ctx, inset), inset+8)
			onBounds, pinned := m.pinToBounds(inside)
			points := [][]*big.Rat{onBounds, inside}
			long := m.hasLongNumbers(equations)
			if len(equations) > 0 && !long {
				points[0], _ = m.solveLinear(onBounds, equations, pinned)
				solved, _ := m.solveLinear(inside, equations, nil)
				points = append(points, solved)
			}
			if !m.rough && !long {
				points = append(points, m.alongChords(inside, equations))
			}
			for _, point := range points {
				if m.feasible(point) && !yield(&certificates.FeasiblePoint{Point: point}) {
					return
				}
			}
			if len(equations) > 0 && !yield(m.boxOf(inside, equations, inset+4)) {
				return
			}
		}
		// Inequalities with no interior between them are solved like equations.
		if len(m.active) > len(equations) && !yield(m.boxOf(m.decimals(m.x, m.bits), m.active, m.bits-4)) {
			return
		}
		if !m.rough && len(m.active) > 0 {
			m.deflated(ctx, yield)
		}
	}
}

// pinToBounds puts the variables that are at a bound exactly there, and names them.
func (m *Minimiser) pinToBounds(point []*big.Rat) (moved []*big.Rat, pinned []int) {
	moved = slices.Clone(point)
	for _, k := range m.active {
		g := m.Constraints[k].Polynomial
		if terms := g.Monomials(); g.Degree() == 1 && (len(terms) == 1 || terms[1].Degree() == 0) {
			v := terms[0].Factors()[0]
			step := bignum.Ratio(g.Value(point), g[terms[0]])
			moved[v], pinned = bignum.Difference(point[v], step), append(pinned, v)
		}
	}
	return moved, pinned
}

// decimals rounds a point in the scaled variables to decimals within 2^-bits, in the program's own.
func (m *Minimiser) decimals(x []*big.Float, bits int) []*big.Rat {
	point := m.unscaled(x)
	for v, coordinate := range point {
		places := int(math.Ceil(float64(bits-m.Scales[v]) * math.Log10(2)))
		half := exact.Product(exact.Pow10(-places), big.NewRat(1, 2))
		point[v] = exact.RoundDown(exact.Sum(half, coordinate), places)
	}
	return point
}

// solveLinear makes the constraints zero by changing only variables in which they are jointly linear,
// and returns how many it changed.
func (m *Minimiser) solveLinear(point []*big.Rat, constraints, pinned []int) (solved []*big.Rat, rank int) {
	moving := m.linearVariables(point, constraints, pinned)
	var rows [][]*big.Rat
	for _, k := range constraints {
		g := m.Constraints[k].Polynomial
		row := make([]*big.Rat, m.Variables+1)
		for _, v := range moving {
			row[v] = g.Derivative(v).Value(point)
		}
		row[m.Variables] = g.Value(point)
		rows = append(rows, row)
	}
	step, rank := linsolve.Solve(m.Variables, rows)
	for v, x := range point {
		solved = append(solved, exact.Sum(x, step[v]))
	}
	return solved, rank
}

// linearVariables returns variables of which no term of the constraints has two factors. It prefers those
// with small coordinates, since the slope in a variable is made of the others.
func (m *Minimiser) linearVariables(point []*big.Rat, constraints, pinned []int) (chosen []int) {
	conflicts := map[[2]int]bool{}
	for _, v := range pinned {
		conflicts[[2]int{v, v}] = true
	}
	for _, k := range constraints {
		for term := range m.Constraints[k].Polynomial {
			for v, e := range term.Powers() {
				for u := range term.Powers() {
					if u != v || e > 1 {
						conflicts[[2]int{u, v}] = true
					}
				}
			}
		}
	}
	order := upTo(m.Variables)
	slices.SortStableFunc(order, func(u, v int) int { return new(big.Rat).Abs(point[u]).Cmp(new(big.Rat).Abs(point[v])) })
	for _, v := range order {
		if !conflicts[[2]int{v, v}] && !slices.ContainsFunc(chosen, func(u int) bool { return conflicts[[2]int{u, v}] }) {
			chosen = append(chosen, v)
		}
	}
	return chosen
}

// alongChords moves the point onto each quadric in turn. A line through one
// rational point of a quadric meets it in another.
func (m *Minimiser) alongChords(point []*big.Rat, equations []int) []*big.Rat {
	for _, k := range equations {
		q := m.Constraints[k].Polynomial
		if q.Degree() != 2 || q.Value(point).Sign() == 0 {
			continue
		}
		base := farRationalZero(q, point)
		if base == nil {
			continue
		}
		along := q.Substitute(line(base, difference(point, base)))
		linear, quadratic := along[exact.NewMonomial(0)], along[exact.NewMonomial(0, 0)]
		if linear == nil || quadratic == nil {
			continue
		}
		t := bignum.Ratio(linear, quadratic)
		point = difference(point, base)
		for v, d := range point {
			d.Sub(base[v], d.Mul(d, t))
		}
	}
	return point
}

func difference(a, b []*big.Rat) []*big.Rat {
	d := make([]*big.Rat, len(a))
	for v := range a {
		d[v] = bignum.Difference(a[v], b[v])
	}
	return d
}

// line returns base + t·direction, as polynomials in t.
func line(base, direction []*big.Rat) []exact.Polynomial {
	curve := make([]exact.Polynomial, len(base))
	for v := range curve {
		curve[v] = constant(base[v])
		curve[v].AddTerm(direction[v], exact.NewMonomial(0))
	}
	return curve
}

// farRationalZero returns a zero of the quadric, away from point and equal to it in the variables that q lacks, or nil.
// It tries lines in one variable on which the others are small integers.
func farRationalZero(q exact.Polynomial, point []*big.Rat) []*big.Rat {
	const (
		mostTried = 4 // variables, which makes at most 256 base points
		reach     = 4 // the integers tried are 0 to 3
	)
	variables := Variables(q)
	tried := variables[:min(len(variables), mostTried)]
	for code := range int(math.Pow(reach, float64(len(tried)))) {
		base := slices.Clone(point)
		for _, v := range variables {
			base[v] = new(big.Rat)
		}
		for _, v := range tried {
			base[v], code = big.NewRat(int64(code%reach), 1), code/reach
		}
		for _, v := range tried {
			for _, zero := range rationalZerosAlong(q, base, v) {
				if d := bignum.Difference(zero[v], point[v]); d.Sign() != 0 && zero[v].Sign() != 0 && bignum.Log2(d) >= bignum.Log2(zero[v])-2 {
					return zero
				}
			}
		}
	}
	return nil
}

// rationalZerosAlong returns the rational zeros of a quadric that differ from base only in variable v.
func rationalZerosAlong(q exact.Polynomial, base []*big.Rat, v int) (zeros [][]*big.Rat) {
	a := q[exact.NewMonomial(v, v)]
	if a == nil {
		return nil
	}
	// The steps t solve (t + h)² = h² − q(base)/a.
	h := q.Derivative(v).Value(base)
	h.Quo(h, exact.Sum(a, a))
	square := bignum.Ratio(q.Value(base), a)
	root, isSquare := rationalRoot(square.Sub(exact.Product(h, h), square))
	if !isSquare {
		return nil
	}
	for _, r := range []*big.Rat{root, new(big.Rat).Neg(root)} {
		zero := slices.Clone(base)
		zero[v] = exact.Sum(base[v], bignum.Difference(r, h))
		zeros = append(zeros, zero)
	}
	return zeros
}

// boxOf returns the witness that independent ones among the constraints vanish within about 2^-bits of the point.
func (m *Minimiser) boxOf(point []*big.Rat, constraints []int, bits int) *certificates.FeasiblePoint {
	const cutoff = 40 // bits; the inverse need only be good enough to contract
	var system []exact.Polynomial
	for _, c := range pick(m.Constraints, constraints) {
		system = append(system, c.Polynomial)
	}
	box, rows := m.box(point, system, bits, cutoff)
	box.Constraints = pick(constraints, rows)
	return &certificates.FeasiblePoint{Point: point, Box: box}
}

// box returns a box, which does not name its polynomials, for the rows of the system that are independent to 2^-cutoff.
func (m *Minimiser) box(point []*big.Rat, system []exact.Polynomial, bits, cutoff int) (box *certificates.NewtonBox, rows []int) {
	x, n := m.zeros(m.Variables), m.Variables
	for v := range x {
		x[v].SetRat(point[v])
	}
	// Elimination on [J | I] picks the rows and columns, and leaves their inverse.
	a, shifts, values := m.matrix(len(system), n+len(system)), make([]int, len(system)), make([]*big.Rat, len(system))
	for k, p := range system {
		values[k] = p.Value(point)
		p, shifts[k] = gram.Normalise(p)
		m.derivatives(p, x, a[k], nil, nil)
		a[k][n+k].SetInt64(1)
	}
	pivotRows, cols := m.eliminate(a, n, cutoff)
	box, rows = &certificates.NewtonBox{Variables: cols}, slices.Sorted(slices.Values(pivotRows))
	radius, zero := exact.Pow2(slices.Min(m.Scales)-bits-8), new(big.Rat)
	for _, r := range pivotRows {
		inverse, step, floor := slices.Repeat([]*big.Rat{zero}, len(rows)), new(big.Rat), exponent(a[r][n:]...)-2*cutoff
		if m.rough { // the inverse of a sparse matrix falls off quickly, and the check is spared its zeros
			floor += cutoff + cutoff/2
		}
		for at, k := range rows {
			if entry := a[r][n+k]; exponent(entry) > floor {
				inverse[at], _ = new(big.Float).SetMantExp(entry, -shifts[k]).SetPrec(uint(cutoff)).Rat(nil)
				step = exact.Sum(step, exact.Product(inverse[at], values[k]))
			}
		}
		box.Inverse = append(box.Inverse, inverse)
		if step.Abs(step).Cmp(radius) > 0 {
			radius = step
		}
	}
	radius = exact.Product(radius, big.NewRat(2, 1))
	box.Radius = exact.RoundUp(radius, -exact.Magnitude(radius))
	return box, rows
}
