package transform

import (
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/bignum"
)

// RayProblem asks for the X of least trace in the cone with ⟨Fᵢ,X⟩ = 0 and, as a last equation, ⟨F₀,X⟩ = 1.
func RayProblem(p *problem.Problem) *problem.Problem {
	m := len(p.Costs)
	ray := &problem.Problem{Blocks: p.Blocks, Costs: append(bignum.ZeroRats(m), one)}
	for _, e := range p.Entries {
		if e.Matrix == 0 {
			e.Matrix = m + 1
		}
		ray.Entries = append(ray.Entries, e)
	}
	ray.Normalize()
	for _, e := range (identity{p.Blocks, problem.ScalingOf(ray)}).entries(0, -1) {
		e.Value.Neg(e.Value)
		ray.Entries = append(ray.Entries, e)
	}
	ray.Normalize()
	return ray
}

// LiftImprovingRay turns a point of RayProblem(p) into a ray that shows p's (Y) infeasible.
// It drops the last equation, which has the only nonzero cost, so no dependency involves it.
func LiftImprovingRay(p *problem.Problem, x *certificates.SDPPoint) *certificates.SDPPoint {
	m := len(p.Costs)
	if x.GramFloor != nil {
		x.GramFloor = x.GramFloor[:m]
	}
	isLast := func(equation int) bool { return equation == m }
	x.GramOrder, x.Pinned = slices.DeleteFunc(x.GramOrder, isLast), slices.DeleteFunc(x.Pinned, isLast)
	return x
}
