package fuzz

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/bits"
	"math/rand"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
	"github.com/conecert/conecert/prove"
)

// A thetaSample is a small graph that prints its edges.
type thetaSample struct{ *bitgraph.Graph }

func (s thetaSample) stated() certificates.Graph {
	g := certificates.Graph{Vertices: s.N}
	for u := range s.N {
		for v := range s.Neighbors(u).All() {
			if u < v {
				g.Edges = append(g.Edges, certificates.Edge{U: u, V: v})
			}
		}
	}
	return g
}

func (s thetaSample) String() string { return fmt.Sprint(s.N, s.stated().Edges) }

// thetaSamples plants a chordless pentagon in half of the larger graphs, since most small graphs are perfect.
func thetaSamples(mostVertices int) gopter.Gen {
	draw := func(rng *rand.Rand, _ int) thetaSample {
		n, density, hole := 1+max(rng.Intn(mostVertices), rng.Intn(mostVertices)), 0.2+0.6*rng.Float64(), rng.Intn(2) == 0
		return thetaSample{bitgraph.FromRule(n, func(u, v int) bool {
			if hole && v < 5 {
				return v-u == 1 || v-u == 4
			}
			return rng.Float64() < density
		})}
	}
	return Generator(draw, func(s thetaSample) iter.Seq[thetaSample] {
		var smaller []thetaSample
		for v := 0; v < s.N && s.N > 1; v++ {
			smaller = append(smaller, thetaSample{s.Induced(slices.Delete(slices.Collect(bitgraph.FullSet(s.N).All()), v, v+1))})
		}
		return slices.Values(smaller)
	})
}

func thetaCirculants() gopter.Gen {
	return Generator(func(rng *rand.Rand, _ int) thetaSample {
		n, steps := 3+rng.Intn(40), rng.Uint32()
		return thetaSample{bitgraph.FromRule(n, func(u, v int) bool { return steps>>min(v-u, n-v+u)&1 != 0 })}
	}, nil)
}

// thetaBruteForce returns the stability number and the fewest cliques that cover the graph.
func thetaBruteForce(g *bitgraph.Graph) (alpha, cover int) {
	stable, clique, covers := make([]bool, 1<<g.N), make([]bool, 1<<g.N), make([]int, 1<<g.N)
	stable[0], clique[0] = true, true
	for set := 1; set < len(covers); set++ {
		rest, neighbors := set&(set-1), int(g.Neighbors(bits.TrailingZeros(uint(set)))[0])
		stable[set], clique[set] = stable[rest] && rest&neighbors == 0, clique[rest] && rest&^neighbors == 0
		if stable[set] {
			alpha = max(alpha, bits.OnesCount(uint(set)))
		}
		covers[set] = g.N
		for part := set; part > 0; part = (part - 1) & set {
			if clique[part] {
				covers[set] = min(covers[set], 1+covers[set&^part])
			}
		}
	}
	return alpha, covers[len(covers)-1]
}

// thetaOfSample panics, which fails the property, unless seven digits are proved.
func thetaOfSample(g *bitgraph.Graph, complement, prime bool) certificates.Range {
	problem := certificates.ThetaProblem{Graph: thetaSample{g}.stated(), Complement: complement, Prime: prime}
	result, err := prove.Theta(context.Background(), problem, prove.Options{Threads: 1})
	if err != nil || !result.Complete {
		panic(fmt.Sprint(err, result.Reason))
	}
	return result.Proved.Claim().Range()
}

func thetaPoint(k int) certificates.Range {
	return certificates.Range{Lower: big.NewRat(int64(k), 1), Upper: big.NewRat(int64(k), 1)}
}

func thetaCombine(op func(z, x, y *big.Rat) *big.Rat, a, b certificates.Range) certificates.Range {
	return certificates.Range{Lower: op(new(big.Rat), a.Lower, b.Lower), Upper: op(new(big.Rat), a.Upper, b.Upper)}
}

// thetaMayAscend reports whether the enclosed numbers can be in increasing order.
func thetaMayAscend(ranges ...certificates.Range) bool {
	for i, r := range ranges {
		if slices.ContainsFunc(ranges[i+1:], func(later certificates.Range) bool { return r.Lower.Cmp(later.Upper) > 0 }) {
			return false
		}
	}
	return true
}

func TestThetaSandwich(t *testing.T) {
	s := NewSuite(t)
	s.Holds("α ≤ θ′ ≤ θ ≤ χ of the complement", prop.ForAll(func(g thetaSample) bool {
		alpha, cover := thetaBruteForce(g.Graph)
		return thetaMayAscend(thetaPoint(alpha), thetaOfSample(g.Graph, false, true), thetaOfSample(g.Graph, false, false), thetaPoint(cover))
	}, thetaSamples(10)))
	s.Falsifies("θ ≤ α", prop.ForAll(func(g thetaSample) bool {
		alpha, _ := thetaBruteForce(g.Graph)
		return thetaMayAscend(thetaOfSample(g.Graph, false, false), thetaPoint(alpha))
	}, thetaSamples(6)))
	s.Holds("stable and color enclose what brute force finds", prop.ForAll(func(g thetaSample) bool {
		alpha, cover := thetaBruteForce(g.Graph)
		stable, stableErr := prove.Stable(context.Background(), certificates.GraphProblem{Graph: g.stated()}, prove.Options{})
		color, colorErr := prove.Color(context.Background(), certificates.GraphProblem{Graph: g.stated(), Complement: true}, prove.Options{})
		return stableErr == nil && colorErr == nil &&
			thetaMayAscend(thetaPoint(alpha), stable.Proved.Claim().Range(), thetaPoint(alpha)) &&
			thetaMayAscend(thetaPoint(cover), color.Proved.Claim().Range(), thetaPoint(cover))
	}, thetaSamples(10)))
}

func TestThetaOfComplements(t *testing.T) {
	s := NewSuite(t)
	product := func(g thetaSample) certificates.Range {
		return thetaCombine((*big.Rat).Mul, thetaOfSample(g.Graph, false, false), thetaOfSample(g.Graph, true, false))
	}
	isOrder := func(g thetaSample) bool { return thetaMayAscend(thetaPoint(g.N), product(g), thetaPoint(g.N)) }
	s.Holds("θ(G)·θ(complement) ≥ n", prop.ForAll(func(g thetaSample) bool { return thetaMayAscend(thetaPoint(g.N), product(g)) }, thetaSamples(14)))
	s.Holds("with equality on circulants", prop.ForAll(isOrder, thetaCirculants()))
	s.Falsifies("with equality on all graphs", prop.ForAll(isOrder, thetaSamples(8)))
}

func TestThetaOfProductsAndUnions(t *testing.T) {
	s := NewSuite(t)
	law := func(build func(g, h *bitgraph.Graph) *bitgraph.Graph, op func(z, x, y *big.Rat) *big.Rat) gopter.Prop {
		return prop.ForAll(func(g, h thetaSample) bool {
			whole := thetaOfSample(build(g.Graph, h.Graph), false, false)
			return thetaMayAscend(whole, thetaCombine(op, thetaOfSample(g.Graph, false, false), thetaOfSample(h.Graph, false, false)), whole)
		}, thetaSamples(6), thetaSamples(6))
	}
	union := func(g, h *bitgraph.Graph) *bitgraph.Graph {
		return bitgraph.FromRule(g.N+h.N, func(u, v int) bool { return v < g.N && g.Adjacent(u, v) || u >= g.N && h.Adjacent(u-g.N, v-g.N) })
	}
	s.Costly(2).Holds("θ multiplies over strong products", law(bitgraph.StrongProduct, (*big.Rat).Mul))
	s.Holds("θ adds over disjoint unions", law(union, (*big.Rat).Add))
	s.Falsifies("θ multiplies over disjoint unions", law(union, (*big.Rat).Mul))
}
