package longmul

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func fromWords(length int, word func() uint64) *big.Int {
	words := make([]big.Word, length/16)
	for i := range words {
		words[i] = big.Word(word())
	}
	x := new(big.Int).SetBits(words)
	return x.Rsh(x, uint(max(0, x.BitLen()-length)))
}

func TestProductsAgreeWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{100, leastBits, 16320, 16321, 16384, 25_000, 56_250, 65_472, 200_000} {
		values := []*big.Int{
			new(big.Int), new(big.Int).Lsh(big.NewInt(1), uint(length-1)),
			fromWords(length, rng.Uint64), new(big.Int).Neg(fromWords(length*2/3, rng.Uint64)),
			fromWords(length, func() uint64 { return 1<<64 - 1 }),
			fromWords(length, func() uint64 { return 0xffff7fff7fff7fff }),
			fromWords(length, func() uint64 { return 0x8000800080008000 }),
		}
		plan, factors := NewPlan(nil, length), make([]Factor, len(values))
		var w Workspace
		var got big.Int
		for i, x := range values {
			plan.Prepare(&factors[i], x)
			for j, y := range values[:i+1] {
				if plan.Mul(&got, &factors[i], &factors[j], &w).Cmp(new(big.Int).Mul(x, y)) != 0 {
					t.Errorf("%d bits: the product of values %d and %d is wrong", length, i, j)
				}
			}
		}
		// Mul would hide a broken transform behind its fallback.
		plan.Mul(&got, &factors[2], &factors[3], &w)
		if plan.n > 0 && !plan.gather(&got, w.points) {
			t.Errorf("%d bits: the coefficients are not near integers", length)
		}
	}
}

func BenchmarkMul(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{leastBits, 17_000, 25_000, 56_250} {
		x, y, z := fromWords(length, rng.Uint64), fromWords(length, rng.Uint64), new(big.Int)
		plan := NewPlan(nil, length)
		var left, right Factor
		var w Workspace
		plan.Prepare(&left, x)
		plan.Prepare(&right, y)
		b.Run(fmt.Sprint("transform/", length), func(b *testing.B) {
			for b.Loop() {
				plan.Mul(z, &left, &right, &w)
			}
		})
		b.Run(fmt.Sprint("karatsuba/", length), func(b *testing.B) {
			for b.Loop() {
				z.Mul(x, y)
			}
		})
	}
}
