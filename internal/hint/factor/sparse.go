package factor

import (
	"errors"
	"maps"
	"math/big"
	"slices"
)

var errIndefinite = errors.New("the matrix is not positive semidefinite")

// exactSquares returns an LDLᵀ of a positive semidefinite matrix, however long that takes.
//
// Bareiss's numbers grow with each pivot, even where the Schur complement's do not. In
// a long sparse matrix that costs far more than keeping fractions in lowest terms.
func (s *search) exactSquares() ([]Square, error) {
	const sparseShare = 0.1 // of the cells; in a fuller factor most pivots meet, so little cancels
	n := float64(s.matrix.Size())
	if s.pattern.cells < sparseShare*n*n {
		return s.reducedSquares()
	}
	hint, err := (&elimination{search: s}).run(unlimitedWork)
	return hint.Squares, err
}

// A rationalColumn is a column of the Schur complement from the diagonal down, without its zeros.
type rationalColumn map[int]*big.Rat

// reducedSquares eliminates in fractions. Each square gets the least
// denominator with which the kernel's divisions are exact.
func (s *search) reducedSquares() ([]Square, error) {
	const bytesPerCell = 200 // a big.Rat in a map
	bytes := bytesPerCell * s.pattern.cells
	if err := s.mayContinue(bytes); err != nil {
		return nil, err
	}
	columns := s.rationalColumns()
	var squares []Square
	for j, column := range columns {
		if len(column) == 0 {
			continue
		}
		pivot := column[j]
		if pivot == nil || pivot.Sign() < 0 {
			return nil, errIndefinite
		}
		rows, denominator := slices.Sorted(maps.Keys(column)), big.NewInt(1)
		column.widen(denominator, big.NewRat(1, 1))
		for t := 1; t < len(rows); t++ {
			if err := s.mayContinue(bytes); err != nil {
				return nil, err
			}
			target := columns[rows[t]]
			target.widen(denominator, big.NewRat(1, 1))
			target.subtract(new(big.Rat).Quo(column[rows[t]], pivot), column, rows[t:])
			target.widen(denominator, pivot)
		}
		values := make([]big.Int, len(rows))
		for t, i := range rows {
			values[t].Quo(denominator, column[i].Denom())
			values[t].Mul(&values[t], column[i].Num())
			bytes += float64(values[t].BitLen()) / 4 // once here, and once in the columns that it changed
		}
		squares = append(squares, Square{Rows: rows, Values: values, Denominator: denominator})
		columns[j] = nil
	}
	return squares, nil
}

func (s *search) rationalColumns() []rationalColumn {
	columns := make([]rationalColumn, s.matrix.Size())
	var x big.Int
	for j := range columns {
		columns[j] = rationalColumn{}
		if s.matrix.Diagonal(&x, j).Sign() != 0 {
			columns[j][j] = new(big.Rat).SetInt(&x)
		}
		for k := range s.matrix.Below(j) {
			columns[j][s.matrix.Row(j, k)] = new(big.Rat).SetInt(s.matrix.Value(&x, j, k))
		}
	}
	return columns
}

// subtract takes weight·source away, in the given rows.
func (c rationalColumn) subtract(weight *big.Rat, source rationalColumn, rows []int) {
	var product big.Rat
	for _, i := range rows {
		if c[i] == nil {
			c[i] = new(big.Rat)
		}
		c[i].Sub(c[i], product.Mul(weight, source[i]))
		if c[i].Sign() == 0 {
			delete(c, i)
		}
	}
}

// widen raises q to its least multiple for which q·weight·c is whole.
func (c rationalColumn) widen(q *big.Int, weight *big.Rat) {
	var numerator, denominator, rest big.Int
	for _, x := range c {
		numerator.Mul(x.Num(), weight.Num())
		denominator.Mul(x.Denom(), weight.Denom())
		rest.Mod(numerator.Mul(&numerator, q), &denominator)
		rest.GCD(nil, nil, &rest, &denominator)
		q.Mul(q, denominator.Quo(&denominator, &rest))
	}
}
