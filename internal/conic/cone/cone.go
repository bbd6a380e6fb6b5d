// Package cone holds what the interior-point method and the rounding need to
// know of each cone. A cone is one file, with a Kind and a Cone, and a case in KindOf.
package cone

import (
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/face"
)

// A Cone holds one block of X and of the step dX, and knows the block's Newton equation
//
//	dX = target·Z⁻¹ − X − (second-order term) − H(dZ),
//
// where H is a positive definite linear map that depends on X and Z.
// Slices named z, dz and dst hold the block's own positions.
type Cone[T any] interface {
	// Degree is ⟨X,Z⟩/μ on the central path.
	Degree() int
	// X and DX return the storage of X and dX. A matrix is held in full, by rows.
	X() []T
	DX() []T
	// Expand returns z in the shape of X, valid until the next call of any method.
	Expand(z []T) []T
	// Sample writes the sample of x, which has the shape of X.
	Sample(dst, x []T)
	// SetIdentity sets X, and z, to multiples of the cone's identity.
	SetIdentity(xScale, zScale T, z []T)
	// Factor prepares H. It reports false unless X and Z are inside their cones.
	Factor(z []T, mu T) bool
	// SampleH writes the sample of H(dz), at least on the positions that the equations reach.
	SampleH(dst, dz []T)
	// SubtractH subtracts H(dz) from dX.
	SubtractH(dz []T)
	// AddSchurRow adds ⟨Fᵢ,H(Fⱼ)⟩ to dst[i] for i ≤ j, where j is the block's row-th equation.
	AddSchurRow(dst []T, row int, scratch *Scratch[T])
	// SetTarget sets dX = target·Z⁻¹ − X. With correct, it subtracts Mehrotra's second-order term of the old dX and dz.
	SetTarget(target T, dz []T, correct bool)
	// PrimalLimit and DualLimit return about how far the step may go inside the cone, or most if that is less.
	PrimalLimit(most float64) float64
	DualLimit(z, dz []T, most float64) float64
	// Complementarity writes μ·I − X∘Z to dst, which has the shape of X.
	Complementarity(dst, z []T, mu T)
	// Chord reports false unless X + balance·Z is inside the cone. Its steps need H, as Factor leaves it.
	Chord(z []T, balance T) (Chord[T], bool)
}

// A Kind is what is known of a cone apart from any iterate. Its slices have the shape of X.
type Kind[T any] interface {
	// New returns the cone of block b.
	New(d *problem.Data[T], b, threads int) Cone[T]
	// Inside reports whether the ball of that radius about x lies in the cone. It
	// returns what a witness holds: a vector itself, or a Cholesky factor of X − radius·I.
	Inside(k arith.Kernels[T], threads int, x []T, radius T) (numbers []T, inside bool)
	// Span guesses the span of the least face that holds the limit of x. It reports false unless that is recognised as rational.
	Span(k arith.Kernels[T], x Approximation[T]) (face.Span, bool)
}

// An Approximation is a block of X or Z near its limit.
type Approximation[T any] struct {
	Values []T
	Dual   bool // whether it lies in the dual cone
	// Exponents undo the scaling: row i is to be multiplied by 2^Exponents[i].
	Exponents []int
	// Eigenvalues below 2^Threshold vanish in the limit, and other numbers have relative errors of 2^Tolerance.
	Threshold, Tolerance float64
}

// KindOf returns the kind of a block's cone.
func KindOf[T any](block problem.Block) Kind[T] {
	switch block.Cone {
	case problem.PSD:
		return psd[T]{size: block.Size}
	case problem.Nonnegative:
		return nonnegative[T]{}
	case problem.SecondOrder:
		return secondOrder[T]{}
	case problem.Free:
		return free[T]{}
	}
	panic("cone: unknown cone " + string(block.Cone))
}

// Scratch is the workspace of one thread that forms the Schur complement.
type Scratch[T any] struct {
	sample, left, right, product []T
	batch                        batchScratch[T]
}

// grown returns a slice of n values with any content.
func grown[T any](buffer *[]T, n int) []T {
	if len(*buffer) < n {
		*buffer = make([]T, n)
	}
	return (*buffer)[:n]
}
