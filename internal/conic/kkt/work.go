package kkt

import (
	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/problem"
)

// What one operation costs in float64, in multiplications of a dense product.
const (
	indexedWork = 25 // on an operand that is looked up
	streamWork  = 7  // on a matrix that is read once, as in a triangular solve
	batchedWork = 3  // in a lane of a batch of rows
)

// estimateWork sets what the plan knows of the times of its parts.
func (p *Plan) estimateWork(l *problem.Layout) {
	const lanczosProducts = 40 // of a matrix and a vector, for both step lengths
	p.factorWork, p.solveWork = p.Work(), streamWork*p.Numbers()
	p.productWork = indexedWork * (1 + p.equations)
	for b := range l.Blocks {
		block := &l.Blocks[b]
		n, rows, entries := float64(block.Size), float64(len(block.Reach)), float64(len(block.Equations.Index))
		p.productWork += indexedWork*2*entries + streamWork*float64(len(block.Row))
		if block.IsMatrix() {
			p.factorWork += batchedWork * rows * (2*float64(len(block.Row)) + entries/2)
			p.productWork += cone.SampleWork(block)
			p.limitWork += n * n * (2*n + lanczosProducts*streamWork)
		}
	}
}

// DirectionsPerFactor estimates how many Newton directions, with their step lengths, take as long as one factorisation.
func (p *Plan) DirectionsPerFactor() float64 {
	return p.factorWork / (p.productWork + p.solveWork + p.limitWork)
}

// unfactoredDirections returns how many conjugate directions take as long as a factorisation.
func (p *Plan) unfactoredDirections() int { return p.fitting(p.factorWork / p.productWork) }

// mendingDirections returns how many take as long as an iteration in the next precision.
func (p *Plan) mendingDirections() int {
	const slowdown, productsPerIteration = 12, 4
	return p.fitting(slowdown * (p.factorWork + productsPerIteration*p.productWork) / (p.productWork + p.solveWork))
}

// fitting keeps the directions, of two vectors each, within about the memory of M.
func (p *Plan) fitting(directions float64) int {
	const fewest, most = 16, 400 // past the latter, to keep them conjugate costs more than the products
	return int(min(directions, most, fewest+p.Numbers()/(2*p.equations+1)))
}
