package cone

import (
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/face"
	"github.com/conecert/conecert/internal/num/precision"
)

type psd[T any] struct{ size int }

func (p psd[T]) Inside(k arith.Kernels[T], threads int, x []T, radius T) ([]T, bool) {
	l := problem.Square(slices.Clone(x), p.size)
	for i := range p.size {
		l.Row(i)[i] = k.Sub(l.Row(i)[i], radius)
	}
	return l.Data, k.Cholesky(threads, l)
}

func (p psd[T]) Span(k arith.Kernels[T], x Approximation[T]) (face.Span, bool) {
	f := face.Factorise(k, problem.Square(x.Values, p.size), x.Threshold)
	return f.Range(f.Rank(x.Threshold)).Rational(x.Exponents, x.Tolerance)
}

// A psdCone takes the direction of Helmberg, Rendl, Vanderbei and Wolkowicz,
// Kojima, Shindoh and Hara, and Monteiro: H(dZ) is the symmetric part of X·dZ·Z⁻¹.
type psdCone[T any] struct {
	*problem.BlockLayout
	k             arith.Kernels[T]
	a             *arith.Sparse[T]
	threads       int
	one, minusOne T
	floats        *psdCone[float64] // itself, if T is float64 and there are manyEquations

	x, dx, xFactor, zFactor, zInverse arith.Matrix[T]
	// product is dZ·Z⁻¹ of the last call to SubtractH, which the second-order term needs.
	product, work arith.Matrix[T]
	// slack is the pattern of Z by rows, where that is sparse enough to beat a dense product.
	slack   *slackPattern[T]
	plans   []schurPlan
	factors sparseFactors[T]
	// The two limits are found at the same time, so they share no workspace.
	primalSearch, dualSearch *lanczos[T] // made when first needed
	trial, moved             []T
}

func (psd[T]) New(d *problem.Data[T], b, threads int) Cone[T] {
	n := d.Blocks[b].Size
	square := func() arith.Matrix[T] { return arith.NewMatrix[T](n, n) }
	if n <= smallBlock { // side by side, for the cache
		const matrices = 7
		all := make([]T, matrices*n*n)
		square = func() (m arith.Matrix[T]) {
			m, all = problem.Square(all[:n*n:n*n], n), all[n*n:]
			return m
		}
	}
	c := &psdCone[T]{BlockLayout: &d.Blocks[b], k: d.K, a: &d.A[b], threads: threads, one: d.One, minusOne: d.MinusOne,
		x: square(), dx: square(), xFactor: square(), zFactor: square(), zInverse: square(), product: square(), work: square()}
	if positions := sparsePositions(c.BlockLayout, c.k.Bits()); positions > 0 {
		c.slack = newSlackPattern[T](c.BlockLayout, positions)
	}
	if len(d.Order) >= manyEquations {
		c.floats, _ = any(c).(*psdCone[float64])
	}
	c.planSchurRows()
	return c
}

func (c *psdCone[T]) Degree() int { return c.Size }
func (c *psdCone[T]) X() []T      { return c.x.Data }
func (c *psdCone[T]) DX() []T     { return c.dx.Data }

func (c *psdCone[T]) square(data []T) arith.Matrix[T] { return problem.Square(data, c.Size) }

func (c *psdCone[T]) Expand(z []T) []T {
	c.expand(c.work, z)
	return c.work.Data
}

func (c *psdCone[T]) SetIdentity(xScale, zScale T, z []T) {
	clear(c.x.Data)
	clear(z)
	for at, i := range c.Row {
		if i == c.Col[at] {
			c.x.Row(int(i))[i], z[at] = xScale, c.k.Mul(c.k.FromFloat(0.5), zScale)
		}
	}
}

// expand writes the matrix that a vector over the positions stands for.
func (c *psdCone[T]) expand(dst arith.Matrix[T], z []T) {
	data, n, row, col := dst.Data, c.Size, c.Row[:len(z)], c.Col[:len(z)]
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
	i, j := int(c.Row[at]), int(c.Col[at])
	if i == j {
		value = c.k.Add(value, value)
	}
	dst.Data[i*c.Size+j], dst.Data[j*c.Size+i] = value, value
}

func (c *psdCone[T]) Factor(z []T, _ T) bool {
	if !c.factorBoth(z) {
		return false
	}
	copy(c.zInverse.Data, c.zFactor.Data)
	c.k.Inverse(c.threads, c.zInverse)
	return true
}

// factorBoth gives half of the threads to each of X and Z, since one factorisation shares out badly.
func (c *psdCone[T]) factorBoth(z []T) bool {
	if c.threads == 1 || c.Size <= smallBlock && c.k.Bits() <= precision.Float {
		return c.factorX(1) && c.factorZ(1, z)
	}
	var xInside, zInside bool
	dense.Parallel(2, 2, func(_, side int) {
		if side == 0 {
			zInside = c.factorZ((c.threads+1)/2, z)
		} else {
			xInside = c.factorX(c.threads / 2)
		}
	})
	return xInside && zInside
}

func (c *psdCone[T]) factorX(threads int) bool {
	copy(c.xFactor.Data, c.x.Data)
	return c.k.Cholesky(threads, c.xFactor)
}

func (c *psdCone[T]) factorZ(threads int, z []T) bool {
	c.expand(c.zFactor, z)
	return c.k.Cholesky(threads, c.zFactor)
}

func (c *psdCone[T]) Sample(dst, x []T) { c.k.Fold(dst, c.Row, c.Col, c.square(x)) }

// multiply sets dst = alpha·a·b + beta·dst.
func (c *psdCone[T]) multiply(alpha T, a, b arith.Matrix[T], beta T, dst arith.Matrix[T]) {
	const tiny = 4 // up to which a call of the kernel costs more than the product
	if c.floats == nil || c.Size > tiny {
		c.k.Gemm(c.threads, false, false, alpha, a, b, beta, dst)
		return
	}
	multiplyTiny(c.Size, any(alpha).(float64), any(a.Data).([]float64), any(b.Data).([]float64), any(beta).(float64), any(dst.Data).([]float64))
}

func multiplyTiny(n int, alpha float64, a, b []float64, beta float64, dst []float64) {
	for i := 0; i < n*n; i += n {
		for j := range n {
			sum := 0.0
			for k, x := range a[i : i+n] {
				sum += x * b[k*n+j]
			}
			if sum *= alpha; beta != 0 {
				sum += beta * dst[i+j]
			}
			dst[i+j] = sum
		}
	}
}

// multiplyByInverse sets product = dZ·Z⁻¹.
func (c *psdCone[T]) multiplyByInverse(dz []T) {
	if c.slack.load(c.k, dz) {
		c.slack.multiply(c.k, c.threads, c.product, c.zInverse)
		return
	}
	var zero T
	c.expand(c.work, dz)
	c.multiply(c.one, c.work, c.zInverse, zero, c.product)
}

func (c *psdCone[T]) SampleH(dst, dz []T) {
	var zero T
	c.multiplyByInverse(dz)
	if k, batched := c.k.(arith.Batched[T]); batched && c.slack != nil {
		k.Transpose(c.work, c.product)
		c.sampleProduct(dst[:c.slack.positions], c.x, c.work)
		return
	}
	c.multiply(c.one, c.x, c.product, zero, c.work)
	c.k.Fold(dst, c.Row, c.Col, c.work)
}

// sampleProduct writes the sample of a·bᵀ, and forms no other entry.
func (c *psdCone[T]) sampleProduct(dst []T, a, b arith.Matrix[T]) {
	const chunk = 256
	dense.Parallel(c.threads, (len(dst)+chunk-1)/chunk, func(_, part int) {
		for at := part * chunk; at < min(len(dst), (part+1)*chunk); at++ {
			i, j := int(c.Row[at]), int(c.Col[at])
			dst[at] = c.k.Add(c.k.Dot(a.Row(i), b.Row(j)), c.k.Dot(a.Row(j), b.Row(i)))
		}
	})
}

// SetTarget may leave dX unsymmetric, which a sample does not see and SubtractH mends.
func (c *psdCone[T]) SetTarget(target T, _ []T, correct bool) {
	if correct {
		copy(c.work.Data, c.x.Data)
		c.multiply(c.minusOne, c.dx, c.product, c.minusOne, c.work)
		c.dx, c.work = c.work, c.dx
	} else {
		copy(c.dx.Data, c.x.Data)
		c.k.Scale(c.minusOne, c.dx.Data)
	}
	if c.k.Positive(target) {
		c.k.Axpy(target, c.zInverse.Data, c.dx.Data)
	}
}

func (c *psdCone[T]) SubtractH(dz []T) {
	c.multiplyByInverse(dz)
	c.multiply(c.minusOne, c.x, c.product, c.one, c.dx)
	c.k.Symmetrize(c.dx)
}

// smallBlock is the size up to which one factorisation is much cheaper than Lanczos' method.
const smallBlock = 48

func (c *psdCone[T]) PrimalLimit(most float64) float64 {
	if c.Size <= smallBlock {
		trial := c.square(grown(&c.trial, len(c.x.Data)))
		copy(trial.Data, c.x.Data)
		c.k.Axpy(c.k.FromFloat(most), c.dx.Data, trial.Data)
		if c.k.Cholesky(1, trial) {
			return most
		}
	}
	var zero T
	if c.primalSearch == nil {
		c.primalSearch = new(lanczos[T])
	}
	return c.primalSearch.limit(c.k, c.xFactor, most, func(dst, v []T) { c.k.Gemv(c.one, c.dx, v, zero, dst) })
}

func (c *psdCone[T]) DualLimit(z, dz []T, most float64) float64 {
	if c.Size <= smallBlock {
		moved := append(grown(&c.moved, len(z))[:0], z...)
		c.k.Axpy(c.k.FromFloat(most), dz, moved)
		c.expand(c.work, moved)
		if c.k.Cholesky(1, c.work) {
			return most
		}
	}
	if c.dualSearch == nil {
		c.dualSearch = new(lanczos[T])
	}
	if c.slack.load(c.k, dz) {
		return c.dualSearch.limit(c.k, c.zFactor, most, func(dst, v []T) {
			clear(dst)
			c.k.AddRows(dst, &c.slack.rows, c.Size, v)
		})
	}
	var zero T
	c.expand(c.work, dz)
	return c.dualSearch.limit(c.k, c.zFactor, most, func(dst, v []T) { c.k.Gemv(c.one, c.work, v, zero, dst) })
}
