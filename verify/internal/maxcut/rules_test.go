package maxcut_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func signsOf(bits, n int) (signs []int8) {
	for v := range n {
		signs = append(signs, int8(1-2*(bits>>v&1)))
	}
	return signs
}

// randomCutProblem returns a graph with small fractions for weights, random signs, and its maximum cut.
func randomCutProblem(rng *rand.Rand, n int, denominators int64) (b *certificates.MaxCut, best *big.Rat) {
	b, best = complete(n), new(big.Rat)
	for range b.Problem.Edges {
		b.Problem.Weights = append(b.Problem.Weights, big.NewRat(rng.Int64N(2)*(rng.Int64N(11)-5), 1+rng.Int64N(denominators)))
	}
	for bits := range 1 << n {
		weight := new(big.Rat)
		for k, e := range b.Problem.Edges {
			if (bits>>e.U^bits>>e.V)&1 == 1 {
				weight.Add(weight, b.Problem.Weights[k])
			}
		}
		if weight.Cmp(best) > 0 {
			best = weight
		}
	}
	b.Witness.Signs = signsOf(rng.IntN(1<<n), n)
	return b, best
}

// enumeration is a part whose search tries every cut.
func enumeration(n int) []certificates.CutPart {
	search := &certificates.CutSearch{}
	for v := range n {
		search.Order, search.Factor = append(search.Order, v), append(search.Factor, make([]int32, v+1))
	}
	return []certificates.CutPart{{Vertices: search.Order, Nodes: []certificates.CutNode{{Search: search}}}}
}

func TestEliminationKeepsTheMaximumOrIsRejected(t *testing.T) {
	rng, rejected := rand.New(rand.NewPCG(2, 2)), 0
	const trials = 1500
	for trial := range trials {
		n := 2 + trial%7
		b, best := randomCutProblem(rng, n, int64(1+trial%2))
		b.Witness.Eliminated, b.Witness.Parts = rng.Perm(n)[:1+rng.IntN(n)], enumeration(n)
		if len(b.Witness.Eliminated) == n {
			b.Witness.Parts = nil
		}
		proved, err := verify.Witness(t.Context(), b, verify.Options{})
		if errors.Is(err, verify.ErrRejected) && n > 4 {
			rejected++
		} else if err != nil || proved.Claim().Upper.Cmp(best) != 0 {
			t.Fatalf("trial %d: got %q, %v; want the upper bound %s", trial, proved.Statement(), err, best)
		}
	}
	if rejected < trials/50 || rejected > trials/2 {
		t.Errorf("%d of %d were rejected", rejected, trials)
	}
}

func TestAnEdgeMustOutweighAllOthers(t *testing.T) {
	for weight, passes := range map[int64]bool{3: true, -3: true, 2: false, -2: false} {
		b := complete(5)
		b.Problem.Weights = prooftest.Vector(1, -1, 1, 1, 1, 1, 1, 1, 1, 1)
		b.Problem.Weights[2], b.Witness.Eliminated = big.NewRat(weight, 1), []int{0}
		if _, err := verify.Witness(t.Context(), b, verify.Options{}); (err == nil) != passes {
			t.Errorf("%d against three edges of size 1: got %v", weight, err)
		}
	}
}

func TestPartsAreCheckedAfterAnElimination(t *testing.T) {
	b := complete(4)
	b.Witness.Eliminated, b.Witness.Parts = []int{0}, enumeration(5)
	prooftest.WantRejected(t, "a vertex too many", b, "not in the graph")
}

func TestNoCycleOrRoundingGivesAFalseBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 1500 {
		n := 2 + trial%4
		b, best := randomCutProblem(rng, n, 7)
		b.Witness.Metric = &certificates.CutBound{Exponent: rng.IntN(4) - 1}
		for range rng.IntN(3) {
			row := []int64{rng.Int64N(3)}
			for range 1 + rng.IntN(5) {
				row = append(row, (1+rng.Int64N(int64(n)))*(2*rng.Int64N(2)-1))
			}
			b.Witness.Metric.Cycles = append(b.Witness.Metric.Cycles, row)
		}
		if trial%3 > 0 {
			b.Witness.Denominator, b.Witness.Parts = big.NewInt(1+rng.Int64N(9)), enumeration(n)
		}
		proved, err := verify.Witness(t.Context(), b, verify.Options{})
		if claim := proved.Claim(); err != nil || claim.Upper.Cmp(best) < 0 || claim.LPBound.Cmp(best) < 0 || claim.Lower.Cmp(best) > 0 {
			t.Fatalf("trial %d: got %q, %v; the maximum is %s", trial, proved.Statement(), err, best)
		}
	}
}

func TestACycleProvesTheOptimumOfRoundedWeights(t *testing.T) {
	b := complete(3)
	b.Problem.Weights = []*big.Rat{big.NewRat(1, 3), big.NewRat(1, 5), big.NewRat(1, 7)}
	b.Witness = certificates.CutWitness{Signs: []int8{1, -1, -1}, Denominator: big.NewInt(64),
		Metric: &certificates.CutBound{Cycles: [][]int64{{11, 1, -2, 3}}}}
	proved, err := verify.Witness(t.Context(), b, verify.Options{})
	if claim := proved.Claim(); err != nil || claim.Status != certificates.Optimal || exact.Format(claim.LPBound) != "8/15" {
		t.Fatalf("got %q, %v; want the optimum 8/15", proved.Statement(), err)
	}
	for name, corrupt := range map[string]func(*certificates.CutWitness){
		"denominator 0":        func(w *certificates.CutWitness) { w.Denominator = new(big.Int) },
		"negative denominator": func(w *certificates.CutWitness) { w.Denominator = big.NewInt(-64) },
		"negative multiplier":  func(w *certificates.CutWitness) { w.Metric = &certificates.CutBound{Cycles: [][]int64{{-1, 1, 2, 3}}} },
		"no literal":           func(w *certificates.CutWitness) { w.Metric = &certificates.CutBound{Cycles: [][]int64{{1}}} },
		"literal outside":      func(w *certificates.CutWitness) { w.Metric = &certificates.CutBound{Cycles: [][]int64{{1, 1, 4}}} },
		"eliminated outside":   func(w *certificates.CutWitness) { w.Eliminated = []int{3} },
		"eliminated negative":  func(w *certificates.CutWitness) { w.Eliminated = []int{-1} },
		"penalties":            func(w *certificates.CutWitness) { w.Penalties = prooftest.Vector(1) },
		"contradiction":        func(w *certificates.CutWitness) { w.Contradiction = []int{0} },
	} {
		spoilt := *b
		corrupt(&spoilt.Witness)
		if proved, err := verify.Witness(t.Context(), &spoilt, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s: got %q, %v; want a rejection", name, proved.Statement(), err)
		}
	}
}

func TestFieldsPullTheirSpins(t *testing.T) {
	field := func(v int, h int64) certificates.Field { return certificates.Field{Vertex: v, Value: big.NewRat(h, 1)} }
	b := &certificates.Ising{Problem: complete(2).Problem, Witness: certificates.CutWitness{Signs: []int8{-1, -1}, Parts: enumeration(3)}}
	b.Problem.Fields = []certificates.Field{field(0, 3), field(1, -2)}
	proved, err := verify.Witness(t.Context(), b, verify.Options{})
	if err != nil || !strings.Contains(proved.Statement(), "2 fields") || !strings.HasSuffix(proved.Statement(), "[-4, 0].") {
		t.Errorf("got %q, %v; want [-4, 0]", proved.Statement(), err)
	}
	if (&certificates.MaxCut{Problem: b.Problem}).Validate() == nil {
		t.Error("maxcut takes fields")
	}
	for _, fields := range [][]certificates.Field{{field(2, 1)}, {field(-1, 1)}, {field(0, 0)}, {{}}, {field(1, 1), field(1, 1)}} {
		if b.Problem.Fields = fields; b.Validate() == nil {
			t.Errorf("the fields %v pass", fields)
		}
	}
}

func TestHardClausesBindTheSignsAndNotTheBound(t *testing.T) {
	f := certificates.Formula{Variables: 2, Hard: [][2]int{{1, 2}},
		Clauses: []certificates.Clause{{First: -1, Weight: big.NewRat(3, 1)}, {First: -2, Weight: big.NewRat(2, 1)}}}
	for _, test := range []struct {
		signs     []int8
		penalties []*big.Rat
		want      string // empty for a rejection
	}{
		{[]int8{-1, 1}, prooftest.Vector(2), "subject to 1 hard clause, is exactly 3."},
		{[]int8{1, -1}, prooftest.Vector(9), "lies in [2, 3]."},
		{[]int8{-1, 1}, prooftest.Vector(1), "lies in [3, 4]."},
		{[]int8{-1, 1}, prooftest.Vector(-9), "lies in [3, 5]."},
		{[]int8{-1, 1}, nil, "lies in [3, 5]."},
		{[]int8{-1, -1}, prooftest.Vector(2), ""},
		{[]int8{1}, prooftest.Vector(2), ""},
		{[]int8{-1, 1}, prooftest.Vector(2, 2), ""},
		{[]int8{-1, 1}, []*big.Rat{nil}, ""},
	} {
		b := &certificates.Max2SAT{Problem: f, Witness: certificates.CutWitness{Signs: test.signs, Penalties: test.penalties,
			Parts: enumeration(3), Metric: &certificates.CutBound{}}}
		proved, err := verify.Witness(t.Context(), b, verify.Options{})
		if errors.Is(err, verify.ErrRejected) != (test.want == "") || !strings.HasSuffix(proved.Statement(), test.want) {
			t.Errorf("%v, %v: got %q, %v; want %q", test.signs, test.penalties, proved.Statement(), err, test.want)
		}
	}
	for _, clause := range [][2]int{{1, 3}, {math.MinInt, 1}} {
		if f.Hard[0] = clause; f.Validate() == nil {
			t.Errorf("the hard clause %v passes", clause)
		}
	}
}

func TestSignsMustMeetEachSortOfHardClause(t *testing.T) {
	truths := []int{1, -2}
	for first := -2; first <= 2; first++ {
		for second := -2; second <= 2; second++ {
			b := &certificates.Max2SAT{Problem: certificates.Formula{Variables: 2, Hard: [][2]int{{first, second}}},
				Witness: certificates.CutWitness{Signs: []int8{1, -1}}}
			_, err := verify.Witness(t.Context(), b, verify.Options{})
			if holds := slices.Contains(truths, first) || slices.Contains(truths, second); (err == nil) != holds {
				t.Errorf("%d or %d: got %v", first, second, err)
			}
		}
	}
}

func TestOnlyUnsatisfiableClausesHaveAContradiction(t *testing.T) {
	rng, accepted := rand.New(rand.NewPCG(4, 4)), 0
	for range 20000 {
		b := &certificates.Max2SAT{Problem: certificates.Formula{Variables: 2}}
		for range 1 + rng.IntN(5) {
			b.Problem.Hard = append(b.Problem.Hard, [2]int{rng.IntN(5) - 2, rng.IntN(5) - 2})
		}
		for range 1 + rng.IntN(4) {
			b.Witness.Contradiction = append(b.Witness.Contradiction, rng.IntN(5)-2)
		}
		proved, err := verify.Witness(t.Context(), b, verify.Options{})
		if errors.Is(err, verify.ErrRejected) {
			continue
		}
		accepted++
		for _, truths := range [][]int{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}} {
			fails := func(c [2]int) bool { return !slices.Contains(truths, c[0]) && !slices.Contains(truths, c[1]) }
			if proved.Claim().Status != certificates.Infeasible || !slices.ContainsFunc(b.Problem.Hard, fails) {
				t.Fatalf("%v satisfies %v, but %v gives %q, %v", truths, b.Problem.Hard, b.Witness.Contradiction, proved.Statement(), err)
			}
		}
		for _, more := range []certificates.CutWitness{{Signs: []int8{1, 1}}, {Eliminated: []int{7}}} {
			more.Contradiction = b.Witness.Contradiction
			if _, err := verify.Witness(t.Context(), &certificates.Max2SAT{Problem: b.Problem, Witness: more}, verify.Options{}); err == nil {
				t.Fatalf("%+v passes unread", more)
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d contradictions passed", accepted)
	}
}

func TestAnEdgeOfNoWeightHindersNoElimination(t *testing.T) {
	b := complete(5)
	b.Problem.Weights, b.Witness.Eliminated = prooftest.Vector(1, 1, 1, 0, 0, 0, 0, 0, 0, 0), []int{0}
	prooftest.WantBounds(t, b, "0", "3")
}

func TestAWholeWeightIsNotRoundedUp(t *testing.T) {
	b := complete(2)
	b.Witness.Denominator, b.Witness.Metric = big.NewInt(1), &certificates.CutBound{}
	if proved, err := verify.Witness(t.Context(), b, verify.Options{}); err != nil || exact.Format(proved.Claim().LPBound) != "1" {
		t.Errorf("got %q, %v", proved.Statement(), err)
	}
}
