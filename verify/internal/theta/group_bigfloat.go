package theta

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// intervalEigenvalues is the second opinion on checkEigenvalues: by the same theorem, with
// each eigenvalue enclosed in big.Float intervals of prec bits, and no error bound of its own.
func (orders group) intervalEigenvalues(ctx context.Context, f []*big.Int, prec uint, env proof.Env) error {
	env.RanBigFloats()
	n, pi := len(f), exact.Pi(prec)
	entries, cosines := make([]exact.Interval, n), make([]exact.Interval, n)
	err := env.Each(ctx, n, func(g int) error {
		entries[g] = exact.IntInterval(f[g], prec)
		cosines[g] = pi.Mul(exact.RatInterval(big.NewRat(2*int64(g), int64(n)), prec)).Cos()
		return nil
	})
	if err != nil {
		return err
	}
	values := make([]exact.Interval, n)
	err = env.Each(ctx, n, func(chi int) error {
		for g, phase := range orders.phases(chi, n) {
			if f[g].Sign() != 0 {
				values[chi] = values[chi].Add(entries[g].Mul(cosines[phase]))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	one := exact.Int64Interval(1, prec)
	belowOne := func(chi int) bool { return one.Sub(values[chi].Abs()).Positive() }
	return env.Each(ctx, n, func(chi int) error {
		switch {
		case values[chi].Negative():
			return proof.Reject("the matrix has a negative eigenvalue, at character %d", chi)
		case !values[chi].Nonnegative() && !orders.allConjugates(chi, n, belowOne):
			return proof.Undecided("the eigenvalue at character %d is too close to zero", chi)
		}
		return nil
	})
}
