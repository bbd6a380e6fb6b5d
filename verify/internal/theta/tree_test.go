package theta_test

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/theta"
)

func weighted(g certificates.Graph, weights ...string) certificates.Graph {
	for _, text := range weights {
		weight, _ := new(big.Rat).SetString(text)
		g.VertexWeights = append(g.VertexWeights, weight)
	}
	return g
}

func stableTree(g certificates.Graph, tree string, leaves ...certificates.ThetaUpper) *certificates.Stable {
	return &certificates.Stable{Problem: certificates.GraphProblem{Graph: g}, Witness: certificates.StableWitness{Tree: tree, Leaves: leaves}}
}

func colorTree(g certificates.Graph, tree string) *certificates.Color {
	c := &certificates.Color{Problem: certificates.GraphProblem{Graph: g}, Witness: certificates.ColorWitness{Tree: tree}}
	for v := range g.Vertices {
		c.Witness.Colors = append(c.Witness.Colors, v)
	}
	return c
}

func TestStableTreeProvesItsWorstLeaf(t *testing.T) {
	for tree, upper := range map[string]string{
		".": "3", "?": "3", "!": "3", "e..": "2", "(edcba)a...": "2", "(ab)..": "3", "(ac)..": "4", "()..": "3", "(a).b..": "3",
	} {
		prooftest.WantBounds(t, stableTree(cycle(5), tree), "0", upper)
	}
	prooftest.WantBounds(t, stableTree(cycle(131), "."), "0", "66")
	prooftest.WantBounds(t, stableTree(cycle(131), "Fa.."), "0", "65")
	complement := stableTree(cycle(131), "Fa..")
	complement.Problem.Complement = true
	prooftest.WantBounds(t, complement, "0", "2")
	prooftest.WantBounds(t, stableTree(certificates.Graph{}, "."), "0", "0")
}

func TestStableTreeCountsWeights(t *testing.T) {
	g := weighted(cycle(5), "1/2", "1", "3/2", "2", "5/2")
	prooftest.WantBounds(t, stableTree(g, ""), "0", "15/2")
	prooftest.WantBounds(t, stableTree(g, "e.."), "0", "4")
	prooftest.WantBounds(t, stableTree(g, "(edcba)a..."), "0", "4")
	// The sum carries into a second word.
	prooftest.WantBounds(t, stableTree(weighted(cycle(4), "18446744073709551615", "1", "18446744073709551614", "0"), "."), "0", "36893488147419103229")
	// The larger branch has the smaller low word.
	prooftest.WantBounds(t, stableTree(weighted(cycle(3), "18446744073709551616", "1", "1"), "a.."), "0", "18446744073709551616")
	// It carries out of two words, and a weight is longer than they are.
	prooftest.WantBounds(t, stableTree(weighted(cycle(4), "1.7e38", "1", "1.7e38", "0"), "."), "0", "34"+strings.Repeat("0", 37))
	prooftest.WantBounds(t, stableTree(weighted(cycle(3), "1", "1e60", "1"), "."), "0", "1"+strings.Repeat("0", 60))
}

func TestAWeightedCoverIsOfCliques(t *testing.T) {
	s := stableTree(weighted(cycle(4), "1", "2", "3", "4"), "")
	s.Witness.Upper.Cover = []int{0, 0, 1, 1}
	prooftest.WantBounds(t, s, "0", "6")
	for name, cover := range map[string][]int{"one class": {0, 0, 0, 0}, "too short": {0, 0}, "too long": {0, 0, 1, 1, 2}} {
		s.Witness.Upper.Cover = cover
		prooftest.WantRejected(t, name, s, "upper bound")
	}
}

func TestStableTreeTakesThetaAtALeaf(t *testing.T) {
	upper := pentagon(false).Witness.Upper
	prooftest.WantBounds(t, stableTree(cycle(5), "*", upper), "0", "2")
	prooftest.WantBounds(t, stableTree(weighted(cycle(5), "10", "10", "10", "10", "9"), "*", upper), "0", "22")
	prooftest.WantRejected(t, "other numbering", stableTree(cycle(5), "(acebd)*.", certificates.ThetaUpper{Matrix: upper.Matrix, Unit: upper.Unit}), "on a non-edge")
	prooftest.WantRejected(t, "other size", stableTree(cycle(5), "a.*", upper), "no triangle of its size")
	prooftest.WantRejected(t, "no matrix", stableTree(cycle(5), "*", certificates.ThetaUpper{}), "no triangle of its size")
	prooftest.WantRejected(t, "no bound", stableTree(cycle(5), "*"), "is missing")
	prooftest.WantRejected(t, "no leaf", stableTree(cycle(5), ".", upper), "more bounds")
	prooftest.WantRejected(t, "no tree", stableTree(cycle(5), "", upper), "node is missing")
	upper.Matrix = circulant(false, 1236, 382, -1000, -1000, 382)
	prooftest.WantRejected(t, "indefinite", stableTree(cycle(5), "*", upper), "the tree")
}

func TestRefusesBrokenStableTrees(t *testing.T) {
	for tree, cause := range map[string]string{
		"e.": "node is missing", "e": "node is missing", "(ab": "node is missing", "(ab).": "node is missing", "A": "node is missing",
		"e...": "ends before", "f..": "out of range", "Ba..": "out of range", "ea...": "not among", "e.e..": "not among",
		"(aa)..": "not among", "(ab).a..": "not among", "(ab)c...": "out of range", "+a.": "no digit", "e. .": "no digit",
		"{..": "no digit", "[a..": "no digit",
	} {
		prooftest.WantRejected(t, tree, stableTree(cycle(5), tree), cause)
	}
}

func TestColorTreeProvesItsWorstLeaf(t *testing.T) {
	for tree, lower := range map[string]string{
		".": "0", "+a?": "1", "+a+b!": "2", "+a+bcd+e.+d.+c.": "3", "+a+bcd+e.+d..": "2", "+a+bcd.+d.+c.": "2",
	} {
		prooftest.WantBounds(t, colorTree(cycle(5), tree), lower, "5")
	}
	for tree, cause := range map[string]string{
		"a..": "barred from every class", "+ab..": "barred from every class", "+a+c.": "may join one", "+a+a.": "may join one",
		"+a+bcd+e.+d.": "node is missing", "+a..": "ends before", "+f.": "out of range", "+a*": "no digit",
		"+a+bc.+d.":       "may join one", // what the first child barred is free again
		"+a+bcd.+d.c.+d.": "barred from every class",
	} {
		prooftest.WantRejected(t, tree, colorTree(cycle(5), tree), cause)
	}
	prooftest.WantRejected(t, "an even cycle", colorTree(cycle(6), "+a+bcd+e.+d.+c."), "may join one")
}

// The covers for one word, two words, more words and weights are written apart. Equal weights must change nothing.
func TestAllCoversAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 40, 64, 65, 100, 128, 129, 200} {
		g := certificates.Graph{Vertices: n}
		for u := range n {
			for v := u + 1; v < n; v++ {
				if rng.IntN(3) > 0 {
					g.Edges = append(g.Edges, certificates.Edge{U: u, V: v})
				}
			}
		}
		for _, tree := range []string{".", "a.."} {
			proved, err := verify.Witness(t.Context(), stableTree(weighted(g, slices.Repeat([]string{"1"}, n)...), tree), verify.Options{})
			if err != nil {
				t.Fatal(err)
			}
			prooftest.WantBounds(t, stableTree(g, tree), "0", proved.Claim().Upper.RatString())
		}
	}
}

// randomTree spells a tree that is well formed, but whose vertices are picked blindly.
func randomTree(rng *rand.Rand, n, depth int, coloring bool) string {
	vertex := func() string { return string(rune('a' + rng.IntN(n))) }
	child := func() string { return randomTree(rng, n, depth-1, coloring) }
	switch choice := rng.IntN(6); {
	case depth == 0 || choice == 0:
		return "."
	case coloring && choice < 5:
		return "+" + vertex() + child()
	case choice == 1:
		return "(" + vertex() + vertex() + vertex() + ")" + child() + child()
	}
	return vertex() + child() + child()
}

func TestNoTreeProvesAFalseBound(t *testing.T) {
	const n = 7
	rng, accepted := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for round := range 150 {
		var g certificates.Graph
		var weights []*big.Rat
		for u := range n {
			weight := big.NewRat(rng.Int64N(6), 1+rng.Int64N(2))
			if round%2 == 1 { // near ties, at a length that is about two words
				weight.Add(weight, new(big.Rat).SetFrac(big.NewInt(rng.Int64N(3)), new(big.Int).Lsh(big.NewInt(1), uint(120+round%12))))
			}
			g.Vertices, weights = n, append(weights, weight)
			for v := u + 1; v < n; v++ {
				if rng.IntN(2) == 0 {
					g.Edges = append(g.Edges, certificates.Edge{U: u, V: v})
				}
			}
		}
		heaviest, colors := bruteForce(g, weights)
		heavy := g
		heavy.VertexWeights = weights
		for range 40 {
			tree := randomTree(rng, n, 3, false)
			if proved, err := verify.Witness(t.Context(), stableTree(heavy, tree), verify.Options{}); err == nil {
				if accepted[false]++; proved.Claim().Upper.Cmp(heaviest) < 0 {
					t.Fatalf("%s proves %v for %v", tree, proved.Claim().Upper, heavy)
				}
			}
			tree = "+a" + randomTree(rng, n, 3, true)
			if proved, err := verify.Witness(t.Context(), colorTree(g, tree), verify.Options{}); err == nil {
				if accepted[true]++; proved.Claim().Lower.Cmp(big.NewRat(int64(colors), 1)) > 0 {
					t.Fatalf("%s proves %v colours for %v", tree, proved.Claim().Lower, g)
				}
			}
		}
	}
	if accepted[false] < 1000 || accepted[true] < 1000 {
		t.Errorf("too few trees were accepted to show anything: %v", accepted)
	}
}

func bruteForce(g certificates.Graph, weights []*big.Rat) (heaviest *big.Rat, colors int) {
	heaviest = new(big.Rat)
	needed := slices.Repeat([]int{g.Vertices}, 1<<g.Vertices)
	needed[0] = 0
	for set := 1; set < len(needed); set++ {
		if slices.ContainsFunc(g.Edges, func(e certificates.Edge) bool { return set>>e.U&(set>>e.V)&1 != 0 }) {
			continue
		}
		weight := new(big.Rat)
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			weight.Add(weight, weights[bits.TrailingZeros(rest)])
		}
		if weight.Cmp(heaviest) > 0 {
			heaviest = weight
		}
		for others := range needed {
			needed[others|set] = min(needed[others|set], needed[others]+1)
		}
	}
	return heaviest, needed[len(needed)-1]
}

func TestTreesKeepTheLimits(t *testing.T) {
	deep := colorTree(cycle(5), "+a"+strings.Repeat("a", 1<<18))
	if _, err := verify.Witness(t.Context(), deep, verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("a deep tree gives %v", err)
	}
	if _, err := verify.Witness(t.Context(), stableTree(cycle(5), strings.Repeat("()", 1<<18)), verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("deep splits give %v", err)
	}
	if _, err := verify.Witness(t.Context(), colorTree(certificates.Graph{Vertices: 100_000}, "+a."), verify.Options{MaxMemory: 1 << 29}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("a wide graph to colour gives %v", err)
	}
	wide := stableTree(certificates.Graph{Vertices: 1_000_000}, ".")
	if _, err := verify.Witness(t.Context(), wide, verify.Options{MaxMemory: 1 << 30}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("a wide graph gives %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := verify.Witness(ended, stableTree(cycle(5), strings.Repeat("().", 1<<15)+"."), verify.Options{}); !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("an ended context gives %v", err)
	}
}

func TestWeightedTheta(t *testing.T) {
	body := pentagon(false)
	body.Problem.Graph = weighted(cycle(5), "2/3", "2/3", "2/3", "2/3", "2/3")
	prooftest.WantBounds(t, body, "559/375", "2237/1500")
	body.Problem.Graph = weighted(cycle(5), "1", "1", "1", "1", "2")
	prooftest.WantBounds(t, body, "4163/1500", "4") // X gives 16652/6000, and the cover 1 + 1 + 2
	body.Witness.Upper.Cover = nil
	prooftest.WantBounds(t, body, "4163/1500", "2237/500")
	proved, _ := verify.Witness(t.Context(), body, verify.Options{})
	if !strings.Contains(proved.Statement(), "weighted") {
		t.Errorf("the statement is %q", proved.Statement())
	}
	body.Problem.Graph = weighted(cycle(5), "0", "0", "0", "0", "0")
	prooftest.WantRejected(t, "no weight", body, "matrix is zero")
	body = pentagon(true)
	body.Problem.Graph = weighted(cycle(5), "1", "1", "1", "1", "2")
	prooftest.WantRejected(t, "a group", body, "must be a triangle")
}

func TestRefusesWeightsThatMeanNothing(t *testing.T) {
	g := weighted(cycle(3), "1", "2", "3")
	prooftest.WantRejected(t, "color", colorTree(g, ""), "vertex weights")
	prooftest.WantRejected(t, "shannon", &certificates.Shannon{
		Problem: certificates.GraphProblem{Graph: g}, Witness: certificates.ShannonWitness{Power: 1, Root: new(big.Rat)},
	}, "vertex weights")
	prooftest.WantRejected(t, "few", stableTree(weighted(cycle(3), "1", "2"), ""), "2 vertex weights")
	prooftest.WantRejected(t, "negative", stableTree(weighted(cycle(3), "1", "-2", "1"), ""), "negative")
	prooftest.WantRejected(t, "missing", stableTree(weighted(cycle(3), "1", "none", "1"), ""), "missing")
}

func TestWeightsThatDoNotFitAreRefused(t *testing.T) {
	g, env := weighted(cycle(5), "1/999", "1", "1", "1", "1"), proof.Env{Options: proof.Options{MaxMemory: 1}}
	w := pentagon(false).Witness
	_, stable := theta.CheckStable(t.Context(), stableTree(g, ""), env)
	_, lower := theta.Check(t.Context(), &certificates.Theta{Problem: certificates.ThetaProblem{Graph: g}, Witness: certificates.ThetaWitness{Lower: w.Lower}}, env)
	_, upper := theta.Check(t.Context(), &certificates.Theta{Problem: certificates.ThetaProblem{Graph: g}, Witness: certificates.ThetaWitness{Upper: w.Upper}}, env)
	for k, err := range []error{stable, lower, upper} {
		if !errors.Is(err, proof.ErrMemory) {
			t.Errorf("check %d: got %v", k, err)
		}
	}
}

// Only the subgraph takes long enough for the context to be asked, so it is left half built.
func TestASubgraphThatIsCutShortBoundsNothing(t *testing.T) {
	tree := "("
	for v := 26; v < 26*26; v++ {
		tree += string([]rune{'A' + rune(v/26), 'a' + rune(v%26)})
	}
	body := stableTree(cycle(26*26), tree+")..")
	prooftest.WantBounds(t, body, "0", "338")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if found, err := theta.CheckStable(ended, body, proof.Env{}); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("got %v, %v", found.Claim, err)
	}
}
