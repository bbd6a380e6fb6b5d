package admm

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// splitting alternates between the semidefinite cone and the linear constraints. Its state is
// the one matrix W = X − σZ, whose positive part is X. Matrices are packed lower triangles.
type splitting struct {
	n, threads int
	prime      bool
	edge       []bool
	cost       []float64 // the all-ones matrix, or its weighted form
	sigma      float64
	w, x       []float64
	// residual is the plain step from w. The diagonals of both are scaled by √½, so that
	// their Euclidean norms are in proportion to the Frobenius norms of the matrices.
	residual []float64

	square, product dense.Matrix
	values          []float64
	nextBalance     int
}

func diagonalAt(u int) int { return u * (u + 3) / 2 }

func newSplitting(n int, adjacent func(u, v int) bool, options Options) *splitting {
	size := n * (n + 1) / 2
	s := &splitting{
		n: n, threads: max(1, options.Threads), prime: options.Prime,
		edge: make([]bool, size), cost: make([]float64, size),
		w: make([]float64, size), x: make([]float64, size), residual: make([]float64, size),
		square: dense.New(n, n), product: dense.New(n, n), values: make([]float64, n),
	}
	total := 0.0
	for u := range n {
		for v := range u + 1 {
			k := u*(u+1)/2 + v
			s.edge[k] = u != v && adjacent(v, u)
			s.cost[k] = 1
			if options.Weights != nil {
				s.cost[k] = math.Sqrt(options.Weights[u] * options.Weights[v])
			}
		}
		total += s.cost[diagonalAt(u)]
		s.w[diagonalAt(u)] = math.Sqrt(0.5) / float64(n)
	}
	s.sigma = 10 / total / float64(n)
	return s
}

// scaleDiagonal multiplies the diagonal of a packed matrix.
func (s *splitting) scaleDiagonal(packed []float64, factor float64) {
	for u := range s.n {
		packed[diagonalAt(u)] *= factor
	}
}

func (s *splitting) eigen(packed []float64, wantVectors bool) error {
	for u := range s.n {
		copy(s.square.Row(u), packed[u*(u+1)/2:diagonalAt(u)+1])
	}
	return dense.SymEigen(s.threads, s.square, s.values, wantVectors)
}

// step finds X and the residual at the current W.
func (s *splitting) step() error {
	s.scaleDiagonal(s.w, math.Sqrt2)
	defer s.scaleDiagonal(s.w, math.Sqrt(0.5))
	if err := s.positivePart(); err != nil {
		return err
	}
	// The residual is the projection of 2X − W + σC on the constraints, less X.
	for k, x := range s.x {
		s.residual[k] = x - s.w[k] + s.sigma*s.cost[k]
	}
	trace := 0.0
	for u := range s.n {
		trace += s.residual[diagonalAt(u)] + s.x[diagonalAt(u)]
	}
	for u := range s.n {
		for k := u * (u + 1) / 2; k < diagonalAt(u); k++ {
			if s.edge[k] || s.prime && s.residual[k] < -s.x[k] {
				s.residual[k] = -s.x[k]
			}
		}
		s.residual[diagonalAt(u)] += (1 - trace) / float64(s.n)
	}
	s.scaleDiagonal(s.residual, math.Sqrt(0.5))
	return nil
}

// positivePart sets X from the eigenvectors of W of whichever sign has fewer.
func (s *splitting) positivePart() error {
	if err := s.eigen(s.w, true); err != nil {
		return err
	}
	negatives, _ := slices.BinarySearch(s.values, 0)
	first, count := negatives, s.n-negatives
	clear(s.x)
	if negatives < count {
		first, count = 0, negatives
		copy(s.x, s.w)
	}
	if count == 0 {
		return nil
	}
	for i := first; i < first+count; i++ {
		dense.Scale(math.Sqrt(math.Abs(s.values[i])), s.square.Row(i))
	}
	dense.Syrk(s.threads, true, 1, s.square.View(first, 0, count, s.n), 0, s.product)
	for u := range s.n {
		dense.Axpy(1, s.product.Row(u)[:u+1], s.x[u*(u+1)/2:])
	}
	return nil
}

// measure makes each side feasible, and keeps it if it beats the best.
func (s *splitting) measure(best *Solution) error {
	x, lower, err := s.feasibleX()
	if err != nil {
		return err
	}
	z, upper, err := s.feasibleZ()
	if err != nil {
		return err
	}
	if lower > best.Lower {
		best.X, best.Lower = x, lower
	}
	if upper < best.Upper {
		best.Z, best.Upper = z, upper
	}
	return nil
}

// shiftToBoundary adds to the diagonal what makes the least eigenvalue zero, and returns that.
func (s *splitting) shiftToBoundary(packed []float64) (float64, error) {
	if err := s.eigen(packed, false); err != nil {
		return 0, err
	}
	for u := range s.n {
		packed[diagonalAt(u)] -= s.values[0]
	}
	return -s.values[0], nil
}

func (s *splitting) feasibleX() ([]float64, float64, error) {
	x := slices.Clone(s.x)
	for k := range x {
		if s.edge[k] || s.prime && x[k] < 0 {
			x[k] = 0
		}
	}
	if _, err := s.shiftToBoundary(x); err != nil {
		return nil, 0, err
	}
	trace := 0.0
	for u := range s.n {
		trace += x[diagonalAt(u)]
	}
	if trace < 1e-6 { // X was a multiple of the identity
		clear(x)
		x[0], trace = 1, 1
	}
	dense.Scale(1/trace, x)
	value := 2 * dense.Dot(x, s.cost)
	for u := range s.n {
		value -= x[diagonalAt(u)] * s.cost[diagonalAt(u)]
	}
	return x, value, nil
}

func (s *splitting) feasibleZ() ([]float64, float64, error) {
	z := make([]float64, len(s.w))
	for k := range z {
		z[k] = (s.x[k] - s.w[k]) / s.sigma
		if !s.edge[k] && (!s.prime || z[k] > -s.cost[k]) {
			z[k] = -s.cost[k]
		}
	}
	for u := range s.n {
		z[diagonalAt(u)] = -s.cost[diagonalAt(u)]
	}
	lambda, err := s.shiftToBoundary(z)
	return z, lambda, err
}

// rebalance changes σ, keeping X and Z, when the residual of one lags behind the other's.
// It does so ever more rarely, since each change empties the memory of the extrapolation.
func (s *splitting) rebalance(step int) bool {
	if step < s.nextBalance {
		return false
	}
	s.nextBalance = step + step/3
	var primal, dual float64
	for k, r := range s.residual {
		if r == -s.x[k] { // the projection set this entry to zero
			primal += r * r
		} else {
			dual += r * r
		}
	}
	factor := math.Pow(dual/primal, 0.25)
	if math.IsNaN(factor) || max(factor, 1/factor) < 1.5 {
		return false
	}
	factor = max(0.2, min(5, factor))
	s.sigma *= factor
	s.scaleDiagonal(s.w, math.Sqrt2)
	for k, x := range s.x {
		s.w[k] = x + factor*(s.w[k]-x)
	}
	s.scaleDiagonal(s.w, math.Sqrt(0.5))
	return true
}
