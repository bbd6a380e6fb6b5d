package blocked

// Cholesky overwrites the lower triangle of a with L, where a = L·Lᵀ, or returns false.
func (e *Engine[T]) Cholesky(threads int, a *Matrix[T]) bool {
	n := a.Rows
	a.Require(n, n)
	switch {
	case n <= e.TileRows:
		return e.Factor(n, a.Data, a.Stride)
	case n <= e.Leaf:
		return e.choleskyLeaf(a)
	}
	top, below, bottom := a.quarters(e.half(n))
	if !e.Cholesky(threads, &top) {
		return false
	}
	e.Apply(threads, &Triangular[T]{Solve: true, Right: true, Trans: true, L: top, B: below})
	e.Multiply(threads, &Product[T]{TransB: true, Lower: true, Alpha: e.MinusOne, Beta: e.One, A: below, B: below, C: bottom})
	return e.Cholesky(threads, &bottom)
}

// leafStride returns a row length for a square buffer: whole cache lines, and an odd number of
// them, so that a column does not crowd into a few cache sets.
func leafStride(n int) int { return roundUp(n, 8) | 8 }

// choleskyLeaf is left-looking. It builds Lᵀ in a buffer, where a column of L is a vector.
func (e *Engine[T]) choleskyLeaf(a *Matrix[T]) bool {
	n, stride := a.Rows, leafStride(a.Rows)
	scratch := e.borrow(n * stride)
	defer e.buffers.Put(scratch)
	u := scratch.data
	for i := 0; ; i += e.TileRows {
		m, corner := min(e.TileRows, n-i), a.from(i, i)
		if i > 0 {
			e.Tile(m, m, i, a.from(i, 0), a.Stride, 1, u[i:], stride, corner, a.Stride, 1, e.MinusOne, e.One)
		}
		if !e.Factor(m, corner, a.Stride) {
			return false
		}
		rest := n - i - m
		if rest == 0 {
			return true
		}
		rows := u[i*stride+i+m:]
		e.Transpose(rest, m, rows, stride, a.from(i+m, i), a.Stride)
		for j := 0; j < rest && i > 0; j += e.TileCols {
			e.Tile(m, min(e.TileCols, rest-j), i, a.from(i, 0), a.Stride, 1, u[i+m+j:], stride, rows[j:], stride, rest, e.MinusOne, e.One)
		}
		e.Diagonal(true, false, m, rest, corner, a.Stride, rows, stride)
		e.Transpose(m, rest, a.from(i+m, i), a.Stride, rows, stride)
	}
}

// TriangularInverse overwrites the lower triangle of l with its inverse.
func (e *Engine[T]) TriangularInverse(threads int, l *Matrix[T]) {
	n := l.Rows
	l.Require(n, n)
	if n <= e.Leaf {
		x, scratch := e.borrowSquare(n)
		e.invertLeaf(&x, l)
		copyLower(l, &x)
		e.buffers.Put(scratch)
		return
	}
	top, below, bottom := l.quarters(e.half(n))
	e.Apply(threads, &Triangular[T]{Solve: true, Right: true, L: top, B: below})
	e.Apply(threads, &Triangular[T]{Solve: true, L: bottom, B: below})
	for i := range below.Rows {
		e.Scale(e.MinusOne, below.Row(i))
	}
	e.TriangularInverse(threads, &top)
	e.TriangularInverse(threads, &bottom)
}

// Inverse overwrites the Cholesky factor l with all of (l·lᵀ)⁻¹.
func (e *Engine[T]) Inverse(threads int, l *Matrix[T]) {
	n := l.Rows
	l.Require(n, n)
	if n <= e.Leaf {
		x, scratch := e.borrowSquare(n)
		e.invertLeaf(&x, l)
		e.gramLeaf(l, &x)
		e.buffers.Put(scratch)
	} else {
		e.TriangularInverse(threads, l)
		e.gram(threads, l)
	}
	e.MirrorLower(l)
}

// gram overwrites the lower triangle l with that of lᵀ·l.
func (e *Engine[T]) gram(threads int, l *Matrix[T]) {
	if l.Rows <= e.Leaf {
		x, scratch := e.borrowSquare(l.Rows)
		copyLower(&x, l)
		e.gramLeaf(l, &x)
		e.buffers.Put(scratch)
		return
	}
	top, below, bottom := l.quarters(e.half(l.Rows))
	e.gram(threads, &top)
	e.Multiply(threads, &Product[T]{TransA: true, Lower: true, Alpha: e.One, Beta: e.One, A: below, B: below, C: top})
	e.Apply(threads, &Triangular[T]{Trans: true, L: bottom, B: below})
	e.gram(threads, &bottom)
}

// borrowSquare returns a zero matrix and the buffer that holds it.
func (e *Engine[T]) borrowSquare(n int) (Matrix[T], *buffer[T]) {
	stride := leafStride(n)
	scratch := e.borrow(n * stride)
	clear(scratch.data[:n*stride])
	return Matrix[T]{n, n, stride, scratch.data}, scratch
}

// invertLeaf solves l·x = I for an x that starts as zero, skipping what stays zero.
func (e *Engine[T]) invertLeaf(x, l *Matrix[T]) {
	n := l.Rows
	for i := range n {
		x.Data[i*x.Stride+i] = e.One
	}
	for j := 0; j < n; j += e.TileCols {
		corner := Matrix[T]{n - j, n - j, l.Stride, l.from(j, j)}
		e.substitute(true, false, &corner, x.from(j, j), x.Stride, min(e.TileCols, n-j))
	}
}

// gramLeaf sets the lower triangle of dst to that of xᵀ·x, for an x that is zero above the diagonal.
func (e *Engine[T]) gramLeaf(dst, x *Matrix[T]) {
	var zero T
	n := x.Rows
	for i := 0; i < n; i += e.TileRows {
		m := min(e.TileRows, n-i)
		for j := 0; j < i+m; j += e.TileCols {
			e.Tile(m, min(e.TileCols, i+m-j), n-i, x.from(i, i), 1, x.Stride, x.from(i, j), x.Stride,
				dst.from(i, j), dst.Stride, i+1-j, e.One, zero)
		}
	}
}
