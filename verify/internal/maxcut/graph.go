package maxcut

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A graph is a function of signs x: a constant, plus the weight of each edge whose ends have different signs.
type graph struct {
	size     int
	constant *big.Int
	edges    []certificates.Edge // U < V, each pair once
	weights  []*big.Int
	place    map[certificates.Edge]int
}

func newGraph(size, edges int) *graph {
	return &graph{size: size, constant: new(big.Int), place: make(map[certificates.Edge]int, edges)}
}

// add adds weight to the edge between u and v. A loop is never cut.
func (g *graph) add(u, v int, weight *big.Int) {
	if u == v {
		return
	}
	edge := certificates.Edge{U: min(u, v), V: max(u, v)}
	if k, found := g.place[edge]; found {
		g.weights[k].Add(g.weights[k], weight)
		return
	}
	g.place[edge] = len(g.edges)
	g.edges = append(g.edges, edge)
	g.weights = append(g.weights, new(big.Int).Set(weight))
}

// addSquare adds factor·(Σ b_k·x[vertices_k])²/4, which is factor·((Σb)²/4 − Σ_{j<k} b_j·b_k·d_jk),
// d_jk being 1 if the two vertices have different signs. The factor is a multiple of 4, and |b_k| ≤ 2^31.
func (g *graph) addSquare(factor *big.Int, vertices []int, b []int64) {
	term, sum := new(big.Int), int64(0)
	for k, v := range vertices {
		sum += b[k]
		for j, u := range vertices[:k] {
			g.add(u, v, term.Mul(term.SetInt64(-b[j]*b[k]), factor))
		}
	}
	term.SetInt64(sum)
	g.constant.Add(g.constant, term.Rsh(term.Mul(term.Mul(term, term), factor), 2))
}

// shifted returns a copy of g, multiplied by 2^shift.
func (g *graph) shifted(shift uint) *graph {
	h, weight := newGraph(g.size, len(g.edges)), new(big.Int)
	h.constant.Lsh(g.constant, shift)
	for k, e := range g.edges {
		h.add(e.U, e.V, weight.Lsh(g.weights[k], shift))
	}
	return h
}

func (g *graph) value(x []int8) *big.Int {
	sum := new(big.Int).Set(g.constant)
	for k, e := range g.edges {
		if x[e.U] != x[e.V] {
			sum.Add(sum, g.weights[k])
		}
	}
	return sum
}

// ceiling is the value if every positive edge were cut and no other. No cut exceeds it.
func (g *graph) ceiling() *big.Int {
	sum := new(big.Int).Set(g.constant)
	for _, weight := range g.weights {
		if weight.Sign() > 0 {
			sum.Add(sum, weight)
		}
	}
	return sum
}

func (g *graph) degrees() []big.Int {
	degrees := make([]big.Int, g.size)
	for k, e := range g.edges {
		degrees[e.U].Add(&degrees[e.U], g.weights[k])
		degrees[e.V].Add(&degrees[e.V], g.weights[k])
	}
	return degrees
}

// grain returns a positive integer that divides the weight of every cut. The cut around a set
// weighs the degrees in the set, less twice the edges inside it.
func (g *graph) grain() *big.Int {
	grain := new(big.Int)
	for k := 0; k < len(g.weights) && grain.BitLen() != 1; k++ {
		grain.GCD(nil, nil, grain, g.weights[k])
	}
	grain.Lsh(grain, 1)
	degrees := g.degrees()
	for v := range degrees {
		grain.GCD(nil, nil, grain, &degrees[v])
	}
	if grain.Sign() == 0 {
		grain.SetInt64(1)
	}
	return grain
}

// roundDown returns the greatest number up to bound that differs from the constant by a multiple
// of the grain. Every value of g that is at most bound is at most that.
func (g *graph) roundDown(bound *big.Int) *big.Int {
	excess := new(big.Int).Sub(bound, g.constant)
	return excess.Sub(bound, excess.Mod(excess, g.grain()))
}

// slack returns Diag(y) − factor·L, where L is the Laplacian.
func (g *graph) slack(y []*big.Int, factor *big.Int) exact.Symmetric {
	entries := make([]exact.Entry, 0, g.size+len(g.edges))
	degrees := g.degrees()
	for v := range degrees {
		diagonal := degrees[v].Mul(&degrees[v], factor)
		entries = append(entries, exact.Entry{Row: v, Col: v, Value: diagonal.Sub(y[v], diagonal)})
	}
	for k, e := range g.edges {
		if g.weights[k].Sign() != 0 {
			entries = append(entries, exact.Entry{Row: e.V, Col: e.U, Value: new(big.Int).Mul(g.weights[k], factor)})
		}
	}
	return exact.Symmetric{Size: g.size, Entries: entries}
}

// affordEdges checks that count edges with weights of so many bits fit in memory.
func affordEdges(env proof.Env, count, bits int) error {
	return env.Afford(float64(count) * (200 + float64(bits)/4))
}

// clearDenominators is exact.ClearDenominators, unless the integers would not fit in memory.
func clearDenominators(values []*big.Rat, env proof.Env) ([]*big.Int, *big.Int, error) {
	common, divisor := big.NewInt(1), new(big.Int)
	for _, x := range values {
		if x.IsInt() {
			continue
		}
		divisor.Mod(common, x.Denom())
		if divisor.Sign() != 0 {
			divisor.GCD(nil, nil, divisor, x.Denom())
			common.Mul(common, divisor.Quo(x.Denom(), divisor))
			if err := affordEdges(env, len(values), common.BitLen()); err != nil {
				return nil, nil, err
			}
		}
	}
	integers, denominator := exact.ClearDenominators(values)
	return integers, denominator, nil
}
