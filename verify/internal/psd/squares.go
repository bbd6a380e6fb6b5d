package psd

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/conecert/conecert/verify/internal/panel"
	"github.com/conecert/conecert/verify/internal/proof"
)

// checkSquares is the residual rule with a residual of zero, which serves a singular
// matrix. A nil error guarantees that m is the sum of the squares, each with a
// positive weight, and so is PSD.
func (m *matrix) checkSquares(ctx context.Context, squares []proof.Square, env proof.Env) error {
	tails, work := make([][]tail, m.Size()), 0.0
	for _, s := range squares {
		if !panel.Ascending(s.Rows, m.Size()) || len(s.Values) != len(s.Rows) {
			return errUseless
		}
		if s.Values[0].Sign() <= 0 || s.Denominator == nil || s.Denominator.Sign() <= 0 {
			return errUseless
		}
		for r, i := range s.Rows {
			if s.Values[r].Sign() != 0 {
				tails[i] = append(tails[i], tail{&s, r})
			}
		}
		const workPerEntry = 50
		work += workPerEntry * float64(len(s.Rows)) * float64(len(s.Rows))
	}
	if env.Method == proof.MethodBigFloat {
		return m.intervalSquares(ctx, squares, tails, env)
	}
	env.RanIntegers()
	workers := env.Workers(work)
	var remains atomic.Bool
	env.Parallel(workers, func(worker int) {
		r := remainder{values: make([]big.Int, m.Size()), held: make([]bool, m.Size())}
		for j := worker; j < m.Size() && !remains.Load(); j += workers {
			r.load(m, j)
			if !r.cancelledBy(ctx, tails[j]) {
				remains.Store(true)
			}
		}
	})
	if remains.Load() {
		return cmp.Or(proof.Stopped(ctx), errUseless)
	}
	return nil
}

// A tail is a square from one of its rows down.
type tail struct {
	*proof.Square
	from int
}

// A remainder is a column of a matrix, from the diagonal down, less some squares: values/scale.
type remainder struct {
	values        []big.Int
	scale         *big.Int
	held          []bool
	rows          []int // those that are held; all other values are 0
	product, rest big.Int
}

func (r *remainder) at(i int) *big.Int {
	if !r.held[i] {
		r.held[i], r.rows = true, append(r.rows, i)
	}
	return &r.values[i]
}

// load replaces a remainder of zero by column j.
func (r *remainder) load(m *matrix, j int) {
	for _, i := range r.rows {
		r.held[i] = false
	}
	r.rows, r.scale = r.rows[:0], big.NewInt(1)
	r.at(j).Set(m.diagonal[j])
	for _, e := range m.columns[j] {
		r.at(e.row).Set(e.value)
	}
}

// cancelledBy reports whether taking the squares away leaves zero.
//
// Taking vvᵀ/(qp) from C/q leaves ((pC − vvᵀ)/q)/p. For the squares of
// Bareiss's elimination each division is exact, so the numbers stay short.
func (r *remainder) cancelledBy(ctx context.Context, tails []tail) bool {
	for _, s := range tails {
		p, q := &s.Values[0], s.Denominator
		if r.scale.Cmp(q) != 0 {
			r.multiply(q)
			if !r.divide(r.scale) {
				return false
			}
		}
		r.multiply(p)
		for k := s.from; k < len(s.Rows); k++ {
			x := r.at(s.Rows[k])
			x.Sub(x, r.product.Mul(&s.Values[k], &s.Values[s.from]))
		}
		if !r.divide(q) || ctx.Err() != nil {
			return false
		}
		r.scale = p
	}
	return !slices.ContainsFunc(r.rows, func(i int) bool { return r.values[i].Sign() != 0 })
}

func (r *remainder) multiply(factor *big.Int) {
	for _, i := range r.rows {
		r.values[i].Set(r.product.Mul(&r.values[i], factor))
	}
}

// divide reports whether every value is a multiple of the divisor.
func (r *remainder) divide(divisor *big.Int) bool {
	for _, i := range r.rows {
		r.values[i].QuoRem(r.product.Set(&r.values[i]), divisor, &r.rest)
		if r.rest.Sign() != 0 {
			return false
		}
	}
	return true
}
