package ipm

import (
	"github.com/conecert/conecert/internal/conic/kkt"
	"github.com/conecert/conecert/internal/conic/problem"
)

// A Method is Mehrotra's predictor-corrector method from an infeasible start, at one precision.
type Method[T any] struct {
	*problem.Data[T]
	threads int
	cones   coneSet[T] // which hold X and dX
	system  kkt.Solver[T]
	degree  float64
	// correctors is the most rounds of correctAgain, which works in saved.
	correctors int
	saved      savedDirection[T]
	// solvesClosely is set once plain refinement has been slow, and drowned once even close solves have left a harmful defect.
	solvesClosely, drowned bool

	y, z, dy, dz []T
	mu           T
	now          Measures
	factored     bool // whether the cones' factors belong to the iterate
	// checkpoint is the last iterate before rounding errors showed, or nil until they do. The next precision starts there.
	checkpoint *iterate[T]
	reserve    reserve[T]
	slack      *slackening // nil if both sides are to become feasible

	point                        []T // the sample of X
	primalResidual, dualResidual []T // c − A·X, and Σ yᵢFᵢ − F₀ − Z
	dualShift                    []T // A·H(dualResidual)
	defect                       []T // by how much dX misses the equations
	sample, correction           []T // workspace over the positions
}

// Measures describe an iterate of the scaled problem.
type Measures struct {
	PrimalValue, DualValue float64
	// The others may pass the range of float64, and are base-2 logarithms: of the
	// larger value, of the gap, of ‖X‖ and ‖Z‖ on the positions, and of the residuals' norms.
	Value, Gap, PrimalSize, DualSize float64
	PrimalResidual, DualResidual     float64
}

func newMethod[T any](d *problem.Data[T], threads int, plan *kkt.Plan) *Method[T] {
	equations := func() []T { return make([]T, len(d.Order)) }
	positions := func() []T { return make([]T, d.Positions) }
	d.ShareOut(threads)
	m := &Method[T]{
		Data: d, threads: threads, cones: newConeSet(d, threads), mu: d.One, correctors: correctorsFor(plan),
		y: equations(), dy: equations(), primalResidual: equations(), dualShift: equations(), defect: equations(),
		z: positions(), dz: positions(), point: positions(), dualResidual: positions(), sample: positions(), correction: positions(),
	}
	m.system = kkt.New(plan, d, m.cones.all, threads)
	for _, c := range m.cones.all {
		m.degree += float64(c.Degree())
	}
	return m
}

// Threads returns the number of threads that the method uses.
func (m *Method[T]) Threads() int { return m.threads }

func (m *Method[T]) bits() int { return m.K.Bits() }

// Measure brings the residuals and μ up to date with the iterate.
func (m *Method[T]) Measure() Measures {
	k := m.K
	m.cones.sampleX(m.point)
	m.Residual(m.primalResidual, m.point)
	clear(m.dualResidual)
	m.AddAdjoint(m.dualResidual, m.y)
	k.Axpy(m.MinusOne, m.Objective, m.dualResidual)
	k.Axpy(m.MinusOne, m.z, m.dualResidual)
	primal, dual, product := k.Dot(m.Objective, m.point), k.Dot(m.Costs, m.y), k.Dot(m.point, m.z)
	if m.degree > 0 {
		m.mu = k.Div(product, k.FromFloat(m.degree))
	}
	m.now = Measures{
		PrimalValue: k.Float(primal), DualValue: k.Float(dual),
		Value: max(k.Log2(primal), k.Log2(dual)), Gap: max(k.Log2(product), k.Log2(k.Sub(dual, primal))),
		PrimalSize: m.LogNorm(m.point), DualSize: m.LogNorm(m.z),
		PrimalResidual: m.LogNorm(m.primalResidual), DualResidual: m.LogNorm(m.dualResidual),
	}
	return m.now
}

// noise is the logarithm of the rounding error of a few operations on a vector of that size.
func (m *Method[T]) noise(size float64) float64 { return max(size, 0) + 3 - float64(m.K.Bits()) }
