package lowrank

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sparse"
)

// Small integers make every order of summation give the same result.
func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	const n, first, rows = 30, 7, 11
	run := func(k kernels, cols int) [][]float64 {
		rng := rand.New(rand.NewPCG(1, 1))
		var entries []sparse.Entry
		for range n {
			entries = append(entries, sparse.Entry{Row: rng.IntN(n), Col: rng.IntN(n), Value: float64(rng.IntN(9) - 4)})
		}
		v, sums, pairs := dense.New(n, cols), dense.New(n, cols), make([][2]float64, rows)
		for i := range v.Data {
			v.Data[i], sums.Data[i] = float64(rng.IntN(9)-4), float64(rng.IntN(9)-4)
		}
		x, g := v.View(first, 0, rows, cols), sums.View(1, 0, rows, cols)
		k.gather(g, sparse.New(n, entries), first, v)
		k.measure(pairs, x, g)
		k.combine(pairs, x, g)
		surveyed, m := dense.New(rows, cols), sparse.New(n, entries)
		if !k.survey(pairs, surveyed.Data, m, first, v) {
			k.gather(surveyed, m, first, v)
			k.measure(pairs, x, surveyed)
		}
		measured := []float64{}
		for _, pair := range pairs {
			measured = append(measured, pair[:]...)
		}
		return [][]float64{v.Data, sums.Data, surveyed.Data, measured}
	}
	for isa := range blocked.Best() + 1 {
		for cols := lanes; cols <= 9*lanes; cols += lanes {
			if !reflect.DeepEqual(run(kernelsFor(isa), cols), run(plainKernels, cols)) {
				t.Errorf("%v differs with %d columns", isa, cols)
			}
		}
	}
}

func TestWeightsGiveAUnitRowInTheRelaxedDirection(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for isa := range blocked.Best() + 1 {
		for rows := 1; rows <= denseBlock; rows++ {
			// In the plane, x is (1, 0). The first g is 0.
			omega, g, pairs := 1+float64(rows%4)/4, make([][2]float64, rows), make([][2]float64, rows, denseBlock)
			for r := 1; r < rows; r++ {
				g[r] = [2]float64{rng.NormFloat64(), rng.NormFloat64()}
				pairs[r] = [2]float64{g[r][0]*g[r][0] + g[r][1]*g[r][1], g[r][0]}
			}
			kernelsFor(isa).weigh(pairs, omega)
			for r, pair := range pairs {
				want := []float64{1, 0}
				if size := math.Hypot(g[r][0], g[r][1]); size > 0 {
					want = []float64{1 - omega - omega*g[r][0]/size, -omega * g[r][1] / size}
					toUnit(want)
				}
				if miss := math.Hypot(pair[0]+pair[1]*g[r][0]-want[0], pair[1]*g[r][1]-want[1]); !(miss < 1e-14) {
					t.Errorf("%v, row %d of %d: off by %g", isa, r, rows, miss)
				}
			}
		}
	}
}
