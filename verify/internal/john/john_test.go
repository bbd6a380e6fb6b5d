package john_test

import (
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func scaleShape(e *certificates.Ellipsoid, factor *big.Rat) {
	for _, row := range e.Shape {
		for j, entry := range row {
			row[j] = new(big.Rat).Mul(entry, factor)
		}
	}
}

func TestOuterRejectsEachFault(t *testing.T) {
	type body = *certificates.JohnOuter
	prooftest.RejectsSpoilings(t, []prooftest.Spoiling[body]{
		{Words: "lies outside", Spoil: func(c body) { scaleShape(&c.Witness.Ellipsoid, big.NewRat(1e7+1, 1e7)) }},
		{Words: "point 8 lies outside", Spoil: func(c body) { c.Problem.Points = append(c.Problem.Points, prooftest.Vector(5, 3)) }},
		{Words: "shape is not positive definite", Spoil: func(c body) { scaleShape(&c.Witness.Ellipsoid, big.NewRat(-1, 1)) }},
		{Words: "not symmetric", Spoil: func(c body) { c.Witness.Ellipsoid.Shape[0][1] = new(big.Rat) }},
		{Words: "the shape has 1", Spoil: func(c body) { c.Witness.Ellipsoid.Shape = c.Witness.Ellipsoid.Shape[:1] }},
		{Words: "a row of the shape", Spoil: func(c body) { c.Witness.Ellipsoid.Shape[1] = nil }},
		{Words: "the centre has 0", Spoil: func(c body) { c.Witness.Ellipsoid.Center = nil }},
		{Words: "add up to 1", Spoil: func(c body) { c.Witness.Weights[0].Weight = prooftest.PlusATrace(c.Witness.Weights[0].Weight) }},
		{Words: "is negative", Spoil: func(c body) {
			c.Witness.Weights = append(c.Witness.Weights, certificates.Multiplier{Index: 5, Weight: big.NewRat(-1, 9)}, certificates.Multiplier{Weight: big.NewRat(1, 9)})
		}},
		{Words: "names no point", Spoil: func(c body) { c.Witness.Weights[0].Index = 8 }},
		{Words: "weights is not positive definite", Spoil: func(c body) { c.Witness.Weights = []certificates.Multiplier{{Weight: big.NewRat(1, 1)}} }},
		{Words: "lower bound is claimed above", Spoil: func(c body) { c.Witness.Weights[0].Index = 5 }},
		{Words: "upper bound is claimed below", Spoil: func(c body) { scaleShape(&c.Witness.Ellipsoid, big.NewRat(1e7-1, 1e7)) }},
		{Words: "precision", Spoil: func(c body) { c.Witness.Bits = 1 << 30 }},
	})
}

func TestInnerRejectsEachFault(t *testing.T) {
	type body = *certificates.JohnInner
	prooftest.RejectsSpoilings(t, []prooftest.Spoiling[body]{
		{Words: "crosses row", Spoil: func(c body) { scaleShape(&c.Witness.Ellipsoid, big.NewRat(1e7-1, 1e7)) }},
		{Words: "crosses row 0", Spoil: func(c body) { c.Witness.Ellipsoid.Center = prooftest.Vector(-100, -100) }},
		{Words: "crosses row 5", Spoil: func(c body) { c.Problem.Rows = append(c.Problem.Rows, prooftest.Vector(-1, 0, 0)) }},
		{Words: "do not cancel", Spoil: func(c body) { c.Witness.Multipliers[0].Weight = prooftest.PlusATrace(c.Witness.Multipliers[0].Weight) }},
		{Words: "is negative", Spoil: func(c body) { c.Witness.Multipliers[0].Weight = big.NewRat(-1, 1) }},
		{Words: "too small", Spoil: func(c body) { c.Witness.Weights[0] = big.NewRat(1, 1) }},
		{Words: "too small", Spoil: func(c body) { c.Witness.Weights[2] = big.NewRat(-1, 1000) }},
		{Words: "list of weights", Spoil: func(c body) { c.Witness.Weights = c.Witness.Weights[1:] }},
		{Words: "weights is not positive definite", Spoil: func(c body) { c.Witness.Weights = prooftest.Vector(1, 0, 0, 0, 0) }},
		{Words: "nothing in the witness proves", Spoil: func(c body) { c.Witness.Weights, c.Witness.Multipliers = nil, nil }},
	})
}

// The unit ball touches the cube from inside, and the cross-polytope from outside.
func TestEnclosesTheVolumeOfTheBall(t *testing.T) {
	for d, text := range map[int]string{
		1: "2", 2: "3.14159265358979323846264", 3: "4.18879020478639098461686", 6: "5.16771278004997002924605",
	} {
		ball := certificates.Ellipsoid{Center: prooftest.Vector(make([]int64, d)...)}
		outer, inner := &certificates.JohnOuter{}, &certificates.JohnInner{}
		for side := range 2 * d {
			unit := prooftest.Vector(make([]int64, d)...)
			if unit[side/2] = big.NewRat(int64(1-2*(side%2)), 1); side%2 == 0 {
				ball.Shape = append(ball.Shape, unit)
			}
			outer.Problem.Points, inner.Problem.Rows = append(outer.Problem.Points, unit), append(inner.Problem.Rows, append(prooftest.Vector(1), unit...))
			outer.Witness.Weights = append(outer.Witness.Weights, certificates.Multiplier{Index: side, Weight: big.NewRat(1, int64(2*d))})
			inner.Witness.Multipliers = append(inner.Witness.Multipliers, certificates.Multiplier{Index: side, Weight: big.NewRat(1, 2)})
			inner.Witness.Weights = append(inner.Witness.Weights, big.NewRat(1, 2))
		}
		outer.Problem.Dimension, outer.Witness.Ellipsoid, outer.Witness.Bits = d, ball, 64
		inner.Problem.Dimension, inner.Witness.Ellipsoid, inner.Witness.Bits = d, ball, 64
		want, _ := exact.Parse(text)
		for _, body := range []certificates.Body{outer, inner} {
			proved, err := verify.Witness(t.Context(), body, verify.Options{})
			if c := proved.Claim(); err != nil || c.Lower.Cmp(want) > 0 || c.Upper.Cmp(want) < 0 || !c.Range().Reaches(17, true) {
				t.Errorf("%s in dimension %d: got %v, %v", body.Kind(), d, c, err)
			}
		}
	}
}
