package arith

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// BenchmarkLimbs gives the rates of package cost.
func BenchmarkLimbs(b *testing.B) {
	for _, bits := range []int{192, 576} {
		k := Limbs(b.Context(), bits)
		c := trial[long]{k: k, rng: rand.New(rand.NewPCG(1, 1))}
		const n = 100
		x, y, z := c.matrix(n, n), c.matrix(n, n), c.matrix(n, n)
		measure := func(name string, products int, work func()) {
			b.Run(fmt.Sprint(name, "/", bits), func(b *testing.B) {
				for b.Loop() {
					work()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*products), "ns/product")
			})
		}
		measure("dot", len(x.Data), func() { k.Dot(x.Data, y.Data) })
		measure("axpy", len(x.Data), func() { k.Axpy(x.Data[1], y.Data, z.Data) })
		for _, size := range []int{12, 24, n} {
			measure(fmt.Sprint("gemm", size), size*size*size, func() {
				k.Gemm(1, false, false, longOne, x.View(0, 0, size, size), y.View(0, 0, size, size), long{}, z.View(0, 0, size, size))
			})
		}
	}
}
