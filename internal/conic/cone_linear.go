package conic

import (
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
)

// A vectorCone is what the cones of vectors share.
type vectorCone[T any] struct {
	k     arith.Kernels[T]
	a     *arith.Sparse[T]
	x, dx []T
}

func newVectorCone[T any](d *data[T], b int) vectorCone[T] {
	n := d.blocks[b].Size
	return vectorCone[T]{d.k, &d.a[b], make([]T, n), make([]T, n)}
}

func (c *vectorCone[T]) values() []T       { return c.x }
func (c *vectorCone[T]) stepValues() []T   { return c.dx }
func (c *vectorCone[T]) sample(dst, x []T) { copy(dst, x) }

// A diagonalCone has H = Diag(weight).
type diagonalCone[T any] struct {
	vectorCone[T]
	weight  []T
	columns arith.Sparse[T] // the transpose of a, with equations for indices
}

func newDiagonalCone[T any](d *data[T], b int) diagonalCone[T] {
	n := d.blocks[b].Size
	return diagonalCone[T]{newVectorCone(d, b), make([]T, n), transposeRows(&d.a[b], n)}
}

func transposeRows[T any](a *arith.Sparse[T], columns int) arith.Sparse[T] {
	t := arith.Sparse[T]{Start: make([]int32, columns+1), Index: make([]int32, len(a.Index)), Value: make([]T, len(a.Index))}
	for _, column := range a.Index {
		t.Start[column+1]++
	}
	for column := range columns {
		t.Start[column+1] += t.Start[column]
	}
	next := slices.Clone(t.Start)
	for row, target := range a.Target {
		index, value := a.Row(row)
		for k, column := range index {
			t.Index[next[column]], t.Value[next[column]] = target, value[k]
			next[column]++
		}
	}
	return t
}

func (c *diagonalCone[T]) sampleResponse(dst, dz []T) {
	for i, w := range c.weight {
		dst[i] = c.k.Mul(w, dz[i])
	}
}

func (c *diagonalCone[T]) respond(dz []T) {
	for i, w := range c.weight {
		c.dx[i] = c.k.Sub(c.dx[i], c.k.Mul(w, dz[i]))
	}
}

func (c *diagonalCone[T]) addSchurRow(dst []T, row int, _ *scratch[T]) {
	index, value := c.a.Row(row)
	for k, column := range index {
		equations, entries := c.columns.Row(int(column))
		own, _ := slices.BinarySearch(equations, c.a.Target[row])
		c.k.SparseAxpy(c.k.Mul(value[k], c.weight[column]), equations[:own+1], entries, dst)
	}
}

// A nonnegativeCone is a block of a linear program, with H = Diag(x/z).
type nonnegativeCone[T any] struct{ diagonalCone[T] }

func (c *nonnegativeCone[T]) degree() int { return len(c.x) }

func (c *nonnegativeCone[T]) setIdentity(xScale, zScale T, z []T) {
	for i := range c.x {
		c.x[i], z[i] = xScale, zScale
	}
}

func (c *nonnegativeCone[T]) factor(z []T, _ T) bool {
	for i, x := range c.x {
		if !c.k.Positive(x) || !c.k.Positive(z[i]) {
			return false
		}
		c.weight[i] = c.k.Div(x, z[i])
	}
	return true
}

func (c *nonnegativeCone[T]) aim(target T, dz []T, correct bool) {
	k := c.k
	for i, x := range c.x {
		product := target
		if correct {
			product = k.Sub(target, k.Mul(c.dx[i], dz[i]))
		}
		c.dx[i] = k.Sub(k.Div(k.Mul(product, c.weight[i]), x), x)
	}
}

func (c *nonnegativeCone[T]) primalLimit(most float64) float64 { return c.dualLimit(c.x, c.dx, most) }

func (c *nonnegativeCone[T]) dualLimit(z, dz []T, most float64) float64 {
	for i := range z {
		if rate := -c.k.Float(c.k.Div(dz[i], z[i])); rate*most > 1 {
			most = 1 / rate
		}
	}
	return most
}

// A freeCone has Z = 0 and no Newton equation for dX. It joins the Schur
// complement with the weight of a basic variable, which keeps that matrix
// definite, and the rest of its step comes from a freeSystem.
type freeCone[T any] struct{ diagonalCone[T] }

func (c *freeCone[T]) degree() int { return 0 }

func (c *freeCone[T]) setIdentity(_, _ T, z []T) {
	clear(c.x)
	clear(z)
}

func (c *freeCone[T]) factor(_ []T, mu T) bool {
	weight := c.k.Div(c.k.FromFloat(1), mu)
	for i := range c.weight {
		c.weight[i] = weight
	}
	return true
}

func (c *freeCone[T]) aim(T, []T, bool)                         { clear(c.dx) }
func (c *freeCone[T]) primalLimit(most float64) float64         { return most }
func (c *freeCone[T]) dualLimit(_, _ []T, most float64) float64 { return most }
