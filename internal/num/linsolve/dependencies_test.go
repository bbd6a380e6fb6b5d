package linsolve

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

func TestDependenciesAddUp(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 60 {
		n := 1 + rng.IntN(8)
		var dense [][]*big.Rat
		var rows []exact.Vector
		for i := range 1 + rng.IntN(12) {
			dense = append(dense, randomNumbers(rng, n, 0.3))
			rows = append(rows, exact.SparseVector(dense[i]))
		}
		dependent := map[int]exact.Vector{}
		for i, weights := range Dependencies(t.Context(), rows, n) {
			dependent[i] = weights
		}
		if rank, _ := Rank(t.Context(), dense); rank != len(rows)-len(dependent) {
			t.Fatalf("%d of %d rows are dependent, at rank %d", len(dependent), len(rows), rank)
		}
		for i, weights := range dependent {
			sum := bignum.ZeroRats(n)
			for _, w := range weights {
				if _, found := dependent[w.Index]; found {
					t.Fatalf("row %d rests on the dependent row %d", i, w.Index)
				}
				for j, x := range dense[w.Index] {
					sum[j].Add(sum[j], new(big.Rat).Mul(w.Value, x))
				}
			}
			for j, x := range dense[i] {
				if sum[j].Cmp(x) != 0 {
					t.Fatalf("the weights give %v for the row %v", sum, dense[i])
				}
			}
		}
	}
}

func TestSmallSystemsAreNotMisledByThePrime(t *testing.T) {
	one := big.NewRat(1, 1)
	rows := [][]*big.Rat{{one, one, one}, {one, big.NewRat(1+prime, 1), big.NewRat(1+3*prime, 1)}}
	if rank, err := Rank(t.Context(), rows); rank != 2 || err != nil {
		t.Errorf("rank %d, %v", rank, err)
	}
	x, rank := Solve(2, append(rows, []*big.Rat{one, nil, nil}))
	if rank != 2 || x[0].Cmp(big.NewRat(2, 1)) != 0 || x[1].Cmp(big.NewRat(-3, 1)) != 0 {
		t.Errorf("got %v at rank %d", x, rank)
	}
}
