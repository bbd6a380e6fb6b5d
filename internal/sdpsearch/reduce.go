package sdpsearch

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic"
	"github.com/conecert/conecert/internal/num/linsolve"
	"github.com/conecert/conecert/verify"
)

func totalRank(spans []conic.Span) (rank int) {
	for _, span := range spans {
		rank += len(span.Basis)
	}
	return rank
}

// reduceX restricts X to smaller faces until it has an interior, and returns the route on the last one.
// It returns nil if it finds no face, or shows (X) infeasible.
func (s *search) reduceX(base *route) (reduced *route) {
	for current := base; !s.over(); current = reduced {
		var next *route
		s.solveAuxiliary(exposingForX(current.problem, current.solver.Scaling()), 1, func(solver *conic.Solver, blur conic.Blur) bool {
			next = s.exposeX(current, solver, blur)
			return next != nil || s.infeasible()
		})
		if next == nil {
			break
		}
		if reduced = next; s.advance(reduced) && reduced.provedX {
			break
		}
	}
	return reduced
}

// exposeX rounds the auxiliary solution to multipliers w with Σ wᵢFᵢ in the dual cone. If cᵀw = 0 it
// returns the route on the face that they expose; if cᵀw < 0 it offers them as a ray.
func (s *search) exposeX(r *route, auxiliary *conic.Solver, blur conic.Blur) *route {
	p := r.problem
	spans, rational := auxiliary.Spans(true, blur)
	if !rational || totalRank(spans) == 0 {
		return nil
	}
	guess, errors := auxiliary.SimpleY(blur)
	cone := homogeneous(p, r.solver.Scaling())
	w := s.snapY(cone, spans, guess, errors)
	if len(exact.SparseVector(w)) == 0 {
		return nil
	}
	chain := append(slices.Clone(r.exposing), s.embed(r.view, shortened(w)))
	if isRay := len(spans[len(p.Blocks)].Basis) > 0; isRay {
		s.offerInfeasibility(certificates.SDPWitness{NoX: chain})
		return nil
	}
	face, rational := faceOf(p.Blocks, opposites(p.Blocks, spans))
	if !rational || !s.definiteOnSpans(cone, spans, w) {
		return nil
	}
	v := restrict(r.view, face)
	v.exposing = chain
	next, _ := s.presolve(v) // a face too large for memory is no use either
	return next
}

// definiteOnSpans reports whether a slack that lies within the spans is in its cone, which its rows at the pivots decide.
func (s *search) definiteOnSpans(p *certificates.SDPProblem, spans []conic.Span, w []*big.Rat) bool {
	face, _ := pivotFace(p.Blocks, spans)
	body := &certificates.SDP{Problem: *restrict(view{problem: p}, face).problem, Witness: certificates.SDPWitness{Y: w}}
	_, err := verify.Witness(s.ctx, body, verify.Options{Threads: s.opts.Threads, MaxMemory: s.opts.MaxMemory})
	return err == nil
}

// shortened returns a positive multiple of w whose largest entry is ±1.
func shortened(w []*big.Rat) []*big.Rat {
	largest := new(big.Rat)
	for _, value := range w {
		if size := new(big.Rat).Abs(value); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	for i, value := range w {
		w[i] = new(big.Rat).Quo(value, largest)
	}
	return w
}

// reduceY restricts y to smaller affine subspaces until its slack has an interior, and returns the
// route on the last one. If (Y) seems to have no point at all, it looks for a proof of that.
func (s *search) reduceY(base *route) (reduced *route) {
	for current := base; !s.over(); current = reduced {
		next, empty := s.exposeY(current)
		if empty {
			s.proveNoY()
		}
		if next == nil {
			break
		}
		if reduced = next; s.advance(reduced) && reduced.provedY {
			break
		}
	}
	return reduced
}

func (s *search) exposeY(r *route) (next *route, empty bool) {
	p := r.problem
	if contradictory(p) {
		return nil, true
	}
	s.solveAuxiliary(exposingForY(p, r.solver.Scaling()), -1, func(solver *conic.Solver, blur conic.Blur) bool {
		spans, rational := solver.Spans(false, blur)
		if !rational {
			return false
		}
		if empty = len(spans[len(p.Blocks)].Basis) > 0; empty {
			return true
		}
		smaller := confineSlack(p, opposites(p.Blocks, spans))
		if smaller == nil {
			return false
		}
		if empty = contradictory(smaller); !empty {
			next, _ = s.presolve(view{problem: smaller, kept: r.kept})
		}
		return next != nil
	})
	return next, empty
}

// contradictory reports whether the equalities of the free blocks have no solution.
func contradictory(p *certificates.SDPProblem) bool {
	equalities := linsolve.New(len(p.Costs))
	return slices.ContainsFunc(columnsOf(p, certificates.ConeFree), func(c column) bool {
		return equalities.Add(c.equation(len(p.Costs), true)) == linsolve.Contradictory
	})
}

// pivotFace selects the pivots of the spans, and reports whether that leaves out a row of a proper cone.
func pivotFace(blocks []certificates.Block, spans []conic.Span) (face []certificates.FacePart, smaller bool) {
	face = []certificates.FacePart{}
	for b, block := range blocks {
		pivots, cone := slices.Sorted(slices.Values(spans[b].Pivots)), block.Cone
		smaller = smaller || len(pivots) < block.Size && cone != certificates.ConeFree
		if cone == certificates.ConeSecondOrder && len(pivots) < block.Size {
			cone = certificates.ConeNonnegative
		}
		if len(pivots) > 0 {
			face = append(face, selection(b, block, cone, pivots))
		}
	}
	return face, smaller
}

// confineSlack returns the problem whose slack lies within the spans, or nil if that is no change.
// Given the equations that say so, it is in the cone if its rows at the pivots are.
func confineSlack(p *certificates.SDPProblem, spans []conic.Span) *certificates.SDPProblem {
	face, smaller := pivotFace(p.Blocks, spans)
	if !smaller {
		return nil
	}
	confined := restrict(view{problem: p}, face).problem
	equations := spanEquations(p, spans, func(int) bool { return false })
	for k, c := range equations {
		for _, t := range c.coefficients {
			confined.Entries = append(confined.Entries, certificates.SDPEntry{Matrix: t.Index, Block: len(confined.Blocks), Row: k, Col: k, Value: t.Value})
		}
	}
	if len(equations) > 0 {
		confined.Blocks = append(confined.Blocks, certificates.Block{Cone: certificates.ConeFree, Size: len(equations)})
	}
	confined.Normalize()
	return confined
}
