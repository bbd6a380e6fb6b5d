package sparse

import (
	"context"
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// Cholesky factorises matrices of one pattern as L·Lᵀ, in an analysed order,
// and solves with them. It is not safe for concurrent use.
type Cholesky struct {
	analysis   *Analysis
	threads    int
	supernodes []supernode
	place      []int32 // where each row is in the supernode being computed
	scratch    []float64
	permuted   []float64
}

// supernode is a run of columns of L, stored as a dense block.
type supernode struct {
	rows    []int32 // ascending; the first block.Cols are its own columns
	block   dense.Matrix
	updates []update
}

// update says that rows[from:to] of an earlier supernode are columns of this one.
type update struct{ source, from, to int32 }

// NewCholesky allocates a factor for the pattern of m, which a must describe.
func NewCholesky(m *Matrix, a *Analysis, threads int) *Cholesky {
	n := m.Size()
	c := &Cholesky{analysis: a, threads: threads, place: make([]int32, n)}
	owner, inherited := make([]int32, n), make([][][]int32, n)
	held := slices.Repeat([]int{none}, n)
	for first := 0; first < n; {
		end := a.supernodeEnd(first)
		rows := make([]int32, 0, end-first+a.below[end-1])
		add := func(i int) {
			if i >= first && held[i] != first {
				held[i], rows = first, append(rows, int32(i))
			}
		}
		for j := first; j < end; j++ {
			owner[j] = int32(len(c.supernodes))
			add(j)
			index, _ := m.Row(a.Order[j])
			for _, i := range index {
				add(a.position[i])
			}
			for _, childRows := range inherited[j] {
				for _, i := range childRows {
					add(int(i))
				}
			}
		}
		slices.Sort(rows)
		if p := a.parent[end-1]; p != none {
			inherited[p] = append(inherited[p], rows[end-first:])
		}
		c.supernodes = append(c.supernodes, supernode{rows: rows, block: dense.New(len(rows), end-first)})
		first = end
	}
	c.listUpdates(owner)
	return c
}

func (c *Cholesky) listUpdates(owner []int32) {
	for k, s := range c.supernodes {
		for from := s.block.Cols; from < len(s.rows); {
			target, to := owner[s.rows[from]], from+1
			for to < len(s.rows) && owner[s.rows[to]] == target {
				to++
			}
			c.supernodes[target].updates = append(c.supernodes[target].updates, update{int32(k), int32(from), int32(to)})
			from = to
		}
	}
}

// Factorise factorises m + shift·I. It reports false, and leaves the factor
// unusable, if that is not numerically positive definite or if ctx ends.
func (c *Cholesky) Factorise(ctx context.Context, m *Matrix, shift float64) bool {
	for k := range c.supernodes {
		s := &c.supernodes[k]
		c.load(s, m, shift)
		for _, u := range s.updates {
			c.subtract(s, u)
		}
		if !c.finish(s.block) || ctx.Err() != nil {
			return false
		}
	}
	return true
}

func (c *Cholesky) load(s *supernode, m *Matrix, shift float64) {
	for r, i := range s.rows {
		c.place[i] = int32(r)
	}
	clear(s.block.Data)
	width := s.block.Cols
	for col, j := range s.rows[:width] {
		original := c.analysis.Order[j]
		s.block.Data[col*width+col] = m.Diagonal[original] + shift
		index, value := m.Row(original)
		for k, neighbour := range index {
			if i := c.analysis.position[neighbour]; i > int(j) {
				s.block.Data[int(c.place[i])*width+col] = value[k]
			}
		}
	}
}

// work returns an uninitialised matrix, valid until the next call.
func (c *Cholesky) work(rows, cols int) dense.Matrix {
	c.scratch = slices.Grow(c.scratch[:0], rows*cols)
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: c.scratch[:rows*cols]}
}

// subtract takes from s what an earlier supernode contributes to it.
func (c *Cholesky) subtract(s *supernode, u update) {
	source := &c.supernodes[u.source]
	rows, columns := source.rows[u.from:], source.rows[u.from:u.to]
	depth, first := source.block.Cols, s.rows[0]
	left := source.block.View(int(u.from), 0, len(rows), depth)
	if depth <= 2 || len(rows)*len(columns)*depth < 600 {
		for r, i := range rows {
			target, x := s.block.Row(int(c.place[i])), left.Row(r)
			for t, j := range columns[:min(r+1, len(columns))] {
				target[j-first] -= shortDot(x, left.Data[t*depth:])
			}
		}
		return
	}
	right := left.View(0, 0, len(columns), depth)
	if len(rows) == len(s.rows) {
		dense.Gemm(c.threads, false, true, -1, left, right, 1, s.block)
		return
	}
	product := c.work(len(rows), len(columns))
	dense.Gemm(c.threads, false, true, 1, left, right, 0, product)
	for r, i := range rows {
		target := s.block.Row(int(c.place[i]))
		for t, x := range product.Row(r) {
			target[columns[t]-first] -= x
		}
	}
}

// shortDot is inlined, which matters more than vectors at these lengths.
func shortDot(x, y []float64) (sum float64) {
	for k, v := range x {
		sum += v * y[k]
	}
	return sum
}

// finish factorises a block from which all updates are subtracted.
func (c *Cholesky) finish(block dense.Matrix) bool {
	width := block.Cols
	if width > 8 {
		top := block.View(0, 0, width, width)
		if !dense.Cholesky(c.threads, top) {
			return false
		}
		if block.Rows > width {
			dense.Trsm(c.threads, true, true, top, block.View(width, 0, block.Rows-width, width))
		}
		return true
	}
	for r := range block.Rows {
		row := block.Row(r)
		for col := range min(r, width) {
			other := block.Row(col)
			row[col] = (row[col] - shortDot(row[:col], other)) / other[col]
		}
		if r < width {
			square := row[r] - shortDot(row[:r], row)
			if !(square > 0) || math.IsInf(square, 0) {
				return false
			}
			row[r] = math.Sqrt(square)
		}
	}
	return true
}
