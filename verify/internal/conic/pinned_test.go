package conic

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/hint/factor"
	"github.com/conecert/conecert/verify/internal/proof"
)

// pinnedPlaces are the positions of a matrix block of 3 rows and a nonnegative block of 2.
var pinnedPlaces = []position{{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {0, 1, 1}, {0, 1, 2}, {0, 2, 2}, {1, 0, 0}, {1, 1, 1}}

// A pinnedRow is a matrix at pinnedPlaces, followed by its cost.
type pinnedRow []*big.Rat

func (r pinnedRow) minus(weight *big.Rat, other pinnedRow) pinnedRow {
	difference := make(pinnedRow, len(r))
	for k := range r {
		difference[k] = new(big.Rat).Sub(r[k], new(big.Rat).Mul(weight, other[k]))
	}
	return difference
}

func pinnedProblem(objective pinnedRow, equations []pinnedRow) *certificates.SDPProblem {
	problem := &certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConePSD, Size: 3}, {Cone: certificates.ConeNonnegative, Size: 2}}}
	for i, row := range append([]pinnedRow{objective}, equations...) {
		for k, p := range pinnedPlaces {
			problem.Entries = append(problem.Entries, certificates.SDPEntry{Matrix: i, Block: int(p.block), Row: int(p.row), Col: int(p.col), Value: row[k]})
		}
		problem.Costs = append(problem.Costs, row[len(pinnedPlaces)])
	}
	problem.Costs = problem.Costs[1:]
	problem.Normalize()
	return problem
}

// A pinnedDraw is a random point, in the coordinates of the problem: X = stretch·W at each place.
type pinnedDraw struct {
	*rand.Rand
	point      certificates.SDPPoint
	w, stretch []*big.Rat
}

func (d *pinnedDraw) nonzero() *big.Rat {
	return big.NewRat((1+d.Int64N(7))*(2*d.Int64N(2)-1), 1+d.Int64N(5))
}

func newPinnedDraw(rng *rand.Rand) *pinnedDraw {
	d := &pinnedDraw{Rand: rng, point: certificates.SDPPoint{Margin: big.NewRat(1, 3), Blocks: make([]certificates.PointBlock, 2)}}
	matrix, vector := &d.point.Blocks[0], &d.point.Blocks[1]
	onFace, basis := d.IntN(2) == 0, []exact.Vector{}
	var factor []int64
	var lengths []*big.Rat
	for i := range 3 {
		factor = append(factor, d.Int64N(7)-3)
		matrix.Scale, matrix.Factor = append(matrix.Scale, d.IntN(5)-2), append(matrix.Factor, []*big.Int{big.NewInt(factor[i])})
		length := big.NewRat(1, 1)
		if onFace {
			length = d.nonzero()
		}
		basis, lengths = append(basis, exact.Vector{{Index: i, Value: length}}), append(lengths, new(big.Rat).Mul(length, exact.Pow2(matrix.Scale[i])))
	}
	if onFace {
		d.point.Face = []certificates.FacePart{{Block: 0, Cone: certificates.ConePSD, Basis: basis}, {Block: 1, Cone: certificates.ConeNonnegative}}
	}
	for _, p := range pinnedPlaces[:6] {
		w := big.NewRat(factor[p.row]*factor[p.col], 1)
		if p.row == p.col {
			w.Add(w, d.point.Margin)
		}
		d.w, d.stretch = append(d.w, w), append(d.stretch, new(big.Rat).Mul(lengths[p.row], lengths[p.col]))
	}
	for range 2 {
		scale, w := d.IntN(5)-2, big.NewRat(1+d.Int64N(9), 3)
		vector.Scale, vector.Values = append(vector.Scale, scale), append(vector.Values, new(big.Rat).Mul(w, exact.Pow2(2*scale)))
		d.w, d.stretch = append(d.w, w), append(d.stretch, exact.Pow2(2*scale))
	}
	return d
}

// measure returns ⟨F,X⟩ and the squared norm of the scaled F.
func (d *pinnedDraw) measure(row pinnedRow) (product, squaredNorm *big.Rat) {
	product, squaredNorm = new(big.Rat), new(big.Rat)
	for k, p := range pinnedPlaces {
		scaled := new(big.Rat).Mul(row[k], d.stretch[k])
		for range 1 + min(p.col-p.row, 1) {
			product.Add(product, new(big.Rat).Mul(scaled, d.w[k]))
			squaredNorm.Add(squaredNorm, new(big.Rat).Mul(scaled, scaled))
		}
	}
	return product, squaredNorm
}

// row returns an equation on the given places, which the point meets or just misses.
func (d *pinnedDraw) row(places []int) pinnedRow {
	row := slices.Repeat(pinnedRow{new(big.Rat)}, len(pinnedPlaces))
	for _, k := range places {
		row[k] = new(big.Rat).Quo(d.nonzero(), d.stretch[k])
	}
	cost, _ := d.measure(row)
	miss := d.nonzero()
	return append(row, cost.Add(cost, miss.Mul(miss, big.NewRat(d.Int64N(3), 128))))
}

// Pinning must prove just what the same row operations on the problem prove without it.
func TestPinnedEquationsMatchRowOperations(t *testing.T) {
	const trials, equations = 600, 5
	rng, accepted := rand.New(rand.NewPCG(3, 4)), 0
	for trial := range trials {
		d := newPinnedDraw(rng)
		pins, places := d.Perm(equations)[:1+d.IntN(3)], d.Perm(len(pinnedPlaces))
		objective, given := d.row(places), make([]pinnedRow, equations)
		for i := range given {
			given[i] = d.row(d.Perm(len(pinnedPlaces))[:1+d.IntN(len(pinnedPlaces))])
		}
		for k, j := range pins {
			given[j] = d.row(places[k : k+1])
		}
		byHand := slices.Clone(given)
		for i := range byHand {
			for k, j := range pins {
				if i != j {
					byHand[i] = byHand[i].minus(new(big.Rat).Quo(byHand[i][places[k]], given[j][places[k]]), given[j])
				}
			}
			_, floor := d.measure(byHand[i])
			if floor.Sign() == 0 { // an equation left empty has no true floor
				floor.SetInt64(1)
			}
			d.point.GramFloor = append(d.point.GramFloor, floor.Mul(floor, exact.Pow2(-d.IntN(5))))
		}
		pinned := d.point
		pinned.Pinned = pins
		if weight := d.nonzero(); trial%2 == 0 {
			given = append(given, given[0].minus(weight, given[1]))
			pinned.GramFloor = append(slices.Clone(pinned.GramFloor), new(big.Rat))
			combination := exact.Vector{{Index: 0, Value: big.NewRat(1, 1)}, {Index: 1, Value: weight.Neg(weight)}}
			pinned.Dependent = []certificates.Dependency{{Equation: equations, Combination: combination}}
		}
		want, wantErr := Bounds(t.Context(), pinnedProblem(objective, byHand), &certificates.SDPWitness{X: &d.point}, proof.Env{Factors: factor.Finder{}})
		checker, err := NewChecker(pinnedProblem(objective, given), proof.Env{Factors: factor.Finder{}})
		if err != nil {
			t.Fatal(err)
		}
		for range 2 { // the second pass shows any change to numbers that the checker keeps
			err := checker.Add(t.Context(), &certificates.SDPWitness{X: &pinned})
			if (err == nil) != (wantErr == nil) || err != nil && !errors.Is(err, proof.ErrRejected) {
				t.Fatalf("trial %d: error %v, by hand %v", trial, err, wantErr)
			}
			if err == nil && checker.lower.Cmp(want.Lower) != 0 {
				t.Fatalf("trial %d: bound %v, by hand %v", trial, checker.lower, want.Lower)
			}
			checker.lower = nil
		}
		if wantErr == nil {
			accepted++
		}
	}
	if t.Logf("accepted %d of %d", accepted, trials); min(accepted, trials-accepted) < trials/5 {
		t.Error("the trials are too one-sided to compare both outcomes")
	}
}
