package prove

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
	"github.com/conecert/conecert/verify"
)

// PSD decides whether a symmetric matrix is positive semidefinite. The status is
// proved or refuted; the certificate of a refutation holds a vector v with v'Av < 0.
func PSD(ctx context.Context, a *certificates.Matrix, opts Options) (Result, error) {
	return limited(ctx, opts, func(ctx context.Context) (Result, error) {
		return decidePSD(ctx, a, opts)
	})
}

func decidePSD(ctx context.Context, a *certificates.Matrix, opts Options) (Result, error) {
	opts = opts.withDefaults(DefaultDigits)
	body := &certificates.PSD{Problem: *a}
	if err := body.Validate(); err != nil {
		return Result{}, err
	}
	if err := opts.afford("the matrix", 300*float64(a.Rows)+120*float64(len(a.Entries))); err != nil {
		return Result{}, err
	}
	start := time.Now()
	order, fill := psdOrder(a)
	body.Witness.Order = order
	solveTime := time.Since(start)

	opts.report("factorising", 0, 0)
	proved, err := verify.Witness(ctx, body, opts.checking())
	if refuted := new(verify.NotPSDError); errors.As(err, &refuted) {
		proved, err = psdRefute(ctx, body, refuted.Vector, opts)
	}
	var result Result
	switch {
	case err == nil:
		result = newResult(body, proved, proved.Claim())
	case errors.Is(err, verify.ErrMemory):
		// The checker stops counting at the limit, and so understates the need.
		return Result{}, cmp.Or(opts.afford("the Cholesky factor", 8*fill), err)
	case !errors.Is(err, verify.ErrUndecided):
		return Result{}, err
	case ctx.Err() != nil:
		result.fallShort("stopped before the matrix was decided; allow more time")
	default:
		result.fallShort(err.Error() + "; adding a tiny number to the diagonal gives a matrix that can be decided")
	}
	result.SolveTime, result.ProveTime = solveTime, time.Since(start)-solveTime
	return result, nil
}

// psdOrder returns a fill-reducing order and the nonzeros of its factor, or
// nothing for a matrix that is small or dense.
func psdOrder(a *certificates.Matrix) (order []int, fill float64) {
	const small = 50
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

// psdRefute gives body the shortest rounding of v that still refutes it.
func psdRefute(ctx context.Context, body *certificates.PSD, v []*big.Rat, opts Options) (verify.Proved, error) {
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
		body.Witness = certificates.PSDWitness{Vector: psdRescaled(integers, top, largest)}
		if proved, err := verify.Witness(run.Finishing(ctx), body, opts.checking()); err == nil || last {
			return proved, err
		}
	}
}

// psdRescaled rounds v·top/largest to integers, and removes their common factor.
func psdRescaled(v []*big.Int, top, largest *big.Int) []*big.Rat {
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
		if vector[i] = zero; rounded[i].Sign() != 0 {
			vector[i] = new(big.Rat).SetFrac(&rounded[i], common)
		}
	}
	return vector
}
