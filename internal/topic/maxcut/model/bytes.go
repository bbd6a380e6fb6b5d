package model

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
)

// Bytes estimates the memory that the edges of a problem's model take, in the solver and the checker.
// Many different denominators make every integer weight long.
func Bytes(body certificates.Body) float64 {
	const tooLong = 1 << 22 // bits, past which the estimate need not be refined
	edges, common, divisor := 0, big.NewInt(1), new(big.Int)
	count := func(pairs int, x *big.Rat) {
		edges += pairs
		if x.IsInt() || common.BitLen() >= tooLong {
			return
		}
		divisor.Mod(common, x.Denom())
		if divisor.Sign() != 0 {
			divisor.GCD(nil, nil, divisor, x.Denom())
			common.Mul(common, divisor.Quo(x.Denom(), divisor))
		}
	}
	countGraph := func(g *certificates.Graph) {
		edges += len(g.Edges)
		for _, weight := range g.Weights {
			count(0, weight)
		}
	}
	switch b := body.(type) {
	case *certificates.MaxCut:
		countGraph(&b.Problem)
	case *certificates.Ising:
		countGraph(&b.Problem)
	case *certificates.Grothendieck:
		for _, e := range b.Problem.Entries {
			count(1, e.Value)
		}
	case *certificates.QUBO:
		for _, term := range b.Problem.Terms {
			count(3, term.Value)
		}
	case *certificates.Max2SAT:
		for _, c := range b.Problem.Clauses {
			count(3, c.Weight)
		}
	}
	return float64(edges) * (500 + float64(common.BitLen())/2)
}
