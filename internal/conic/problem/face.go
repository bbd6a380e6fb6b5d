package problem

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/face"
)

// Restrict returns the problem over the parts of a face, which must be valid for it.
func (p *Problem) Restrict(parts []certificates.FacePart) *Problem {
	restricted, err := p.SDP().Restrict(parts, 0)
	if err != nil {
		panic("problem: " + err.Error())
	}
	return FromSDP(restricted)
}

// FaceOf returns the face with these spans, one part for each that is not empty.
// It reports false if a rounded ray has left its cone.
func FaceOf(blocks []Block, spans []face.Span) ([]certificates.FacePart, bool) {
	parts := []certificates.FacePart{}
	for b, block := range blocks {
		switch basis := spans[b].Basis; {
		case len(basis) == 0:
		case len(basis) == block.Size:
			parts = append(parts, certificates.FacePart{Block: b, Cone: block.Cone})
		case block.Cone == PSD:
			parts = append(parts, certificates.FacePart{Block: b, Cone: block.Cone, Basis: basis})
		case block.Cone.Contains(basis[0]):
			parts = append(parts, certificates.FacePart{Block: b, Cone: Nonnegative, Basis: basis})
		default:
			return nil, false
		}
	}
	return parts, true
}

// ComposeFaces returns the parts of inner, a face of the problem restricted to outer, as parts of the first problem.
func ComposeFaces(outer, inner []certificates.FacePart) []certificates.FacePart {
	if inner == nil {
		return append([]certificates.FacePart{}, outer...)
	}
	composed := []certificates.FacePart{}
	for _, part := range inner {
		host := outer[part.Block]
		switch {
		case len(part.Basis) == 0:
			composed = append(composed, host)
		case len(host.Basis) == 0:
			composed = append(composed, certificates.FacePart{Block: host.Block, Cone: part.Cone, Basis: part.Basis})
		default:
			// Within a nonnegative part only unit vectors are ever chosen, so combining is right there too.
			basis := make([]exact.Vector, len(part.Basis))
			for k, weights := range part.Basis {
				basis[k] = Combine(weights, host.Basis)
			}
			composed = append(composed, certificates.FacePart{Block: host.Block, Cone: part.Cone, Basis: basis})
		}
	}
	return composed
}

// Selection returns the part that keeps some rows of a block.
func Selection(b int, block Block, cone Cone, rows []int) certificates.FacePart {
	part := certificates.FacePart{Block: b, Cone: cone}
	if len(rows) < block.Size || cone != block.Cone {
		for _, i := range rows {
			part.Basis = append(part.Basis, Unit(i))
		}
	}
	return part
}

// opposite returns, for the span of a face of a block's cone, the span of the face of the dual cone that is orthogonal to it.
func opposite(block Block, span face.Span) face.Span {
	if block.Cone != SecondOrder || len(span.Basis) != 1 || block.Size == 1 {
		return span.Complement(block.Size)
	}
	mirror := slices.Clone(span.Basis[0])
	for k := 1; k < len(mirror); k++ {
		mirror[k].Value = new(big.Rat).Neg(mirror[k].Value)
	}
	return face.Span{Basis: []exact.Vector{mirror}, Pivots: span.Pivots}
}

// Opposites returns the span of the conjugate face in each block. Spans past the blocks are ignored.
func Opposites(blocks []Block, spans []face.Span) []face.Span {
	others := make([]face.Span, len(blocks))
	for b, block := range blocks {
		others[b] = opposite(block, spans[b])
	}
	return others
}
