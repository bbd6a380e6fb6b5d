package branch

import (
	"context"
	"math"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/barrier"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// searchableVertices is the checker's limit.
const searchableVertices = 256

// goemans tries to settle the subproblem by Goemans' search in at most budget steps. A cut weighs
// (Σy − ‖Ux‖²)/4 where Diag(y) − L = UᵀU, so the heavy cuts are the corners of the cube in a small ellipsoid.
func (p *subproblem) goemans(ctx context.Context, budget float64) *certificates.CutSearch {
	laplacian := p.float.Laplacian()
	path := barrier.Start(1, laplacian, nil, 1)
	if path == nil {
		return nil
	}
	// The optimal y makes U singular, and then the first levels prune nothing: stop well short of it.
	path.Follow(ctx, func(value, gap float64) bool { return gap < max(1e-4, 0.6*(value-4*p.goal)) })
	slack := dense.New(p.float.N, p.float.N)
	dense.Axpy(-1, laplacian.Data, slack.Data)
	for i, y := range path.Y {
		slack.Row(i)[i] += y
	}
	order, factor := triangularFactor(slack)
	if order == nil {
		return nil
	}
	guide, bits := roundFactor(order, factor)
	guide.Exponent = p.exponent - 2*bits
	s := newSearch(p, guide, laplacian, bits)
	s.budget = budget
	if s.estimate() > 2*budget {
		return nil
	}
	s.ctx = ctx
	if !s.visit(0, 0) {
		return nil
	}
	p.replay = s.steps
	return guide
}

// triangularFactor returns rows U with UᵀU = s, where row k uses only the vertices order[0..k]. Working
// back from the last row, it takes the shortest each time, so that the early rows prune as much as they can.
func triangularFactor(s dense.Matrix) (order []int, factor [][]float64) {
	n := s.Rows
	order, factor = make([]int, n), make([][]float64, n)
	done := make([]bool, n)
	for k := n - 1; k >= 0; k-- {
		pivot, shortest := -1, math.Inf(1)
		for v := range n {
			if length := dense.Dot(s.Row(v), s.Row(v)) / s.Row(v)[v]; !done[v] && length > 0 && length < shortest {
				pivot, shortest = v, length
			}
		}
		if pivot < 0 {
			return nil, nil
		}
		row := slices.Clone(s.Row(pivot))
		dense.Scale(1/math.Sqrt(row[pivot]), row)
		for v, u := range row {
			dense.Axpy(-u, row, s.Row(v))
		}
		order[k], factor[k], done[pivot] = pivot, row, true
	}
	return order, factor
}

// roundFactor multiplies the factor by 2^bits, the most that keeps ‖Ux‖² well within 64 bits, and rounds it.
func roundFactor(order []int, factor [][]float64) (guide *certificates.CutSearch, bits int) {
	worst := 0.0
	for _, row := range factor {
		length := 0.0
		for _, u := range row {
			length += math.Abs(u)
		}
		worst += length * length
	}
	bits = int(math.Floor(30 - math.Log2(worst)/2))
	guide = &certificates.CutSearch{Order: order, Factor: make([][]int32, len(order))}
	for k, row := range factor {
		for _, v := range order[:k+1] {
			guide.Factor[k] = append(guide.Factor[k], int32(math.Round(math.Ldexp(row[v], bits))))
		}
	}
	return guide, bits
}

// search walks the same tree as the checker will, in floating point and with a margin.
type search struct {
	*subproblem
	ctx           context.Context
	order         []int
	columns, sums [][]float64
	x             graph.Cut
	top           float64 // no cut has more than this in 4·weight + ‖Ux‖²
	steps, budget float64
	nextPause     float64
}

func newSearch(p *subproblem, guide *certificates.CutSearch, residual dense.Matrix, bits int) *search {
	n := len(guide.Order)
	s := &search{subproblem: p, order: guide.Order, columns: make([][]float64, n), sums: make([][]float64, n+1), x: graph.Uncut(n)}
	row := make([]float64, n)
	for k, integers := range guide.Factor {
		for j, u := range integers {
			row[s.order[j]] = math.Ldexp(float64(u), -bits)
			s.columns[j] = append(s.columns[j], row[s.order[j]])
		}
		for v, u := range row {
			dense.Axpy(u, row, residual.Row(v))
		}
		s.sums[k] = make([]float64, n-k)
	}
	for i := range n {
		for j, r := range residual.Row(i) {
			if i != j {
				r = math.Abs(r)
			}
			s.top += r + 1e-12
		}
	}
	return s
}

// estimate returns the size of the search tree by Knuth's method, following a population of random paths.
func (s *search) estimate() (size float64) {
	const population = 200
	type path struct {
		sums  []float64
		spent float64
	}
	paths, count := []path{{s.sums[0], 0}}, 0.5
	for _, column := range s.columns {
		var children []path
		for _, p := range paths {
			for sign := -1.0; sign <= 1; sign += 2 {
				if row := p.sums[0] + sign*column[0]; p.spent+row*row <= s.top-4*s.goal {
					sums := slices.Clone(p.sums[1:])
					dense.Axpy(sign, column[1:], sums)
					children = append(children, path{sums, p.spent + row*row})
				}
			}
		}
		if len(children) == 0 {
			break
		}
		count *= float64(len(children)) / float64(len(paths))
		size += count
		s.random.Shuffle(len(children), func(i, j int) { children[i], children[j] = children[j], children[i] })
		paths = children[:min(len(children), population)]
	}
	return size
}

func (s *search) visit(k int, spent float64) bool {
	s.steps++
	if s.steps > s.nextPause {
		s.nextPause = s.steps + 1<<12
		if s.steps > 4*s.budget || s.ctx.Err() != nil {
			return false
		}
	}
	if k == len(s.order) {
		s.steps += float64(len(s.exact.Edges))
		s.offer(s.x)
		return true
	}
	column, sums, next := s.columns[k], s.sums[k], s.sums[k+1]
	for sign := 1.0; sign == 1 || sign == -1 && k > 0; sign -= 2 {
		row := sums[0] + sign*column[0]
		if spent+row*row > s.top-4*s.goal {
			continue
		}
		s.x[s.order[k]] = int8(sign)
		for i := range next {
			next[i] = sums[i+1] + sign*column[i+1]
		}
		if !s.visit(k+1, spent+row*row) {
			return false
		}
	}
	return true
}
