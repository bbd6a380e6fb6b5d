package ellipsoid_test

import (
	"context"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
	"github.com/conecert/conecert/verify/internal/ellipsoid"
	"github.com/conecert/conecert/verify/internal/proof"
)

// cube holds four cuts by the objective x over [−1, 1]², in the ball of radius 2 with r = 1.
// For ε = 1/100, N = 5·2²·⌈ln(2·2²·1/(1/100))⌉ = 20·⌈6.68⌉ = 140.
func cube() (*certificates.Certificate, *certificates.EllipsoidRun) {
	c := &certificates.EllipsoidPolytope{}
	c.Problem.Objective = prooftest.Vector(0, 1, 0)
	c.Problem.Polytope = certificates.Polytope{Dimension: 2, Rows: [][]*big.Rat{
		prooftest.Vector(1, 1, 0), prooftest.Vector(1, -1, 0), prooftest.Vector(3, 0, 3), prooftest.Vector(1, 0, -1)}}
	for row, weight := range prooftest.Numbers("1 1 1/3 1") {
		c.Witness.Box = append(c.Witness.Box, []certificates.Multiplier{{Index: row, Weight: weight}})
	}
	c.Witness.Center, c.Witness.Radius = prooftest.Vector(0, 0), big.NewRat(2, 1)
	c.Witness.Run = certificates.EllipsoidRun{
		Bits: 64, Point: prooftest.Vector(1, 0), Cuts: []certificates.EllipsoidCut{{}, {}, {Row: new(1)}, {}},
		Plan: &certificates.EllipsoidPlan{Bits: 700, Eps: big.NewRat(1, 100), Inner: big.NewRat(1, 1)},
	}
	return &certificates.Certificate{Claim: certificates.Bounds(big.NewRat(1, 1), big.NewRat(2, 1)), Body: c}, &c.Witness.Run
}

// nearE returns eˣ to more than 2000 bits for a small x, by its series.
func nearE(x int64) *big.Rat {
	sum := big.NewRat(1, 1)
	for k := int64(500); k > 0; k-- {
		sum.Mul(sum, big.NewRat(x, k)).Add(sum, big.NewRat(1, 1))
	}
	return sum
}

func TestReplayDerivesNFromThePlan(t *testing.T) {
	c, _ := cube()
	got, err := verify.Replay(t.Context(), c, verify.Options{})
	if err != nil || got.Dimension != 2 || got.PlannedSteps != 140 || got.Bits != 700 || got.Steps != 4 || got.Proved.Claim().Upper.RatString() != "2" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestReplayRefusesEachFault(t *testing.T) {
	type run = *certificates.EllipsoidRun
	for _, fault := range []struct {
		spoil func(run)
		want  error
		words string
	}{
		{func(r run) { r.Plan.Bits = 4 }, verify.ErrRejected, "at p = 4: step 1: rejected: at 4 bits, Lemma 5"},
		{func(r run) { r.Plan.Bits = -1 }, verify.ErrRejected, "cannot have"},
		{func(r run) { r.Plan.Bits = 1 << 30 }, verify.ErrUndecided, "past the limit"},
		{func(r run) { r.Plan.Bits = 1 << 26 }, verify.ErrMemory, "needs about"},
		{func(r run) { r.Plan.Inner = prooftest.PlusATrace(r.Plan.Inner) }, verify.ErrRejected, "inner ball"},
		{func(r run) { r.Plan.Inner = new(big.Rat) }, verify.ErrRejected, "positive"},
		{func(r run) { r.Plan.Eps = new(big.Rat) }, verify.ErrRejected, "positive"},
		{func(r run) { r.Plan.Eps = nil }, verify.ErrRejected, "is missing"},
		{func(r run) { r.Plan.Inner = nil }, verify.ErrRejected, "is missing"},
		{func(r run) { r.Plan.Eps.Quo(big.NewRat(8, 1), nearE(7)) }, verify.ErrUndecided, "too close to an integer"},
		{func(r run) { r.Cuts = make([]certificates.EllipsoidCut, 141) }, verify.ErrRejected, "N = 140"},
		{func(r run) { r.Point, r.Cuts = prooftest.Vector(0, 0), nil }, verify.ErrRejected, "lower bound is claimed above"},
	} {
		c, r := cube()
		fault.spoil(r)
		_, err := verify.Replay(t.Context(), c, verify.Options{MaxMemory: 1e7})
		if !errors.Is(err, fault.want) || !strings.Contains(err.Error(), fault.words) {
			t.Errorf("got %v, want %v and %q", err, fault.want, fault.words)
		}
	}
}

func TestReplayWithoutAPlan(t *testing.T) {
	c, run := cube()
	run.Plan = nil
	got, err := verify.Replay(t.Context(), c, verify.Options{})
	if err != nil || got.PlannedSteps != 4 || got.Bits != 64 || got.Eps != nil {
		t.Errorf("a short run: got %+v, %v", got, err)
	}
}

func TestReplayInNoDimensions(t *testing.T) {
	zero := new(big.Rat)
	c := &certificates.Certificate{Claim: certificates.Bounds(zero, zero), Body: &certificates.EllipsoidForest{Problem: certificates.Graph{Vertices: 2}}}
	got, err := verify.Replay(t.Context(), c, verify.Options{})
	if err != nil || got.Dimension != 0 || got.Steps != 0 {
		t.Errorf("got %+v, %v", got, err)
	}
}

// Twenty steps are one round in the plane, so they suggest p = 100.
func TestReplayWithoutAPlanReportsThePrecisionThatHeld(t *testing.T) {
	c, run := cube()
	run.Plan, run.Cuts = nil, nil
	for len(run.Cuts) < 20 {
		run.Cuts = append(run.Cuts, certificates.EllipsoidCut{})
		if _, err := verify.Certificate(t.Context(), c, verify.Options{}); err != nil {
			run.Cuts[len(run.Cuts)-1].Row = new(1)
		}
	}
	got, err := verify.Replay(t.Context(), c, verify.Options{})
	if err != nil || got.Bits != 100 || got.PlannedSteps != 20 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestReplayNeedsAValidRun(t *testing.T) {
	c, _ := cube()
	c.Body.(*certificates.EllipsoidPolytope).Problem.Objective = nil
	if _, err := verify.Replay(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("a malformed problem: %v", err)
	}
	c.Body = &certificates.PSD{}
	if _, err := verify.Replay(t.Context(), c, verify.Options{}); err == nil || !strings.Contains(err.Error(), "no ellipsoid run") {
		t.Errorf("another kind: %v", err)
	}
}

func TestAnInnerBallNeedsItsCentreInThePolytope(t *testing.T) {
	c, run := cube()
	w := &c.Body.(*certificates.EllipsoidPolytope).Witness
	w.Center, w.Radius, run.Cuts = prooftest.Vector(2, 0), big.NewRat(4, 1), nil
	c.Claim = certificates.Bounds(big.NewRat(1, 1), big.NewRat(9, 1))
	if _, err := verify.Replay(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "inner ball") {
		t.Errorf("got %v", err)
	}
}

func TestAGraphHasNoLargerInnerBallThanItsTheorem(t *testing.T) {
	for kind, inner := range map[string]*big.Rat{"ellipsoid-forest": big.NewRat(1, 3), "ellipsoid-theta": big.NewRat(1, 9)} {
		data, err := os.ReadFile("../../../testdata/certificates/" + kind + ".json")
		if err != nil {
			t.Fatal(err)
		}
		c, err := certificates.Decode(data)
		if err != nil {
			t.Fatal(err)
		}
		var run *certificates.EllipsoidRun
		switch body := c.Body.(type) {
		case *certificates.EllipsoidForest:
			run = &body.Witness.Run
		case *certificates.EllipsoidTheta:
			run = &body.Witness.Run
		}
		run.Plan = &certificates.EllipsoidPlan{Bits: run.Bits, Eps: big.NewRat(1, 100), Inner: inner}
		if _, err := verify.Replay(t.Context(), c, verify.Options{}); err != nil {
			t.Errorf("%s: %v", kind, err)
		}
		run.Plan.Inner = prooftest.PlusATrace(inner)
		if _, err := verify.Replay(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s with a larger ball: %v", kind, err)
		}
	}
}

func TestAStoppedReplayTakesNoStep(t *testing.T) {
	c, _ := cube()
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := ellipsoid.CheckPolytope(stopped, c.Body.(*certificates.EllipsoidPolytope), proof.Env{})
	if !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

func TestReplayOfNoCertificate(t *testing.T) {
	if _, err := verify.Replay(t.Context(), nil, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
}
