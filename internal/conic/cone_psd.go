package conic

import "github.com/conecert/conecert/internal/num/arith"

// A psdCone takes the direction of Helmberg, Rendl, Vanderbei and Wolkowicz,
// Kojima, Shindoh and Hara, and Monteiro: H(dZ) is the symmetric part of X·dZ·Z⁻¹.
type psdCone[T any] struct {
	*blockLayout
	k             arith.Kernels[T]
	a             *arith.Sparse[T]
	threads       int
	one, minusOne T

	x, dx, xFactor, zFactor, zInverse arith.Matrix[T]
	// product is dZ·Z⁻¹ of the last call to respond, which the second-order term needs.
	product, work arith.Matrix[T]
	// slack is the pattern of Z by rows, where that is sparse enough to beat a dense product.
	slack   *slackPattern[T]
	plans   []schurPlan
	factors sparseFactors[T]
	// The two limits are found at the same time, so they share no workspace.
	primalSearch, dualSearch lanczos[T]
	trial, moved             []T
}

func newPSDCone[T any](d *data[T], b, threads int) *psdCone[T] {
	n := d.blocks[b].Size
	square := func() arith.Matrix[T] { return arith.NewMatrix[T](n, n) }
	c := &psdCone[T]{blockLayout: &d.blocks[b], k: d.k, a: &d.a[b], threads: threads, one: d.one, minusOne: d.minusOne,
		x: square(), dx: square(), xFactor: square(), zFactor: square(), zInverse: square(), product: square(), work: square()}
	if 2*len(c.row)*c.denseAdvantage() < 3*n*n {
		c.slack = newSlackPattern[T](c.blockLayout)
	}
	c.planSchurRows()
	return c
}

// denseAdvantage is about how many multiplications a dense product does in the time of one indexed one.
func (c *psdCone[T]) denseAdvantage() int {
	switch bits := c.k.Bits(); {
	case bits <= 53:
		return 32
	case bits <= 106:
		return 12
	}
	return 1
}

func (c *psdCone[T]) degree() int     { return c.Size }
func (c *psdCone[T]) values() []T     { return c.x.Data }
func (c *psdCone[T]) stepValues() []T { return c.dx.Data }

func (c *psdCone[T]) square(data []T) arith.Matrix[T] {
	return arith.Matrix[T]{Rows: c.Size, Cols: c.Size, Stride: c.Size, Data: data}
}

func (c *psdCone[T]) setIdentity(xScale, zScale T, z []T) {
	clear(c.x.Data)
	clear(z)
	for at, i := range c.row {
		if i == c.col[at] {
			c.x.Row(int(i))[i], z[at] = xScale, c.k.Mul(c.k.FromFloat(0.5), zScale)
		}
	}
}

// expand writes the matrix that a vector over the positions stands for.
func (c *psdCone[T]) expand(dst arith.Matrix[T], z []T) {
	data, n, row, col := dst.Data, c.Size, c.row[:len(z)], c.col[:len(z)]
	if 2*len(z) < n*(n+1) {
		clear(data)
	}
	for at, value := range z {
		i, j := int(row[at]), int(col[at])
		data[i*n+j], data[j*n+i] = value, value
	}
	for at := 0; at < len(data); at += n + 1 {
		data[at] = c.k.Add(data[at], data[at])
	}
}

func (c *psdCone[T]) place(dst arith.Matrix[T], at int32, value T) {
	i, j := int(c.row[at]), int(c.col[at])
	if i == j {
		value = c.k.Add(value, value)
	}
	dst.Data[i*c.Size+j], dst.Data[j*c.Size+i] = value, value
}

func (c *psdCone[T]) factor(z []T, _ T) bool {
	copy(c.xFactor.Data, c.x.Data)
	c.expand(c.zFactor, z)
	if !c.k.Cholesky(c.threads, c.xFactor) || !c.k.Cholesky(c.threads, c.zFactor) {
		return false
	}
	copy(c.zInverse.Data, c.zFactor.Data)
	c.k.Inverse(c.threads, c.zInverse)
	return true
}

func (c *psdCone[T]) sample(dst, x []T) { c.k.Fold(dst, c.row, c.col, c.square(x)) }

// multiplyByInverse sets product = dZ·Z⁻¹.
func (c *psdCone[T]) multiplyByInverse(dz []T) {
	if c.slack != nil {
		c.slack.load(c.k, dz)
		c.slack.multiply(c.k, c.threads, c.product, c.zInverse)
		return
	}
	var zero T
	c.expand(c.work, dz)
	c.k.Gemm(c.threads, false, false, c.one, c.work, c.zInverse, zero, c.product)
}

func (c *psdCone[T]) sampleResponse(dst, dz []T) {
	var zero T
	c.multiplyByInverse(dz)
	c.k.Gemm(c.threads, false, false, c.one, c.x, c.product, zero, c.work)
	c.k.Fold(dst, c.row, c.col, c.work)
}

// aim may leave dX unsymmetric, which a sample does not see and respond mends.
func (c *psdCone[T]) aim(target T, _ []T, correct bool) {
	if correct {
		copy(c.work.Data, c.x.Data)
		c.k.Gemm(c.threads, false, false, c.minusOne, c.dx, c.product, c.minusOne, c.work)
		c.dx, c.work = c.work, c.dx
	} else {
		copy(c.dx.Data, c.x.Data)
		c.k.Scale(c.minusOne, c.dx.Data)
	}
	if c.k.Positive(target) {
		c.k.Axpy(target, c.zInverse.Data, c.dx.Data)
	}
}

func (c *psdCone[T]) respond(dz []T) {
	c.multiplyByInverse(dz)
	c.k.Gemm(c.threads, false, false, c.minusOne, c.x, c.product, c.one, c.dx)
	c.k.Symmetrize(c.dx)
}

// smallBlock is the size up to which one factorisation is much cheaper than Lanczos' method.
const smallBlock = 48

func (c *psdCone[T]) primalLimit(most float64) float64 {
	if c.Size <= smallBlock {
		trial := c.square(grown(&c.trial, len(c.x.Data)))
		copy(trial.Data, c.x.Data)
		if c.k.Axpy(c.k.FromFloat(most), c.dx.Data, trial.Data); c.k.Cholesky(1, trial) {
			return most
		}
	}
	var zero T
	return c.primalSearch.limit(c.k, c.xFactor, most, func(dst, v []T) { c.k.Gemv(c.one, c.dx, v, zero, dst) })
}

func (c *psdCone[T]) dualLimit(z, dz []T, most float64) float64 {
	if c.Size <= smallBlock {
		moved := append(grown(&c.moved, len(z))[:0], z...)
		c.k.Axpy(c.k.FromFloat(most), dz, moved)
		if c.expand(c.work, moved); c.k.Cholesky(1, c.work) {
			return most
		}
	}
	if c.slack != nil {
		c.slack.load(c.k, dz)
		return c.dualSearch.limit(c.k, c.zFactor, most, func(dst, v []T) {
			clear(dst)
			c.k.AddRows(dst, &c.slack.rows, c.Size, v)
		})
	}
	var zero T
	c.expand(c.work, dz)
	return c.dualSearch.limit(c.k, c.zFactor, most, func(dst, v []T) { c.k.Gemv(c.one, c.work, v, zero, dst) })
}
