package branch

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// newSupport puts literals in canonical form, cancelling opposite ones. It reports false if
// a literal repeats or fewer than three are left.
func newSupport(literals []graph.Literal) (s support, ok bool) {
	sorted := s[:copy(s[:], literals)]
	slices.SortFunc(sorted, func(a, b graph.Literal) int { return a.Vertex() - b.Vertex() })
	kept := 0
	for _, l := range sorted {
		switch {
		case kept > 0 && s[kept-1] == l:
			return s, false
		case kept > 0 && s[kept-1] == -l:
			kept--
		default:
			s[kept] = l
			kept++
		}
	}
	clear(s[kept:])
	sign := graph.Literal(s[0].Sign())
	for k := range kept {
		s[k] *= sign
	}
	return s, kept >= 3
}

type violation struct {
	support
	amount float64
}

// A cutPool keeps the most violated of the new inequalities that it is offered.
type cutPool struct {
	known map[support]bool
	found []violation
	limit int
	floor float64 // smaller violations are not wanted
}

func (p *cutPool) offer(amount float64, literals ...graph.Literal) {
	s, ok := newSupport(literals)
	if !ok || amount <= p.floor || p.known[s] {
		return
	}
	p.found = append(p.found, violation{s, amount})
	if len(p.found) >= 3*p.limit {
		p.trim()
	}
}

func (p *cutPool) trim() {
	slices.SortFunc(p.found, func(a, b violation) int {
		if a.amount != b.amount {
			return cmp.Compare(b.amount, a.amount)
		}
		return slices.Compare(a.support[:], b.support[:])
	})
	if len(p.found) > p.limit {
		p.found = p.found[:p.limit]
		p.floor = p.found[p.limit-1].amount
	}
}

// triangles offers every violated triangle inequality.
func (p *cutPool) triangles(ctx context.Context, x dense.Matrix) {
	for i := 2; i < x.Rows && ctx.Err() == nil; i++ {
		for j := 1; j < i; j++ {
			xi, xj, xij := x.Row(i)[:j], x.Row(j)[:j], x.Row(i)[j]
			for k, xik := range xi {
				// Of the four inequalities, |X_ik ± X_jk| ≤ 1 ± X_ij, at most one is violated.
				sum, sign := xik+xj[k], int8(1)
				amount := math.Abs(sum) - 1 - xij
				if amount <= p.floor {
					sum, sign = xik-xj[k], -1
					amount = math.Abs(sum) - 1 + xij
					if amount <= p.floor {
						continue
					}
				}
				p.offer(amount, graph.LiteralOf(k, opposite(sum)), graph.LiteralOf(j, sign), graph.LiteralOf(i, 1))
			}
		}
	}
}

func opposite(x float64) int8 {
	if x > 0 {
		return -1
	}
	return 1
}

// polygons offers inequalities with so many literals. It grows or shakes active ones, and then swaps
// literals while that shortens the sum of their vectors.
func (p *cutPool) polygons(x dense.Matrix, size, trials int, active []inequality, random *rand.Rand) {
	sum := make([]float64, x.Rows) // X times the literals
	for range trials {
		literals := make([]graph.Literal, 0, size)
		clear(sum)
		seed := active[random.IntN(len(active))].literals()
		for _, k := range random.Perm(len(seed))[:min(len(seed), size-2)] {
			literals = append(literals, seed[k])
			dense.Axpy(float64(seed[k].Sign()), x.Row(seed[k].Vertex()), sum)
		}
		for len(literals) < size {
			v := random.IntN(x.Rows)
			if len(literals) == size-1 {
				v = strongest(sum, literals)
			}
			literals = append(literals, graph.LiteralOf(v, opposite(sum[v])))
			dense.Axpy(float64(opposite(sum[v])), x.Row(v), sum)
		}
		shorten(x, literals, sum)
		square := 0.0
		for _, l := range literals {
			square += float64(l.Sign()) * sum[l.Vertex()]
		}
		if amount := (1 - square) / 2; amount > p.floor {
			p.offer(amount, literals...)
			if s, ok := newSupport(literals); ok {
				p.known[s] = true
			}
		}
	}
}

// shorten replaces each literal in turn by the best for the others, until none changes.
func shorten(x dense.Matrix, literals []graph.Literal, sum []float64) {
	last := len(literals) - 1
	for settled, swaps := 0, 0; settled < last && swaps < 5*len(literals); swaps++ {
		old := literals[0]
		copy(literals, literals[1:])
		dense.Axpy(-float64(old.Sign()), x.Row(old.Vertex()), sum)
		v := strongest(sum, literals[:last])
		literals[last] = graph.LiteralOf(v, opposite(sum[v]))
		if literals[last] == old {
			settled++
		} else {
			settled = 0
		}
		dense.Axpy(float64(literals[last].Sign()), x.Row(v), sum)
	}
}

// strongest returns the vertex outside literals with the largest |sum|.
func strongest(sum []float64, literals []graph.Literal) (best int) {
	var saved [longest]float64
	for k, l := range literals {
		saved[k], sum[l.Vertex()] = sum[l.Vertex()], 0
	}
	largest := 0.0
	for v, s := range sum {
		if s*s > largest {
			best, largest = v, s*s
		}
	}
	for k, l := range slices.Backward(literals) {
		sum[l.Vertex()] = saved[k]
	}
	return best
}

// active returns the inequalities that have a multiplier. It overwrites those of l.
func (l *lagrangian) active() []inequality {
	return slices.DeleteFunc(l.inequalities, func(q inequality) bool { return q.multiplier == 0 })
}

// separate drops the inequalities without a multiplier and adds violated ones of up to size literals.
// It returns the worst violation of a triangle that it added.
func (l *lagrangian) separate(ctx context.Context, size int, random *rand.Rand) (worst float64) {
	n := l.x.Rows
	active := l.active()
	known := make(map[support]bool, 2*len(active))
	for _, q := range active {
		known[q.support] = true
	}
	kept := active
	for k := 3; k <= min(size, n); k += 2 {
		p := cutPool{known: known, limit: 3 * n, floor: 1e-4}
		if k == 3 {
			p.triangles(ctx, l.x)
		} else if len(active) > 0 && worst < 0.3 { // longer inequalities pay only once the triangles nearly hold
			p.floor = 0.02
			p.polygons(l.x, k, 4*n, active, random)
		}
		p.trim()
		for _, v := range p.found {
			kept = append(kept, inequality{support: v.support})
			if k == 3 {
				worst = max(worst, v.amount)
			}
		}
	}
	l.use(kept)
	return worst
}
