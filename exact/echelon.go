package exact

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
)

// An Echelon does Gaussian elimination on sparse rows, one row at a time.
// Indices from Columns up are carried along but never become pivots: they hold
// right-hand sides, or tags that record which rows were combined.
type Echelon struct {
	Columns int
	// Row k is 1 at pivots[k] and 0 at all earlier pivots.
	rows   []Vector
	pivots []int
	rowOf  map[int]int
}

// Rank returns the number of independent rows that were added.
func (e *Echelon) Rank() int { return len(e.rows) }

// Add keeps v if its first Columns coordinates are independent of the rows so far.
// If they are not, it returns the carried terms that remain once they cancel.
func (e *Echelon) Add(v Vector) (remainder Vector, independent bool) {
	v = e.reduce(v, 0)
	if len(v) == 0 || v[0].Index >= e.Columns {
		return v, false
	}
	// A large pivot keeps Complete close to a point that almost solves the rows.
	size := func(t Term) int { return t.Value.Num().BitLen() - t.Value.Denom().BitLen() }
	pivot := v[0]
	for _, t := range v {
		if t.Index < e.Columns && size(t) > size(pivot) {
			pivot = t
		}
	}
	for k, t := range v {
		v[k].Value = new(big.Rat).Quo(t.Value, pivot.Value)
	}
	if e.rowOf == nil {
		e.rowOf = map[int]int{}
	}
	e.rowOf[pivot.Index] = len(e.rows)
	e.rows, e.pivots = append(e.rows, v), append(e.pivots, pivot.Index)
	return nil, true
}

// reduce returns a new vector: v less the multiples of rows[from:] that clear their pivots.
func (e *Echelon) reduce(v Vector, from int) Vector {
	sum := make(map[int]*big.Rat, len(v))
	var due []int // the rows whose pivots occur in sum, sorted
	at := func(index int) *big.Rat {
		if sum[index] == nil {
			sum[index] = new(big.Rat)
			if k, isPivot := e.rowOf[index]; isPivot && k >= from {
				place, _ := slices.BinarySearch(due, k)
				due = slices.Insert(due, place, k)
			}
		}
		return sum[index]
	}
	for _, t := range v {
		at(t.Index).Set(orZero(t.Value))
	}
	var factor, product big.Rat
	for len(due) > 0 {
		k := due[0]
		due = due[1:]
		if factor.Set(sum[e.pivots[k]]).Sign() == 0 {
			continue
		}
		for _, t := range e.rows[k] {
			x := at(t.Index)
			x.Sub(x, product.Mul(&factor, t.Value))
		}
	}
	var reduced Vector
	for _, index := range slices.Sorted(maps.Keys(sum)) {
		if sum[index].Sign() != 0 {
			reduced = append(reduced, Term{index, sum[index]})
		}
	}
	return reduced
}

// Complete replaces the pivot coordinates of x so that every row, carried terms
// included, is orthogonal to x. To solve Ax = b, carry −b in column Columns and set x there to 1.
func (e *Echelon) Complete(x []*big.Rat) {
	for k, row := range slices.Backward(e.rows) {
		if e.pivots[k] < 0 || e.pivots[k] >= len(x) {
			continue
		}
		x[e.pivots[k]] = new(big.Rat)
		rest := row.Dot(x)
		x[e.pivots[k]] = rest.Neg(rest)
	}
}

// Kernel returns a basis of the vectors of length Columns that are orthogonal to
// every row: for each column that is no pivot, in order, the one that is 1 there and 0 at the others.
func (e *Echelon) Kernel() []Vector {
	byColumn := make([]Vector, max(e.Columns, 0))
	for k, row := range slices.Backward(e.rows) {
		e.rows[k] = e.reduce(row, k+1)
		for _, t := range e.rows[k] {
			if 0 <= t.Index && t.Index < e.Columns {
				byColumn[t.Index] = append(byColumn[t.Index], Term{e.pivots[k], new(big.Rat).Neg(t.Value)})
			}
		}
	}
	var basis []Vector
	for column, v := range byColumn {
		if _, isPivot := e.rowOf[column]; !isPivot {
			v = append(v, Term{column, big.NewRat(1, 1)})
			slices.SortFunc(v, func(a, b Term) int { return cmp.Compare(a.Index, b.Index) })
			basis = append(basis, v)
		}
	}
	return basis
}
