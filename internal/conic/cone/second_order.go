package cone

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/face"
)

type secondOrder[T any] struct{}

// leastEigenvalue returns x₀ − ‖(x₁, x₂, …)‖.
func (secondOrder[T]) leastEigenvalue(k arith.Kernels[T], x []T) T {
	return k.Sub(x[0], k.Sqrt(k.Dot(x[1:], x[1:])))
}

// Inside allows twice the radius, since a move changes the least eigenvalue by up to √2 times its length.
func (s secondOrder[T]) Inside(k arith.Kernels[T], _ int, x []T, radius T) ([]T, bool) {
	return x, k.Positive(k.Sub(s.leastEigenvalue(k, x), k.Add(radius, radius)))
}

// Span is that of the whole cone, of one ray, or of the origin.
func (s secondOrder[T]) Span(k arith.Kernels[T], x Approximation[T]) (face.Span, bool) {
	switch {
	case k.Log2(s.leastEigenvalue(k, x.Values)) > x.Threshold:
		return face.Whole(len(x.Values)), true
	case k.Log2(x.Values[0]) > x.Threshold:
		ray := slices.Clone(x.Values)
		k.Scale(k.Div(k.FromFloat(1), ray[0]), ray)
		return face.Echelon[T]{K: k, Size: len(ray), Pivots: []int{0}, Rows: [][]T{ray}}.Rational(x.Exponents, x.Tolerance)
	}
	return face.Span{}, true
}

// A secondOrderCone uses the scaling W of Nesterov and Todd, the symmetric map
// with Wz = W⁻¹x = λ. Then H = W² = η²(2wwᵀ − J), where J = Diag(1, −1, …, −1).
type secondOrderCone[T any] struct {
	vectorCone[T]
	eta, one, two       T
	w, lambda, zInverse []T
	u, v                []T // workspace
}

func (secondOrder[T]) New(d *problem.Data[T], b, _ int) Cone[T] {
	vector := func() []T { return make([]T, d.Blocks[b].Size) }
	return &secondOrderCone[T]{vectorCone: newVectorCone(d, b), one: d.One, two: d.K.FromFloat(2),
		w: vector(), lambda: vector(), zInverse: vector(), u: vector(), v: vector()}
}

func (c *secondOrderCone[T]) Degree() int { return 1 }

func (c *secondOrderCone[T]) SetIdentity(xScale, zScale T, z []T) {
	clear(c.x)
	clear(z)
	c.x[0], z[0] = xScale, zScale
}

// lorentz returns xᵀJy.
func (c *secondOrderCone[T]) lorentz(x, y []T) T {
	return c.k.Sub(c.k.Mul(x[0], y[0]), c.k.Dot(x[1:], y[1:]))
}

func (c *secondOrderCone[T]) Factor(z []T, _ T) bool {
	k := c.k
	xDet, zDet := c.lorentz(c.x, c.x), c.lorentz(z, z)
	if !k.Positive(xDet) || !k.Positive(zDet) || !k.Positive(c.x[0]) || !k.Positive(z[0]) {
		return false
	}
	copy(c.zInverse, z)
	k.Scale(k.Neg(k.Div(c.one, zDet)), c.zInverse)
	c.zInverse[0] = k.Neg(c.zInverse[0])

	xNorm, zNorm := k.Sqrt(xDet), k.Sqrt(zDet)
	c.eta = k.Sqrt(k.Div(xNorm, zNorm))
	clear(c.w)
	k.Axpy(k.Div(c.one, xNorm), c.x, c.w)
	k.Axpy(zNorm, c.zInverse, c.w)
	cosh := k.Div(k.Dot(c.x, z), k.Mul(xNorm, zNorm))
	k.Scale(k.Div(c.one, k.Sqrt(k.Mul(c.two, k.Add(c.one, cosh)))), c.w)
	c.scale(c.lambda, z, false)
	return true
}

// scale sets dst to W·x, or W⁻¹·x. The two may be the same slice.
func (c *secondOrderCone[T]) scale(dst, x []T, inverse bool) {
	k := c.k
	head, tail, factor := x[0], k.Dot(c.w[1:], x[1:]), c.eta
	along := k.Div(tail, k.Add(c.one, c.w[0]))
	if inverse {
		along, tail, factor = k.Sub(along, head), k.Neg(tail), k.Div(c.one, c.eta)
	} else {
		along = k.Add(along, head)
	}
	copy(dst, x)
	dst[0] = k.Add(k.Mul(c.w[0], head), tail)
	k.Axpy(along, c.w[1:], dst[1:])
	k.Scale(factor, dst)
}

func (c *secondOrderCone[T]) SampleH(dst, dz []T) {
	k := c.k
	along := k.Mul(c.two, k.Dot(c.w, dz))
	copy(dst, dz)
	dst[0] = k.Neg(dst[0])
	k.Axpy(along, c.w, dst)
	k.Scale(k.Mul(c.eta, c.eta), dst)
}

func (c *secondOrderCone[T]) SubtractH(dz []T) {
	c.SampleH(c.u, dz)
	c.k.Axpy(c.k.Neg(c.one), c.u, c.dx)
}

func (c *secondOrderCone[T]) AddSchurRow(dst []T, row int, s *Scratch[T]) {
	image := grown(&s.sample, len(c.x))
	clear(image)
	index, value := c.a.Row(row)
	c.k.SparseAxpy(c.one, index, value, image)
	c.SampleH(image, image)
	c.k.AddRows(dst, c.a, row+1, image)
}

// SetTarget takes the second-order term W·q, where λ∘q = (W⁻¹dx)∘(W·dz) in the Jordan product.
func (c *secondOrderCone[T]) SetTarget(target T, dz []T, correct bool) {
	k, q := c.k, c.u
	if correct {
		c.scale(q, c.dx, true)
		c.scale(c.v, dz, false)
		head, inner := q[0], k.Dot(q, c.v)
		k.Scale(c.v[0], q[1:])
		k.Axpy(head, c.v[1:], q[1:])
		q[0] = inner
		q[0] = k.Div(c.lorentz(c.lambda, q), c.lorentz(c.lambda, c.lambda))
		k.Axpy(k.Neg(q[0]), c.lambda[1:], q[1:])
		k.Scale(k.Div(c.one, c.lambda[0]), q[1:])
		c.scale(q, q, false)
	} else {
		clear(q)
	}
	k.Axpy(c.one, c.x, q)
	clear(c.dx)
	k.Axpy(target, c.zInverse, c.dx)
	k.Axpy(k.Neg(c.one), q, c.dx)
}

func (c *secondOrderCone[T]) PrimalLimit(most float64) float64 { return c.DualLimit(c.x, c.dx, most) }

// DualLimit finds the first root of det(z + t·dz)/det(z) = 1 + 2bt + at².
func (c *secondOrderCone[T]) DualLimit(z, dz []T, most float64) float64 {
	det := c.lorentz(z, z)
	a, b := c.k.Float(c.k.Div(c.lorentz(dz, dz), det)), c.k.Float(c.k.Div(c.lorentz(z, dz), det))
	if rate := math.Sqrt(max(b*b-a, 0)) - b; rate*most > 1 {
		return 1 / rate
	}
	return most
}
