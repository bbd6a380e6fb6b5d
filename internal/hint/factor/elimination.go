package factor

import (
	"errors"
	"math"
	"math/big"
	"slices"
)

// mostExactWork is the number of word products after which exact elimination
// gives up. A dense matrix of 500 rows with short entries stays below it.
const mostExactWork = 1e12

const unlimitedWork = math.MaxFloat64

var errTooLarge = errors.New("the matrix is singular or nearly so, and too large for exact elimination")

// An elimination is Bareiss's fraction-free one, and can be paused between columns.
//
// [a b'; b C] is PSD exactly if a > 0 and aC - bb' is PSD, or a = 0, b = 0 and C is PSD.
// Dividing aC - bb' by the previous positive pivot is exact, by Sylvester's identity.
type elimination struct {
	*search
	columns []exactColumn
	next    int      // the column to eliminate
	pivot   *big.Int // the last positive pivot
	work    float64
	bytes   float64
}

// exactColumn is scale times a column of the Schur complement, from the
// diagonal down. A column that a step does not change keeps its older scale.
type exactColumn struct {
	rows   []int
	values []big.Int
	scale  *big.Int
}

// cellWork is the least cost of updating one entry, in word products.
const cellWork = 100

// run continues until it has an LDLᵀ or a negative direction, or its total work would pass the budget.
func (x *elimination) run(budget float64) (Hint, error) {
	if x.columns == nil {
		if cellWork*x.pattern.cells > budget {
			return Hint{}, errTooLarge
		}
		x.bytes = 48 * x.pattern.cells
		if err := x.mayContinue(x.bytes); err != nil {
			return Hint{}, err
		}
		x.load()
	}
	for ; x.next < len(x.columns); x.next++ {
		column := &x.columns[x.next]
		pivot := &column.values[0]
		var changed []int // the nonzero places below the diagonal
		words := float64(x.pivot.BitLen()) / 64
		for t := 1; t < len(column.rows); t++ {
			if column.values[t].Sign() != 0 {
				changed = append(changed, t)
				words = max(words, float64(column.values[t].BitLen())/64)
			}
		}
		if pivot.Sign() < 0 || pivot.Sign() == 0 && changed != nil {
			return Hint{Vector: x.negativeDirection(changed)}, nil
		}
		if changed == nil {
			continue
		}
		cells := 0.0
		for _, t := range changed {
			cells += float64(len(x.columns[column.rows[t]].rows))
		}
		work := cells * (cellWork + 4*words*words)
		if x.work+work > budget {
			return Hint{}, errTooLarge
		}
		if err := x.mayContinue(x.bytes + 16*words*cells); err != nil {
			return Hint{}, err
		}
		x.work += work
		x.bytes += 16 * words * float64(len(column.rows))
		column.rescale(x.pivot)
		x.each(len(changed), work, func(k int) {
			if x.ctx.Err() == nil {
				x.update(column, changed[k])
			}
		})
		// After a step that was cut short, this ends every later run too.
		if err := x.mayContinue(0); err != nil {
			return Hint{}, err
		}
		x.pivot = pivot
	}
	var hint Hint
	for _, column := range x.columns {
		if column.values[0].Sign() > 0 {
			hint.Squares = append(hint.Squares, Square{Rows: column.rows, Values: column.values, Denominator: column.scale})
		}
	}
	return hint, nil
}

func (x *elimination) load() {
	x.pivot = big.NewInt(1)
	for _, panel := range x.pattern.panels {
		for c, j := range panel.rows[:panel.width] {
			column := exactColumn{panel.rows[c:], make([]big.Int, len(panel.rows)-c), x.pivot}
			x.matrix.Diagonal(&column.values[0], j)
			for k := range x.matrix.Below(j) {
				t, _ := slices.BinarySearch(column.rows, x.matrix.Row(j, k))
				x.matrix.Value(&column.values[t], j, k)
			}
			x.columns = append(x.columns, column)
		}
	}
}

func (c *exactColumn) rescale(scale *big.Int) {
	if c.scale == scale {
		return
	}
	var product big.Int
	for t := range c.values {
		c.values[t].Quo(product.Mul(&c.values[t], scale), c.scale)
	}
	c.scale = scale
}

// update eliminates the pivot column from the column of its t-th row.
func (x *elimination) update(column *exactColumn, t int) {
	target := &x.columns[column.rows[t]]
	target.rescale(x.pivot)
	pivot, factor := &column.values[0], &column.values[t]
	var sum, term big.Int
	for s, i := range target.rows {
		sum.Mul(pivot, &target.values[s])
		if t < len(column.rows) && column.rows[t] == i {
			sum.Sub(&sum, term.Mul(factor, &column.values[t]))
			t++
		}
		target.values[s].QuoRem(&sum, x.pivot, &term)
	}
	target.scale = pivot
}

// negativeDirection takes a vector that is negative on the Schur complement, and extends
// it to the eliminated rows. The last pivot is the determinant of the system
// that this solves, so by Cramer's rule a multiple of it keeps all entries whole.
func (x *elimination) negativeDirection(changed []int) []big.Int {
	v := make([]big.Int, len(x.columns))
	if column := &x.columns[x.next]; column.values[0].Sign() < 0 {
		v[x.next].Set(x.pivot)
	} else {
		i := column.rows[changed[0]]
		column.rescale(x.pivot)
		x.columns[i].rescale(x.pivot)
		negativePair(&v[x.next], &v[i], &column.values[0], &column.values[changed[0]], &x.columns[i].values[0])
		v[x.next].Mul(&v[x.next], x.pivot)
		v[i].Mul(&v[i], x.pivot)
	}
	var sum, term big.Int
	for j := x.next - 1; j >= 0; j-- {
		column := &x.columns[j]
		sum.SetInt64(0)
		for t := 1; t < len(column.rows); t++ {
			sum.Sub(&sum, term.Mul(&column.values[t], &v[column.rows[t]]))
		}
		if sum.Sign() != 0 {
			v[j].Quo(&sum, &column.values[0])
		}
	}
	return v
}
