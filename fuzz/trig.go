package fuzz

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/exact"
)

// An ElliptopePoint is the Gram matrix of some rational unit vectors.
type ElliptopePoint struct {
	// Each u stands for e₁ − 2u·u₁/|u|², or e₁ if u is 0. That is stereographic
	// projection in homogeneous coordinates, so every u gives a unit vector and
	// shrinking cannot leave the elliptope.
	parameters [][]*big.Rat
}

// ElliptopePoints generates ElliptopePoint values of order 1 to size and of every
// rank: vertices of the cut polytope, singular points, and points very near
// those. They shrink by losing vectors and dimensions, and to simpler vectors.
func ElliptopePoints() gopter.Gen { return Generator(drawElliptopePoint, simplerElliptopePoints) }

// Vectors returns the unit vectors.
func (p ElliptopePoint) Vectors() [][]*big.Rat {
	vectors := make([][]*big.Rat, len(p.parameters))
	for i, u := range p.parameters {
		factor := gramMatrix([][]*big.Rat{u})[0][0]
		if factor.Sign() != 0 {
			factor.Quo(u[0], factor).Mul(factor, big.NewRat(-2, 1))
		}
		for _, x := range u {
			vectors[i] = append(vectors[i], new(big.Rat).Mul(factor, x))
		}
		vectors[i][0].Add(vectors[i][0], big.NewRat(1, 1))
	}
	return vectors
}

// Matrix returns the point Z: positive semidefinite, with a unit diagonal.
func (p ElliptopePoint) Matrix() [][]*big.Rat { return gramMatrix(p.Vectors()) }

// Arcsin encloses the lower triangle of arcsin[Z]. Times 2/π, that is a point of TA.
func (p ElliptopePoint) Arcsin(prec uint) [][]exact.Interval {
	angles := make([][]exact.Interval, len(p.parameters))
	for i, row := range p.Matrix() {
		for _, z := range row[:i+1] {
			angle, _ := exact.RatInterval(z, prec).Asin() // |z| ≤ 1, and rounding keeps that
			angles[i] = append(angles[i], angle)
		}
	}
	return angles
}

// String prints the matrix, so that a counterexample can be read.
func (p ElliptopePoint) String() string { return fmt.Sprint(p.Matrix()) }

func drawElliptopePoint(rng *rand.Rand, size int) ElliptopePoint {
	n := 1 + max(rng.Intn(size), rng.Intn(size))
	rank, nudged := 1+rng.Intn(n), rng.Intn(4) == 0
	parameters := make([][]*big.Rat, n)
	for i := range parameters {
		for range rank {
			parameters[i] = append(parameters[i], big.NewRat(rng.Int63n(9)-4, 1+rng.Int63n(3)))
		}
		if rank == 1 {
			parameters[i][0].SetInt64(rng.Int63n(2))
		}
		if nudged {
			parameters[i] = append(parameters[i], new(big.Rat).Mul(big.NewRat(rng.Int63n(9)-4, 1), exact.Pow2(-4*size)))
		}
	}
	return ElliptopePoint{parameters}
}

func simplerElliptopePoints(p ElliptopePoint) iter.Seq[ElliptopePoint] {
	var simpler []ElliptopePoint
	if last := len(p.parameters[0]) - 1; last > 0 {
		flatter := slices.Clone(p.parameters)
		for i, u := range flatter {
			flatter[i] = u[:last]
		}
		simpler = append(simpler, ElliptopePoint{flatter})
	}
	sameLength := func(u []*big.Rat) iter.Seq[[]*big.Rat] { return simplerLists(u, len(u), simplerRationals) }
	for parameters := range simplerLists(p.parameters, 1, sameLength) {
		simpler = append(simpler, ElliptopePoint{parameters})
	}
	return slices.Values(simpler)
}
