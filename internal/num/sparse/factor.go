package sparse

import (
	"context"
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
)

// A Factor factorises positive definite matrices of one pattern, and solves with them. It is not safe for concurrent use.
type Factor[T any] interface {
	// Factorise takes the diagonal, and the other entries laid out like the pattern's Value. It changes neither.
	// It reports false, and leaves the factor unusable, if the matrix is not numerically positive definite or if ctx ends.
	Factorise(ctx context.Context, diagonal, values []T) bool
	// Solve overwrites x with the inverse of the matrix times x.
	Solve(x []T)
}

// NewFactor returns a factor in the arithmetic k for the pattern, which a must describe.
func NewFactor[T any](k arith.Kernels[T], pattern *Matrix, a *Analysis, threads int) Factor[T] {
	if _, isFloat := any(k).(arith.Kernels[float64]); isFloat {
		return any(&floatFactor{*pattern, NewCholesky(pattern, a, threads)}).(Factor[T])
	}
	n := pattern.Size()
	return &rowFactor[T]{
		k: k, pattern: pattern, analysis: a,
		index: make([][]int32, n), value: make([][]T, n), pivots: make([]T, n), work: make([]T, n),
	}
}

// A floatFactor is the supernodal factorisation.
type floatFactor struct {
	matrix   Matrix
	cholesky *Cholesky
}

func (f *floatFactor) Factorise(ctx context.Context, diagonal, values []float64) bool {
	f.matrix.Diagonal, f.matrix.Value = diagonal, values
	return f.cholesky.Factorise(ctx, &f.matrix, 0)
}

func (f *floatFactor) Solve(x []float64) {
	f.cholesky.Solve(dense.Matrix{Rows: len(x), Cols: 1, Stride: 1, Data: x})
}

// A rowFactor serves the higher precisions, where arithmetic and not indexing is the cost.
// It factorises as L·D·Lᵀ, a row at a time along the elimination tree, as Liu describes.
type rowFactor[T any] struct {
	k        arith.Kernels[T]
	pattern  *Matrix
	analysis *Analysis
	index    [][]int32 // of each column of L, below its unit diagonal
	value    [][]T
	pivots   []T
	work     []T
}

// scatter puts row i of the reordered matrix in work, and appends the columns of that row of L in order.
func (f *rowFactor[T]) scatter(i int, values []T, visited, columns []int) []int {
	original := f.analysis.Order[i]
	visited[i] = i
	neighbours, _ := f.pattern.Row(original)
	for at, neighbour := range neighbours {
		column := f.analysis.position[neighbour]
		if column > i {
			continue
		}
		f.work[column] = values[f.pattern.Start[original]+at]
		for ; visited[column] != i; column = f.analysis.parent[column] {
			visited[column] = i
			columns = append(columns, column)
		}
	}
	slices.Sort(columns)
	return columns
}

func (f *rowFactor[T]) Factorise(ctx context.Context, diagonal, values []T) bool {
	var zero T
	var columns []int
	k, visited := f.k, make([]int, len(diagonal))
	clear(f.work)
	for i, original := range f.analysis.Order {
		f.index[i], f.value[i] = f.index[i][:0], f.value[i][:0]
		columns = f.scatter(i, values, visited, columns[:0])
		pivot := diagonal[original]
		for _, column := range columns {
			x := f.work[column]
			f.work[column] = zero
			k.SparseAxpy(k.Neg(x), f.index[column], f.value[column], f.work)
			entry := k.Div(x, f.pivots[column])
			pivot = k.Sub(pivot, k.Mul(entry, x))
			f.index[column] = append(f.index[column], int32(i))
			f.value[column] = append(f.value[column], entry)
		}
		if !k.Positive(pivot) || ctx.Err() != nil {
			return false
		}
		f.pivots[i] = pivot
	}
	return true
}

func (f *rowFactor[T]) Solve(x []T) {
	k, order := f.k, f.analysis.Order
	for i, original := range order {
		f.work[i] = x[original]
	}
	for i := range order {
		k.SparseAxpy(k.Neg(f.work[i]), f.index[i], f.value[i], f.work)
	}
	for i, original := range slices.Backward(order) {
		sum := k.Div(f.work[i], f.pivots[i])
		for at, below := range f.index[i] {
			sum = k.Sub(sum, k.Mul(f.value[i][at], f.work[below]))
		}
		f.work[i], x[original] = sum, sum
	}
}
