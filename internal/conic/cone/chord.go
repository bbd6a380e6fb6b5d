package cone

import (
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
)

// A Chord is a block's share of Newton's method for X∘Z = μ·I with a frozen Jacobian. It belongs to
// the X and Z at which it was made, and is right if they are on the central path and near a strictly complementary optimum.
type Chord[T any] struct {
	// SetStep sets dX so that, once H(dZ) is subtracted, the step removes a defect of Cone.Complementarity.
	SetStep func(defect []T)
	// Overlap is Σ xz/(x + z)² over the eigenvalues of X and of the balanced Z. It falls with μ only if the optimum is strictly complementary.
	Overlap float64
}

func overlap[T any](k arith.Scalars[T], x, z T) float64 {
	sum := k.Add(x, z)
	return k.Float(k.Div(k.Mul(x, z), k.Mul(sum, sum)))
}

// Complementarity leaves μ·I − Z·X unsymmetric.
func (c *psdCone[T]) Complementarity(dst, z []T, mu T) {
	var zero T
	defect := c.square(dst)
	if c.slack.load(c.k, z) {
		c.slack.multiply(c.k, c.threads, defect, c.x)
	} else {
		c.expand(c.work, z)
		c.multiply(c.one, c.work, c.x, zero, defect)
	}
	for at, value := range dst {
		dst[at] = c.k.Neg(value)
	}
	for i := range c.Size {
		defect.Row(i)[i] = c.k.Add(defect.Row(i)[i], mu)
	}
}

// Chord follows Alizadeh, Haeberly and Overton, whose Jacobian stays regular at the optimum and equals ours on the central path.
// Theirs needs the Lyapunov equation of Z. But G = Z⁻¹·defect solves that within the range of X, and within that of Z,
// and between the two it is right to take one block of G twice and drop its mirror image. So dX is the symmetric part of
// G + (G − Gᵀ)·P, where P = (X + Z)⁻¹·X nearly projects on the range of X.
func (c *psdCone[T]) Chord(z []T, balance T) (chord Chord[T], ok bool) {
	var zero T
	k, n := c.k, c.Size
	c.expand(c.work, z)
	k.Combine(c.work.Data, c.one, c.x.Data, balance, c.work.Data)
	if !k.Cholesky(c.threads, c.work) {
		return chord, false
	}
	k.Inverse(c.threads, c.work)
	p := arith.NewMatrix[T](n, n)
	c.multiply(c.one, c.work, c.x, zero, p)
	trace := zero // of P − P²
	for i := range n {
		trace = k.Add(trace, p.Row(i)[i])
		for j, value := range p.Row(i) {
			trace = k.AddMul(trace, k.Neg(value), p.Row(j)[i])
		}
	}
	return Chord[T]{Overlap: k.Float(trace), SetStep: func(defect []T) {
		c.multiply(c.one, c.zInverse, c.square(defect), zero, c.dx)
		for i := range n {
			for j := range i + 1 {
				skew := k.Sub(c.dx.Row(i)[j], c.dx.Row(j)[i])
				c.work.Row(i)[j], c.work.Row(j)[i] = skew, k.Neg(skew)
			}
		}
		c.multiply(c.one, c.work, p, c.one, c.dx)
	}}, true
}

func (c *nonnegativeCone[T]) Complementarity(dst, z []T, mu T) {
	for i, x := range c.x {
		dst[i] = c.k.AddMul(mu, c.k.Neg(x), z[i])
	}
}

func (c *nonnegativeCone[T]) Chord(z []T, balance T) (chord Chord[T], ok bool) {
	z = slices.Clone(z)
	for i, x := range c.x {
		chord.Overlap += overlap(c.k, x, c.k.Mul(balance, z[i]))
	}
	chord.SetStep = func(defect []T) { c.k.Divide(c.dx, defect, z) }
	return chord, true
}

// Complementarity takes the Jordan product.
func (c *secondOrderCone[T]) Complementarity(dst, z []T, mu T) {
	k := c.k
	dst[0] = k.Sub(mu, k.Dot(c.x, z))
	k.Combine(dst[1:], k.Neg(z[0]), c.x[1:], k.Neg(c.x[0]), z[1:])
}

// Chord solves z∘dx = defect. The greater eigenvalue of x pairs with the lesser of z.
func (c *secondOrderCone[T]) Chord(z []T, balance T) (chord Chord[T], ok bool) {
	k := c.k
	z = slices.Clone(z)
	xTail, zTail := k.Sqrt(k.Dot(c.x[1:], c.x[1:])), k.Sqrt(k.Dot(z[1:], z[1:]))
	chord.Overlap = overlap(k, k.Add(c.x[0], xTail), k.Mul(balance, k.Sub(z[0], zTail))) +
		overlap(k, k.Sub(c.x[0], xTail), k.Mul(balance, k.Add(z[0], zTail)))
	chord.SetStep = func(defect []T) {
		c.dx[0] = k.Div(c.lorentz(z, defect), c.lorentz(z, z))
		inverse := k.Div(c.one, z[0])
		k.Combine(c.dx[1:], inverse, defect[1:], k.Neg(k.Mul(c.dx[0], inverse)), z[1:])
	}
	return chord, true
}

func (c *freeCone[T]) Complementarity(dst, _ []T, _ T) { clear(dst) }

func (c *freeCone[T]) Chord([]T, T) (Chord[T], bool) {
	return Chord[T]{SetStep: func([]T) { clear(c.dx) }}, true
}
