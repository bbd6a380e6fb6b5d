package arith

import (
	"context"
	"math"
	"math/big"
)

// BigFloat returns kernels with a significand of so many bits, in which nil is 0.
// They are slow, so once ctx ends the matrix routines return early with no useful result.
func BigFloat(ctx context.Context, bits int) Kernels[*big.Float] {
	return bigs{bits: uint(bits), stopped: func() bool { return ctx.Err() != nil }}
}

type bigs struct {
	bits    uint
	stopped func() bool
}

var bigZero = new(big.Float)

func orZero(x *big.Float) *big.Float {
	if x == nil {
		return bigZero
	}
	return x
}

func isZero(x *big.Float) bool { return x == nil || x.Sign() == 0 }

func (k bigs) fresh() *big.Float { return new(big.Float).SetPrec(k.bits) }

func (k bigs) Bits() int                    { return int(k.bits) }
func (bigs) FromFloat(x float64) *big.Float { return floats{}.Big(x) }
func (bigs) Big(x *big.Float) *big.Float    { return new(big.Float).Copy(orZero(x)) }
func (bigs) Positive(x *big.Float) bool     { return orZero(x).Sign() > 0 }

func (k bigs) FromRat(x *big.Rat, exponent int) *big.Float { return scaledFloat(x, exponent, k.bits) }

func (k bigs) Round(x *big.Float, exponent int) *big.Int { return truncate(k.Big(x), exponent) }

func (bigs) Float(x *big.Float) float64 {
	value, _ := orZero(x).Float64()
	return value
}

func (bigs) Log2(x *big.Float) float64 {
	var mantissa big.Float
	exponent := orZero(x).MantExp(&mantissa)
	value, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(value))
}

func (k bigs) Add(x, y *big.Float) *big.Float { return k.fresh().Add(orZero(x), orZero(y)) }
func (k bigs) Sub(x, y *big.Float) *big.Float { return k.fresh().Sub(orZero(x), orZero(y)) }
func (k bigs) Mul(x, y *big.Float) *big.Float { return k.fresh().Mul(orZero(x), orZero(y)) }
func (k bigs) Neg(x *big.Float) *big.Float    { return k.fresh().Neg(orZero(x)) }

// Div and Sqrt give 0 where big.Float would panic or go on with an infinity.
func (k bigs) Div(x, y *big.Float) *big.Float {
	if isZero(y) {
		return nil
	}
	return k.fresh().Quo(orZero(x), y)
}

func (k bigs) Sqrt(x *big.Float) *big.Float {
	if !k.Positive(x) {
		return nil
	}
	return k.fresh().Sqrt(x)
}

// An accumulator sums products without allocating, which big.Float does when a result is also an operand.
type accumulator struct{ sum, spare, product *big.Float }

func (k bigs) accumulator() accumulator { return accumulator{k.fresh(), k.fresh(), k.fresh()} }

func (a *accumulator) add(x, y *big.Float) {
	if !isZero(x) && !isZero(y) {
		a.sum, a.spare = a.spare.Add(a.sum, a.product.Mul(x, y)), a.sum
	}
}

// take returns the sum and starts a new one.
func (a *accumulator) take() *big.Float {
	sum := new(big.Float).Set(a.sum)
	a.sum.SetInt64(0)
	return sum
}

func (a *accumulator) dot(x, y []*big.Float) *big.Float {
	for i := range x {
		a.add(x[i], y[i])
	}
	return a.take()
}

func (k bigs) Dot(x, y []*big.Float) *big.Float {
	sum := k.accumulator()
	return sum.dot(x, y)
}

func (k bigs) Axpy(alpha *big.Float, x, y []*big.Float) {
	product := k.fresh()
	for i := range x {
		if !isZero(x[i]) {
			y[i] = k.Add(y[i], product.Mul(orZero(alpha), x[i]))
		}
	}
}

func (k bigs) Scale(alpha *big.Float, x []*big.Float) {
	for i := range x {
		x[i] = k.Mul(alpha, x[i])
	}
}

func (k bigs) SparseAxpy(alpha *big.Float, index []int32, value, y []*big.Float) {
	product := k.fresh()
	for at, i := range index {
		y[i] = k.Add(y[i], product.Mul(orZero(alpha), orZero(value[at])))
	}
}

func (k bigs) AddRows(dst []*big.Float, a *Sparse[*big.Float], rows int, x []*big.Float) {
	sum := k.accumulator()
	for row, target := range a.Target[:rows] {
		sum.sum.Set(orZero(dst[target]))
		index, value := a.Row(row)
		for at, i := range index {
			sum.add(value[at], x[i])
		}
		dst[target] = sum.take()
	}
}

func (k bigs) Fold(dst []*big.Float, row, col []int32, g Matrix[*big.Float]) {
	for at := range dst {
		i, j := int(row[at]), int(col[at])
		dst[at] = k.Add(g.Data[i*g.Stride+j], g.Data[j*g.Stride+i])
	}
}

func (k bigs) FoldProduct(dst []*big.Float, row, col []int32, p, q Matrix[*big.Float]) {
	sum := k.accumulator()
	for at := range dst {
		for t := range p.Rows {
			left, right := p.Row(t), q.Row(t)
			sum.add(left[row[at]], right[col[at]])
			sum.add(left[col[at]], right[row[at]])
		}
		dst[at] = sum.take()
	}
}
