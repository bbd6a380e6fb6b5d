package certificates

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// A Matrix is a rectangular matrix, given by its nonzero entries.
type Matrix struct {
	Rows int `json:"rows"`
	Cols int `json:"cols"`
	// Entries are sorted by row and then column. A symmetric matrix lists both triangles.
	Entries []MatrixEntry `json:"entries"`
	// Symmetrized says that these are the entries of (A + Aᵀ)/2, for the matrix A that was given.
	Symmetrized bool `json:"symmetrized,omitempty"`
}

// A MatrixEntry is a value at a position, counted from 0.
type MatrixEntry struct {
	Row, Col int
	Value    *big.Rat
}

// Compare orders entries by row and then column.
func (e MatrixEntry) Compare(other MatrixEntry) int {
	return cmp.Or(cmp.Compare(e.Row, other.Row), cmp.Compare(e.Col, other.Col))
}

// NewMatrix returns the matrix with these rows, which have equal lengths. A nil entry is 0.
func NewMatrix(rows [][]*big.Rat) *Matrix {
	a := &Matrix{Rows: len(rows)}
	for i, row := range rows {
		a.Cols = len(row)
		for j, value := range row {
			if value != nil && value.Sign() != 0 {
				a.Entries = append(a.Entries, MatrixEntry{i, j, value})
			}
		}
	}
	return a
}

// Dense returns the rows. They take 8·Rows·Cols bytes, and their zeros share one value.
// If an entry lies outside the matrix, it returns nil.
func (a *Matrix) Dense() [][]*big.Rat {
	outside := func(e MatrixEntry) bool { return min(e.Row, e.Col) < 0 || e.Row >= a.Rows || e.Col >= a.Cols }
	if min(a.Rows, a.Cols) < 0 || slices.ContainsFunc(a.Entries, outside) {
		return nil
	}
	zero := new(big.Rat)
	rows := make([][]*big.Rat, a.Rows)
	for i := range rows {
		rows[i] = make([]*big.Rat, a.Cols)
		for j := range rows[i] {
			rows[i][j] = zero
		}
	}
	for _, e := range a.Entries {
		rows[e.Row][e.Col] = e.Value
	}
	return rows
}

// Validate reports why the matrix is not in the canonical form that its fields describe.
func (a *Matrix) Validate() error {
	if a.Symmetrized {
		return a.ValidateSymmetric()
	}
	return a.validateEntries()
}

func (a *Matrix) validateEntries() error {
	if min(a.Rows, a.Cols) < 0 || max(a.Rows, a.Cols) > MaxRows {
		return fmt.Errorf("a %d×%d matrix: the limit is %d rows or columns", a.Rows, a.Cols, MaxRows)
	}
	for k, e := range a.Entries {
		switch {
		case min(e.Row, e.Col) < 0 || e.Row >= a.Rows || e.Col >= a.Cols:
			return fmt.Errorf("entry %d lies outside the matrix", k)
		case e.Value == nil || e.Value.Sign() == 0:
			return fmt.Errorf("entry %d is zero", k)
		case k > 0 && a.Entries[k-1].Compare(e) >= 0:
			return fmt.Errorf("entry %d is repeated or out of order", k)
		}
	}
	return nil
}

// ValidateSymmetric is Validate for a matrix that must be square and symmetric.
func (a *Matrix) ValidateSymmetric() error {
	if err := a.validateEntries(); err != nil {
		return err
	}
	if a.Rows != a.Cols {
		return fmt.Errorf("the matrix is %d×%d, not square", a.Rows, a.Cols)
	}
	// Going down the rows meets the mirrors of each row in that row's own order.
	next := map[int]int{}
	for k, e := range a.Entries {
		if k == 0 || a.Entries[k-1].Row != e.Row {
			next[e.Row] = k
		}
	}
	for _, e := range a.Entries {
		k := next[e.Col]
		next[e.Col]++
		if k >= len(a.Entries) || a.Entries[k].Row != e.Col || a.Entries[k].Col != e.Row || !equalRats(a.Entries[k].Value, e.Value) {
			return fmt.Errorf("the matrix is not symmetric: row %d differs from column %d", e.Col+1, e.Col+1)
		}
	}
	return nil
}

// equalRats avoids the two products of big.Rat.Cmp.
func equalRats(x, y *big.Rat) bool {
	return x == y || x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0
}
