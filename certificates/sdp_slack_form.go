package certificates

import "math/big"

// Positions returns the number of entries in the upper triangle, or the vector, of the block.
func (b Block) Positions() int64 {
	if b.Cone == ConePSD {
		return int64(b.Size) * int64(b.Size+1) / 2
	}
	return int64(b.Size)
}

// SlackForm returns a problem whose (X) is feasible exactly when p's (Y) is. Its
// variables are the slack Z and, in a last free block, y. It has one equation
// Z = Σ yᵢFᵢ − F₀ for each position, block by block and row by row, and no objective.
// It returns nil if p is malformed.
func (p *SDPProblem) SlackForm() *SDPProblem {
	if p.Validate() != nil {
		return nil
	}
	form := &SDPProblem{Blocks: append(p.Blocks[:len(p.Blocks):len(p.Blocks)], Block{ConeFree, max(1, len(p.Costs))})}
	zero, half, one := new(big.Rat), big.NewRat(1, 2), big.NewRat(1, 1)
	equationOf := map[[3]int]int{}
	for b, block := range p.Blocks {
		for i := range block.Size {
			for j := i; j == i || j < block.Size && block.Cone == ConePSD; j++ {
				form.Costs = append(form.Costs, zero)
				equationOf[[3]int{b, i, j}] = len(form.Costs)
				switch {
				case i != j:
					form.Entries = append(form.Entries, SDPEntry{len(form.Costs), b, i, j, half})
				case block.Cone != ConeFree: // whose slack is 0
					form.Entries = append(form.Entries, SDPEntry{len(form.Costs), b, i, j, one})
				}
			}
		}
	}
	for _, e := range p.Entries {
		equation, negated := equationOf[[3]int{e.Block, e.Row, e.Col}], new(big.Rat).Neg(e.Value)
		if e.Matrix == 0 {
			form.Costs[equation-1] = negated
		} else {
			form.Entries = append(form.Entries, SDPEntry{equation, len(p.Blocks), e.Matrix - 1, e.Matrix - 1, negated})
		}
	}
	form.Normalize()
	return form
}
