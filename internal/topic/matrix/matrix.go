// Package matrix decides whether a matrix is positive semidefinite. It has no solver: the
// checker's own hints find the factor or the vector. It adds an order, and shortens the vector.
package matrix

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/sparse"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// Decide is prove.PSD.
func Decide(ctx context.Context, a *certificates.Matrix, opts topic.Options) (topic.Result, error) {
	body := &certificates.PSD{Problem: *a}
	if err := body.Validate(); err != nil {
		return topic.Result{}, err
	}
	const bytesPerRow, bytesPerEntry = 300, 120 // in integers, sorted into columns
	if err := opts.Afford("the matrix", bytesPerRow*float64(a.Rows)+bytesPerEntry*float64(len(a.Entries))); err != nil {
		return topic.Result{}, err
	}
	start := time.Now()
	order, fill := orderOf(a)
	body.Witness.Order = order
	solveTime := time.Since(start)

	opts.Report("factorising", 0, 0)
	proved, err := verify.Witness(ctx, body, opts.Checking())
	if refuted := new(verify.NotPSDError); errors.As(err, &refuted) {
		proved, err = refute(ctx, body, refuted.Vector, opts)
	}
	var result topic.Result
	switch {
	case err == nil:
		result = topic.NewResult(body, proved, proved.Claim())
	case errors.Is(err, verify.ErrMemory):
		// The checker stops counting at the limit, and so understates the need.
		return topic.Result{}, cmp.Or(opts.Afford("the Cholesky factor", 8*fill), err)
	case !errors.Is(err, verify.ErrUndecided):
		return topic.Result{}, err
	case ctx.Err() != nil:
		result.FallShort(run.Stopped(ctx, "before the matrix was decided"))
	default:
		result.FallShort(err.Error() + "; adding a tiny number to the diagonal gives a matrix that can be decided")
	}
	result.SolveTime, result.ProveTime = solveTime, time.Since(start)-solveTime
	return result, nil
}

// Order returns the order of elimination for a witness about a.
func Order(a *certificates.Matrix) []int {
	order, _ := orderOf(a)
	return order
}

// orderOf returns a fill-reducing order and the nonzeros of its factor, or
// nothing for a matrix that is small or dense.
func orderOf(a *certificates.Matrix) (order []int, fill float64) {
	const small = 50 // even a full factor of this order costs no time
	if min(a.Rows, len(a.Entries)) <= small || len(a.Entries)/a.Rows > a.Rows/2 {
		return nil, 0
	}
	var pattern []sparse.Entry
	for _, e := range a.Entries {
		if e.Col < e.Row {
			pattern = append(pattern, sparse.Entry{Row: e.Row, Col: e.Col})
		}
	}
	analysis := sparse.Analyse(sparse.New(a.Rows, pattern), nil)
	return analysis.Order, analysis.Fill
}

// refute gives body the shortest rounding of v that still refutes it.
func refute(ctx context.Context, body *certificates.PSD, v []*big.Rat, opts topic.Options) (verify.Proved, error) {
	integers, _ := exact.ClearDenominators(v)
	largest := new(big.Int)
	for _, x := range integers {
		if x.CmpAbs(largest) > 0 {
			largest = x
		}
	}
	for digits := 0; ; digits = max(1, 2*digits) {
		top := exact.Pow10(digits).Num()
		last := top.CmpAbs(largest) >= 0 || ctx.Err() != nil
		if last {
			top = largest
		}
		body.Witness = certificates.PSDWitness{Vector: rescaled(integers, top, largest)}
		if proved, err := verify.Witness(run.Finishing(ctx), body, opts.Checking()); err == nil || last {
			return proved, err
		}
	}
}

// rescaled rounds v·top/largest to integers, and removes their common factor.
func rescaled(v []*big.Int, top, largest *big.Int) []*big.Rat {
	rounded, common := make([]big.Int, len(v)), new(big.Int)
	twice := new(big.Int).Lsh(largest, 1)
	for i, x := range v {
		if x.Sign() != 0 {
			z := rounded[i].Mul(x, top)
			z.Div(z.Add(z.Lsh(z, 1), new(big.Int).Abs(largest)), twice)
			common.GCD(nil, nil, common, z)
		}
	}
	vector, zero := make([]*big.Rat, len(v)), new(big.Rat)
	for i := range rounded {
		vector[i] = zero
		if rounded[i].Sign() != 0 {
			vector[i] = new(big.Rat).SetFrac(&rounded[i], common)
		}
	}
	return vector
}
