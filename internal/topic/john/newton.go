package john

import (
	"context"
	"slices"
)

// An iterate is a point of the primal-dual method of Zhang and Gao. With
// hᵢ = √(aᵢᵀG⁻¹aᵢ), it applies Newton's method to
//
//	Σ yᵢhᵢaᵢ = 0 (if x may move),   aᵢᵀx + hᵢ + zᵢ = 1,   yᵢzᵢ(1 − aᵢᵀx) = μ,
//
// and keeps y, z and the slacks of x positive as μ falls. The last factor is
// not differentiated; it makes the method blind to the scale of a row.
type iterate[T any] struct {
	f       arithmetic[T]
	rows    [][]T
	movable bool
	x, y, z []T

	l        [][]T // G = LLᵀ
	white    [][]T // L⁻¹aᵢ
	h, slack []T
	balance  []T // Σ yᵢhᵢL⁻¹aᵢ
	mu       T
	drift    T // the largest error of the second equation, relative to the slack
	flaw     T // the largest error in any of the equations with μ = 0
}

// newton returns the best iterate that it meets on the way to a flaw below tolerance, or nil if the rows do not span.
func newton[T any](ctx context.Context, f arithmetic[T], rows [][]T, movable bool, tolerance T) *iterate[T] {
	const patience = 40 // steps without a gain of 5%, after which rounding errors have taken over
	now := start(f, rows, movable)
	best, stalled := now, 0
	for step := 1.0; now != nil && f.less(tolerance, best.flaw) && stalled < patience && ctx.Err() == nil; {
		now, step = now.next(tolerance, step)
		if now == nil {
			break
		}
		stalled++
		if f.less(now.flaw, f.Mul(best.flaw, f.FromFloat(0.95))) {
			stalled = 0
		}
		if f.less(now.flaw, best.flaw) {
			best = now
		}
	}
	return best
}

// start gives all rows the one weight that makes the largest h a half.
func start[T any](f arithmetic[T], rows [][]T, movable bool) *iterate[T] {
	one := f.FromFloat(1)
	ones := slices.Repeat([]T{one}, len(rows))
	it := &iterate[T]{f: f, rows: rows, movable: movable, x: slices.Repeat([]T{f.FromFloat(0)}, len(rows[0])), y: ones, z: ones}
	if !it.measure() {
		return nil
	}
	scale := f.FromFloat(0)
	for _, h := range it.h {
		scale = larger(f, scale, f.Add(h, h))
	}
	it.y = slices.Repeat([]T{f.Mul(scale, scale)}, len(rows))
	it.z = mapped(it.h, func(h T) T { return f.Sub(one, f.Div(h, scale)) })
	if !it.measure() {
		return nil
	}
	return it
}

// measure fills in all that follows from x, y and z.
func (it *iterate[T]) measure() bool {
	f, m := it.f, len(it.rows)
	it.l = factor(f, moments(f, it.rows, it.y))
	if it.l == nil {
		return false
	}
	it.white = mapped(it.rows, func(a []T) []T { return forward(f, it.l, a) })
	it.h = mapped(it.white, func(w []T) T { return f.Sqrt(f.Dot(w, w)) })
	it.slack = mapped(it.rows, func(a []T) T { return f.Sub(f.FromFloat(1), f.Dot(a, it.x)) })
	total := f.Dot(it.y, tabulate(m, func(i int) T { return f.Mul(it.z[i], it.slack[i]) }))
	it.mu, it.flaw = f.Div(total, f.FromFloat(float64(m))), f.Div(total, f.FromFloat(float64(len(it.x))))
	it.drift = f.FromFloat(0)
	for i, slack := range it.slack {
		if !f.less(f.FromFloat(0), slack) {
			return false
		}
		it.drift = larger(f, it.drift, f.Div(abs(f, it.residual(i)), slack))
	}
	it.flaw = larger(f, it.flaw, it.drift)
	if it.movable {
		pull := tabulate(m, func(i int) T { return f.Mul(it.y[i], it.h[i]) })
		it.balance = mapped(transpose(it.white), func(column []T) T { return f.Dot(column, pull) })
		for _, entry := range it.balance {
			it.flaw = larger(f, it.flaw, abs(f, entry))
		}
	}
	return f.less(it.flaw, f.FromFloat(1e100)) // not NaN
}

func (it *iterate[T]) residual(i int) T { return it.f.Sub(it.f.Sub(it.slack[i], it.h[i]), it.z[i]) }

// next returns the following iterate and the length of the step to it, or nil.
// A short last step calls for more centring.
func (it *iterate[T]) next(tolerance T, lastStep float64) (*iterate[T], float64) {
	f, m := it.f, len(it.rows)
	caution := smaller(f, f.FromFloat(0.1), f.Sqrt(it.flaw))
	centring := caution
	if lastStep < 0.7 {
		centring = f.FromFloat(0.8 - lastStep)
	}
	target := larger(f, f.Mul(centring, it.mu), f.Div(tolerance, f.FromFloat(float64(8*m))))
	gain := tabulate(m, func(i int) T { return f.Sub(f.Div(target, f.Mul(it.y[i], it.slack[i])), it.z[i]) })
	dx, dy := it.direction(tabulate(m, func(i int) T { return f.Sub(it.residual(i), gain[i]) }))
	if dy == nil {
		return nil, 0
	}
	dz := tabulate(m, func(i int) T { return f.Sub(gain[i], f.Div(f.Mul(it.z[i], dy[i]), it.y[i])) })
	fastest, zero := f.Sub(f.FromFloat(1), caution), f.FromFloat(0)
	for i, a := range it.rows {
		fastest = larger(f, fastest, f.Div(f.Sub(zero, dy[i]), it.y[i]))
		fastest = larger(f, fastest, f.Div(f.Sub(zero, dz[i]), it.z[i]))
		fastest = larger(f, fastest, f.Div(f.Dot(a, dx), f.Mul(it.slack[i], f.FromFloat(0.5))))
	}
	return it.advance(f.Div(f.Sub(f.FromFloat(1), caution), fastest), dx, dy, dz)
}

// advance halves the step until h, which is far from linear in y, has not drifted from its prediction.
func (it *iterate[T]) advance(step T, dx, dy, dz []T) (*iterate[T], float64) {
	const (
		mostHalvings = 12  // a shorter step gains nothing
		mostDrift    = 0.2 // of the slack
	)
	f := it.f
	moved := func(v, dv []T) []T { return tabulate(len(v), func(i int) T { return f.Add(v[i], f.Mul(step, dv[i])) }) }
	for range mostHalvings {
		next := &iterate[T]{f: f, rows: it.rows, movable: it.movable, x: moved(it.x, dx), y: moved(it.y, dy), z: moved(it.z, dz)}
		if next.measure() && f.less(next.drift, f.FromFloat(mostDrift)) {
			return next, f.Float(step)
		}
		step = f.Mul(step, f.FromFloat(0.5))
	}
	return nil, 0
}

// direction solves the Newton equations once dz is eliminated. With K = AG⁻¹Aᵀ
// and S = K∘K + diag(2hz/y), they are S·dy = 2h∘(A·dx − rest) and
// Aᵀ((h+z)∘dy − y∘(A·dx − rest)) = −Aᵀ(y∘h).
func (it *iterate[T]) direction(rest []T) (dx, dy []T) {
	f, m, zero := it.f, len(it.rows), it.f.FromFloat(0)
	s := newMatrix[T](m, m)
	for i, w := range it.white {
		for j, other := range it.white[:i+1] {
			k := f.Dot(w, other)
			s[i][j] = f.Mul(k, k)
		}
		s[i][i] = f.Add(s[i][i], f.Div(f.Mul(f.Add(it.h[i], it.h[i]), it.z[i]), it.y[i]))
	}
	if !f.cholesky(s) {
		return nil, nil
	}
	respond := func(v []T) []T {
		return backward(f, s, forward(f, s, tabulate(m, func(i int) T { return f.Mul(f.Add(it.h[i], it.h[i]), v[i]) })))
	}
	move := slices.Repeat([]T{zero}, len(it.x))
	if it.movable {
		move = it.centerMove(rest, respond)
		if move == nil {
			return nil, nil
		}
	}
	return backward(f, it.l, move), respond(tabulate(m, func(i int) T { return f.Sub(f.Dot(it.white[i], move), rest[i]) }))
}

// centerMove returns Lᵀ·dx.
func (it *iterate[T]) centerMove(rest []T, respond func([]T) []T) []T {
	f, d := it.f, len(it.x)
	columns := transpose(it.white)
	system := newMatrix[T](d, d+1)
	for j, v := range append(slices.Clip(columns), rest) {
		dy := respond(v)
		change := tabulate(len(v), func(i int) T { return f.Sub(f.Mul(f.Add(it.h[i], it.z[i]), dy[i]), f.Mul(it.y[i], v[i])) })
		for k, column := range columns {
			system[k][j] = f.Dot(column, change)
		}
	}
	for k, row := range system {
		row[d] = f.Sub(row[d], it.balance[k])
	}
	return solveGeneral(f, system)
}
