// Package conic proves bounds and infeasibility for a program over cones.
package conic

import (
	"context"
	"fmt"
	"math/big"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// Bounds returns all that the witness proves about the problem. Other kinds reduce to it.
// With a status of infeasibility, a bound is still there if the other side has a point.
func Bounds(ctx context.Context, problem *certificates.SDPProblem, witness *certificates.SDPWitness, env proof.Env) (certificates.Claim, error) {
	checker, err := NewChecker(problem, env)
	if err == nil {
		err = checker.Add(ctx, witness)
	}
	if err != nil {
		return certificates.Claim{}, err
	}
	return checker.Claim(), nil
}

// A Checker gathers the best that several witnesses prove about one problem,
// so that a prover need not check a side twice. It is safe for concurrent use.
type Checker struct {
	problem *certificates.SDPProblem
	data    *program
	env     proof.Env

	mutex        sync.Mutex
	lower, upper *big.Rat
	infeasible   certificates.Status
}

// NewChecker returns a checker of the problem, which must not change afterwards.
func NewChecker(problem *certificates.SDPProblem, env proof.Env) (*Checker, error) {
	if err := problem.Validate(); err != nil {
		return nil, proof.Reject("malformed problem: %v", err)
	}
	data, err := newProgram(problem, env)
	if err != nil {
		return nil, err
	}
	return &Checker{problem: problem, data: data, env: env}, nil
}

// Add checks every part that the witness has. After an error nothing is added.
//
// Theorem (weak duality): if y is feasible for (Y) and X for (X), then
// cᵀy − ⟨F₀,X⟩ = ⟨Σ yᵢFᵢ − F₀, X⟩ ≥ 0. So lower ≤ sup (X) ≤ inf (Y) ≤ upper.
func (c *Checker) Add(ctx context.Context, w *certificates.SDPWitness) (err error) {
	var lower, upper *big.Rat
	if w.Y != nil {
		upper, err = c.data.upperBound(ctx, w.Y, w.Orders, c.env)
		if err != nil {
			return fmt.Errorf("upper bound: %w", err)
		}
	}
	if w.X != nil {
		lower, err = lowerBound(ctx, c.problem, c.data, w.X, c.env)
		if err != nil {
			return fmt.Errorf("lower bound: %w", err)
		}
	}
	infeasible, err := infeasibility(ctx, c.problem, w, c.env)
	if err != nil {
		return fmt.Errorf("infeasibility: %w", err)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if lower != nil && (c.lower == nil || lower.Cmp(c.lower) > 0) {
		c.lower = lower
	}
	if upper != nil && (c.upper == nil || upper.Cmp(c.upper) < 0) {
		c.upper = upper
	}
	if infeasible != "" {
		c.infeasible = infeasible
	}
	return nil
}

// Claim returns the best bounds so far, or the infeasibility that was shown.
func (c *Checker) Claim() certificates.Claim {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	claim := certificates.Bounds(c.lower, c.upper)
	if c.infeasible != "" {
		claim.Status = c.infeasible
	}
	return claim
}
