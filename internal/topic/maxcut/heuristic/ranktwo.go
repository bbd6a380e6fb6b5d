package heuristic

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// RankTwo is the heuristic of Burer, Monteiro and Zhang, from several random starts.
func (s Search) RankTwo(ctx context.Context) Result {
	return s.bestOf(ctx, 8, func(random *rand.Rand) graph.Cut { return rankTwo(ctx, s.Graph, 10, random) })
}

// point is a vertex's place on the unit circle.
type point struct{ x, y float64 }

// rankTwo relaxes the vertices onto a circle, cuts it, and restarts from a perturbation of the
// best cut until that has failed more than patience times in a row.
func rankTwo(ctx context.Context, g *graph.Graph, patience int, random *rand.Rand) graph.Cut {
	points := make([]point, g.N)
	best, spread := graph.Uncut(g.N), math.Pi
	bestWeight := math.Inf(-1)
	for failures := 0; ; spread = 0.2 * math.Pi {
		for v := range points {
			sin, cos := math.Sincos(spread * (2*random.Float64() - 1))
			points[v] = point{float64(best[v]) * cos, float64(best[v]) * sin}
		}
		relaxOnCircle(ctx, g, points)
		x := bestDiameter(g, points)
		Improve(g, x)
		if weight := g.Weight(x); weight > bestWeight {
			best, bestWeight, failures = x, weight, 0
		} else {
			failures++
		}
		if failures >= patience || ctx.Err() != nil {
			return best
		}
	}
}

// relaxOnCircle minimises Σ w_ij cos(θ_i − θ_j) by over-relaxed coordinate steps.
func relaxOnCircle(ctx context.Context, g *graph.Graph, points []point) {
	const overshoot = 0.7
	for sweep := 0; sweep < 500 && ctx.Err() == nil; sweep++ {
		gain, total := 0.0, 0.0
		for v, old := range points {
			var pull point
			neighbours, weights := g.Neighbours(v)
			for k, u := range neighbours {
				pull.x -= weights[k] * points[u].x
				pull.y -= weights[k] * points[u].y
			}
			norm := math.Sqrt(pull.x*pull.x + pull.y*pull.y)
			if norm == 0 {
				continue
			}
			gain += norm - pull.x*old.x - pull.y*old.y
			total += norm
			x, y := (1+overshoot)*pull.x/norm-overshoot*old.x, (1+overshoot)*pull.y/norm-overshoot*old.y
			norm = math.Sqrt(x*x + y*y)
			points[v] = point{x / norm, y / norm}
		}
		if gain <= 1e-5*total {
			return
		}
	}
}

// bestDiameter turns a line through the centre by half a turn, and returns the heaviest of the n cuts it makes.
func bestDiameter(g *graph.Graph, points []point) graph.Cut {
	x, order, crossing := graph.Uncut(g.N), make([]int, g.N), make([]float64, g.N)
	for v, p := range points {
		if p.y < 0 {
			x[v] = -1
		}
		order[v], crossing[v] = v, -float64(x[v])*p.x
	}
	slices.SortFunc(order, func(u, v int) int { return cmp.Compare(crossing[u], crossing[v]) })
	w := newWalker(g, x)
	gain, bestGain, bestMoves := 0.0, 0.0, 0
	for k, v := range order {
		gain += w.gain(v)
		if gain > bestGain {
			bestGain, bestMoves = gain, k+1
		}
		w.move(v)
	}
	for _, v := range order[bestMoves:] {
		x[v] = -x[v]
	}
	return x
}
