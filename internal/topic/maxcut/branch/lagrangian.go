package branch

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// longest is the greatest number of literals in an inequality that is separated.
const longest = 7

// A support lists an odd number of literals by rising vertex, the first one positive, and then zeros.
type support [longest]graph.Literal

func (s *support) literals() []graph.Literal {
	k := longest
	for s[k-1] == 0 {
		k--
	}
	return s[:k]
}

// An inequality says that the sum of its k literals has a square of at least 1. Its slack at X
// is (k−1)/2 plus the sum over its pairs of ±X_ij.
type inequality struct {
	support
	multiplier float64
}

// lagrangian solves the semidefinite relaxation with inequalities by the method of multipliers.
// It keeps X = VVᵀ with unit rows V, so a step costs two thin matrix products and no eigenvalues.
type lagrangian struct {
	threads      int
	weights      dense.Matrix
	total        float64 // the sum of the weights
	v            dense.Matrix
	inequalities []inequality
	penalty      float64
	// estimate is the bound that the multipliers prove if V is optimal for them, and less otherwise.
	estimate float64

	// Inequality t has the entries places[start[t]:start[t+1]] of x, with the same range of signs.
	start, places []int32
	signs         []float64
	base, share   []float64 // (k−1)/2, and its share of the penalty

	// At the point evaluated last:
	x, shifted dense.Matrix // VVᵀ, and the weights less the inequalities at the multipliers next
	next       []float64
	radial     []float64 // diag(shifted·X)

	descent *quasiNewton
}

func newLagrangian(threads int, g *graph.Graph, v dense.Matrix, inequalities []inequality) *lagrangian {
	n := g.N
	l := &lagrangian{threads: threads, weights: dense.New(n, n), v: v, x: dense.New(n, n), shifted: dense.New(n, n),
		radial: make([]float64, n), descent: newQuasiNewton(n, v.Cols)}
	for _, e := range g.Edges {
		l.weights.Row(e.U)[e.V], l.weights.Row(e.V)[e.U] = e.Weight, e.Weight
		l.total += e.Weight
	}
	l.use(inequalities)
	return l
}

// use replaces the inequalities.
func (l *lagrangian) use(inequalities []inequality) {
	l.inequalities = inequalities
	l.start, l.places, l.signs = append(l.start[:0], 0), l.places[:0], l.signs[:0]
	l.base, l.share, l.next = l.base[:0], l.share[:0], make([]float64, len(inequalities))
	for t := range inequalities {
		literals := inequalities[t].literals()
		for k, a := range literals {
			for _, b := range literals[:k] {
				l.places = append(l.places, int32(a.Vertex()*l.x.Cols+b.Vertex()))
				l.signs = append(l.signs, float64(a.Sign()*b.Sign()))
			}
		}
		k := float64(len(literals))
		l.start = append(l.start, int32(len(l.places)))
		l.base, l.share = append(l.base, (k-1)/2), append(l.share, 6/(k*(k-1)))
	}
}

// evaluate returns the augmented Lagrangian at v, to be minimised, and sets its gradient on the product of spheres.
func (l *lagrangian) evaluate(gradient, v dense.Matrix) float64 {
	dense.Gemm(l.threads, false, true, 1, v, v, 0, l.x)
	value := dense.Dot(l.weights.Data, l.x.Data) / 2
	copy(l.shifted.Data, l.weights.Data)
	x, shifted := l.x.Data, l.shifted.Data
	for t := range l.inequalities {
		places := l.places[l.start[t]:l.start[t+1]]
		signs := l.signs[l.start[t]:][:len(places)]
		slack := l.base[t]
		for k, place := range places {
			slack += signs[k] * x[place]
		}
		penalty := l.penalty * l.share[t]
		next := l.inequalities[t].multiplier - penalty*slack
		if next <= 0 {
			l.next[t] = 0
			continue
		}
		l.next[t] = next
		value += next * next / (2 * penalty)
		for k, place := range places {
			shifted[place] -= next * signs[k]
		}
	}
	dense.MirrorLower(l.shifted)
	dense.Gemm(l.threads, false, false, 1, l.shifted, v, 0, gradient)
	for i := range l.radial {
		l.radial[i] = dense.Dot(gradient.Row(i), v.Row(i))
		dense.Axpy(-l.radial[i], v.Row(i), gradient.Row(i))
	}
	return value
}

// iterate takes some steps in V and then one in the multipliers.
func (l *lagrangian) iterate(ctx context.Context, steps int) {
	l.descent.minimise(ctx, l, steps)
	for t, next := range l.next {
		l.inequalities[t].multiplier = next
	}
	l.estimate = (l.total - floats.Sum(l.radial)/2 + dense.Dot(l.next, l.base)) / 2
}

// widen gives V more columns if it uses all that it has. With too few, the multipliers never become feasible.
func (l *lagrangian) widen() {
	n, rank := l.v.Rows, l.v.Cols
	gram := dense.New(rank, rank)
	dense.Syrk(l.threads, true, 1, l.v, 0, gram)
	for k := range rank {
		gram.Row(k)[k] -= 0.01
	}
	if rank == n || !dense.Cholesky(l.threads, gram) {
		return
	}
	wider := dense.New(n, min(n, rank+8*(1+rank/64)))
	for i := range n {
		copy(wider.Row(i), l.v.Row(i))
	}
	l.v, l.descent = wider, newQuasiNewton(n, wider.Cols)
}

// perturb adds noise to V. A direction that V has lost has no gradient, and could not come back otherwise.
func (l *lagrangian) perturb(size float64, random *rand.Rand) {
	for k := range l.v.Data {
		l.v.Data[k] += size * (2*random.Float64() - 1)
	}
	graph.Normalize(l.v)
}
