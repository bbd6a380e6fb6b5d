package psd

import (
	"cmp"
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A singular matrix leaves no room for rounding. So the second opinions on dominance and on
// squares take enough bits for intervals to stay points. With too few they would only fail.

// longest returns the most bits of an entry.
func (m *matrix) longest() (bits int) {
	for j, column := range m.columns {
		bits = max(bits, m.diagonal[j].BitLen())
		for _, e := range column {
			bits = max(bits, e.value.BitLen())
		}
	}
	return bits
}

// acceptDominant takes a matrix that is dominant. For a second opinion, it is the residual of no factor.
func (m *matrix) acceptDominant(ctx context.Context, env proof.Env) error {
	if env.Method != proof.MethodBigFloat {
		env.RanIntegers()
		return nil
	}
	return m.intervalResidual(ctx, make([]int, m.Size()), nil, env)
}

// intervalSquares returns nil only if, in each column, m less the tails of the squares is exactly 0.
//
// Theorem: a column c/s less the square vvᵀ/(qp) is c′/p, where c′ = (c·qp/s − v·vⱼ)/q.
func (m *matrix) intervalSquares(ctx context.Context, squares []proof.Square, tails [][]tail, env proof.Env) error {
	const bytesPerEntry, bytesPerBit = 200, 0.5 // two ends, and a quotient has all its bits
	env.RanBigFloats()
	longest := m.longest()
	for _, s := range squares {
		longest = max(longest, s.Denominator.BitLen())
		for k := range s.Values {
			longest = max(longest, s.Values[k].BitLen())
		}
	}
	// In a true decomposition c/s is no larger than an entry of m, so c·qp has four such factors.
	prec := uint(4*longest + spareBits)
	if prec > mostScale {
		return errUseless
	}
	if err := env.Afford(float64(proof.Cores(env.Threads)) * float64(m.Size()) * (bytesPerEntry + bytesPerBit*float64(prec))); err != nil {
		return err
	}
	return env.Each(ctx, m.Size(), func(j int) error {
		if !m.intervalColumnCancels(ctx, j, tails[j], prec) {
			return cmp.Or(proof.Stopped(ctx), errUseless)
		}
		return nil
	})
}

func (m *matrix) intervalColumnCancels(ctx context.Context, j int, tails []tail, prec uint) bool {
	point := func(x *big.Int) exact.Interval { return exact.IntInterval(x, prec) }
	column, scale := map[int]exact.Interval{j: point(m.diagonal[j])}, exact.Int64Interval(1, prec)
	for _, e := range m.columns[j] {
		column[e.row] = point(e.value)
	}
	for _, s := range tails {
		if ctx.Err() != nil {
			return false
		}
		// Every divisor is a p or a q, and those are positive.
		p, q, first := point(&s.Values[0]), point(s.Denominator), point(&s.Values[s.from])
		both := p.Mul(q)
		for i, c := range column {
			column[i], _ = c.Mul(both).Quo(scale)
		}
		for k := s.from; k < len(s.Rows); k++ {
			column[s.Rows[k]] = column[s.Rows[k]].Sub(first.Mul(point(&s.Values[k])))
		}
		for i, c := range column {
			column[i], _ = c.Quo(q)
		}
		scale = p
	}
	for _, c := range column {
		if !c.Nonnegative() || !c.Neg().Nonnegative() {
			return false
		}
	}
	return true
}
