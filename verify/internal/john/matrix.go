package john

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A johnMatrix is the symmetric matrix lower/denominator. After eliminate, it is proved positive definite.
type johnMatrix struct {
	lower       [][]*big.Int
	denominator *big.Int
	det         *big.Rat
	// If it was asked for, the inverse of lower is −adjugate/minor.
	adjugate [][]*big.Int
	minor    *big.Int
}

// johnMoments returns Σ weights[k]·v·vᵀ over the vectors v, eliminated.
func johnMoments(ctx context.Context, order int, vectors [][]*big.Rat, weights []*big.Rat, invert bool, env proof.Env) (*johnMatrix, error) {
	integers, scaled := make([][]*big.Int, len(vectors)), make([]*big.Rat, len(vectors))
	for k, v := range vectors {
		var unit *big.Int
		integers[k], unit = exact.ClearDenominators(v)
		scaled[k] = new(big.Rat).SetFrac(weights[k].Num(), unit.Mul(unit, unit).Mul(unit, weights[k].Denom()))
	}
	factors, denominator := exact.ClearDenominators(scaled)
	m := &johnMatrix{denominator: denominator}
	var left, term big.Int
	for i := 0; i < order && ctx.Err() == nil; i++ {
		m.lower = append(m.lower, proof.IntZeros(i+1))
		for k, v := range integers {
			left.Mul(factors[k], v[i])
			for j, entry := range m.lower[i] {
				entry.Add(entry, term.Mul(&left, v[j]))
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, proof.Undecided("%v", err)
	}
	return m, m.eliminate(ctx, "the matrix of the weights", invert, env)
}

// eliminate finds the leading minors by Bareiss's method, in which every division
// is exact. By Sylvester's criterion the matrix is positive definite if they are
// all positive. With invert, it also sweeps the rows that are done, which leaves the negated adjugate.
func (m *johnMatrix) eliminate(ctx context.Context, name string, invert bool, env proof.Env) error {
	n, longest := len(m.lower), m.denominator.BitLen()
	a := make([][]*big.Int, n)
	for i, row := range m.lower {
		a[i] = proof.IntZeros(i + 1)
		for j, entry := range row {
			longest = max(longest, a[i][j].Set(entry).BitLen())
		}
	}
	if err := env.Afford(float64(n) * float64(n+8) * (64 + float64(n)*float64(longest)/4)); err != nil {
		return err
	}
	minor := big.NewInt(1)
	for k := range a {
		pivot, first := a[k][k], k+1
		if pivot.Sign() <= 0 {
			return proof.Reject("%s is not positive definite", name)
		}
		if invert {
			first = 0
		}
		column := func(i int) *big.Int { return a[max(i, k)][min(i, k)] }
		proof.Parallel(env.Threads, n-first, func(row int) {
			var left, right big.Int
			for i, j := n-1-row, first; j <= i && i != k && ctx.Err() == nil; j++ {
				if j != k {
					a[i][j].Quo(left.Sub(left.Mul(a[i][j], pivot), right.Mul(column(i), column(j))), minor)
				}
			}
		})
		if err := ctx.Err(); err != nil {
			return proof.Undecided("%v", err)
		}
		a[k][k], minor = new(big.Int).Neg(minor), pivot
	}
	if invert {
		m.adjugate, m.minor = a, minor
	}
	m.det = new(big.Rat).SetFrac(minor, new(big.Int).Exp(m.denominator, big.NewInt(int64(n)), nil))
	return nil
}

// inverseWithin reports whether √(vᵀM⁻¹v) ≤ bound.
func (m *johnMatrix) inverseWithin(v []*big.Rat, bound *big.Rat) bool {
	integers, _ := exact.ClearDenominators(append([]*big.Rat{bound}, v...))
	form, square := johnForm(m.adjugate, integers[1:]), new(big.Int).Mul(integers[0], integers[0])
	return bound.Sign() >= 0 && form.Mul(form.Neg(form), m.denominator).Cmp(square.Mul(square, m.minor)) <= 0
}

// johnForm returns vᵀMv for the symmetric M with this lower triangle.
func johnForm(lower [][]*big.Int, v []*big.Int) *big.Int {
	var sum, partial, term big.Int
	for i, row := range lower {
		partial.SetInt64(0)
		for j, entry := range row[:i] {
			partial.Add(&partial, term.Mul(entry, v[j]))
		}
		partial.Add(partial.Lsh(&partial, 1), term.Mul(row[i], v[i]))
		sum.Add(&sum, term.Mul(&partial, v[i]))
	}
	return &sum
}
