package fuzz

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
	"github.com/conecert/conecert/prove"
)

var cutKinds = []string{"maxcut", "ising", "qubo", "max2sat", "grothendieck"}

// cutGraphs generates graphs on 2 to most vertices. Their weights are equal, small, nearly tied
// or of very different sizes. They shrink by losing an edge.
func cutGraphs(most int) gopter.Gen {
	draw := func(rng *rand.Rand, _ int) certificates.Graph {
		g := certificates.Graph{Vertices: 2 + rng.Intn(most-1)}
		style, density := rng.Intn(5), 0.2+0.8*rng.Float64()
		for u := range g.Vertices {
			for v := u + 1; v < g.Vertices; v++ {
				if rng.Float64() < density {
					g.Edges, g.Weights = append(g.Edges, certificates.Edge{U: u, V: v}), append(g.Weights, cutWeight(rng, style))
				}
			}
		}
		return g
	}
	return Generator(draw, func(g certificates.Graph) iter.Seq[certificates.Graph] {
		return func(yield func(certificates.Graph) bool) {
			for k := range g.Edges {
				less := certificates.Graph{Vertices: g.Vertices,
					Edges: slices.Delete(slices.Clone(g.Edges), k, k+1), Weights: slices.Delete(slices.Clone(g.Weights), k, k+1)}
				if !yield(less) {
					return
				}
			}
		}
	})
}

func cutWeight(rng *rand.Rand, style int) *big.Rat {
	small := big.NewRat(rng.Int63n(15)-5, 1)
	switch style {
	case 0:
		return big.NewRat(1, 1)
	case 1:
		return small.Quo(small, big.NewRat(1+rng.Int63n(9), 1))
	case 2:
		return small.Add(small.Mul(small, exact.Pow10(-30)), big.NewRat(1, 1))
	case 3:
		return small.Mul(small, exact.Pow10(10*rng.Intn(5)-20))
	}
	return small
}

// A cutInstance is a problem with its objective, written from the definition.
type cutInstance struct {
	variables int
	minimise  bool
	objective func(signs []int8) *big.Rat
	body      func(certificates.CutWitness) certificates.Body
	solve     func(prove.CutOptions) (prove.CutResult, error)
	model     *model.Model
}

// newCutInstance reads the weighted pairs of g as a problem of the given kind.
func newCutInstance(kind string, g *certificates.Graph) cutInstance {
	ctx, n := context.Background(), g.Vertices
	switch kind {
	case "maxcut":
		return cutInstance{n, false,
			cutSum(len(g.Edges), func(k int, s []int8) (*big.Rat, int8) { return g.Weights[k], (1 - s[g.Edges[k].U]*s[g.Edges[k].V]) / 2 }),
			func(w certificates.CutWitness) certificates.Body {
				return &certificates.MaxCut{Problem: *g, Witness: w}
			},
			func(o prove.CutOptions) (prove.CutResult, error) { return prove.MaxCut(ctx, g, o) }, model.MaxCut(g)}
	case "ising":
		return cutInstance{n, true,
			cutSum(len(g.Edges), func(k int, s []int8) (*big.Rat, int8) { return g.Weights[k], -s[g.Edges[k].U] * s[g.Edges[k].V] }),
			func(w certificates.CutWitness) certificates.Body { return &certificates.Ising{Problem: *g, Witness: w} },
			func(o prove.CutOptions) (prove.CutResult, error) { return prove.Ising(ctx, g, o) }, model.Ising(g)}
	case "qubo":
		q := &certificates.QUBOProblem{Variables: n - 1, Terms: cutEntries(g, func(e certificates.Edge) (int, int) { return e.U, e.V - 1 })}
		return cutInstance{n - 1, true,
			cutSum(len(q.Terms), func(k int, s []int8) (*big.Rat, int8) {
				return q.Terms[k].Value, max(0, min(s[q.Terms[k].Row], s[q.Terms[k].Col]))
			}),
			func(w certificates.CutWitness) certificates.Body { return &certificates.QUBO{Problem: *q, Witness: w} },
			func(o prove.CutOptions) (prove.CutResult, error) { return prove.QUBO(ctx, q, o) }, model.QUBO(q)}
	case "max2sat":
		f := cutFormula(g)
		holds := func(l int, s []int8) bool { return l > 0 && s[l-1] > 0 || l < 0 && s[-l-1] < 0 }
		return cutInstance{f.Variables, false,
			cutSum(len(f.Clauses), func(k int, s []int8) (*big.Rat, int8) {
				if c := f.Clauses[k]; holds(c.First, s) || holds(c.Second, s) {
					return c.Weight, 1
				}
				return f.Clauses[k].Weight, 0
			}),
			func(w certificates.CutWitness) certificates.Body {
				return &certificates.Max2SAT{Problem: *f, Witness: w}
			},
			func(o prove.CutOptions) (prove.CutResult, error) { return prove.Max2SAT(ctx, f, o) }, model.Max2SAT(f)}
	}
	a := &certificates.Matrix{Rows: n / 2, Cols: n - n/2, Entries: cutEntries(g, func(e certificates.Edge) (int, int) { return e.U, e.V - n/2 })}
	a.Entries = slices.DeleteFunc(a.Entries, func(e certificates.MatrixEntry) bool { return e.Row >= a.Rows || e.Col < 0 })
	return cutInstance{n, false,
		cutSum(len(a.Entries), func(k int, s []int8) (*big.Rat, int8) {
			return a.Entries[k].Value, s[a.Entries[k].Row] * s[a.Rows+a.Entries[k].Col]
		}),
		func(w certificates.CutWitness) certificates.Body {
			return &certificates.Grothendieck{Problem: *a, Witness: w}
		},
		func(o prove.CutOptions) (prove.CutResult, error) { return prove.Grothendieck(ctx, a, o) }, model.Grothendieck(a)}
}

// cutSum returns the sum of terms that each are a coefficient times −1, 0 or 1.
func cutSum(terms int, term func(k int, signs []int8) (*big.Rat, int8)) func([]int8) *big.Rat {
	return func(signs []int8) *big.Rat {
		sum := new(big.Rat)
		for k := range terms {
			if value, factor := term(k, signs); factor > 0 {
				sum.Add(sum, value)
			} else if factor < 0 {
				sum.Sub(sum, value)
			}
		}
		return sum
	}
}

func cutEntries(g *certificates.Graph, place func(certificates.Edge) (row, col int)) (entries []certificates.MatrixEntry) {
	for k, e := range g.Edges {
		if row, col := place(e); g.Weights[k].Sign() != 0 {
			entries = append(entries, certificates.MatrixEntry{Row: row, Col: col, Value: g.Weights[k]})
		}
	}
	return entries
}

// cutFormula has clauses of every shape: empty, unit, with a repeated literal, tautologous and ordinary.
func cutFormula(g *certificates.Graph) *certificates.Formula {
	f := &certificates.Formula{Variables: g.Vertices - 1}
	for k, e := range g.Edges {
		f.Clauses = append(f.Clauses, certificates.Clause{First: e.U * (1 - k%2*2), Second: (e.V - k%3/2) * (1 - k%5%2*2), Weight: new(big.Rat).Abs(g.Weights[k])})
	}
	return f
}

// assignments yields every vector of signs.
func (p cutInstance) assignments(yield func([]int8) bool) {
	for code := range 1 << p.variables {
		signs := make([]int8, p.variables)
		for v := range signs {
			signs[v] = int8(code>>v&1*2 - 1)
		}
		if !yield(signs) {
			return
		}
	}
}

func (p cutInstance) bruteForce() (best *big.Rat) {
	for signs := range p.assignments {
		if value := p.objective(signs); best == nil || (value.Cmp(best) < 0) == p.minimise {
			best = value
		}
	}
	return best
}

// mustSolve returns a complete result.
func (p cutInstance) mustSolve(opts prove.CutOptions) prove.CutResult {
	opts.Threads = 1
	result, err := p.solve(opts)
	if err != nil || !result.Complete {
		panic(fmt.Sprintf("%+v: %v %s", opts, err, result.Reason))
	}
	return result
}
