package maxcut

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/maxcut/cuttest"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
	"github.com/conecert/conecert/verify"
)

func startSearch(t *testing.T, g *certificates.Graph, digits int) *search {
	t.Helper()
	s, err := newSearch(MaxCut(g), Options{Options: topic.Options{Settings: run.Settings{Threads: 1}, Digits: digits}})
	if err != nil {
		t.Fatal(err)
	}
	s.witness.Signs = graph.Uncut(g.Vertices)
	return s
}

// Each solver is called by itself: relax would let the interior-point method make up for the others.
// The relaxation of the complete graph on n vertices has the value n²/4.
func TestEachSolverRoundsToAWitnessOfItsDigits(t *testing.T) {
	inFloats := func(solve func(*search, context.Context) (*floatPair, error)) func(*search, context.Context) error {
		return func(s *search, ctx context.Context) error {
			pair, err := solve(s, ctx)
			if err == nil {
				s.roundPair(pair)
			}
			return err
		}
	}
	for name, c := range map[string]struct {
		relax  func(*search, context.Context) error
		digits int
	}{
		"low rank":                   {inFloats((*search).relaxLowRank), 7},
		"barrier":                    {inFloats((*search).relaxBarrier), 6},
		"interior point":             {(*search).relaxInteriorPoint, 6},
		"interior point, wide words": {(*search).relaxInteriorPoint, 30},
	} {
		s := startSearch(t, cuttest.Complete(7), c.digits)
		if err := c.relax(s, t.Context()); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		proved, err := verify.Witness(t.Context(), s.body, verify.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		r, want := proved.Claim().Relaxation, big.NewRat(49, 4)
		if r.Lower.Cmp(want) > 0 || r.Upper.Cmp(want) < 0 || !r.Reaches(c.digits, false) {
			t.Errorf("%s: got %v", name, r)
		}
	}
}

func TestABipartiteGraphIsRelaxedExactly(t *testing.T) {
	s := startSearch(t, cuttest.Cycle(6), 5)
	if err := s.relax(t.Context()); err != nil {
		t.Fatal(err)
	}
	proved, err := verify.Witness(t.Context(), s.body, verify.Options{})
	if got := fmt.Sprint(proved.Claim().Relaxation); err != nil || got != "&{6/1 6/1}" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestEveryMethodFindsTheMaximumOfASmallGraph(t *testing.T) {
	g := cuttest.Random(8, 1)
	want := new(big.Rat).SetInt(cuttest.Maximum(model.MaxCut(g).Graph))
	for _, method := range []string{"best", "gw-ls", "r-ls", "rank2", "ta-ls"} {
		result, err := Solve(t.Context(), MaxCut(g), Options{Options: startSearch(t, g, 5).opts.Options, Method: method})
		if err != nil || !result.Complete || result.Proved.Claim().Lower.Cmp(want) != 0 {
			t.Errorf("%s: got %v, %q, %v; want %v", method, result.Proved.Claim(), result.Reason, err, want)
		}
	}
}

func TestAFalseDualCostsTheBoundAndIsReported(t *testing.T) {
	s := startSearch(t, cuttest.Cycle(5), 5)
	if err := s.relax(t.Context()); err != nil {
		t.Fatal(err)
	}
	s.witness.Dual.Y[0] = new(big.Rat)
	result, err := s.certify(t.Context())
	if err != nil || result.Complete || !strings.Contains(result.Reason, "did not pass") || result.Certificate == nil || result.Proved.Claim().Relaxation != nil {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestOnlyALongBoundIsShortenedAndOutward(t *testing.T) {
	long := new(big.Rat).Add(big.NewRat(1, 1), exact.Pow10(-40))
	s := startSearch(t, cuttest.Cycle(5), 2)
	for _, c := range []struct {
		sense          int64
		bound, relaxed *big.Rat
		want           string
	}{
		{1, long, nil, "1.00001"},
		{-1, long, nil, "1"},
		{1, long, big.NewRat(10000001, 1e7), "1.0000001"},
		{1, big.NewRat(1, 3), nil, "1/3"},
	} {
		s.reduced.Sense = c.sense
		if got := exact.Format(s.shortened(c.bound, c.relaxed)); got != c.want {
			t.Errorf("got %s; want %s", got, c.want)
		}
	}
}
