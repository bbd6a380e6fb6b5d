package kkt

import (
	"context"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
)

// gradients is the conjugate gradient method of Hestenes and Stiefel for M = A·H·Aᵀ. It applies the three
// factors in turn, which needs no M, and keeps the small eigenvalues that forming M would round away.
// It keeps its directions, so that rounding cannot undo their conjugacy, and the next system with that M starts from them.
type gradients[T any] struct {
	*assembly[T]
	directions []direction[T]
	dz, sample []T // over the positions
}

// A direction p has pᵀMp = 1.
type direction[T any] struct{ p, product []T }

// multiply returns M·p.
func (g *gradients[T]) multiply(p []T) []T {
	if g.dz == nil {
		g.dz, g.sample = make([]T, g.Positions), make([]T, g.Positions)
	}
	clear(g.dz)
	g.AddAdjoint(g.dz, p)
	for b, c := range g.cones {
		c.SampleH(problem.Part(&g.Blocks[b], g.sample), problem.Part(&g.Blocks[b], g.dz))
	}
	product := make([]T, len(p))
	g.AddImage(product, g.sample)
	return product
}

// extend adds the part of p that is conjugate to all directions. It reports false if rounding errors hide that part.
func (g *gradients[T]) extend(p []T) bool {
	k := g.K
	// The product is taken first, so that its rounding errors are made conjugate too.
	product := g.multiply(p)
	for _, d := range g.directions {
		along := k.Neg(k.Dot(d.p, product))
		k.Axpy(along, d.p, p)
		k.Axpy(along, d.product, product)
	}
	curvature := k.Dot(p, product)
	if !k.Positive(curvature) {
		return false
	}
	scale := k.Div(g.One, k.Sqrt(curvature))
	k.Scale(scale, p)
	k.Scale(scale, product)
	g.directions = append(g.directions, direction[T]{p, product})
	return true
}

// solve overwrites h with the iterate of least residual, and reports whether that is at most 2^enough.
// It gives up at so many directions in all.
func (g *gradients[T]) solve(ctx context.Context, h []T, enough float64, precondition func([]T), most int) bool {
	k, least := g.K, g.LogNorm(h)
	x, residual := make([]T, len(h)), slices.Clone(h)
	clear(h)
	for step := 0; least > enough; step++ {
		if step == len(g.directions) {
			p := slices.Clone(residual)
			if precondition(p); step == most || ctx.Err() != nil || !g.extend(p) {
				return false
			}
		}
		d := g.directions[step]
		length := k.Dot(d.p, residual)
		k.Axpy(length, d.p, x)
		k.Axpy(k.Neg(length), d.product, residual)
		if size := g.LogNorm(residual); size < least {
			least = size
			copy(h, x)
		}
	}
	return least <= enough
}
