package conic

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A program is a problem in integers, on the positions where some matrix is nonzero.
type program struct {
	blocks    []certificates.Block
	positions []position
	matrices  []matrix // F₀, F₁, …
}

type position struct{ block, row, col int32 }

// A matrix is denominator·Fᵢ and denominator·cᵢ. The cost of F₀ is 0.
type matrix struct {
	denominator, cost *big.Int
	at                []int32 // indices into positions
	values            []*big.Int
}

func newProgram(p *certificates.SDPProblem, env proof.Env) (*program, error) {
	d := &program{blocks: p.Blocks}
	indexOf := map[position]int32{}
	for i, entries := range p.Matrices() {
		numbers := make([]*big.Rat, len(entries)+1)
		at := make([]int32, len(entries))
		for k, e := range entries {
			place := position{int32(e.Block), int32(e.Row), int32(e.Col)}
			index, seen := indexOf[place]
			if !seen {
				index = int32(len(d.positions))
				indexOf[place], d.positions = index, append(d.positions, place)
			}
			numbers[k], at[k] = e.Value, index
		}
		numbers[len(entries)] = new(big.Rat)
		if i > 0 {
			numbers[len(entries)] = p.Costs[i-1]
		}
		integers, denominator, err := env.ClearDenominators(numbers)
		if err != nil {
			return nil, err
		}
		d.matrices = append(d.matrices, matrix{denominator, integers[len(entries)], at, integers[:len(entries)]})
	}
	return d, nil
}

func (d *program) equations() int { return len(d.matrices) - 1 }

// combine returns a positive multiple of Σ yᵢFᵢ + y0·F₀, block by block, and cᵀy.
func (d *program) combine(y0 int64, y []*big.Rat, env proof.Env) ([]exact.Symmetric, *big.Rat, error) {
	if len(y) != d.equations() {
		return nil, nil, proof.Reject("%d multipliers for %d equations", len(y), d.equations())
	}
	weights := append([]*big.Rat{big.NewRat(y0, 1)}, y...)
	for i, f := range d.matrices {
		if f.denominator.BitLen() > 1 {
			weights[i] = exact.Fraction(weights[i].Num(), new(big.Int).Mul(weights[i].Denom(), f.denominator))
		}
	}
	integers, denominator, err := env.ClearDenominators(weights)
	if err != nil {
		return nil, nil, err
	}
	if err := env.Afford(float64(len(d.positions)) * float64(proof.LongestBits(integers)) / 8); err != nil {
		return nil, nil, err
	}
	sums := proof.Zeros(len(d.positions))
	var cost, product big.Int
	for i, f := range d.matrices {
		cost.Add(&cost, product.Mul(integers[i], f.cost))
		for k, at := range f.at {
			sums[at].Add(&sums[at], product.Mul(integers[i], f.values[k]))
		}
	}
	blocks := make([]exact.Symmetric, len(d.blocks))
	for b, block := range d.blocks {
		blocks[b].Size = block.Size
	}
	for at, p := range d.positions {
		if sums[at].Sign() != 0 {
			blocks[p.block].Entries = append(blocks[p.block].Entries, exact.Entry{Row: int(p.row), Col: int(p.col), Value: &sums[at]})
		}
	}
	return blocks, new(big.Rat).SetFrac(&cost, denominator), nil
}
