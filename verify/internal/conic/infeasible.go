package conic

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// sdpInfeasibility returns the side that the witness shows infeasible, or "" if it holds no such proof.
func sdpInfeasibility(ctx context.Context, problem *certificates.SDPProblem, w *certificates.SDPWitness, env proof.Env) (certificates.Status, error) {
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
	data, err := newSDPData(&homogeneous, env)
	if err != nil {
		return err
	}
	value, err := sdpLowerBound(ctx, &homogeneous, data, ray, env)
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
	data, err := newSDPData(problem, env)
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
		var face []certificates.FacePart
		for b, used := range data.usedRows() {
			if part, exists := orthogonalFace(data.blocks[b], s[b], used); exists {
				part.Block = b
				face = append(face, part)
			}
		}
		if problem, data, err = sdpRestrict(problem, face, env); err != nil {
			return err
		}
	}
	return proof.Reject("no step has cᵀy < 0")
}

// usedRows returns, for each block, the rows in which some matrix is nonzero, in order.
func (d *sdpData) usedRows() [][]int {
	used := make([][]int, len(d.blocks))
	for _, p := range d.positions {
		used[p.block] = append(used[p.block], int(p.row), int(p.col))
	}
	for b := range used {
		slices.Sort(used[b])
		used[b] = slices.Compact(used[b])
	}
	return used
}

// orthogonalFace returns all of the block's cone that is orthogonal to s, a point
// of the dual cone. It reports false if that is {0}. A kernel leaves out the rows
// that are not used: X stays feasible if they are set to 0, and a file may announce millions.
func orthogonalFace(block certificates.Block, s exact.Symmetric, used []int) (certificates.FacePart, bool) {
	if len(s.Entries) == 0 {
		return certificates.FacePart{Cone: block.Cone}, true
	}
	if block.Cone == certificates.ConeSecondOrder {
		// Only (s₀, −s₁, …) can be orthogonal to s, and it is when s lies on the boundary.
		mirror, inner := diagonalOf(s), new(big.Rat)
		for k, t := range mirror {
			if t.Index > 0 {
				mirror[k].Value = new(big.Rat).Neg(t.Value)
			}
			inner.Add(inner, new(big.Rat).Mul(t.Value, mirror[k].Value))
		}
		return certificates.FacePart{Cone: certificates.ConeNonnegative, Basis: []exact.Vector{mirror}}, inner.Sign() == 0
	}
	// X ⪰ 0 with ⟨S,X⟩ = 0 has its range in the kernel of S. A nonnegative block is the diagonal case.
	rows := make([]exact.Vector, len(used))
	for _, e := range s.Entries {
		i, _ := slices.BinarySearch(used, e.Row)
		j, _ := slices.BinarySearch(used, e.Col)
		value := new(big.Rat).SetInt(e.Value)
		rows[i] = append(rows[i], exact.Term{Index: j, Value: value})
		if i != j {
			rows[j] = append(rows[j], exact.Term{Index: i, Value: value})
		}
	}
	echelon := exact.Echelon{Columns: len(used)}
	for _, row := range rows {
		slices.SortFunc(row, func(a, b exact.Term) int { return cmp.Compare(a.Index, b.Index) })
		echelon.Add(row)
	}
	kernel := echelon.Kernel()
	for _, v := range kernel {
		for k := range v {
			v[k].Index = used[v[k].Index]
		}
	}
	return certificates.FacePart{Cone: block.Cone, Basis: kernel}, len(kernel) > 0
}
