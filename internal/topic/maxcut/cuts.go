package maxcut

import (
	"context"
	"slices"
	"sync"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
)

// fewVertices is the size up to which the method "best" includes all of gw-ls, and Krivine's rounding.
const fewVertices = 400

func (s *search) affordMethod() error {
	if !slices.Contains([]string{"ta-1", "ta-ls", "krivine"}, s.opts.Method) {
		return nil
	}
	const matrices = 8 // dense, of float64
	n := float64(s.core.N)
	return s.opts.Afford("the method "+s.opts.Method, matrices*8*n*n)
}

// relaxAndSearch solves the relaxation and finds a cut. The methods that do not round
// the relaxation run beside it, so that a time limit starves neither.
func (s *search) relaxAndSearch(ctx context.Context) error {
	if s.core.N == 0 {
		s.relaxBalanced()
		return nil
	}
	finder := heuristic.Search{Graph: s.float, Threads: s.opts.Threads, Seed: s.opts.Seed}
	beside, cancel := context.WithCancel(ctx)
	defer cancel()
	var searching sync.WaitGroup
	searching.Go(func() { s.found = s.searchDirectly(beside, finder) })
	err := s.relax(ctx)
	if err != nil {
		cancel()
	}
	s.opts.Report("looking for cuts", 0, 0)
	searching.Wait()
	if err != nil {
		return err
	}
	if rounded := s.roundRelaxation(ctx, finder); rounded.Cut != nil {
		s.found = s.found.Merge(rounded)
	}
	if s.opts.Method == "best" {
		s.found.Cut = s.core.Heavier(s.found.Cut, s.forest)
		s.core.Improve(s.found.Cut)
	}
	return nil
}

func (s *search) searchDirectly(ctx context.Context, finder heuristic.Search) heuristic.Result {
	switch s.opts.Method {
	case "best":
		if !s.balanced {
			return finder.Anneal(ctx)
		}
	case "r-ls":
		return finder.RandomCuts(ctx, 5*s.core.N)
	case "rank2":
		return finder.RankTwo(ctx)
	case "ta-1":
		return finder.Clusters(ctx, s.trigonometric(ctx, finder))
	case "ta-ls":
		return finder.ArcsineHyperplanes(ctx, s.trigonometric(ctx, finder))
	}
	return heuristic.Result{}
}

func (s *search) trigonometric(ctx context.Context, finder heuristic.Search) dense.Matrix {
	z := finder.Trigonometric(ctx)
	s.taValue = &s.objectives([]float64{s.float.ExpectedWeight(z)})[0]
	return z
}

func (s *search) roundRelaxation(ctx context.Context, finder heuristic.Search) heuristic.Result {
	rows, _ := slices.BinarySearch(s.vertices, s.rows)
	switch s.opts.Method {
	case "best":
		if s.core.N > fewVertices {
			return finder.Hyperplanes(ctx, s.vectors, 64, true)
		}
		found := finder.GoemansWilliamson(ctx, s.vectors, true)
		if rows > 0 {
			found = found.Merge(finder.GoemansWilliamson(ctx, heuristic.KrivineVectors(finder.Threads, s.vectors, rows), true))
		}
		return found
	case "gw", "gw-ls":
		return finder.GoemansWilliamson(ctx, s.vectors, s.opts.Method == "gw-ls")
	case "krivine":
		return finder.GoemansWilliamson(ctx, heuristic.KrivineVectors(finder.Threads, s.vectors, rows), false)
	}
	return heuristic.Result{}
}

// quickCut returns the weight of a cut that takes no time to find.
func (s *search) quickCut() float64 {
	x := append(graph.Cut(nil), s.forest...)
	heuristic.Improve(s.float, x)
	return max(0, s.float.Weight(x))
}
