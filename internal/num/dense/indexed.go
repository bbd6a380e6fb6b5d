package dense

import "github.com/conecert/conecert/internal/num/blocked"

// FoldProducts is blocked.FoldProducts with the fastest kernel.
func FoldProducts(dst Matrix, row, col []int32, p, q Matrix, n int) {
	blocked.FoldProducts(foldProducts, dst, row, col, p, q, n)
}

// AddSparseRows is blocked.AddSparseRows with the fastest kernel.
func AddSparseRows(dst Matrix, target, start, index []int32, value []float64, x Matrix) {
	blocked.AddSparseRows(addSparseRows, dst, target, start, index, value, x)
}

func foldProductsPlain(dst []float64, row, col []int32, p, q []float64, n, terms int) (ok bool) {
	for k := range row {
		i, j, sums := int(row[k]), int(col[k]), blocked.BatchRow(dst, k)
		clear(sums[:])
		for t := range terms {
			pi, pj, qi, qj := blocked.BatchRow(p, t*n+i), blocked.BatchRow(p, t*n+j), blocked.BatchRow(q, t*n+i), blocked.BatchRow(q, t*n+j)
			for lane := range sums {
				sums[lane] += pi[lane]*qj[lane] + pj[lane]*qi[lane]
			}
		}
	}
	return true
}

func addSparseRowsPlain(dst []float64, target, start, index []int32, value, x []float64) (ok bool) {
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
func MultiplySparse(dst Matrix, start, index []int32, value []float64, b Matrix) {
	b.Require(b.Rows, dst.Cols)
	for r := range dst.Rows {
		from, to := start[r], start[r+1]
		blocked.InRange(combineRows(dst.Data[r*dst.Stride:][:dst.Cols], index[from:to], value[from:to], b.Data, b.Rows, b.Stride))
	}
}

// combineRowsPlain sets dst to the sum of value[k] times row index[k] of b.
func combineRowsPlain(dst []float64, index []int32, value, b []float64, _, bRow int) (ok bool) {
	clear(dst)
	for k, i := range index {
		axpyPlain(value[k], b[int(i)*bRow:][:len(dst)], dst)
	}
	return true
}
