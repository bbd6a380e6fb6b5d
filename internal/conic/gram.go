package conic

import (
	"context"
	"math"

	"github.com/conecert/conecert/internal/num/dense"
)

// A gramFloor is a diagonal matrix that should lie below the Gram matrix G of the scaled equations.
type gramFloor struct {
	exponents []int // of 2, by equation
	order     []int // an order of elimination, where G is sparse
	pins
}

// findGramFloor returns nil if the equations are dependent as far as this precision can tell.
func findGramFloor[T any](ctx context.Context, d *data[T], threads int) *gramFloor {
	d, pinned := withoutPinned(d)
	floor := privateFloor(d)
	if floor == nil {
		floor = eigenvalueFloor(ctx, d, threads)
	}
	if floor != nil {
		floor.pins = pinned
	}
	return floor
}

func eigenvalueFloor[T any](ctx context.Context, d *data[T], threads int) *gramFloor {
	m, shape := len(d.order), d.findSparsity(true)
	gram := newSchurMatrix(d.k, m, threads, shape)
	blocks := make([]diagonalCone[T], len(d.blocks))
	for b := range blocks {
		block := &d.blocks[b]
		blocks[b] = diagonalCone[T]{vectorCone[T]{k: d.k, a: &d.a[b]}, make([]T, len(block.row)), transposeRows(&d.a[b], len(block.row))}
		for at := range block.row {
			blocks[b].weight[at] = d.k.FromFloat(block.weight(int32(at)))
		}
	}
	scratches := make([]scratch[T], threads)
	dense.Parallel(min(threads, 1+m/100), m, func(worker, j int) {
		gram.setRow(j, &scratches[worker], func(row []T) {
			for _, t := range d.touches[j] {
				blocks[t.block].addSchurRow(row, int(t.row), nil)
			}
		})
	})
	var zero T
	if !gram.factor(ctx, zero) {
		return nil
	}
	least := leastEigenvalue(d, gram)
	if !(least > 14-float64(d.k.Bits())) {
		return nil
	}
	// The estimate is too high if anything, so a floor counts only if twice it still leaves G definite.
	for least -= 2; !gram.factor(ctx, d.k.Neg(powerOfTwo(d.k, least+1))); least -= 4 {
		if least < -float64(d.k.Bits()) {
			return nil
		}
	}
	floor := &gramFloor{exponents: make([]int, m)}
	for j := range m {
		if !d.k.Positive(gram.diagonal(j)) {
			return nil
		}
		floor.exponents[j] = int(math.Floor(least + d.k.Log2(gram.diagonal(j))))
	}
	if shape != nil {
		floor.order = shape.analysis.Order
	}
	return floor
}

// leastEigenvalue estimates the logarithm of the least λ with G·v = λ·Diag(G)·v, by inverse iteration.
func leastEigenvalue[T any](d *data[T], gram schurMatrix[T]) (least float64) {
	v := make([]T, len(d.order))
	for j := range v {
		v[j] = d.k.FromFloat(math.Sin(float64((j + 1) * (j + 3))))
	}
	const rounds = 6
	for range rounds {
		d.k.Scale(powerOfTwo(d.k, -d.logNorm(v)), v)
		for j := range v {
			v[j] = d.k.Mul(v[j], gram.diagonal(j))
		}
		gram.solve(v)
		least = -d.logNorm(v)
	}
	return min(least, 0)
}

// privateFloor uses only the positions that one equation has to itself, if each has enough of them.
func privateFloor[T any](d *data[T]) *gramFloor {
	private := make([]float64, len(d.order))
	for b := range d.blocks {
		users := make([]int32, len(d.blocks[b].row))
		for _, at := range d.a[b].Index {
			users[at]++
		}
		for row, equation := range d.a[b].Target {
			index, value := d.a[b].Row(row)
			for k, at := range index {
				if users[at] == 1 {
					v := d.k.Float(value[k])
					private[equation] += d.blocks[b].weight(at) * v * v
				}
			}
		}
	}
	floor := &gramFloor{exponents: make([]int, len(private))}
	for j, sum := range private {
		if !(sum > 1e-5) {
			return nil
		}
		floor.exponents[j] = int(math.Floor(math.Log2(0.999 * sum)))
	}
	return floor
}
