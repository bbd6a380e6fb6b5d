package problem

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
)

// A Layout is the structure of a scaled problem, which all precisions share.
//
// Only some positions of a block matter to the equations: those where a matrix
// Fᵢ is nonzero, and the diagonal. The slack Z is held as one vector over the
// positions of all blocks, and X enters the equations through its "sample" there.
// In a matrix block, position (i, j) stands for Eᵢⱼ + Eⱼᵢ, also when i = j, so
// a sample holds 2Xᵢⱼ and ⟨X,Z⟩ is the dot product of the two vectors.
type Layout struct {
	Problem *Problem
	Scale   Scaling
	// Order lists the equations from sparse to dense, and is the solver's numbering of them.
	// A row of the Schur complement then pays for its own matrix once, and for sparser ones many times.
	Order     []int
	Blocks    []BlockLayout
	Positions int
	Touches   [][]Touch // by equation
}

// A Touch says that an equation is the row-th of those with entries in a block.
type Touch struct{ Block, Row int32 }

// A Number is an entry of the problem times 2^exponent.
type Number struct {
	value    *big.Rat
	exponent int
}

// A BlockLayout numbers the positions of a block, and holds its share of the equations.
type BlockLayout struct {
	Block
	offset    int     // of its first position in the vector of all positions
	Row, Col  []int32 // by position; in a matrix block, in the order in which equations first use them
	Equations arith.Sparse[Number]
	objective []Number // F₀ by position
	Reach     []int32  // by row of equations: the positions that it and earlier rows use
}

// NewLayout indexes a problem under a scaling.
func NewLayout(p *Problem, scale Scaling) *Layout {
	l := &Layout{Problem: p, Scale: scale, Blocks: make([]BlockLayout, len(p.Blocks)), Touches: make([][]Touch, len(p.Costs))}
	matrices := p.Matrices()
	l.Order = make([]int, len(p.Costs))
	for i := range l.Order {
		l.Order[i] = i
	}
	slices.SortStableFunc(l.Order, func(i, j int) int { return cmp.Compare(len(matrices[i+1]), len(matrices[j+1])) })

	finders, counts := make([]positionFinder, len(p.Blocks)), make([]int, len(p.Blocks))
	for _, e := range p.Entries[len(matrices[0]):] {
		counts[e.Block]++
	}
	for b, block := range p.Blocks {
		l.Blocks[b] = BlockLayout{Block: block, Equations: arith.Sparse[Number]{
			Start: []int32{0}, Index: make([]int32, 0, counts[b]), Value: make([]Number, 0, counts[b]),
		}}
		finders[b] = newPositionFinder(&l.Blocks[b])
	}
	for equation, original := range l.Order {
		entries := matrices[original+1]
		for len(entries) > 0 {
			b, count := entries[0].Block, 1
			for count < len(entries) && entries[count].Block == b {
				count++
			}
			l.Touches[equation] = append(l.Touches[equation], Touch{int32(b), int32(len(l.Blocks[b].Reach))})
			l.addRow(finders[b], equation, entries[:count])
			entries = entries[count:]
		}
	}
	for _, e := range matrices[0] {
		finders[e.Block].find(e.Row, e.Col)
	}
	for b := range l.Blocks {
		block := &l.Blocks[b]
		for i := range block.Size {
			finders[b].find(i, i)
		}
		block.offset, block.objective = l.Positions, make([]Number, len(block.Row))
		l.Positions += len(block.Row)
	}
	for _, e := range matrices[0] {
		l.Blocks[e.Block].objective[finders[e.Block].find(e.Row, e.Col)] = l.scaled(e)
	}
	l.pack()
	return l
}

// pack moves the indices of all blocks into one array, in the order in which an iteration passes over them.
// With many small blocks, that pass waits for memory more than it computes.
func (l *Layout) pack() {
	lists := func(b *BlockLayout) [6]*[]int32 {
		return [...]*[]int32{&b.Row, &b.Col, &b.Reach, &b.Equations.Target, &b.Equations.Start, &b.Equations.Index}
	}
	const small = 1000 // entries; a longer list stays where it is
	for k := range lists(&BlockLayout{}) {
		total := 0
		for b := range l.Blocks {
			if count := len(*lists(&l.Blocks[b])[k]); count <= small {
				total += count
			}
		}
		all := make([]int32, 0, total)
		for b := range l.Blocks {
			if list := lists(&l.Blocks[b])[k]; len(*list) <= small {
				all = append(all, *list...)
				*list = slices.Clip(all[len(all)-len(*list):])
			}
		}
	}
}

func (l *Layout) scaled(e Entry) Number {
	exponent := l.Scale.Row[e.Matrix] + l.Scale.Index[e.Block][e.Row] + l.Scale.Index[e.Block][e.Col]
	if e.Row == e.Col && l.Blocks[e.Block].Cone == PSD {
		exponent--
	}
	return Number{e.Value, exponent}
}

func (l *Layout) addRow(finder positionFinder, equation int, entries []Entry) {
	var short [16]int64
	row := slices.Grow(short[:0], len(entries)) // each position, and in the low half its entry
	for k, e := range entries {
		row = append(row, int64(finder.find(e.Row, e.Col))<<32|int64(k))
	}
	slices.Sort(row)
	block, a := finder.block, &finder.block.Equations
	for _, placed := range row {
		a.Index, a.Value = append(a.Index, int32(placed>>32)), append(a.Value, l.scaled(entries[int32(placed)]))
	}
	a.Target, a.Start = append(a.Target, int32(equation)), append(a.Start, int32(len(a.Index)))
	block.Reach = append(block.Reach, int32(len(block.Row)))
}

// A positionFinder numbers the positions of a block as they are met.
type positionFinder struct {
	block *BlockLayout
	known []int32 // the position of each entry of the upper triangle, plus 1
}

func newPositionFinder(block *BlockLayout) positionFinder {
	if block.Cone == PSD {
		return positionFinder{block, make([]int32, block.Unknowns())}
	}
	for i := range block.Size {
		block.Row = append(block.Row, int32(i))
	}
	block.Col = block.Row
	return positionFinder{block: block}
}

func (f positionFinder) find(i, j int) int32 {
	if f.known == nil {
		return int32(i)
	}
	known := &f.known[j*(j+1)/2+i]
	if *known == 0 {
		f.block.Row, f.block.Col = append(f.block.Row, int32(i)), append(f.block.Col, int32(j))
		*known = int32(len(f.block.Row))
	}
	return *known - 1
}

// Weight returns the squared Frobenius norm of the matrix that a position stands for.
func (b *BlockLayout) Weight(at int32) float64 {
	switch {
	case b.Cone != PSD:
		return 1
	case b.Row[at] == b.Col[at]:
		return 4
	}
	return 2
}

// Part returns the block's share of a vector over all positions.
func Part[T any](b *BlockLayout, all []T) []T { return all[b.offset:][:len(b.Row)] }
