package psd

import (
	"context"
	"errors"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// Intervals decides a symmetric matrix whose entries are known only as
// intervals: rows[i][j] for j <= i. It answers as PSD does, for every matrix
// within the intervals. After ErrUndecided, narrower intervals may help.
//
// Theorem: let C hold the lower ends, and the diagonal matrix W each row's total
// width. For every A within the intervals, A - (C - W) and (C + W) - A are
// diagonally dominant, so v'(C - W)v <= v'Av <= v'(C + W)v for all v.
func Intervals(ctx context.Context, rows [][]exact.Interval, env proof.Env) error {
	var refuted *NotPSDError
	if err := Check(ctx, widened(rows, -1), nil, env); !errors.As(err, &refuted) {
		return err
	}
	if err := Check(ctx, widened(rows, +1), nil, env); err != nil {
		return err
	}
	return proof.Undecided("the intervals are too wide to tell whether the matrix is positive semidefinite")
}

// widened returns a positive multiple of C + sign W.
func widened(rows [][]exact.Interval, sign int64) exact.Symmetric {
	matrix, factor := make([][]*big.Rat, len(rows)), big.NewRat(sign, 1)
	for i, row := range rows {
		matrix[i] = make([]*big.Rat, i+1)
		for j := i; j >= 0; j-- {
			matrix[i][j] = row[j].Lower()
			width := new(big.Rat).Sub(row[j].Upper(), matrix[i][j])
			width.Mul(width, factor)
			matrix[i][i].Add(matrix[i][i], width)
			if j < i {
				matrix[j][j].Add(matrix[j][j], width)
			}
		}
	}
	return exact.SymmetricFromRows(matrix)
}
