package cone

import (
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
)

// A vectorCone is what the cones of vectors share.
type vectorCone[T any] struct {
	k     arith.Kernels[T]
	a     *arith.Sparse[T]
	x, dx []T
}

func newVectorCone[T any](d *problem.Data[T], b int) vectorCone[T] {
	n := d.Blocks[b].Size
	return vectorCone[T]{d.K, &d.A[b], make([]T, n), make([]T, n)}
}

func (c *vectorCone[T]) X() []T            { return c.x }
func (c *vectorCone[T]) DX() []T           { return c.dx }
func (c *vectorCone[T]) Expand(z []T) []T  { return z }
func (c *vectorCone[T]) Sample(dst, x []T) { copy(dst, x) }

// A diagonalCone has H = Diag(weight).
type diagonalCone[T any] struct {
	vectorCone[T]
	weight  []T
	columns arith.Sparse[T] // the transpose of a, with equations for indices
}

func newDiagonalCone[T any](d *problem.Data[T], b int) diagonalCone[T] {
	n := d.Blocks[b].Size
	return diagonalCone[T]{newVectorCone(d, b), make([]T, n), d.Columns(b)}
}

func (c *diagonalCone[T]) SampleH(dst, dz []T) {
	for i, w := range c.weight {
		dst[i] = c.k.Mul(w, dz[i])
	}
}

func (c *diagonalCone[T]) SubtractH(dz []T) {
	for i, w := range c.weight {
		c.dx[i] = c.k.Sub(c.dx[i], c.k.Mul(w, dz[i]))
	}
}

func (c *diagonalCone[T]) AddSchurRow(dst []T, row int, _ *Scratch[T]) {
	index, value := c.a.Row(row)
	for k, column := range index {
		equations, entries := c.columns.Row(int(column))
		own, _ := slices.BinarySearch(equations, c.a.Target[row])
		c.k.SparseAxpy(c.k.Mul(value[k], c.weight[column]), equations[:own+1], entries, dst)
	}
}

// A RowSource adds a block's share to the rows of A·H·Aᵀ, as Cone.AddSchurRow says.
type RowSource[T any] interface {
	AddSchurRow(dst []T, row int, scratch *Scratch[T])
}

// Euclidean returns the source for block b with H the identity, whose rows are those of the Gram matrix ⟨Fᵢ,Fⱼ⟩.
func Euclidean[T any](d *problem.Data[T], b int) RowSource[T] {
	block := &d.Blocks[b]
	weights := make([]T, len(block.Row))
	for at := range weights {
		weights[at] = d.K.FromFloat(block.Weight(int32(at)))
	}
	return &diagonalCone[T]{vectorCone[T]{k: d.K, a: &d.A[b]}, weights, d.Columns(b)}
}
