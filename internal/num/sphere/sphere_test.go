package sphere

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNearKeepsTheLengthAndMovesAsEstimated(t *testing.T) {
	const trials = 100
	rng := rand.New(rand.NewPCG(1, 2))
	var search Search
	for _, coordinates := range []int{5, 6, 9, 30} {
		for _, square := range []int64{1 << 16, 1 << 32, 3<<34 + 7} {
			radius, moved, found := math.Sqrt(float64(square)), 0.0, 0
			for range trials {
				v, norm := make([]float64, coordinates+1), 0.0
				for k := range coordinates {
					v[k] = rng.NormFloat64()
					norm = math.Hypot(norm, v[k])
				}
				point, sum := search.Near(v[:coordinates], square), int64(0)
				if point == nil {
					continue
				}
				for k, x := range point {
					sum += x * x
					moved += math.Pow(float64(x)-v[k]*radius/norm, 2)
				}
				if found++; sum != square {
					t.Fatalf("the squares of %v add up to %d, not %d", point, sum, square)
				}
			}
			if want := SquaredMove(coordinates, radius); found < trials*9/10 || moved/float64(found) > 2*want {
				t.Errorf("%d coordinates, square %d: found %d, with a mean squared move of %g for %g", coordinates, square, found, moved/float64(found), want)
			}
		}
	}
}

func TestNearRefuses(t *testing.T) {
	for _, v := range [][]float64{nil, {1, 2, 3}, {0, 0, 0, 0, 0}, {1, 2, 3, 4, math.NaN()}, {1, 2, 3, 4, math.Inf(1)}} {
		if point := new(Search).Near(v, 1<<20); point != nil {
			t.Errorf("%v: got %v", v, point)
		}
	}
}
