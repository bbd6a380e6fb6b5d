// Package audit judges a given primal/dual pair by the error measures of the seventh DIMACS challenge.
package audit

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/conic"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A measure is one of the errors, enclosed exactly or, for a norm, by its square.
type measure struct {
	name string
	certificates.Range
	squared bool
}

// Check proves that every error of the pair is at most the tolerance, or that one is larger.
//
//	x_residual   = ‖(⟨Fᵢ,X⟩ − cᵢ)ᵢ‖₂ / (1 + max|cᵢ|)
//	x_negativity = max(0, −λmin(X)) / (1 + max|cᵢ|)
//	y_negativity = max(0, −λmin(Z)) / (1 + the largest |entry| of F₀)
//	gap          = |cᵀy − ⟨F₀,X⟩| / (1 + |cᵀy| + |⟨F₀,X⟩|)
//
// Theorem (weak duality): a feasible y bounds the value from above, and a feasible X from below.
func Check(ctx context.Context, body *certificates.Audit, env proof.Env) (proof.Finding, error) {
	p, w := &body.Problem, &body.Witness
	data, err := newProgram(&p.Program, env)
	if err != nil {
		return proof.Finding{}, err
	}
	a := auditor{ctx: ctx, env: env, data: data, claim: certificates.Claim{Pair: new(certificates.PairClaim)}}
	if err := a.judgeY(p, w.Z); err != nil {
		return proof.Finding{}, fmt.Errorf("the slack of y: %w", err)
	}
	if p.X != nil {
		if err := a.judgeX(p, w); err != nil {
			return proof.Finding{}, fmt.Errorf("the given X: %w", err)
		}
	}
	var exceeded []string
	var unsettled error
	for _, m := range a.measures {
		tolerance := new(big.Rat).Set(p.Tolerance)
		if m.squared {
			tolerance.Mul(tolerance, tolerance)
		}
		if m.Lower.Cmp(tolerance) > 0 {
			exceeded = append(exceeded, m.name)
		} else if m.Upper.Cmp(tolerance) > 0 {
			unsettled = proof.Reject("the witness leaves %s on both sides of the tolerance", m.name)
		}
	}
	a.claim.Status = certificates.Refuted
	if len(exceeded) == 0 {
		a.claim.Status = certificates.Proved
		err = unsettled
	}
	return proof.Finding{Claim: a.claim, Statement: statement(p, exceeded)}, err
}

// An auditor gathers the measures and the claim.
type auditor struct {
	ctx      context.Context
	env      proof.Env
	data     *program
	measures []measure
	claim    certificates.Claim
}

func (a *auditor) judgeY(p *certificates.AuditProblem, w certificates.LeastEigenvalue) error {
	z, err := a.data.slack(p.Y, a.env)
	if err != nil {
		return err
	}
	var objective []*big.Rat
	for _, e := range p.Program.Matrices()[0] {
		objective = append(objective, e.Value)
	}
	y, err := a.side("y_negativity", z, w, onePlusLargest(objective))
	if err != nil {
		return err
	}
	y.Value = proof.RatDot(p.Program.Costs, p.Y)
	a.claim.Pair.Y = y
	if y.Feasible {
		a.claim.Upper = y.Value
	}
	return nil
}

func (a *auditor) judgeX(p *certificates.AuditProblem, w *certificates.AuditWitness) error {
	matrix, err := newBlocks(p.Program.Blocks, p.X, a.env)
	if err != nil {
		return err
	}
	scale, pair := onePlusLargest(p.Program.Costs), a.claim.Pair
	x, err := a.side("x_negativity", matrix, w.X, scale)
	if err != nil {
		return err
	}
	products := a.data.products(matrix)
	x.Value = products[0]

	squares, worst := new(big.Rat), new(big.Rat)
	for i, cost := range p.Program.Costs {
		square := new(big.Rat).Sub(products[i+1], cost)
		squares.Add(squares, square.Mul(square, square))
		if square.Cmp(worst) > 0 {
			worst, pair.WorstEquation = square, &i
		}
	}
	squares.Quo(squares, new(big.Rat).Mul(scale, scale))
	pair.Residual = a.record(measure{"x_residual", certificates.Range{Lower: squares, Upper: squares}, true})

	gap, size := new(big.Rat).Sub(pair.Y.Value, x.Value), big.NewRat(1, 1)
	size.Add(size, new(big.Rat).Abs(pair.Y.Value)).Add(size, new(big.Rat).Abs(x.Value))
	gap.Quo(gap.Abs(gap), size)
	pair.Gap = a.record(measure{"gap", certificates.Range{Lower: gap, Upper: gap}, false})

	x.Feasible = x.Feasible && squares.Sign() == 0
	pair.X = &x
	if x.Feasible {
		a.claim.Lower = x.Value
	} else if w.Nearby != nil {
		nearby, err := conic.Bounds(a.ctx, &p.Program, &certificates.SDPWitness{X: w.Nearby}, a.env)
		a.claim.Lower = nearby.Lower
		return err
	}
	return nil
}

// side measures the negativity of a matrix. Feasible says only that it lies in the cone.
func (a *auditor) side(name string, matrix blocks, w certificates.LeastEigenvalue, scale *big.Rat) (certificates.SideClaim, error) {
	lower, upper, err := matrix.negativity(a.ctx, w, a.env)
	if err != nil {
		return certificates.SideClaim{}, err
	}
	scaled := certificates.Range{Lower: lower.Quo(lower, scale), Upper: upper.Quo(upper, scale)}
	side := certificates.SideClaim{Feasible: upper.Sign() == 0, Negativity: *a.record(measure{name, scaled, false})}
	if !side.Feasible {
		side.WorstBlock = &w.Block
	}
	return side, nil
}

// record keeps a measure, and returns it rounded outward for the claim.
func (a *auditor) record(m measure) *certificates.Range {
	const figures, rootBits = 4, 64
	a.measures = append(a.measures, m)
	lower, upper := m.Lower, m.Upper
	if upper.Sign() == 0 {
		return &certificates.Range{Lower: lower, Upper: upper}
	}
	if m.squared {
		root, _ := exact.RatInterval(upper, rootBits).Sqrt() // of a positive number
		lower, upper = root.Lower(), root.Upper()
	}
	places := figures - 1 - exact.Magnitude(lower)
	return &certificates.Range{Lower: exact.RoundDown(lower, places), Upper: exact.RoundUp(upper, places)}
}

func onePlusLargest(values []*big.Rat) *big.Rat {
	largest, size := new(big.Rat), new(big.Rat)
	for _, x := range values {
		if size.Abs(x).Cmp(largest) > 0 {
			largest.Set(size)
		}
	}
	return largest.Add(largest, big.NewRat(1, 1))
}
