package certificates

import (
	"fmt"
	"math/big"
	"slices"
)

// A ConicForm says which side of an SDPProblem a ConicProblem becomes.
type ConicForm string

// The two forms.
const (
	FormX ConicForm = "x" // the variables and the constraints' slacks are X; each entry of a constraint is an equation
	FormY ConicForm = "y" // the variables are y; the blocks of both lists are the slack
)

// standardCones gives the block of an SDPProblem that stands for a cone after toStandard.
// A zero block, if it is kept, becomes a free one, whose dual cone is {0}.
var standardCones = map[Cone]Cone{
	ConePSD: ConePSD, ConeNonnegative: ConeNonnegative, ConeNonpositive: ConeNonnegative,
	ConeSecondOrder: ConeSecondOrder, ConeRotated: ConeSecondOrder, ConeFree: ConeFree, ConeZero: ConeFree,
}

// A conicShare is a weight on an entry of a block.
type conicShare struct {
	row, col int
	weight   *big.Rat
}

var plusOne, minusOne, oneHalf = big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(1, 2)

// toStandard returns the column at (row, col) of the map T that takes the cone onto
// its standard cone. For a rotated cone, T(p,q) = (p + q/2, p − q/2): the
// squares of these differ by 2pq, and the first is at least |the second| exactly when p, q ≥ 0.
func toStandard(cone Cone, row, col int) []conicShare {
	switch {
	case cone == ConeNonpositive:
		return []conicShare{{row, col, minusOne}}
	case cone == ConeRotated && row == 0:
		return []conicShare{{0, 0, plusOne}, {1, 1, plusOne}}
	case cone == ConeRotated && row == 1:
		return []conicShare{{0, 0, oneHalf}, {1, 1, big.NewRat(-1, 2)}}
	}
	return []conicShare{{row, col, plusOne}}
}

// fromStandard returns the row at (row, col) of T⁻¹: p = (u₀ + u₁)/2 and q = u₀ − u₁.
func fromStandard(cone Cone, row, col int) []conicShare {
	switch {
	case cone == ConeRotated && row == 0:
		return []conicShare{{0, 0, oneHalf}, {1, 1, oneHalf}}
	case cone == ConeRotated && row == 1:
		return []conicShare{{0, 0, plusOne}, {1, 1, minusOne}}
	}
	return toStandard(cone, row, col)
}

// Equations returns the number of equations of the reduced problem, without building it.
func (p *ConicProblem) Equations(form ConicForm) int64 {
	blocks, idle := p.Variables, ConeZero
	if form == FormX {
		blocks, idle = p.Constraints, ConeFree
	}
	_, count := numberPlaces(blocks, idle)
	return count
}

// numberPlaces numbers the entries of the blocks from 1, block by block and in a
// matrix column by column. Entries of the idle cone get the number -1.
func numberPlaces(blocks []Block, idle Cone) (number func(ConicPlace) int, count int64) {
	first := make([]int64, len(blocks))
	for b, block := range blocks {
		if first[b] = count + 1; block.Cone != idle {
			count += block.Positions()
		}
	}
	return func(a ConicPlace) int {
		switch {
		case a.Block < 0:
			return 0
		case blocks[a.Block].Cone == idle:
			return -1
		case blocks[a.Block].Cone == ConePSD:
			return int(first[a.Block]) + a.Col*(a.Col+1)/2 + a.Row
		}
		return int(first[a.Block]) + a.Row
	}, count
}

// Reduce returns an SDPProblem whose side named by form has the feasible points
// of p, up to a linear change of coordinates. Objective
// converts its values.
func (p *ConicProblem) Reduce(form ConicForm) (*SDPProblem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if form != FormX && form != FormY {
		return nil, fmt.Errorf("the form %.40q is neither x nor y", form)
	}
	count := p.Equations(form)
	if count > MaxRows {
		return nil, fmt.Errorf("the program reduces to %d equations, past the limit of %d", count, MaxRows)
	}
	sdp := &SDPProblem{Costs: slices.Repeat([]*big.Rat{new(big.Rat)}, int(count))}
	if form == FormX {
		p.reduceToX(sdp)
	} else {
		p.reduceToY(sdp)
	}
	if len(sdp.Blocks) == 0 {
		sdp.Blocks = []Block{{ConeNonnegative, 1}} // with no entries, it changes nothing
	}
	sdp.Normalize()
	return sdp, nil
}

// reduceToX writes each constraint g as g(T⁻¹u) − T⁻¹s = 0, with u and s in standard cones.
func (p *ConicProblem) reduceToX(sdp *SDPProblem) {
	equationOf, _ := numberPlaces(p.Constraints, ConeFree)
	variableBlocks := sdp.appendStandard(p.Variables, ConeZero)
	slackBlocks := sdp.appendStandard(p.Constraints, ConeZero, ConeFree)
	sign := p.objectiveSign(FormX)
	for _, t := range p.Terms {
		equation, value := equationOf(t.Constraint), t.Value
		if equation == 0 {
			value = new(big.Rat).Mul(value, sign)
		}
		switch v := t.Variable; {
		case equation > 0 && v.Block < 0:
			sdp.Costs[equation-1] = new(big.Rat).Mul(value, minusOne)
		case equation >= 0 && v.Block >= 0 && variableBlocks[v.Block] >= 0:
			sdp.appendShares(equation, variableBlocks[v.Block], fromStandard(p.Variables[v.Block].Cone, v.Row, v.Col), value)
		}
	}
	eachPlace(p.Constraints, slackBlocks, func(a ConicPlace) {
		weight := minusOne
		if a.Row != a.Col {
			weight = big.NewRat(-1, 2) // the entry counts twice
		}
		sdp.appendShares(equationOf(a), slackBlocks[a.Block], fromStandard(p.Constraints[a.Block].Cone, a.Row, a.Col), weight)
	})
}

// reduceToY makes the slack Σ yᵢFᵢ − F₀ consist of T(y) for the variables and T(g(y)) for the constraints.
func (p *ConicProblem) reduceToY(sdp *SDPProblem) {
	indexOf, _ := numberPlaces(p.Variables, ConeZero)
	variableBlocks := sdp.appendStandard(p.Variables, ConeZero, ConeFree)
	constraintBlocks := sdp.appendStandard(p.Constraints, ConeFree)
	sign := p.objectiveSign(FormY)
	for _, t := range p.Terms {
		index, value := indexOf(t.Variable), t.Value
		if index == 0 {
			value = new(big.Rat).Mul(value, minusOne)
		} else if t.Variable.Row != t.Variable.Col {
			value = new(big.Rat).Add(value, value)
		}
		switch c := t.Constraint; {
		case index > 0 && c.Block < 0:
			sdp.Costs[index-1] = new(big.Rat).Mul(value, sign)
		case index >= 0 && c.Block >= 0 && constraintBlocks[c.Block] >= 0:
			sdp.appendShares(index, constraintBlocks[c.Block], toStandard(p.Constraints[c.Block].Cone, c.Row, c.Col), value)
		}
	}
	eachPlace(p.Variables, variableBlocks, func(a ConicPlace) {
		sdp.appendShares(indexOf(a), variableBlocks[a.Block], toStandard(p.Variables[a.Block].Cone, a.Row, a.Col), plusOne)
	})
}

// appendStandard adds a block for each whose cone is not skipped, and returns their numbers, or -1.
func (p *SDPProblem) appendStandard(blocks []Block, skipped ...Cone) []int {
	numbers := make([]int, len(blocks))
	for b, block := range blocks {
		if numbers[b] = -1; !slices.Contains(skipped, block.Cone) {
			numbers[b] = len(p.Blocks)
			p.Blocks = append(p.Blocks, Block{standardCones[block.Cone], block.Size})
		}
	}
	return numbers
}

func (p *SDPProblem) appendShares(matrix, block int, shares []conicShare, value *big.Rat) {
	for _, s := range shares {
		p.Entries = append(p.Entries, SDPEntry{matrix, block, s.row, s.col, new(big.Rat).Mul(value, s.weight)})
	}
}

// eachPlace visits the entries of the blocks that appendStandard numbered.
func eachPlace(blocks []Block, numbers []int, visit func(ConicPlace)) {
	for b, block := range blocks {
		for row := 0; numbers[b] >= 0 && row < block.Size; row++ {
			for col := row; col == row || col < block.Size && block.Cone == ConePSD; col++ {
				visit(ConicPlace{b, row, col})
			}
		}
	}
}
