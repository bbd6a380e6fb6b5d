package dd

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
func AddSparseRows(dst Matrix, target, start, index []int32, value []Float, x Matrix) {
	start, value = start[:len(target)+1:len(start)], value[:len(index):len(value)]
	blocked.InRange(addSparseRows(blocked.BatchData(dst), target, start, index, value, blocked.BatchData(x)))
}

func batchRow(data []Float, i int) *[blocked.Batch]Float {
	return (*[blocked.Batch]Float)(data[i*blocked.Batch:])
}

func foldProductsPlain(dst []Float, row, col []int32, p, q []Float, n, terms int) (ok bool) {
	for k := range row {
		i, j, sums := int(row[k]), int(col[k]), batchRow(dst, k)
		clear(sums[:])
		for t := range terms {
			pi, pj, qi, qj := batchRow(p, t*n+i), batchRow(p, t*n+j), batchRow(q, t*n+i), batchRow(q, t*n+j)
			for lane := range sums {
				sums[lane] = sums[lane].AddMul(pi[lane], qj[lane]).AddMul(pj[lane], qi[lane])
			}
		}
	}
	return true
}

func addSparseRowsPlain(dst []Float, target, start, index []int32, value, x []Float) (ok bool) {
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
