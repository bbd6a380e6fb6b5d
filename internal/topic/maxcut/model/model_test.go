package model_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/maxcut/cuttest"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
)

// A term is a weight times a function of two signs.
type term struct {
	u, v   int
	weight *big.Rat
}

func randomTerms(random *rand.Rand, n int) (terms []term) {
	for u := range n {
		for v := u; v < n; v++ {
			terms = append(terms, term{u, v, big.NewRat(random.Int64N(19)-9, 1+random.Int64N(6))})
		}
	}
	return terms
}

// agrees compares the model, at every cut, with Σ weight·factor(term, signs).
func agrees(t *testing.T, m *model.Model, terms []term, factor func(e term, s []int8) int8) {
	t.Helper()
	for x := range cuttest.Cuts(m.Graph.N) {
		want := new(big.Rat)
		for _, e := range terms {
			times := big.NewRat(int64(factor(e, m.Signs(x))), 1)
			want.Add(want, times.Mul(times, e.weight))
		}
		if got := m.Objective(new(big.Rat).SetInt(m.Graph.Weight(x))); got.Cmp(want) != 0 {
			t.Fatalf("at %v: got %v; want %v", x, got, want)
		}
	}
}

func TestModelsAgreeWithTheirObjectives(t *testing.T) {
	const n = 4
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		terms := randomTerms(random, n)
		var edges []term
		g := &certificates.Graph{Vertices: n}
		var entries []certificates.MatrixEntry
		formula := &certificates.Formula{Variables: n}
		for _, e := range terms {
			entries = append(entries, certificates.MatrixEntry{Row: e.u, Col: e.v, Value: e.weight})
			clause := certificates.Clause{First: e.u + 1, Weight: e.weight}
			if e.u != e.v {
				clause.Second = -(e.v + 1)
				edges = append(edges, e)
				g.Edges, g.Weights = append(g.Edges, certificates.Edge{U: e.u, V: e.v}), append(g.Weights, e.weight)
			}
			formula.Clauses = append(formula.Clauses, clause)
		}
		agrees(t, model.MaxCut(g), edges, func(e term, s []int8) int8 { return (1 - s[e.u]*s[e.v]) / 2 })
		agrees(t, model.Ising(g), edges, func(e term, s []int8) int8 { return -s[e.u] * s[e.v] })
		agrees(t, model.QUBO(&certificates.QUBOProblem{Variables: n, Terms: entries}), terms,
			func(e term, s []int8) int8 { return (1 + s[e.u]) * (1 + s[e.v]) / 4 })
		agrees(t, model.Grothendieck(&certificates.Matrix{Rows: n, Cols: n, Entries: entries}), terms,
			func(e term, s []int8) int8 { return s[e.u] * s[n+e.v] })
		agrees(t, model.Max2SAT(formula), terms, func(e term, s []int8) int8 {
			if s[e.u] > 0 || e.u != e.v && s[e.v] < 0 {
				return 1
			}
			return 0
		})
	}
}

func TestRelaxationHasTheObjectiveAtEveryCut(t *testing.T) {
	m := model.Ising(cuttest.Random(5, 1))
	objective := m.Relaxation().Matrices()[0]
	for x := range cuttest.Cuts(m.Graph.N) {
		got := new(big.Rat)
		for _, e := range objective {
			times := m.Sense * int64(x[e.Row]*x[e.Col])
			if e.Row != e.Col {
				times *= 2
			}
			got.Add(got, new(big.Rat).Mul(e.Value, big.NewRat(times, 1)))
		}
		if want := m.Objective(new(big.Rat).SetInt(m.Graph.Weight(x))); got.Cmp(want) != 0 {
			t.Fatalf("at %v: got %v; want %v", x, got, want)
		}
	}
}

func TestFamiliesHaveTheirDensities(t *testing.T) {
	const n = 200
	for family, chance := range map[model.Family]float64{"A": 0.5, "B": 1, "C": 0.05, "D": 0.075} {
		g := family.Graph(n, 1)
		mean := chance * n * (n - 1) / 2
		if math.Abs(float64(len(g.Edges))-mean) > 5*math.Sqrt(mean) || !slices.Equal(g.Edges, family.Graph(n, 1).Edges) {
			t.Errorf("%s: %d edges, for a mean of %v, or others the second time", family, len(g.Edges), mean)
		}
	}
	for _, name := range []string{"", "E", "AB"} {
		if _, err := model.ParseFamily(name); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}

func TestBytesCoverTheWeightsOverACommonDenominator(t *testing.T) {
	body := &certificates.MaxCut{Problem: *cuttest.Complete(60)}
	for k := range body.Problem.Edges {
		body.Problem.Weights = append(body.Problem.Weights, big.NewRat(1, int64(1e9+k)))
	}
	bits := 0
	for _, e := range model.MaxCut(&body.Problem).Graph.Edges {
		bits += e.Weight.BitLen()
	}
	if estimate := model.NewDraft(body).Bytes(); estimate < float64(bits/8) || estimate > float64(bits) {
		t.Errorf("%v bytes for weights of %d bits", estimate, bits)
	}
}

func TestShortenMovesWeightsNoFurtherThanItSays(t *testing.T) {
	g := cuttest.Complete(20)
	for k := range g.Edges {
		g.Weights = append(g.Weights, big.NewRat(int64(k%3-1), int64(1e9+k)))
	}
	draft := model.NewDraft(&certificates.Ising{Problem: *g})
	moved := draft.Shorten(5)
	short, long, total := draft.Model(), model.Ising(g), new(big.Rat)
	for k, e := range long.Graph.Edges {
		difference := new(big.Rat).SetFrac(e.Weight, long.Denominator)
		difference.Sub(difference, new(big.Rat).SetFrac(short.Graph.Edges[k].Weight, short.Denominator))
		total.Add(total, difference.Abs(difference))
	}
	if total.Sign() == 0 || total.Cmp(moved) > 0 || moved.Cmp(big.NewRat(1, 1e18)) > 0 || short.Denominator.BitLen() > 256 {
		t.Errorf("moved by %v of %v, to a denominator of %d bits", total.FloatString(60), moved.FloatString(60), short.Denominator.BitLen())
	}
}
