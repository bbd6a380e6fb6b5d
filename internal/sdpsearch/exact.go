package sdpsearch

import (
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// findExactOptimum rounds the ranges of X and Z to rational subspaces, at rising
// precision, and solves the linear equations that remain exactly.
func (s *search) findExactOptimum(routes []*route) {
	finished := func() bool { return s.claim().Status == certificates.Optimal || s.infeasible() || s.ctx.Err() != nil }
	for climbed := true; climbed; {
		climbed = false
		for _, r := range routes {
			if finished() {
				return
			}
			goal := conic.Goal{Digits: 0.24 * float64(r.solver.Bits()), Persist: true}
			r.solver.Run(s.ctx, goal)
			for _, blur := range conic.Blurs {
				if !finished() {
					s.offerRounded(r, blur)
				}
			}
			goal.Digits = float64(r.solver.Bits())
			// Most optima are irrational, so this search is given big.Float only where that is quick.
			affordable := s.mayClimb(r.solver) && (r.solver.Bits() == 53 || r.solver.Work() < cheapWork)
			climbed = !finished() && affordable && r.solver.Climb(s.ctx, goal) == nil || climbed
		}
	}
}

func (s *search) offerRounded(r *route, blur conic.Blur) {
	defer s.countAsProving(time.Now())
	guess, errors := r.solver.SimpleY(blur)
	if spans, rational := r.solver.Spans(true, blur); rational {
		if y := s.snapY(r.problem, spans, guess, errors); y != nil {
			s.offerRouteY(r, y)
		}
	}
	if spans, rational := r.solver.Spans(false, blur); rational && r.liftX != nil {
		if x := s.snapX(r, spans, blur); x != nil {
			s.offerX(r.liftX(x))
		}
	}
}

// snapX returns a point within the spans that meets the equations exactly, or nil.
func (s *search) snapX(r *route, spans []conic.Span, blur conic.Blur) *certificates.SDPPoint {
	face, rational := faceOf(r.problem.Blocks, spans)
	if !rational {
		return nil
	}
	restricted := restrict(view{problem: r.problem}, face).problem
	// Each basis is the identity on its pivots, so there the entries of X are the unknowns.
	var unknowns []*big.Rat
	first := make([]int, len(face))
	for k, part := range face {
		pivots := spans[part.Block].Pivots
		if first[k] = len(unknowns); len(part.Basis) == 0 {
			pivots = conic.WholeSpan(len(pivots)).Pivots
		}
		for j, col := range pivots {
			for _, row := range pivots[:j] {
				if part.Cone == certificates.ConePSD {
					unknowns = append(unknowns, r.solver.SimpleX(part.Block, row, col, blur))
				}
			}
			unknowns = append(unknowns, r.solver.SimpleX(part.Block, col, col, blur))
		}
	}
	equations := linsolve.New(len(unknowns))
	for i, entries := range restricted.Matrices()[1:] {
		row := exact.Vector{{Index: len(unknowns), Value: new(big.Rat).Neg(restricted.Costs[i])}}
		for _, e := range entries {
			term := exact.Term{Index: first[e.Block] + e.Row, Value: e.Value}
			if face[e.Block].Cone == certificates.ConePSD {
				term.Index += e.Col * (e.Col + 1) / 2
			}
			if row = append(row, term); e.Row != e.Col {
				row = append(row, term)
			}
		}
		if equations.Add(collect(row)) == linsolve.Contradictory || s.ctx.Err() != nil {
			return nil
		}
	}
	return exactPoint(face, restricted.Blocks, first, equations.Complete(unknowns))
}

// exactPoint writes each matrix block as a sum of squares, which is how a witness holds a rational PSD matrix.
func exactPoint(face []certificates.FacePart, blocks []certificates.Block, first []int, unknowns []*big.Rat) *certificates.SDPPoint {
	x := &certificates.SDPPoint{Face: []certificates.FacePart{}}
	for k, block := range blocks {
		part, values := certificates.FacePart{Block: k, Cone: block.Cone}, unknowns[first[k]:][:block.Positions()]
		if block.Cone == certificates.ConePSD {
			var definite bool
			if part.Basis, values, definite = sumOfSquares(values, block.Size); !definite {
				return nil
			}
			part.Cone = certificates.ConeNonnegative
		}
		if len(values) > 0 {
			x.Face, x.Blocks = append(x.Face, part), append(x.Blocks, certificates.PointBlock{Values: values})
		}
	}
	x.Face = composeFaces(face, x.Face)
	return x
}

// sumOfSquares factorises a matrix, packed by columns of its upper triangle, as Σ weightₖ·vₖvₖᵀ. It overwrites packed.
func sumOfSquares(packed []*big.Rat, n int) (vectors []exact.Vector, weights []*big.Rat, semidefinite bool) {
	at := func(i, j int) **big.Rat { return &packed[j*(j+1)/2+i] }
	for k := range n {
		var row exact.Vector
		for j := k; j < n; j++ {
			if value := *at(k, j); value.Sign() != 0 {
				row = append(row, exact.Term{Index: j, Value: value})
			}
		}
		pivot := *at(k, k)
		if len(row) == 0 {
			continue
		}
		if pivot.Sign() <= 0 {
			return nil, nil, false
		}
		vector := make(exact.Vector, len(row))
		for a, t := range row {
			vector[a] = exact.Term{Index: t.Index, Value: new(big.Rat).Quo(t.Value, pivot)}
			for _, u := range row[a:] {
				product := new(big.Rat).Mul(vector[a].Value, u.Value)
				*at(t.Index, u.Index) = product.Sub(*at(t.Index, u.Index), product)
			}
		}
		vectors, weights = append(vectors, vector), append(weights, pivot)
	}
	return vectors, weights, true
}
