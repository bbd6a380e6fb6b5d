package john

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/internal/num/arith"
)

// An arithmetic lets one Newton method run at every precision.
type arithmetic[T any] struct {
	arith.Kernels[T]
	threads int
}

func floats(threads int) arithmetic[float64] { return arithmetic[float64]{arith.Float64(), threads} }

// bigs returns an arithmetic whose factorisations fail once ctx has ended.
func bigs(ctx context.Context, bits, threads int) arithmetic[*big.Float] {
	return arithmetic[*big.Float]{arith.BigFloat(ctx, bits), threads}
}

// less is false if either number is NaN.
func (f arithmetic[T]) less(x, y T) bool { return f.Positive(f.Sub(y, x)) }

func (f arithmetic[T]) fromRat(x *big.Rat) T { return f.FromRat(x, 0) }

func (f arithmetic[T]) rat(x T) *big.Rat {
	exactly, _ := f.Big(x).Rat(nil)
	return exactly
}

// cholesky overwrites the lower triangle of a matrix from newMatrix, and reports whether it is positive definite.
func (f arithmetic[T]) cholesky(a [][]T) bool {
	n := len(a)
	return f.Cholesky(f.threads, arith.Matrix[T]{Rows: n, Cols: n, Stride: n, Data: a[0][:n*n]})
}

func (f arithmetic[T]) largest(values []T) T {
	best := values[0]
	for _, x := range values[1:] {
		best = larger(f, best, x)
	}
	return best
}
