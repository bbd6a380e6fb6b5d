package cone

import (
	"math"

	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
)

// lanczos finds step lengths as Toh does, from the least eigenvalue of L⁻¹·D·L⁻ᵀ.
// Only the products need the solver's precision; the basis is float64.
type lanczos[T any] struct {
	basis         dense.Matrix
	in, out       []T
	diagonal, off []float64
}

// mostLanczosSteps bounds the basis. A step length needs two digits, which usually take under ten steps.
const mostLanczosSteps = 40

// limit returns about the greatest t ≤ most with LLᵀ + t·D ⪰ 0, where apply multiplies by D.
func (z *lanczos[T]) limit(k arith.Kernels[T], l arith.Matrix[T], most float64, apply func(dst, v []T)) float64 {
	n := l.Rows
	steps := min(n, mostLanczosSteps)
	if z.in == nil {
		z.basis, z.in, z.out = dense.New(steps+1, n), make([]T, n), make([]T, n)
		start := z.basis.Row(0)
		for i := range start {
			start[i] = math.Sin(float64((i + 1) * (i + 3))) // any vector with no pattern
		}
		dense.Scale(1/math.Sqrt(dense.Dot(start, start)), start)
	}
	z.diagonal, z.off = z.diagonal[:0], z.off[:0]
	least := 0.0
	for step := range steps {
		for i, v := range z.basis.Row(step) {
			z.in[i] = k.FromFloat(v)
		}
		k.Trsv(true, l, z.in)
		apply(z.out, z.in)
		k.Trsv(false, l, z.out)
		norm := z.extend(k, step)
		exhausted := step == steps-1 || !(norm > 1e-12*math.Abs(z.diagonal[0]))
		if step%2 == 0 && !exhausted || step < 3 && !exhausted {
			continue
		}
		value, weight := leastRitzPair(z.diagonal, z.off)
		uncertainty := weight * norm
		least = value - uncertainty
		if exhausted || uncertainty < 0.01*max(-value, 1/most) || step >= 7 && (value-2*uncertainty)*most > -1 {
			break
		}
	}
	if math.IsNaN(least) {
		return 0
	}
	if least*most < -1 {
		return -1 / least
	}
	return most
}

// extend makes the product in out the next vector of the basis, and returns its norm before scaling.
func (z *lanczos[T]) extend(k arith.Scalars[T], step int) float64 {
	next := z.basis.Row(step + 1)
	for i, v := range z.out {
		next[i] = k.Float(v)
	}
	for j := step; j >= 0; j-- {
		along := dense.Dot(z.basis.Row(j), next)
		dense.Axpy(-along, z.basis.Row(j), next)
		if j == step {
			z.diagonal = append(z.diagonal, along)
		}
	}
	norm := math.Sqrt(dense.Dot(next, next))
	z.off = append(z.off, norm)
	dense.Scale(1/norm, next)
	return norm
}

// leastRitzPair returns the least eigenvalue of a tridiagonal matrix and the size of its
// unit eigenvector's last entry. Newton's method on the determinant, from the left, cannot overshoot.
func leastRitzPair(diagonal, off []float64) (value, weight float64) {
	n := len(diagonal)
	value, before := math.Inf(1), 0.0
	for i, d := range diagonal {
		value, before = min(value, d-before-off[i]), off[i]
	}
	value -= 1e-9*math.Abs(value) + 1e-300
	for range 100 {
		// pivot is that of the LDLᵀ factorisation of T − value·I, and slope its derivative.
		pivot, slope := diagonal[0]-value, -1.0
		rate := slope / pivot
		for i := 1; i < n; i++ {
			ratio := off[i-1] / pivot
			pivot, slope = diagonal[i]-value-ratio*off[i-1], ratio*ratio*slope-1
			rate += slope / pivot
		}
		weight = 1 / math.Sqrt(-slope)
		if !(rate < 0) || -1/rate < 1e-5*math.Abs(value)+1e-9 {
			break
		}
		value -= 1 / rate
	}
	return value, weight
}
