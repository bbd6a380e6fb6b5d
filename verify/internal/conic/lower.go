package conic

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// lowerBound is the rule of the nearby point. It returns a value that some feasible point of (X) reaches.
//
// Theorem. Work in the scaled coordinates W = D⁻¹XD⁻¹, with Fᵢ replaced by DFᵢD.
// Let rᵢ = cᵢ − ⟨Fᵢ,W⟩, and let the Gram matrix G = (⟨Fᵢ,Fⱼ⟩) of the independent
// equations satisfy G ⪰ Diag(g) with g > 0. Then Δ = Σ (G⁻¹r)ᵢFᵢ makes W + Δ meet
// those equations, and so their combinations, and ‖Δ‖² = rᵀG⁻¹r ≤ Σ rᵢ²/gᵢ ≤ ρ².
// If the ball of radius ρ around W lies in the cone, W + Δ is feasible and
// ⟨F₀,W+Δ⟩ ≥ ⟨F₀,W⟩ − ρ‖F₀‖. Norms are Frobenius norms.
// The equations in this argument are those that eliminatePinned leaves.
func lowerBound(ctx context.Context, problem *certificates.SDPProblem, data *program, x *certificates.SDPPoint, env proof.Env) (*big.Rat, error) {
	var err error
	if len(x.Cliques) > 0 {
		problem, data, err = decompose(problem, x.Cliques, env)
	}
	if err == nil && x.Face != nil {
		problem, data, err = restrict(problem, x.Face, env)
	}
	if err != nil {
		return nil, err
	}
	point, err := newScaledPoint(data, x, env)
	if err != nil {
		return nil, err
	}
	residuals := make([]*big.Rat, data.equations())
	for i := range residuals {
		residuals[i] = difference(problem.Costs[i], point.product(i+1))
	}
	radius := new(big.Rat)
	if slices.ContainsFunc(residuals, func(r *big.Rat) bool { return r.Sign() != 0 }) {
		if len(x.GramFloor) != len(residuals) {
			return nil, proof.Reject("X misses the equations, and gram_floor has %d entries for %d", len(x.GramFloor), len(residuals))
		}
		point.data, err = data.eliminatePinned(x, residuals)
		if err != nil {
			return nil, err
		}
		radius, err = repairRadius(problem, x, residuals)
		if err != nil {
			return nil, err
		}
	}
	if err := ballInCone(data.blocks, x, radius); err != nil {
		return nil, err
	}
	if radius.Sign() == 0 {
		return point.product(0), nil
	}
	if err := point.gramAbove(ctx, x.GramFloor, x.GramOrder, env); err != nil {
		return nil, err
	}
	loss := sqrtUp(exact.RatInterval(point.squaredNorm(0), radiusBits))
	return loss.Sub(point.product(0), loss.Mul(loss, radius)), nil
}

// restrict is the rule of substitution: each point of the new problem stands for one of the old, with its values.
func restrict(problem *certificates.SDPProblem, face []certificates.FacePart, env proof.Env) (*certificates.SDPProblem, *program, error) {
	return derive(env, func(maxEntries int64) (*certificates.SDPProblem, error) { return problem.Restrict(face, maxEntries) })
}

// decompose is the rule of completion, of which the same holds.
func decompose(problem *certificates.SDPProblem, cliques [][][]int, env proof.Env) (*certificates.SDPProblem, *program, error) {
	return derive(env, func(maxEntries int64) (*certificates.SDPProblem, error) {
		return problem.Decompose(cliques, maxEntries)
	})
}

// derive makes a new problem within the memory limit.
func derive(env proof.Env, build func(maxEntries int64) (*certificates.SDPProblem, error)) (*certificates.SDPProblem, *program, error) {
	const bytesPerEntry = 200
	var maxEntries int64 // no limit
	if env.MaxMemory > 0 {
		maxEntries = (env.MaxMemory-1)/bytesPerEntry + 1 // rounded up, with no sum that could wrap round
	}
	derived, err := build(maxEntries)
	if errors.Is(err, certificates.ErrTooManyEntries) {
		return nil, nil, proof.ErrMemory
	} else if err != nil {
		return nil, nil, proof.Reject("%v", err)
	}
	data, err := newProgram(derived, env)
	return derived, data, err
}

// difference returns x − y. Like quotient, it is several times faster than math/big on numbers of a few words.
func difference(x, y *big.Rat) *big.Rat {
	var top, term big.Int
	top.Sub(top.Mul(x.Num(), y.Denom()), term.Mul(y.Num(), x.Denom()))
	return exact.Fraction(&top, term.Mul(x.Denom(), y.Denom()))
}

// quotient returns x/y, for y > 0.
func quotient(x, y *big.Rat) *big.Rat {
	return exact.Fraction(new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(x.Denom(), y.Num()))
}

// radiusBits is the precision of bounds on norms, which need only be of the right size.
const radiusBits = 32

// sqrtUp returns at least the square root of a sum of squares.
func sqrtUp(sum exact.Interval) *big.Rat {
	root, _ := sum.Sqrt() // rounding down never takes a sum of squares below 0
	return root.Upper()
}

// eliminatePinned subtracts from each other equation the multiples of the pinned ones that clear
// their positions. That keeps the solutions of the independent equations, since the pinned ones are among them.
// It updates the residuals, and returns the new matrices. Their costs are no longer needed.
func (d *program) eliminatePinned(x *certificates.SDPPoint, residuals []*big.Rat) (*program, error) {
	if len(x.Pinned) == 0 {
		return d, nil
	}
	pinnedBy := map[int32]int{}
	errorAt := map[int32]*big.Rat{} // what an entry of 1 at the position adds to a residual
	for _, j := range x.Pinned {
		if j < 0 || j >= len(residuals) || x.GramFloor[j].Sign() <= 0 || len(d.matrices[j+1].at) != 1 || errorAt[d.matrices[j+1].at[0]] != nil {
			return nil, proof.Reject("the pinned equation %d is not an independent one with a single entry of its own", j)
		}
		f := d.matrices[j+1]
		miss := new(big.Rat).SetFrac(f.denominator, f.values[0])
		pinnedBy[f.at[0]], errorAt[f.at[0]] = j, miss.Mul(miss, residuals[j])
	}
	eliminated := &program{blocks: d.blocks, positions: d.positions, matrices: []matrix{d.matrices[0]}}
	for i, f := range d.matrices[1:] {
		rest := matrix{denominator: f.denominator}
		for k, at := range f.at {
			if j, pinned := pinnedBy[at]; pinned && j != i {
				share := new(big.Rat).SetFrac(f.values[k], f.denominator)
				residuals[i].Sub(residuals[i], share.Mul(share, errorAt[at]))
			} else {
				rest.at, rest.values = append(rest.at, at), append(rest.values, f.values[k])
			}
		}
		eliminated.matrices = append(eliminated.matrices, rest)
	}
	return eliminated, nil
}

// repairRadius returns ρ, having checked that each equation has a positive floor or depends on those that do.
func repairRadius(problem *certificates.SDPProblem, x *certificates.SDPPoint, residuals []*big.Rat) (*big.Rat, error) {
	dependent := make([]bool, len(residuals))
	matrices := problem.Matrices()
	for _, d := range x.Dependent {
		if err := checkDependency(problem.Costs, matrices, d, x.GramFloor); err != nil {
			return nil, err
		}
		dependent[d.Equation] = true
	}
	sum := exact.Int64Interval(0, radiusBits)
	for i, r := range residuals {
		switch g := x.GramFloor[i]; {
		case g.Sign() > 0:
			sum = sum.Add(exact.RatInterval(quotient(exact.Product(r, r), g), radiusBits))
		case !dependent[i]:
			return nil, proof.Reject("equation %d has no positive floor and is not shown to be dependent", i)
		}
	}
	return sqrtUp(sum), nil
}

func checkDependency(costs []*big.Rat, matrices [][]certificates.SDPEntry, d certificates.Dependency, floor []*big.Rat) error {
	if d.Equation < 0 || d.Equation >= len(costs) {
		return proof.Reject("the dependent equation %d does not exist", d.Equation)
	}
	var difference certificates.SDPProblem
	cost := new(big.Rat)
	add := func(equation int, weight *big.Rat) {
		cost.Add(cost, new(big.Rat).Mul(weight, costs[equation]))
		for _, e := range matrices[equation+1] {
			e.Matrix, e.Value = 0, new(big.Rat).Mul(weight, e.Value)
			difference.Entries = append(difference.Entries, e)
		}
	}
	add(d.Equation, big.NewRat(-1, 1))
	previous := -1
	for _, t := range d.Combination {
		if t.Index <= previous || t.Index >= len(costs) || floor[t.Index].Sign() <= 0 {
			return proof.Reject("equation %d is not given by independent equations in order", d.Equation)
		}
		previous = t.Index
		add(t.Index, t.Value)
	}
	difference.Normalize()
	if len(difference.Entries) > 0 || cost.Sign() != 0 {
		return proof.Reject("equation %d is not the stated combination of others", d.Equation)
	}
	return nil
}

// ballInCone checks that every point within radius of x, in scaled coordinates, lies in the cone.
func ballInCone(blocks []certificates.Block, x *certificates.SDPPoint, radius *big.Rat) error {
	for b, block := range blocks {
		var inside bool
		switch block.Cone {
		case certificates.ConePSD: // VVᵀ + δI + Δ ⪰ (δ − ‖Δ‖)·I
			inside = marginOf(x).Cmp(radius) >= 0
		case certificates.ConeSecondOrder: // Δ lowers w₀ − ‖w₁…‖ by at most √2·‖Δ‖
			w := scaledValues(x.Blocks[b])
			w[0] = new(big.Rat).Sub(w[0], new(big.Rat).Add(radius, radius))
			inside = block.Cone.Contains(exact.SparseVector(w))
		case certificates.ConeNonnegative:
			inside = !slices.ContainsFunc(scaledValues(x.Blocks[b]), func(w *big.Rat) bool { return w.Cmp(radius) < 0 })
		case certificates.ConeFree:
			inside = true
		}
		if !inside {
			return proof.Reject("block %d of X is not far enough inside its cone for the error in the equations", b+1)
		}
	}
	return nil
}
