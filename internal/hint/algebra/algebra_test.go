package algebra

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
)

// randomPoints returns count combinations of rank vectors, which are independent: each starts later than the last.
func randomPoints(rng *rand.Rand, count, rank, width int) [][]*big.Rat {
	basis := make([][]int64, rank)
	for k := range basis {
		basis[k] = make([]int64, width)
		basis[k][k] = 1 + rng.Int64N(5)
		for c := k + 1; c < width; c++ {
			basis[k][c] = rng.Int64N(3) * (rng.Int64N(19) - 9)
		}
	}
	points := make([][]*big.Rat, count)
	for i := range points {
		sum := make([]int64, width)
		for k, vector := range basis[:min(i+1, rank)] {
			weight := 1 + rng.Int64N(int64(k+3))
			for c, x := range vector {
				sum[c] += weight * x
			}
		}
		for _, x := range sum {
			points[i] = append(points[i], big.NewRat(x, int64(i+1)))
		}
	}
	return points
}

func TestCoordinatesHoldUpToTheRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		rank, allowed := 1+rng.IntN(5), 1+rng.IntN(5)
		points := randomPoints(rng, 8, rank, 6)
		forms := Finder{}.Coordinates(t.Context(), points, allowed)
		used := map[int]bool{}
		for _, term := range slices.Concat(forms...) {
			used[term.Index] = true
		}
		failure := slices.IndexFunc(points, func(point []*big.Rat) bool {
			return !slices.EqualFunc(forms, point, func(form exact.Vector, x *big.Rat) bool { return form.Dot(point).Cmp(x) == 0 })
		})
		want := -1
		if rank > allowed {
			want = allowed
		}
		if len(used) != min(rank, allowed) || failure != want {
			t.Fatalf("trial %d, rank %d of %d: %d coordinates are used, and point %d fails", trial, rank, allowed, len(used), failure)
		}
	}
}

func TestCombinationMultipliesBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 100 {
		var all []exact.Polynomial
		for _, point := range randomPoints(rng, 5, 3, 6) {
			p := exact.Polynomial{}
			for degree, x := range point {
				p.AddTerm(x, exact.NewMonomial(make([]int, degree)...))
			}
			all = append(all, p)
		}
		if weights := (Finder{}).Combination(all[:2], all[2]); weights != nil {
			t.Fatalf("trial %d: an independent polynomial has the weights %v", trial, weights)
		}
		rest := all[4].Scaled(big.NewRat(-1, 1))
		for k, weight := range (Finder{}).Combination(all[:4], all[4]) {
			rest.AddScaled(weight, all[k])
		}
		if len(rest) > 0 {
			t.Fatalf("trial %d: %v is left", trial, rest)
		}
	}
}
