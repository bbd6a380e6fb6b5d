package cone

import (
	"cmp"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/cost"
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

// sparseWork is the cost of a multiplication by an entry of a sparse slack, in those of a dense product in float64.
const sparseWork = 5

// reached returns the number of positions that the equations use. They come first.
func reached(b *problem.BlockLayout) int {
	if len(b.Reach) == 0 {
		return 0
	}
	return int(b.Reach[len(b.Reach)-1])
}

// sparsePositions returns on how many positions a product with dZ is cheaper by its entries: all, those that the
// equations reach, or none. A dense objective makes Z dense, but dZ only until y is feasible.
func sparsePositions(b *problem.BlockLayout, bits int) int {
	for _, count := range []int{len(b.Row), reached(b)} {
		if 2*count*min(sparseWork, (cost.DenseAdvantage(bits)+2)/3) < b.Size*b.Size {
			return count
		}
	}
	return 0
}

// SampleWork estimates the multiplications of SampleH on a matrix block in float64.
func SampleWork(b *problem.BlockLayout) float64 {
	n := float64(b.Size)
	return 2 * n * min(n*n, 2*sparseWork*float64(reached(b)))
}

// A slackPattern holds a vector over the first positions of a block as a sparse matrix.
type slackPattern[T any] struct {
	positions int
	cells     []cell
	rows      arith.Sparse[T]
}

func newSlackPattern[T any](b *problem.BlockLayout, positions int) *slackPattern[T] {
	all := make([]int32, positions)
	for at := range all {
		all[at] = int32(at)
	}
	s := &slackPattern[T]{positions: positions, cells: cellsOf(b, all)}
	s.rows.Start, s.rows.Value = make([]int32, b.Size+1), make([]T, len(s.cells))
	for _, c := range s.cells {
		s.rows.Start[c.row+1]++
		s.rows.Index = append(s.rows.Index, c.col)
	}
	for row := range int32(b.Size) {
		s.rows.Start[row+1] += s.rows.Start[row]
		s.rows.Target = append(s.rows.Target, row)
	}
	return s
}

// load reports false if there is no pattern, or z has entries outside it.
func (s *slackPattern[T]) load(k arith.Kernels[T], z []T) bool {
	if s == nil || k.Positive(k.Dot(z[s.positions:], z[s.positions:])) {
		return false
	}
	for at, c := range s.cells {
		if s.rows.Value[at] = z[c.source]; c.row == c.col {
			s.rows.Value[at] = valueOf(k, c, z)
		}
	}
	return true
}

// multiply sets dst to the loaded matrix times b.
func (s *slackPattern[T]) multiply(k arith.Kernels[T], threads int, dst, b arith.Matrix[T]) {
	const chunk = 64
	dense.Parallel(threads, (dst.Rows+chunk-1)/chunk, func(_, c int) {
		rows := dst.View(c*chunk, 0, min(chunk, dst.Rows-c*chunk), dst.Cols)
		k.MultiplySparse(rows, s.rows.Start[c*chunk:], s.rows.Index, s.rows.Value, b)
	})
}
