package psd

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/verify/internal/panel"
	"github.com/conecert/conecert/verify/internal/proof"
)

// dominant reports whether each diagonal entry is at least the sum of the
// absolute values in the rest of its row. Then m is PSD, by Gershgorin's theorem.
func (m *matrix) dominant() bool {
	var size big.Int
	sums := make([]big.Int, m.Size())
	for j, column := range m.columns {
		for _, e := range column {
			size.Abs(e.value)
			sums[j].Add(&sums[j], &size)
			sums[e.row].Add(&sums[e.row], &size)
		}
		if m.diagonal[j].Cmp(&sums[j]) < 0 {
			return false
		}
	}
	return true
}

// mostScale keeps the sum of two exponents within an int of 32 bits.
const mostScale = 1 << 29

// checkResidual is the residual rule. A nil error guarantees that m is PSD.
//
// Theorem: let D = Diag(2^scale). If E = DMD − Σ PPᵀ is diagonally dominant with a
// nonnegative diagonal, then E is PSD, so DMD is a sum of PSD matrices, and M is PSD.
func (m *matrix) checkResidual(ctx context.Context, scale []int, panels []proof.Panel, env proof.Env) error {
	if len(scale) != m.Size() {
		return errUseless
	}
	for _, s := range scale {
		if s < -mostScale || s > mostScale {
			return errUseless
		}
	}
	for _, p := range panels {
		if !panel.Valid(p, m.Size()) {
			return errUseless
		}
	}
	if env.Method == proof.MethodBigFloat {
		return m.intervalResidual(ctx, scale, panels, env)
	}
	sum, inRange := panel.NewSum(m.Size(), panels)
	if !inRange {
		return errUseless
	}
	return m.integerResidual(ctx, scale, sum, env)
}

// integerResidual rounds DMD down to integers. That can only lower the diagonal
// of E, and it changes each other entry of M's pattern by less than 1.
func (m *matrix) integerResidual(ctx context.Context, scale []int, sum *panel.Sum, env proof.Env) error {
	// A row's margin, E_jj − Σ|E_ij|, is at least the sum of the workers' shares.
	shares := make([][]big.Int, sum.Workers(env))
	for worker := range shares {
		shares[worker] = make([]big.Int, m.Size())
	}
	one := big.NewInt(1)
	err := sum.Columns(ctx, env, len(shares), func(worker, j int, column *panel.Column) {
		margins := shares[worker]
		var residual, product big.Int
		charge := func(i int, size *big.Int) {
			margins[i].Sub(&margins[i], size)
			margins[j].Sub(&margins[j], size)
		}
		shiftDown(&residual, m.diagonal[j], 2*scale[j])
		residual.Sub(&residual, column.Take(&product, j))
		margins[j].Add(&margins[j], &residual)
		for _, e := range m.columns[j] {
			shiftDown(&residual, e.value, scale[e.row]+scale[j])
			residual.Sub(&residual, column.Take(&product, e.row))
			residual.Abs(&residual)
			charge(e.row, residual.Add(&residual, one))
		}
		column.Rest(func(i int) { charge(i, product.Abs(column.Take(&product, i))) })
	})
	if err != nil {
		return err
	}
	var margin big.Int
	for j := range m.Size() {
		margin.SetInt64(0)
		for _, margins := range shares {
			margin.Add(&margin, &margins[j])
		}
		if margin.Sign() < 0 {
			return errUseless
		}
	}
	return nil
}

// shiftDown sets dst to x·2^exponent, rounded down.
func shiftDown(dst, x *big.Int, exponent int) {
	if exponent < 0 {
		dst.Rsh(x, uint(-exponent))
	} else {
		dst.Lsh(x, uint(exponent))
	}
}
