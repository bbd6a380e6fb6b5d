package conic

import (
	"context"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sparse"
)

// A sparsity is the analysed pattern of a Schur complement or Gram matrix that is worth treating as sparse.
type sparsity struct {
	pattern  *sparse.Matrix
	analysis *sparse.Analysis
}

// cliques returns the sets of equations that meet in the Schur complement or, with byPosition, in the Gram matrix.
func (l *layout) cliques(byPosition bool) [][]int32 {
	var cliques [][]int32
	for b := range l.blocks {
		block := &l.blocks[b]
		if coupled := block.Cone == certificates.ConePSD || block.Cone == certificates.ConeSecondOrder; coupled && !byPosition {
			cliques = append(cliques, block.equations.Target)
			continue
		}
		columns := make([][]int32, len(block.row))
		for row, equation := range block.equations.Target {
			index, _ := block.equations.Row(row)
			for _, at := range index {
				columns[at] = append(columns[at], equation)
			}
		}
		cliques = append(cliques, columns...)
	}
	return cliques
}

// findSparsity returns nil where a dense factorisation would be about as fast.
func (l *layout) findSparsity(byPosition bool) *sparsity {
	const smallest = 400
	m := len(l.order)
	if m < smallest {
		return nil
	}
	cliques, pairs := l.cliques(byPosition), 0.0
	for _, clique := range cliques {
		pairs += float64(len(clique)) * float64(len(clique)-1) / 2
	}
	if pairs > float64(m)*float64(m)/16 {
		return nil
	}
	entries := make([]sparse.Entry, 0, int(pairs))
	for _, clique := range cliques {
		for k, i := range clique {
			for _, j := range clique[:k] {
				entries = append(entries, sparse.Entry{Row: int(i), Col: int(j), Value: 1})
			}
		}
	}
	pattern := sparse.New(m, entries)
	analysis := sparse.Analyse(pattern, nil)
	if analysis.Flops > float64(m)*float64(m)*float64(m)/8 {
		return nil
	}
	return &sparsity{pattern, analysis}
}

// newSchurMatrix returns a dense matrix if shape is nil.
func newSchurMatrix[T any](k arith.Kernels[T], size, threads int, shape *sparsity) schurMatrix[T] {
	if shape == nil {
		return newDenseSchur(k, size, threads)
	}
	rows := sparseRows[T]{shape.pattern, make([]T, size), make([]T, len(shape.pattern.Index))}
	if floats, isFloat := any(rows).(sparseRows[float64]); isFloat {
		matrix := *shape.pattern
		matrix.Diagonal, matrix.Value = make([]float64, size), floats.values
		return any(&supernodalSchur{floats, &matrix, sparse.NewCholesky(&matrix, shape.analysis, threads)}).(schurMatrix[T])
	}
	return newColumnSchur(k, rows, shape.analysis.Order)
}

// sparseRows holds the values of both triangles of a pattern.
type sparseRows[T any] struct {
	pattern        *sparse.Matrix
	pivots, values []T
}

func (r sparseRows[T]) diagonal(j int) T { return r.pivots[j] }

func (r sparseRows[T]) setRow(j int, s *scratch[T], fill func(row []T)) {
	var zero T
	row := grown(&s.row, len(r.pivots))[:j+1] // all 0 between calls
	fill(row)
	r.pivots[j], row[j] = row[j], zero
	index, _ := r.pattern.Row(j)
	for k, i := range index {
		if int(i) > j {
			break
		}
		others, _ := r.pattern.Row(int(i))
		mirror, _ := slices.BinarySearch(others, int32(j))
		r.values[r.pattern.Start[j]+k], r.values[r.pattern.Start[i]+mirror], row[i] = row[i], row[i], zero
	}
}

// A supernodalSchur serves float64.
type supernodalSchur struct {
	sparseRows[float64]
	matrix   *sparse.Matrix
	cholesky *sparse.Cholesky
}

func (s *supernodalSchur) factor(ctx context.Context, boost float64) bool {
	for j, pivot := range s.pivots {
		s.matrix.Diagonal[j] = boosted(arith.Float64(), pivot, boost)
	}
	return s.cholesky.Factorise(ctx, s.matrix, 0)
}

func (s *supernodalSchur) solve(x []float64) {
	s.cholesky.Solve(dense.Matrix{Rows: len(x), Cols: 1, Stride: 1, Data: x})
}

// A columnSchur serves the higher precisions, where arithmetic and not indexing is the cost.
// It factorises as L·D·Lᵀ, a row at a time along the elimination tree, as Liu describes.
type columnSchur[T any] struct {
	sparseRows[T]
	k             arith.Kernels[T]
	order, place  []int
	parent        []int
	index         [][]int32 // of each column of L, below its unit diagonal
	value         [][]T
	scales, dense []T
}

func newColumnSchur[T any](k arith.Kernels[T], rows sparseRows[T], order []int) *columnSchur[T] {
	n := len(order)
	c := &columnSchur[T]{sparseRows: rows, k: k, order: order, place: make([]int, n), parent: make([]int, n),
		index: make([][]int32, n), value: make([][]T, n), scales: make([]T, n), dense: make([]T, n)}
	for at, j := range order {
		c.place[j] = at
	}
	return c
}

// scatter puts row i of the reordered matrix in dense, and returns the columns of that row of L in order.
func (c *columnSchur[T]) scatter(i int, visited, columns []int) []int {
	j := c.order[i]
	c.parent[i], visited[i] = -1, i
	neighbours, _ := c.pattern.Row(j)
	for k, neighbour := range neighbours {
		column := c.place[neighbour]
		if column > i {
			continue
		}
		c.dense[column] = c.values[c.pattern.Start[j]+k]
		for ; visited[column] != i; column = c.parent[column] {
			if c.parent[column] < 0 {
				c.parent[column] = i
			}
			visited[column], columns = i, append(columns, column)
		}
	}
	slices.Sort(columns)
	return columns
}

func (c *columnSchur[T]) factor(ctx context.Context, boost T) bool {
	var zero T
	k, visited, columns := c.k, make([]int, len(c.order)), []int(nil)
	clear(c.dense)
	for i, j := range c.order {
		c.index[i], c.value[i] = c.index[i][:0], c.value[i][:0]
		columns = c.scatter(i, visited, columns[:0])
		pivot := boosted(k, c.pivots[j], boost)
		for _, column := range columns {
			x := c.dense[column]
			c.dense[column] = zero
			k.SparseAxpy(k.Neg(x), c.index[column], c.value[column], c.dense)
			entry := k.Div(x, c.scales[column])
			pivot = k.Sub(pivot, k.Mul(entry, x))
			c.index[column], c.value[column] = append(c.index[column], int32(i)), append(c.value[column], entry)
		}
		if c.scales[i] = pivot; !k.Positive(pivot) || ctx.Err() != nil {
			return false
		}
	}
	return true
}

func (c *columnSchur[T]) solve(x []T) {
	k := c.k
	for i, j := range c.order {
		c.dense[i] = x[j]
	}
	for i := range c.order {
		k.SparseAxpy(k.Neg(c.dense[i]), c.index[i], c.value[i], c.dense)
	}
	for i, j := range slices.Backward(c.order) {
		sum := k.Div(c.dense[i], c.scales[i])
		for at, below := range c.index[i] {
			sum = k.Sub(sum, k.Mul(c.value[i][at], c.dense[below]))
		}
		c.dense[i], x[j] = sum, sum
	}
}
