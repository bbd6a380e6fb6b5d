package blocked

// moveBlock is the side of the squares that are transposed at once: two of them fit in L1.
const moveBlock = 32

// TransposeInto sets dst = srcᵀ. The two must not overlap.
func (e *Engine[T]) TransposeInto(dst, src *Matrix[T]) {
	src.Require(dst.Cols, dst.Rows)
	dst.Require(src.Cols, src.Rows)
	side := moveBlock
	if min(src.Rows, src.Cols) <= Batch { // a single band needs no blocks
		side = max(src.Rows, src.Cols)
	}
	for j := 0; j < src.Cols; j += side {
		for i := 0; i < src.Rows; i += side {
			e.Transpose(min(side, src.Rows-i), min(side, src.Cols-j), dst.from(j, i), dst.Stride, src.from(i, j), src.Stride)
		}
	}
}

// MirrorLower copies the lower triangle of a onto the upper one.
func (e *Engine[T]) MirrorLower(a *Matrix[T]) {
	const band = 8
	n, stride, data := a.Rows, a.Stride, a.Data
	a.Require(n, n)
	for j := 0; j < n; j += band {
		end := min(j+band, n)
		for i := j + 1; i < end; i++ {
			for col := j; col < i; col++ {
				data[col*stride+i] = data[i*stride+col]
			}
		}
		if end < n {
			e.Transpose(n-end, band, a.from(j, end), stride, a.from(end, j), stride)
		}
	}
}

// Symmetrize overwrites a with (a + aᵀ)/2, given a function that sets y to the mean of x and y.
func (e *Engine[T]) Symmetrize(a *Matrix[T], mean func(x, y []T)) {
	n := a.Rows
	a.Require(n, n)
	scratch := e.borrow(moveBlock * moveBlock)
	mirror := scratch.data
	for i := 0; i < n; i += moveBlock {
		for j := i; j < n; j += moveBlock {
			r, c := min(moveBlock, n-i), min(moveBlock, n-j)
			e.Transpose(c, r, mirror, moveBlock, a.from(j, i), a.Stride)
			for row := range r {
				mean(mirror[row*moveBlock:][:c], a.from(i+row, j)[:c])
			}
			if j > i {
				e.Transpose(r, c, a.from(j, i), a.Stride, a.from(i, j), a.Stride)
			}
		}
	}
	e.buffers.Put(scratch)
}

func copyLower[T comparable](dst, src *Matrix[T]) {
	for i := range src.Rows {
		copy(dst.from(i, 0)[:i+1], src.from(i, 0))
	}
}
