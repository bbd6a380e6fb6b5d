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
		points := randomPoints(rng, 5, 3, 6)
		var all []exact.Vector
		for _, point := range points {
			all = append(all, exact.SparseVector(point))
		}
		if weights := (Finder{}).Combination(all[:2], all[2], 6); weights != nil {
			t.Fatalf("trial %d: an independent vector has the weights %v", trial, weights)
		}
		weights := exact.SparseVector(Finder{}.Combination(all[:4], all[4], 6))
		for c, want := range points[4] {
			got := weights.Dot([]*big.Rat{points[0][c], points[1][c], points[2][c], points[3][c]})
			if got.Cmp(want) != 0 {
				t.Fatalf("trial %d: coordinate %d is %v, not %v", trial, c, got, want)
			}
		}
	}
}
