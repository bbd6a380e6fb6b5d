package conic

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/dense"
)

// A state is an iterate (X, y, Z) and the linear algebra of its Newton system.
type state[T any] struct {
	*data[T]
	threads int
	cones   []cone[T]
	// Large cones are worked on in turn by all threads, small ones side by side.
	large, small []int
	smallThreads int
	y, z         []T

	schur      schurMatrix[T]
	free       *freeSystem[T]
	boostLevel int
	scratch    []scratch[T]
	batches    []schurBatch[T]

	dy, dz             []T
	sample, correction []T // workspace over the positions
	miss               []T // and over the equations
}

func newState[T any](d *data[T], threads int, shape *sparsity) *state[T] {
	m := len(d.order)
	s := &state[T]{data: d, threads: threads, smallThreads: 1, scratch: make([]scratch[T], threads),
		schur: newSchurMatrix(d.k, m, threads, shape), free: newFreeSystem(d, threads),
		y: make([]T, m), dy: make([]T, m), miss: make([]T, m),
		z: make([]T, d.positions), dz: make([]T, d.positions), sample: make([]T, d.positions), correction: make([]T, d.positions)}
	work, total := make([]float64, len(d.blocks)), 0.0
	for b := range d.blocks {
		n := float64(d.blocks[b].Size)
		if work[b] = 20 * n; d.blocks[b].Cone == certificates.ConePSD {
			work[b] = n * n * (n + 30)
		}
		total += work[b]
	}
	smallWork := 0.0
	for b := range d.blocks {
		if work[b]*float64(2*threads) > total {
			s.large, s.cones = append(s.large, b), append(s.cones, newCone(d, b, threads))
		} else {
			s.small, s.cones = append(s.small, b), append(s.cones, newCone(d, b, 1))
			smallWork += work[b]
		}
	}
	if smallWork > 2e5 || d.k.Bits() > 53 && smallWork > 1e4 {
		s.smallThreads = threads
	}
	return s
}

func (s *state[T]) eachCone(body func(c cone[T], b *blockLayout)) {
	for _, b := range s.large {
		body(s.cones[b], &s.blocks[b])
	}
	chunk := 1 + len(s.small)/(8*s.smallThreads)
	dense.Parallel(s.smallThreads, (len(s.small)+chunk-1)/chunk, func(_, c int) {
		for _, b := range s.small[c*chunk : min((c+1)*chunk, len(s.small))] {
			body(s.cones[b], &s.blocks[b])
		}
	})
}

// factorCones reports whether X and z are inside their cones.
func (s *state[T]) factorCones(z []T, mu T) bool {
	var outside atomic.Bool
	s.eachCone(func(c cone[T], b *blockLayout) {
		if !c.factor(part(b, z), mu) {
			outside.Store(true)
		}
	})
	return !outside.Load()
}

func (s *state[T]) factorSchur(ctx context.Context) bool {
	return s.formAndFactor(ctx) && s.free.factor(ctx, s)
}

func (s *state[T]) samplePoint(dst []T) {
	s.eachCone(func(c cone[T], b *blockLayout) { c.sample(part(b, dst), c.values()) })
}

func (s *state[T]) sampleStep(dst []T) {
	s.eachCone(func(c cone[T], b *blockLayout) { c.sample(part(b, dst), c.stepValues()) })
}

// findMiss sets miss = A·dX − wanted, leaving the sample of dX in sample.
func (s *state[T]) findMiss(wanted []T) {
	s.sampleStep(s.sample)
	clear(s.miss)
	s.k.Axpy(s.minusOne, wanted, s.miss)
	s.addImage(s.miss, s.sample)
}

// cancelMiss finds a change of y whose response in dX cancels miss, and adds it to the
// step. The change of Z includes dualResidual, which may be nil; miss must already allow for its response.
func (s *state[T]) cancelMiss(dualResidual []T) {
	s.free.solve(s, s.miss, dualResidual)
	clear(s.correction)
	copy(s.correction, dualResidual)
	s.addAdjoint(s.correction, s.miss)
	s.eachCone(func(c cone[T], b *blockLayout) { c.respond(part(b, s.correction)) })
	s.free.finish(s, s.correction)
	s.k.Axpy(s.one, s.miss, s.dy)
	s.k.Axpy(s.one, s.correction, s.dz)
}

// limits returns how far the step may go on each side, up to most.
func (s *state[T]) limits(most float64) (primal, dual float64) {
	primal, dual = most, most
	dense.Parallel(min(s.threads, 1+s.positions/200), 2, func(_, side int) {
		for b, c := range s.cones {
			if side == 0 {
				primal = c.primalLimit(primal)
			} else {
				dual = c.dualLimit(part(&s.blocks[b], s.z), part(&s.blocks[b], s.dz), dual)
			}
		}
	})
	return primal, dual
}

func (s *state[T]) move(primal, dual float64) {
	alpha, beta := s.k.FromFloat(primal), s.k.FromFloat(dual)
	s.eachCone(func(c cone[T], _ *blockLayout) { s.k.Axpy(alpha, c.stepValues(), c.values()) })
	s.k.Axpy(beta, s.dy, s.y)
	s.k.Axpy(beta, s.dz, s.z)
}

// An iterate is (X, y, Z) alone.
type iterate[T any] struct {
	x    [][]T
	y, z []T
}

// current returns the iterate, sharing its storage.
func (s *state[T]) current() iterate[T] {
	it := iterate[T]{y: s.y, z: s.z}
	for _, c := range s.cones {
		it.x = append(it.x, c.values())
	}
	return it
}

func (s *state[T]) load(it iterate[T]) {
	for b, c := range s.cones {
		copy(c.values(), it.x[b])
	}
	copy(s.y, it.y)
	copy(s.z, it.z)
}

func (it iterate[T]) clone() *iterate[T] {
	copied := &iterate[T]{y: slices.Clone(it.y), z: slices.Clone(it.z)}
	for _, x := range it.x {
		copied.x = append(copied.x, slices.Clone(x))
	}
	return copied
}

func convertAll[T, U any](values []T, convert func(T) U) []U {
	converted := make([]U, len(values))
	for i, x := range values {
		converted[i] = convert(x)
	}
	return converted
}

func convertIterate[T, U any](it iterate[T], convert func(T) U) iterate[U] {
	return iterate[U]{convertAll(it.x, func(x []T) []U { return convertAll(x, convert) }), convertAll(it.y, convert), convertAll(it.z, convert)}
}
