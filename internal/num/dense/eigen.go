package dense

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/conecert/conecert/internal/num/blocked"
)

var (
	errNotFinite     = errors.New("eigenvalues of a matrix that is not finite")
	errNoConvergence = errors.New("eigenvalues did not converge")
)

// eigenSpace is the scratch storage of SymEigen, kept between calls.
type eigenSpace struct {
	reduction
	conquest
}

var eigenSpaces = sync.Pool{New: func() any { return new(eigenSpace) }}

// SymEigen puts the eigenvalues of the symmetric matrix in a's lower triangle in values, ascending.
// With wantVectors, row i of a becomes the unit eigenvector of values[i]; without, a is unchanged.
// Errors are of the order of an ulp of the largest entry. It needs three more matrices like a.
func SymEigen(threads int, a Matrix, values []float64, wantVectors bool) error {
	n := a.Rows
	a.Require(n, n)
	values = values[:n:len(values)]
	if n == 0 {
		return nil
	}
	space := eigenSpaces.Get().(*eigenSpace)
	defer eigenSpaces.Put(space)
	r, c := &space.reduction, &space.conquest
	exponent, err := r.load(a)
	if err != nil {
		return err
	}
	r.tridiagonalize(threads)
	if wantVectors {
		if !c.solve(threads, r.diagonal, r.offDiagonal, a) {
			return errNoConvergence
		}
		r.reflect(threads, c.vectors)
		for i, from := range ascending(c.order, r.diagonal) {
			values[i] = r.diagonal[from]
			copy(a.Row(i), c.vectors.Row(from))
		}
	} else {
		if !(gonum.Implementation{}).Dsterf(n, r.diagonal, r.offDiagonal) {
			return errNoConvergence
		}
		copy(values, r.diagonal)
	}
	Scale(math.Ldexp(1, exponent), values)
	return nil
}

// ascending fills order with the permutation that sorts values.
func ascending(order []int, values []float64) []int {
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	return order
}

// resize gives *s the length n and arbitrary contents.
func resize[T comparable](s *[]T, n int) []T {
	if cap(*s) < n {
		*s = blocked.Aligned[T](n)
	}
	*s = (*s)[:n]
	return *s
}

// padded rounds n up to whole vectors.
func padded(n int) int { return (n + 7) &^ 7 }

// reshape makes m an r×c matrix with arbitrary contents. Its rows start on cache lines, an odd
// number of them apart, so that a column does not crowd into a few cache sets.
func reshape(m *Matrix, r, c int) Matrix {
	m.Rows, m.Cols, m.Stride = r, c, padded(c)|8
	resize(&m.Data, r*m.Stride)
	return *m
}
