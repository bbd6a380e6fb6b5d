package transform

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/face"
)

// AuxiliaryForY returns: sup λ with (X, h) = (X′, h′) + λ·I of trace 1, (X′, h′) in the cone,
// ⟨Fᵢ,X⟩ = 0, and h a positive multiple of ⟨F₀,X⟩. Its value is at least 0 exactly when (Y) has no interior.
func AuxiliaryForY(p *problem.Problem, scaling problem.Scaling) *problem.Problem {
	id, h, m := identity{p.Blocks, scaling}, len(p.Blocks), len(p.Costs)
	aux := &problem.Problem{Blocks: withScalarBlocks(p.Blocks), Costs: append(bignum.ZeroRats(m+1), one)}
	weight := exact.Pow2(-scaling.Row[0])
	weight.Neg(weight)
	for i, entries := range p.Matrices() {
		matrix, trace := i, id.trace(entries)
		if i == 0 {
			matrix = m + 1
			trace.Add(trace, weight)
		}
		for _, e := range entries {
			e.Matrix = matrix
			aux.Entries = append(aux.Entries, e)
		}
		aux.Entries = append(aux.Entries, scalar(matrix, h+1, trace))
	}
	diagonal := id.entries(m+2, -1)
	aux.Entries = append(append(aux.Entries, diagonal...), scalar(m+1, h, weight), scalar(m+2, h, one),
		scalar(m+2, h+1, big.NewRat(int64(len(diagonal)+1), 1)), scalar(0, h+1, one))
	aux.Normalize()
	return aux
}

// pivotFace selects the pivots of the spans, and reports whether that leaves out a row of a proper cone.
func pivotFace(blocks []problem.Block, spans []face.Span) (parts []certificates.FacePart, smaller bool) {
	parts = []certificates.FacePart{}
	for b, block := range blocks {
		pivots, cone := slices.Sorted(slices.Values(spans[b].Pivots)), block.Cone
		smaller = smaller || len(pivots) < block.Size && cone != problem.Free
		if cone == problem.SecondOrder && len(pivots) < block.Size {
			cone = problem.Nonnegative
		}
		if len(pivots) > 0 {
			parts = append(parts, problem.Selection(b, block, cone, pivots))
		}
	}
	return parts, smaller
}

// AtPivots keeps only the rows at the pivots. A slack that lies within the spans is in its cone if those rows are.
func AtPivots(p *problem.Problem, spans []face.Span) *problem.Problem {
	parts, _ := pivotFace(p.Blocks, spans)
	return p.Restrict(parts)
}

// A confinement keeps the slack in a face.
type confinement struct{ sameEquations }

func (confinement) liftX(*certificates.SDPPoint) *certificates.SDPPoint { return nil }

// OnFaceOfY confines the slack, by equations in a new free block, to the face that is
// exposed by an X with these spans. It reports false if that is no change.
func (r Reduction) OnFaceOfY(exposing []face.Span) (Reduction, bool) {
	p := r.Problem
	spans := problem.Opposites(p.Blocks, exposing)
	parts, smaller := pivotFace(p.Blocks, spans)
	if !smaller {
		return r, false
	}
	confined := p.Restrict(parts)
	equations := p.SpanEquations(spans, func(int) bool { return false })
	for k, c := range equations {
		for _, t := range c.Coefficients {
			confined.Entries = append(confined.Entries, problem.Entry{Matrix: t.Index, Block: len(confined.Blocks), Row: k, Col: k, Value: t.Value})
		}
	}
	if len(equations) > 0 {
		confined.Blocks = append(confined.Blocks, problem.Block{Cone: problem.Free, Size: len(equations)})
	}
	confined.Normalize()
	next := r.then(confined, confinement{})
	next.Scope = FaceOfY
	return next, true
}
