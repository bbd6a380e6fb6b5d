package dd

import "github.com/conecert/conecert/internal/num/blocked"

// FoldProducts is blocked.FoldProducts with the fastest kernel.
func FoldProducts(dst Matrix, row, col []int32, p, q Matrix, n int) {
	blocked.FoldProducts(foldProducts, dst, row, col, p, q, n)
}

// AddSparseRows is blocked.AddSparseRows with the fastest kernel.
func AddSparseRows(dst Matrix, target, start, index []int32, value []Float, x Matrix) {
	blocked.AddSparseRows(addSparseRows, dst, target, start, index, value, x)
}

func foldProductsPlain(dst []Float, row, col []int32, p, q []Float, n, terms int) (ok bool) {
	for k := range row {
		i, j, sums := int(row[k]), int(col[k]), blocked.BatchRow(dst, k)
		clear(sums[:])
		for t := range terms {
			pi, pj, qi, qj := blocked.BatchRow(p, t*n+i), blocked.BatchRow(p, t*n+j), blocked.BatchRow(q, t*n+i), blocked.BatchRow(q, t*n+j)
			for lane := range sums {
				sums[lane] = sums[lane].AddMul(pi[lane], qj[lane]).AddMul(pj[lane], qi[lane])
			}
		}
	}
	return true
}

func addSparseRowsPlain(dst []Float, target, start, index []int32, value, x []Float) (ok bool) {
	for r, i := range target {
		sums := blocked.BatchRow(dst, int(i))
		for k := start[r]; k < start[r+1]; k++ {
			axpyPlain(value[k], blocked.BatchRow(x, int(index[k]))[:], sums[:])
		}
	}
	return true
}

// MultiplySparse sets dst to the product of a sparse matrix and b. Row r of that matrix has value[k]
// in column index[k], for k from start[r] up to start[r+1].
func MultiplySparse(dst Matrix, start, index []int32, value []Float, b Matrix) {
	b.Require(b.Rows, dst.Cols)
	for r := range dst.Rows {
		row, k := dst.Row(r), start[r]
		if k < start[r+1] && value[k] == (Float{Hi: 1}) { // many rows only pick one of b
			copy(row, b.Row(int(index[k])))
			k++
		} else {
			clear(row)
		}
		for ; k < start[r+1]; k++ {
			axpy(value[k], b.Row(int(index[k])), row)
		}
	}
}
