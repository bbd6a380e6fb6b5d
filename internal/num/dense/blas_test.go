package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

func TestBLASAgreesWithGonum(t *testing.T) {
	const stride = 60
	rng := rand.New(rand.NewPCG(7, 8))
	a, b, c := random(rng, stride, stride).Data, random(rng, stride, stride).Data, random(rng, stride, stride).Data
	Scale(0.1, a)
	for i := range stride {
		a[i*stride+i] += 2
	}
	for range 300 {
		m, n, k, inc := rng.IntN(30), rng.IntN(30), rng.IntN(30), 1+rng.IntN(2)
		alpha, beta := float64(rng.IntN(4)-1), float64(rng.IntN(3))
		transposes := []blas.Transpose{blas.NoTrans, blas.Trans, blas.ConjTrans}
		tA, tB := transposes[rng.IntN(3)], transposes[rng.IntN(3)]
		side := []blas.Side{blas.Left, blas.Right}[rng.IntN(2)]
		uplo := []blas.Uplo{blas.Lower, blas.Upper}[rng.IntN(2)]
		diag := []blas.Diag{blas.Unit, blas.NonUnit}[rng.IntN(2)]
		for name, call := range map[string]func(blas.Float64, []float64){
			"Ddot":  func(impl blas.Float64, c []float64) { c[0] = impl.Ddot(n, a, inc, b, 1) },
			"Daxpy": func(impl blas.Float64, c []float64) { impl.Daxpy(n, alpha, a, 1, c, inc) },
			"Dgemv": func(impl blas.Float64, c []float64) {
				impl.Dgemv(tA, m, n, alpha, a, stride, b, inc, beta, c[:operand(tA, m, n, nil, 0).Rows], 1)
			},
			"Dgemm": func(impl blas.Float64, c []float64) {
				impl.Dgemm(tA, tB, m, n, k, alpha, a, stride, b, stride, beta, c, stride)
			},
			"Dsyrk": func(impl blas.Float64, c []float64) { impl.Dsyrk(uplo, tA, n, k, alpha, a, stride, beta, c, stride) },
			"Dtrsm": func(impl blas.Float64, c []float64) {
				impl.Dtrsm(side, uplo, tA, diag, m, n, alpha, a, stride, c, stride)
			},
			"Dtrmm": func(impl blas.Float64, c []float64) {
				impl.Dtrmm(side, uplo, tA, diag, m, n, alpha, a, stride, c, stride)
			},
		} {
			got, want := slices.Clone(c), slices.Clone(c)
			call(BLAS{Threads: 2}, got)
			call(gonum.Implementation{}, want)
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("%s differs: m %d, n %d, k %d, %c%c%c%c%c, alpha %g, beta %g", name, m, n, k, tA, tB, side, uplo, diag, alpha, beta)
			}
		}
	}
}
