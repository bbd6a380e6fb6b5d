package linsolve

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

// Rank returns the exact rank of dense rows of one length. It reads no more of them than it needs.
func Rank(ctx context.Context, rows [][]*big.Rat) (int, error) {
	if len(rows) == 0 {
		return 0, nil
	}
	echelon := exact.Echelon{Columns: len(rows[0])}
	for _, row := range rows {
		echelon.Add(exact.SparseVector(row))
		if echelon.Rank() == len(row) || ctx.Err() != nil {
			break
		}
	}
	return echelon.Rank(), ctx.Err()
}

// Solve returns an x with Σ aⱼxⱼ + a = 0 for each dense row (a₁, …, aₙ, a), in which nil stands for 0.
// It skips a row whose coefficients depend on those before, so all hold if rank is their number.
// The unknowns with large coefficients are solved for, and the others are 0.
func Solve(unknowns int, rows [][]*big.Rat) (x []*big.Rat, rank int) {
	echelon := exact.Echelon{Columns: unknowns}
	for _, row := range rows {
		echelon.Add(exact.SparseVector(row))
	}
	x = append(bignum.ZeroRats(unknowns), big.NewRat(1, 1))
	echelon.Complete(x)
	return x[:unknowns], echelon.Rank()
}
