// Package barrier solves min Σy subject to Diag(y) − L ⪰ 0 by Moraru's dual barrier method:
// it minimises Σy − μ ln det(Diag(y) − L) for falling μ, here by Newton's method.
package barrier

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/conecert/conecert/internal/num/dense"
)

// A Path follows the central path. Y is strictly feasible at all times.
type Path struct {
	Y  []float64
	Mu float64

	threads                  int
	l, factor, inverse, work dense.Matrix
	logDet                   float64
	step, trial              []float64
}

// Start returns a path from guess, raised by shift or a multiple of it until it is feasible.
// A nil guess stands for the diagonal of l. It returns nil if l is not finite.
func Start(threads int, l dense.Matrix, guess []float64, shift float64) *Path {
	n := l.Rows
	p := &Path{Y: make([]float64, n), threads: threads, l: l, factor: dense.New(n, n), inverse: dense.New(n, n),
		work: dense.New(n, n), step: make([]float64, n), trial: make([]float64, n)}
	for ; shift > 0 && shift < 1e100; shift *= 3 {
		for i := range p.Y {
			if guess == nil {
				p.Y[i] = l.Row(i)[i] + shift
			} else {
				p.Y[i] = guess[i] + shift
			}
		}
		if logDet, ok := p.factorise(p.factor, p.Y); ok {
			p.logDet = logDet
			return p
		}
	}
	return nil
}

// Value returns Σy.
func (p *Path) Value() float64 { return floats.Sum(p.Y) }

// slack sets dst = Diag(y) − L.
func (p *Path) slack(dst dense.Matrix, y []float64) {
	copy(dst.Data, p.l.Data)
	dense.Scale(-1, dst.Data)
	for i, yi := range y {
		dst.Row(i)[i] += yi
	}
}

func (p *Path) factorise(dst dense.Matrix, y []float64) (logDet float64, ok bool) {
	p.slack(dst, y)
	if !dense.Cholesky(p.threads, dst) {
		return 0, false
	}
	for i := range y {
		logDet += 2 * math.Log(dst.Row(i)[i])
	}
	return logDet, true
}

// prepare inverts the slack C and factorises the Hessian C⁻¹∘C⁻¹ into work.
func (p *Path) prepare() bool {
	copy(p.inverse.Data, p.factor.Data)
	dense.Inverse(p.threads, p.inverse)
	floats.MulTo(p.work.Data, p.inverse.Data, p.inverse.Data)
	if p.Mu == 0 {
		for i := range p.Y {
			p.Mu += 1 / p.inverse.Row(i)[i] / float64(len(p.Y))
		}
	}
	return dense.Cholesky(p.threads, p.work)
}

// direction sets the Newton step for the current μ and returns the squared Newton decrement.
func (p *Path) direction() float64 {
	for i := range p.step {
		p.step[i] = p.inverse.Row(i)[i] - 1/p.Mu
	}
	dense.Trsv(false, p.work, p.step)
	decrement := dense.Dot(p.step, p.step)
	dense.Trsv(true, p.work, p.step)
	return decrement
}

// advance moves along the step, starting at the given length and backing off until the barrier falls.
func (p *Path) advance(length, decrement float64) bool {
	slope := floats.Sum(p.step) / p.Mu
	for ; length > 1e-6; length *= 0.6 {
		floats.AddScaledTo(p.trial, p.Y, length, p.step)
		logDet, ok := p.factorise(p.work, p.trial)
		if ok && length*slope-(logDet-p.logDet) <= -0.1*length*decrement {
			p.Y, p.trial, p.factor, p.work, p.logDet = p.trial, p.Y, p.work, p.factor, logDet
			return true
		}
	}
	return false
}

// Follow takes Newton steps until done accepts the value Σy and the gap, an upper estimate of its
// distance from the minimum that is infinite away from the central path. It returns false if the
// context ends or rounding errors stop it first.
func (p *Path) Follow(ctx context.Context, done func(value, gap float64) bool) bool {
	const shrink = 0.3
	for steps := 0; steps < 500 && ctx.Err() == nil; steps++ {
		if done(p.Value(), math.Inf(1)) {
			return true
		}
		if !p.prepare() {
			return false
		}
		decrement, length := p.direction(), 1.0
		if decrement < 0.8 {
			gap := float64(len(p.Y))
			for i, dy := range p.step {
				gap -= dy * p.inverse.Row(i)[i]
			}
			if done(p.Value(), p.Mu*gap) {
				return true
			}
			// From the path, the Newton step for the new μ overshoots the tangent by 1/shrink.
			p.Mu *= shrink
			decrement, length = p.direction(), shrink
		}
		if !p.advance(length, decrement) {
			return false
		}
	}
	return false
}

// Primal returns X = μC⁻¹(C − Diag(Δy))C⁻¹, which has a unit diagonal and is positive semidefinite near the path.
func (p *Path) Primal() dense.Matrix {
	if p.prepare() {
		p.direction()
	} else {
		clear(p.step)
	}
	x := dense.Matrix{Rows: p.l.Rows, Cols: p.l.Rows, Stride: p.l.Rows, Data: slices.Clone(p.inverse.Data)}
	for i := range p.Y {
		floats.MulTo(p.work.Row(i), p.inverse.Row(i), p.step)
	}
	dense.Gemm(p.threads, false, false, -p.Mu, p.work, p.inverse, p.Mu, x)
	return x
}
