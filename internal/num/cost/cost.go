// Package cost estimates the time and memory of arithmetic at each precision. A search counts
// its operations and numbers, and decides by these estimates how far to go:
//
//	iteration := cost.Work{Dense: cost.Cholesky(m), Indexed: terms}
//	if iteration.SolveSeconds(bits) > budget { … }
//	err := settings.Afford("the method", numbers*cost.NumberBytes(bits))
//
// The figures are rough, for one core of a current machine. They are constants
// and no clock, so that a result does not depend on the load.
package cost

import (
	"github.com/conecert/conecert/internal/num/limbs"
	"github.com/conecert/conecert/internal/num/precision"
)

// Work counts additions and multiplications.
type Work struct {
	Dense   float64 // in matrix products and factorisations
	Indexed float64 // on operands that are looked up one at a time
}

// Cholesky returns the operations of a dense factorisation of n rows. Half are multiplications.
func Cholesky(n float64) float64 { return n * n * n / 3 }

// A rate describes one arithmetic.
type rate struct {
	dense, indexed float64 // seconds of an operation
	advantage      int     // see DenseAdvantage
	bytes          float64 // of a number
	iterations     float64 // of an interior-point method that uses up the precision
	setUp          float64 // seconds of a solve, however small
}

func rateAt(bits int) rate {
	switch {
	case bits <= precision.Float:
		return rate{dense: 1 / 2e10, indexed: 1 / 1e9, advantage: 32, bytes: 8, iterations: 25, setUp: 0.002}
	case bits <= precision.DoubleDouble:
		return rate{dense: 1 / 1e9, indexed: 1 / 2e8, advantage: 12, bytes: 16, iterations: 25, setUp: 0.004}
	}
	words := float64(bits) / 64
	if bits <= limbs.MostBits {
		const advantage = 4 // of a product that is split onto float64
		operation := 1.5e-8 + words*words*3e-10
		bytes := limbs.Bytes + bits/8 // with the integer that it is rounded to
		return rate{dense: operation / advantage, indexed: operation, advantage: advantage, bytes: float64(bytes), iterations: 10 * words, setUp: 0.01}
	}
	operation := 2e-8 + words*words*5e-10 // a call, and a schoolbook product
	bytes := 2 * (90 + bits/8)            // a header and digits, and as much garbage
	return rate{dense: operation, indexed: operation, advantage: 1, bytes: float64(bytes), iterations: 10 * words, setUp: 0.01}
}

// Seconds returns the time of the work in arithmetic of so many bits.
func (w Work) Seconds(bits int) float64 {
	r := rateAt(bits)
	return w.Dense*r.dense + w.Indexed*r.indexed
}

// SolveSeconds returns the time of an interior-point method in so many bits, if w is one iteration.
func (w Work) SolveSeconds(bits int) float64 {
	r := rateAt(bits)
	return r.setUp + r.iterations*w.Seconds(bits)
}

// DenseAdvantage is about how many multiplications a matrix product does, at its best, in the time of one
// indexed one. It serves to choose between a dense and a sparse way to form the same matrix.
func DenseAdvantage(bits int) int { return rateAt(bits).advantage }

// NumberBytes returns the memory that one number of a working matrix takes.
func NumberBytes(bits int) float64 { return rateAt(bits).bytes }
