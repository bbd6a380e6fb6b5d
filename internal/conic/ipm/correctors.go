package ipm

import "github.com/conecert/conecert/internal/conic/kkt"

// Where a factorisation costs many directions, it pays to repeat Mehrotra's correction with the second-order term
// of the last direction, as Carpenter, Lustig, Mulvey and Shanno do. That saves about a quarter of the iterations.

// correctorsFor returns the most rounds that are worth their time.
func correctorsFor(plan *kkt.Plan) int {
	const rounds, leastRatio = 5, 8
	if plan.DirectionsPerFactor() < leastRatio {
		return 0
	}
	return rounds
}

// A savedDirection is what a round may have to go back to.
type savedDirection[T any] struct {
	dx             [][]T
	dy, dz, sample []T
}

func (m *Method[T]) saveDirection() {
	s := &m.saved
	if s.dx == nil {
		s.dx = make([][]T, len(m.cones.all))
	}
	for b, c := range m.cones.all {
		s.dx[b] = append(s.dx[b][:0], c.DX()...)
	}
	s.dy, s.dz, s.sample = append(s.dy[:0], m.dy...), append(s.dz[:0], m.dz...), append(s.sample[:0], m.sample...)
}

func (m *Method[T]) restoreDirection() {
	for b, c := range m.cones.all {
		copy(c.DX(), m.saved.dx[b])
	}
	copy(m.dy, m.saved.dy)
	copy(m.dz, m.saved.dz)
	copy(m.sample, m.saved.sample)
}

// left estimates the share of μ that remains after such steps towards σμ.
func (s stepLengths) left(sigma float64) float64 { return 1 - (s.primal+s.dual)/2*(1-sigma) }

// correctAgain improves the direction towards σμ for as long as each round gains, and returns its σ.
// Once the steps are full, it aims lower, down to least.
func (m *Method[T]) correctAgain(sigma, least, fraction float64, dualResidual []T) float64 {
	const full, lower = 0.99, 0.3
	steps := m.stepLengths(fraction)
	for range m.correctors {
		next := sigma
		if min(steps.primal, steps.dual) >= full {
			if sigma <= least {
				break
			}
			next = max(least, lower*sigma)
		}
		m.saveDirection()
		m.direction(m.K.Mul(m.K.FromFloat(next), m.mu), true, dualResidual)
		longer := m.stepLengths(fraction)
		if !(longer.left(next) < steps.left(sigma)) {
			m.restoreDirection()
			break
		}
		steps, sigma = longer, next
	}
	return sigma
}
