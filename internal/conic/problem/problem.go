// Package problem holds a conic program as the solver sees it: in exact numbers
// (Problem), scaled and indexed (Layout), and at one precision (Data).
package problem

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// A Cone names the set in which a block of X lies. A witness uses the same names for its faces.
type Cone = certificates.Cone

// The cones.
const (
	PSD         = certificates.ConePSD
	Nonnegative = certificates.ConeNonnegative
	SecondOrder = certificates.ConeSecondOrder
	Free        = certificates.ConeFree
)

// A Block is a symmetric matrix in the cone PSD, and otherwise a vector, held as a diagonal.
type Block struct {
	Cone Cone
	Size int
}

// IsMatrix tells a matrix from a vector.
func (b Block) IsMatrix() bool { return b.Cone == PSD }

// Separable reports whether the cone is a product of its coordinates.
func (b Block) Separable() bool { return b.Cone == Nonnegative || b.Cone == Free }

// Indivisible reports whether the rows of the block can be neither scaled nor dropped one by one.
func (b Block) Indivisible() bool { return !b.IsMatrix() && !b.Separable() }

// Unknowns counts the entries of the upper triangle, or of the vector.
func (b Block) Unknowns() int64 { return b.sdp().Positions() }

func (b Block) sdp() certificates.Block { return certificates.Block{Cone: b.Cone, Size: b.Size} }

// An Entry sets a place and its mirror image in one of the Fᵢ. It is the
// certificate's type, so that the entries of a large problem are held once.
type Entry = certificates.SDPEntry

// A Problem is a pair of programs over the product K of its blocks' cones:
//
//	(Y)  inf cᵀy     with  Σ yᵢFᵢ − F₀ in the dual cone of K
//	(X)  sup ⟨F₀,X⟩  with  ⟨Fᵢ,X⟩ = cᵢ,  X in K
//
// Problems share their slices and numbers, so none is changed once it is in use.
type Problem struct {
	Blocks  []Block
	Costs   []*big.Rat // Costs[i-1] belongs to Fᵢ
	Entries []Entry    // as Normalize leaves them
}

// FromSDP returns the problem of a valid certificate of kind sdp.
func FromSDP(p *certificates.SDPProblem) *Problem {
	blocks := Convert(p.Blocks, func(b certificates.Block) Block { return Block{Cone: b.Cone, Size: b.Size} })
	return &Problem{Blocks: blocks, Costs: p.Costs, Entries: p.Entries}
}

// SDP returns the problem as the checker takes it.
func (p *Problem) SDP() *certificates.SDPProblem {
	return &certificates.SDPProblem{Blocks: Convert(p.Blocks, Block.sdp), Costs: p.Costs, Entries: p.Entries}
}

// Normalize mirrors the entries to the upper triangle, sorts them, adds repeats and drops zeros.
func (p *Problem) Normalize() {
	sorted := certificates.SDPProblem{Entries: p.Entries}
	sorted.Normalize()
	p.Entries = sorted.Entries
}

// Matrices returns the entries of F₀, F₁, … as slices of Entries.
func (p *Problem) Matrices() [][]Entry {
	return (&certificates.SDPProblem{Costs: p.Costs, Entries: p.Entries}).Matrices()
}

// Slack returns the entries of Σ yᵢFᵢ − F₀.
func (p *Problem) Slack(y []*big.Rat) []Entry {
	// In integers, so that a position is reduced to lowest terms once and not for each of its terms.
	weights, denominator := exact.ClearDenominators(append([]*big.Rat{big.NewRat(-1, 1)}, y...))
	values, common := exact.ClearDenominators(Convert(p.Entries, func(e Entry) *big.Rat { return e.Value }))
	denominator.Mul(denominator, common)
	sums := map[Entry]*big.Int{}
	var product big.Int
	for k, e := range p.Entries {
		at := Entry{Block: e.Block, Row: e.Row, Col: e.Col}
		if sums[at] == nil {
			sums[at] = new(big.Int)
		}
		sums[at].Add(sums[at], product.Mul(weights[e.Matrix], values[k]))
	}
	var sum Problem
	for e, numerator := range sums {
		e.Value = new(big.Rat).SetFrac(numerator, denominator)
		sum.Entries = append(sum.Entries, e)
	}
	sum.Normalize()
	return sum.Entries
}
