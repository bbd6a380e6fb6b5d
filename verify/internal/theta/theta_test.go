package theta_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func cycle(n int) certificates.Graph {
	g := certificates.Graph{Vertices: n, Edges: []certificates.Edge{{U: 0, V: n - 1}}}
	for v := range n - 1 {
		g.Edges = append(g.Edges, certificates.Edge{U: v, V: v + 1})
	}
	slices.SortFunc(g.Edges, certificates.Edge.Compare)
	return g
}

// circulant returns the matrix with this first row, as a triangle or in the group's form.
func circulant(asGroup bool, row ...int64) *certificates.ThetaMatrix {
	m := &certificates.ThetaMatrix{}
	for u := range row {
		if asGroup {
			m.Orders, m.Elements, m.Entries = []int{len(row)}, append(m.Elements, u), append(m.Entries, big.NewInt(row[u]))
			continue
		}
		for v := range u + 1 {
			m.Entries = append(m.Entries, big.NewInt(row[u-v]))
		}
	}
	return m
}

// pentagon proves 2.236 ≤ θ ≤ 2.237. A unit less on either diagonal makes its matrix indefinite.
func pentagon(asGroup bool) *certificates.Theta {
	return &certificates.Theta{
		Problem: certificates.ThetaProblem{Graph: cycle(5)},
		Witness: certificates.ThetaWitness{
			Lower: certificates.ThetaLower{Set: []int{0, 2}, Matrix: circulant(asGroup, 1000, 0, 618, 618, 0)},
			Upper: certificates.ThetaUpper{
				Cover: []int{0, 0, 1, 1, 2}, Unit: big.NewInt(1000), Matrix: circulant(asGroup, 1237, 382, -1000, -1000, 382),
			},
		},
	}
}

func TestAcceptsThePentagon(t *testing.T) {
	for _, asGroup := range []bool{false, true} {
		body := pentagon(asGroup)
		prooftest.WantBounds(t, body, "559/250", "2237/1000")
		body.Witness.Lower.Matrix, body.Witness.Upper.Matrix = nil, nil
		prooftest.WantBounds(t, body, "2", "3")
		body.Witness = certificates.ThetaWitness{}
		prooftest.WantBounds(t, body, "0", "5")
	}
}

func TestAcceptsSingularMatrices(t *testing.T) {
	for _, asGroup := range []bool{false, true} {
		body := &certificates.Theta{Problem: certificates.ThetaProblem{Graph: cycle(6), Complement: true}}
		body.Witness.Lower.Matrix = circulant(asGroup, 2, 1, 0, 0, 0, 1)
		body.Witness.Upper = certificates.ThetaUpper{Unit: big.NewInt(1), Matrix: circulant(asGroup, 1, -1, 1, -1, 1, -1)}
		prooftest.WantBounds(t, body, "2", "2")
	}
}

func TestRefusesEachBrokenCondition(t *testing.T) {
	type theta = certificates.Theta
	for _, asGroup := range []bool{false, true} {
		lower := func(row ...int64) func(*theta) {
			return func(b *theta) { b.Witness.Lower.Matrix = circulant(asGroup, row...) }
		}
		upper := func(row ...int64) func(*theta) {
			return func(b *theta) { b.Witness.Upper.Matrix = circulant(asGroup, row...) }
		}
		prime := func(then func(*theta)) func(*theta) {
			return func(b *theta) { b.Problem.Prime = true; then(b) }
		}
		for name, c := range map[string]struct {
			corrupt func(*theta)
			cause   string
		}{
			"X indefinite":      {lower(999, 0, 618, 618, 0), "lower bound"},
			"X on an edge":      {lower(1, 1, 1, 1, 1), "not zero on an edge"},
			"X negative":        {prime(lower(9, 0, -1, -1, 0)), "negative entry"},
			"X zero":            {lower(0, 0, 0, 0, 0), "matrix is zero"},
			"X too small":       {lower(1, 0, 0, 0), "rejected"},
			"Z indefinite":      {upper(1236, 382, -1000, -1000, 382), "upper bound"},
			"Z above the unit":  {upper(1237, 382, -999, -999, 382), "on a non-edge"},
			"Z above, prime":    {prime(upper(1237, 382, -999, -999, 382)), "on a non-edge"},
			"Z below the unit":  {upper(9999, 382, -1001, -1001, 382), "on a non-edge"},
			"no unit":           {func(b *theta) { b.Witness.Upper.Unit = nil }, "unit is not positive"},
			"negative unit":     {func(b *theta) { upper(1, 1, 1, 1, 1)(b); b.Witness.Upper.Unit = big.NewInt(-1) }, "unit is not positive"},
			"missing entry":     {func(b *theta) { b.Witness.Lower.Matrix.Entries[1] = nil }, "missing"},
			"set with an edge":  {func(b *theta) { b.Witness.Lower.Set = []int{0, 2, 4} }, "exclude each other"},
			"set with a repeat": {func(b *theta) { b.Witness.Lower.Set = []int{0, 2, 2} }, "repeated"},
			"set out of range":  {func(b *theta) { b.Witness.Lower.Set = []int{0, 2, 5} }, "out of range"},
			"set negative":      {func(b *theta) { b.Witness.Lower.Set = []int{-1, 0, 2} }, "out of range"},
			"cover no clique":   {func(b *theta) { b.Witness.Upper.Cover = []int{0, 0, 1, 1, 1} }, "exclude each other"},
			"cover too short":   {func(b *theta) { b.Witness.Upper.Cover = []int{0, 0, 1, 1} }, "4 entries"},
			"the complement":    {func(b *theta) { b.Problem.Complement = true }, "exclude each other"},
			"an edge less":      {func(b *theta) { b.Problem.Graph.Edges = b.Problem.Graph.Edges[1:]; b.Witness.Upper.Cover = nil }, "on a non-edge"},
			"an edge more": {func(b *theta) {
				b.Problem.Graph.Edges = slices.Insert(b.Problem.Graph.Edges, 3, certificates.Edge{U: 1, V: 3})
			}, "not zero on an edge"},
			"weights": {func(b *theta) { b.Problem.Graph.Weights = slices.Repeat([]*big.Rat{big.NewRat(2, 1)}, 5) }, "weights"},
		} {
			body := pentagon(asGroup)
			c.corrupt(body)
			prooftest.WantRejected(t, name, body, c.cause)
		}
	}
}

func TestTakesTheLargestDiagonalEntry(t *testing.T) {
	body := pentagon(false)
	body.Witness.Upper.Matrix.Entries[5] = big.NewInt(1500)
	prooftest.WantBounds(t, body, "559/250", "5/2")
}

func TestRefusesBrokenGroups(t *testing.T) {
	for name, c := range map[string]struct {
		corrupt func(*certificates.ThetaMatrix)
		cause   string
	}{
		"unsymmetric":       {func(m *certificates.ThetaMatrix) { m.Entries[2] = big.NewInt(617) }, "not symmetric"},
		"order zero":        {func(m *certificates.ThetaMatrix) { m.Orders = []int{0, 5} }, "not factors"},
		"orders overflow":   {func(m *certificates.ThetaMatrix) { m.Orders = []int{5, 1 << 30, 1 << 30, 1 << 4} }, "not factors"},
		"group too small":   {func(m *certificates.ThetaMatrix) { m.Orders = []int{4} }, "must each number"},
		"element repeated":  {func(m *certificates.ThetaMatrix) { m.Elements[4] = 3 }, "repeated"},
		"element too large": {func(m *certificates.ThetaMatrix) { m.Elements[0] = 5 }, "out of range"},
		"elements swapped":  {func(m *certificates.ThetaMatrix) { m.Elements = []int{1, 0, 2, 3, 4} }, "not zero on an edge"},
	} {
		body := pentagon(true)
		c.corrupt(body.Witness.Lower.Matrix)
		prooftest.WantRejected(t, name, body, c.cause)
	}
}

// Ratios of Fibonacci numbers leave an eigenvalue far closer to zero than the cosines are accurate.
// It must not be taken for zero, since its conjugate is large.
func TestGroupTellsATinyEigenvalueFromZero(t *testing.T) {
	small, large := big.NewInt(1), big.NewInt(1)
	for range 301 {
		small, large = large, new(big.Int).Add(small, large)
	}
	for range 2 { // one of two successive ratios lies on each side
		body := pentagon(true)
		body.Witness.Lower.Matrix.Entries = []*big.Int{large, new(big.Int), small, small, new(big.Int)}
		if _, err := verify.Witness(context.Background(), body, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
			t.Errorf("got %v, want undecided", err)
		}
		small, large = large, new(big.Int).Add(small, large)
	}
}

func TestSandwichCheckers(t *testing.T) {
	w, problem := pentagon(false).Witness, certificates.GraphProblem{Graph: cycle(5)}
	stable := &certificates.Stable{Problem: problem, Witness: certificates.StableWitness{Set: []int{1, 3}, Upper: w.Upper}}
	prooftest.WantBounds(t, stable, "2", "2")
	stable.Witness.Set = []int{1, 2}
	prooftest.WantRejected(t, "stable", stable, "exclude each other")

	color := &certificates.Color{Problem: problem, Witness: certificates.ColorWitness{Colors: []int{0, 1, 0, 1, 7}}}
	color.Witness.Lower.Matrix = circulant(false, 1000, 618, 0, 0, 618)
	prooftest.WantBounds(t, color, "3", "3")
	color.Witness.Colors[4] = 0
	prooftest.WantRejected(t, "color", color, "exclude each other")
	color.Witness.Colors[4], color.Witness.Lower.Matrix = 2, w.Lower.Matrix
	prooftest.WantRejected(t, "theta of the graph itself", color, "not zero on an edge")
}

func TestShannonChecker(t *testing.T) {
	pentagon := func() *certificates.Shannon {
		return &certificates.Shannon{Problem: certificates.GraphProblem{Graph: cycle(5)}, Witness: certificates.ShannonWitness{
			Power: 2, Words: [][]int{{0, 0}, {1, 2}, {2, 4}, {3, 1}, {4, 3}}, Root: big.NewRat(559, 250), Upper: pentagon(false).Witness.Upper,
		}}
	}
	prooftest.WantBounds(t, pentagon(), "559/250", "2237/1000")
	type witness = certificates.ShannonWitness
	for cause, corrupt := range map[string]func(*witness){
		"exceeds the number":  func(w *witness) { w.Root = big.NewRat(22361, 10000) },
		"words 0 and 4":       func(w *witness) { w.Words[4] = []int{4, 4} },
		"words 3 and 5":       func(w *witness) { w.Words = append(w.Words, w.Words[3]) },
		"no vertex":           func(w *witness) { w.Words = append(w.Words, []int{5, 5}) },
		"word 5 has a letter": func(w *witness) { w.Words = append(w.Words, []int{-1, -1}) },
		"have 2 letters":      func(w *witness) { w.Words[0] = []int{0, 0, 0} },
		"root not negative":   func(w *witness) { w.Root = big.NewRat(-1, 1) },
		"must be positive":    func(w *witness) { w.Power = 0 },
		"on a non-edge":       func(w *witness) { w.Upper.Matrix = circulant(false, 9999, 0, -1001, -1001, 0) }, // a bound on θ′ only
	} {
		body := pentagon()
		corrupt(&body.Witness)
		prooftest.WantRejected(t, cause, body, cause)
	}
}

func TestOnlyThetaPrimeForbidsANegativeEntry(t *testing.T) {
	body := pentagon(false)
	body.Witness.Lower.Matrix = circulant(false, 9, 0, -1, -1, 0)
	prooftest.WantBounds(t, body, "2", "2237/1000") // the set is better than this matrix
}

func TestATriangleHasNoElements(t *testing.T) {
	body := pentagon(false)
	body.Witness.Lower.Matrix.Elements = []int{0, 1, 2, 3, 4}
	prooftest.WantRejected(t, "elements", body, "not a triangle")
}

func TestAHugePowerOfTheRootIsNotComputed(t *testing.T) {
	body := &certificates.Shannon{Problem: certificates.GraphProblem{Graph: cycle(5)}, Witness: certificates.ShannonWitness{Power: 1 << 30, Root: big.NewRat(1, 1)}}
	if _, err := verify.Witness(t.Context(), body, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

// All eigenvalues but one are 0, and rounding puts some of them below it.
func TestAGroupMatrixOfRankOneIsAccepted(t *testing.T) {
	for n := 2; n <= 12; n++ {
		body := &certificates.Theta{Problem: certificates.ThetaProblem{Graph: certificates.Graph{Vertices: n}}}
		body.Witness.Lower.Matrix = circulant(true, slices.Repeat([]int64{1}, n)...)
		prooftest.WantBounds(t, body, fmt.Sprint(n), fmt.Sprint(n))
		body.Problem.Graph.Vertices, body.Witness.Lower.Matrix = 2*n, circulant(true, slices.Repeat([]int64{1, -1}, n)...)
		prooftest.WantBounds(t, body, "0", fmt.Sprint(2*n))
	}
}
