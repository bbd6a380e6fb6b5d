package psd

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/verify/internal/proof"
)

// psdExactWork is the number of word products after which exact elimination
// gives up. A dense matrix of 500 rows with short entries stays below it.
const psdExactWork = 1e12

// psdElimination is the exact proof: Bareiss's fraction-free elimination, which
// can be paused between columns.
//
// Theorem: [a b'; b C] is PSD exactly if a > 0 and aC - bb' is PSD, or a = 0,
// b = 0 and C is PSD. Dividing aC - bb' by the previous positive pivot keeps
// that true, and is exact by Sylvester's identity.
type psdElimination struct {
	matrix  *psdMatrix
	pattern *psdPattern
	columns []psdExactColumn
	next    int      // the column to eliminate
	pivot   *big.Int // the last positive pivot
	work    float64
	bytes   float64
}

// psdExactColumn is scale times a column of the Schur complement, from the
// diagonal down. A column that a step does not change keeps its older scale.
type psdExactColumn struct {
	rows   []int
	values []big.Int
	scale  *big.Int
}

// psdExactCell is the least cost of updating one entry, in word products.
const psdExactCell = 100

// run continues until it has decided, or its total work would pass the budget.
func (x *psdElimination) run(ctx context.Context, budget float64, env proof.Env) ([]big.Int, error) {
	spent := proof.Undecided("the matrix is singular or nearly so, and too large for exact elimination")
	if x.columns == nil {
		if psdExactCell*x.pattern.cells > budget {
			return nil, spent
		}
		x.bytes = 48 * x.pattern.cells
		if err := MayContinue(ctx, x.bytes, env); err != nil {
			return nil, err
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
			return x.refute(changed)
		}
		if changed == nil {
			continue
		}
		cells := 0.0
		for _, t := range changed {
			cells += float64(len(x.columns[column.rows[t]].rows))
		}
		work := cells * (psdExactCell + 4*words*words)
		if x.work+work > budget {
			return nil, spent
		}
		if err := MayContinue(ctx, x.bytes+16*words*cells, env); err != nil {
			return nil, err
		}
		x.work += work
		x.bytes += 16 * words * float64(len(column.rows))
		column.rescale(x.pivot)
		psdEach(env, len(changed), work, func(k int) {
			if ctx.Err() == nil {
				x.update(column, changed[k])
			}
		})
		// After a step that was cut short, this ends every later run too.
		if err := MayContinue(ctx, 0, env); err != nil {
			return nil, err
		}
		x.pivot = pivot
	}
	return nil, nil
}

func (x *psdElimination) load() {
	x.pivot = big.NewInt(1)
	for _, panel := range x.pattern.panels {
		for c, j := range panel.rows[:panel.width] {
			column := psdExactColumn{panel.rows[c:], make([]big.Int, len(panel.rows)-c), x.pivot}
			column.values[0].Set(x.matrix.diagonal[j])
			for _, e := range x.matrix.columns[j] {
				t, _ := slices.BinarySearch(column.rows, e.row)
				column.values[t].Set(e.value)
			}
			x.columns = append(x.columns, column)
		}
	}
}

func (c *psdExactColumn) rescale(scale *big.Int) {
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
func (x *psdElimination) update(column *psdExactColumn, t int) {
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
		if target.values[s].QuoRem(&sum, x.pivot, &term); term.Sign() != 0 {
			panic("verify: a fraction-free division left a remainder")
		}
	}
	if t != len(column.rows) {
		panic("verify: the factor's pattern is not closed")
	}
	target.scale = pivot
}

// refute takes a vector that is negative on the Schur complement, and extends
// it to the eliminated rows. The last pivot is the determinant of the system
// that this solves, so by Cramer's rule a multiple of it keeps all entries whole.
func (x *psdElimination) refute(changed []int) ([]big.Int, error) {
	v := make([]big.Int, len(x.columns))
	if column := &x.columns[x.next]; column.values[0].Sign() < 0 {
		v[x.next].Set(x.pivot)
	} else {
		i := column.rows[changed[0]]
		column.rescale(x.pivot)
		x.columns[i].rescale(x.pivot)
		psdNegativePair(&v[x.next], &v[i], &column.values[0], &column.values[changed[0]], &x.columns[i].values[0])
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
	if _, err := x.matrix.checked(v); err != nil {
		return nil, proof.Undecided("exact elimination met a negative pivot but no vector to show it")
	}
	return v, nil
}
