package lovasz

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
)

// A form is one of the two ways to pose theta to the interior-point method.
//
// By edges, (X) is theta's own program, with an equation for the trace and one for each edge.
// By non-edges, (Y) is: its variables are the entries of X that may be nonzero, less X₀₀.
type form struct {
	Problem
	byEdges bool
}

// chooseForm takes the form with fewer equations. Prime constrains every non-edge in any case.
func chooseForm(p Problem) form {
	g := p.Graph
	return form{p, g.N == 1 || !p.Prime && g.Edges()+1 <= g.NonEdges()+g.N-1}
}

func (f form) equations() int {
	if f.byEdges {
		return f.Graph.Edges() + 1
	}
	return f.Graph.NonEdges() + f.Graph.N - 1
}

// cost is the entry of the objective.
func (p Problem) cost(u, v int) float64 {
	if p.Weights == nil {
		return 1
	}
	return math.Sqrt(p.Weights[u] * p.Weights[v])
}

// A builder appends the matrices of a program in order, and lets equal numbers share their memory.
type builder struct {
	certificates.SDPProblem
	numbers map[float64]*big.Rat
}

func newBuilder(n int) *builder {
	blocks := []certificates.Block{{Cone: certificates.ConePSD, Size: n}}
	return &builder{certificates.SDPProblem{Blocks: blocks}, map[float64]*big.Rat{}}
}

func (b *builder) number(x float64) *big.Rat {
	if b.numbers[x] == nil {
		b.numbers[x] = new(big.Rat).SetFloat64(x)
	}
	return b.numbers[x]
}

func (b *builder) nextMatrix(cost float64) { b.Costs = append(b.Costs, b.number(cost)) }

func (b *builder) set(block, row, col int, value float64) {
	b.Entries = append(b.Entries, certificates.SDPEntry{Matrix: len(b.Costs), Block: block, Row: row, Col: col, Value: b.number(value)})
}

// addSign gives the current matrix an entry in a new row of the block of signs.
func (b *builder) addSign(value float64) {
	if len(b.Blocks) == 1 {
		b.Blocks = append(b.Blocks, certificates.Block{Cone: certificates.ConeNonnegative})
	}
	b.set(1, b.Blocks[1].Size, b.Blocks[1].Size, value)
	b.Blocks[1].Size++
}

// eachPair visits u < v, with whether they are adjacent.
func (p Problem) eachPair(visit func(u, v int, edge bool)) {
	for u := range p.Graph.N {
		for v := u + 1; v < p.Graph.N; v++ {
			visit(u, v, p.Graph.Adjacent(u, v))
		}
	}
}

// Program returns the semidefinite program whose value is theta. Its first block of X is theta's X.
func (p Problem) Program() *certificates.SDPProblem {
	n := p.Graph.N
	b := newBuilder(n)
	for u := range n {
		for v := u; v < n; v++ {
			b.set(0, u, v, p.cost(u, v))
		}
	}
	b.nextMatrix(1)
	for v := range n {
		b.set(0, v, v, 1)
	}
	p.eachPair(func(u, v int, edge bool) {
		if edge || p.Prime {
			b.nextMatrix(0)
			b.set(0, u, v, 1)
		}
		if !edge && p.Prime {
			b.addSign(-1)
		}
	})
	return &b.SDPProblem
}

// nonEdgeProgram has the value cost(0, 0) − theta. Its first block of X is theta's Z.
func (p Problem) nonEdgeProgram() *certificates.SDPProblem {
	b := newBuilder(p.Graph.N)
	b.set(0, 0, 0, -1)
	for v := 1; v < p.Graph.N; v++ {
		b.nextMatrix(p.cost(0, 0) - p.cost(v, v))
		b.set(0, 0, 0, -1)
		b.set(0, v, v, 1)
	}
	p.eachPair(func(u, v int, edge bool) {
		if !edge {
			b.nextMatrix(-2 * p.cost(u, v))
			b.set(0, u, v, 1)
		}
		if !edge && p.Prime {
			b.addSign(1)
		}
	})
	return &b.SDPProblem
}

func (f form) solve(ctx context.Context, goal Goal) (*Pair, error) {
	program := f.nonEdgeProgram
	if f.byEdges {
		program = f.Program
	}
	point, err := solveConic(ctx, program(), goal)
	if err != nil {
		return nil, err
	}
	pair := &Pair{problem: f.Problem, Digits: point.digits}
	x, slack := lowerTriangle(point.X(0)), lowerTriangle(point.Z(0))
	if f.byEdges {
		pair.x, pair.z, pair.Lower, pair.Upper = x, slack, point.Lower, point.Upper
	} else {
		pair.x, pair.z, pair.Lower, pair.Upper = slack, x, f.cost(0, 0)-point.Upper, f.cost(0, 0)-point.Lower
	}
	return pair, nil
}
