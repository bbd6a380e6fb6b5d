package dense

// SolveCholesky overwrites x with (l·lᵀ)⁻¹·x. A large factor is read from a slow cache, which several threads do faster.
// The result does not depend on threads.
func SolveCholesky(threads int, l Matrix, x []float64) {
	const smallest, band, piece = 512, 128, 256
	n := l.Rows
	if n < smallest {
		Trsv(false, l, x)
		Trsv(true, l, x)
		return
	}
	l.Require(n, n)
	for i := 0; i < n; i += band {
		const rowsPerTask = 16
		rows := min(band, n-i)
		Parallel(threads, (rows+rowsPerTask-1)/rowsPerTask, func(_, task int) {
			first := i + task*rowsPerTask
			addDots(-1, l.Data[first*l.Stride:], l.Stride, x[:i], x[first:min(first+rowsPerTask, i+rows)])
		})
		solveForward(l.Data[i*l.Stride+i:], l.Stride, x[i:i+rows])
	}
	for i := (n - 1) / band * band; i >= 0; i -= band {
		solved := x[i:min(i+band, n)]
		solveBackward(l.Data[i*l.Stride+i:], l.Stride, solved)
		Parallel(threads, (i+piece-1)/piece, func(_, task int) {
			first := task * piece
			addRows(-1, l.Data[i*l.Stride+first:], l.Stride, solved, x[first:min(first+piece, i)])
		})
	}
}
