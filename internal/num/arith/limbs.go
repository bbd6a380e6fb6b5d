package arith

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/internal/num/limbs"
)

// Limbs returns kernels of at least so many bits, which are at most limbs.MostBits.
// Like those of BigFloat, its matrix routines return early once ctx ends.
func Limbs(ctx context.Context, bits int) Kernels[limbs.Float] {
	return fixed{p: limbs.For(bits), stopped: func() bool { return ctx.Err() != nil }}
}

type fixed struct {
	p       limbs.Precision
	stopped func() bool
}

type long = limbs.Float

var longOne, longMinusOne, longHalf = limbs.Scaled(1, 0), limbs.Scaled(-1, 0), limbs.Scaled(0.5, 0)

func (k fixed) sum() limbs.Sum { return limbs.Sum{Precision: k.p} }

func (k fixed) Bits() int                         { return k.p.Bits() }
func (fixed) FromFloat(x float64) long            { return limbs.Scaled(x, 0) }
func (fixed) Float(x long) float64                { return math.Ldexp(x.Split()) }
func (fixed) Round(x long, exponent int) *big.Int { return truncate(x.Big(), exponent) }
func (fixed) Positive(x long) bool                { return x.Sign() > 0 }
func (k fixed) Add(x, y long) long                { return k.p.AddMul(&x, &longOne, &y) }
func (k fixed) Sub(x, y long) long                { return k.p.AddMul(&x, &longMinusOne, &y) }
func (k fixed) Mul(x, y long) long                { return k.p.Mul(&x, &y) }
func (k fixed) AddMul(x, a, b long) long          { return k.p.AddMul(&x, &a, &b) }
func (k fixed) Div(x, y long) long                { return k.Mul(x, k.p.Inverse(&y)) }
func (fixed) Neg(x long) long                     { return x.Neg() }
func (k fixed) Sqrt(x long) long                  { return k.p.Sqrt(&x) }
func (k fixed) Exp(x long) long                   { return exponential(k, x) }
func (k fixed) Log(x long) long                   { return logarithm(k, x) }

// Big gives every number the same precision, which callers go on computing in.
func (k fixed) Big(x long) *big.Float { return x.Big().SetPrec(uint(k.p) * 64) }

func (k fixed) FromRat(x *big.Rat, exponent int) long {
	return k.p.FromBig(scaledFloat(x, exponent, uint(k.p)*64))
}

func (fixed) Log2(x long) float64 {
	fraction, exponent := x.Split()
	return float64(exponent) + math.Log2(math.Abs(fraction))
}

func (k fixed) Multiply(dst, x, y []long) { pairwise(dst, x, y, k.Mul) }
func (k fixed) Divide(dst, x, y []long)   { pairwise(dst, x, y, k.Div) }
func (k fixed) Least(x []long) float64    { return least(k, x) }

func (k fixed) Combine(dst []long, a long, x []long, b long, y []long) {
	sum := k.sum()
	for i := range dst {
		sum.AddProduct(&a, &x[i])
		sum.AddProduct(&b, &y[i])
		dst[i] = sum.Take()
	}
}

func (fixed) Largest(x []long) long {
	most, top := 0.0, math.MinInt32/2
	for i := range x {
		if fraction, exponent := x[i].Split(); fraction != 0 && (exponent > top || exponent == top && math.Abs(fraction) > most) {
			most, top = math.Abs(fraction), exponent
		}
	}
	return limbs.Scaled(most, top)
}

func addProducts(sum *limbs.Sum, x, y []long) {
	for i := range x {
		sum.AddProduct(&x[i], &y[i])
	}
}

func (k fixed) Dot(x, y []long) long {
	sum := k.sum()
	addProducts(&sum, x, y)
	return sum.Take()
}

// addMul adds a·x to y, with an empty sum for scratch.
func addMul(sum *limbs.Sum, y, a, x *long) {
	if x.Sign() != 0 {
		sum.AddProduct(a, x)
		sum.Add(y)
		*y = sum.Take()
	}
}

func (k fixed) Axpy(alpha long, x, y []long) {
	sum := k.sum()
	for i := range x {
		addMul(&sum, &y[i], &alpha, &x[i])
	}
}

func (k fixed) Scale(alpha long, x []long) {
	switch alpha {
	case long{}:
		clear(x)
	case longMinusOne:
		for i := range x {
			x[i] = x[i].Neg()
		}
	default:
		sum := k.sum()
		for i := range x {
			sum.AddProduct(&alpha, &x[i])
			x[i] = sum.Take()
		}
	}
}

func (k fixed) SparseAxpy(alpha long, index []int32, value, y []long) {
	sum := k.sum()
	for at, i := range index {
		addMul(&sum, &y[i], &alpha, &value[at])
	}
}

func (k fixed) AddRows(dst []long, a *Sparse[long], rows int, x []long) {
	sum := k.sum()
	for row, target := range a.Target[:rows] {
		index, value := a.Row(row)
		for at, i := range index {
			sum.AddProduct(&value[at], &x[i])
		}
		sum.Add(&dst[target])
		dst[target] = sum.Take()
	}
}

func (k fixed) Fold(dst []long, row, col []int32, g Matrix[long]) {
	sum := k.sum()
	for at := range dst {
		i, j := int(row[at]), int(col[at])
		sum.Add(&g.Data[i*g.Stride+j])
		sum.Add(&g.Data[j*g.Stride+i])
		dst[at] = sum.Take()
	}
}

func (k fixed) FoldProduct(dst []long, row, col []int32, p, q Matrix[long]) {
	sum := k.sum()
	for at := range dst {
		for t := range p.Rows {
			left, right := p.Row(t), q.Row(t)
			sum.AddProduct(&left[row[at]], &right[col[at]])
			sum.AddProduct(&left[col[at]], &right[row[at]])
		}
		dst[at] = sum.Take()
	}
}
