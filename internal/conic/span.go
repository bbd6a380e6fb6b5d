package conic

import (
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/rational"
)

// A Blur says how an iterate differs from its limit, in powers of μ: eigenvalues
// below μ^Rank vanish in the limit, and the other numbers are right to μ^Accuracy.
type Blur struct{ Rank, Accuracy float64 }

// Blurs lists guesses from sharp to vague. The first holds under strict complementarity on a
// well-centred path; each failure of strict complementarity halves the exponents.
var Blurs = []Blur{{0.4, 0.75}, {0.4, 0.4}, {0.2, 0.2}, {0.1, 0.1}}

// A Span is a rational basis of the range of a block, or of the linear hull of a vector's face.
// Basis[k] is 1 at Pivots[k] and 0 at the other pivots.
type Span struct {
	Basis  []exact.Vector
	Pivots []int
}

func unitSpan(indices []int) Span {
	one := big.NewRat(1, 1)
	return Span{convertAll(indices, func(i int) exact.Vector { return exact.Vector{{Index: i, Value: one}} }), indices}
}

// WholeSpan returns the span of all n coordinates.
func WholeSpan(n int) Span {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return unitSpan(indices)
}

// levels returns the logarithms of the least eigenvalue that counts, and of the error.
func (m *method[T]) levels(blur Blur) (threshold, tolerance float64) {
	mu := min(max(m.now.gap-max(m.now.primalSize, 0)-max(m.now.dualSize, 0), -float64(m.k.Bits())), -1)
	return blur.Rank * mu, blur.Accuracy * mu
}

// spans reports false unless the span of each block of X, or of Z, is recognised as rational.
func (m *method[T]) spans(slack bool, blur Blur) ([]Span, bool) {
	m.measure()
	threshold, tolerance := m.levels(blur)
	if slack {
		threshold += max(m.now.dualSize, 0)
	} else {
		threshold += max(m.now.primalSize, 0)
	}
	spans := make([]Span, len(m.blocks))
	for b := range m.blocks {
		values, exponents := m.scaledBlock(b, slack)
		var rows [][]T
		switch n := m.blocks[b].Size; m.blocks[b].Cone {
		case certificates.ConePSD:
			spans[b].Pivots, rows = echelonRows(m.k, squareOf(values, n), threshold)
		case certificates.ConeNonnegative:
			spans[b] = unitSpan(slices.DeleteFunc(WholeSpan(n).Pivots, func(i int) bool { return !(m.k.Log2(values[i]) > threshold) }))
		case certificates.ConeSecondOrder:
			if m.k.Log2(m.k.Sub(values[0], m.k.Sqrt(m.k.Dot(values[1:], values[1:])))) > threshold {
				spans[b] = WholeSpan(n)
			} else if m.k.Log2(values[0]) > threshold {
				spans[b].Pivots, rows = []int{0}, [][]T{slices.Clone(values)}
				m.k.Scale(m.k.Div(m.one, values[0]), rows[0])
			}
		case certificates.ConeFree:
			if !slack {
				spans[b] = WholeSpan(n)
			}
		}
		for r, row := range rows {
			var vector exact.Vector
			for i, x := range row {
				value, convincing := simplest(m.k, x, exponents[i]-exponents[spans[b].Pivots[r]], tolerance)
				if !convincing {
					return nil, false
				}
				if value.Sign() != 0 {
					vector = append(vector, exact.Term{Index: i, Value: value})
				}
			}
			spans[b].Basis = append(spans[b].Basis, vector)
		}
	}
	return spans, true
}

var zeroRat = new(big.Rat)

// simplest returns the simplest fraction near x·2^exponent, where x has an error of 2^tolerance.
func simplest[T any](k arith.Scalars[T], x T, exponent int, tolerance float64) (fraction *big.Rat, convincing bool) {
	if !(k.Log2(x) > tolerance) {
		return zeroRat, true
	}
	value := k.Big(x)
	exactly, _ := value.SetMantExp(value, exponent).Rat(nil)
	slack := exact.Pow2(exponent + int(math.Ceil(tolerance)))
	if fraction, convincing = rational.Simplest(exactly, slack); convincing {
		return fraction, true
	}
	// Data in different units give simple fractions times powers of ten.
	unit := exact.Pow10(exact.Magnitude(exactly))
	if mantissa, simple := rational.Simplest(exactly.Quo(exactly, unit), slack.Quo(slack, unit)); simple {
		return mantissa.Mul(mantissa, unit), true
	}
	return fraction, false
}

// echelonRows returns a basis of the range of a PSD matrix in reduced echelon form, by elimination
// with diagonal pivots until none exceeds 2^threshold. Its work grows with the rank.
func echelonRows[T any](k arith.Kernels[T], a arith.Matrix[T], threshold float64) (pivots []int, rows [][]T) {
	rest := make([]T, a.Rows) // the diagonal of the Schur complement
	for i := range rest {
		rest[i] = a.Row(i)[i]
	}
	for len(pivots) < a.Rows {
		p, size := -1, threshold
		for i, x := range rest {
			if k.Positive(x) && k.Log2(x) > size {
				p, size = i, k.Log2(x)
			}
		}
		if p < 0 {
			break
		}
		row := slices.Clone(a.Row(p))
		for r, earlier := range pivots {
			k.Axpy(k.Neg(row[earlier]), rows[r], row)
		}
		inverse := k.Div(k.FromFloat(1), row[p])
		for i, x := range row {
			rest[i] = k.Sub(rest[i], k.Mul(inverse, k.Mul(x, x)))
		}
		rest[p] = k.FromFloat(0)
		k.Scale(inverse, row)
		for _, earlier := range rows {
			k.Axpy(k.Neg(earlier[p]), row, earlier)
		}
		pivots, rows = append(pivots, p), append(rows, row)
	}
	return pivots, rows
}

// simpleY returns y in simple fractions, and how far each may be from the limit.
func (m *method[T]) simpleY(blur Blur) (y, errors []*big.Rat) {
	m.measure()
	_, tolerance := m.levels(blur)
	tolerance += max(m.logNorm(m.y), 0)
	y, errors = make([]*big.Rat, len(m.y)), make([]*big.Rat, len(m.y))
	for j, original := range m.order {
		exponent := m.scale.Row[original+1] - m.scale.Row[0]
		y[original], _ = simplest(m.k, m.y[j], exponent, tolerance)
		errors[original] = exact.Pow2(exponent + int(math.Ceil(tolerance)))
	}
	return y, errors
}

// simpleX returns an entry of X as a simple fraction. It needs the measures that spans leaves.
func (m *method[T]) simpleX(b, i, j int, blur Blur) *big.Rat {
	_, tolerance := m.levels(blur)
	at := i
	if m.blocks[b].Cone == certificates.ConePSD {
		at = i*m.blocks[b].Size + j
	}
	x, _ := simplest(m.k, m.cones[b].values()[at], m.scale.Index[b][i]+m.scale.Index[b][j]-m.scale.Cost, tolerance+max(m.now.primalSize, 0))
	return x
}
