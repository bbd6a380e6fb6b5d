package bodies

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

// A Theta is the set of X ⪰ 0 with tr X ≤ 1 that vanish on the edges of a
// graph. Its coordinates are the other entries of the upper triangle, row by row.
type Theta struct {
	balls
	// Objective is the sum of all entries of X.
	Objective []*big.Rat
	order     int
	positions []certificates.Edge
}

// NewTheta returns the body of g, with a₀ = I/(2v), r = 1/(3v) and R = 1.
func NewTheta(g *certificates.Graph) *Theta {
	v := int64(max(g.Vertices, 1))
	one, two, zero, diagonal := big.NewRat(1, 1), big.NewRat(2, 1), new(big.Rat), big.NewRat(1, 2*v)
	t := &Theta{balls: balls{inner: big.NewRat(1, 3*v), outer: one}, order: g.Vertices}
	edges := g.Edges
	for i := range g.Vertices {
		for j := i; j < g.Vertices; j++ {
			position := certificates.Edge{U: i, V: j}
			switch {
			case len(edges) > 0 && edges[0] == position:
				edges = edges[1:]
				continue
			case i == j:
				t.center, t.Objective = append(t.center, diagonal), append(t.Objective, one)
			default:
				t.center, t.Objective = append(t.center, zero), append(t.Objective, two)
			}
			t.positions = append(t.positions, position)
		}
	}
	return t
}

// Separate tests the trace, and then looks for a short u with uᵀXu < 0.
func (t *Theta) Separate(x ellipsoid.Point) *ellipsoid.Cut {
	matrix, trace := newSquare(t.order), new(big.Int)
	for k, at := range t.positions {
		matrix[at.U][at.V], matrix[at.V][at.U] = x.Numerators[k], x.Numerators[k]
		if at.U == at.V {
			trace.Add(trace, x.Numerators[k])
		}
	}
	cut := &ellipsoid.Cut{Inward: make([]*big.Int, len(t.positions))}
	if trace.Cmp(x.Denominator) > 0 {
		for k, at := range t.positions {
			cut.Inward[k] = new(big.Int)
			if at.U == at.V {
				cut.Inward[k].SetInt64(-1)
			}
		}
		cut.Reason.Row = new(int)
		return cut
	}
	u := matrix.shortNegative()
	if u == nil {
		return nil
	}
	for k, at := range t.positions {
		cut.Inward[k] = new(big.Int).Mul(u[at.U], u[at.V])
		if at.U != at.V {
			cut.Inward[k].Lsh(cut.Inward[k], 1)
		}
	}
	cut.Reason.Vector = u
	return cut
}

// A square is a symmetric integer matrix.
type square [][]*big.Int

func newSquare(order int) square {
	m, numbers := make(square, order), make([]big.Int, order*order)
	for i := range m {
		m[i] = make([]*big.Int, order)
		for j := range m[i] {
			m[i][j] = &numbers[i*order+j]
		}
	}
	return m
}

// shortNegative returns a u with uᵀMu < 0, or nil if M ⪰ 0. It looks at no more
// of the leading bits of M than it takes to decide.
func (m square) shortNegative() []*big.Int {
	length, order := bignum.MaxBits(m...), int64(len(m))
	if u := m.shorten(m.leastEigenvector(max(0, length-62))); u != nil {
		return u
	}
	// Dropping bits changes each entry by less than one, and each eigenvalue by less than the order.
	for kept := 64; kept < length; kept *= 2 {
		if m.leading(length-kept, -order).negative() == nil {
			return nil
		}
		if u := m.leading(length-kept, order).negative(); u != nil {
			return m.shorten(u)
		}
	}
	return m.shorten(m.leading(0, 0).negative())
}

// leading returns a copy of m without its last bits, and with shift added to its diagonal.
func (m square) leading(dropped int, shift int64) square {
	lead := newSquare(len(m))
	for i, row := range lead {
		for j, entry := range row {
			entry.Rsh(m[i][j], uint(dropped))
		}
		row[i].Add(row[i], big.NewInt(shift))
	}
	return lead
}

// leastEigenvector returns that vector in integers if, in floats, its eigenvalue is negative.
func (m square) leastEigenvector(dropped int) []*big.Int {
	a, values, lead := dense.New(len(m), len(m)), make([]float64, len(m)), new(big.Int)
	for i, row := range m {
		for j, entry := range row[:i+1] {
			a.Row(i)[j] = float64(lead.Rsh(entry, uint(dropped)).Int64())
		}
	}
	if dense.SymEigen(1, a, values, true) != nil || values[0] >= 0 {
		return nil
	}
	u := make([]*big.Int, len(m))
	for i, entry := range a.Row(0) {
		u[i] = big.NewInt(int64(math.Ldexp(entry, 56)))
	}
	return u
}

// shorten returns the shortest rounding of u that has uᵀMu < 0, or nil if even u has not.
func (m square) shorten(u []*big.Int) []*big.Int {
	length := bignum.MaxBits(u)
	for kept := 8; u != nil; kept += kept / 2 {
		dropped := max(0, length-kept)
		half := new(big.Int).Lsh(big.NewInt(1), uint(dropped))
		half.Rsh(half, 1)
		short, image := make([]*big.Int, len(u)), make([]*big.Int, len(u))
		for i, entry := range u {
			short[i] = new(big.Int).Rsh(new(big.Int).Add(entry, half), uint(dropped))
		}
		for i, row := range m {
			image[i] = bignum.Dot(row, short)
		}
		if bignum.Dot(image, short).Sign() < 0 {
			return short
		}
		if dropped == 0 {
			break
		}
	}
	return nil
}

// negative returns a u with uᵀMu < 0, or nil if M ⪰ 0, by Bareiss's elimination, which overwrites m.
func (m square) negative() []*big.Int {
	// Row i of basis is the combination of the original rows that row i now is.
	basis, previous := newSquare(len(m)), big.NewInt(1)
	left, right := new(big.Int), new(big.Int)
	for k, row := range m {
		basis[k][k].Set(previous)
		if row[k].Sign() < 0 {
			return basis[k]
		}
		for i := k + 1; i < len(m); i++ {
			if row[k].Sign() == 0 {
				if row[i].Sign() != 0 {
					// The form on t·basis[k] + basis[i] is a positive multiple of 2t·m[k][i] + m[i][i].
					t := new(big.Int).Abs(m[i][i])
					t.Add(t, big.NewInt(1)).Mul(t, big.NewInt(int64(-row[i].Sign())))
					basis[i][i].Set(previous)
					for j, entry := range basis[i] {
						entry.Add(entry, left.Mul(t, basis[k][j]))
					}
					return basis[i]
				}
				continue
			}
			eliminate := func(entries, pivots []*big.Int) {
				for j, entry := range entries {
					entry.Quo(left.Sub(left.Mul(entry, row[k]), right.Mul(row[i], pivots[j])), previous)
				}
			}
			eliminate(m[i][i:], row[i:])
			eliminate(basis[i][:k+1], basis[k])
		}
		if row[k].Sign() > 0 {
			previous = row[k]
		}
	}
	return nil
}
