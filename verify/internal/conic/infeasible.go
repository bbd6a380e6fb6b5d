package conic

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

// infeasibility returns the side that the witness shows infeasible, or "" if it holds no such proof.
func infeasibility(ctx context.Context, problem *certificates.SDPProblem, w *certificates.SDPWitness, env proof.Env) (certificates.Status, error) {
	noX, noY, ray := len(w.NoX) > 0, len(w.NoY) > 0, w.NoYRay != nil
	switch {
	case noX && noY || noX && ray || noY && ray:
		return "", proof.Reject("a witness holds at most one such proof")
	case noX:
		return certificates.DualInfeasible, checkReductionChain(ctx, problem, w.NoX, env)
	case ray:
		return certificates.PrimalInfeasible, checkImprovingRay(ctx, problem, w.NoYRay, env)
	case noY:
		var positions int64
		for _, block := range problem.Blocks {
			positions += block.Positions()
		}
		if int64(len(w.NoY[0])) != positions { // before the slack form is allocated
			return "", proof.Reject("%d multipliers for %d positions", len(w.NoY[0]), positions)
		}
		return certificates.PrimalInfeasible, checkReductionChain(ctx, problem.SlackForm(), w.NoY, env)
	}
	return "", nil
}

// checkImprovingRay proves (Y) infeasible.
//
// Theorem (Farkas): if X lies in the cone with ⟨Fᵢ,X⟩ = 0 for i ≥ 1 and ⟨F₀,X⟩ > 0,
// then ⟨Σ yᵢFᵢ − F₀, X⟩ < 0 for every y, so no slack lies in the dual cone.
func checkImprovingRay(ctx context.Context, problem *certificates.SDPProblem, ray *certificates.SDPPoint, env proof.Env) error {
	homogeneous := *problem
	homogeneous.Costs = slices.Repeat([]*big.Rat{new(big.Rat)}, len(problem.Costs))
	data, err := newProgram(&homogeneous, env)
	if err != nil {
		return err
	}
	value, err := lowerBound(ctx, &homogeneous, data, ray, env)
	if err == nil && value.Sign() <= 0 {
		return proof.Reject("the ray does not raise ⟨F₀,X⟩")
	}
	return err
}

// checkReductionChain proves (X) infeasible, by the facial reduction of Borwein and Wolkowicz.
//
// Theorem: let S = Σ yᵢFᵢ lie in the dual cone. Each feasible X has cᵀy = ⟨S,X⟩ ≥ 0.
// So if cᵀy < 0 there is none, and if cᵀy = 0 each lies in the face of the cone
// that is orthogonal to S, to which the next step is restricted.
func checkReductionChain(ctx context.Context, problem *certificates.SDPProblem, chain [][]*big.Rat, env proof.Env) error {
	data, err := newProgram(problem, env)
	if err != nil {
		return err
	}
	for step, y := range chain {
		if ctx.Err() != nil {
			return proof.Undecided("stopped before step %d", step+1)
		}
		s, cost, err := data.combine(0, y, env)
		if err == nil {
			err = data.inDualCone(ctx, s, nil, env)
		}
		switch {
		case err != nil:
			return fmt.Errorf("step %d: %w", step+1, err)
		case cost.Sign() < 0:
			return nil
		case cost.Sign() > 0:
			return proof.Reject("step %d has cᵀy > 0", step+1)
		}
		face, err := data.orthogonalFace(ctx, s, env)
		if err != nil {
			return fmt.Errorf("step %d: %w", step+1, err)
		}
		problem, data, err = restrict(problem, face, env)
		if err != nil {
			return err
		}
	}
	return proof.Reject("no step has cᵀy < 0")
}

// orthogonalFace returns all of the cone that is orthogonal to s, a point of the dual cone.
func (d *program) orthogonalFace(ctx context.Context, s []exact.Symmetric, env proof.Env) (face []certificates.FacePart, err error) {
	used := make([][]int, len(d.blocks)) // the rows in which some matrix is nonzero
	for _, p := range d.positions {
		used[p.block] = append(used[p.block], int(p.row), int(p.col))
	}
	for b, block := range d.blocks {
		part := certificates.FacePart{Block: b, Cone: block.Cone}
		switch {
		case len(s[b].Entries) == 0:
			face = append(face, part)
			continue
		case block.Cone == certificates.ConeSecondOrder:
			part.Cone, part.Basis = certificates.ConeNonnegative, orthogonalRay(diagonalOf(s[b]))
		default:
			// X ⪰ 0 with ⟨S,X⟩ = 0 has its range in the null space of S. A nonnegative block is the diagonal case.
			part.Basis, err = nullSpaceWithin(ctx, s[b], used[b], env)
			if err != nil {
				return nil, err
			}
		}
		if len(part.Basis) > 0 {
			face = append(face, part)
		}
	}
	return face, nil
}

// orthogonalRay returns (s₀, −s₁, …) if it is orthogonal to s, which is so on the boundary
// of the second-order cone. No other ray of the cone can be.
func orthogonalRay(s exact.Vector) []exact.Vector {
	inner := new(big.Rat)
	for k, t := range s {
		if t.Index > 0 {
			s[k].Value = new(big.Rat).Neg(t.Value)
		}
		inner.Add(inner, new(big.Rat).Mul(t.Value, s[k].Value))
	}
	if inner.Sign() != 0 {
		return nil
	}
	return []exact.Vector{s}
}

// nullSpaceWithin leaves out the rows that are not used: X stays feasible if they
// are set to 0, and a file may announce millions.
func nullSpaceWithin(ctx context.Context, s exact.Symmetric, used []int, env proof.Env) ([]exact.Vector, error) {
	slices.Sort(used)
	used = slices.Compact(used)
	compact := exact.Symmetric{Size: len(used)}
	for _, e := range s.Entries {
		e.Row, _ = slices.BinarySearch(used, e.Row)
		e.Col, _ = slices.BinarySearch(used, e.Col)
		compact.Entries = append(compact.Entries, e)
	}
	basis, err := psd.NullSpace(ctx, compact, env)
	for _, v := range basis {
		for k := range v {
			v[k].Index = used[v[k].Index]
		}
	}
	return basis, err
}
