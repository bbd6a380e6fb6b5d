package eigenvalues

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
)

// A matrix holds fixed-point numbers by rows. Entries may be shared, so they are replaced, not changed.
type matrix [][]*big.Int

func zeros(rows, cols int) matrix {
	m := make(matrix, rows)
	for i := range m {
		m[i] = slices.Repeat([]*big.Int{new(big.Int)}, cols)
	}
	return m
}

func (m matrix) transposed() matrix {
	t := zeros(len(m[0]), len(m))
	for i, row := range m {
		for j, x := range row {
			t[j][i] = x
		}
	}
	return t
}

func (m matrix) bits() int { return bignum.MaxBits(m...) }

// shifted returns m·2^k, rounded down.
func (m matrix) shifted(k int) matrix {
	if k == 0 {
		return m
	}
	result := zeros(len(m), len(m[0]))
	for i, row := range m {
		for j, x := range row {
			if x.Sign() != 0 {
				result[i][j] = bignum.Shift(x, k)
			}
		}
	}
	return result
}

// withoutTrailingZeros returns m/2^k for the greatest k that leaves integers.
func (m matrix) withoutTrailingZeros() (short matrix, k int) {
	k = m.bits()
	for _, row := range m {
		for _, x := range row {
			if x.Sign() != 0 {
				k = min(k, int(x.TrailingZeroBits()))
			}
		}
	}
	return m.shifted(-k), k
}

// floats returns m/2^exponent, with the exponent that brings every entry below 1.
func (m matrix) floats() (f dense.Matrix, exponent int) {
	f, exponent = dense.New(len(m), len(m[0])), m.bits()
	var top big.Int
	for i, row := range m {
		for j, x := range row {
			dropped := max(x.BitLen()-62, 0)
			f.Row(i)[j] = math.Ldexp(float64(top.Rsh(x, uint(dropped)).Int64()), dropped-exponent)
		}
	}
	return f, exponent
}

// fromFloat returns an integer nearest to x·2^k.
func fromFloat(x float64, k int) *big.Int {
	fraction, exponent := math.Frexp(x)
	if exponent+k < 62 {
		return big.NewInt(int64(math.Round(math.Ldexp(fraction, exponent+k))))
	}
	return bignum.Shift(big.NewInt(int64(fraction*0x1p53)), exponent+k-53)
}

// products returns the dot product of each row of left with each row of right.
func products(ctx context.Context, left, right matrix, threads int) matrix {
	const longestPacked = 1024 // past this, math/big is as fast, and gains from short and zero entries
	result := zeros(len(left), len(right))
	var packed *exact.Rows
	if min(len(left), len(right)) > 1 && max(left.bits(), right.bits()) <= longestPacked {
		packed = exact.NewRows(slices.Concat(left, right))
	}
	dense.Parallel(threads, len(right), func(_, j int) {
		var product big.Int
		for i := 0; i < len(left) && ctx.Err() == nil; i++ {
			sum := new(big.Int)
			result[i][j] = sum
			if packed != nil {
				packed.Dot(sum, i, len(left)+j)
				continue
			}
			for k, x := range right[j] {
				if x.Sign() != 0 {
					sum.Add(sum, product.Mul(x, left[i][k]))
				}
			}
		}
	})
	return result
}
