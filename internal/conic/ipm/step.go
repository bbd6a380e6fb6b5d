package ipm

import (
	"context"
	"math"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/dense"
)

// stepLengths are the shares of dX, and of dy and dZ, that an iteration takes.
type stepLengths struct{ primal, dual float64 }

// step has the rules of Toh, Todd and Tütüncü for the fraction of the way to the boundary, and for σ, whose least power is a little above their 1.
func (m *Method[T]) step(ctx context.Context, floor float64) (stepLengths, bool) {
	k := m.K
	factored := m.factored
	m.factored = false // until the step is taken
	if !factored && !m.cones.factor(m.z, m.mu) || !m.system.Factor(ctx) {
		return stepLengths{}, false
	}
	dualResidual := m.prepareDualResidual()

	var zero T
	m.direction(zero, false, dualResidual)
	predicted := m.limits(1)
	shorter := min(predicted.primal, predicted.dual)
	sigma := math.Pow(m.predictedShare(predicted), max(1.25, 3*shorter*shorter))
	least := math.Exp2(floor-k.Log2(m.mu)) / max(m.degree, 1)
	sigma = min(1, max(sigma, least))
	target := k.Mul(k.FromFloat(sigma), m.mu)

	m.slacken(target)
	m.direction(target, true, dualResidual)
	fraction := 0.9 + 0.09*shorter
	if m.correctors > 0 && m.slack == nil && m.system.HoldsFactor() {
		target = k.Mul(k.FromFloat(m.correctAgain(sigma, least, fraction, dualResidual)), m.mu)
	}
	// A step removes at most 99 % of the residual, about 7 bits. A defect that is small beside what is left, or beside the new μ, does no harm.
	harmless := max(m.now.PrimalResidual-7, k.Log2(target)-max(m.now.DualSize, 0)-4, m.noise(m.now.PrimalSize))
	defect := m.refine(harmless)
	if math.IsNaN(defect) || ctx.Err() != nil {
		return stepLengths{}, false
	}
	const (
		harmful     = 6    // bits above harmless, from which the defect outweighs the new μ
		usableShare = 0.85 // of the bits: past it, the least eigenvalues have few correct digits
	)
	nearLimit := max(k.Log2(target), k.Log2(m.mu)-7) < m.size()-usableShare*float64(k.Bits())
	m.drowned = m.drowned || m.solvesClosely && defect > harmless+harmful
	if (defect > harmless+harmful || nearLimit) && m.checkpoint == nil {
		m.checkpoint = m.current().clone()
	}

	return m.advance(m.stepLengths(fraction), target)
}

// stepLengths go that fraction of the way to the boundary, or the whole step.
func (m *Method[T]) stepLengths(fraction float64) stepLengths {
	limit := m.limits(1 / fraction)
	return stepLengths{min(1, fraction*limit.primal), min(1, fraction*limit.dual)}
}

// prepareDualResidual returns the dual residual and sets dualShift, or returns nil if the residual is only noise.
func (m *Method[T]) prepareDualResidual() []T {
	if !(m.now.DualResidual > m.noise(m.now.DualSize)) {
		return nil
	}
	m.shiftByDualResidual()
	return m.dualResidual
}

func (m *Method[T]) shiftByDualResidual() {
	m.cones.each(func(c cone.Cone[T], b *problem.BlockLayout) {
		c.SampleH(problem.Part(b, m.sample), problem.Part(b, m.dualResidual))
	})
	clear(m.dualShift)
	m.AddImage(m.dualShift, m.sample)
}

// predictedShare returns the share of ⟨X,Z⟩ that is left after such steps. It uses up the sample of dX.
func (m *Method[T]) predictedShare(s stepLengths) float64 {
	k := m.K
	k.Scale(k.FromFloat(s.primal), m.sample)
	k.Axpy(m.One, m.point, m.sample)
	product := k.Add(k.Dot(m.sample, m.z), k.Mul(k.FromFloat(s.dual), k.Dot(m.sample, m.dz)))
	return max(0, min(1, k.Float(k.Div(product, m.mu))/max(m.degree, 1)))
}

// limits returns how far the step may go on each side, up to most.
func (m *Method[T]) limits(most float64) stepLengths {
	const worthThread = 200 // positions
	s := stepLengths{most, most}
	dense.Parallel(min(m.threads, 1+m.Positions/worthThread), 2, func(_, side int) {
		for b, c := range m.cones.all {
			if Side(side) == Primal {
				s.primal = c.PrimalLimit(s.primal)
			} else {
				s.dual = c.DualLimit(problem.Part(&m.Blocks[b], m.z), problem.Part(&m.Blocks[b], m.dz), s.dual)
			}
		}
	})
	return s
}

// advance moves, and backs off while an estimated step length leaves the cone: first
// by an eighth, since the estimate is seldom far off, and then by ever more.
func (m *Method[T]) advance(s stepLengths, target T) (stepLengths, bool) {
	k := m.K
	if !k.Positive(target) {
		target = m.mu
	}
	m.move(s.primal, s.dual)
	for shrink := 0.125; shrink < 1; shrink *= 1.5 {
		// This foresees the new μ, and keeps it above a hundredth of the old.
		mu := k.Add(target, k.Mul(k.FromFloat(1.01-min(s.primal, s.dual)), m.mu))
		m.factored = m.cones.factor(m.z, mu)
		if m.factored {
			return s, true
		}
		m.move(-shrink*s.primal, -shrink*s.dual)
		s.primal, s.dual = (1-shrink)*s.primal, (1-shrink)*s.dual
	}
	m.move(-s.primal, -s.dual)
	return s, false
}

func (m *Method[T]) move(primal, dual float64) {
	alpha, beta := m.K.FromFloat(primal), m.K.FromFloat(dual)
	m.cones.each(func(c cone.Cone[T], _ *problem.BlockLayout) { m.K.Axpy(alpha, c.DX(), c.X()) })
	m.K.Axpy(beta, m.dy, m.y)
	m.K.Axpy(beta, m.dz, m.z)
}
