package maxcut_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

// longUnit has a denominator so long that weights made of it stay fractions.
func longUnit() *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(1), 950), new(big.Int).Exp(big.NewInt(3), big.NewInt(600), nil))
}

func scaled(values []*big.Rat, factor *big.Rat) (products []*big.Rat) {
	for _, x := range values {
		products = append(products, new(big.Rat).Mul(x, factor))
	}
	return products
}

// A graph of short weights is checked in integers. Scaled by longUnit, it must get the same verdict and the scaled claim.
func TestLongFractionsProveWhatIntegersProve(t *testing.T) {
	rng, unit, accepted := rand.New(rand.NewPCG(1, 1)), longUnit(), 0
	const trials = 400
	for trial := range trials {
		n := 2 + rng.IntN(4)
		b := complete(n)
		b.Witness.Dual, b.Witness.Primal = &certificates.CutDual{}, &certificates.CutPrimal{Radius: big.NewInt(5)}
		for range b.Problem.Edges {
			b.Problem.Weights = append(b.Problem.Weights, big.NewRat([]int64{-3, 1, 2, 3, 6}[rng.IntN(2+trial%4)], 1+rng.Int64N(int64(1+trial%5))))
		}
		for v := range n {
			b.Witness.Signs[v] = int8(2*rng.IntN(2) - 1)
			b.Witness.Dual.Y = append(b.Witness.Dual.Y, big.NewRat(rng.Int64N(int64(8*n)), 1+rng.Int64N(3)))
			b.Witness.Primal.Rows = append(b.Witness.Primal.Rows, []*big.Int{big.NewInt(rng.Int64N(7) - 3), big.NewInt(rng.Int64N(9) - 4)})
		}
		short, shortErr := verify.Witness(t.Context(), b, verify.Options{})
		b.Problem.Weights, b.Witness.Dual.Y = scaled(b.Problem.Weights, unit), scaled(b.Witness.Dual.Y, unit)
		long, longErr := verify.Witness(t.Context(), b, verify.Options{})
		if (shortErr == nil) != (longErr == nil) || errors.Is(longErr, verify.ErrUndecided) {
			t.Fatalf("trial %d: %v in integers, but %v in fractions", trial, shortErr, longErr)
		}
		if shortErr != nil {
			continue
		}
		accepted++
		ends := func(c certificates.Claim) []*big.Rat {
			return []*big.Rat{c.Lower, c.Upper, c.Relaxation.Lower, c.Relaxation.Upper}
		}
		for k, want := range scaled(ends(short.Claim()), unit) {
			if ends(long.Claim())[k].Cmp(want) != 0 {
				t.Fatalf("trial %d: end %d differs", trial, k)
			}
		}
	}
	if accepted < trials/4 || accepted > 3*trials/4 {
		t.Errorf("%d of %d trials were accepted, which tests one verdict too little", accepted, trials)
	}
}

// On K_n with weights w, y = n·w is tight, and for n = 2 diagonally dominant too.
func TestLongFractionsNeedTheWholeDual(t *testing.T) {
	w := longUnit()
	for _, n := range []int{2, 5} {
		tight := new(big.Rat).Mul(w, big.NewRat(int64(n), 1))
		for name, c := range map[string]struct {
			y    *big.Rat
			pass bool
		}{
			"tight":           {tight, true},
			"a hair too low":  {new(big.Rat).Sub(tight, exact.Pow2(-3000)), false},
			"rounded up":      {exact.RoundUp(tight, 5), true},
			"rounded down":    {exact.RoundDown(tight, 5), false},
			"long, and below": {exact.RoundDown(tight, 900), false},
		} {
			b := complete(n)
			b.Witness.Dual = &certificates.CutDual{}
			for range b.Problem.Edges {
				b.Problem.Weights = append(b.Problem.Weights, w)
			}
			for range n {
				b.Witness.Dual.Y = append(b.Witness.Dual.Y, c.y)
			}
			_, err := verify.Witness(t.Context(), b, verify.Options{})
			if (err == nil) != c.pass || !c.pass && !errors.Is(err, verify.ErrRejected) {
				t.Errorf("K%d, %s: got %v", n, name, err)
			}
		}
	}
}

// Rounded to the figures of y, this weight would pass if it were rounded down.
func TestAWeightIsNeverRoundedDown(t *testing.T) {
	b, two := complete(2), big.NewRat(2, 1)
	b.Problem.Weights = []*big.Rat{new(big.Rat).Add(big.NewRat(1, 1), exact.Pow10(-400))}
	b.Witness.Dual = &certificates.CutDual{Y: []*big.Rat{two, two}}
	if _, err := verify.Witness(t.Context(), b, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestLongFractionsUseEveryPartOfAWitness(t *testing.T) {
	type witness = certificates.CutWitness
	w := longUnit()
	y := slices.Repeat(scaled(prooftest.Vector(9), w), 4)
	for name, c := range map[string]struct {
		witness
		cause string
	}{
		"a short dual":       {witness{Dual: &certificates.CutDual{Y: y[:3]}}, "needs 4 entries"},
		"a bad order":        {witness{Dual: &certificates.CutDual{Y: y, Order: []int{0}}}, "order"},
		"a bad primal point": {witness{Primal: &certificates.CutPrimal{Radius: big.NewInt(1)}}, "primal point"},
		"a bad part":         {witness{Parts: enumeration(5)}, "not in the graph"},
		"a bad elimination":  {witness{Eliminated: []int{9}}, "no vertex"},
		"a bad metric bound": {witness{Metric: &certificates.CutBound{Cycles: [][]int64{{1}}}}, ""},
	} {
		b := complete(4)
		c.Signs = b.Witness.Signs
		b.Problem.Weights, b.Witness = slices.Repeat([]*big.Rat{w}, 6), c.witness
		prooftest.WantRejected(t, name, b, c.cause)
	}
}

// The clauses share their pairs of vertices, and one is a loop.
func TestLongFractionsCountParallelEdgesOnce(t *testing.T) {
	w := longUnit()
	b := &certificates.Max2SAT{Witness: certificates.CutWitness{Signs: []int8{1, 1}}, Problem: certificates.Formula{Variables: 2,
		Clauses: []certificates.Clause{{First: 1, Second: 2, Weight: w}, {First: 1, Second: 2, Weight: w}, {First: 1, Second: -1, Weight: w}, {First: -1, Weight: w}}}}
	long, err := verify.Witness(t.Context(), b, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for k := range b.Problem.Clauses {
		b.Problem.Clauses[k].Weight = big.NewRat(1, 1)
	}
	ends := scaled([]*big.Rat{long.Claim().Lower, long.Claim().Upper}, new(big.Rat).Inv(w))
	prooftest.WantBounds(t, b, ends[0].RatString(), ends[1].RatString())
}
