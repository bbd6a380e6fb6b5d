package fuzz

import (
	"fmt"
	"math/big"
	"math/rand"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// A plantedSDP is built around a complementary pair, so its value is known.
// Nothing makes it well posed: many have dependent equations, or a side with no interior.
type plantedSDP struct {
	problem *certificates.SDPProblem
	value   *big.Rat
}

func (p plantedSDP) String() string { return fmt.Sprintf("value %v of %v", p.value, *p.problem) }

// A plantedFlaw is a way in which real data are awkward.
type plantedFlaw int

const (
	noFlaw      plantedFlaw = iota
	badScaling              // rows and equations times 1e-7 to 1e7
	noiseEntry              // one entry near 1e-40
	repeatedRow             // an equation that is the sum of two others
)

func plantedSDPs(flaw plantedFlaw) gopter.Gen {
	return Generator(func(rng *rand.Rand, size int) plantedSDP { return plantSDP(rng, size, flaw) }, nil)
}

func smallInt(rng *rand.Rand, bound int) int64 { return int64(rng.Intn(2*bound+1) - bound) }

// complementaryPair returns X and Z of a block as square matrices; a vector is a diagonal.
func complementaryPair(rng *rand.Rand, block certificates.Block) (x, z [][]int64) {
	n := block.Size
	x, z = make([][]int64, n), make([][]int64, n)
	for i := range n {
		x[i], z[i] = make([]int64, n), make([]int64, n)
		switch choice := rng.Intn(9); {
		case block.Cone == certificates.ConeFree:
			x[i][i] = smallInt(rng, 3)
		case block.Cone == certificates.ConeSecondOrder:
		case choice < 4:
			x[i][i] = 1 + rng.Int63n(4)
		case choice < 8: // else both are 0, and complementarity is not strict
			z[i][i] = 1 + rng.Int63n(4)
		}
	}
	if block.Cone == certificates.ConeSecondOrder {
		pairs := [][2][3]int64{{{5, 3, 4}, {10, -6, -8}}, {{3, 1, 1}, {}}, {{}, {2, 0, 1}}, {{1, 0, -1}, {}}}
		pair := pairs[rng.Intn(len(pairs))]
		for i := range 3 {
			x[i][i], z[i][i] = pair[0][i], pair[1][i]
		}
	}
	// Shears T·X·Tᵀ and T⁻ᵀ·Z·T⁻¹ keep X·Z = 0.
	for range 2 * n {
		if i, j, factor := rng.Intn(n), rng.Intn(n), smallInt(rng, 1); i != j && block.Cone == certificates.ConePSD {
			shear(x, i, j, factor)
			shear(z, j, i, -factor)
		}
	}
	return x, z
}

func plantSDP(rng *rand.Rand, size int, flaw plantedFlaw) plantedSDP {
	cones := []certificates.Cone{certificates.ConePSD, certificates.ConePSD, certificates.ConePSD,
		certificates.ConeNonnegative, certificates.ConeSecondOrder, certificates.ConeFree}
	p, m := &certificates.SDPProblem{}, 1+rng.Intn(size)
	y := make([]*big.Rat, m+1)
	for i := range y {
		y[i] = big.NewRat(smallInt(rng, 3), 1)
	}
	for range m {
		p.Costs = append(p.Costs, new(big.Rat))
	}
	noiseDue := flaw == noiseEntry
	for b := range 1 + rng.Intn(3) {
		block := certificates.Block{Cone: cones[rng.Intn(len(cones))], Size: 1 + rng.Intn(size)}
		if block.Cone == certificates.ConeSecondOrder {
			block.Size += 2
		}
		p.Blocks = append(p.Blocks, block)
		x, z := complementaryPair(rng, block)
		for i := range block.Size {
			for j := i; j == i || j < block.Size && block.Cone == certificates.ConePSD; j++ {
				objective, weight := big.NewRat(-z[i][j], 1), big.NewRat(x[i][j]*int64(1+min(j-i, 1)), 1)
				for k := 1; k <= m; k++ {
					value := big.NewRat(smallInt(rng, 4)*int64(rng.Intn(3)/2), 1)
					if noiseDue && rng.Intn(4) == 0 {
						value, noiseDue = exact.Pow10(-40), false
					}
					p.Entries = append(p.Entries, certificates.SDPEntry{Matrix: k, Block: b, Row: i, Col: j, Value: value})
					objective.Add(objective, new(big.Rat).Mul(y[k], value))
					p.Costs[k-1].Add(p.Costs[k-1], new(big.Rat).Mul(weight, value))
				}
				p.Entries = append(p.Entries, certificates.SDPEntry{Block: b, Row: i, Col: j, Value: objective})
			}
		}
	}
	planted := plantedSDP{p, exact.SparseVector(p.Costs).Dot(y[1:])}
	switch flaw {
	case badScaling:
		scaleBadly(rng, p)
	case repeatedRow:
		repeatRow(p)
	}
	p.Normalize()
	return planted
}

func scaleBadly(rng *rand.Rand, p *certificates.SDPProblem) {
	exponents := map[[2]int]int{}
	exponent := func(group, i int) int {
		if group >= 0 && p.Blocks[group].Cone == certificates.ConeSecondOrder {
			i = 0
		}
		if _, drawn := exponents[[2]int{group, i}]; !drawn {
			exponents[[2]int{group, i}] = int(smallInt(rng, 7))
		}
		return exponents[[2]int{group, i}]
	}
	exponents[[2]int{-1, 0}] = 0 // F₀, so that the value stays
	for k, e := range p.Entries {
		p.Entries[k].Value = new(big.Rat).Mul(e.Value, exact.Pow10(exponent(-1, e.Matrix)+exponent(e.Block, e.Row)+exponent(e.Block, e.Col)))
	}
	for i, c := range p.Costs {
		c.Mul(c, exact.Pow10(exponent(-1, i+1)))
	}
}

func repeatRow(p *certificates.SDPProblem) {
	m := len(p.Costs)
	cost := new(big.Rat).Set(p.Costs[0])
	if m > 1 {
		cost.Add(cost, p.Costs[m-1])
	}
	p.Costs = append(p.Costs, cost)
	for _, e := range p.Entries {
		if e.Matrix == 1 || e.Matrix == m {
			e.Matrix = m + 1
			p.Entries = append(p.Entries, e)
		}
	}
}
