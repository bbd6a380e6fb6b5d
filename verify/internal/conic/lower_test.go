package conic

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestDifferenceAndQuotientAreThoseOfMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	integer := func() *big.Int {
		return new(big.Int).Lsh(big.NewInt(1+rng.Int64N(1<<rng.IntN(62))), uint(rng.IntN(3)*rng.IntN(70)))
	}
	for trial := range 5000 {
		x, y := new(big.Rat).SetFrac(integer(), integer()), new(big.Rat).SetFrac(integer(), integer())
		x = []*big.Rat{x, new(big.Rat).Neg(x), new(big.Rat), y}[trial%4]
		if difference(x, y).String() != new(big.Rat).Sub(x, y).String() || quotient(x, y).String() != new(big.Rat).Quo(x, y).String() {
			t.Fatalf("wrong for %v and %v", x, y)
		}
	}
}
