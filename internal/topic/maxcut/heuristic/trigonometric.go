package heuristic

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// Trigonometric runs Hirschfeld's Algorithm 5.1, which seeks the maximum of ⟨L, (2/π) arcsin[Z]⟩/4
// over correlation matrices Z. It returns unit rows R with Z = RRᵀ. The objective there, the
// "TA value", is the graph's ExpectedWeight of R.
func (s Search) Trigonometric(ctx context.Context) dense.Matrix {
	const shrink, gap = 0.92, 1e-6
	n := s.Graph.N
	p := &trigonometricPath{Search: s, r: dense.New(n, n), c: dense.New(n, n), z: dense.New(n, n), work: dense.New(n, n), d: dense.New(n, n)}
	mu := 0.0
	for v := range n {
		p.r.Row(v)[v] = 1
		mu = max(mu, s.Graph.Strength(v)/math.Pi)
	}
	for steps := 0; mu > 0 && steps < 1000 && ctx.Err() == nil; steps++ {
		if value := p.linearise(mu); float64(n)*mu <= gap*math.Abs(value) || !p.newtonStep() {
			break
		}
		mu *= shrink
	}
	return p.r
}

// trigonometricPath keeps Z as its Cholesky factor r, which stays accurate as Z nears the boundary.
type trigonometricPath struct {
	Search
	r, c, z, work, d dense.Matrix
}

// linearise sets z = rrᵀ and c = C/μ, where C is the objective's gradient, and returns ⟨C, Z⟩.
func (p *trigonometricPath) linearise(mu float64) (value float64) {
	dense.Syrk(p.Threads, false, 1, p.r, 0, p.z)
	dense.MirrorLower(p.z)
	clear(p.c.Data)
	for _, e := range p.Graph.Edges {
		z := p.z.Row(e.U)[e.V]
		slope := -e.Weight / (2 * math.Pi * math.Sqrt(max(1e-15, (1-z)*(1+z))))
		p.c.Row(e.U)[e.V], p.c.Row(e.V)[e.U] = slope/mu, slope/mu
		value += 2 * slope * z
	}
	return value
}

// newtonStep takes one step on −⟨c,Z⟩ − ln det Z under diag Z = e. The direction is rDrᵀ with
// D = I + rᵀ(c − Diag λ)r, where (Z∘Z)λ = e + diag(ZcZ). It reports whether the step succeeded.
func (p *trigonometricPath) newtonStep() bool {
	n := p.r.Rows
	dense.Gemm(p.Threads, false, false, 1, p.z, p.c, 0, p.work)
	lambda := make([]float64, n)
	for i := range n {
		row := p.z.Row(i)
		lambda[i] = 1 + dense.Dot(p.work.Row(i), row)
		for j, z := range row {
			row[j] = z * z
		}
	}
	if !dense.Cholesky(p.Threads, p.z) {
		return false
	}
	dense.Trsv(false, p.z, lambda)
	dense.Trsv(true, p.z, lambda)
	copy(p.d.Data, p.c.Data)
	for i := range n {
		p.d.Row(i)[i] = -lambda[i]
	}
	dense.Trmm(p.Threads, true, false, p.r, p.d)
	dense.Trmm(p.Threads, false, true, p.r, p.d)
	for i := range n {
		p.d.Row(i)[i]++
	}
	copy(p.work.Data, p.d.Data)
	if dense.SymEigen(p.Threads, p.work, lambda, false) != nil {
		return false
	}
	dense.Scale(barrierStep(lambda), p.d.Data)
	for i := range n {
		p.d.Row(i)[i]++
	}
	if !dense.Cholesky(p.Threads, p.d) {
		return false
	}
	dense.Trmm(p.Threads, true, false, p.d, p.r)
	graph.Normalize(p.r)
	return true
}

// barrierStep minimises t·Σ(d − d²) − Σ ln(1 + t·d), the barrier along the Newton direction
// whose eigenvalues d ascend.
func barrierStep(eigenvalues []float64) float64 {
	low, high := 0.0, 1/max(0.25, -eigenvalues[0])
	for range 40 {
		t, slope := (low+high)/2, 0.0
		for _, d := range eigenvalues {
			slope += d - d*d - d/(1+t*d)
		}
		if slope < 0 {
			low = t
		} else {
			high = t
		}
	}
	return low
}

// ArcsineHyperplanes is ta-ls: n hyperplanes through a factor of (2/π) arcsin[RRᵀ], with local search.
func (s Search) ArcsineHyperplanes(ctx context.Context, r dense.Matrix) Result {
	x := graph.Gram(s.Threads, r)
	for k, z := range x.Data {
		x.Data[k] = 2 / math.Pi * math.Asin(max(-1, min(1, z)))
	}
	return s.Hyperplanes(ctx, graph.Factor(x, 1e-9), s.Graph.N, true)
}

// Clusters is ta-1: it contracts the vertices whose rows of r are nearly parallel or opposite,
// and cuts the small graph that is left, by trying every cut if there are few.
func (s Search) Clusters(ctx context.Context, r dense.Matrix) Result {
	const near, enumerable = 0.99, 20
	image := make([]graph.Literal, s.Graph.N)
	var leaders []int
	for v := range image {
		k := slices.IndexFunc(leaders, func(u int) bool { return math.Abs(dense.Dot(r.Row(u), r.Row(v))) > near })
		if k < 0 {
			k, leaders = len(leaders), append(leaders, v)
		}
		image[v] = graph.LiteralOf(k, int8(math.Copysign(1, dense.Dot(r.Row(leaders[k]), r.Row(v)))))
	}
	small := Search{contract(s.Graph, image, len(leaders)), s.Threads, s.Seed}
	var x graph.Cut
	if len(leaders) <= enumerable {
		x = enumerate(small.Graph)
	} else {
		x = small.RandomCuts(ctx, 5*len(leaders)).Cut
	}
	x = graph.Expand(image, x)
	return Result{x, s.Graph.Weight(x), []float64{s.Graph.Weight(x)}}
}

func contract(g *graph.Graph, image []graph.Literal, n int) *graph.Graph {
	sums := dense.New(n, n)
	for _, e := range g.Edges {
		u, v := image[e.U], image[e.V]
		sums.Row(max(u.Vertex(), v.Vertex()))[min(u.Vertex(), v.Vertex())] += float64(u.Sign()*v.Sign()) * e.Weight
	}
	var edges []graph.Edge
	for v := range n {
		for u, w := range sums.Row(v)[:v] {
			if w != 0 {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: w})
			}
		}
	}
	return graph.New(n, edges)
}

// enumerate visits every cut in Gray code order.
func enumerate(g *graph.Graph) graph.Cut {
	w, best := newWalker(g, graph.Uncut(g.N)), graph.Uncut(g.N)
	weight, bestWeight := 0.0, 0.0
	for code := uint(1); code < 1<<max(0, g.N-1); code++ {
		v := bits.TrailingZeros(code)
		weight += w.gain(v)
		w.move(v)
		if weight > bestWeight {
			bestWeight = weight
			copy(best, w.x)
		}
	}
	return best
}

// KrivineVectors turns unit rows v, the first of which stand for the rows of a matrix A and the
// rest for its columns, into unit rows whose hyperplane cuts have an expected xᵀAy of
// (2/π) ln(1+√2) times the value of v.
func KrivineVectors(threads int, v dense.Matrix, rows int) dense.Matrix {
	c := math.Log(1 + math.Sqrt2)
	x := graph.Gram(threads, v)
	for i := range x.Rows {
		for j, z := range x.Row(i) {
			if (i < rows) == (j < rows) {
				x.Row(i)[j] = math.Sinh(c * z)
			} else {
				x.Row(i)[j] = math.Sin(c * z)
			}
		}
	}
	return graph.Factor(x, 1e-13)
}
