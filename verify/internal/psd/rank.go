package psd

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// NullSpace is the rank rule. A nil error guarantees that the vectors span the whole
// null space of a, which must be well formed and positive semidefinite.
func NullSpace(ctx context.Context, a exact.Symmetric, env proof.Env) ([]exact.Vector, error) {
	var all []exact.Vector
	for _, m := range components(a, identity(a.Size)) {
		squares, basis, err := env.Factors.NullSpace(ctx, m, env)
		if err != nil {
			return nil, noHint(err)
		}
		if err := m.checkSquares(ctx, squares, env); err != nil {
			return nil, err
		}
		if !m.spansNullSpace(basis, squares) {
			return nil, errUseless
		}
		for _, v := range basis {
			whole := make(exact.Vector, len(v))
			for k, t := range v {
				whole[k] = exact.Term{Index: m.original[t.Index], Value: new(big.Rat).Set(t.Value)}
			}
			all = append(all, whole)
		}
	}
	return all, nil
}

// spansNullSpace takes the squares that m is the sum of.
//
// Theorem: r squares that start at rising rows are independent, so M has rank r. As M is
// PSD, Mv = 0 if vᵀMv = 0. And n − r such vectors are independent if each is nonzero
// in a row where all the others are zero.
func (m *matrix) spansNullSpace(basis []exact.Vector, squares []proof.Square) bool {
	for k := 1; k < len(squares); k++ {
		if squares[k].Rows[0] <= squares[k-1].Rows[0] {
			return false
		}
	}
	users := make([]int, m.Size())
	for _, v := range basis {
		previous := -1
		for _, t := range v {
			if t.Index <= previous || t.Index >= m.Size() || t.Value == nil || t.Value.Sign() == 0 {
				return false
			}
			previous = t.Index
			users[t.Index]++
		}
	}
	for _, v := range basis {
		values, hasOwnRow := make([]*big.Rat, len(v)), false
		for k, t := range v {
			values[k], hasOwnRow = t.Value, hasOwnRow || users[t.Index] == 1
		}
		integers, _ := exact.ClearDenominators(values)
		dense := make([]big.Int, m.Size())
		for k, t := range v {
			dense[t.Index].Set(integers[k])
		}
		if !hasOwnRow || m.form(dense).Sign() != 0 {
			return false
		}
	}
	return len(squares)+len(basis) == m.Size()
}
