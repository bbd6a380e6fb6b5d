package dense

import "github.com/conecert/conecert/internal/num/blocked"

// FoldProducts works on each column of a batch (see blocked.Batch). A column of p holds vectors pₜ of
// length n, one after another, and so does q. Row k of dst gets Σₜ pₜ[i]·qₜ[j] + pₜ[j]·qₜ[i], where
// (i, j) = (row[k], col[k]).
func FoldProducts(dst Matrix, row, col []int32, p, q Matrix, n int) {
	q.Require(p.Rows, p.Cols)
	row, col = row[:dst.Rows:len(row)], col[:dst.Rows:len(col)]
	blocked.InRange(foldProducts(blocked.BatchData(dst), row, col, blocked.BatchData(p), blocked.BatchData(q), n, p.Rows/n))
}

// AddSparseRows adds the product of a sparse matrix and the batch x to the batch dst. Row target[r] of
// that matrix has value[k] in column index[k], for k from start[r] up to start[r+1].
func AddSparseRows(dst Matrix, target, start, index []int32, value []float64, x Matrix) {
	start, value = start[:len(target)+1:len(start)], value[:len(index):len(value)]
	blocked.InRange(addSparseRows(blocked.BatchData(dst), target, start, index, value, blocked.BatchData(x)))
}

func batchRow(data []float64, i int) *[blocked.Batch]float64 {
	return (*[blocked.Batch]float64)(data[i*blocked.Batch:])
}

func foldProductsPlain(dst []float64, row, col []int32, p, q []float64, n, terms int) (ok bool) {
	for k := range row {
		i, j, sums := int(row[k]), int(col[k]), batchRow(dst, k)
		clear(sums[:])
		for t := range terms {
			pi, pj, qi, qj := batchRow(p, t*n+i), batchRow(p, t*n+j), batchRow(q, t*n+i), batchRow(q, t*n+j)
			for lane := range sums {
				sums[lane] += pi[lane]*qj[lane] + pj[lane]*qi[lane]
			}
		}
	}
	return true
}

func addSparseRowsPlain(dst []float64, target, start, index []int32, value, x []float64) (ok bool) {
	for r, i := range target {
		sums := batchRow(dst, int(i))
		for k := start[r]; k < start[r+1]; k++ {
			axpyPlain(value[k], batchRow(x, int(index[k]))[:], sums[:])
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
