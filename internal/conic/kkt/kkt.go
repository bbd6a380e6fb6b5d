// Package kkt solves the linear systems of the interior-point method. A solver
// is one file that implements Solver, and a choice in NewPlan and New.
package kkt

import (
	"context"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/cost"
)

// A Solver solves the Newton system that is left once dZ, and dX in the proper cones, are eliminated:
//
//	A·H·Aᵀ·dy = h + B·ξ,   Bᵀ·dy + r = 0.
//
// B holds the columns of A for the free variables, ξ is their step, and r is the dual residual there.
// A solution may be inexact, so the caller refines it.
type Solver[T any] interface {
	// Factor prepares for the cones' current H. It reports false if the precision is too low for that, or ctx ends.
	// The regularisation that one call needed is the first guess of the next.
	Factor(ctx context.Context) bool
	// FactorAside is Factor for an H off the central path: it neither uses nor changes that guess.
	FactorAside(ctx context.Context) bool
	// Solve overwrites h with dy. The residual is over all positions, and nil stands for 0.
	// It returns ξ in the order of the blocks, valid until the next call.
	Solve(h, residual []T) (freeStep []T)
	// SolveClosely is Solve with no residual. It may spend more time, to miss the first equation by at most 2^enough,
	// and reports whether it has, as far as it can tell.
	SolveClosely(h []T, enough float64) (freeStep []T, solved bool)
	// HoldsFactor reports whether a further Solve is cheap beside Factor.
	HoldsFactor() bool
}

// A Plan is the choice of a solver for a problem's structure, which holds at every precision and scaling.
type Plan struct {
	equations, free float64
	sparsity        *sparsity // of the Schur complement; nil if it is dense
	// The work of forming and factorising M, of a solve with its factor, of a product without it, and of the rest of a direction.
	factorWork, solveWork, productWork, limitWork float64
}

// NewPlan chooses the solver.
func NewPlan(l *problem.Layout) *Plan {
	p := &Plan{equations: float64(len(l.Order))}
	p.sparsity = findSparsity(len(l.Order), func() [][]int32 { return schurCliques(l) })
	for _, block := range l.Problem.Blocks {
		if block.Cone == problem.Free {
			p.free += float64(block.Size)
		}
	}
	p.estimateWork(l)
	return p
}

// Numbers estimates how many numbers the solver holds.
func (p *Plan) Numbers() float64 {
	schur := p.equations * p.equations
	if p.sparsity != nil {
		schur = 3 * p.sparsity.analysis.Fill // the factor, its indices, and the matrix
	}
	return schur + p.free*(p.equations+p.free)
}

// Work estimates the multiplications of one factorisation.
func (p *Plan) Work() float64 {
	if p.sparsity != nil {
		return p.sparsity.analysis.Flops / 2
	}
	return cost.Cholesky(p.equations) / 2
}

// New returns the planned solver, which reads H from the cones.
func New[T any](p *Plan, d *problem.Data[T], cones []cone.Cone[T], threads int) Solver[T] {
	direct := newSchurSolver(d, cones, threads, p.sparsity)
	if p.free > 0 || p.sparsity != nil { // a sparse factor is cheap beside conjugate gradients, also in the next precision
		return direct
	}
	return newIterativeSolver(p, direct)
}
