package kkt

import (
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/sparse"
)

// A sparsity is the analysed pattern of a Schur complement or Gram matrix that is worth treating as sparse.
type sparsity struct {
	pattern  *sparse.Matrix
	analysis *sparse.Analysis
}

// schurCliques returns the sets of equations that meet in the Schur complement.
func schurCliques(l *problem.Layout) (cliques [][]int32) {
	for b := range l.Blocks {
		block := &l.Blocks[b]
		if block.Separable() {
			cliques = append(cliques, usersByPosition(&block.Equations, len(block.Row))...)
		} else {
			cliques = append(cliques, block.Equations.Target)
		}
	}
	return cliques
}

// gramCliques returns the sets of equations that meet in the Gram matrix.
func gramCliques[T any](d *problem.Data[T]) (cliques [][]int32) {
	for b := range d.Blocks {
		cliques = append(cliques, usersByPosition(&d.A[b], len(d.Blocks[b].Row))...)
	}
	return cliques
}

func usersByPosition[T any](a *arith.Sparse[T], positions int) [][]int32 {
	users := make([][]int32, positions)
	for row, equation := range a.Target {
		index, _ := a.Row(row)
		for _, at := range index {
			users[at] = append(users[at], equation)
		}
	}
	return users
}

// findSparsity returns nil where a dense factorisation would be about as fast.
func findSparsity(m int, findCliques func() [][]int32) *sparsity {
	const smallest = 400 // below this, a dense factorisation takes about a millisecond
	if m < smallest {
		return nil
	}
	cliques, pairs := findCliques(), 0.0
	for _, clique := range cliques {
		pairs += float64(len(clique)) * float64(len(clique)-1) / 2
	}
	if pairs > float64(m)*float64(m)/16 { // an eighth of the triangle, before any fill
		return nil
	}
	entries := make([]sparse.Entry, 0, int(pairs))
	for _, clique := range cliques {
		for k, i := range clique {
			for _, j := range clique[:k] {
				entries = append(entries, sparse.Entry{Row: int(i), Col: int(j), Value: 1})
			}
		}
	}
	pattern := sparse.New(m, entries)
	analysis := sparse.Analyse(pattern, nil)
	if analysis.Flops > float64(m)*float64(m)*float64(m)/8 { // against m³/3 on faster kernels
		return nil
	}
	return &sparsity{pattern, analysis}
}
