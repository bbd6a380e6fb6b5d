package conic

import (
	"context"
	"math"

	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
)

// A schurMatrix stores and factorises M = A·H·Aᵀ.
type schurMatrix[T any] interface {
	// setRow clears row j up to the diagonal and has fill add to it. Rows may be set in parallel.
	setRow(j int, s *scratch[T], fill func(row []T))
	diagonal(j int) T
	// factor factorises M with its diagonal multiplied by 1 + boost. It may be called again.
	factor(ctx context.Context, boost T) bool
	solve(x []T)
}

// A denseSchur keeps a copy of M in its upper triangle, so that a failed factorisation can be tried again.
type denseSchur[T any] struct {
	k       arith.Kernels[T]
	threads int
	m       arith.Matrix[T]
	pivots  []T
	spoilt  bool // whether the lower triangle holds a factor
	fragile bool // whether a factorisation has ever failed
}

func newDenseSchur[T any](k arith.Kernels[T], size, threads int) *denseSchur[T] {
	stride := size
	if size > 64 {
		stride = (size+7)/8*8 | 8 // whole cache lines, and no power of two
	}
	return &denseSchur[T]{k: k, threads: threads, pivots: make([]T, size),
		m: arith.Matrix[T]{Rows: size, Cols: size, Stride: stride, Data: make([]T, size*stride)}}
}

func (d *denseSchur[T]) setRow(j int, _ *scratch[T], fill func(row []T)) {
	row := d.m.Row(j)[:j+1]
	clear(row)
	fill(row)
	d.rowIsSet(j)
}

func (d *denseSchur[T]) rowIsSet(j int) {
	d.pivots[j] = d.m.Data[j*d.m.Stride+j]
	if j == 0 {
		d.spoilt = false
	}
}

func (d *denseSchur[T]) diagonal(j int) T { return d.pivots[j] }

func (d *denseSchur[T]) factor(_ context.Context, boost T) bool {
	d.mirror(d.spoilt)
	return d.factorInPlace(boost)
}

func (d *denseSchur[T]) factorInPlace(boost T) bool {
	for j, pivot := range d.pivots {
		d.m.Row(j)[j] = boosted(d.k, pivot, boost)
	}
	d.spoilt = true
	return d.k.Cholesky(d.threads, d.m)
}

func boosted[T any](k arith.Scalars[T], pivot, boost T) T {
	if !k.Positive(pivot) { // an equation with no entries
		return k.FromFloat(1)
	}
	return k.Add(pivot, k.Mul(boost, pivot))
}

// mirror copies the lower triangle to the upper one or, with back, the other way.
func (d *denseSchur[T]) mirror(back bool) {
	const tile = 32
	m, threads := d.m, d.threads
	if m.Rows < 16*tile {
		threads = 1
	}
	k, batched := d.k.(arith.Batched[T])
	dense.Parallel(threads, (m.Rows+tile-1)/tile, func(_, t int) {
		top, bottom, done := t*tile, min((t+1)*tile, m.Rows), 0
		if batched && top > 0 {
			dst, src := m.View(0, top, top, bottom-top), m.View(top, 0, bottom-top, top)
			if back {
				dst, src = src, dst
			}
			k.Transpose(dst, src)
			done = top
		}
		for j := done; j < bottom; j++ {
			upper := m.Row(j)
			for i := max(top, j+1); i < bottom; i++ {
				if back {
					m.Data[i*m.Stride+j] = upper[i]
				} else {
					upper[i] = m.Data[i*m.Stride+j]
				}
			}
		}
	})
}

func (d *denseSchur[T]) solve(x []T) {
	d.k.Trsv(false, d.m, x)
	d.k.Trsv(true, d.m, x)
}

// formAndFactor saves the copy of a dense complement until the first failure, which most solves never meet.
func (s *state[T]) formAndFactor(ctx context.Context) bool {
	s.formSchur(ctx)
	if whole, isDense := s.schur.(*denseSchur[T]); isDense && !whole.fragile && ctx.Err() == nil {
		var zero T
		if whole.factorInPlace(zero) {
			return true
		}
		whole.fragile, s.boostLevel = true, 2 // the next try is at level 1
		s.formSchur(ctx)
	}
	return factorWithBoost(ctx, s.k, s.schur, &s.boostLevel)
}

// formSchur fills the Schur complement from the cones' current H.
func (s *state[T]) formSchur(ctx context.Context) {
	m, threads := len(s.order), s.threads
	if s.k.Bits() <= 53 && m < 40 {
		threads = 1
	}
	whole, isDense := s.schur.(*denseSchur[T])
	if k, batched := s.k.(arith.Batched[T]); batched && isDense {
		s.formSchurInBatches(ctx, k, whole, threads)
		return
	}
	const chunk = 4
	dense.Parallel(threads, (m+chunk-1)/chunk, func(worker, c int) {
		scratch := &s.scratch[worker]
		for j := m - 1 - c*chunk; j >= max(0, m-(c+1)*chunk) && ctx.Err() == nil; j-- { // long rows first
			s.schur.setRow(j, scratch, func(row []T) {
				for _, t := range s.touches[j] {
					s.cones[t.block].addSchurRow(row, int(t.row), scratch)
				}
			})
		}
	})
}

// factorWithBoost factorises m, raising its diagonal as little as rounding errors demand.
// It starts a little below the boost that was needed last, a power of two counted from the precision.
func factorWithBoost[T any](ctx context.Context, k arith.Scalars[T], m schurMatrix[T], level *int) bool {
	const growth, mostLevel = 3, 9
	for *level = max(*level-1, 0); *level <= mostLevel && ctx.Err() == nil; *level++ {
		exponent := math.Inf(-1)
		if *level > 0 {
			exponent = float64(growth**level - k.Bits())
		}
		if m.factor(ctx, powerOfTwo(k, exponent)) {
			return true
		}
	}
	return false
}
