package prove

import (
	"context"
	"slices"
	"sync"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
)

// cutFewVertices is the size up to which the method "best" includes all of gw-ls, and Krivine's rounding.
const cutFewVertices = 400

func (r *cutRun) affordMethod() error {
	if !slices.Contains([]string{"ta-1", "ta-ls", "krivine"}, r.opts.Method) {
		return nil
	}
	return r.opts.afford("the method "+r.opts.Method, 8*8*float64(r.core.N)*float64(r.core.N))
}

// relaxAndSearch solves the relaxation and finds a cut. The methods that do not round
// the relaxation run beside it, so that a time limit starves neither.
func (r *cutRun) relaxAndSearch(ctx context.Context) error {
	if r.core.N == 0 {
		r.relaxBalanced()
		return nil
	}
	search := heuristic.Search{Graph: r.float, Threads: r.opts.Threads, Seed: r.opts.Seed}
	beside, cancel := context.WithCancel(ctx)
	defer cancel()
	var searching sync.WaitGroup
	searching.Go(func() { r.found = r.searchDirectly(beside, search) })
	err := r.relax(ctx)
	if err != nil {
		cancel()
	}
	r.opts.report("looking for cuts", 0, 0)
	if searching.Wait(); err != nil {
		return err
	}
	if rounded := r.roundRelaxation(ctx, search); rounded.Cut != nil {
		r.found = r.found.Merge(rounded)
	}
	if r.opts.Method == "best" {
		r.found.Cut = r.core.Heavier(r.found.Cut, r.forest)
		r.core.Improve(r.found.Cut)
	}
	return nil
}

func (r *cutRun) searchDirectly(ctx context.Context, search heuristic.Search) heuristic.Result {
	switch r.opts.Method {
	case "best":
		if !r.balanced {
			return search.Anneal(ctx)
		}
	case "r-ls":
		return search.RandomCuts(ctx, 5*r.core.N)
	case "rank2":
		return search.RankTwo(ctx)
	case "ta-1":
		return search.Clusters(ctx, r.trigonometric(ctx, search))
	case "ta-ls":
		return search.ArcsineHyperplanes(ctx, r.trigonometric(ctx, search))
	}
	return heuristic.Result{}
}

func (r *cutRun) trigonometric(ctx context.Context, search heuristic.Search) dense.Matrix {
	z := search.Trigonometric(ctx)
	r.taValue = &r.objectives([]float64{r.float.ExpectedWeight(z)})[0]
	return z
}

func (r *cutRun) roundRelaxation(ctx context.Context, search heuristic.Search) heuristic.Result {
	rows, _ := slices.BinarySearch(r.vertices, r.rows)
	switch r.opts.Method {
	case "best":
		if r.core.N > cutFewVertices {
			return search.Hyperplanes(ctx, r.vectors, 64, true)
		}
		found := search.GoemansWilliamson(ctx, r.vectors, true)
		if rows > 0 {
			found = found.Merge(search.GoemansWilliamson(ctx, heuristic.KrivineVectors(search.Threads, r.vectors, rows), true))
		}
		return found
	case "gw", "gw-ls":
		return search.GoemansWilliamson(ctx, r.vectors, r.opts.Method == "gw-ls")
	case "krivine":
		return search.GoemansWilliamson(ctx, heuristic.KrivineVectors(search.Threads, r.vectors, rows), false)
	}
	return heuristic.Result{}
}

// quickCut returns the weight of a cut that takes no time to find.
func (r *cutRun) quickCut() float64 {
	x := append(graph.Cut(nil), r.forest...)
	heuristic.Improve(r.float, x)
	return max(0, r.float.Weight(x))
}
