// Package conic is the primal-dual interior-point method, written once for
// every cone and precision, and the rounding of its iterates to witnesses.
//
// Only some positions of a block matter to the equations: those where a matrix
// Fᵢ is nonzero, and the diagonal. The slack Z is held as one vector over the
// positions of all blocks, and X enters the equations through its "sample" there.
// In a matrix block, position (i, j) stands for Eᵢⱼ + Eⱼᵢ, also when i = j, so
// a sample holds 2Xᵢⱼ and ⟨X,Z⟩ is the dot product of the two vectors.
package conic

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/arith"
)

// A layout is the structure of a scaled problem, which all precisions share.
type layout struct {
	problem *certificates.SDPProblem
	scale   Scaling
	// order lists the equations from sparse to dense, and is the solver's numbering of them.
	// A row of the Schur complement then pays for its own matrix once, and for sparser ones many times.
	order     []int
	blocks    []blockLayout
	positions int
	touches   [][]touch // by equation
}

// A touch says that an equation is the row-th of those with entries in a block.
type touch struct{ block, row int32 }

// A number is an entry of the problem times 2^exponent.
type number struct {
	value    *big.Rat
	exponent int
}

type blockLayout struct {
	certificates.Block
	offset    int     // of its first position in the vector of all positions
	row, col  []int32 // by position; in a matrix block, in the order in which equations first use them
	equations arith.Sparse[number]
	objective []number // F₀ by position
	reach     []int32  // by row of equations: the positions that it and earlier rows use
}

func newLayout(p *certificates.SDPProblem, scale Scaling) *layout {
	l := &layout{problem: p, scale: scale, blocks: make([]blockLayout, len(p.Blocks)), touches: make([][]touch, len(p.Costs))}
	matrices := p.Matrices()
	l.order = make([]int, len(p.Costs))
	for i := range l.order {
		l.order[i] = i
	}
	slices.SortStableFunc(l.order, func(i, j int) int { return cmp.Compare(len(matrices[i+1]), len(matrices[j+1])) })

	finders := make([]positionFinder, len(p.Blocks))
	for b, block := range p.Blocks {
		l.blocks[b] = blockLayout{Block: block, equations: arith.Sparse[number]{Start: []int32{0}}}
		finders[b] = newPositionFinder(&l.blocks[b])
	}
	for equation, original := range l.order {
		entries := matrices[original+1]
		for len(entries) > 0 {
			b, count := entries[0].Block, 1
			for count < len(entries) && entries[count].Block == b {
				count++
			}
			l.touches[equation] = append(l.touches[equation], touch{int32(b), int32(len(l.blocks[b].reach))})
			l.addRow(finders[b], equation, entries[:count])
			entries = entries[count:]
		}
	}
	for _, e := range matrices[0] {
		finders[e.Block].find(e.Row, e.Col)
	}
	for b := range l.blocks {
		block := &l.blocks[b]
		for i := range block.Size {
			finders[b].find(i, i)
		}
		block.offset, block.objective = l.positions, make([]number, len(block.row))
		l.positions += len(block.row)
	}
	for _, e := range matrices[0] {
		l.blocks[e.Block].objective[finders[e.Block].find(e.Row, e.Col)] = l.scaled(e)
	}
	return l
}

func (l *layout) scaled(e certificates.SDPEntry) number {
	exponent := l.scale.Row[e.Matrix] + l.scale.Index[e.Block][e.Row] + l.scale.Index[e.Block][e.Col]
	if e.Row == e.Col && l.blocks[e.Block].Cone == certificates.ConePSD {
		exponent--
	}
	return number{e.Value, exponent}
}

func (l *layout) addRow(finder positionFinder, equation int, entries []certificates.SDPEntry) {
	type placed struct{ at, entry int32 }
	row := make([]placed, len(entries))
	for k, e := range entries {
		row[k] = placed{finder.find(e.Row, e.Col), int32(k)}
	}
	slices.SortFunc(row, func(a, b placed) int { return cmp.Compare(a.at, b.at) })
	block, a := finder.block, &finder.block.equations
	for _, p := range row {
		a.Index, a.Value = append(a.Index, p.at), append(a.Value, l.scaled(entries[p.entry]))
	}
	a.Target, a.Start = append(a.Target, int32(equation)), append(a.Start, int32(len(a.Index)))
	block.reach = append(block.reach, int32(len(block.row)))
}

// A positionFinder numbers the positions of a block as they are met.
type positionFinder struct {
	block *blockLayout
	known []int32 // the position of each entry of the upper triangle, plus 1
}

func newPositionFinder(block *blockLayout) positionFinder {
	if block.Cone == certificates.ConePSD {
		return positionFinder{block, make([]int32, block.Positions())}
	}
	for i := range block.Size {
		block.row = append(block.row, int32(i))
	}
	block.col = block.row
	return positionFinder{block: block}
}

func (f positionFinder) find(i, j int) int32 {
	if f.known == nil {
		return int32(i)
	}
	known := &f.known[j*(j+1)/2+i]
	if *known == 0 {
		f.block.row, f.block.col = append(f.block.row, int32(i)), append(f.block.col, int32(j))
		*known = int32(len(f.block.row))
	}
	return *known - 1
}

// weight returns the squared Frobenius norm of the matrix that a position stands for.
func (b *blockLayout) weight(at int32) float64 {
	switch {
	case b.Cone != certificates.ConePSD:
		return 1
	case b.row[at] == b.col[at]:
		return 4
	}
	return 2
}

// part returns the block's share of a vector over all positions.
func part[T any](b *blockLayout, all []T) []T { return all[b.offset:][:len(b.row)] }
