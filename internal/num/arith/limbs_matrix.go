package arith

import (
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/limbs"
)

type longMatrix = Matrix[long]

func (k fixed) Symmetrize(a longMatrix) {
	for i := range a.Rows {
		for j := range i {
			mean := k.Mul(longHalf, k.Add(a.Row(i)[j], a.Row(j)[i]))
			a.Row(i)[j], a.Row(j)[i] = mean, mean
		}
	}
}

// eachRow runs body on the rows from..to-1, in parallel if the products of one row repay it.
func (k fixed) eachRow(threads, from, to, products int, body func(sum *limbs.Sum, i int)) {
	const worthThreads = 2000
	if (to-from)*products < worthThreads {
		threads = 1
	}
	sums := make([]struct {
		limbs.Sum
		_ [128]byte // so that no two workers write to one cache line
	}, max(threads, 1))
	for i := range sums {
		sums[i].Precision = k.p
	}
	dense.Parallel(threads, to-from, func(worker, i int) {
		if products < worthThreads || !k.stopped() {
			body(&sums[worker].Sum, from+i)
		}
	})
}

func (k fixed) Gemv(alpha long, a longMatrix, x []long, beta long, y []long) {
	k.Scale(beta, y[:a.Rows])
	for i := range a.Rows {
		y[i] = k.AddMul(y[i], alpha, k.Dot(a.Row(i), x))
	}
}

// byRows returns a, or its transpose, and the length of the rows.
func byRows(a longMatrix, trans bool) (limbs.Factor, int) {
	if trans {
		return limbs.Factor{Rows: a.Cols, RowStep: 1, Step: a.Stride, Data: a.Data}, a.Rows
	}
	return limbs.Factor{Rows: a.Rows, RowStep: a.Stride, Step: 1, Data: a.Data}, a.Cols
}

func (k fixed) Gemm(threads int, transA, transB bool, alpha long, a, b longMatrix, beta long, c longMatrix) {
	for i := 0; i < c.Rows && beta != longOne; i++ {
		k.Scale(beta, c.Row(i))
	}
	plain := alpha == longOne
	k.addProduct(threads, transA, transB, a, b, func(i, j int, part *long) {
		if entry := &c.Row(i)[j]; plain && entry.Sign() == 0 {
			*entry = *part
		} else {
			*entry = k.p.AddMul(entry, &alpha, part)
		}
	})
}

// addProduct hands each entry of the product to add, in one or more parts.
func (k fixed) addProduct(threads int, transA, transB bool, a, b longMatrix, add func(i, j int, part *long)) {
	left, depth := byRows(a, transA)
	right, _ := byRows(b, !transB)
	if limbs.SplitPays(left.Rows, right.Rows, depth) {
		k.p.Split(threads, left, right, depth, k.stopped, add)
		return
	}
	k.eachRow(threads, 0, left.Rows, right.Rows*depth, func(sum *limbs.Sum, i int) {
		var part long
		for j := range right.Rows {
			for t := range depth {
				sum.AddProduct(left.At(i, t), right.At(j, t))
			}
			part = sum.Take()
			add(i, j, &part)
		}
	})
}

func (k fixed) MultiplySparse(dst longMatrix, start, index []int32, value []long, b longMatrix) {
	sum := k.sum()
	for r := range dst.Rows {
		for j := range dst.Cols {
			for at := start[r]; at < start[r+1]; at++ {
				sum.AddProduct(&value[at], &b.Data[int(index[at])*b.Stride+j])
			}
			dst.Row(r)[j] = sum.Take()
		}
	}
}

// negatedInverses returns −1 over each diagonal entry.
func (k fixed) negatedInverses(l longMatrix) []long {
	inverses := make([]long, l.Rows)
	for i := range inverses {
		inverses[i] = k.p.Inverse(&l.Row(i)[i]).Neg()
	}
	return inverses
}

// substitute sets x to (x − sum)/pivot, given −1/pivot.
func (k fixed) substitute(sum *limbs.Sum, x, negatedInverse *long) {
	sum.AddProduct(&longMinusOne, x)
	rest := sum.Take()
	sum.AddProduct(&rest, negatedInverse)
	*x = sum.Take()
}

// forward overwrites x with l⁻¹x.
func (k fixed) forward(sum *limbs.Sum, l longMatrix, inverses, x []long) {
	for i := range l.Rows {
		addProducts(sum, l.Row(i)[:i], x)
		k.substitute(sum, &x[i], &inverses[i])
	}
}

func (k fixed) Trsv(trans bool, l longMatrix, x []long) {
	sum, inverses := k.sum(), k.negatedInverses(l)
	if !trans {
		k.forward(&sum, l, inverses, x)
		return
	}
	for i := l.Rows - 1; i >= 0; i-- {
		for j := i + 1; j < l.Rows; j++ {
			sum.AddProduct(&l.Data[j*l.Stride+i], &x[j])
		}
		k.substitute(&sum, &x[i], &inverses[i])
	}
}

// panelWidth is the number of columns of a triangle that are worked on with single products.
const panelWidth = 24

func (k fixed) SolveRows(threads int, l, b longMatrix) {
	for first := 0; first < l.Rows && b.Rows > 0 && !k.stopped(); first += panelWidth {
		width := min(panelWidth, l.Rows-first)
		panel, corner := b.View(0, first, b.Rows, width), l.View(first, first, width, width)
		if first > 0 {
			k.Gemm(threads, false, true, longMinusOne, b.View(0, 0, b.Rows, first), l.View(first, 0, width, first), longOne, panel)
		}
		inverses := k.negatedInverses(corner)
		k.eachRow(threads, 0, b.Rows, width*width/2, func(sum *limbs.Sum, i int) { k.forward(sum, corner, inverses, panel.Row(i)) })
	}
}

func (k fixed) Cholesky(threads int, a longMatrix) bool {
	for first := 0; first < a.Rows; first += panelWidth {
		width, height := min(panelWidth, a.Rows-first), a.Rows-first
		panel, done := a.View(first, first, height, width), a.View(first, 0, height, first)
		if first > 0 {
			k.addProduct(threads, false, true, done, done.View(0, 0, width, first), func(i, j int, part *long) {
				if j <= i {
					panel.Row(i)[j] = k.p.AddMul(&panel.Row(i)[j], &longMinusOne, part)
				}
			})
		}
		sum, inverses := k.sum(), make([]long, width)
		for i := range width {
			row := panel.Row(i)
			k.forward(&sum, panel.View(0, 0, i, i), inverses, row)
			pivot := k.Sub(row[i], k.Dot(row[:i], row))
			if pivot.Sign() <= 0 {
				return false
			}
			row[i] = k.Sqrt(pivot)
			inverses[i] = k.p.Inverse(&row[i]).Neg()
		}
		corner := panel.View(0, 0, width, width)
		k.eachRow(threads, width, height, width*width/2, func(sum *limbs.Sum, i int) { k.forward(sum, corner, inverses, panel.Row(i)) })
		if k.stopped() {
			return false
		}
	}
	return true
}

func (k fixed) Inverse(threads int, l longMatrix) {
	n, inverses := l.Rows, k.negatedInverses(l)
	columns := NewMatrix[long](n, n) // of l⁻¹
	k.eachRow(threads, 0, n, n*n/6, func(sum *limbs.Sum, i int) {
		columns.Row(i)[i] = longOne
		k.forward(sum, l.View(i, i, n-i, n-i), inverses[i:], columns.Row(i)[i:])
	})
	k.eachRow(threads, 0, n, n*n/6, func(sum *limbs.Sum, i int) {
		for j := range i + 1 {
			addProducts(sum, columns.Row(i)[i:], columns.Row(j)[i:])
			entry := sum.Take()
			l.Row(i)[j], l.Row(j)[i] = entry, entry
		}
	})
}
