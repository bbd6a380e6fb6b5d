package dd

import (
	"math"

	"github.com/conecert/conecert/internal/num/blocked"
)

// This file holds the plain twins of the assembly kernels.

var (
	isa    = blocked.Best()
	engine = newEngine(isa)
)

func plainEngine() *blocked.Engine[Float] {
	one := Float{Hi: 1}
	return &blocked.Engine[Float]{
		TileRows: 4, TileCols: 4, Depth: 192, Width: 96, Leaf: 64, Grain: 3000, One: one, MinusOne: one.Neg(),
		Tile: tilePlain, Diagonal: blocked.DiagonalByRows(axpy, scale, Float.Neg, one.Div), Factor: factor,
		Copy: blocked.CopyPlain[Float], Transpose: blocked.TransposePlain[Float], Scale: scale,
	}
}

func tilePlain(m, n, k int, a []Float, aRow, aCol int, b []Float, bRow int, c []Float, cRow, first int, alpha, beta Float) {
	for i := range m {
		var storage [4]Float
		sums := storage[:max(0, min(n, first+i))]
		for l := range k {
			axpyPlain(a[i*aRow+l*aCol], b[l*bRow:][:len(sums)], sums)
		}
		for j, sum := range sums {
			sum = sum.Mul(alpha)
			if beta.Hi != 0 {
				sum = sum.AddMul(beta, c[i*cRow+j])
			}
			c[i*cRow+j] = sum
		}
	}
}

// factor is Cholesky's method on a few rows.
func factor(n int, a []Float, aRow int) bool {
	for i := range n {
		row := a[i*aRow:][:i+1]
		for j, sum := range row {
			other := a[j*aRow:]
			for l, v := range row[:j] {
				sum = sum.AddMul(v.Neg(), other[l])
			}
			switch {
			case j < i:
				row[j] = sum.Div(other[j])
			case sum.Hi > 0 && sum.Hi <= math.MaxFloat64:
				row[j] = sum.Sqrt()
			default:
				return false
			}
		}
	}
	return true
}

func dotPlain(x, y []Float) (hi, lo float64) {
	var sum Float
	for i, v := range x {
		sum = sum.AddMul(v, y[i])
	}
	return sum.Hi, sum.Lo
}

func axpyPlain(alpha Float, x, y []Float) {
	for i, v := range x {
		y[i] = y[i].AddMul(alpha, v)
	}
}

func scalePlain(alpha Float, x []Float) {
	for i, v := range x {
		x[i] = v.Mul(alpha)
	}
}
