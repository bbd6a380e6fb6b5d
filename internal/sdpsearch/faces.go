package sdpsearch

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// complement returns a basis of the vectors that are orthogonal to a span of n coordinates:
// for each coordinate that is no pivot, the one that is 1 there and 0 at the others.
func complement(span conic.Span, n int) conic.Span {
	vectors, isPivot := make([]exact.Vector, n), make([]bool, n)
	for k, pivot := range span.Pivots {
		isPivot[pivot] = true
		for _, t := range span.Basis[k] {
			vectors[t.Index] = append(vectors[t.Index], exact.Term{Index: pivot, Value: new(big.Rat).Neg(t.Value)})
		}
	}
	var rest conic.Span
	for i, vector := range vectors {
		if !isPivot[i] {
			rest.Pivots, rest.Basis = append(rest.Pivots, i), append(rest.Basis, collect(append(vector, unit(i)...)))
		}
	}
	return rest
}

// opposite returns, for the span of a face of a block's cone, the span of the face of the dual cone that is orthogonal to it.
func opposite(block certificates.Block, span conic.Span) conic.Span {
	if block.Cone != certificates.ConeSecondOrder || len(span.Basis) != 1 || block.Size == 1 {
		return complement(span, block.Size)
	}
	mirror := slices.Clone(span.Basis[0])
	for k := 1; k < len(mirror); k++ {
		mirror[k].Value = new(big.Rat).Neg(mirror[k].Value)
	}
	return conic.Span{Basis: []exact.Vector{mirror}, Pivots: span.Pivots}
}

func opposites(blocks []certificates.Block, spans []conic.Span) []conic.Span {
	others := make([]conic.Span, len(blocks))
	for b, block := range blocks {
		others[b] = opposite(block, spans[b])
	}
	return others
}

// faceOf returns the face with these spans, one part for each that is not empty.
// It reports false if a rounded ray has left its cone.
func faceOf(blocks []certificates.Block, spans []conic.Span) ([]certificates.FacePart, bool) {
	face := []certificates.FacePart{}
	for b, block := range blocks {
		switch basis := spans[b].Basis; {
		case len(basis) == 0:
		case len(basis) == block.Size:
			face = append(face, certificates.FacePart{Block: b, Cone: block.Cone})
		case block.Cone == certificates.ConePSD:
			face = append(face, certificates.FacePart{Block: b, Cone: block.Cone, Basis: basis})
		case block.Cone.Contains(basis[0]):
			face = append(face, certificates.FacePart{Block: b, Cone: certificates.ConeNonnegative, Basis: basis})
		default:
			return nil, false
		}
	}
	return face, true
}

// spanEquations returns the linear equations that keep each block of the slack within its span,
// as columns. It leaves out the matrices that skip names.
func spanEquations(p *certificates.SDPProblem, spans []conic.Span, skip func(matrix int) bool) []column {
	// The slack must annihilate the complement of its span. byRow files that basis by coordinate.
	byRow := make([][]exact.Vector, len(p.Blocks))
	for b, block := range p.Blocks {
		byRow[b] = make([]exact.Vector, block.Size)
		for k, vector := range complement(spans[b], block.Size).Basis {
			for _, t := range vector {
				byRow[b][t.Index] = append(byRow[b][t.Index], exact.Term{Index: k, Value: t.Value})
			}
		}
	}
	var equations []column
	indexOf := map[[3]int32]int{}
	add := func(e certificates.SDPEntry, row int, terms exact.Vector) {
		for _, t := range terms {
			key := [3]int32{int32(e.Block), int32(row), int32(t.Index)}
			k, seen := indexOf[key]
			if !seen {
				k, indexOf[key], equations = len(equations), len(equations), append(equations, column{})
			}
			value := e.Value
			if t.Value != one {
				value = new(big.Rat).Mul(value, t.Value)
			}
			equations[k].coefficients = append(equations[k].coefficients, exact.Term{Index: e.Matrix, Value: value})
		}
	}
	for _, e := range p.Entries {
		switch {
		case skip(e.Matrix):
		case p.Blocks[e.Block].Cone != certificates.ConePSD:
			add(e, 0, byRow[e.Block][e.Row])
		case e.Row != e.Col:
			add(e, e.Col, byRow[e.Block][e.Row])
			fallthrough
		default:
			add(e, e.Row, byRow[e.Block][e.Col])
		}
	}
	for k := range equations {
		equations[k].coefficients = collect(equations[k].coefficients)
	}
	equations = slices.DeleteFunc(equations, func(c column) bool { return len(c.coefficients) == 0 })
	slices.SortStableFunc(equations, func(a, b column) int { return len(a.coefficients) - len(b.coefficients) })
	return equations
}

// snapY returns a y near guess whose slack lies exactly within the spans, or nil if there is none
// within a generous multiple of the errors. Entries that are guessed to be 0 stay 0.
func (s *search) snapY(p *certificates.SDPProblem, spans []conic.Span, guess, errors []*big.Rat) []*big.Rat {
	m := len(p.Costs)
	equations := spanEquations(p, spans, func(matrix int) bool { return matrix > 0 && guess[matrix-1].Sign() == 0 })
	equalities := linsolve.New(m)
	for _, c := range equations {
		if equalities.Add(c.equation(m, true)) == linsolve.Contradictory || s.ctx.Err() != nil {
			return nil
		}
	}
	y := equalities.Complete(guess[:m])
	generous := big.NewRat(256, 1)
	for i := range m {
		change := new(big.Rat).Sub(y[i], guess[i])
		if change.Abs(change).Cmp(new(big.Rat).Mul(generous, errors[i])) > 0 {
			return nil
		}
	}
	return y
}
