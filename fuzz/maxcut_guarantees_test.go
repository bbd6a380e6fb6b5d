package fuzz

import (
	"math"
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
	"github.com/conecert/conecert/prove"
)

const cutPrecision = 96

// cutAlpha is the ratio of Goemans and Williamson, rounded down.
var cutAlpha = big.NewRat(8785672057, 1e10)

// cutRounding is the relaxation's solution from a certificate. Its Gram matrix, with the diagonal
// raised to 1, is exactly feasible.
type cutRounding struct {
	cutInstance
	result prove.CutResult
	primal *certificates.CutPrimal
}

func newCutRounding(kind string, g *certificates.Graph, method string) cutRounding {
	r := cutRounding{cutInstance: newCutInstance(kind, g)}
	r.result = r.mustSolve(prove.CutOptions{Method: method})
	switch b := r.result.Certificate.Body.(type) {
	case *certificates.MaxCut:
		r.primal = b.Witness.Primal
	case *certificates.Max2SAT:
		r.primal = b.Witness.Primal
	case *certificates.Grothendieck:
		r.primal = b.Witness.Primal
	}
	return r
}

func (r cutRounding) gram(u, v int) *big.Rat {
	dot := exact.NewRows([][]*big.Int{r.primal.Rows[u], r.primal.Rows[v]}).Dot(new(big.Int), 0, 1)
	return new(big.Rat).SetFrac(dot, new(big.Int).Mul(r.primal.Radius, r.primal.Radius))
}

// values returns the objective at the Gram matrix, and a lower bound on its exact expectation after
// a random hyperplane, which makes each product of signs (2/π) arcsin of the entry.
func (r cutRounding) values() (relaxed, expected *big.Rat) {
	relaxed, expected = new(big.Rat), new(big.Rat)
	for _, e := range r.model.Graph.Edges {
		entry, half := r.gram(e.U, e.V), new(big.Rat).SetFrac(e.Weight, big.NewInt(2))
		angle, _ := exact.RatInterval(entry, cutPrecision).Asin()
		product, _ := angle.Scale(1).Quo(exact.Pi(cutPrecision))
		mean := exact.Int64Interval(1, cutPrecision).Sub(product).Mul(exact.RatInterval(half, cutPrecision))
		expected.Add(expected, mean.Lower())
		relaxed.Add(relaxed, entry.Mul(entry.Sub(big.NewRat(1, 1), entry), half))
	}
	return r.model.Objective(relaxed), r.model.Objective(expected)
}

// cutMeets reports whether value − base ≥ ratio·(relaxed − base), up to the width of intervals at the scale of g.
func cutMeets(g *certificates.Graph, value, ratio, relaxed, base *big.Rat) bool {
	goal := new(big.Rat).Sub(relaxed, base)
	goal.Add(goal.Mul(goal, ratio), base)
	for _, w := range g.Weights {
		goal.Sub(goal, new(big.Rat).Mul(new(big.Rat).Abs(w), exact.Pow2(16-cutPrecision)))
	}
	return value.Cmp(goal) >= 0
}

func cutGoemansWilliamson(kind string, ratio *big.Rat) gopter.Prop {
	return prop.ForAll(func(g certificates.Graph) bool {
		r, base := newCutRounding(kind, &g, "gw"), new(big.Rat)
		for _, w := range g.Weights {
			if kind == "maxcut" && w.Sign() < 0 {
				base.Add(base, w)
			}
		}
		relaxed, expected := r.values()
		return cutMeets(&g, expected, ratio, relaxed, base) && cutMeets(&g, r.result.Proved.Claim().Lower, ratio, relaxed, base)
	}, cutGraphs(8))
}

// cutNesterov rounds max xᵀQx for Q = BᵀB, where B has the weights of g above its diagonal. That is tr Q + 2·Σ Q_uv + the cut of weights −4·Q_uv.
func cutNesterov(ratio *big.Rat) gopter.Prop {
	return prop.ForAll(func(b certificates.Graph) bool {
		g, constant := certificates.Graph{Vertices: b.Vertices}, new(big.Rat)
		for u := range b.Vertices {
			for v := u; v < b.Vertices; v++ {
				q := new(big.Rat)
				for j, e := range b.Edges {
					for k, f := range b.Edges {
						if e.U == f.U && e.V == u && f.V == v {
							q.Add(q, new(big.Rat).Mul(b.Weights[j], b.Weights[k]))
						}
					}
				}
				if constant.Add(constant, q); u < v {
					constant.Add(constant, q)
					g.Edges, g.Weights = append(g.Edges, certificates.Edge{U: u, V: v}), append(g.Weights, q.Mul(q, big.NewRat(-4, 1)))
				}
			}
		}
		relaxed, expected := newCutRounding("maxcut", &g, "gw").values()
		return cutMeets(&g, expected, ratio, relaxed, constant.Neg(constant))
	}, cutGraphs(7))
}

// cutKrivine compares the expectation of the rounding's own vectors, which are floats, with ratio times the relaxation.
func cutKrivine(ratio float64) gopter.Prop {
	return prop.ForAll(func(g certificates.Graph) bool {
		r, n := newCutRounding("grothendieck", &g, "krivine"), g.Vertices
		x := dense.New(n, n)
		for k := range x.Data {
			if x.Data[k], _ = r.gram(k/n, k%n).Float64(); k/n == k%n {
				x.Data[k] = 1
			}
		}
		vectors := heuristic.KrivineVectors(1, graph.Factor(x, 1e-15), n/2)
		expected, size := 0.0, 0.0
		for _, e := range r.result.Certificate.Body.(*certificates.Grothendieck).Problem.Entries {
			a, _ := e.Value.Float64()
			expected += a * 2 / math.Pi * math.Asin(dense.Dot(vectors.Row(e.Row), vectors.Row(n/2+e.Col)))
			size += math.Abs(a)
		}
		value, _ := r.values()
		relaxed, _ := value.Float64()
		found, _ := r.result.Proved.Claim().Lower.Float64()
		return math.Abs(expected-ratio*relaxed) <= 1e-9*size && found >= ratio*relaxed-1e-5*size
	}, cutGraphs(9))
}

func TestCutRoundingGuarantees(t *testing.T) {
	s := NewSuite(t).Costly(3)
	s.Holds("Goemans and Williamson, for cuts", cutGoemansWilliamson("maxcut", cutAlpha))
	s.Holds("Goemans and Williamson, for Max-2-SAT", cutGoemansWilliamson("max2sat", cutAlpha))
	s.Holds("Nesterov's 2/π", cutNesterov(big.NewRat(6366197723, 1e10)))
	s.Holds("Krivine's (2/π) ln(1 + √2)", cutKrivine(2/math.Pi*math.Log(1+math.Sqrt2)))
	s = NewSuite(t)
	s.Falsifies("0.95 for cuts", cutGoemansWilliamson("maxcut", big.NewRat(95, 100)))
	s.Falsifies("0.99 for Max-2-SAT", cutGoemansWilliamson("max2sat", big.NewRat(99, 100)))
	s.Falsifies("0.99 for semidefinite forms", cutNesterov(big.NewRat(99, 100)))
	s.Falsifies("0.57 for Krivine's rounding", cutKrivine(0.57))
}
