package longmul

import (
	"math"
	"math/cmplx"
)

// The transforms leave the spectrum in a scrambled order, which products do not mind.

// A twiddle is the first three powers of a root of unity.
type twiddle struct{ w1, w2, w3 complex128 }

func newTwiddles(n int) (passes [][]twiddle) {
	for span := n; span >= 8; span /= 4 {
		pass := make([]twiddle, span/4)
		for k := range pass {
			angle := -2 * math.Pi * float64(k) / float64(span)
			pass[k] = twiddle{cmplx.Rect(1, angle), cmplx.Rect(1, 2*angle), cmplx.Rect(1, 3*angle)}
		}
		passes = append(passes, pass)
	}
	return passes
}

func timesI(x complex128) complex128 { return complex(-imag(x), real(x)) }

func (p *Plan) forward(x []complex128) {
	for _, pass := range p.twiddles {
		for q, rest := len(pass), x; len(rest) > 0; rest = rest[4*q:] {
			x0, x1, x2, x3 := rest[:q], rest[q:][:q], rest[2*q:][:q], rest[3*q:][:q]
			for k := range pass {
				w := &pass[k]
				a, b, c, d := x0[k]+x2[k], x0[k]-x2[k], x1[k]+x3[k], timesI(x1[k]-x3[k])
				x0[k], x1[k], x2[k], x3[k] = a+c, (b-d)*w.w1, (a-c)*w.w2, (b+d)*w.w3
			}
		}
	}
	p.shortest(x, false)
}

// backward is n times the inverse of forward.
func (p *Plan) backward(x []complex128) {
	p.shortest(x, true)
	for i := len(p.twiddles) - 1; i >= 0; i-- {
		pass := p.twiddles[i]
		for q, rest := len(pass), x; len(rest) > 0; rest = rest[4*q:] {
			x0, x1, x2, x3 := rest[:q], rest[q:][:q], rest[2*q:][:q], rest[3*q:][:q]
			for k := range pass {
				w := &pass[k]
				y1, y2, y3 := timesConj(x1[k], w.w1), timesConj(x2[k], w.w2), timesConj(x3[k], w.w3)
				a, b, c, d := x0[k]+y2, x0[k]-y2, y1+y3, timesI(y1-y3)
				x0[k], x1[k], x2[k], x3[k] = a+c, b+d, a-c, b-d
			}
		}
	}
}

func timesConj(x, w complex128) complex128 {
	return complex(real(x)*real(w)+imag(x)*imag(w), imag(x)*real(w)-real(x)*imag(w))
}

// shortest is the pass over blocks of two or four points, which needs no twiddles.
func (p *Plan) shortest(x []complex128, inverse bool) {
	if len(p.twiddles[len(p.twiddles)-1]) == 2 {
		for ; len(x) >= 2; x = x[2:] {
			x[0], x[1] = x[0]+x[1], x[0]-x[1]
		}
		return
	}
	for ; len(x) >= 4; x = x[4:] {
		a, b, c, d := x[0]+x[2], x[0]-x[2], x[1]+x[3], timesI(x[1]-x[3])
		if inverse {
			d = -d
		}
		x[0], x[1], x[2], x[3] = a+c, b-d, a-c, b+d
	}
}
