package kkt

import (
	"context"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
)

// A schurSolver factorises the Schur complement M = A·H·Aᵀ, and finds the
// step of the free variables through a second one, BᵀM⁻¹B.
type schurSolver[T any] struct {
	*assembly[T]
	matrix storage[T]
	level  regularisation

	free        []freeColumn[T]
	freeRows    arith.Matrix[T] // workspace: a row over the equations for each free variable
	second      *denseMatrix[T]
	secondLevel regularisation
	freeStep    []T
}

// A freeColumn is a column of B, and the position of its variable.
type freeColumn[T any] struct {
	block, at int
	equations []int32
	values    []T
}

func (c freeColumn[T]) dot(k arith.Scalars[T], x []T) (sum T) {
	for at, equation := range c.equations {
		sum = k.Add(sum, k.Mul(c.values[at], x[equation]))
	}
	return sum
}

func newSchurSolver[T any](d *problem.Data[T], cones []cone.Cone[T], threads int, shape *sparsity) *schurSolver[T] {
	s := &schurSolver[T]{assembly: newAssembly(d, cones, threads), matrix: newStorage(d.K, len(d.Order), threads, shape)}
	for b := range d.Blocks {
		if d.Blocks[b].Cone != problem.Free {
			continue
		}
		columns := d.Columns(b)
		for at := range d.Blocks[b].Size {
			equations, values := columns.Row(at)
			s.free = append(s.free, freeColumn[T]{b, at, equations, values})
		}
	}
	s.freeRows = arith.NewMatrix[T](len(s.free), len(d.Order))
	s.second = newDenseMatrix(d.K, len(s.free), threads)
	s.freeStep = make([]T, len(s.free))
	return s
}

func (s *schurSolver[T]) Factor(ctx context.Context) bool { return s.factor(ctx, &s.level) }

func (s *schurSolver[T]) FactorAside(ctx context.Context) bool {
	return s.factor(ctx, new(regularisation))
}

func (s *schurSolver[T]) factor(ctx context.Context, level *regularisation) bool {
	if !s.matrix.FormAndFactor(ctx, s.assembly, level) {
		return false
	}
	if len(s.free) == 0 {
		return true
	}
	clear(s.freeRows.Data)
	for j, column := range s.free {
		s.K.SparseAxpy(s.One, column.equations, column.values, s.freeRows.Row(j))
	}
	s.matrix.FormInverseProduct(s.second, s.free, s.freeRows)
	return factorRegularised(ctx, s.K, s.second, &s.secondLevel)
}

func (s *schurSolver[T]) Solve(h, residual []T) []T {
	if len(s.free) > 0 {
		s.findFreeStep(h, residual)
		for j, column := range s.free {
			s.K.SparseAxpy(s.freeStep[j], column.equations, column.values, h)
		}
	}
	s.matrix.Solve(h)
	return s.freeStep
}

func (s *schurSolver[T]) SolveClosely(h []T, _ float64) ([]T, bool) { return s.Solve(h, nil), false }

func (s *schurSolver[T]) HoldsFactor() bool { return true }

// findFreeStep solves BᵀM⁻¹B·ξ = −BᵀM⁻¹h − r.
func (s *schurSolver[T]) findFreeStep(h, residual []T) {
	solved := s.freeRows.Row(0)
	copy(solved, h)
	s.matrix.Solve(solved)
	for j, column := range s.free {
		sum := column.dot(s.K, solved)
		if residual != nil {
			sum = s.K.Add(sum, problem.Part(&s.Blocks[column.block], residual)[column.at])
		}
		s.freeStep[j] = s.K.Neg(sum)
	}
	s.second.Solve(s.freeStep)
}
