// Package lp solves linear programs with few variables in exact arithmetic.
package lp

import (
	"context"
	"errors"
	"math/big"

	"github.com/conecert/conecert/internal/num/bignum"
)

// ErrNoBound says that no combination of the rows bounds the objective: the
// program is unbounded if it is feasible.
var ErrNoBound = errors.New("the rows do not bound the objective")

// ErrInfeasible says that the rows contradict each other.
var ErrInfeasible = errors.New("the rows contradict each other")

// A Solution is an optimal point with the multipliers that prove it optimal:
// the sum of Weights[k] times row Rows[k] is the objective.
type Solution struct {
	Point   []*big.Rat
	Value   *big.Rat
	Rows    []int
	Weights []*big.Rat
	// Rank is that of A.
	Rank int
}

// Maximize solves max c'x over Ax <= b with x free.
//
// It runs the revised simplex method on the dual, min b'y over A'y = c and
// y >= 0, whose basis has the order of x however many rows there are.
func Maximize(ctx context.Context, a [][]*big.Int, b, c []*big.Int) (Solution, error) {
	t := newTableau(a, c)
	if err := t.minimize(ctx, t.artificialCost); err != nil {
		return Solution{}, err
	}
	for i, column := range t.basis {
		if t.isArtificial(column) && t.values[i].Sign() != 0 {
			return Solution{}, ErrNoBound
		}
	}
	t.expelArtificials()
	cost := func(column int) *big.Int {
		if t.isArtificial(column) {
			return new(big.Int)
		}
		return b[column]
	}
	if err := t.minimize(ctx, cost); err != nil {
		return Solution{}, err
	}
	return t.solution(cost, c), nil
}

// A tableau is a basis of the dual in fraction-free form: the inverse of the
// basis is inverse/det, the basic variables are values/det, and det > 0.
// Columns from len(columns) on are the artificial ones of the first phase.
type tableau struct {
	columns [][]*big.Int
	lengths []int // bit length of each column's largest entry
	basis   []int
	inverse [][]*big.Int
	values  []*big.Int
	det     *big.Int
}

func newTableau(a [][]*big.Int, c []*big.Int) *tableau {
	t := &tableau{columns: a, det: big.NewInt(1), lengths: make([]int, len(a))}
	for j, column := range a {
		for _, entry := range column {
			t.lengths[j] = max(t.lengths[j], entry.BitLen())
		}
	}
	for i, target := range c {
		row := bignum.Zeros(len(c))
		row[i].SetInt64(int64(target.Sign() | 1))
		t.basis = append(t.basis, len(a)+i)
		t.inverse = append(t.inverse, row)
		t.values = append(t.values, new(big.Int).Abs(target))
	}
	return t
}

func (t *tableau) isArtificial(column int) bool { return column >= len(t.columns) }

func (t *tableau) artificialCost(column int) *big.Int {
	if t.isArtificial(column) {
		return big.NewInt(1)
	}
	return new(big.Int)
}

func (t *tableau) minimize(ctx context.Context, cost func(int) *big.Int) error {
	for stalled := 0; ; {
		if err := ctx.Err(); err != nil {
			return err
		}
		// Bland's rule is slow but cannot cycle, so it takes over in a long stall.
		entering := t.entering(cost, stalled > 4*len(t.basis))
		if entering < 0 {
			return nil
		}
		direction := t.inBasis(entering)
		leaving := t.leaving(direction)
		if leaving < 0 {
			return ErrInfeasible
		}
		stalled++
		if t.values[leaving].Sign() != 0 {
			stalled = 0
		}
		t.pivot(leaving, entering, direction)
	}
}

// prices returns det times the simplex multipliers, which are the point x.
func (t *tableau) prices(cost func(int) *big.Int) []*big.Int {
	prices, term := bignum.Zeros(len(t.basis)), new(big.Int)
	for i, column := range t.basis {
		price := cost(column)
		for j, entry := range t.inverse[i] {
			prices[j].Add(prices[j], term.Mul(price, entry))
		}
	}
	return prices
}

// entering returns a column of negative reduced cost, or -1: the first, or
// else about the most negative for its length.
func (t *tableau) entering(cost func(int) *big.Int, first bool) int {
	prices := t.prices(cost)
	best, bestExcess := -1, new(big.Float)
	scaled, excess := new(big.Int), new(big.Float)
	for j, column := range t.columns {
		gain := bignum.Dot(prices, column)
		if gain.Sub(gain, scaled.Mul(cost(j), t.det)).Sign() <= 0 {
			continue
		}
		if first {
			return j
		}
		excess.SetMantExp(excess.SetPrec(32).SetInt(gain), -t.lengths[j])
		if excess.Cmp(bestExcess) > 0 {
			best = j
			bestExcess.Set(excess)
		}
	}
	return best
}

func (t *tableau) inBasis(column int) []*big.Int {
	direction := make([]*big.Int, len(t.basis))
	for i, row := range t.inverse {
		direction[i] = bignum.Dot(row, t.columns[column])
	}
	return direction
}

// leaving is the ratio test, with ties going to the least column.
func (t *tableau) leaving(direction []*big.Int) int {
	best, left, right := -1, new(big.Int), new(big.Int)
	for i, rate := range direction {
		if rate.Sign() <= 0 {
			continue
		}
		if best >= 0 {
			order := left.Mul(t.values[i], direction[best]).Cmp(right.Mul(t.values[best], rate))
			if order > 0 || order == 0 && t.basis[i] > t.basis[best] {
				continue
			}
		}
		best = i
	}
	return best
}

// pivot is Edmonds's integer pivot: every division is exact.
func (t *tableau) pivot(row, column int, direction []*big.Int) {
	if direction[row].Sign() < 0 {
		direction[row].Neg(direction[row])
		t.values[row].Neg(t.values[row])
		for _, entry := range t.inverse[row] {
			entry.Neg(entry)
		}
	}
	left, right := new(big.Int), new(big.Int)
	for i, rate := range direction {
		if i == row {
			continue
		}
		eliminate := func(entry, inPivotRow *big.Int) {
			left.Mul(entry, direction[row])
			entry.Quo(left.Sub(left, right.Mul(rate, inPivotRow)), t.det)
		}
		eliminate(t.values[i], t.values[row])
		for j, entry := range t.inverse[i] {
			eliminate(entry, t.inverse[row][j])
		}
	}
	t.basis[row], t.det = column, direction[row]
}

// expelArtificials swaps out the artificial columns left at level zero. One
// that stays belongs to a dependent equation, and no later pivot touches it.
func (t *tableau) expelArtificials() {
	for i := range t.basis {
		for j := 0; j < len(t.columns) && t.isArtificial(t.basis[i]); j++ {
			if bignum.Dot(t.inverse[i], t.columns[j]).Sign() != 0 {
				t.pivot(i, j, t.inBasis(j))
			}
		}
	}
}

func (t *tableau) solution(cost func(int) *big.Int, c []*big.Int) Solution {
	prices := t.prices(cost)
	s := Solution{Value: new(big.Rat).SetFrac(bignum.Dot(prices, c), t.det)}
	for i, price := range prices {
		s.Point = append(s.Point, new(big.Rat).SetFrac(price, t.det))
		if !t.isArtificial(t.basis[i]) {
			s.Rank++
		}
		if t.values[i].Sign() != 0 {
			s.Rows = append(s.Rows, t.basis[i])
			s.Weights = append(s.Weights, new(big.Rat).SetFrac(t.values[i], t.det))
		}
	}
	return s
}
