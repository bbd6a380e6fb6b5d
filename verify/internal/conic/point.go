package conic

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/panel"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A scaledPoint is an SDPPoint and its problem in the coordinates W = D⁻¹XD⁻¹, in integers.
// At position p, DFᵢD is (Fᵢ's integer << shifts[p])·unit/Fᵢ's denominator, and W is values[p]/denominator.
type scaledPoint struct {
	data        *program
	shifts      []uint
	unit        *big.Rat
	values      []big.Int
	denominator *big.Int
}

// mostScale bounds the exponents of a point, well past what numbers of the grammar call for.
const mostScale = 1 << 18

func marginOf(x *certificates.SDPPoint) *big.Rat {
	if x.Margin == nil {
		return new(big.Rat)
	}
	return x.Margin
}

func scaleAt(block certificates.PointBlock, i int) int {
	if len(block.Scale) == 0 {
		return 0
	}
	return block.Scale[i]
}

// scaledValues returns a vector block of W, in a new slice.
func scaledValues(block certificates.PointBlock) []*big.Rat {
	w := slices.Clone(block.Values)
	for i, x := range w {
		if scale := scaleAt(block, i); scale != 0 {
			w[i] = exact.Product(x, exact.Pow2(-2*scale))
		}
	}
	return w
}

// checkPointShape returns the least and greatest scale of a point whose sizes fit the blocks.
func checkPointShape(blocks []certificates.Block, x *certificates.SDPPoint) (least, most int, err error) {
	if len(x.Blocks) != len(blocks) {
		return 0, 0, proof.Reject("X has %d blocks, not %d", len(x.Blocks), len(blocks))
	}
	for b, block := range blocks {
		given := x.Blocks[b]
		rows, stray := len(given.Values), len(given.Factor)
		if block.Cone == certificates.ConePSD {
			rows, stray = stray, rows
		}
		if rows != block.Size || stray != 0 || len(given.Scale) != 0 && len(given.Scale) != block.Size {
			return 0, 0, proof.Reject("block %d of X does not have %d rows", b+1, block.Size)
		}
		for _, scale := range given.Scale {
			if block.Cone == certificates.ConeSecondOrder && scale != given.Scale[0] {
				return 0, 0, proof.Reject("the scales of the second-order block %d differ", b+1)
			}
			least, most = min(least, scale), max(most, scale)
		}
		if min(least, given.Exponent) < -mostScale || max(most, given.Exponent) > mostScale {
			return 0, 0, proof.Reject("block %d of X has an exponent past the limit of ±%d", b+1, mostScale)
		}
	}
	return least, most, nil
}

func newScaledPoint(data *program, x *certificates.SDPPoint, env proof.Env) (*scaledPoint, error) {
	least, most, err := checkPointShape(data.blocks, x)
	if err != nil {
		return nil, err
	}
	// numbers holds δ, then for each block its 4^Exponent or its vector.
	numbers, first := []*big.Rat{marginOf(x)}, make([]int, len(x.Blocks))
	longest, entries := 0, len(data.positions)
	for b, block := range x.Blocks {
		growth := most - least + max(block.Exponent, -block.Exponent)
		if err := env.Afford(float64(len(numbers)+len(block.Values)) * float64(growth)); err != nil {
			return nil, err
		}
		first[b] = len(numbers)
		if data.blocks[b].Cone != certificates.ConePSD {
			numbers = append(numbers, scaledValues(block)...)
			continue
		}
		numbers = append(numbers, exact.Pow2(2*block.Exponent))
		width := 0
		for _, row := range block.Factor {
			longest, width, entries = max(longest, proof.LongestBits(row)), max(width, len(row)), entries+len(row)
		}
		entries += len(block.Factor) * min(width, panel.Widest) // for padding
	}
	integers, denominator, err := env.ClearDenominators(numbers)
	if err != nil {
		return nil, err
	}
	if err := env.Afford(float64(entries) * float64(2*longest+2*(most-least)+proof.LongestBits(integers)) / 8); err != nil {
		return nil, err
	}
	squares := make([]*panel.Sum, len(x.Blocks))
	for b, block := range x.Blocks {
		squares[b] = panel.Square(block.Factor)
	}
	point := &scaledPoint{data: data, unit: exact.Pow2(2 * least), denominator: denominator,
		shifts: make([]uint, len(data.positions)), values: proof.Zeros(len(data.positions))}
	const chunk = 1024 // positions that a thread takes at a time
	env.Parallel((len(data.positions)+chunk-1)/chunk, func(c int) {
		var dot big.Int
		for at := c * chunk; at < min((c+1)*chunk, len(data.positions)); at++ {
			b, i, j := data.positions[at].block, int(data.positions[at].row), int(data.positions[at].col)
			point.shifts[at] = uint(scaleAt(x.Blocks[b], i) + scaleAt(x.Blocks[b], j) - 2*least)
			w := &point.values[at]
			if data.blocks[b].Cone != certificates.ConePSD {
				w.Set(integers[first[b]+i])
				continue
			}
			w.Mul(squares[b].Entry(&dot, i, j), integers[first[b]])
			if i == j {
				w.Add(w, integers[0])
			}
		}
	})
	return point, nil
}

// twice is 1 off the diagonal, where an entry counts twice in an inner product, and otherwise 0.
func (p *scaledPoint) twice(at int32) uint {
	if position := p.data.positions[at]; position.row != position.col {
		return 1
	}
	return 0
}

// unitOf returns what the shifted integers of Fᵢ are multiplied by in DFᵢD.
func (p *scaledPoint) unitOf(i int) *big.Rat {
	return exact.Fraction(p.unit.Num(), new(big.Int).Mul(p.unit.Denom(), p.data.matrices[i].denominator))
}

// product returns ⟨Fᵢ,X⟩.
func (p *scaledPoint) product(i int) *big.Rat {
	f := p.data.matrices[i]
	var sum, term big.Int
	for k, at := range f.at {
		term.Mul(f.values[k], &p.values[at])
		sum.Add(&sum, term.Lsh(&term, p.shifts[at]+p.twice(at)))
	}
	term.Mul(p.denominator, f.denominator)
	return exact.Fraction(sum.Mul(&sum, p.unit.Num()), term.Mul(&term, p.unit.Denom()))
}

// squaredNorm returns ‖DFᵢD‖².
func (p *scaledPoint) squaredNorm(i int) *big.Rat {
	f := p.data.matrices[i]
	var sum, term big.Int
	for k, at := range f.at {
		term.Mul(f.values[k], f.values[k])
		sum.Add(&sum, term.Lsh(&term, 2*p.shifts[at]+p.twice(at)))
	}
	norm := p.unitOf(i)
	return norm.Mul(norm.Mul(norm, norm), new(big.Rat).SetInt(&sum))
}
