package optima

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// A profile gives an edge's share of its weight, and the derivative of that, from the cosine
// of its angle. Opposite cosines must have shares that add up to 1.
type profile func(cos float64) (share, slope float64)

// angleShare is the profile of TA: the angle, in units of π.
func angleShare(cos float64) (share, slope float64) {
	return math.Acos(cos) / math.Pi, -1 / (math.Pi * math.Sqrt(1-cos*cos))
}

// A placement gives each vertex a unit vector. The objective has a crease where two vectors are
// parallel, so vertices that meet there become one group, and the graph is contracted.
type placement struct {
	profile   profile
	dimension int
	vectors   []float64   // one for each group, end to end
	weights   [][]float64 // between groups
	group     []int       // of each vertex
	sign      []float64   // a vertex has ± the vector of its group
}

func randomPlacement(rng *rand.Rand, weights [][]float64, dimension int, f profile) *placement {
	p := &placement{profile: f, dimension: dimension}
	for i, row := range weights {
		p.weights, p.group, p.sign = append(p.weights, slices.Clone(row)), append(p.group, i), append(p.sign, 1)
		for range dimension {
			p.vectors = append(p.vectors, rng.NormFloat64())
		}
	}
	p.normalise(p.vectors)
	return p
}

func (p *placement) row(vectors []float64, i int) []float64 {
	return vectors[i*p.dimension : (i+1)*p.dimension]
}

func (p *placement) normalise(vectors []float64) {
	for i := range p.weights {
		v := p.row(vectors, i)
		dense.Scale(1/math.Sqrt(dense.Dot(v, v)), v)
	}
}

// cos returns the cosine of the angle between two vertices.
func (p *placement) cos(u, v int) float64 {
	if p.group[u] == p.group[v] {
		return p.sign[u] * p.sign[v]
	}
	return p.sign[u] * p.sign[v] * dense.Dot(p.row(p.vectors, p.group[u]), p.row(p.vectors, p.group[v]))
}

// evaluate returns the objective of the contracted graph at unit vectors, and sets its gradient along the spheres.
func (p *placement) evaluate(vectors, gradient []float64) (value float64) {
	clear(gradient)
	for i, weights := range p.weights {
		u, du := p.row(vectors, i), p.row(gradient, i)
		for j, weight := range weights[:i] {
			if weight == 0 {
				continue
			}
			v, dv := p.row(vectors, j), p.row(gradient, j)
			cos := dense.Dot(u, v)
			share, slope := p.profile(cos)
			value += weight * share
			for k := range u {
				du[k] += weight * slope * (v[k] - cos*u[k])
				dv[k] += weight * slope * (u[k] - cos*v[k])
			}
		}
	}
	return value
}

// climb follows the gradient, and reports whether it has come to rest. The weights must be at most 1 in size.
func (p *placement) climb() bool {
	const (
		mostSteps = 3000 // leaves about one ascent in a thousand unfinished, on graphs of up to 8 vertices
		longest   = 0.3  // of a step, in radians: a longer one would leap over small basins
		level     = 1e-6 // a gradient that gains 10⁻¹² a step, near the noise of the objective
	)
	var value float64
	var gradient, trial, trialGradient []float64
	step, moved := longest, true
	for range mostSteps {
		if merged := moved && p.mergeParallel(); merged || gradient == nil {
			size := len(p.vectors)
			gradient, trial, trialGradient = make([]float64, size), make([]float64, size), make([]float64, size)
			value = p.evaluate(p.vectors, gradient)
		}
		length := math.Sqrt(dense.Dot(gradient, gradient))
		if length < level {
			return true
		}
		copy(trial, p.vectors)
		dense.Axpy(step/length, gradient, trial)
		p.normalise(trial)
		next := p.evaluate(trial, trialGradient)
		moved = next > value
		if moved {
			value, step = next, min(1.5*step, longest)
			p.vectors, trial, gradient, trialGradient = trial, p.vectors, trialGradient, gradient
		} else {
			step /= 2
		}
	}
	return false
}

// mergeParallel joins all groups whose vectors are nearly parallel or opposite, and reports whether there were any.
func (p *placement) mergeParallel() (merged bool) {
	const parallel = 1 - 5e-7 // the cosine of a thousandth of a radian
	for j := len(p.weights) - 1; j > 0; j-- {
		for i := range j {
			if cos := dense.Dot(p.row(p.vectors, i), p.row(p.vectors, j)); math.Abs(cos) > parallel {
				p.merge(i, j, math.Copysign(1, cos))
				merged = true
				break
			}
		}
	}
	return merged
}

// merge gives group j the vector of the earlier group i, times sign.
func (p *placement) merge(i, j int, sign float64) {
	for k, row := range p.weights {
		if k != i && k != j {
			row[i] += sign * row[j]
			p.weights[i][k] = row[i]
		}
	}
	p.weights = slices.Delete(p.weights, j, j+1)
	for k, row := range p.weights {
		p.weights[k] = slices.Delete(row, j, j+1)
	}
	p.vectors = slices.Delete(p.vectors, j*p.dimension, (j+1)*p.dimension)
	for v, group := range p.group {
		if group == j {
			p.group[v], p.sign[v] = i, sign*p.sign[v]
		} else if group > j {
			p.group[v]--
		}
	}
}
