package dd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/blocked/blockedtest"
)

// eachISA runs test on every set of kernels that this processor has.
func eachISA(t *testing.T, test func(*testing.T)) {
	defer func(i blocked.ISA, e *blocked.Engine[Float]) { isa, engine = i, e }(isa, engine)
	for _, isa = range blocked.Supported() {
		engine = newEngine(isa)
		t.Run(isa.String(), test)
	}
}

func TestKernels(t *testing.T) {
	eachISA(t, blockedtest.Suite[Float]{
		Epsilon: 0x1p-105,
		Sizes:   []int{0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 33, 49, 64, 65, 97, 195},
		From:    func(x float64) Float { return Float{Hi: x} },
		Float:   func(x Float) float64 { return x.Hi },
		Add:     Float.Add, Mul: Float.Mul,

		Gemm: Gemm, GemmLower: GemmLower, Syrk: Syrk, Trsm: Trsm, Trmm: Trmm,
		Cholesky: Cholesky, Inverse: Inverse, TriangularInverse: TriangularInverse,
		Transpose: Transpose, MirrorLower: MirrorLower, Symmetrize: Symmetrize,
		Trsv: Trsv, Gemv: Gemv, Dot: Dot, SparseDot: SparseDot, Axpy: Axpy, Scale: Scale,
		MultiplySparse: MultiplySparse, FoldProducts: FoldProducts, AddSparseRows: AddSparseRows,
	}.Run)
}

func TestArithmeticAgainstRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	draw := func() Float {
		hi := math.Ldexp(rng.NormFloat64(), rng.IntN(80)-40)
		return normalized(hi, hi*0x1p-54*rng.NormFloat64())
	}
	for i := range 1000 {
		x, y := draw(), draw()
		if i%4 == 0 {
			y = normalized(-x.Hi, x.Lo*rng.Float64()) // the sum cancels
		}
		quotient, root := new(big.Rat).Quo(x.Rat(), y.Rat()), x.Abs().Sqrt().Rat()
		for name, c := range map[string][2]*big.Rat{
			"Add":  {x.Add(y).Rat(), new(big.Rat).Add(x.Rat(), y.Rat())},
			"Sub":  {x.Sub(y).Rat(), new(big.Rat).Sub(x.Rat(), y.Rat())},
			"Mul":  {x.Mul(y).Rat(), new(big.Rat).Mul(x.Rat(), y.Rat())},
			"Div":  {x.Div(y).Rat(), quotient},
			"Sqrt": {root.Mul(root, root), x.Abs().Rat()},
		} {
			off := new(big.Rat).Sub(c[0], c[1])
			if relative, _ := off.Quo(off, c[1]).Float64(); math.Abs(relative) > 16*0x1p-106 {
				t.Fatalf("%s of %v and %v is off by %g", name, x, y, relative)
			}
		}
		if x.Less(y) != (x.Rat().Cmp(y.Rat()) < 0) {
			t.Fatalf("Less is wrong on %v and %v", x, y)
		}
	}
}

func TestSpecialValues(t *testing.T) {
	if root := (Float{}).Sqrt(); root != (Float{}) {
		t.Errorf("the root of 0 is %v", root)
	}
	if root := (Float{Hi: -1}).Sqrt(); root.Rat() != nil {
		t.Errorf("the root of -1 is %v", root)
	}
}
