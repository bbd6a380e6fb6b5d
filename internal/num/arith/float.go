package arith

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
)

// Float64 returns the kernels of the machine's own numbers.
func Float64() Kernels[float64] { return floats{} }

type floats struct{}

func (floats) Bits() int                   { return precision.Float }
func (floats) FromFloat(x float64) float64 { return x }
func (floats) Float(x float64) float64     { return x }
func (floats) Log2(x float64) float64      { return math.Log2(math.Abs(x)) }
func (floats) Positive(x float64) bool     { return x > 0 }
func (floats) Add(x, y float64) float64    { return x + y }
func (floats) Sub(x, y float64) float64    { return x - y }
func (floats) Mul(x, y float64) float64    { return x * y }
func (floats) Div(x, y float64) float64    { return x / y }
func (floats) Neg(x float64) float64       { return -x }
func (floats) Sqrt(x float64) float64      { return math.Sqrt(x) }

func (floats) FromRat(x *big.Rat, exponent int) float64 {
	if p, q, short := shortFraction(x); short {
		return math.Ldexp(p/q, exponent)
	}
	if whole, fraction, scale, fits := wordQuotient(x); fits {
		// The last bit is far below the 53 that are kept, and enough to break a tie.
		return math.Ldexp(float64(x.Sign())*float64(whole|min(fraction, 1)), scale+exponent)
	}
	value, _ := scaledFloat(x, exponent, 53).Float64()
	return value
}

// wordQuotient returns |x|/2^scale to 63 or 64 bits before the point and 64 after it, if its numerator
// and the odd part of its denominator each fit a word. So do the decimals that solvers print.
func wordQuotient(x *big.Rat) (whole, fraction uint64, scale int, fits bool) {
	twos := x.Denom().TrailingZeroBits()
	if x.Sign() == 0 || x.Num().BitLen() > 64 || x.Denom().BitLen() > 64+int(twos) {
		return 0, 0, 0, false
	}
	var word big.Int
	p := word.Abs(x.Num()).Uint64()
	q := word.Rsh(x.Denom(), twos).Uint64()
	pShift, qShift := bits.LeadingZeros64(p), bits.LeadingZeros64(q)
	p, q = p<<pShift, q<<qShift
	whole, remainder := bits.Div64(p>>1, p<<63, q)
	fraction, _ = bits.Div64(remainder, 0, q) // 0 only if the remainder is
	return whole, fraction, qShift - pShift - 63 - int(twos), true
}

// shortFraction returns the numerator and denominator of x if float64 holds both exactly.
func shortFraction(x *big.Rat) (p, q float64, short bool) {
	if x.Num().BitLen() > 53 {
		return 0, 0, false
	}
	if x.IsInt() {
		return float64(x.Num().Int64()), 1, true
	}
	return float64(x.Num().Int64()), float64(x.Denom().Int64()), x.Denom().BitLen() <= 53
}

func scaledFloat(x *big.Rat, exponent int, bits uint) *big.Float {
	value := new(big.Float).SetPrec(bits).SetRat(x)
	return value.SetMantExp(value, exponent)
}

func (floats) Big(x float64) *big.Float {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		x = 0
	}
	return big.NewFloat(x)
}

func (k floats) Round(x float64, exponent int) *big.Int { return truncate(k.Big(x), exponent) }

// truncate changes x.
func truncate(x *big.Float, exponent int) *big.Int {
	n, _ := x.SetMantExp(x, exponent).Int(nil)
	return n
}

func (floats) Dot(x, y []float64) float64         { return dense.Dot(x, y) }
func (floats) Axpy(alpha float64, x, y []float64) { dense.Axpy(alpha, x, y) }
func (floats) Scale(alpha float64, x []float64)   { dense.Scale(alpha, x) }
func (floats) Symmetrize(a Matrix[float64])       { dense.Symmetrize(dense.Matrix(a)) }

func (floats) SparseAxpy(alpha float64, index []int32, value, y []float64) {
	for k, v := range value[:len(index)] {
		y[index[k]] += alpha * v
	}
}

// longRow is the length from which a call to a vector kernel pays.
const longRow = 16

func (floats) AddRows(dst []float64, a *Sparse[float64], rows int, x []float64) {
	index, value, ends := a.Index, a.Value[:len(a.Index)], a.Start[1:rows+1]
	at := 0
	for k, target := range a.Target[:rows] {
		end, sum := int(ends[k]), 0.0
		switch {
		case end-at < longRow:
			for ; at < end; at++ {
				sum += value[at] * x[index[at]]
			}
		case int(index[end-1]-index[at]) == end-1-at:
			sum = dense.Dot(value[at:end], x[index[at]:])
		default:
			sum = dense.SparseDot(index[at:end], value[at:end], x)
		}
		dst[target] += sum
		at = end
	}
}

func (floats) MultiplySparse(dst Matrix[float64], start, index []int32, value []float64, b Matrix[float64]) {
	dense.MultiplySparse(dense.Matrix(dst), start, index, value, dense.Matrix(b))
}

func (floats) Fold(dst []float64, row, col []int32, g Matrix[float64]) {
	row, col = row[:len(dst)], col[:len(dst)]
	for k := range dst {
		i, j := int(row[k]), int(col[k])
		dst[k] = g.Data[i*g.Stride+j] + g.Data[j*g.Stride+i]
	}
}

func (floats) FoldProduct(dst []float64, row, col []int32, p, q Matrix[float64]) {
	row, col = row[:len(dst)], col[:len(dst)]
	clear(dst)
	t := 0
	for ; t+1 < p.Rows; t += 2 {
		p0 := p.Row(t)
		p1, q0, q1 := p.Row(t + 1)[:len(p0)], q.Row(t)[:len(p0)], q.Row(t + 1)[:len(p0)]
		for k := range dst {
			i, j := row[k], col[k]
			dst[k] += (p0[i]*q0[j] + p0[j]*q0[i]) + (p1[i]*q1[j] + p1[j]*q1[i])
		}
	}
	if t < p.Rows {
		p0 := p.Row(t)
		q0 := q.Row(t)[:len(p0)]
		for k := range dst {
			i, j := row[k], col[k]
			dst[k] += p0[i]*q0[j] + p0[j]*q0[i]
		}
	}
}

func (floats) Gemv(alpha float64, a Matrix[float64], x []float64, beta float64, y []float64) {
	dense.Gemv(false, alpha, dense.Matrix(a), x, beta, y)
}

func (floats) Gemm(threads int, transA, transB bool, alpha float64, a, b Matrix[float64], beta float64, c Matrix[float64]) {
	dense.Gemm(threads, transA, transB, alpha, dense.Matrix(a), dense.Matrix(b), beta, dense.Matrix(c))
}

func (floats) Trsv(trans bool, l Matrix[float64], x []float64) { dense.Trsv(trans, dense.Matrix(l), x) }

func (floats) SolveRows(threads int, l, b Matrix[float64]) {
	dense.Trsm(threads, true, true, dense.Matrix(l), dense.Matrix(b))
}

func (floats) Cholesky(threads int, a Matrix[float64]) bool {
	return dense.Cholesky(threads, dense.Matrix(a))
}

func (floats) Inverse(threads int, l Matrix[float64]) { dense.Inverse(threads, dense.Matrix(l)) }
