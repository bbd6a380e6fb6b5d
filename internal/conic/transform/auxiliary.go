package transform

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/face"
)

// A side of a program has no interior exactly when some nonzero matrix of the cone, the
// exposing matrix, is orthogonal to all its points (Borwein and Wolkowicz). The auxiliary
// programs look for one. Each has an interior itself, so its solution has the greatest rank, and each has a
// first new block h, of size 1, that is positive if the matrix even shows the side infeasible.

// An identity is the point Diag(4^exponent) of the cone, in the scaling that suits the problem.
type identity struct {
	blocks  []problem.Block
	scaling problem.Scaling
}

// at returns the diagonal entry of the identity of X (sign 1) or of Z (sign -1), or nil where it is 0.
func (id identity) at(b, i, sign int) *big.Rat {
	if cone := id.blocks[b].Cone; cone == problem.Free || cone == problem.SecondOrder && i > 0 {
		return nil
	}
	return exact.Pow2(2 * sign * id.scaling.Index[b][i])
}

// entries returns the identity as entries of a matrix.
func (id identity) entries(matrix, sign int) (entries []problem.Entry) {
	for b, block := range id.blocks {
		for i := range block.Size {
			if value := id.at(b, i, sign); value != nil {
				entries = append(entries, problem.Entry{Matrix: matrix, Block: b, Row: i, Col: i, Value: value})
			}
		}
	}
	return entries
}

// trace returns the inner product of a matrix with the identity of X.
func (id identity) trace(entries []problem.Entry) *big.Rat {
	sum := new(big.Rat)
	for _, e := range entries {
		if e.Row != e.Col {
			continue
		}
		if value := id.at(e.Block, e.Row, 1); value != nil {
			sum.Add(sum, value.Mul(value, e.Value))
		}
	}
	return sum
}

func scalar(matrix, block int, value *big.Rat) problem.Entry {
	return problem.Entry{Matrix: matrix, Block: block, Value: value}
}

func withScalarBlocks(blocks []problem.Block) []problem.Block {
	return append(slices.Clone(blocks), problem.Block{Cone: problem.Nonnegative, Size: 1}, problem.Block{Cone: problem.Free, Size: 1})
}

// ShowsInfeasible reports whether h is positive, given the spans of the solution of an auxiliary program of p.
func ShowsInfeasible(p *problem.Problem, spans []face.Span) bool {
	return len(spans[len(p.Blocks)].Basis) > 0
}
