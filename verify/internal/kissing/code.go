package kissing

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// checkCode accepts nonzero vectors that span at most the dimension of the problem,
// and of which no two have a cosine above its bound.
//
// Theorem: s·|s| increases with s, so for cos = a/b that is (x·y)·|x·y|·b² ≤ a·|a|·(x·x)·(y·y).
func checkCode(ctx context.Context, p certificates.KissingProblem, code [][]*big.Rat, env proof.Env) error {
	vectors := make([][]*big.Int, len(code))
	for i, point := range code {
		if len(point) != len(code[0]) || slices.Contains(point, nil) {
			return proof.Reject("point %d does not have %d coordinates", i+1, len(code[0]))
		}
		vectors[i], _ = exact.ClearDenominators(point)
	}
	if err := checkRank(ctx, code, p.Dimension); err != nil {
		return err
	}
	rows := exact.NewRows(vectors)
	norms := make([]*big.Int, len(code))
	for i := range norms {
		norms[i] = rows.Dot(new(big.Int), i, i)
		if norms[i].Sign() == 0 {
			return proof.Reject("point %d is zero, and has no direction", i+1)
		}
	}
	return env.Each(ctx, len(code), func(i int) error {
		if j := firstTooClose(rows, norms, i, p.Cos); j >= 0 {
			return proof.Reject("the angle between points %d and %d has a cosine above %s", j+1, i+1, exact.Format(p.Cos))
		}
		return nil
	})
}

// firstTooClose returns the first row before i whose cosine with row i exceeds cos, or -1.
func firstTooClose(rows *exact.Rows, norms []*big.Int, i int, cos *big.Rat) int {
	limit := new(big.Int).Abs(cos.Num())
	limit.Mul(limit, cos.Num()).Mul(limit, norms[i])
	scale := new(big.Int).Mul(cos.Denom(), cos.Denom())
	var dot, size, square, left, right big.Int
	for j := range i {
		rows.Dot(&dot, i, j)
		if dot.Sign() <= 0 && cos.Sign() >= 0 {
			continue
		}
		square.Mul(&dot, size.Abs(&dot))
		left.Mul(&square, scale)
		right.Mul(limit, norms[j])
		if left.Cmp(&right) > 0 {
			return j
		}
	}
	return -1
}

// checkRank lets a code use more coordinates than the dimension, as the hexagon must to be rational.
func checkRank(ctx context.Context, code [][]*big.Rat, dimension int) error {
	if len(code[0]) <= dimension {
		return nil
	}
	span := exact.Echelon{Columns: len(code[0])}
	for i, point := range code {
		if err := proof.Stopped(ctx); err != nil {
			return err
		}
		span.Add(exact.SparseVector(point))
		if span.Rank() > dimension {
			return proof.Reject("the first %d points span more than %s", i+1, proof.SayCount(dimension, "dimension", "dimensions"))
		}
	}
	return nil
}
