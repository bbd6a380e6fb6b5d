package blocked

// Batch is the number of problems that the batched routines serve at once. Each is a column of a
// matrix with Batch columns and no padding, so that an index is read once for a whole vector.
const Batch = 8

// BatchData returns the storage of such a matrix, and panics at any other.
func BatchData[T comparable](m Matrix[T]) []T {
	if m.Cols != Batch || m.Stride != Batch && m.Rows > 0 {
		panic("blocked: a matrix is not a batch")
	}
	return m.Data[: m.Rows*Batch : len(m.Data)]
}

// InRange panics unless a kernel found all its indices in range.
func InRange(ok bool) {
	if !ok {
		panic("blocked: an index is out of range")
	}
}
