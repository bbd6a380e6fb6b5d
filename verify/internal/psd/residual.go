package psd

import (
	"context"
	"math/big"
	"sync/atomic"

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

// mostScale keeps the sum of two exponents well within the range of an exact.Interval, and so of an int.
const mostScale = 1 << 26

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

// integerResidual rounds DMD to integers, and allows 1 for the error in each of its entries.
func (m *matrix) integerResidual(ctx context.Context, scale []int, sum *panel.Sum, env proof.Env) error {
	env.RanIntegers()
	workers, err := sum.Workers(env)
	if err != nil {
		return err
	}
	// Summed over the workers, row j of deficits is at least Σ|E_ij| − E_jj, for i ≠ j.
	deficits := make([]panel.Vector, workers)
	for worker := range deficits {
		deficits[worker] = sum.NewVector()
	}
	var tooLong atomic.Bool
	err = sum.Columns(ctx, workers, func(worker, j int, column *panel.Column) {
		deficit := deficits[worker]
		subtract := func(i int, value *big.Int) {
			if !column.At(i).SubScaled(value, scale[i]+scale[j]) {
				tooLong.Store(true)
			}
			deficit.At(i).Increment()
		}
		subtract(j, m.diagonal[j])
		for _, e := range m.columns[j] {
			subtract(e.row, e.value)
			deficit.At(j).Increment()
		}
		// The column is now one of −E.
		deficit.At(j).Add(1, column.At(j))
		for _, i := range column.Rows {
			if i != j {
				x := column.At(i)
				sign := x.Sign()
				deficit.At(i).Add(sign, x)
				deficit.At(j).Add(sign, x)
			}
		}
	})
	if err != nil {
		return err
	}
	for j := range m.Size() {
		total := deficits[0].At(j)
		for _, deficit := range deficits[1:] {
			total.Add(1, deficit.At(j))
		}
		if total.Sign() >= 0 || tooLong.Load() {
			return errUseless
		}
	}
	return nil
}
