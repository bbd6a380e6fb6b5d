package ipm

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/internal/conic/problem"
)

// coldStart takes multiples of the identity that should exceed the solution, much as Toh, Todd and Tütüncü do, times scale.
func (m *Method[T]) coldStart(scale float64) {
	clear(m.y)
	for b, c := range m.cones.all {
		block := &m.Blocks[b]
		root := math.Sqrt(float64(c.Degree()))
		x, z, objective := max(10, root), max(10, root), 0.0
		for row, equation := range m.A[b].Target {
			norm := m.RowNorm(b, row)
			x, z = max(x, root*(1+math.Abs(m.K.Float(m.Costs[equation])))/(1+norm)), max(z, norm)
		}
		for at, v := range problem.Part(block, m.Objective) {
			objective += block.Weight(int32(at)) * m.K.Float(v) * m.K.Float(v)
		}
		z = max(z, math.Sqrt(objective))
		c.SetIdentity(m.K.FromFloat(scale*x), m.K.FromFloat(scale*z*10), problem.Part(block, m.z))
	}
	m.factored, m.checkpoint = false, nil
}

// warmStart starts from another solver's pair, which may lie on or a little
// outside the boundary. It adds the least multiple of the identity to X and Z
// that puts them inside, by as much as they are in error. It reports false if nothing small does.
func (m *Method[T]) warmStart(y []*big.Rat, x []problem.Entry) bool {
	k := m.K
	for b, c := range m.cones.all {
		c.SetIdentity(m.One, m.One, problem.Part(&m.Blocks[b], m.z))
	}
	identity := m.current().clone()
	m.loadExact(y, x)
	given := m.current().clone()
	m.Measure()
	xSize, zSize := max(m.now.PrimalSize, 0), max(m.now.DualSize, 0)
	const (
		leastShift = -40 // leaves float64 some bits to factorise with
		tooFar     = -5  // from so far off, a cold start is as quick
		growth     = 2   // bits from one try to the next, and of room in the shift that is taken
	)
	first := max(m.now.PrimalResidual-xSize, m.now.Gap-xSize-zSize-math.Log2(m.degree+1), leastShift)
	for shift := first; shift < tooFar; shift += growth {
		addIdentity := func(shift float64) {
			m.load(*given)
			for b, c := range m.cones.all {
				k.Axpy(problem.PowerOfTwo(k, shift+xSize), identity.x[b], c.X())
			}
			k.Axpy(problem.PowerOfTwo(k, shift+zSize), identity.z, m.z)
		}
		addIdentity(shift)
		if m.cones.factor(m.z, m.One) {
			addIdentity(shift + growth)
			return true
		}
	}
	return false
}

func (m *Method[T]) loadExact(y []*big.Rat, x []problem.Entry) {
	for j, original := range m.Order {
		m.y[j] = m.K.FromRat(y[original], m.Scale.Row[0]-m.Scale.Row[original+1])
	}
	clear(m.z)
	m.AddAdjoint(m.z, m.y)
	m.K.Axpy(m.MinusOne, m.Objective, m.z)
	for b, c := range m.cones.all {
		clear(c.X())
		if m.Blocks[b].Cone == problem.Free {
			clear(problem.Part(&m.Blocks[b], m.z))
		}
	}
	for _, e := range x {
		scales, values := m.Scale.Index[e.Block], m.cones.all[e.Block].X()
		value := m.K.FromRat(e.Value, m.Scale.Cost-scales[e.Row]-scales[e.Col])
		if n := len(scales); m.Blocks[e.Block].IsMatrix() {
			values[e.Row*n+e.Col], values[e.Col*n+e.Row] = value, value
		} else {
			values[e.Row] = value
		}
	}
	m.factored, m.checkpoint = false, nil
}
