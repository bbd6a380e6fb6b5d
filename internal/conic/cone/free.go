package cone

import (
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/face"
)

type free[T any] struct{}

func (free[T]) New(d *problem.Data[T], b, _ int) Cone[T] { return &freeCone[T]{newDiagonalCone(d, b)} }

func (free[T]) Inside(_ arith.Kernels[T], _ int, x []T, _ T) ([]T, bool) { return x, true }

func (free[T]) Span(_ arith.Kernels[T], x Approximation[T]) (face.Span, bool) {
	if x.Dual {
		return face.Span{}, true
	}
	return face.Whole(len(x.Values)), true
}

// A freeCone has Z = 0 and no Newton equation for dX. It joins the Schur
// complement with the weight of a basic variable, which keeps that matrix
// definite, and the rest of its step comes from the linear solver.
type freeCone[T any] struct{ diagonalCone[T] }

func (c *freeCone[T]) Degree() int { return 0 }

func (c *freeCone[T]) SetIdentity(_, _ T, z []T) {
	clear(c.x)
	clear(z)
}

func (c *freeCone[T]) Factor(_ []T, mu T) bool {
	weight := c.k.Div(c.k.FromFloat(1), mu)
	for i := range c.weight {
		c.weight[i] = weight
	}
	return true
}

func (c *freeCone[T]) SetTarget(T, []T, bool)                   { clear(c.dx) }
func (c *freeCone[T]) PrimalLimit(most float64) float64         { return most }
func (c *freeCone[T]) DualLimit(_, _ []T, most float64) float64 { return most }
