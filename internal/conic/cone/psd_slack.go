package cone

import (
	"cmp"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
)

// A cell is an entry of a symmetric matrix in either triangle, and where its value is kept.
type cell struct{ row, col, source int32 }

// cellsOf returns both triangles of the given positions, sorted. Their sources count along positions.
func cellsOf(b *problem.BlockLayout, positions []int32) []cell {
	cells := make([]cell, 0, 2*len(positions))
	for source, at := range positions {
		i, j := b.Row[at], b.Col[at]
		cells = append(cells, cell{i, j, int32(source)})
		if i != j {
			cells = append(cells, cell{j, i, int32(source)})
		}
	}
	if len(cells) > max(12, b.Size/4) {
		byColumn, starts := make([]cell, len(cells)), make([]int32, b.Size+1)
		countInto(byColumn, cells, starts, func(c cell) int32 { return c.col })
		countInto(cells, byColumn, starts, func(c cell) int32 { return c.row })
		return cells
	}
	slices.SortFunc(cells, func(p, q cell) int { return cmp.Compare(int64(p.row)<<32|int64(p.col), int64(q.row)<<32|int64(q.col)) })
	return cells
}

// countInto is a stable sort by keys below len(starts) − 1. It overwrites starts.
func countInto(dst, cells []cell, starts []int32, key func(cell) int32) {
	clear(starts)
	for _, c := range cells {
		starts[key(c)+1]++
	}
	for k := 1; k < len(starts); k++ {
		starts[k] += starts[k-1]
	}
	for _, c := range cells {
		dst[starts[key(c)]] = c
		starts[key(c)]++
	}
}

// valueOf returns the matrix entry of a cell. A diagonal position holds half of it.
func valueOf[T any](k arith.Scalars[T], c cell, X []T) T {
	if c.row == c.col {
		return k.Add(X[c.source], X[c.source])
	}
	return X[c.source]
}

// A slackPattern holds a vector over the positions of a block as a sparse matrix.
type slackPattern[T any] struct {
	cells []cell
	rows  arith.Sparse[T]
}

func newSlackPattern[T any](b *problem.BlockLayout) *slackPattern[T] {
	all := make([]int32, len(b.Row))
	for at := range all {
		all[at] = int32(at)
	}
	s := &slackPattern[T]{cells: cellsOf(b, all)}
	for k, c := range s.cells { // every row has its diagonal
		if k == 0 || c.row != s.cells[k-1].row {
			s.rows.Target, s.rows.Start = append(s.rows.Target, c.row), append(s.rows.Start, int32(k))
		}
		s.rows.Index = append(s.rows.Index, c.col)
	}
	s.rows.Start, s.rows.Value = append(s.rows.Start, int32(len(s.cells))), make([]T, len(s.cells))
	return s
}

func (s *slackPattern[T]) load(k arith.Scalars[T], z []T) {
	for at, c := range s.cells {
		s.rows.Value[at] = valueOf(k, c, z)
	}
}

// multiply sets dst to the loaded matrix times b.
func (s *slackPattern[T]) multiply(k arith.Kernels[T], threads int, dst, b arith.Matrix[T]) {
	const chunk = 64
	dense.Parallel(threads, (dst.Rows+chunk-1)/chunk, func(_, c int) {
		rows := dst.View(c*chunk, 0, min(chunk, dst.Rows-c*chunk), dst.Cols)
		k.MultiplySparse(rows, s.rows.Start[c*chunk:], s.rows.Index, s.rows.Value, b)
	})
}
