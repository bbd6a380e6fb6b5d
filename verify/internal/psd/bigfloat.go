package psd

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// psdFloatFactor is a sparse lower triangular matrix L, built column by column.
type psdFloatFactor struct {
	prec      uint
	exponents []int
	rows      [][]psdFloatEntry // left of the diagonal, by ascending column
	columns   [][]int           // the rows that each column has below the diagonal
	pivots    []exact.Interval
}

type psdFloatEntry struct {
	column int
	value  exact.Interval // a single point
}

// psdIntervalCholesky is the big.Float proof, and takes the arguments of
// psdCholesky. To be a second opinion it shares no arithmetic with that, and
// uses the pattern only to estimate memory.
//
// Theorem: let S be M with rows and columns scaled by powers of two, and L any
// matrix. If intervals around E = S - LL' show it diagonally dominant with a
// nonnegative diagonal, M is PSD. The L tried is a Cholesky factor of
// S + shift 2^(-64 words) I, but nothing rests on that.
func psdIntervalCholesky(ctx context.Context, m *psdMatrix, pattern *psdPattern, words int, shift int64, env proof.Env) ([]big.Int, error) {
	n := len(m.columns)
	l := psdFloatFactor{prec: uint(64*words + 64), exponents: m.exponents(), rows: make([][]psdFloatEntry, n), columns: make([][]int, n)}
	margin := exact.Int64Interval(shift, l.prec).Scale(-64 * words)
	slack := make([]exact.Interval, n) // E_ii less the other |E_ij|
	column := make([]exact.Interval, n)
	for j := range n {
		if err := MayContinue(ctx, pattern.cells*float64(200+32*words), env); err != nil {
			return nil, err
		}
		below := l.reach(m, j)
		l.reduce(column, m, j, below, env)
		root, ok := l.point(column[j].Add(margin)).Sqrt()
		if !ok || !root.Positive() {
			return m.checkedScaled(l.negativeDirection(j), env)
		}
		pivot := l.point(root)
		l.pivots, l.columns[j] = append(l.pivots, pivot), below
		slack[j] = slack[j].Add(column[j].Sub(pivot.Square()))
		for _, i := range below {
			quotient, _ := column[i].Quo(pivot)
			x := l.point(quotient)
			l.rows[i] = append(l.rows[i], psdFloatEntry{j, x})
			residual := column[i].Sub(x.Mul(pivot)).Abs()
			slack[i], slack[j] = slack[i].Sub(residual), slack[j].Sub(residual)
			column[i] = exact.Interval{}
		}
	}
	for _, s := range slack {
		if !s.Nonnegative() {
			return nil, errPSDPrecision
		}
	}
	return nil, nil
}

// point picks a point of x.
func (l *psdFloatFactor) point(x exact.Interval) exact.Interval {
	return exact.RatInterval(x.Lower(), l.prec)
}

// reach lists the rows below j where column j of M or of LL' can be nonzero.
func (l *psdFloatFactor) reach(m *psdMatrix, j int) []int {
	var below []int
	seen := map[int]bool{}
	add := func(i int) {
		if i > j && !seen[i] {
			seen[i] = true
			below = append(below, i)
		}
	}
	for _, e := range m.columns[j] {
		add(e.row)
	}
	for _, e := range l.rows[j] {
		for _, i := range l.columns[e.column] {
			add(i)
		}
	}
	return below
}

// reduce encloses column j of S - LL', for the columns of L so far, in column,
// which must be zero below j.
func (l *psdFloatFactor) reduce(column []exact.Interval, m *psdMatrix, j int, below []int, env proof.Env) {
	scaled := func(x *big.Int, i int) exact.Interval {
		return exact.IntInterval(x, l.prec).Scale(-l.exponents[i] - l.exponents[j])
	}
	column[j] = scaled(m.diagonal[j], j).Sub(l.dot(j, j))
	for _, e := range m.columns[j] {
		column[e.row] = scaled(e.value, e.row)
	}
	psdEach(env, len(below), 500*float64(len(below))*float64(len(l.rows[j])), func(t int) {
		i := below[t]
		column[i] = column[i].Sub(l.dot(i, j))
	})
}

func (l *psdFloatFactor) dot(i, j int) (sum exact.Interval) {
	for x, y := l.rows[i], l.rows[j]; len(x) > 0 && len(y) > 0; {
		switch {
		case x[0].column < y[0].column:
			x = x[1:]
		case x[0].column > y[0].column:
			y = y[1:]
		default:
			sum = sum.Add(x[0].value.Mul(y[0].value))
			x, y = x[1:], y[1:]
		}
	}
	return sum
}

// negativeDirection guesses a vector for S after pivot j failed: v_j = 1, and L'v = 0
// in the columns before it.
func (l *psdFloatFactor) negativeDirection(j int) []big.Int {
	v, sums := make([]big.Int, len(l.rows)), make([]exact.Interval, j)
	x := exact.Int64Interval(1, l.prec)
	for i := j; i >= 0; i-- {
		if i < j {
			x, _ = sums[i].Quo(l.pivots[i])
			x = l.point(x)
		}
		for _, e := range l.rows[i] {
			sums[e.column] = sums[e.column].Sub(e.value.Mul(x))
		}
		v[i].Set(exact.Floor(x.Scale(int(l.prec)).Lower()))
	}
	return v
}
