package conic

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/arith"
)

// A freeSystem finds the step ξ of the free variables, whose columns of A are B, from
//
//	M·dy = h + B·ξ,   Bᵀ·dy + (the dual residual there) = 0
//
// through the second Schur complement BᵀM⁻¹B.
type freeSystem[T any] struct {
	columns    []freeColumn[T]
	solved     arith.Matrix[T]
	complement *denseSchur[T]
	boostLevel int
	step       []T
}

type freeColumn[T any] struct {
	block, at int
	equations []int32
	values    []T
}

func newFreeSystem[T any](d *data[T], threads int) *freeSystem[T] {
	f := &freeSystem[T]{}
	for b := range d.blocks {
		if d.blocks[b].Cone != certificates.ConeFree {
			continue
		}
		columns := transposeRows(&d.a[b], d.blocks[b].Size)
		for at := range d.blocks[b].Size {
			equations, values := columns.Row(at)
			f.columns = append(f.columns, freeColumn[T]{b, at, equations, values})
		}
	}
	f.solved, f.step = arith.NewMatrix[T](len(f.columns), len(d.order)), make([]T, len(f.columns))
	f.complement = newDenseSchur(d.k, len(f.columns), threads)
	return f
}

func (c freeColumn[T]) dot(k arith.Scalars[T], x []T) (sum T) {
	for at, equation := range c.equations {
		sum = k.Add(sum, k.Mul(c.values[at], x[equation]))
	}
	return sum
}

func (f *freeSystem[T]) factor(ctx context.Context, s *state[T]) bool {
	if len(f.columns) == 0 {
		return true
	}
	clear(f.solved.Data)
	for j, column := range f.columns {
		s.k.SparseAxpy(s.one, column.equations, column.values, f.solved.Row(j))
	}
	whole, isDense := s.schur.(*denseSchur[T])
	if isDense {
		s.k.SolveRows(s.threads, whole.m, f.solved)
	}
	for j := range f.columns {
		solved := f.solved.Row(j)
		if !isDense {
			s.schur.solve(solved)
		}
		f.complement.setRow(j, nil, func(row []T) {
			if isDense {
				var zero T
				s.k.Gemv(s.one, f.solved.Top(j+1), solved, zero, row)
				return
			}
			for i := range row {
				row[i] = f.columns[i].dot(s.k, solved)
			}
		})
	}
	return factorWithBoost(ctx, s.k, f.complement, &f.boostLevel)
}

// solve overwrites h with dy, and keeps ξ for finish. A nil residual is 0.
func (f *freeSystem[T]) solve(s *state[T], h, residual []T) {
	if len(f.columns) > 0 {
		plain := f.solved.Row(0)
		copy(plain, h)
		s.schur.solve(plain)
		for j, column := range f.columns {
			miss := column.dot(s.k, plain)
			if residual != nil {
				miss = s.k.Add(miss, part(&s.blocks[column.block], residual)[column.at])
			}
			f.step[j] = s.k.Neg(miss)
		}
		f.complement.solve(f.step)
		for j, column := range f.columns {
			s.k.SparseAxpy(f.step[j], column.equations, column.values, h)
		}
	}
	s.schur.solve(h)
}

// finish adds ξ to dX, and removes the rounding errors from the free part of dz, which is 0.
func (f *freeSystem[T]) finish(s *state[T], dz []T) {
	var zero T
	for j, column := range f.columns {
		dx := s.cones[column.block].stepValues()
		dx[column.at] = s.k.Add(dx[column.at], f.step[j])
		part(&s.blocks[column.block], dz)[column.at] = zero
	}
}
