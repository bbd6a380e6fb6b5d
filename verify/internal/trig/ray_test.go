package trig_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/internal/topic/trig/cases"
	"github.com/conecert/conecert/verify"
)

// The ray through this matrix ends at 8·arcsin(1/3)/π = 0.865387583755141838633155…
const simplex = "-1/4 -1/4 -1/4 -1/4 -1/4 -1/4"

type rayCase struct {
	below, inside, end, vector string
	triangle                   []int
}

func (c rayCase) body(t *testing.T) *certificates.TrigRay {
	number := func(text string) *big.Rat {
		if text == "" {
			return nil
		}
		return prooftest.Numbers(text)[0]
	}
	return &certificates.TrigRay{Problem: certificates.TrigRayProblem{Matrix: trigMatrix(t, c.below)},
		Witness: certificates.TrigRayWitness{Bits: 256, Inside: number(c.inside), End: number(c.end),
			Vector: prooftest.Numbers(c.vector), Triangle: c.triangle}}
}

func TestRayProvesItsTwoPoints(t *testing.T) {
	const below, above = "0.865387583755141838633155", "0.865387583755141838633156"
	prooftest.WantBounds(t, rayCase{simplex, below, above, "1 1 1 1", nil}.body(t),
		prooftest.Numbers(below)[0].RatString(), prooftest.Numbers(above)[0].RatString())
	prooftest.WantBounds(t, rayCase{simplex, "0", "", "", nil}.body(t), "0", "4")
	prooftest.WantBounds(t, rayCase{"0.1 -1/4 0.2", "0", "", "", nil}.body(t), "0", "4")
	prooftest.WantBounds(t, rayCase{"1/4 1/4 1/4", "4", "", "", nil}.body(t), "4", "4")
	prooftest.WantBounds(t, rayCase{"-1/2 -1/2 -1/2", "2/3", "2/3", "1 1 1", nil}.body(t), "2/3", "2/3")
	prooftest.WantBounds(t, rayCase{"-0.2 0.4 1.4", "1/2", "1/2", "", []int{2, 0, 1}}.body(t), "1/2", "1/2")

	doubled := rayCase{"1/4", "0", "", "", nil}.body(t)
	doubled.Problem.Matrix.Entries[0].Value = big.NewRat(2, 1)
	prooftest.WantBounds(t, doubled, "0", "0")
	doubled.Witness.Inside = big.NewRat(1, 1000)
	prooftest.WantRejected(t, "off the unit diagonal", doubled, "diagonal entry 1")
	doubled.Problem.UnitDiagonal = true
	if doubled.Validate() == nil {
		t.Error("a diagonal of 2 passes as set to 1")
	}
}

func TestRayRejectsEachWrongCondition(t *testing.T) {
	const facet = "-0.2 0.4 1.4" // ends at 1/2
	for name, c := range map[string]struct {
		rayCase
		cause string
	}{
		"inside, past the end":      {rayCase{simplex, "0.865387583755141838633156", "", "", nil}, "not positive semidefinite"},
		"inside, a sine period on":  {rayCase{simplex, "16", "", "", nil}, "outside [−1, 1]"},
		"no inner point":            {rayCase{simplex, "", "", "", nil}, "Inside is missing"},
		"an end that is too early":  {rayCase{simplex, "0", "0.865387583755141838633155", "1 1 1 1", nil}, "may be positive"},
		"an end behind I":           {rayCase{"1/4 1/4 1/4", "0", "-2", "1 1 1", nil}, "at least 0"},
		"the zero vector":           {rayCase{simplex, "0", "0.1", "0 0 0 0", nil}, "the vector is 0"},
		"no reason for the end":     {rayCase{simplex, "0", "0.1", "", nil}, "needs a vector of 4"},
		"a vector and no end":       {rayCase{simplex, "0", "", "1 1 1 1", nil}, "needs the end"},
		"a slack triangle":          {rayCase{facet, "0", "0.49999999999999999999", "", []int{0, 1, 2}}, "no triangle inequality"},
		"two rows, always planar":   {rayCase{facet, "0", "0.1", "", []int{0, 1}}, "three different"},
		"a row twice":               {rayCase{facet, "0", "0.1", "", []int{0, 1, 1}}, "three different"},
		"four rows, one twice":      {rayCase{facet, "0", "1/2", "", []int{0, 1, 1, 2}}, "three different"},
		"a triangle and no end":     {rayCase{facet, "0", "", "", []int{0, 1, 2}}, "needs the end"},
		"an end past the limit":     {rayCase{simplex, "0", "20", "1 1 1 1", nil}, "outside [−1, 1]"},
		"a row past the last":       {rayCase{facet, "0", "1/2", "", []int{0, 1, 3}}, "three different"},
		"a row before the first":    {rayCase{facet, "0", "1/2", "", []int{-1, 1, 2}}, "three different"},
		"a triangle and its vector": {rayCase{facet, "0", "1/2", "1 1 1", []int{0, 1, 2}}, "no vector"},
	} {
		prooftest.WantRejected(t, name, c.body(t), c.cause)
	}
	for _, bits := range []int{0, 1 << 30} {
		body := rayCase{simplex, "0", "", "", nil}.body(t)
		body.Witness.Bits = bits
		prooftest.WantRejected(t, "bits", body, "precision")
	}
	coarse := rayCase{simplex, "0", "0.865387583755141838633155", "1 1 1 1", nil}.body(t)
	coarse.Witness.Bits = 20
	prooftest.WantRejected(t, "an interval around 0", coarse, "may be positive")

	large := rayCase{simplex, "0", "", "", nil}.body(t)
	large.Problem.Matrix = certificates.Matrix{Rows: 5000, Cols: 5000}
	if _, err := verify.Witness(t.Context(), large, verify.Options{MaxMemory: 1e9}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("a large announced matrix: %v", err)
	}
}

// rayEnd finds λ* by bisection in floating point.
func rayEnd(x [][]*big.Rat) float64 {
	inside := func(lambda float64) bool {
		sines := mat.NewSymDense(len(x), nil)
		for i, row := range x {
			sines.SetSym(i, i, 1)
			for j, entry := range row[:i] {
				value, _ := entry.Float64()
				if math.Abs(lambda*value) > 1 {
					return false
				}
				sines.SetSym(i, j, math.Sin(lambda*value*math.Pi/2))
			}
		}
		return new(mat.Cholesky).Factorize(sines)
	}
	low := 0.0
	for step := 8.0; step > 1e-12; step /= 2 {
		if inside(low + step) {
			low += step
		}
	}
	return low
}

func TestRayAcceptsNoRandomWitnessOfFalseBounds(t *testing.T) {
	const slack = 1e-6 // next to ±1 the sine is flat, which costs half the digits
	rng, inner, ends := rand.New(rand.NewPCG(14, 14)), 0, 0
	for range 1500 {
		n := 2 + rng.IntN(3)
		x := cases.UnitDiagonal(n, func(_, _ int) *big.Rat { return big.NewRat(rng.Int64N(9)-4, 6) })
		body := &certificates.TrigRay{Problem: certificates.TrigRayProblem{Matrix: *certificates.NewMatrix(x)}}
		w, lambda := &body.Witness, big.NewRat(rng.Int64N(14), 4)
		w.Bits, w.Inside = 1+rng.IntN(40), new(big.Rat)
		switch rng.IntN(3) {
		case 0:
			w.Inside = lambda
		case 1:
			w.End, w.Triangle = lambda, []int{rng.IntN(2), 2, 1 + 2*rng.IntN(2)}
		default:
			w.End = lambda
			for range n {
				w.Vector = append(w.Vector, big.NewRat(rng.Int64N(3)-1, 1))
			}
		}
		proved, err := verify.Witness(t.Context(), body, verify.Options{Threads: 1})
		if err != nil {
			continue
		}
		lower, _ := proved.Claim().Lower.Float64()
		upper, _ := proved.Claim().Upper.Float64()
		if end := rayEnd(x); end < lower-slack || end > upper+slack {
			t.Fatalf("the ray through %v ends at %v, but %+v proves [%v, %v]", x, end, *w, lower, upper)
		}
		if w.End == nil {
			inner++
		} else {
			ends++
		}
	}
	if inner < 100 || ends < 10 {
		t.Errorf("only %d inner points and %d ends were accepted", inner, ends)
	}
}
