package arith

import (
	"math/big"

	"github.com/conecert/conecert/internal/num/dense"
)

type bigMatrix = Matrix[*big.Float]

func (k bigs) Symmetrize(a bigMatrix) {
	for i := range a.Rows {
		for j := range i {
			mean := k.Add(a.Row(i)[j], a.Row(j)[i])
			a.Row(i)[j], a.Row(j)[i] = mean.SetMantExp(mean, -1), mean
		}
	}
}

// eachRow runs body on the rows from..to-1 in parallel.
func (k bigs) eachRow(threads, from, to int, body func(sum *accumulator, i int)) {
	if to-from < 8 {
		threads = 1
	}
	dense.Parallel(threads, to-from, func(_, i int) {
		if sum := k.accumulator(); !k.stopped() {
			body(&sum, from+i)
		}
	})
}

func (k bigs) blend(alpha, product, beta, old *big.Float) *big.Float {
	product = k.Mul(alpha, product)
	if isZero(beta) {
		return product
	}
	return k.Add(product, k.Mul(beta, old))
}

func (k bigs) Gemv(alpha *big.Float, a bigMatrix, x []*big.Float, beta *big.Float, y []*big.Float) {
	sum := k.accumulator()
	for i := range a.Rows {
		y[i] = k.blend(alpha, sum.dot(a.Row(i), x), beta, y[i])
	}
}

func transposed(a bigMatrix) bigMatrix {
	t := NewMatrix[*big.Float](a.Cols, a.Rows)
	for i := range a.Rows {
		for j, x := range a.Row(i) {
			t.Data[j*t.Stride+i] = x
		}
	}
	return t
}

func (k bigs) Gemm(threads int, transA, transB bool, alpha *big.Float, a, b bigMatrix, beta *big.Float, c bigMatrix) {
	if transA {
		a = transposed(a)
	}
	if !transB {
		b = transposed(b)
	}
	k.eachRow(threads, 0, c.Rows, func(sum *accumulator, i int) {
		row := c.Row(i)
		for j := range row {
			row[j] = k.blend(alpha, sum.dot(a.Row(i), b.Row(j)), beta, row[j])
		}
	})
}

func (k bigs) MultiplySparse(dst bigMatrix, start, index []int32, value []*big.Float, b bigMatrix) {
	for r := range dst.Rows {
		clear(dst.Row(r))
		for at := start[r]; at < start[r+1]; at++ {
			k.Axpy(value[at], b.Row(int(index[at])), dst.Row(r))
		}
	}
}

func (k bigs) Trsv(trans bool, l bigMatrix, x []*big.Float) {
	sum := k.accumulator()
	for step := range l.Rows {
		i := step
		if trans {
			i = l.Rows - 1 - step
			for j := i + 1; j < l.Rows; j++ {
				sum.add(l.Data[j*l.Stride+i], x[j])
			}
		} else {
			for j, entry := range l.Row(i)[:i] {
				sum.add(entry, x[j])
			}
		}
		x[i] = k.Div(k.Sub(x[i], sum.take()), l.Row(i)[i])
	}
}

func (k bigs) SolveRows(threads int, l, b bigMatrix) {
	k.eachRow(threads, 0, b.Rows, func(_ *accumulator, i int) { k.Trsv(false, l, b.Row(i)) })
}

func (k bigs) Cholesky(threads int, a bigMatrix) bool {
	for j := range a.Rows {
		pivotRow := a.Row(j)
		pivot := k.Sub(pivotRow[j], k.Dot(pivotRow[:j], pivotRow))
		if !k.Positive(pivot) || k.stopped() {
			return false
		}
		pivotRow[j] = k.Sqrt(pivot)
		k.eachRow(threads, j+1, a.Rows, func(sum *accumulator, i int) {
			row := a.Row(i)
			row[j] = k.Div(k.Sub(row[j], sum.dot(row[:j], pivotRow)), pivotRow[j])
		})
	}
	return true
}

func (k bigs) Inverse(threads int, l bigMatrix) {
	columns := NewMatrix[*big.Float](l.Rows, l.Rows) // of l⁻¹
	for i := range l.Rows {
		columns.Row(i)[i] = big.NewFloat(1)
	}
	k.SolveRows(threads, l, columns)
	k.eachRow(threads, 0, l.Rows, func(sum *accumulator, i int) {
		for j := range i + 1 {
			entry := sum.dot(columns.Row(i)[i:], columns.Row(j)[i:])
			l.Row(i)[j], l.Row(j)[i] = entry, entry
		}
	})
}
