package certificates

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

func init() { register(&Determinant{}) }

// A DeterminantProblem asks for the supremum of ln det G(y) over the y with
// G(y) ≻ 0 that put Σ yᵢFᵢ − F₀ in the cones of (Y) in SDPProblem. G(y) is block 0
// of that matrix, and the other blocks are the constraints.
type DeterminantProblem struct {
	Variables int     `json:"variables"`
	Blocks    []Block `json:"blocks"`
	// Entries are as in SDPProblem; Normalize puts them in order.
	Entries []SDPEntry `json:"entries"`
}

// Normalize is SDPProblem.Normalize.
func (p *DeterminantProblem) Normalize() {
	program := SDPProblem{Entries: p.Entries}
	program.Normalize()
	p.Entries = program.Entries
}

// Validate reports why the problem is malformed.
func (p *DeterminantProblem) Validate() error {
	switch {
	case len(p.Blocks) == 0 || p.Blocks[0].Cone != ConePSD:
		return errors.New("block 0, whose determinant is maximised, must be a psd block")
	case p.Variables < 0 || p.Variables > len(p.Entries):
		return fmt.Errorf("%d variables cannot all occur in %d entries", p.Variables, len(p.Entries))
	case p.Blocks[0].Size > len(p.Entries):
		return fmt.Errorf("%d entries cannot fill the diagonal of block 0, so its determinant is 0", len(p.Entries))
	}
	return p.constraints().Validate()
}

func (p *DeterminantProblem) constraints() *SDPProblem {
	return &SDPProblem{Blocks: p.Blocks, Costs: slices.Repeat([]*big.Rat{new(big.Rat)}, p.Variables), Entries: p.Entries}
}

// Program returns the semidefinite program whose (Y) has the value −sup det G(y)^(1/d),
// over G(y) ⪰ 0 of order d. Its variables are y, then t, then a lower triangle Δ by rows, then a tree.
//
// After Nesterov and Nemirovski: [G Δ; Δᵀ Diag Δ] ⪰ 0 has a solution with ∏ Δᵢᵢ = s ≥ 0
// exactly if det G ≥ s. A tree of blocks [a u; u b] ⪰ 0 then keeps its root t below the
// geometric mean of its leaves, which are the Δᵢᵢ and as many copies of t as fill it up.
// It returns nil if p is malformed.
func (p *DeterminantProblem) Program() *SDPProblem {
	if p.Validate() != nil {
		return nil
	}
	program := p.constraints()
	program.Blocks, program.Entries = slices.Clone(p.Blocks), slices.Clone(p.Entries)
	variable := func(cost int64) int {
		program.Costs = append(program.Costs, big.NewRat(cost, 1))
		return len(program.Costs)
	}
	one := big.NewRat(1, 1)
	set := func(matrix, block, row, col int) {
		program.Entries = append(program.Entries, SDPEntry{matrix, block, row, col, one})
	}
	d, t := p.Blocks[0].Size, variable(-1)
	program.Blocks[0].Size = 2 * d
	var level []int
	for i := range d {
		for j := range i + 1 {
			set(variable(0), 0, i, d+j)
		}
		level = append(level, len(program.Costs))
		set(level[i], 0, d+i, d+i)
	}
	for len(level) < 2 || len(level)&(len(level)-1) != 0 {
		level = append(level, t)
	}
	for ; len(level) > 1; level = level[2:] {
		parent, block := t, len(program.Blocks)
		if len(level) > 2 {
			parent = variable(0)
		}
		program.Blocks, level = append(program.Blocks, Block{ConePSD, 2}), append(level, parent)
		set(level[0], block, 0, 0)
		set(level[1], block, 1, 1)
		set(parent, block, 0, 1)
	}
	program.Normalize()
	return program
}

// Determinant encloses the greatest logarithm of a determinant under linear matrix inequalities.
type Determinant struct {
	Problem DeterminantProblem
	Witness DeterminantWitness
}

// A DeterminantWitness proves bounds on the problem's Program.
type DeterminantWitness struct {
	Program SDPWitness `json:"program"`
	// Bits is the precision of the intervals around the logarithms.
	Bits int `json:"bits"`
}

// Kind returns "determinant".
func (*Determinant) Kind() string { return "determinant" }

// Validate reports why the problem is malformed.
func (d *Determinant) Validate() error { return d.Problem.Validate() }
