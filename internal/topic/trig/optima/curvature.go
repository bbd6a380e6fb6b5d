package optima

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// looksStrict reports whether, at a point of rest, the objective of the contracted graph curves
// down in every direction that changes an angle. It errs towards true: it tries no move that
// splits a group or leaves the space of the placement.
func (p *placement) looksStrict() bool {
	const flat = 1e-4 // relative to the largest curvature: a hundred times the gradient that counts as rest
	curvatures, ok := eigenvalues(p.hessian())
	if !ok {
		return true
	}
	scale := max(1, -curvatures[0], curvatures[len(curvatures)-1])
	notDown := 0
	for _, curvature := range curvatures {
		if curvature > -flat*scale {
			notDown++
		}
	}
	// Changing a length changes no angle. Nor does a rotation, though one that fixes the span moves nothing.
	pairs := func(n int) int { return n * (n - 1) / 2 }
	return notDown <= len(p.weights)+pairs(p.dimension)-pairs(p.dimension-p.rank())
}

// hessian differences the gradient, as a function of vectors of any length.
func (p *placement) hessian() dense.Matrix {
	const h = 1e-6 // balances rounding against the fourth derivative next to a crease
	size := len(p.vectors)
	hessian, gradient := dense.New(size, size), make([]float64, size)
	for k := range size {
		for _, step := range []float64{h, -h} {
			moved := slices.Clone(p.vectors)
			moved[k] += step
			p.normalise(moved)
			p.evaluate(moved, gradient)
			dense.Axpy(1/(2*step), gradient, hessian.Row(k))
		}
	}
	dense.Symmetrize(hessian)
	return hessian
}

// rank returns the dimension that the vectors span.
func (p *placement) rank() (rank int) {
	const thin = 1e-6 // vectors within a thousandth of a radian of a subspace lie in it
	vectors := dense.Matrix{Rows: len(p.weights), Cols: p.dimension, Stride: p.dimension, Data: p.vectors}
	gram := dense.New(p.dimension, p.dimension)
	dense.Syrk(1, true, 1, vectors, 0, gram)
	values, _ := eigenvalues(gram)
	for _, value := range values {
		if value > thin {
			rank++
		}
	}
	return rank
}

func eigenvalues(a dense.Matrix) (ascending []float64, ok bool) {
	ascending = make([]float64, a.Rows)
	err := dense.SymEigen(1, a, ascending, false)
	return ascending, err == nil && !slices.ContainsFunc(ascending, math.IsNaN)
}
