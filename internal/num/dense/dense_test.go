package dense

import (
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/blocked/blockedtest"
)

// eachISA runs test on every set of kernels that this processor has.
func eachISA(t *testing.T, test func(*testing.T)) {
	defer func(i blocked.ISA, e *blocked.Engine[float64]) { isa, engine = i, e }(isa, engine)
	for _, isa = range blocked.Supported() {
		engine = newEngine(isa)
		t.Run(isa.String(), test)
	}
}

func TestKernels(t *testing.T) {
	eachISA(t, blockedtest.Suite[float64]{
		Epsilon: 0x1p-53,
		Sizes:   []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 16, 17, 23, 24, 25, 32, 33, 47, 49, 64, 65, 96, 97, 144, 145, 257, 301},
		From:    func(x float64) float64 { return x },
		Float:   func(x float64) float64 { return x },
		Add:     func(x, y float64) float64 { return x + y },
		Mul:     func(x, y float64) float64 { return x * y },

		Gemm: Gemm, GemmLower: GemmLower, Syrk: Syrk, Trsm: Trsm, Trmm: Trmm,
		Cholesky: Cholesky, Inverse: Inverse, TriangularInverse: TriangularInverse,
		Transpose: Transpose, MirrorLower: MirrorLower, Symmetrize: Symmetrize,
		Trsv: Trsv, Gemv: Gemv, Dot: Dot, SparseDot: SparseDot, Axpy: Axpy, Scale: Scale,
		MultiplySparse: MultiplySparse, FoldProducts: FoldProducts, AddSparseRows: AddSparseRows,
	}.Run)
}

func random(rng *rand.Rand, r, c int) Matrix {
	m := New(r, c)
	for i := range m.Data {
		m.Data[i] = rng.NormFloat64()
	}
	return m
}
