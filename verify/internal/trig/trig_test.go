package trig_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/internal/topic/trig/cases"
	"github.com/conecert/conecert/verify"
)

// trigMatrix has a unit diagonal, and below it the given entries, row by row.
func trigMatrix(t *testing.T, text string) certificates.Matrix {
	below, n := prooftest.Numbers(text), 1
	for n*(n-1)/2 < len(below) {
		n++
	}
	return *certificates.NewMatrix(cases.UnitDiagonal(n, func(i, j int) *big.Rat { return below[i*(i-1)/2+j] }))
}

func TestDecidesOnlyWhatIsTrue(t *testing.T) {
	const hair = "0000000000000000000000000000000000000000000000000000001"
	for name, c := range map[string]struct{ below, vector, want string }{
		"one row":                              {"", "", "proved"},
		"a vertex":                             {"-1 -1 1", "", "proved"},
		"signs that are no vertex":             {"-1 -1 -1", "", "rejected"},
		"a facet, irrational sines":            {"-0.1 -0.2 -0.7", "", "proved"},
		"a hair inside":                        {"-0.1 -0.2" + hair + " -0.69999999999999999999999999999999999", "", "proved"},
		"a hair outside":                       {"-0.1 -0.2 -0.7" + hair, "", "rejected"},
		"outside, with its vector":             {"-0.1 -0.2 -0.8", "1 2 2", "refuted"},
		"outside, with a useless vector":       {"-0.1 -0.2 -0.8", "1 0 0", "rejected"},
		"a null vector":                        {"-1/3 -1/3 -1/3", "1 1 1", "rejected"},
		"the zero vector":                      {"0.5", "0 0", "rejected"},
		"a short vector":                       {"-0.1 -0.2 -0.8", "1 2", "rejected"},
		"rational sines of rank 3":             {"-1/3 -1/3 -1/3 0 1/3 -1/3", "", "proved"},
		"twins of an inner point":              {"0.1 0.2 0.3 -0.2 -0.3 -1", "", "proved"},
		"near twins":                           {"0.1 0.2 0.3 -0.2 -0.3" + hair + " -1", "", "rejected"},
		"twins but for a numerator":            {"0.1 0.2 0.3 -0.2 -0.1 -1", "", "rejected"},
		"twins but for a denominator":          {"0.1 0.2 0.3 -0.2 -3/7 -1", "", "rejected"},
		"twins with a wrong sign":              {"0.1 0.2 0.3 -0.2 0.3 -1", "", "rejected"},
		"twins of a row that is itself a twin": {"1 1 1 0.1 0.1 0.1 0.2 0.2 0.2 0.3", "", "proved"},
		"a facet beside an inner block":        {"-0.1 -0.2 -0.7 0 0 0 0 0 0 0.1 0 0 0 0.2 0.3", "", "proved"},
		"a facet beside a bad block":           {"-0.1 -0.2 -0.7 0 0 0 0 0 0 -0.5 0 0 0 -0.5 -0.5", "", "rejected"},
		"a facet tied to another row":          {"-0.1 -0.2 -0.7 0 0 0.001", "", "rejected"},
		"four points on a circle":              {"0.5 0 0.5 -0.5 0 0.5", "", "proved"},
		"but for their last angle":             {"0.5 0 0.5 -0.5 0 0.4", "", "rejected"},
		"an entry whose sine is fine":          {"2", "", "refuted"},
		"a needless vector":                    {"2", "1 1", "rejected"},
		"a boundary out of the plane":          {"0 0 0 1/3 1/3 1/2", "", "undecided"},
	} {
		body := &certificates.Trig{Problem: certificates.TrigProblem{Matrix: trigMatrix(t, c.below)},
			Witness: certificates.TrigWitness{Bits: 512, Vector: prooftest.Numbers(c.vector)}}
		for _, method := range []verify.Method{verify.MethodAuto, verify.MethodBigFloat} {
			proved, err := verify.Witness(t.Context(), body, verify.Options{Method: method})
			got := string(proved.Claim().Status)
			if errors.Is(err, verify.ErrRejected) {
				got = "rejected"
			} else if err != nil {
				got = "undecided"
			}
			if got != c.want {
				t.Errorf("%s: %s (%v), want %s", name, got, err, c.want)
			}
		}
	}
}

func TestChecksDiagonalLambdaAndLimits(t *testing.T) {
	status := func(p certificates.TrigProblem, bits int, opts verify.Options) (certificates.Status, error) {
		proved, err := verify.Witness(t.Context(), &certificates.Trig{Problem: p, Witness: certificates.TrigWitness{Bits: bits}}, opts)
		return proved.Claim().Status, err
	}
	half := certificates.TrigProblem{Matrix: *certificates.NewMatrix([][]*big.Rat{prooftest.Numbers("0.5")})}
	if got, _ := status(half, 64, verify.Options{}); got != certificates.Refuted {
		t.Errorf("a diagonal of 1/2 is %s", got)
	}
	for lambda, want := range map[int64]certificates.Status{0: "proved", -2: "proved", 2: "proved", 3: "refuted"} {
		if got, _ := status(certificates.TrigProblem{Matrix: trigMatrix(t, "0.5"), Lambda: big.NewRat(lambda, 1)}, 64, verify.Options{}); got != want {
			t.Errorf("λ = %d: %s, want %s", lambda, got, want)
		}
	}
	for _, bits := range []int{-1, 0, 1 << 30} {
		if _, err := status(half, bits, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%d bits: %v", bits, err)
		}
	}
	if _, err := status(certificates.TrigProblem{Matrix: certificates.Matrix{Rows: 5000, Cols: 5000}}, 64, verify.Options{MaxMemory: 1e9}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("a large announced matrix: %v", err)
	}
}

func TestLocalMaximumRejectsEachWrongCondition(t *testing.T) {
	const weights, angles = "-1 2 -4 -1 3 -2", "0 1/6 1/2 2/3"
	for _, c := range []struct{ weights, angles, side, want string }{
		{weights, angles, "1001", "a local maximum of 0 and a cut of 2"},
		{weights, "3/2 5/3 0 1/6", "1001", "a local maximum of 0 and a cut of 2"},
		{weights, angles, "1111", "weighs no more"},
		{"1 -2 4 1 -3 2", angles, "1010", "stress"},
		{"-1 2 -4 -1 3 -2.000001", angles, "1001", "turning vector 3"},
		{weights, "0 1 1/2 2/3", "1001", "first two vectors"},
		{weights, "0 1/6 1/2 3/2", "1001", "of an edge are parallel"},
		{weights, "0 1/6 1/2 8/3", "1001", "needs 3 to"},
		{weights, "-1/2 -1/3 0 1/6", "1001", "needs 3 to"},
		{"", "0", "1", "needs 3 to"},
		{weights, "0 1/6 1/2", "100", "needs 3 to"},
		{weights, angles, "100", "needs 3 to"},
	} {
		m := certificates.LocalMaximum{Weights: trigMatrix(t, c.weights), Angles: prooftest.Numbers(c.angles)}
		for _, digit := range c.side {
			m.Side = append(m.Side, digit == '1')
		}
		proved, err := verify.Witness(t.Context(), &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: "conjecture-4.19"},
			Witness: certificates.TrigClaimWitness{Maxima: []certificates.LocalMaximum{m}}}, verify.Options{})
		got := proved.Statement()
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: %s", c, got)
		}
	}
}

func TestClaimsNeedTheirWitnesses(t *testing.T) {
	for claim, n := range map[string]int{"starshaped": 1, "two-faces": 4, "edge-cone": 8, "conjecture-4.19": 1} {
		ones := &certificates.TrigWitness{Bits: 64, Vector: slices.Repeat(prooftest.Numbers("1"), n)}
		for _, w := range []certificates.TrigClaimWitness{{}, {Outside: ones}} {
			body := &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: claim}, Witness: w}
			if _, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
				t.Errorf("%s with %+v: %v", claim, w, err)
			}
		}
	}
}

func TestAVectorNeedsAPrecisionInRange(t *testing.T) {
	for _, bits := range []int{-1, 0, certificates.MaxTrigBits + 1} {
		outside := &certificates.TrigWitness{Bits: bits, Vector: prooftest.Numbers("0 0 0 0")}
		body := &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: "two-faces"}, Witness: certificates.TrigClaimWitness{Outside: outside}}
		prooftest.WantRejected(t, fmt.Sprint(bits, " bits"), body, "from 1 to")
	}
}

// The twin in row 2 is left out of the matrix that is refuted, but not out of the vector.
func TestARefutationOfTheSinesHasEveryRow(t *testing.T) {
	body := &certificates.Trig{Problem: certificates.TrigProblem{Matrix: trigMatrix(t, "1 -0.5 -0.5 -0.5 -0.5 -0.5")}, Witness: certificates.TrigWitness{Bits: 64}}
	_, err := verify.Witness(t.Context(), body, verify.Options{})
	refuted, isRefuted := errors.AsType[*verify.NotPSDError](err)
	if !isRefuted || len(refuted.Vector) != 4 || refuted.Vector[1].Sign() != 0 {
		t.Errorf("got %#v", err)
	}
}
