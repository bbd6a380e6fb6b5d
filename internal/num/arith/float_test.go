package arith

import (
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
		if want, _ := x.Float64(); Float64().FromRat(x, 3) != 8*want {
			t.Fatalf("%v became %v, not %v", x, Float64().FromRat(x, 0), want)
		}
	}
}
