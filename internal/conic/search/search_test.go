package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/transform"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// three is inf y with [[y, 3], [3, y]] ⪰ 0.
const three = "1;1;2;1;0 1 1 2 -3;1 1 1 1 1;1 1 2 2 1"

func started(t *testing.T, text string, opts Options) *search {
	t.Helper()
	opts.Threads, opts.Digits, opts.Observe = 1, cmp.Or(opts.Digits, 7), func(Stage, ipm.Iteration) {}
	s, err := newSearch(t.Context(), t.Context(), conictest.Read(t, text).SDP(), encloseValue, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func baseRoute(t *testing.T, s *search) *route {
	t.Helper()
	base, err := s.presolve(transform.Identity(s.problem))
	if base == nil {
		t.Fatal("no route:", err)
	}
	return base
}

func whole(y int64) []*big.Rat { return []*big.Rat{big.NewRat(y, 1)} }

func TestVerdictsStayApart(t *testing.T) {
	for err, want := range map[error]Verdict{verify.ErrRejected: Rejected, verify.ErrUndecided: Undecided, verify.ErrMemory: OutOfMemory, context.Canceled: Undecided} {
		if got := verdictOf(fmt.Errorf("upper bound: %w", err)); got != want {
			t.Errorf("%v: verdict %d, want %d", err, got, want)
		}
	}
}

func TestLedgerKeepsTheBestThatPasses(t *testing.T) {
	l := started(t, three, Options{}).ledger
	for _, offer := range []struct {
		y, best int64
		want    Verdict
	}{{5, 5, Accepted}, {2, 5, Rejected}, {4, 4, Accepted}, {9, 4, Accepted}} {
		got, best := l.offerY(whole(offer.y)), big.NewRat(offer.best, 1)
		if got != offer.want || l.witness.Y[0].Cmp(best) != 0 || l.claim().Upper.Cmp(best) != 0 {
			t.Errorf("y = %d: verdict %d, keeping %v for %v", offer.y, got, l.witness.Y, l.claim())
		}
	}
	l.offerInfeasibility(certificates.SDPWitness{NoX: [][]*big.Rat{whole(-1)}})
	if l.offerX(nil) != Unchecked || l.infeasible() || l.witness.NoX != nil {
		t.Errorf("a false ray, or no X, changed the witness to %+v", l.witness)
	}
}

func TestLedgerChecksACandidateOnce(t *testing.T) {
	l := started(t, three, Options{}).ledger
	l.offerY(whole(2))
	l.checker = started(t, "1;1;1;1;1 1 1 1 1", Options{}).ledger.checker // which accepts every positive y
	if l.offerY(whole(2)) != Rejected || l.offerY(whole(1)) != Accepted {
		t.Error("the same candidate must keep its verdict, and a new one be checked")
	}
}

func TestACheckPastTheMemoryLimitIsNamed(t *testing.T) {
	s := started(t, three, Options{Settings: run.Settings{MaxMemory: 1e5}})
	huge := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 1e7))
	verdict := s.ledger.offerY([]*big.Rat{huge.Add(huge, big.NewRat(4, 1))})
	if reason := s.shortfall(); verdict != OutOfMemory || !strings.Contains(reason, "memory") {
		t.Errorf("verdict %d: %s", verdict, reason)
	}
}

func TestAFurtherSearchPastTheMemoryLimitIsNamed(t *testing.T) {
	for name, further := range map[string]func(*search, *route){
		"a face of X":     func(s *search, base *route) { s.reduceX(base) },
		"a face of Y":     func(s *search, base *route) { s.reduceY(base) },
		"a new route":     func(s *search, base *route) { s.routeOn(base.Reduction, true) },
		"a proof of no y": func(s *search, _ *route) { s.proveNoY(perhaps) },
	} {
		for _, limit := range []int64{0, 100} {
			s := started(t, three, Options{})
			base := baseRoute(t, s)
			s.opts.MaxMemory = limit
			further(s, base)
			if reason := s.shortfall(); strings.Contains(reason, "memory") != (limit > 0) {
				t.Errorf("%s within %d bytes: %s", name, limit, reason)
			}
			s.narrow(new(fleet).setBase(base))
			if reason := s.shortfall(); reason != "" {
				t.Errorf("%s within %d bytes, after the value is enclosed: %s", name, limit, reason)
			}
		}
	}
}

func TestARouteEscalatesThroughItsStates(t *testing.T) {
	x := []problem.Entry{{Value: big.NewRat(1, 2)}, {Col: 1, Value: big.NewRat(-1, 2)}, {Row: 1, Col: 1, Value: big.NewRat(1, 2)}}
	opts := Options{Digits: 60, Start: &Start{Y: whole(3), X: x}}
	opts.MaxMemory = 1e4 // enough for double-double only
	s := started(t, three, opts)
	r := baseRoute(t, s)
	s.useStart(r)
	type step struct {
		state routeState
		bits  int
	}
	steps := []step{{r.state, r.solver.Bits()}}
	for moved := true; moved; {
		moved = s.advance(r)
		steps = append(steps, step{r.state, r.solver.Bits()})
	}
	want := []step{{atWarmStart, 53}, {afterWarmStart, 53}, {running, 53}, {running, 104}, {exhausted, 104}}
	if !slices.Equal(steps, want) || s.start != Accepted || !strings.Contains(s.shortfall(), "for 60 digits") {
		t.Errorf("steps %v, want %v; %s", steps, want, s.shortfall())
	}
}

func TestEachFaceProvesItsSideOfADualityGap(t *testing.T) {
	s := started(t, "2;1;3;0 1;0 1 1 1 -1;0 1 2 2 -1;1 1 1 1 1;2 1 2 2 1;2 1 1 3 1", Options{})
	base := baseRoute(t, s)
	onX := s.reduceX(base)
	conictest.WantNear(t, "the lower bound", s.ledger.claim().Lower, -1, 1e-6)
	onY := s.reduceY(base)
	conictest.WantNear(t, "the upper bound", s.ledger.claim().Upper, 0, 1e-6)
	if onX.Scope != transform.FaceOfX || onY.Scope != transform.FaceOfY || !s.seemsDualityGap(onX, onY) {
		t.Errorf("routes %+v and %+v", onX, onY)
	}
}

func TestNoFaceIsFoundWhereThereIsAnInterior(t *testing.T) {
	s := started(t, three, Options{})
	base := baseRoute(t, s)
	if s.reduceX(base) != nil || s.reduceY(base) != nil || s.noY != unsuspected {
		t.Error("a side with an interior was reduced")
	}
}

func TestTheGivenYIsJudgedEvenIfXIsInfeasible(t *testing.T) {
	p := conictest.Read(t, "2;1;1;1 1;1 1 1 1 1").SDP()
	for y, want := range map[int64]Verdict{1: Accepted, -1: Rejected} {
		outcome, err := Run(t.Context(), p, Options{Digits: 7, Start: &Start{Y: append(whole(y), new(big.Rat))}})
		if err != nil || outcome.Start != want || outcome.Proved.Claim().Status != certificates.DualInfeasible {
			t.Errorf("y₁ = %d: %+v, %v", y, outcome, err)
		}
	}
}

func TestRunKeepsItsErrorsApart(t *testing.T) {
	p := conictest.Read(t, three).SDP()
	_, err := Run(t.Context(), p, Options{Digits: 7, Settings: run.Settings{MaxMemory: 100}})
	if !errors.Is(err, run.ErrMemory) {
		t.Errorf("with no memory: %v", err)
	}
	p.Costs[0] = nil
	if _, err := Run(t.Context(), p, Options{Digits: 7}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("with no cost: %v", err)
	}
}
