package ellipsoid_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func TestPolytopeRejectsEachFault(t *testing.T) {
	type body = *certificates.EllipsoidPolytope
	const invalid = "could lose the optimum"
	prooftest.RejectsSpoilings(t, []prooftest.Spoiling[body]{
		{Words: "violates row 2", Spoil: func(c body) {
			c.Witness.Run.Point = []*big.Rat{prooftest.PlusATrace(big.NewRat(4, 1)), big.NewRat(1, 1)}
		}},
		{Words: "the point has 1", Spoil: func(c body) { c.Witness.Run.Point = prooftest.Vector(1) }},
		{Words: "Point[1] is missing", Spoil: func(c body) { c.Witness.Run.Point[1] = nil }},
		{Words: "the centre has 1", Spoil: func(c body) { c.Witness.Center = prooftest.Vector(1) }},
		{Words: "does not hold the box", Spoil: func(c body) { c.Witness.Radius = big.NewRat(5, 2) }},
		{Words: "does not hold the box", Spoil: func(c body) { c.Witness.Center = prooftest.Vector(3, 2) }},
		{Words: "does not hold the box", Spoil: func(c body) { c.Witness.Center = prooftest.Vector(1, 1) }},
		{Words: "positive radius", Spoil: func(c body) { c.Witness.Radius = big.NewRat(-9, 1) }},
		{Words: "two bounds", Spoil: func(c body) { c.Witness.Box = c.Witness.Box[:3] }},
		{Words: "not a bound", Spoil: func(c body) { c.Witness.Box[1] = c.Witness.Box[0] }},
		{Words: "not a bound", Spoil: func(c body) { c.Witness.Box[0] = append(c.Witness.Box[0], c.Witness.Box[2]...) }},
		{Words: "is negative", Spoil: func(c body) { c.Witness.Box[1] = []certificates.Multiplier{{Index: 0, Weight: big.NewRat(-1, 1)}} }},
		{Words: "names no row", Spoil: func(c body) { c.Witness.Box[0][0].Index = 5 }},
		{Words: "step 1: rejected: the centre satisfies", Spoil: func(c body) { c.Witness.Run.Cuts[0].Row = new(4) }},
		{Words: invalid, Spoil: func(c body) { c.Witness.Run.Point = c.Witness.Center }},
		{Words: "names no row", Spoil: func(c body) { c.Witness.Run.Cuts[3].Row = new(5) }},
		{Words: "names no row", Spoil: func(c body) { c.Witness.Run.Cuts[0].Set = []int{1} }},
		{Words: "more than one", Spoil: func(c body) { c.Witness.Run.Cuts[0] = certificates.EllipsoidCut{Row: new(0), Set: []int{1}} }},
		{Words: "no direction", Spoil: func(c body) { c.Problem.Objective = prooftest.Vector(15, 0, 0) }},
		{Words: "Lemma 5", Spoil: func(c body) { c.Witness.Run.Bits = 6 }},
		{Words: "bits, not", Spoil: func(c body) { c.Witness.Run.Bits = 1 << 30 }},
		{Words: "bits, not", Spoil: func(c body) { c.Witness.Run.Bits = -1 }},
		{Words: "upper bound is claimed below", Spoil: func(c body) { c.Witness.Run.Cuts = c.Witness.Run.Cuts[:5] }},
		{Words: "lower bound is claimed above", Spoil: func(c body) { c.Problem.Objective[0] = big.NewRat(-1, 10) }},
	})
}

// A cut that misses the centre by more than τ = 2^-40 of the ellipsoid's reach is refused; in one dimension any miss is.
func TestCutsMayBeOnlySoShallow(t *testing.T) {
	for _, c := range []struct {
		dimension, miss, bits int
		words                 string
	}{{2, -39, 64, ""}, {2, -38, 64, "could lose"}, {1, -200, 64, "could lose"}, {1, 0, 1, "too few"}, {1, 0, 2, ""}} {
		// The cube [-1, 1]ⁿ in the ball of radius 2. The point falls short of the centre by 2^miss.
		p := &certificates.EllipsoidPolytope{}
		w, zero := &p.Witness, prooftest.Vector(make([]int64, c.dimension)...)
		p.Problem.Polytope.Dimension, p.Problem.Objective = c.dimension, prooftest.Vector(0, 1, 0)[:c.dimension+1]
		for side := range 2 * c.dimension {
			row := append(prooftest.Vector(1), zero...)
			row[1+side/2] = big.NewRat(int64(1-2*(side%2)), 1)
			p.Problem.Polytope.Rows = append(p.Problem.Polytope.Rows, row)
			w.Box = append(w.Box, []certificates.Multiplier{{Index: side, Weight: big.NewRat(1, 1)}})
		}
		w.Center, w.Radius = zero, big.NewRat(2, 1)
		w.Run = certificates.EllipsoidRun{Bits: c.bits, Point: slices.Clone(zero), Cuts: make([]certificates.EllipsoidCut, 1)}
		if c.miss != 0 {
			w.Run.Point[0] = new(big.Rat).Neg(exact.Pow2(c.miss))
		}
		_, err := verify.Witness(t.Context(), p, verify.Options{})
		if (err == nil) != (c.words == "") || err != nil && !strings.Contains(err.Error(), c.words) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestForestRejectsEachFault(t *testing.T) {
	type body = *certificates.EllipsoidForest
	prooftest.RejectsSpoilings(t, []prooftest.Spoiling[body]{
		{Words: "the point has 2", Spoil: func(c body) { c.Witness.Run.Point = prooftest.Vector(0, 0) }},
		{Words: "overload", Spoil: func(c body) { c.Witness.Run.Point = prooftest.Vector(1, 1, 1) }},
		{Words: "root 0 overload vertex 0", Spoil: func(c body) { c.Witness.Shares[0][0] = exact.Pow2(-200) }},
		{Words: "is negative", Spoil: func(c body) { c.Witness.Shares[0][0] = big.NewRat(-1, 1e18) }},
		{Words: "is negative", Spoil: func(c body) { c.Witness.Shares[1][0] = prooftest.PlusATrace(c.Witness.Run.Point[0]) }},
		{Words: "rows of shares", Spoil: func(c body) { c.Witness.Shares = c.Witness.Shares[:2] }},
		{Words: "a row of shares", Spoil: func(c body) { c.Witness.Shares[2] = nil }},
		{Words: "could lose", Spoil: func(c body) { c.Witness.Run.Cuts[0].Set = []int{0, 1, 2} }},
		{Words: "could lose", Spoil: func(c body) { c.Witness.Run.Cuts[0].Row = new(1) }},
		{Words: "no direction", Spoil: func(c body) { c.Witness.Run.Cuts[0].Set = []int{0} }},
		{Words: "neither", Spoil: func(c body) { c.Witness.Run.Cuts[0].Row = new(3) }},
	})
}

func TestThetaRejectsEachFault(t *testing.T) {
	type body = *certificates.EllipsoidTheta
	half, zero, one := big.NewRat(1, 2), new(big.Rat), big.NewInt(1)
	prooftest.RejectsSpoilings(t, []prooftest.Spoiling[body]{
		{Words: "trace above 1", Spoil: func(c body) { c.Witness.Run.Point = []*big.Rat{half, half, zero, zero, prooftest.PlusATrace(half)} }},
		{Words: "not positive semidefinite", Spoil: func(c body) { c.Witness.Run.Point = []*big.Rat{half, prooftest.PlusATrace(half), zero, zero, half} }},
		{Words: "needs 6 coordinates", Spoil: func(c body) { c.Problem.Edges = nil }},
		{Words: "coordinates", Spoil: func(c body) { c.Problem.Vertices = certificates.MaxRows }},
		{Words: "could lose", Spoil: func(c body) { c.Witness.Run.Cuts[0].Row = new(0) }},
		{Words: "could lose", Spoil: func(c body) { c.Witness.Run.Cuts[0].Vector = []*big.Int{one, one, one} }},
		{Words: "the vector of the cut", Spoil: func(c body) { c.Witness.Run.Cuts[0].Vector = []*big.Int{one} }},
		{Words: "the vector of the cut", Spoil: func(c body) { c.Witness.Run.Cuts[0].Row = new(1) }},
	})
}
