package linsolve

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
)

func randomNumbers(rng *rand.Rand, n int, density float64) []*big.Rat {
	values := make([]*big.Rat, n)
	for i := range values {
		values[i] = new(big.Rat)
		if rng.Float64() < density {
			values[i].SetFrac64(rng.Int64()-rng.Int64(), 1e18)
		}
	}
	return values
}

func TestAgreesWithEliminationInFractions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		n := 1 + rng.IntN(10)
		system, reference := New(n), exact.Echelon{Columns: n}
		var kept []exact.Vector
		for range 1 + rng.IntN(12) {
			v := exact.SparseVector(randomNumbers(rng, n+1, 0.3))
			rest, independent := reference.Add(v)
			if effect := system.Add(v); (effect == Independent) != independent || (effect == Contradictory) != (len(rest) > 0) {
				t.Fatalf("effect %d, but independent is %v with the remainder %v", effect, independent, rest)
			}
			if independent {
				kept = append(kept, v)
			}
		}
		x := append(system.Complete(randomNumbers(rng, n, 1)), big.NewRat(1, 1))
		for _, v := range kept {
			if v.Dot(x).Sign() != 0 {
				t.Fatalf("%v does not solve %v", x, v)
			}
		}
	}
}

func TestANearSolutionMovesLittle(t *testing.T) {
	const equations, n = 40, 60
	rng := rand.New(rand.NewPCG(4, 4))
	system, x := New(n), randomNumbers(rng, n, 1)
	for range equations {
		row := randomNumbers(rng, n, 1)
		constant := exact.RoundDown(exact.SparseVector(row).Dot(x), 20)
		system.Add(exact.SparseVector(append(row, constant.Neg(constant))))
	}
	for j, value := range system.Complete(x) {
		if move, _ := new(big.Rat).Sub(value, x[j]).Float64(); move > 1e-16 || move < -1e-16 {
			t.Errorf("coordinate %d moved by %g", j, move)
		}
	}
}

func TestSupport(t *testing.T) {
	row := func(values ...int64) exact.Vector {
		var dense []*big.Rat
		for _, v := range values {
			dense = append(dense, big.NewRat(v, 7))
		}
		return exact.SparseVector(dense)
	}
	system := New(3)
	for _, v := range []exact.Vector{row(1, 1, 0), row(2, 1, 1), row(1, 0, 5)} {
		system.Add(v)
	}
	if got := system.Support(row(3, 1, 6)); !slices.Equal(got, []int{2, 1}) {
		t.Errorf("got %v", got)
	}
}
