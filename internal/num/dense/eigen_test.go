package dense

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// spectra are the lower triangles that strain deflation, the secular equation and the scaling.
func spectra(rng *rand.Rand, n int) map[string]func(i, j int) float64 {
	tridiagonal := func(diagonal, off func(i int) float64) func(i, j int) float64 {
		return func(i, j int) float64 {
			switch i - j {
			case 0:
				return diagonal(i)
			case 1:
				return off(j)
			}
			return 0
		}
	}
	constant := func(v float64) func(int) float64 { return func(int) float64 { return v } }
	thin := random(rng, n, 3)
	return map[string]func(i, j int) float64{
		"random":    func(int, int) float64 { return rng.NormFloat64() },
		"huge":      func(int, int) float64 { return 1e300 * rng.NormFloat64() },
		"tiny":      func(int, int) float64 { return 1e-300 * rng.NormFloat64() },
		"zero":      func(int, int) float64 { return 0 },
		"ones":      func(int, int) float64 { return 1 },
		"low rank":  func(i, j int) float64 { return Dot(thin.Row(i), thin.Row(j)) },
		"graded":    func(i, j int) float64 { return math.Ldexp(rng.NormFloat64(), -2*(i+j)) },
		"Hilbert":   func(i, j int) float64 { return 1 / float64(i+j+1) },
		"sparse":    func(int, int) float64 { return float64(rng.IntN(n+1) / n) },
		"diagonal":  tridiagonal(func(i int) float64 { return float64(i % 3) }, constant(0)),
		"path":      tridiagonal(constant(2), constant(-1)),
		"cluster":   tridiagonal(constant(1), func(int) float64 { return 1e-14 * rng.NormFloat64() }),
		"Wilkinson": tridiagonal(func(i int) float64 { return math.Abs(float64(i - n/2)) }, constant(1)),
		"glued": tridiagonal(func(i int) float64 { return math.Abs(float64(i%21 - 10)) },
			func(i int) float64 { return math.Pow(1e-8, float64(i%21/20)) }),
	}
}

func TestSymEigen(t *testing.T) {
	eachISA(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(5, 6))
		for _, n := range []int{0, 1, 2, 3, 8, 9, 16, 17, 33, 50, 105} {
			cases := spectra(rng, n)
			for _, name := range slices.Sorted(maps.Keys(cases)) {
				checkEigen(t, name, 1+n%2, n, cases[name])
			}
		}
		checkEigen(t, "random", 3, 331, spectra(rng, 331)["random"])
	})
}

// checkEigen asks for orthonormal vectors with small residuals, which pins the values down too.
func checkEigen(t *testing.T, name string, threads, n int, entry func(i, j int) float64) {
	t.Helper()
	a, vectors := New(n, n), New(n, n+3).View(0, 0, n, n)
	for i := range n {
		for j := range n {
			vectors.Row(i)[j] = math.NaN()
			if j <= i {
				a.Row(i)[j] = entry(i, j)
				a.Row(j)[i], vectors.Row(i)[j] = a.Row(i)[j], a.Row(i)[j]
			}
		}
	}
	alone, values := make([]float64, n), make([]float64, n)
	if err := errors.Join(SymEigen(threads, vectors, alone, false), SymEigen(threads, vectors, values, true)); err != nil || !slices.IsSorted(values) {
		t.Fatalf("%s of order %d: error %v, values %v", name, n, err, values)
	}
	images, gram := New(n, n), New(n, n)
	Gemm(1, false, false, 1, vectors, a, 0, images)
	Gemm(1, false, true, 1, vectors, vectors, 0, gram)
	for i, value := range values {
		Axpy(-value, vectors.Row(i), images.Row(i))
		gram.Row(i)[i]--
		limit, norm := float64(n+30)*epsilon, max(-values[0], values[n-1])
		if !(largest(gram.Row(i)) <= limit && largest(images.Row(i)) <= limit*norm && math.Abs(alone[i]-value) <= limit*norm) {
			t.Fatalf("%s of order %d, pair %d: orthogonality %g, residual %g, value %g or %g",
				name, n, i, largest(gram.Row(i)), largest(images.Row(i))/norm, value, alone[i])
		}
	}
}

func largest(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

func TestSymEigenRefusesNonFinite(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		a := New(3, 3)
		a.Row(2)[1] = bad
		if err := SymEigen(1, a, make([]float64, 3), true); !errors.Is(err, errNotFinite) {
			t.Errorf("entry %v: got %v", bad, err)
		}
	}
}
