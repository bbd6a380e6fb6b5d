package blocked

// Batch is the number of problems that the batched routines serve at once. Each is a column of a
// matrix with Batch columns and no padding, so that an index is read once for a whole vector.
const Batch = 8

// batchData returns the storage of such a matrix, and panics at any other.
func batchData[T comparable](m Matrix[T]) []T {
	if m.Cols != Batch || m.Stride != Batch && m.Rows > 0 {
		panic("blocked: a matrix is not a batch")
	}
	return m.Data[: m.Rows*Batch : len(m.Data)]
}

// BatchRow returns row i of the storage of a batch.
func BatchRow[T any](data []T, i int) *[Batch]T { return (*[Batch]T)(data[i*Batch:]) }

// The kernels of the batched routines report false at an index out of range.
type (
	// A FoldKernel does the work of FoldProducts, on so many vectors in each column.
	FoldKernel[T any] func(dst []T, row, col []int32, p, q []T, n, terms int) (ok bool)
	// A RowsKernel does the work of AddSparseRows.
	RowsKernel[T any] func(dst []T, target, start, index []int32, value, x []T) (ok bool)
)

// FoldProducts works on each column of a batch. A column of p holds vectors pₜ of length n, one after
// another, and so does q. Row k of dst gets Σₜ pₜ[i]·qₜ[j] + pₜ[j]·qₜ[i], where (i, j) = (row[k], col[k]).
func FoldProducts[T comparable](kernel FoldKernel[T], dst Matrix[T], row, col []int32, p, q Matrix[T], n int) {
	q.Require(p.Rows, p.Cols)
	row, col = row[:dst.Rows:len(row)], col[:dst.Rows:len(col)]
	InRange(kernel(batchData(dst), row, col, batchData(p), batchData(q), n, p.Rows/n))
}

// AddSparseRows adds the product of a sparse matrix and the batch x to the batch dst. Row target[r] of
// that matrix has value[k] in column index[k], for k from start[r] up to start[r+1].
func AddSparseRows[T comparable](kernel RowsKernel[T], dst Matrix[T], target, start, index []int32, value []T, x Matrix[T]) {
	start, value = start[:len(target)+1:len(start)], value[:len(index):len(value)]
	InRange(kernel(batchData(dst), target, start, index, value, batchData(x)))
}

// InRange panics unless a kernel found all its indices in range.
func InRange(ok bool) {
	if !ok {
		panic("blocked: an index is out of range")
	}
}
