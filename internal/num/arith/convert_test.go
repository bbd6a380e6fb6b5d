package arith

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/exact"
)

func TestConvertBetweenAllArithmetics(t *testing.T) {
	convertFrom(t, Float64())
	convertFrom(t, DoubleDouble())
	convertFrom(t, Limbs(t.Context(), 192))
	convertFrom(t, BigFloat(t.Context(), 640))
}

func convertFrom[T any](t *testing.T, from Kernels[T]) {
	checkConvert(t, Float64(), from)
	checkConvert(t, DoubleDouble(), from)
	checkConvert(t, Limbs(t.Context(), 320), from)
	checkConvert(t, BigFloat(t.Context(), 640), from)
}

func checkConvert[T, U any](t *testing.T, to Kernels[U], from Kernels[T]) {
	source, target := trial[T]{t, from, rand.New(rand.NewPCG(1, 2)), 0}, trial[U]{k: to}
	src := source.matrix(5, 5).Data
	for _, exponent := range []int{0, 1, -64, 333} {
		dst := make([]U, len(src))
		Convert(to, dst, from, src, exponent)
		for i := range src {
			want := new(big.Rat).Mul(source.rat(src[i]), exact.Pow2(exponent))
			miss := new(big.Rat).Sub(target.rat(dst[i]), want)
			if allowed := new(big.Rat).Mul(want, exact.Pow2(-min(to.Bits(), from.Bits()))); miss.Abs(miss).Cmp(allowed.Abs(allowed)) > 0 {
				t.Fatalf("%d bits to %d, times 2^%d: %v became %v", from.Bits(), to.Bits(), exponent, src[i], dst[i])
			}
		}
	}
}
