package kissing

import (
	"cmp"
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
	if err := checkRank(ctx, code, p.Dimension, env); err != nil {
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
//
// Theorem: points whose coordinates are fixed linear forms in n of them span at most n dimensions.
func checkRank(ctx context.Context, code [][]*big.Rat, dimension int, env proof.Env) error {
	width := len(code[0])
	if width <= dimension {
		return nil
	}
	copies := make([][]*big.Rat, len(code))
	for i, point := range code {
		for _, x := range point {
			copies[i] = append(copies[i], new(big.Rat).Set(x))
		}
	}
	forms := env.Algebra.Coordinates(ctx, copies, dimension)
	used, valid := map[int]bool{}, len(forms) == width
	for _, t := range slices.Concat(forms...) {
		used[t.Index] = true
		valid = valid && t.Index >= 0 && t.Index < width && t.Value != nil
	}
	if !valid || len(used) > dimension {
		return cmp.Or(proof.Stopped(ctx), proof.Undecided("the span of the points was not found"))
	}
	return env.Each(ctx, len(code), func(i int) error {
		for c, form := range forms {
			if form.Dot(code[i]).Cmp(code[i][c]) != 0 {
				return proof.Reject("the first %d points span more than %s", i+1, proof.SayCount(dimension, "dimension", "dimensions"))
			}
		}
		return nil
	})
}
