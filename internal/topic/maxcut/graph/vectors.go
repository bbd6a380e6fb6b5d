package graph

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/conecert/conecert/internal/num/dense"
)

// Normalize scales every row of v to length 1. A zero row becomes the first unit vector.
func Normalize(v dense.Matrix) {
	for i := range v.Rows {
		row := v.Row(i)
		if norm := math.Sqrt(dense.Dot(row, row)); norm > 0 && !math.IsInf(norm, 0) {
			dense.Scale(1/norm, row)
		} else {
			clear(row)
			row[0] = 1
		}
	}
}

// Factor returns unit rows V with VVᵀ close to x, a correlation matrix that may be singular.
// Pivots below tolerance are dropped. It overwrites x.
func Factor(x dense.Matrix, tolerance float64) dense.Matrix {
	n := x.Rows
	pivots := make([]int, n)
	symmetric := blas64.Symmetric{N: n, Stride: x.Stride, Data: x.Data, Uplo: blas.Lower}
	_, rank, _ := lapack64.Pstrf(symmetric, pivots, tolerance, make([]float64, 2*n))
	v := dense.New(n, max(1, rank))
	for i, vertex := range pivots {
		copy(v.Row(vertex), x.Row(i)[:min(i+1, rank)])
	}
	Normalize(v)
	return v
}

// Gram returns VVᵀ.
func Gram(threads int, v dense.Matrix) dense.Matrix {
	x := dense.New(v.Rows, v.Rows)
	dense.Syrk(threads, false, 1, v, 0, x)
	dense.MirrorLower(x)
	return x
}
