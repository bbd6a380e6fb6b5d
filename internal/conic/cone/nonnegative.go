package cone

import (
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/face"
)

type nonnegative[T any] struct{}

func (nonnegative[T]) New(d *problem.Data[T], b, _ int) Cone[T] {
	return &nonnegativeCone[T]{newDiagonalCone(d, b)}
}

func (nonnegative[T]) Inside(k arith.Kernels[T], _ int, x []T, radius T) ([]T, bool) {
	return x, !slices.ContainsFunc(x, func(value T) bool { return !k.Positive(k.Sub(value, radius)) })
}

func (nonnegative[T]) Span(k arith.Kernels[T], x Approximation[T]) (face.Span, bool) {
	var positive []int
	for i, value := range x.Values {
		if k.Log2(value) > x.Threshold {
			positive = append(positive, i)
		}
	}
	return face.Coordinates(positive), true
}

// A nonnegativeCone is a block of a linear program, with H = Diag(x/z).
type nonnegativeCone[T any] struct{ diagonalCone[T] }

func (c *nonnegativeCone[T]) Degree() int { return len(c.x) }

func (c *nonnegativeCone[T]) SetIdentity(xScale, zScale T, z []T) {
	for i := range c.x {
		c.x[i], z[i] = xScale, zScale
	}
}

func (c *nonnegativeCone[T]) Factor(z []T, _ T) bool {
	for i, x := range c.x {
		if !c.k.Positive(x) || !c.k.Positive(z[i]) {
			return false
		}
		c.weight[i] = c.k.Div(x, z[i])
	}
	return true
}

func (c *nonnegativeCone[T]) SetTarget(target T, dz []T, correct bool) {
	k := c.k
	for i, x := range c.x {
		product := target
		if correct {
			product = k.Sub(target, k.Mul(c.dx[i], dz[i]))
		}
		c.dx[i] = k.Sub(k.Div(k.Mul(product, c.weight[i]), x), x)
	}
}

func (c *nonnegativeCone[T]) PrimalLimit(most float64) float64 { return c.DualLimit(c.x, c.dx, most) }

func (c *nonnegativeCone[T]) DualLimit(z, dz []T, most float64) float64 {
	for i := range z {
		if rate := -c.k.Float(c.k.Div(dz[i], z[i])); rate*most > 1 {
			most = 1 / rate
		}
	}
	return most
}
