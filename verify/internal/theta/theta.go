// Package theta checks bounds on Lovász's theta and on the numbers that it bounds.
package theta

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// Check bounds Lovász's θ(G), the maximum of the sum of the entries of X over the
// positive semidefinite X of trace 1 that are zero on the edges, or Schrijver's θ′(G),
// for which X also has no negative entry. The theorems are at lowerBound and upperBound.
func Check(ctx context.Context, t *certificates.Theta, env proof.Env) (proof.Finding, error) {
	g, prime := graph(*t.Problem.GraphProblem()), t.Problem.Prime
	lower, err := g.lowerBound(ctx, t.Witness.Lower, prime, env)
	if err != nil {
		return proof.Finding{}, fmt.Errorf("lower bound: %w", err)
	}
	upper, err := g.upperBound(ctx, t.Witness.Upper, prime, env)
	if err != nil {
		return proof.Finding{}, fmt.Errorf("upper bound: %w", err)
	}
	if prime {
		return g.finding("Schrijver's theta'", lower, upper), nil
	}
	return g.finding("Lovász's theta", lower, upper), nil
}

// finding names the quantity of g that lies between the bounds.
func (g graph) finding(quantity string, lower, upper *big.Rat) proof.Finding {
	of := " of "
	if g.Complement {
		of = " of the complement of "
	}
	return proof.Enclosure(quantity+of+"the graph with "+proof.SayGraphSize(&g.Graph), certificates.Bounds(lower, upper))
}

// lowerBound proves a lower bound on θ, or with prime on θ′.
//
// Theorem: a positive semidefinite X ≠ 0 that is zero on the edges (and for θ′ nowhere negative)
// is feasible once divided by its trace, so sum(X)/trace(X) is a lower bound. A stable set S
// is the case where X is 1 on S×S, and gives |S|.
func (g graph) lowerBound(ctx context.Context, w certificates.ThetaLower, prime bool, env proof.Env) (*big.Rat, error) {
	if err := g.checkStable(w.Set); err != nil {
		return nil, err
	}
	bound := big.NewRat(int64(len(w.Set)), 1)
	if w.Matrix == nil {
		return bound, nil
	}
	sum, trace := new(big.Int), new(big.Int)
	err := g.checkMatrix(ctx, w.Matrix, env, func(e entry) error {
		switch {
		case e.onEdge && e.value.Sign() != 0:
			return proof.Reject("the matrix is not zero on an edge")
		case prime && e.value.Sign() < 0:
			return proof.Reject("the matrix has a negative entry")
		case e.onDiagonal:
			trace.Add(trace, e.value)
		}
		sum.Add(sum, e.value)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if trace.Sign() == 0 {
		return nil, proof.Reject("the matrix is zero")
	}
	ratio := new(big.Rat).SetFrac(sum, trace)
	if ratio.Cmp(bound) > 0 {
		return ratio, nil
	}
	return bound, nil
}

// upperBound proves an upper bound on θ, or with prime on θ′.
//
// Theorem: let Z be positive semidefinite, with diagonal at most d, and equal to −u < 0 on the
// non-edges (for θ′, at most −u). A feasible X has 0 ≤ ⟨Z,X⟩ ≤ d − u·(sum(X) − 1), so 1 + d/u
// is an upper bound. A partition into k cliques is the case where Z is k − 1 within a clique and
// −1 elsewhere, and gives k. Single vertices are such a partition.
func (g graph) upperBound(ctx context.Context, w certificates.ThetaUpper, prime bool, env proof.Env) (*big.Rat, error) {
	cliques := g.order()
	if len(w.Cover) > 0 {
		var err error
		cliques, err = g.complement().countColors(w.Cover)
		if err != nil {
			return nil, err
		}
	}
	bound := big.NewRat(int64(cliques), 1)
	if w.Matrix == nil {
		return bound, nil
	}
	if w.Unit == nil || w.Unit.Sign() <= 0 {
		return nil, proof.Reject("the unit is not positive")
	}
	minusUnit, diagonal := new(big.Int).Neg(w.Unit), new(big.Int)
	err := g.checkMatrix(ctx, w.Matrix, env, func(e entry) error {
		order := e.value.Cmp(minusUnit)
		if e.onNonEdge && (order > 0 || order < 0 && !prime) {
			return proof.Reject("the matrix differs from minus the unit on a non-edge")
		}
		if e.onDiagonal && e.value.Cmp(diagonal) > 0 {
			diagonal = e.value
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	ratio := new(big.Rat).SetFrac(new(big.Int).Add(diagonal, w.Unit), w.Unit)
	if ratio.Cmp(bound) < 0 {
		return ratio, nil
	}
	return bound, nil
}

// An entry is a value and the sorts of position that it takes in a matrix.
type entry struct {
	value                         *big.Int
	onDiagonal, onEdge, onNonEdge bool
}

// checkMatrix proves m positive semidefinite, after showing its entries to visit. Each call
// stands for equally many positions, and together they cover the matrix once.
func (g graph) checkMatrix(ctx context.Context, m *certificates.ThetaMatrix, env proof.Env, visit func(entry) error) error {
	if slices.Contains(m.Entries, nil) {
		return proof.Reject("an entry of the matrix is missing")
	}
	if len(m.Orders) > 0 {
		return g.checkGroupMatrix(ctx, m, env, visit)
	}
	n := g.order()
	if len(m.Elements) != 0 || int64(len(m.Entries)) != int64(n)*int64(n+1)/2 {
		return proof.Reject("the matrix is not a triangle with a row for each of the %d vertices", n)
	}
	matrix := exact.Symmetric{Size: n, Entries: make([]exact.Entry, 0, len(m.Entries))}
	for u := range n {
		for v := range u + 1 {
			edge := u != v && g.adjacent(u, v)
			e := entry{m.Entries[u*(u+1)/2+v], u == v, edge, u != v && !edge}
			err := visit(e)
			if err == nil && u != v {
				err = visit(e) // for its mirror image
			}
			if err != nil {
				return fmt.Errorf("%w (row %d, column %d)", err, u, v)
			}
			if e.value.Sign() != 0 {
				matrix.Entries = append(matrix.Entries, exact.Entry{Row: u, Col: v, Value: e.value})
			}
		}
	}
	return psd.Check(ctx, matrix, nil, env)
}
