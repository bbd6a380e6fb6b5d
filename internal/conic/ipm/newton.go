package ipm

import (
	"context"
	"math"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
)

// direction solves the Newton system for the target. A nil dual residual is 0.
func (m *Method[T]) direction(target T, correct bool, dualResidual []T) {
	m.cones.each(func(c cone.Cone[T], b *problem.BlockLayout) {
		c.SetTarget(target, problem.Part(b, m.dz), correct)
		c.Sample(problem.Part(b, m.sample), c.DX())
	})
	m.completeDirection(dualResidual)
}

// completeDirection starts from a dX, and its sample, that lack only the effect of dZ.
func (m *Method[T]) completeDirection(dualResidual []T) {
	m.findDefect()
	if dualResidual != nil {
		m.K.Axpy(m.MinusOne, m.dualShift, m.defect)
	}
	clear(m.dy)
	clear(m.dz)
	m.cancelDefect(dualResidual)
}

// refine is iterative refinement. It ends when the defect is at most 2^enough or no longer halves, and returns its logarithm.
// A close solve may leave as large a defect as it found, from the rounding of a large correction. The next one removes that.
func (m *Method[T]) refine(enough float64) float64 {
	const (
		mostRounds = 4  // a factor that needs more is past its precision
		slowGain   = 10 // bits a round
	)
	before, solved := math.Inf(1), false
	for round := 0; ; round++ {
		m.findDefect()
		size := m.LogNorm(m.defect)
		stuck := !(size < before-1) && !solved && m.solvesClosely
		if !(size > enough) || stuck || round == mostRounds {
			return size
		}
		m.solvesClosely = m.solvesClosely || size > before-slowGain
		if m.solvesClosely && !m.drowned || !m.system.HoldsFactor() {
			var freeStep []T
			freeStep, solved = m.system.SolveClosely(m.defect, enough-1)
			m.addToStep(freeStep, nil)
		} else {
			m.cancelDefect(nil)
		}
		before = size
	}
}

// findDefect sets defect = A·dX − primalResidual. Whatever changes dX leaves its sample behind, while the block is still in the cache.
func (m *Method[T]) findDefect() {
	clear(m.defect)
	m.K.Axpy(m.MinusOne, m.primalResidual, m.defect)
	m.AddImage(m.defect, m.sample)
}

// cancelDefect finds the change of y whose effect on dX cancels the defect, and adds both to the step.
// The change of Z includes dualResidual, which may be nil; the defect must already allow for its effect.
func (m *Method[T]) cancelDefect(dualResidual []T) {
	m.addToStep(m.system.Solve(m.defect, dualResidual), dualResidual)
}

// addToStep is the rest of cancelDefect, once the change of y has replaced the defect.
func (m *Method[T]) addToStep(freeStep, dualResidual []T) {
	dy, dz := m.defect, m.correction
	clear(dz)
	copy(dz, dualResidual)
	m.AddAdjoint(dz, dy)
	m.cones.each(func(c cone.Cone[T], b *problem.BlockLayout) {
		c.SubtractH(problem.Part(b, dz))
		c.Sample(problem.Part(b, m.sample), c.DX())
	})
	for b := 0; len(freeStep) > 0; b++ {
		if m.Blocks[b].Cone != problem.Free {
			continue
		}
		dx := m.cones.all[b].DX()
		for at := range dx {
			dx[at] = m.K.Add(dx[at], freeStep[at])
		}
		m.cones.all[b].Sample(problem.Part(&m.Blocks[b], m.sample), dx)
		freeStep = freeStep[len(dx):]
		clear(problem.Part(&m.Blocks[b], dz)) // it is 0 but for rounding errors
	}
	m.K.Axpy(m.One, dy, m.dy)
	m.K.Axpy(m.One, dz, m.dz)
}

// FactorProjection prepares Project: it factorises the Newton system with Z = I, whose
// condition is the square root of the method's own. The iterate stays as it is.
func (m *Method[T]) FactorProjection(ctx context.Context) bool {
	m.factored = false
	saved := m.current().clone()
	for b, c := range m.cones.all {
		c.SetIdentity(m.One, m.One, problem.Part(&m.Blocks[b], m.z))
		copy(c.X(), saved.x[b])
	}
	ready := m.cones.factor(m.z, m.One) && m.system.FactorAside(ctx)
	copy(m.z, saved.z)
	return ready
}

// Project returns, by block, a dX with A·dX near the residual, valid until the next call of any method.
// It is the symmetric part of X·Σ λᵢFᵢ, and so small where X is small.
func (m *Method[T]) Project(residual []T) [][]T {
	for j, x := range residual {
		m.defect[j] = m.K.Neg(x)
	}
	for _, c := range m.cones.all {
		clear(c.DX())
	}
	m.cancelDefect(nil)
	return problem.Convert(m.cones.all, cone.Cone[T].DX)
}
