package ipm

import (
	"sync/atomic"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
)

// A coneSet is the cones of all blocks. Large ones are worked on in turn by all threads, small ones side by side.
type coneSet[T any] struct {
	all          []cone.Cone[T]
	blocks       []problem.BlockLayout
	large, small []int
	smallThreads int
}

func newConeSet[T any](d *problem.Data[T], threads int) coneSet[T] {
	set := coneSet[T]{blocks: d.Blocks, smallThreads: 1}
	work, total := make([]float64, len(d.Blocks)), 0.0
	for b := range d.Blocks {
		n := float64(d.Blocks[b].Size)
		work[b] = vectorWork * n
		if d.Blocks[b].IsMatrix() {
			work[b] = n * n * (n + 30) // a small matrix costs more in calls than in products
		}
		total += work[b]
	}
	smallWork := 0.0
	for b := range d.Blocks {
		kind := cone.KindOf[T](d.Blocks[b].Block)
		if work[b]*float64(2*threads) > total { // more than half a thread's share
			set.large = append(set.large, b)
			set.all = append(set.all, kind.New(d, b, threads))
		} else {
			set.small = append(set.small, b)
			set.all = append(set.all, kind.New(d, b, 1))
			smallWork += work[b]
		}
	}
	const worthThreads, worthThreadsWide = 2e5, 1e4 // multiplications that outlast waking a thread, in float64 and above
	if smallWork > worthThreads || d.K.Bits() > precision.Float && smallWork > worthThreadsWide {
		set.smallThreads = threads
	}
	return set
}

func (s *coneSet[T]) each(body func(c cone.Cone[T], b *problem.BlockLayout)) {
	s.eachIndex(func(b int) { body(s.all[b], &s.blocks[b]) })
}

func (s *coneSet[T]) eachIndex(body func(b int)) {
	for _, b := range s.large {
		body(b)
	}
	const tasksPerThread = 8 // evens out blocks of unequal size
	chunk := 1 + len(s.small)/(tasksPerThread*s.smallThreads)
	dense.Parallel(s.smallThreads, (len(s.small)+chunk-1)/chunk, func(_, c int) {
		for _, b := range s.small[c*chunk : min((c+1)*chunk, len(s.small))] {
			body(b)
		}
	})
}

// factor reports whether X and z are inside their cones.
func (s *coneSet[T]) factor(z []T, mu T) bool {
	var outside atomic.Bool
	s.each(func(c cone.Cone[T], b *problem.BlockLayout) {
		if !c.Factor(problem.Part(b, z), mu) {
			outside.Store(true)
		}
	})
	return !outside.Load()
}

func (s *coneSet[T]) sampleX(dst []T) {
	s.each(func(c cone.Cone[T], b *problem.BlockLayout) { c.Sample(problem.Part(b, dst), c.X()) })
}
