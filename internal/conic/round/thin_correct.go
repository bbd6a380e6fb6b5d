package round

import (
	"context"
	"math"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/dense"
)

// correct moves V until the residual is far within the margin, by Gauss and Newton's method, and reports whether it got there.
// Its effort is in proportion to the entries of a full factor, which it is meant to spare.
func (t *thin) correct(ctx context.Context, entries int) bool {
	const (
		mostRounds        = 4
		enough, tolerable = 0.25, 0.5 // shares of the margin
		workPerEntry      = 800
	)
	j := newJacobian(t)
	steps := max(2*mostRounds, int(workPerEntry*float64(entries)/j.work))
	before := math.Inf(1)
	for round := 0; ; round++ {
		radius := t.radius()
		if radius < enough*t.margin {
			return true
		}
		if !(radius < before/2) || round == mostRounds || steps <= 0 || ctx.Err() != nil {
			return radius < tolerable*t.margin
		}
		before = radius
		steps -= j.step(enough/2*t.margin/radius, steps)
	}
}

// sensitivities estimates, for each equation, the squared norm of the gradient of its residual.
// A vector counts as the squares of such entries as V has.
func (t *thin) sensitivities() []float64 {
	sums := make([]float64, len(t.Order))
	for b, v := range t.factors {
		block := &t.Blocks[b]
		squares := make([]float64, block.Size)
		for i := range squares {
			if block.IsMatrix() {
				squares[i] = dense.Dot(v.Row(i), v.Row(i))
			} else {
				squares[i] = t.vectorWeight(b, i)
			}
		}
		for row, equation := range t.A[b].Target {
			index, value := t.A[b].Row(row)
			for k, at := range index {
				sums[equation] += value[k] * value[k] * block.Weight(at) * 2 * (squares[block.Row[at]] + squares[block.Col[at]])
			}
		}
	}
	return sums
}

// vectorWeight is small for an entry that has little room to move.
func (t *thin) vectorWeight(b, i int) float64 {
	if t.Blocks[b].Cone == problem.Free {
		return 1
	}
	return math.Abs(t.factors[b].Data[i])
}

// A jacobian is J, the derivative of the left sides of the equations by V.
type jacobian struct {
	*thin
	used            []int          // by block: the positions that the equations use come first
	changes         []dense.Matrix // of the factors
	adjoint, sample []float64      // over all positions
	work            float64        // of a product with JJᵀ
	precondition    func(r []float64)
}

func newJacobian(t *thin) *jacobian {
	j := &jacobian{thin: t, adjoint: make([]float64, t.Positions), sample: make([]float64, t.Positions)}
	for b, v := range t.factors {
		used := 0
		if index := t.A[b].Index; len(index) > 0 {
			used = int(slices.Max(index)) + 1
		}
		j.used, j.changes = append(j.used, used), append(j.changes, dense.New(v.Rows, v.Cols))
		if j.work += float64(len(t.A[b].Index)); t.Blocks[b].IsMatrix() {
			j.work += float64(used * (v.Cols + 8))
		}
	}
	return j
}

// transpose sets the changes to Jᵀw.
func (j *jacobian) transpose(w []float64) {
	clear(j.adjoint)
	j.AddAdjoint(j.adjoint, w)
	for b, v := range j.factors {
		block, change := &j.Blocks[b], j.changes[b]
		clear(change.Data)
		for at, weight := range problem.Part(block, j.adjoint)[:j.used[b]] {
			if !block.IsMatrix() {
				change.Data[at] = 4 * weight * j.vectorWeight(b, at)
				continue
			}
			row, col := int(block.Row[at]), int(block.Col[at])
			dense.Axpy(2*weight, v.Row(col), change.Row(row))
			dense.Axpy(2*weight, v.Row(row), change.Row(col))
		}
	}
}

// multiply sets dst = JJᵀw.
func (j *jacobian) multiply(dst, w []float64) {
	j.transpose(w)
	for b, v := range j.factors {
		block, change := &j.Blocks[b], j.changes[b]
		sample := problem.Part(block, j.sample)[:j.used[b]]
		if !block.IsMatrix() {
			copy(sample, change.Data)
			continue
		}
		j.fold(sample, b, v, change)
		dense.Scale(2, sample)
	}
	clear(dst)
	j.AddImage(dst, j.sample)
}

// preconditioner returns a solver for JJᵀ + δI where that costs less than some steps would, and else for its diagonal.
func (j *jacobian) preconditioner() func(r []float64) {
	const (
		operationsPerWork = 3000    // of dense products, in the time of a hundred steps
		mostNumbers       = 1 << 20 // in J, so that it needs no estimate of memory
	)
	m, columns := len(j.Order), 0
	for _, v := range j.factors {
		columns += len(v.Data)
	}
	if numbers := float64(m) * float64(columns+m); numbers <= mostNumbers && numbers*float64(m) < operationsPerWork*j.work {
		gram := dense.New(m, m)
		dense.Syrk(1, false, 1, j.matrix(columns), 0, gram)
		for i := range m {
			gram.Row(i)[i] += j.margin
		}
		if dense.Cholesky(1, gram) {
			return func(r []float64) {
				dense.Trsv(false, gram, r)
				dense.Trsv(true, gram, r)
			}
		}
	}
	diagonal := j.sensitivities()
	return func(r []float64) {
		for i := range r {
			r[i] /= diagonal[i] + j.margin
		}
	}
}

// matrix returns all of J.
func (j *jacobian) matrix(columns int) dense.Matrix {
	whole, first := dense.New(len(j.Order), columns), 0
	for b, v := range j.factors {
		block := &j.Blocks[b]
		for row, equation := range j.A[b].Target {
			gradient := whole.Row(int(equation))[first:]
			index, value := j.A[b].Row(row)
			for k, at := range index {
				row, col := int(block.Row[at]), int(block.Col[at])
				if !block.IsMatrix() {
					gradient[at] = 2 * value[k] * math.Sqrt(j.vectorWeight(b, row))
					continue
				}
				dense.Axpy(2*value[k], v.Row(col), gradient[row*v.Cols:])
				dense.Axpy(2*value[k], v.Row(row), gradient[col*v.Cols:])
			}
		}
		first += len(v.Data)
	}
	return whole
}

// step adds to V the least change that takes the residual to a share of itself, to first order.
// It uses the conjugate gradients of Hestenes and Stiefel, and returns the number of their steps.
func (j *jacobian) step(share float64, most int) (steps int) {
	m := len(j.Order)
	if j.precondition == nil { // V moves too little to need another
		j.precondition = j.preconditioner()
	}
	r := slices.Clone(j.residual)
	vector := func() []float64 { return make([]float64, m) }
	w, direction, product, scaled, inverseFloor := vector(), vector(), vector(), vector(), vector()
	for i := range m {
		inverseFloor[i] = math.Ldexp(1, -j.floor.exponents[i])
	}
	wanted, before := 0.0, math.Inf(1)
	for ; steps < most; steps++ {
		size := 0.0
		for i, x := range r {
			size += x * x * inverseFloor[i]
		}
		if steps == 0 {
			wanted = size * share * share
		}
		if !(size > wanted) {
			break
		}
		copy(scaled, r)
		j.precondition(scaled)
		now := dense.Dot(r, scaled)
		dense.Scale(now/before, direction)
		dense.Axpy(1, scaled, direction)
		j.multiply(product, direction)
		dense.Axpy(j.margin, direction, product) // an equation that V hardly touches must not move it far
		length := now / dense.Dot(direction, product)
		dense.Axpy(length, direction, w)
		dense.Axpy(-length, product, r)
		before = now
	}
	j.transpose(w)
	for b, v := range j.factors {
		dense.Axpy(1, j.changes[b].Data, v.Data)
	}
	return steps
}
