package transform

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/face"
	"github.com/conecert/conecert/internal/num/limbs"
)

// If S = Σ wᵢFᵢ exposes a face of X and the slack Z is definite on that face, then Z + t·S is
// definite for a large t, at no cost since cᵀw = 0. This file finds t, for each step of a chain.

// LiftInside lifts a y with so many correct digits, whose slack is inside its cone, to one that is feasible
// in the original (Y). It reports false if the slack is not definite on a face, or would need numbers that are too long.
func (r Reduction) LiftInside(ctx context.Context, y []*big.Rat, digits int) ([]*big.Rat, bool) {
	const (
		largestPush             = 3 * exact.MaxExponent // bits; from there on they only double
		doubleDigits            = 20                    // that double-double can follow
		bitsPerDigit, guardBits = 7, 200                // for a least eigenvalue that is the square of the gap
	)
	bits := 0 // to try if double-double fails
	if digits > doubleDigits {
		bits = bitsPerDigit*digits + guardBits
	}
	var failed *problem.Problem // the host of a run that is pushed step by step after all
	for k := len(r.steps) - 1; k >= 0; k-- {
		y = r.steps[k].liftY(y, false)
		e, exposes := r.steps[k].(*exposedFace)
		if !exposes {
			continue
		}
		if e.run > shortRun && e.host != failed {
			failed = e.host
			run := problem.Convert(r.steps[k+1-e.run:k+1], func(s step) *exposedFace { return s.(*exposedFace) })
			if pushed := pushRun(ctx, run, y); pushed != nil {
				y, k, bits = pushed, k+1-e.run, max(bits, guardBits)
				continue
			}
		}
		exponent := e.push(ctx, y, bits)
		if !(exponent < largestPush) || ctx.Err() != nil {
			return nil, false
		}
		y = plusMultiple(y, exact.Pow2(int(math.Ceil(exponent))), e.w)
		bits = bitsPerDigit*digits + guardBits + 2*int(exponent)
	}
	return y, true
}

// LiftBoundary is LiftInside for a slack that may be singular, as at an exact optimum. Then the pushes are guessed,
// and may not exist. Each outweighs the square of the later ones.
func (r Reduction) LiftBoundary(y []*big.Rat, digits int) []*big.Rat {
	const spareDigits = 7
	y = r.LiftY(y)
	size := 0
	for _, value := range y {
		size = max(size, exact.Magnitude(value))
	}
	first := digits + size + spareDigits
	exponent := first
	for _, w := range slices.Backward(r.exposing) {
		y = plusMultiple(y, exact.Pow10(exponent), w)
		exponent = min(2*exponent+first, exact.MaxExponent/2)
	}
	return y
}

func plusMultiple(y []*big.Rat, t *big.Rat, w []*big.Rat) []*big.Rat {
	y = slices.Clone(y)
	for i, value := range w {
		if value.Sign() != 0 {
			y[i] = new(big.Rat).Add(y[i], new(big.Rat).Mul(t, value))
		}
	}
	return y
}

// push returns the logarithm of a t that is large enough by a small factor, or +Inf.
// The factor keeps the slack, scaled by its diagonal, as well conditioned as it is on the face.
func (e *exposedFace) push(ctx context.Context, y []*big.Rat, bits int) float64 {
	const spareBits = 4
	slack := &problem.Problem{Blocks: e.host.Blocks, Entries: e.host.Slack(y)}
	// Whole numbers make the changes of basis far quicker.
	whole, denominator := exact.ClearDenominators(problem.Convert(slack.Entries, func(e problem.Entry) *big.Rat { return e.Value }))
	for k, value := range whole {
		slack.Entries[k].Value = new(big.Rat).SetInt(value)
	}
	if e.outer != nil {
		slack = slack.Restrict(e.outer)
	}
	z, s := byBlock(slack), byBlock(&problem.Problem{Blocks: slack.Blocks, Entries: e.matrix})
	exponent := 0.0
	for b, block := range slack.Blocks {
		switch {
		case len(s[b]) == 0:
		case block.IsMatrix():
			exponent = max(exponent, newBordering(block, z[b], s[b], e.spans[b]).push(ctx, bits))
		default:
			exponent = max(exponent, vectorPush(block.Cone, z[b], s[b]))
		}
	}
	return max(0, exponent-float64(denominator.BitLen()-1)) + spareBits
}

// byBlock returns the entries of a problem with one matrix, each block as if it were the first.
func byBlock(p *problem.Problem) [][]problem.Entry {
	blocks := make([][]problem.Entry, len(p.Blocks))
	for _, e := range p.Entries {
		blocks[e.Block] = append(blocks[e.Block], problem.Entry{Row: e.Row, Col: e.Col, Value: e.Value})
	}
	return blocks
}

// vectorPush finds the least power of two by trial.
func vectorPush(cone problem.Cone, z, s []problem.Entry) float64 {
	inside := func(exponent int) bool {
		sum := problem.Convert(z, func(e problem.Entry) exact.Term { return exact.Term{Index: e.Row, Value: e.Value} })
		for _, e := range s {
			sum = append(sum, exact.Term{Index: e.Row, Value: new(big.Rat).Mul(exact.Pow2(exponent), e.Value)})
		}
		return cone.Contains(problem.Collect(sum))
	}
	low, high := 0, 1
	for ; !inside(high); low, high = high, 2*high {
		if high > 2*exact.MaxExponent {
			return math.Inf(1)
		}
	}
	for high-low > 1 {
		if middle := (low + high) / 2; inside(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return float64(high)
}

// A bordering is a block in a basis that begins with that of the face: there Z = [A B; Bᵀ C] and S = [0 0; 0 D].
// A and D are definite, so Z + t·S is when t·D exceeds BᵀA⁻¹B − C.
type bordering struct {
	inner, outer  int // the orders of A and D
	a, b, c, d    []problem.Entry
	aScale, scale []int // powers of two that bring the diagonals of A and D near 1
}

func newBordering(block problem.Block, z, s []problem.Entry, span face.Span) *bordering {
	basis := span.Complement(block.Size).Basis
	g := &bordering{inner: len(basis), outer: len(span.Pivots)}
	part := []certificates.FacePart{{Cone: problem.PSD, Basis: append(basis, face.Coordinates(span.Pivots).Basis...)}}
	shifted := func(e problem.Entry, row, col int) problem.Entry {
		return problem.Entry{Row: e.Row - row, Col: e.Col - col, Value: e.Value}
	}
	for _, e := range (&problem.Problem{Blocks: []problem.Block{block}, Entries: z}).Restrict(part).Entries {
		switch {
		case e.Col < g.inner:
			g.a = append(g.a, e)
		case e.Row < g.inner:
			g.b = append(g.b, shifted(e, 0, g.inner))
		default:
			g.c = append(g.c, shifted(e, g.inner, g.inner))
		}
	}
	part[0].Basis = part[0].Basis[g.inner:]
	g.d = (&problem.Problem{Blocks: []problem.Block{block}, Entries: s}).Restrict(part).Entries
	g.aScale, g.scale = diagonalScales(g.a, g.inner), diagonalScales(g.d, g.outer)
	return g
}

func diagonalScales(entries []problem.Entry, n int) []int {
	scales := make([]int, n)
	for _, e := range entries {
		if e.Row == e.Col {
			scales[e.Row] = -bignum.Log2(e.Value) / 2
		}
	}
	return scales
}

// push tries double-double, and then so many bits unless that is 0.
func (g *bordering) push(ctx context.Context, bits int) float64 {
	exponent := pushIn(arith.DoubleDouble(), g)
	switch {
	case !math.IsInf(exponent, 1) || bits <= 0:
		return exponent
	case bits <= limbs.MostBits:
		return pushIn(arith.Limbs(ctx, bits), g)
	}
	return pushIn(arith.BigFloat(ctx, bits), g)
}

// pushIn bounds t by Frobenius norms: with A = LLᵀ and D = MMᵀ, by those of L⁻¹BM⁻ᵀ, squared, and of M⁻¹CM⁻ᵀ.
func pushIn[T any](k arith.Kernels[T], g *bordering) float64 {
	l, okA := scaledFactor(k, g.a, g.aScale)
	m, okD := scaledFactor(k, g.d, g.scale)
	if !okA || !okD {
		return math.Inf(1)
	}
	mirrored := slices.Clone(g.c)
	for _, e := range g.c {
		mirrored = append(mirrored, problem.Entry{Row: e.Col, Col: e.Row, Value: e.Value})
	}
	return 1 + max(2*solvedNorm(k, g.b, l, m, g.aScale, g.scale), solvedNorm(k, mirrored, m, m, g.scale, g.scale))
}

// scaledFactor returns the Cholesky factor of a scaled matrix, in which a row of zeros counts as one of the identity.
func scaledFactor[T any](k arith.Kernels[T], entries []problem.Entry, scales []int) (arith.Matrix[T], bool) {
	a := arith.NewMatrix[T](len(scales), len(scales))
	for i := range scales {
		a.Row(i)[i] = k.FromFloat(1)
	}
	for _, e := range entries {
		value := k.FromRat(e.Value, scales[e.Row]+scales[e.Col])
		a.Row(e.Row)[e.Col], a.Row(e.Col)[e.Row] = value, value
	}
	return a, len(scales) == 0 || k.Cholesky(1, a)
}

// solvedNorm returns the logarithm of the norm of left⁻¹·N·right⁻ᵀ, for the scaled matrix N with these entries.
func solvedNorm[T any](k arith.Kernels[T], entries []problem.Entry, left, right arith.Matrix[T], rowScales, colScales []int) float64 {
	if len(entries) == 0 {
		return math.Inf(-1)
	}
	size := math.MinInt // it may pass the range of T
	for _, e := range entries {
		size = max(size, bignum.Log2(e.Value)+rowScales[e.Row]+colScales[e.Col])
	}
	rows, columns := arith.NewMatrix[T](left.Rows, right.Rows), arith.NewMatrix[T](right.Rows, left.Rows)
	for _, e := range entries {
		rows.Row(e.Row)[e.Col] = k.FromRat(e.Value, rowScales[e.Row]+colScales[e.Col]-size)
	}
	k.SolveRows(1, right, rows)
	for i := range rows.Rows {
		for j, x := range rows.Row(i) {
			columns.Row(j)[i] = x
		}
	}
	k.SolveRows(1, left, columns)
	return float64(size) + k.Log2(k.Dot(columns.Data, columns.Data))/2
}
