package arith

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/internal/num/dd"
	"github.com/conecert/conecert/internal/num/precision"
)

// DoubleDouble returns the kernels of numbers that are the sum of two float64.
func DoubleDouble() Kernels[dd.Float] { return doubles{} }

type doubles struct{}

func (doubles) Bits() int                    { return precision.DoubleDouble }
func (doubles) FromFloat(x float64) dd.Float { return dd.Float{Hi: x} }
func (doubles) Float(x dd.Float) float64     { return x.Hi }
func (doubles) Log2(x dd.Float) float64      { return math.Log2(math.Abs(x.Hi)) }
func (doubles) Positive(x dd.Float) bool     { return x.Hi > 0 }
func (doubles) Add(x, y dd.Float) dd.Float   { return x.Add(y) }
func (doubles) Sub(x, y dd.Float) dd.Float   { return x.Sub(y) }
func (doubles) Mul(x, y dd.Float) dd.Float   { return x.Mul(y) }
func (doubles) Div(x, y dd.Float) dd.Float   { return x.Div(y) }
func (doubles) Neg(x dd.Float) dd.Float      { return x.Neg() }
func (doubles) Sqrt(x dd.Float) dd.Float     { return x.Sqrt() }

func (doubles) FromRat(x *big.Rat, exponent int) dd.Float {
	if p, q, short := shortFraction(x); short {
		hi := p / q
		return dd.Float{Hi: math.Ldexp(hi, exponent), Lo: math.Ldexp(math.FMA(-hi, q, p)/q, exponent)}
	}
	if whole, fraction, scale, fits := wordQuotient(x); fits {
		const lowBits = 1<<11 - 1 // the rest of whole is a float64
		sign, top, rest := float64(x.Sign()), float64(whole&^lowBits), float64(whole&lowBits)
		hi := top + rest
		lo := (rest - (hi - top)) + float64(fraction)*0x1p-64
		sum := hi + lo
		if scaled := math.Ldexp(sign*sum, scale+exponent); !math.IsInf(scaled, 0) {
			return dd.Float{Hi: scaled, Lo: math.Ldexp(sign*(lo-(sum-hi)), scale+exponent)}
		}
	}
	value := scaledFloat(x, exponent, 128)
	hi, _ := value.Float64()
	if math.IsInf(hi, 0) {
		return dd.Float{Hi: hi}
	}
	lo, _ := value.Sub(value, big.NewFloat(hi)).Float64()
	return dd.Float{Hi: hi, Lo: lo}
}

func (doubles) Big(x dd.Float) *big.Float {
	return new(big.Float).SetPrec(128).Add(floats{}.Big(x.Hi), floats{}.Big(x.Lo))
}

func (k doubles) Round(x dd.Float, exponent int) *big.Int {
	hi := math.Ldexp(x.Hi, exponent)
	if whole := math.Trunc(hi); math.Abs(whole) < 1<<62 {
		return big.NewInt(int64(whole) + int64(math.Round(hi-whole+math.Ldexp(x.Lo, exponent))))
	}
	return truncate(k.Big(x), exponent)
}

func (doubles) Dot(x, y []dd.Float) dd.Float         { return dd.Dot(x, y) }
func (doubles) Axpy(alpha dd.Float, x, y []dd.Float) { dd.Axpy(alpha, x, y) }
func (doubles) Scale(alpha dd.Float, x []dd.Float)   { dd.Scale(alpha, x) }
func (doubles) Symmetrize(a Matrix[dd.Float])        { dd.Symmetrize(dd.Matrix(a)) }

func (doubles) SparseAxpy(alpha dd.Float, index []int32, value, y []dd.Float) {
	for k, i := range index {
		y[i] = y[i].AddMul(alpha, value[k])
	}
}

func (doubles) AddRows(dst []dd.Float, a *Sparse[dd.Float], rows int, x []dd.Float) {
	for k, target := range a.Target[:rows] {
		index, value := a.Row(k)
		dst[target] = dst[target].Add(dd.SparseDot(index, value, x))
	}
}

func (doubles) MultiplySparse(dst Matrix[dd.Float], start, index []int32, value []dd.Float, b Matrix[dd.Float]) {
	dd.MultiplySparse(dd.Matrix(dst), start, index, value, dd.Matrix(b))
}

func (doubles) Fold(dst []dd.Float, row, col []int32, g Matrix[dd.Float]) {
	for k := range dst {
		i, j := int(row[k]), int(col[k])
		dst[k] = g.Data[i*g.Stride+j].Add(g.Data[j*g.Stride+i])
	}
}

func (doubles) FoldProduct(dst []dd.Float, row, col []int32, p, q Matrix[dd.Float]) {
	clear(dst)
	for t := range p.Rows {
		left, right := p.Row(t), q.Row(t)
		for k := range dst {
			i, j := row[k], col[k]
			dst[k] = dst[k].AddMul(left[i], right[j]).AddMul(left[j], right[i])
		}
	}
}

func (doubles) Gemv(alpha dd.Float, a Matrix[dd.Float], x []dd.Float, beta dd.Float, y []dd.Float) {
	dd.Gemv(false, alpha, dd.Matrix(a), x, beta, y)
}

func (doubles) Gemm(threads int, transA, transB bool, alpha dd.Float, a, b Matrix[dd.Float], beta dd.Float, c Matrix[dd.Float]) {
	dd.Gemm(threads, transA, transB, alpha, dd.Matrix(a), dd.Matrix(b), beta, dd.Matrix(c))
}

func (doubles) Trsv(trans bool, l Matrix[dd.Float], x []dd.Float) { dd.Trsv(trans, dd.Matrix(l), x) }

func (doubles) SolveRows(threads int, l, b Matrix[dd.Float]) {
	dd.Trsm(threads, true, true, dd.Matrix(l), dd.Matrix(b))
}

func (doubles) Cholesky(threads int, a Matrix[dd.Float]) bool {
	return dd.Cholesky(threads, dd.Matrix(a))
}
func (doubles) Inverse(threads int, l Matrix[dd.Float]) { dd.Inverse(threads, dd.Matrix(l)) }
