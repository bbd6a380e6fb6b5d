package dense

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
)

// routines returns a call of each level-3 routine, with its flops over n³. Those that work in place
// include a copy of their operand.
func routines(threads, n int) []routine {
	rng := rand.New(rand.NewPCG(1, 2))
	a, b, c, definite, l := random(rng, n, n), random(rng, n, n), New(n, n), random(rng, n, n), New(n, n)
	for i := range n {
		definite.Row(i)[i] = float64(3*n + 5)
	}
	copy(l.Data, definite.Data)
	Cholesky(1, l)
	values := make([]float64, n)
	fresh := func(m Matrix) Matrix {
		copy(c.Data, m.Data)
		return c
	}
	return []routine{
		{"Gemm", 2, func() { Gemm(threads, false, false, 1, a, b, 0, c) }},
		{"GemmTransposed", 2, func() { Gemm(threads, true, true, 1, a, b, 0, c) }},
		{"Syrk", 1, func() { Syrk(threads, false, 1, a, 0, c) }},
		{"Trsm", 1, func() { Trsm(threads, true, true, l, fresh(b)) }},
		{"Trmm", 1, func() { Trmm(threads, false, true, l, fresh(b)) }},
		{"Cholesky", 1.0 / 3, func() { Cholesky(threads, fresh(definite)) }},
		{"Inverse", 2.0 / 3, func() { Inverse(threads, fresh(l)) }},
		{"SymEigen", 14.0 / 3, func() { _ = SymEigen(threads, fresh(a), values, true) }},
	}
}

type routine struct {
	name  string
	flops float64
	call  func()
}

// BenchmarkRoutines takes its threads from -cpu.
func BenchmarkRoutines(b *testing.B) {
	for _, n := range []int{3, 10, 19, 50, 161, 500, 1000, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for i, r := range routines(1, 1) {
				b.Run(r.name, func(b *testing.B) {
					call := routines(runtime.GOMAXPROCS(0), n)[i].call
					for b.Loop() {
						call()
					}
					b.ReportMetric(r.flops*float64(n*n*n)*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFlop/s")
				})
			}
		})
	}
}
