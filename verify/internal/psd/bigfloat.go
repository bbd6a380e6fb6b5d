package psd

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/panel"
	"github.com/conecert/conecert/verify/internal/proof"
)

// spareBits lets a sum of any number of terms be as accurate as they are.
const spareBits = 64

// An intervalPanel holds each row of a panel without its trailing zeros.
type intervalPanel struct {
	rows    []int
	entries [][]exact.Interval
}

// intervalResidual checks the residual in big.Float intervals. To be a second
// opinion, it shares no arithmetic with integerResidual.
func (m *matrix) intervalResidual(ctx context.Context, scale []int, panels []proof.Panel, env proof.Env) error {
	const bytesPerEntry, bytesPerDigit = 200, 32
	env.RanBigFloats()
	prec, bytes := uint(spareBits), 0.0
	if len(panels) == 0 {
		prec += uint(m.longest()) // dominance may hold with equality
	}
	for _, p := range panels {
		prec = max(prec, uint(spareBits+panel.DigitBits*panel.Planes(p)))
		bytes += float64(bytesPerEntry*len(p.Rows)*p.Width) + bytesPerDigit*float64(len(p.Digits))
	}
	if err := env.Afford(bytes); err != nil {
		return err
	}
	tails := make([][]intervalPanel, m.Size()) // for each row, the panels from that row down
	for _, p := range panels {
		entries := intervalsOf(p, prec)
		for r, i := range p.Rows {
			tails[i] = append(tails[i], intervalPanel{p.Rows[r:], entries[r:]})
		}
	}
	margins := make([]exact.Interval, m.Size())
	for j := range margins {
		if err := proof.Stopped(ctx); err != nil {
			return err
		}
		column := map[int]exact.Interval{j: exact.IntInterval(m.diagonal[j], prec).Scale(2 * scale[j])}
		for _, e := range m.columns[j] {
			column[e.row] = exact.IntInterval(e.value, prec).Scale(scale[e.row] + scale[j])
		}
		for _, tail := range tails[j] {
			for r, product := range tail.products(env) {
				column[tail.rows[r]] = column[tail.rows[r]].Sub(product)
			}
		}
		for i, residual := range column {
			if i != j {
				margins[i], margins[j] = margins[i].Sub(residual.Abs()), margins[j].Sub(residual.Abs())
			}
		}
		if !margins[j].Add(column[j]).Nonnegative() {
			return errUseless
		}
	}
	return nil
}

func intervalsOf(p proof.Panel, prec uint) [][]exact.Interval {
	entries, planes := make([][]exact.Interval, len(p.Rows)), panel.Planes(p)
	for r := range entries {
		row, length := make([]exact.Interval, p.Width), 0
		for c := range row {
			x := new(big.Int)
			for t := planes - 1; t >= 0; t-- {
				x.Add(x.Lsh(x, panel.DigitBits), big.NewInt(p.Digits[(r*planes+t)*p.Width+c]))
			}
			if x.Sign() != 0 {
				row[c], length = exact.IntInterval(x, prec), c+1
			}
		}
		entries[r] = row[:length]
	}
	return entries
}

// products returns the dot product of the first row with each row.
func (p intervalPanel) products(env proof.Env) []exact.Interval {
	const workPerProduct = 500
	first, products := p.entries[0], make([]exact.Interval, len(p.rows))
	proof.Parallel(env.Workers(workPerProduct*float64(len(first)*len(products))), len(products), func(r int) {
		for c := range min(len(first), len(p.entries[r])) {
			products[r] = products[r].Add(first[c].Mul(p.entries[r][c]))
		}
	})
	return products
}
