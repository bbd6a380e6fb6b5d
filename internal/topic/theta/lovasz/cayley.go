package lovasz

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// A cayleyProgram is theta of an abelian Cayley graph as a linear program, after Delsarte and Schrijver.
// X is f(g − h)/n with f(0) = 1, and is semidefinite when the Fourier transform of f is not negative:
//
//	maximise 1 + Σ |C|·f(C)  with  1 + Σ f(C)·χ(C) ≥ 0 for each class of characters χ,
//
// summing over the classes C of non-edges, where χ(C) is the sum of χ over C.
// Multipliers u(χ) of those rows give Z(C) = Σ u(χ)·χ(C)/|C|. With fewer classes of edges, X and Z swap
// parts: the variables are Z's diagonal and its edges, and the multipliers give f.
type cayleyProgram struct {
	problem              Problem
	group                *group
	elements, characters partition
	free                 []int // the classes of non-edges
	edges                []int // the other classes, {0} first
}

func newCayleyProgram(p Problem, g *group) *cayleyProgram {
	connected := func(e int) bool { return p.Graph.Adjacent(g.vertex[0], g.vertex[e]) }
	c := &cayleyProgram{problem: p, group: g}
	c.elements, c.characters = schurPartitions(g, connected)
	for i, class := range c.elements {
		if i > 0 && !connected(class[0]) {
			c.free = append(c.free, i)
		} else {
			c.edges = append(c.edges, i)
		}
	}
	return c
}

func (c *cayleyProgram) byEdges() bool { return !c.problem.Prime && len(c.edges) < len(c.free) }

// variables returns the classes whose values the program chooses.
func (c *cayleyProgram) variables() []int {
	if c.byEdges() {
		return c.edges
	}
	return c.free
}

func (c *cayleyProgram) bytes(digits int) float64 {
	row := 16*float64(len(c.elements)) + float64(len(c.variables()))*(300+4*bytesPerNumber(digits))
	return float64(len(c.characters))*row + float64(c.group.size())*float64(1000+4*digits)
}

// table returns χ(C) for each class of characters and of elements, rounded to multiples of 2^-bits.
// Equal sums share their memory, which most do in a circulant with no further symmetry.
func (c *cayleyProgram) table(bits int) [][]*big.Rat {
	const guard = 32
	n := c.group.size()
	precision := uint(bits + 2*guard)
	pi := exact.Pi(precision)
	cosines := make([]*big.Int, n)
	for j := 0; 2*j <= n; j++ {
		cosines[j] = exact.Floor(pi.Mul(exact.RatInterval(big.NewRat(int64(2*j), int64(n)), precision)).Cos().Scale(bits + guard).Lower())
		cosines[(n-j)%n] = cosines[j]
	}
	table := make([][]*big.Rat, len(c.characters))
	angles, sum, known := make([]int, n), new(big.Int), map[string]*big.Rat{}
	width := bits/8 + 6
	key := make([]byte, width+1)
	for r, characters := range c.characters {
		c.group.angles(angles, characters[0])
		for _, class := range c.elements {
			sum.SetInt64(1 << (guard - 1))
			for _, e := range class {
				sum.Add(sum, cosines[angles[e]])
			}
			key = append(sum.Rsh(sum, guard).FillBytes(key[:width]), byte(sum.Sign()))
			if known[string(key)] == nil {
				known[string(key)] = new(big.Rat).SetFrac(sum, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
			}
			table[r] = append(table[r], known[string(key)])
		}
	}
	return table
}

func (c *cayleyProgram) solve(ctx context.Context, goal Goal) (*Pair, error) {
	// An error in the table is multiplied by up to n on its way into an eigenvalue.
	bits := int(float64(goal.Digits)*math.Log2(10)+2*math.Log2(float64(c.group.size()))) + 24
	table := c.table(bits)
	if pair := c.solveExactly(ctx, table, goal); pair != nil {
		return pair, nil
	}
	point, err := solveConic(ctx, c.program(table), goal)
	if err != nil {
		return nil, err
	}
	direct, transformed := make([]*big.Float, len(c.elements)), c.transform(table, point.X(0)[0], bits)
	for i := range direct {
		direct[i] = new(big.Float).SetPrec(uint(bits))
	}
	for k, y := range point.Y() {
		direct[c.variables()[k]].SetRat(y)
	}
	pair := &Pair{problem: c.problem, group: c.group, Digits: point.digits}
	f, z := direct, transformed
	pair.Lower, pair.Upper = 1-point.Upper, 1-point.Lower
	if c.byEdges() {
		f, z, pair.Lower, pair.Upper = transformed, direct, 1+point.Lower, 1+point.Upper
		for _, i := range c.free {
			z[i].SetInt64(-1)
		}
	}
	f[0].SetInt64(1)
	for _, value := range f {
		value.Quo(value, big.NewFloat(float64(c.group.size())))
	}
	pair.x, pair.z = spread(c, f), spread(c, z)
	return pair, nil
}

// transform returns Σ u(χ)·χ(C)/|C| for each class C.
func (c *cayleyProgram) transform(table [][]*big.Rat, u []*big.Float, bits int) []*big.Float {
	number := func() *big.Float { return new(big.Float).SetPrec(uint(bits)) }
	sums, term, asFloat := make([]*big.Float, len(c.elements)), number(), map[*big.Rat]*big.Float{}
	for i, class := range c.elements {
		sums[i] = number()
		for r, row := range table {
			if asFloat[row[i]] == nil {
				asFloat[row[i]] = number().SetRat(row[i])
			}
			sums[i].Add(sums[i], term.Mul(asFloat[row[i]], u[r]))
		}
		sums[i].Quo(sums[i], big.NewFloat(float64(len(class))))
	}
	return sums
}

// spread gives each element the value of its class.
func spread[T any](c *cayleyProgram, byClass []T) []T {
	values := make([]T, c.group.size())
	for i, class := range c.elements {
		for _, e := range class {
			values[e] = byClass[i]
		}
	}
	return values
}

// program states the linear program as (Y), so with the value 1 − theta, or by edges theta − 1.
func (c *cayleyProgram) program(table [][]*big.Rat) *certificates.SDPProblem {
	rows := len(table)
	p := &certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConeNonnegative, Size: rows}}}
	set := func(row int, value *big.Rat) {
		if value.Sign() != 0 {
			p.Entries = append(p.Entries, certificates.SDPEntry{Matrix: len(p.Costs), Row: row, Col: row, Value: value})
		}
	}
	for r, row := range table {
		constant := big.NewRat(-1, 1)
		if c.byEdges() {
			// The sum over the non-edges is what the other classes leave of the sum over the group.
			constant.SetInt64(0)
			if r == 0 {
				constant.SetInt64(int64(c.group.size()))
			}
			for _, i := range c.edges {
				constant.Sub(constant, row[i])
			}
		}
		set(r, constant)
	}
	for _, i := range c.variables() {
		cost := new(big.Rat)
		if i == 0 {
			cost.SetInt64(1)
		} else if !c.byEdges() {
			cost.SetInt64(-int64(len(c.elements[i])))
		}
		p.Costs = append(p.Costs, cost)
		for r, row := range table {
			set(r, row[i])
		}
		if c.problem.Prime {
			set(p.Blocks[0].Size, big.NewRat(1, 1))
			p.Blocks[0].Size++
		}
	}
	return p
}
