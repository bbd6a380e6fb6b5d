package arith

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFractionsOfWordsRoundAsMathBigDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	word := func() *big.Int { return new(big.Int).SetUint64(rng.Uint64()>>rng.IntN(64) | 1) }
	for trial := range 20_000 {
		p, q := word(), word()
		if trial%4 == 0 { // a tie
			p, q = new(big.Int).SetUint64(rng.Uint64()>>10|1<<53|1), big.NewInt(1)
		}
		x := new(big.Rat).SetFrac(p, q.Lsh(q, uint(rng.IntN(90))))
		if trial%3 == 0 {
			x.Neg(x)
		}
		double := DoubleDouble().FromRat(x, 0)
		miss := new(big.Rat).Sub(x, new(big.Rat).SetFloat64(double.Hi))
		if size, _ := miss.Sub(miss, new(big.Rat).SetFloat64(double.Lo)).Float64(); math.Abs(size) > 0x1p-105*math.Abs(double.Hi) {
			t.Fatalf("%v became %v", x, double)
		}
		if want, _ := x.Float64(); Float64().FromRat(x, 3) != 8*want {
			t.Fatalf("%v became %v, not %v", x, Float64().FromRat(x, 0), want)
		}
	}
}
