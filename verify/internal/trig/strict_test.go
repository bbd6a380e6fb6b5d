package trig

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// strictOf takes the weights and the point by their entries below the diagonal, row by row.
func strictOf(t *testing.T, weights, point, side string) *certificates.StrictMaximum {
	t.Helper()
	matrix := func(text string) certificates.Matrix {
		below, rows := strings.Fields(text), make([][]*big.Rat, len(side))
		for i := range rows {
			for j := range rows {
				entry := "1"
				if i != j {
					entry = below[max(i, j)*(max(i, j)-1)/2+min(i, j)]
				}
				value, err := exact.Parse(entry)
				if err != nil {
					t.Fatal(err)
				}
				rows[i] = append(rows[i], value)
			}
		}
		return *certificates.NewMatrix(rows)
	}
	m := &certificates.StrictMaximum{Weights: matrix(weights), Point: matrix(point)}
	for _, digit := range side {
		m.Side = append(m.Side, digit == '1')
	}
	return m
}

func wantOutcome(t *testing.T, name string, err error, cause string) {
	t.Helper()
	if cause == "" && err != nil || cause != "" && (!errors.Is(err, proof.ErrRejected) || !strings.Contains(err.Error(), cause)) {
		t.Errorf("%s: %v, want %q", name, err, cause)
	}
}

func TestOnlyTheOneHeaviestCutIsAStrictMaximum(t *testing.T) {
	const square, alternating = "1 0 1 1 0 1", "-1 1 -1 -1 1 -1"
	for name, c := range map[string]struct{ weights, point, side, cause string }{
		"one vertex":                     {"", "", "0", ""},
		"the square":                     {square, alternating, "0000", ""},
		"negative weights":               {"-1 -2 -3", "1 1 1", "000", ""},
		"heavier by a hair":              {"1.0000000000000000000001 1.0000000000000000000001 1", "-1 -1 1", "000", ""},
		"a tie":                          {"1 1 1", "-1 -1 1", "000", "does not fall"},
		"a tie by the last vertex alone": {"1 0 0", "-1 -1 1", "000", "does not fall"},
		"a tie by the first alone":       {"0 0 1", "-1 1 -1", "000", "does not fall"},
		"no single move gains":           {"-5 1 0 0 0 -5", "1 1 1 1 1 1", "0000", "does not fall"},
		"next to the vertex":             {square, "-1 1 -1 -1 1 -0.9999999999999999999999", "0000", "not a vertex"},
		"signs that are no vertex":       {"1 1 0", "-1 -1 -1", "000", "not a vertex"},
		"a maximum that is not strict":   {"-1 2 -4 -1 3 -2", "2/3 0 1/3 -1/3 0 2/3", "0000", "not a vertex"},
	} {
		wantOutcome(t, name, checkStrictMaximum(t.Context(), strictOf(t, c.weights, c.point, c.side)), c.cause)
	}
}

func TestOnlyAHeavierCutBeatsAPoint(t *testing.T) {
	const weights, planar = "-1 2 -4 -1 3 -2", "2/3 0 1/3 -1/3 0 2/3"
	local, cut, err := checkBeaten(strictOf(t, weights, planar, "1001"))
	if err != nil || local.RatString() != "0" || cut.RatString() != "2" {
		t.Errorf("got %v and %v, %v", local, cut, err)
	}
	local, cut, err = checkBeaten(strictOf(t, "3", "-1/3", "01"))
	if err != nil || local.RatString() != "2" || cut.RatString() != "3" {
		t.Errorf("got %v and %v, %v", local, cut, err)
	}
	for _, side := range []string{"0000", "0010"} {
		_, _, err := checkBeaten(strictOf(t, weights, planar, side))
		wantOutcome(t, side, err, "weighs no more")
	}
}

func TestACounterexampleNeedsBothHalves(t *testing.T) {
	spoilt := func(spoil func(*certificates.StrictMaximum)) *certificates.StrictMaximum {
		m := strictOf(t, "1 1 1", "1 1 1", "100")
		spoil(m)
		return m
	}
	for name, c := range map[string]struct {
		m     *certificates.StrictMaximum
		cause string
	}{
		"strict, and not beaten": {strictOf(t, "1", "-1", "01"), "weighs no more"},
		"beaten, and not strict": {strictOf(t, "1", "1", "01"), "does not fall"},
		"no witness":             {nil, "no strict maximum"},
		"no vertex":              {strictOf(t, "", "", ""), "needs 1 to"},
		"too many vertices":      {strictOf(t, strings.Repeat("1 ", 136), strings.Repeat("1 ", 136), "1"+strings.Repeat("0", 16)), "needs 1 to"},
		"other weights":          {spoilt(func(m *certificates.StrictMaximum) { m.Weights = certificates.Matrix{Rows: 9, Cols: 9} }), "needs 1 to"},
		"another point":          {spoilt(func(m *certificates.StrictMaximum) { m.Point = certificates.Matrix{Rows: 2, Cols: 2} }), "needs 1 to"},
		"skew weights":           {spoilt(func(m *certificates.StrictMaximum) { m.Weights.Entries[1].Value = big.NewRat(2, 1) }), "needs 1 to"},
		"a skew point":           {spoilt(func(m *certificates.StrictMaximum) { m.Point.Entries[1].Value = big.NewRat(2, 1) }), "needs 1 to"},
	} {
		claim := &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: "conjecture-4.19-strict"},
			Witness: certificates.TrigClaimWitness{Strict: c.m}}
		_, err := CheckClaim(t.Context(), claim, proof.Env{})
		wantOutcome(t, name, err, c.cause)
	}
}

func TestWeighingEveryCutStopsWithItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if err := checkStrictMaximum(ctx, strictOf(t, "1", "-1", "00")); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

// verify.Witness refuses a missing number before the checker sees it.
func TestRayWithNoInnerPointIsRejectedByItsChecker(t *testing.T) {
	ray := &certificates.TrigRay{Witness: certificates.TrigRayWitness{Bits: 64}}
	ray.Problem.Matrix = strictOf(t, "1", "1/2", "00").Point
	_, err := CheckRay(t.Context(), ray, proof.Env{})
	wantOutcome(t, "no inner point", err, "at least 0")
}
