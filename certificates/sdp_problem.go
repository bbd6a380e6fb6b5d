package certificates

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// A Cone is the set in which a block of X lies.
type Cone string

// The cones. The first three are their own duals; the dual of a free block is {0}.
const (
	ConePSD         Cone = "psd"          // positive semidefinite matrices
	ConeNonnegative Cone = "nonnegative"  // vectors with no negative entry
	ConeSecondOrder Cone = "second-order" // vectors with x₀ ≥ ‖(x₁, x₂, …)‖
	ConeFree        Cone = "free"         // all vectors
)

// A Block is a Size×Size symmetric matrix in ConePSD, and otherwise a vector, held as a diagonal.
type Block struct {
	Cone Cone
	Size int
}

// An SDPProblem is a pair of programs over the product K of its blocks' cones:
//
//	(Y)  inf cᵀy     with  Σ yᵢFᵢ − F₀ in the dual cone of K
//	(X)  sup ⟨F₀,X⟩  with  ⟨Fᵢ,X⟩ = cᵢ,  X in K
type SDPProblem struct {
	Blocks []Block `json:"blocks"`
	// Costs is c. Costs[i-1] belongs to Fᵢ.
	Costs []*big.Rat `json:"c"`
	// Entries are nonzero, have Row ≤ Col, and are in the order of SDPEntry.Compare, each position once.
	Entries []SDPEntry `json:"entries"`
}

// An SDPEntry sets (Row, Col) and (Col, Row) in a block of F_Matrix, so off the
// diagonal it counts twice in ⟨F,X⟩. Block, Row and Col count from 0.
type SDPEntry struct {
	Matrix, Block, Row, Col int
	Value                   *big.Rat
}

// Compare orders entries by matrix, block, row and column.
func (e SDPEntry) Compare(other SDPEntry) int {
	switch {
	case e.Matrix != other.Matrix:
		return cmp.Compare(e.Matrix, other.Matrix)
	case e.Block != other.Block:
		return cmp.Compare(e.Block, other.Block)
	case e.Row != other.Row:
		return cmp.Compare(e.Row, other.Row)
	}
	return cmp.Compare(e.Col, other.Col)
}

// Normalize brings entries that were appended freely into canonical form: it
// mirrors them to the upper triangle, sorts them, adds repeats and drops zeros and nils.
func (p *SDPProblem) Normalize() {
	p.Entries = slices.DeleteFunc(p.Entries, func(e SDPEntry) bool { return e.Value == nil })
	for k := range p.Entries {
		e := &p.Entries[k]
		e.Row, e.Col = min(e.Row, e.Col), max(e.Row, e.Col)
	}
	slices.SortFunc(p.Entries, SDPEntry.Compare)
	merged := p.Entries[:0]
	for _, e := range p.Entries {
		if last := len(merged) - 1; last >= 0 && merged[last].Compare(e) == 0 {
			merged[last].Value = new(big.Rat).Add(merged[last].Value, e.Value)
		} else {
			merged = append(merged, e)
		}
	}
	p.Entries = slices.DeleteFunc(merged, func(e SDPEntry) bool { return e.Value.Sign() == 0 })
}

// Matrices returns the entries of F₀, F₁, … as slices of Entries, or nil if an entry belongs to none.
func (p *SDPProblem) Matrices() [][]SDPEntry {
	matrices := make([][]SDPEntry, len(p.Costs)+1)
	start := 0
	for k, e := range p.Entries {
		if e.Matrix < 0 || e.Matrix >= len(matrices) {
			return nil
		}
		if k+1 == len(p.Entries) || p.Entries[k+1].Matrix != e.Matrix {
			matrices[e.Matrix] = p.Entries[start : k+1 : k+1]
			start = k + 1
		}
	}
	return matrices
}

// Validate reports why the problem is not in the canonical form that its fields describe.
func (p *SDPProblem) Validate() error {
	if err := validateBlocks(p.Blocks); err != nil {
		return err
	}
	if i := slices.Index(p.Costs, nil); i >= 0 {
		return fmt.Errorf("cost %d is missing", i)
	}
	for k, e := range p.Entries {
		switch {
		case e.Matrix < 0 || e.Matrix > len(p.Costs) || e.Block < 0 || e.Block >= len(p.Blocks):
			return fmt.Errorf("entry %d names a matrix or block that does not exist", k)
		case e.Row < 0 || e.Row > e.Col || e.Col >= p.Blocks[e.Block].Size:
			return fmt.Errorf("entry %d lies outside the upper triangle of its block", k)
		case e.Row != e.Col && p.Blocks[e.Block].Cone != ConePSD:
			return fmt.Errorf("entry %d lies off the diagonal of a vector block", k)
		case e.Value == nil || e.Value.Sign() == 0:
			return fmt.Errorf("entry %d is zero", k)
		case k > 0 && p.Entries[k-1].Compare(e) >= 0:
			return fmt.Errorf("entry %d is repeated or out of order", k)
		}
	}
	return nil
}

func validateBlocks(blocks []Block) error {
	rows := 0
	for b, block := range blocks {
		if !slices.Contains([]Cone{ConePSD, ConeNonnegative, ConeSecondOrder, ConeFree}, block.Cone) {
			return fmt.Errorf("block %d has the unknown cone %.40q", b, block.Cone)
		}
		if block.Size < 1 {
			return fmt.Errorf("block %d has size %d", b, block.Size)
		}
		if block.Size > MaxRows-rows {
			return fmt.Errorf("the blocks have more than the limit of %d rows", MaxRows)
		}
		rows += block.Size
	}
	return nil
}
