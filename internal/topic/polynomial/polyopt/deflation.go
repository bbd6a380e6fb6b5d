package polyopt

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/rational"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// A deflation proves a point feasible where the gradients of the tight constraints are dependent. It adds minors of
// their Jacobian until independent equations pin down the solutions nearby (Leykin, Verschelde and Zhao).
// A box solves those, and the other constraints are their consequences.
type deflation struct {
	Minimiser
	// tight polynomials vanish at x. The earlier ones are preferred for the box.
	tight []tightPolynomial
	// accuracy is the bits to which x is known.
	accuracy int
}

type tightPolynomial struct {
	exact.Polynomial
	scaled     exact.Polynomial // in the scaled variables, with terms of at most about 1 near x
	constraint int              // or derived
	promoted   bool
}

const derived = -1

// deflated yields feasible points that need consequences, or equations of their own.
func (m *Minimiser) deflated(ctx context.Context, yield func(*certificates.FeasiblePoint) bool) {
	const mostRounds = 12 // each lowers a multiplicity, or changes the order of the constraints
	d := newDeflation(m)
	for range mostRounds {
		if !d.converge(ctx) {
			return
		}
		if d.admitViolated() {
			continue
		}
		var unmet []int
		for _, pinning := range []bool{true, false} {
			var witness *certificates.FeasiblePoint
			if witness, unmet = d.witness(ctx, pinning); witness != nil && !yield(witness) {
				return
			}
		}
		if !d.promote(unmet) && !d.addMinors(unmet) {
			return
		}
	}
}

func newDeflation(m *Minimiser) *deflation {
	const longestHeeded = 500 // bits of a coefficient; a set may be as thin as its numbers are long
	d, longest := &deflation{Minimiser: *m}, 0
	for _, k := range m.active {
		for _, c := range m.Constraints[k].Polynomial {
			longest = max(longest, min(c.Denom().BitLen(), longestHeeded))
		}
	}
	d.bits = max(m.bits, longest+spareBits)
	d.wide = wide(2*d.bits + 400) // a root of multiplicity k is known to a k-th of the bits
	d.x = d.copyOf(m.x)
	for _, k := range m.active {
		d.add(m.Constraints[k].Polynomial, k)
	}
	slices.SortStableFunc(d.tight, func(a, b tightPolynomial) int { return d.rank(a) - d.rank(b) })
	return d
}

// rank puts equations of low degree first.
func (d *deflation) rank(p tightPolynomial) int {
	if d.Constraints[p.constraint].Equation {
		return p.Degree()
	}
	return exact.MaxDegree + p.Degree()
}

func (w wide) copyOf(x []*big.Float) []*big.Float {
	clone := w.zeros(len(x))
	for v := range x {
		clone[v].Set(x[v])
	}
	return clone
}

// add reports whether p is new, up to a factor.
func (d *deflation) add(p exact.Polynomial, constraint int) bool {
	if len(p) == 0 || constraint == derived && slices.ContainsFunc(d.tight, func(q tightPolynomial) bool { return proportional(p, q.Polynomial) }) {
		return false
	}
	sizes := make([]int, d.Variables)
	for v, x := range d.x {
		sizes[v] = d.Scales[v] + max(exponent(x)-1, 0)
	}
	_, shift := gram.Normalise(gram.Rescale(p, sizes))
	d.tight = append(d.tight, tightPolynomial{Polynomial: p, scaled: gram.Rescale(p, d.Scales).Scaled(exact.Pow2(-shift)), constraint: constraint})
	return true
}

func proportional(p, q exact.Polynomial) bool {
	lead := p.Monomials()[0]
	if len(p) != len(q) || q[lead] == nil {
		return false
	}
	rest := p.Scaled(bignum.Ratio(q[lead], p[lead]))
	rest.AddScaled(minusOne, q)
	return len(rest) == 0
}

// jacobian returns a row for each of these tight polynomials: its gradient at x, and then its value.
func (d *deflation) jacobian(x []*big.Float, rows []int) [][]*big.Float {
	a := d.matrix(len(rows), len(x)+1)
	for k, i := range rows {
		a[k][len(x)] = d.derivatives(d.tight[i].scaled, x, a[k], nil, nil)
	}
	return a
}

// converge moves x to where all tight polynomials vanish, by the method of Levenberg and Marquardt
// with the damping of Yamashita and Fukushima. It reports whether they nearly do.
func (d *deflation) converge(ctx context.Context) bool {
	const (
		slowBits = 50  // where convergence is linear, these are enough to tell the rank
		work     = 2e7 // products, in all steps
	)
	n, residual := d.Variables, 0
	d.accuracy = 0
	for range min(400, 12+int(work/float64(n*n*(n+len(d.tight))+1))) {
		a, product := d.jacobian(d.x, upTo(len(d.tight))), d.zero()
		normal := d.matrix(n+1, n+1) // [J r]ᵀ[J r]
		for _, row := range a {
			for i, x := range row {
				for j := 0; j <= n && x.Sign() != 0; j++ {
					normal[i][j].Add(normal[i][j], product.Mul(x, row[j]))
				}
			}
		}
		residual = exponent(normal[n][n]) / 2
		for v := range n {
			normal[v][v].Add(normal[v][v], normal[n][n])
		}
		rows, cols := d.eliminate(normal[:n], n, 7*int(d.wide)/8)
		size, before := -2*d.bits, d.accuracy
		for k, r := range rows {
			d.x[cols[k]].Sub(d.x[cols[k]], normal[r][n])
			size = max(size, exponent(normal[r][n]))
		}
		if d.accuracy = -size; d.accuracy >= 2*d.bits || d.accuracy > slowBits && d.accuracy < before+4 || ctx.Err() != nil {
			break
		}
	}
	return ctx.Err() == nil && residual < -20
}

// admitViolated takes the inequalities that x has come to touch for tight, and reports whether there were any.
func (d *deflation) admitViolated() (grew bool) {
	for k, c := range d.Constraints {
		if !slices.ContainsFunc(d.tight, func(p tightPolynomial) bool { return p.constraint == k }) {
			if value := d.derivatives(d.normalised[k+1], d.x, d.zeros(d.Variables), nil, nil); value.Sign() <= 0 || exponent(value) < -d.accuracy/2 {
				grew = d.add(c.Polynomial, k) || grew
			}
		}
	}
	return grew
}

// A rankProfile tells which of some tight polynomials have independent gradients.
type rankProfile struct {
	rows, cols []int
	// uses holds, for each other polynomial, the rows of which its gradient is a combination.
	uses map[int][]int
}

// profile takes the polynomials in turn, and no pivot in a pinned variable.
func (d *deflation) profile(x []*big.Float, polynomials []int, pinned []bool) rankProfile {
	n, floor := d.Variables, -min(d.accuracy/2, d.bits/2)
	p, a, product := rankProfile{uses: map[int][]int{}}, d.jacobian(x, polynomials), d.zero()
	var pivots [][]*big.Float
	for k, i := range polynomials {
		row := append(a[k][:n], d.zeros(len(polynomials))...)
		row[n+k].SetInt64(1)
		for at, pivot := range pivots {
			ratio := d.zero().Quo(row[p.cols[at]], pivot[p.cols[at]])
			for j := 0; j < len(row) && ratio.Sign() != 0; j++ {
				row[j].Sub(row[j], product.Mul(ratio, pivot[j]))
			}
		}
		best, size := -1, floor
		for v := range n {
			if exponent(row[v]) > size && (pinned == nil || !pinned[v]) {
				best, size = v, exponent(row[v])
			}
		}
		if best >= 0 {
			p.rows, p.cols, pivots = append(p.rows, i), append(p.cols, best), append(pivots, row)
			continue
		}
		for j, weight := range row[n : n+k] {
			if exponent(weight) > floor {
				p.uses[i] = append(p.uses[i], polynomials[j])
			}
		}
	}
	return p
}

// witness solves independent tight polynomials. It returns nil, and those that then neither vanish nor hold, if there are any.
// With pinning, coordinates that are short fractions do not move; it is nil if there are none.
func (d *deflation) witness(ctx context.Context, pinning bool) (_ *certificates.FeasiblePoint, unmet []int) {
	all := upTo(len(d.tight))
	x := d.optimised(ctx, d.profile(d.x, all, nil).rows)
	point, pinned := d.decimals(x, d.bits-spareBits/2), make([]bool, d.Variables)
	if pinning {
		for v, coordinate := range d.unscaled(x) {
			if fraction, short := rational.Simplest(coordinate, exact.Pow2(d.Scales[v]+6-min(d.accuracy, d.bits))); short {
				point[v], pinned[v] = fraction, true
			}
		}
		if !slices.Contains(pinned, true) {
			return nil, nil
		}
	}
	profile := d.profile(x, all, pinned)
	x = d.solved(ctx, point, profile)
	var vanishing []int
	for i, row := range d.jacobian(x, all) {
		switch value, k := row[len(x)], d.tight[i].constraint; {
		case exponent(value) < -3*int(d.wide)/4:
			if k != derived && !slices.Contains(profile.rows, i) {
				vanishing = append(vanishing, i)
			}
		case k == derived || d.Constraints[k].Equation || value.Sign() < 0:
			unmet = append(unmet, i)
		}
	}
	if slices.ContainsFunc(unmet, func(i int) bool { return d.tight[i].constraint != derived }) {
		return nil, unmet
	}
	for v, coordinate := range d.decimals(x, d.bits+spareBits) {
		if slices.Contains(profile.cols, v) {
			point[v] = coordinate
		}
	}
	return d.boxWithConsequences(ctx, point, profile, vanishing), unmet
}

// optimised returns the minimiser on the zeros of independent polynomials, if that is near x, and else x.
// A local search on singular constraints ends rather far from it.
func (d *deflation) optimised(ctx context.Context, rows []int) []*big.Float {
	n, on := d.Variables, d.Minimiser
	on.normalised, on.active = d.normalised[:1:1], upTo(len(rows))
	gradient, transposed := d.zeros(n), d.matrix(n, len(rows)+1)
	d.derivatives(d.normalised[0], d.x, gradient, nil, nil)
	for k, row := range d.jacobian(d.x, rows) {
		on.normalised = append(on.normalised, d.tight[rows[k]].scaled)
		for v := range n {
			transposed[v][k], transposed[v][len(rows)] = row[v], gradient[v]
		}
	}
	unknowns := append(d.copyOf(d.x), d.zeros(len(rows))...)
	equations, multipliers := d.eliminate(transposed, len(rows), d.bits)
	for k, v := range equations {
		unknowns[n+multipliers[k]].Set(transposed[v][len(rows)])
	}
	if len(rows) == n || !d.newton(ctx, unknowns, d.bits, 12, func() [][]*big.Float { return on.optimality(unknowns) }) {
		return d.x
	}
	for v, x := range d.x {
		if exponent(d.zero().Sub(x, unknowns[v])) > max(exponent(x), 0)-3 {
			return d.x
		}
	}
	return unknowns[:n]
}

// solved returns the point, scaled, with the variables of the profile moved until its rows vanish in full precision.
func (d *deflation) solved(ctx context.Context, point []*big.Rat, p rankProfile) []*big.Float {
	x, moving := d.zeros(len(point)), make([]*big.Float, len(p.cols))
	for v := range x {
		x[v].SetMantExp(x[v].SetRat(point[v]), -d.Scales[v])
	}
	for k, v := range p.cols {
		moving[k] = x[v]
	}
	d.newton(ctx, moving, 7*int(d.wide)/8, 12, func() [][]*big.Float {
		a := d.jacobian(x, p.rows)
		for i, row := range a {
			a[i] = append(pick(row, p.cols), row[len(x)])
		}
		return a
	})
	return x
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = all[i]
	}
	return picked
}

// promote gives an inequality that is unmet the first claim on the box after the equations, once.
func (d *deflation) promote(unmet []int) bool {
	inequality := func(p tightPolynomial) bool { return p.constraint != derived && !d.Constraints[p.constraint].Equation }
	for _, i := range unmet {
		if p, first := d.tight[i], slices.IndexFunc(d.tight, inequality); inequality(p) && !p.promoted && first < i {
			p.promoted = true
			d.tight = slices.Insert(slices.Delete(d.tight, i, i+1), first, p)
			return true
		}
	}
	return false
}

// addMinors adds the equations that say that the gradients of these polynomials depend on the others.
func (d *deflation) addMinors(dependent []int) (grew bool) {
	const (
		largestMinor = 5   // rows; it is expanded by Laplace's rule
		mostTight    = 200 // each is evaluated at every step
	)
	whole := d.profile(d.x, upTo(len(d.tight)), nil)
	for _, i := range dependent {
		used := d.profile(d.x, whole.uses[i], nil)
		if slices.Contains(whole.rows, i) || len(used.rows) >= largestMinor {
			continue
		}
		var rows []exact.Polynomial
		for _, p := range pick(d.tight, append(used.rows, i)) {
			rows = append(rows, p.Polynomial)
		}
		for _, v := range Variables(supportOf(rows...)) {
			if !slices.Contains(used.cols, v) && len(d.tight) < mostTight {
				grew = d.add(minor(rows, append(slices.Clip(used.cols), v)), derived) || grew
			}
		}
	}
	return grew
}

// minor returns the determinant of the derivatives of the rows by as many variables.
func minor(rows []exact.Polynomial, variables []int) exact.Polynomial {
	if len(rows) == 0 {
		return constant(one)
	}
	sum := exact.Polynomial{}
	for k, v := range variables {
		if slope := rows[0].Derivative(v); len(slope) > 0 {
			rest := minor(rows[1:], slices.Delete(slices.Clone(variables), k, k+1))
			sum.AddScaled(big.NewRat(int64(1-k%2*2), 1), slope.Mul(rest))
		}
	}
	return sum
}
