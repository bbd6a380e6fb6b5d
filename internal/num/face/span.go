package face

import (
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/rational"
)

// A Span is a rational basis of a subspace. Basis[k] is 1 at Pivots[k] and 0 at the other pivots.
// Its numbers may be shared, and must not be changed.
type Span struct {
	Basis  []exact.Vector
	Pivots []int
}

var zero, one = new(big.Rat), big.NewRat(1, 1)

// Coordinates returns the span of the unit vectors with these indices.
func Coordinates(indices []int) Span {
	span := Span{Basis: make([]exact.Vector, len(indices)), Pivots: indices}
	for k, i := range indices {
		span.Basis[k] = exact.Vector{{Index: i, Value: one}}
	}
	return span
}

// Whole returns the span of all n coordinates.
func Whole(n int) Span { return Coordinates(others(nil, n)) }

// Complement returns the vectors of n coordinates that are orthogonal to the span.
func (s Span) Complement(n int) Span {
	byCoordinate := make([]exact.Vector, n)
	for k, pivot := range s.Pivots {
		for _, t := range s.Basis[k] {
			byCoordinate[t.Index] = append(byCoordinate[t.Index], exact.Term{Index: pivot, Value: new(big.Rat).Neg(t.Value)})
		}
	}
	complement := Coordinates(others(s.Pivots, n))
	for k, i := range complement.Pivots {
		complement.Basis[k] = append(complement.Basis[k], byCoordinate[i]...)
		slices.SortFunc(complement.Basis[k], func(a, b exact.Term) int { return a.Index - b.Index })
	}
	return complement
}

// Rational recognises the rows, whose errors are 2^tolerance, as fractions. It reports false if an entry has no convincing one.
// With exponents, the span is that of the rows with each coordinate i multiplied by 2^exponents[i].
func (e Echelon[T]) Rational(exponents []int, tolerance float64) (Span, bool) {
	if exponents == nil {
		exponents = make([]int, e.Size)
	}
	span := Span{Pivots: e.Pivots}
	for r, row := range e.Rows {
		var vector exact.Vector
		for i, x := range row {
			value, convincing := Fraction(e.K, x, exponents[i]-exponents[e.Pivots[r]], tolerance)
			if !convincing {
				return Span{}, false
			}
			if value.Sign() != 0 {
				vector = append(vector, exact.Term{Index: i, Value: value})
			}
		}
		span.Basis = append(span.Basis, vector)
	}
	return span, true
}

// Fraction returns the simplest fraction near x·2^exponent, where x has an error of 2^tolerance,
// and whether it is too simple to be there by chance. The fraction must not be changed.
func Fraction[T any](k arith.Scalars[T], x T, exponent int, tolerance float64) (fraction *big.Rat, convincing bool) {
	if !(k.Log2(x) > tolerance) {
		return zero, true
	}
	value := k.Big(x)
	exactly, _ := value.SetMantExp(value, exponent).Rat(nil)
	slack := exact.Pow2(exponent + int(math.Ceil(tolerance)))
	fraction, convincing = rational.Simplest(exactly, slack)
	if convincing {
		return fraction, true
	}
	// Data in different units give simple fractions times powers of ten.
	unit := exact.Pow10(exact.Magnitude(exactly))
	if mantissa, simple := rational.Simplest(exactly.Quo(exactly, unit), slack.Quo(slack, unit)); simple {
		return mantissa.Mul(mantissa, unit), true
	}
	return fraction, false
}
