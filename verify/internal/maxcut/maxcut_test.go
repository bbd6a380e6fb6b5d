package maxcut_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
	"github.com/conecert/conecert/verify/internal/maxcut"
	"github.com/conecert/conecert/verify/internal/proof"
)

// complete returns K_n with the empty cut. Its maximum cut is ⌊n²/4⌋.
func complete(n int) *certificates.MaxCut {
	b := &certificates.MaxCut{Problem: certificates.Graph{Vertices: n}}
	for u := range n {
		b.Witness.Signs = append(b.Witness.Signs, 1)
		for v := u + 1; v < n; v++ {
			b.Problem.Edges = append(b.Problem.Edges, certificates.Edge{U: u, V: v})
		}
	}
	return b
}

func cutTree(n int, nodes ...certificates.CutNode) []certificates.CutPart {
	return []certificates.CutPart{{Vertices: []int{0, 1, 2, 3, 4}[:n], Nodes: nodes}}
}

func cutBranch(u, v int) certificates.CutNode {
	return certificates.CutNode{Branch: &certificates.Edge{U: u, V: v}}
}

// fullWitness uses every field on K₄, each tightly: the maximum cut and both relaxations are 4.
func fullWitness() *certificates.MaxCut {
	b, four := complete(4), big.NewRat(4, 1)
	plus, minus := []*big.Int{big.NewInt(5)}, []*big.Int{big.NewInt(-5)}
	b.Witness = certificates.CutWitness{
		Signs:  []int8{1, 1, -1, -1},
		Dual:   &certificates.CutDual{Y: []*big.Rat{four, four, four, four}, Order: []int{3, 2, 1, 0}},
		Primal: &certificates.CutPrimal{Radius: big.NewInt(5), Rows: [][]*big.Int{plus, plus, minus, minus}},
		Metric: &certificates.CutBound{Exponent: -1, Inequalities: [][]int64{{1, 1, 2, 3}, {1, 1, 2, 4}, {1, 1, 3, 4}, {1, 2, 3, 4}}},
		Parts: cutTree(4, cutBranch(0, 1),
			certificates.CutNode{Bound: &certificates.CutBound{Y: []int64{8, 4, 4}}},
			certificates.CutNode{Search: &certificates.CutSearch{Order: []int{0, 1, 2}, Factor: [][]int32{{0}, {0, 0}, {0, 1, 1}}}}),
	}
	return b
}

func TestWitnessProvesTightBounds(t *testing.T) {
	for name, strip := range map[string]func(*certificates.CutWitness){
		"dual":   func(w *certificates.CutWitness) { w.Metric, w.Parts = nil, nil },
		"metric": func(w *certificates.CutWitness) { w.Dual, w.Parts = nil, nil },
		"tree":   func(w *certificates.CutWitness) { w.Dual, w.Metric = nil, nil },
	} {
		b := fullWitness()
		strip(&b.Witness)
		proved, err := verify.Witness(t.Context(), b, verify.Options{})
		claim := proved.Claim()
		if err != nil || claim.Status != certificates.Optimal || exact.Format(claim.Upper) != "4" || exact.Format(claim.Relaxation.Lower) != "4" {
			t.Errorf("%s alone: got %q, %v; want the optimum 4", name, proved.Statement(), err)
		}
	}
}

// A cut that takes the positive edge of this triangle takes a negative one too.
func TestANegativeLiteralFlipsItsVertex(t *testing.T) {
	b := complete(3)
	b.Problem.Weights = prooftest.Vector(-1, -1, 1)
	b.Witness.Metric = &certificates.CutBound{Inequalities: [][]int64{{1, -1, 2, 3}}}
	proved, err := verify.Witness(t.Context(), b, verify.Options{})
	if err != nil || proved.Claim().LPBound.Sign() != 0 {
		t.Errorf("got %q, %v; want the metric bound 0", proved.Statement(), err)
	}
}

func TestWitnessIsRejectedForEachFault(t *testing.T) {
	type witness = certificates.CutWitness
	bound := func(w *witness) *certificates.CutBound { return w.Parts[0].Nodes[1].Bound }
	search := func(w *witness) *certificates.CutSearch { return w.Parts[0].Nodes[2].Search }
	leaf := certificates.CutNode{}
	for name, corrupt := range map[string]func(*witness){
		"few signs":           func(w *witness) { w.Signs = w.Signs[:3] },
		"a third side":        func(w *witness) { w.Signs[0] = 0 },
		"short y":             func(w *witness) { w.Dual.Y = w.Dual.Y[:3] },
		"lowered y":           func(w *witness) { w.Dual.Y[2] = new(big.Rat).Sub(w.Dual.Y[2], exact.Pow2(-200)) },
		"nil in y":            func(w *witness) { w.Dual.Y[0] = nil },
		"nil in a row":        func(w *witness) { w.Primal.Rows[0] = []*big.Int{nil} },
		"no radius":           func(w *witness) { w.Primal.Radius = nil },
		"negative vertex":     func(w *witness) { w.Parts[0].Vertices[3] = -1 },
		"negative order":      func(w *witness) { search(w).Order[2] = -1 },
		"few rows":            func(w *witness) { w.Primal.Rows = w.Primal.Rows[:3] },
		"long row":            func(w *witness) { w.Primal.Rows[0] = []*big.Int{big.NewInt(5), big.NewInt(1)} },
		"zero radius":         func(w *witness) { w.Primal.Radius, w.Primal.Rows = new(big.Int), make([][]*big.Int, 4) },
		"metric with y":       func(w *witness) { w.Metric.Y = []int64{99, 99, 99, 99} },
		"metric pentagon":     func(w *witness) { w.Metric.Inequalities[0] = []int64{1, 1, 2, 3, 4, 4} },
		"negative multiplier": func(w *witness) { w.Metric.Inequalities[0][0] = -1 },
		"literal 0":           func(w *witness) { w.Metric.Inequalities[0][1] = 0 },
		"literal too high":    func(w *witness) { w.Metric.Inequalities[0][1] = 5 },
		"literal too low":     func(w *witness) { w.Metric.Inequalities[0][1] = math.MinInt64 },
		"high exponent":       func(w *witness) { w.Metric.Exponent = 5000 },
		"low exponent":        func(w *witness) { w.Metric.Exponent = -5000 },
		"even inequality":     func(w *witness) { *bound(w) = certificates.CutBound{Inequalities: [][]int64{{1, 1, 2}}} },
		"empty inequality":    func(w *witness) { bound(w).Inequalities = [][]int64{{}} },
		"long inequality": func(w *witness) {
			*bound(w) = certificates.CutBound{Inequalities: [][]int64{{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}}}
		},
		"leaf's y lowered":     func(w *witness) { bound(w).Y[1]-- },
		"leaf's y short":       func(w *witness) { bound(w).Y = bound(w).Y[:2] },
		"missing leaf":         func(w *witness) { w.Parts[0].Nodes = w.Parts[0].Nodes[:2] },
		"no nodes":             func(w *witness) { w.Parts[0].Nodes = nil },
		"extra leaf":           func(w *witness) { w.Parts[0].Nodes = append(w.Parts[0].Nodes, leaf) },
		"branch on a loop":     func(w *witness) { w.Parts = cutTree(4, cutBranch(1, 1), leaf, leaf) },
		"branch outside":       func(w *witness) { w.Parts = cutTree(4, cutBranch(0, 4), leaf, leaf) },
		"negative branch":      func(w *witness) { w.Parts = cutTree(4, cutBranch(-1, 0), leaf, leaf) },
		"vertex removed twice": func(w *witness) { w.Parts = cutTree(4, cutBranch(0, 1), cutBranch(2, 1), leaf, leaf, leaf) },
		"removed vertex leads": func(w *witness) { w.Parts = cutTree(4, cutBranch(0, 1), cutBranch(1, 2), leaf, leaf, leaf) },
		"part repeats a vertex": func(w *witness) {
			w.Parts = []certificates.CutPart{{Vertices: []int{0, 0}, Nodes: []certificates.CutNode{leaf}}}
		},
		"part outside":          func(w *witness) { w.Parts[0].Vertices[3] = 4 },
		"order repeats":         func(w *witness) { search(w).Order[2] = 1 },
		"order outside":         func(w *witness) { search(w).Order[2] = 3 },
		"order short":           func(w *witness) { search(w).Order = search(w).Order[:2] },
		"factor short":          func(w *witness) { search(w).Factor = search(w).Factor[:2] },
		"factor not triangular": func(w *witness) { search(w).Factor[1] = []int32{1} },
		"factor overflows":      func(w *witness) { search(w).Factor[2] = []int32{math.MinInt32, math.MinInt32, 0} },
	} {
		b := fullWitness()
		corrupt(&b.Witness)
		if proved, err := verify.Witness(t.Context(), b, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s: got %q, %v; want a rejection", name, proved.Statement(), err)
		}
	}
}

func TestBoundsOfWeakWitnesses(t *testing.T) {
	triangle := certificates.CutNode{Bound: &certificates.CutBound{Inequalities: [][]int64{{1, 1, 2, 3}}}}
	blind := certificates.CutNode{Search: &certificates.CutSearch{Order: []int{2, 0, 1, 3}, Factor: [][]int32{{0}, {0, 0}, {0, 0, 0}, {0, 0, 0, 0}}}}
	for _, test := range []struct {
		name  string
		n     int
		parts []certificates.CutPart
		upper string
	}{
		{"no part", 4, nil, "6"},
		{"even degrees make every cut even", 3, nil, "2"},
		{"edges outside the parts count in full", 4, cutTree(3, triangle), "5"},
		{"an edge that leaves a part is not in it", 4, []certificates.CutPart{{Vertices: []int{0, 1}, Nodes: []certificates.CutNode{{}}}}, "6"},
		{"a branch may have a bound of its own", 4, cutTree(4, certificates.CutNode{Branch: &certificates.Edge{V: 1}, Bound: &certificates.CutBound{Y: []int64{4, 4, 4, 4}}},
			certificates.CutNode{}, certificates.CutNode{}), "4"},
		{"a branch may have a search of its own", 4, cutTree(4, certificates.CutNode{Branch: &certificates.Edge{V: 1}, Search: blind.Search},
			certificates.CutNode{}, certificates.CutNode{}), "4"},
		{"an edge goes to one part", 4, append(cutTree(3, triangle), cutTree(3, triangle)...), "5"},
		{"the worse child counts", 4, cutTree(4, cutBranch(0, 1), certificates.CutNode{}, triangle), "5"},
		{"a search finds what the signs missed", 4, cutTree(4, blind), "4"},
	} {
		b := complete(test.n)
		b.Witness.Parts = test.parts
		proved, err := verify.Witness(t.Context(), b, verify.Options{})
		if err != nil || exact.Format(proved.Claim().Upper) != test.upper {
			t.Errorf("%s: got %q, %v; want the upper bound %s", test.name, proved.Statement(), err, test.upper)
		}
	}
}

func TestCheckStopsAndKeepsToItsMemory(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := verify.Witness(stopped, fullWitness(), verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("stopped: got %v", err)
	}
	if _, err := verify.Witness(t.Context(), fullWitness(), verify.Options{MaxMemory: 100}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("100 bytes: got %v", err)
	}
}

// The graph is the path 0–2–1–3. With its far end taken for vertex 0, the edge 1–3 would close a triangle.
func TestAPartTakesOnlyTheEdgesWithinIt(t *testing.T) {
	b := complete(4)
	b.Problem.Weights, b.Witness.Parts = prooftest.Vector(0, 1, 0, 1, 1, 0), cutTree(3, certificates.CutNode{})
	prooftest.WantBounds(t, b, "0", "3")
}

// The search needs more steps than lie between two looks at the context.
func TestASearchThatIsStoppedProvesNothing(t *testing.T) {
	b := complete(14)
	b.Witness.Parts = enumeration(14)
	for looks := 0; ; looks++ {
		left := looks
		found, err := maxcut.CheckMaxCut(countdown{t.Context(), &left}, b, proof.Env{Options: proof.Options{Threads: 1}})
		if left >= 0 {
			if err != nil || looks < 4 || found.Claim.Upper.Cmp(big.NewRat(49, 1)) != 0 {
				t.Errorf("with all %d looks: got %v, %v", looks, found.Claim, err)
			}
			return
		}
		if !errors.Is(err, proof.ErrUndecided) {
			t.Fatalf("stopped after %d looks: got %v, %v", looks, found.Claim, err)
		}
	}
}

// A countdown ends after so many looks at it.
type countdown struct {
	context.Context
	looks *int
}

func (c countdown) Err() error {
	if *c.looks--; *c.looks < 0 {
		return context.Canceled
	}
	return nil
}
