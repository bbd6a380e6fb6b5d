package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSolveCholeskyAgreesWithTwoSubstitutions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 5, 512, 643} {
		l, want := New(n, n), make([]float64, n)
		for i := range n {
			for j := range n {
				l.Row(i)[j] = rng.NormFloat64() / float64(n) // also above the diagonal, which must not be read
			}
			l.Row(i)[i], want[i] = 1+rng.Float64(), rng.NormFloat64()
		}
		one, three := slices.Clone(want), slices.Clone(want)
		Trsv(false, l, want)
		Trsv(true, l, want)
		SolveCholesky(1, l, one)
		SolveCholesky(3, l, three)
		if !slices.Equal(one, three) || !slices.EqualFunc(one, want, func(x, y float64) bool { return math.Abs(x-y) < 1e-13 }) {
			t.Errorf("order %d: the solution is wrong, or depends on the threads", n)
		}
	}
}
