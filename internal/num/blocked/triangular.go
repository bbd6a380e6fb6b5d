package blocked

// Triangular describes B = op(L)·B, or B = B·op(L) if Right, with the inverse of L if Solve.
type Triangular[T comparable] struct {
	Solve, Right, Trans bool
	L, B                Matrix[T]
}

// part returns the vectors of B in the first range and, of each, the entries in the second.
// The vectors are the columns of B, or its rows if Right.
func (t *Triangular[T]) part(vectors, entries span) Matrix[T] {
	if t.Right {
		return t.B.View(vectors.from, entries.from, vectors.size(), entries.size())
	}
	return t.B.View(entries.from, vectors.from, entries.size(), vectors.size())
}

// sweep gives each thread some of the vectors, which are independent.
type sweep[T comparable] struct {
	Triangular[T]
	engine *Engine[T]
	step   int
}

func (s *sweep[T]) run(_, i int) {
	n, count := s.B.shape(s.Right)
	t := s.Triangular
	t.B = s.part(piece(i, s.step, count), span{0, n})
	s.engine.halve(&t)
}

// Apply carries out t.
func (e *Engine[T]) Apply(threads int, t *Triangular[T]) {
	n, count := t.B.shape(t.Right)
	t.L.Require(n, n)
	t.B.Require(t.B.Rows, t.B.Cols)
	if n == 0 || count == 0 {
		return
	}
	threads = e.share(threads, n*n*count/2)
	if threads == 1 {
		e.halve(t)
		return
	}
	s := take[sweep[T]](&e.sweeps)
	*s = sweep[T]{*t, e, evenStep(count, threads, e.TileCols)}
	fork(threads, ceilDiv(count, s.step), s)
	*s = sweep[T]{}
	e.sweeps.Put(s)
}

// halve reduces t to two of half the order and a product.
func (e *Engine[T]) halve(t *Triangular[T]) {
	n, count := t.B.shape(t.Right)
	if n <= e.Leaf {
		e.strips(t)
		return
	}
	h, all := e.half(n), span{0, count}
	top, below, bottom := t.L.quarters(h)
	source, target := *t, *t
	source.L, source.B = top, t.part(all, span{0, h})
	target.L, target.B = bottom, t.part(all, span{h, n})
	if t.Right != t.Trans { // the vectors meet an upper triangle
		source, target = target, source
	}
	p := Product[T]{Alpha: e.One, Beta: e.One, TransA: t.Trans, A: below, B: source.B, C: target.B}
	if t.Right {
		p.TransA, p.TransB, p.A, p.B = false, t.Trans, source.B, below
	}
	if t.Solve {
		p.Alpha = e.MinusOne
		source, target = target, source
	}
	e.halve(&target)
	e.Multiply(1, &p)
	e.halve(&source)
}

// strips takes a tile's width of vectors at a time, as the columns of a buffer that stays in L1.
func (e *Engine[T]) strips(t *Triangular[T]) {
	n, count := t.B.shape(t.Right)
	width, b := e.TileCols, &t.B
	if !t.Right && n <= 4*e.TileRows {
		e.substitute(t.Solve, t.Trans, &t.L, b.Data, b.Stride, count)
		return
	}
	scratch := e.borrow(n * width)
	strip := scratch.data
	for j := 0; j < count; j += width {
		w := min(width, count-j)
		if t.Right {
			e.Transpose(w, n, strip, width, b.from(j, 0), b.Stride)
			e.substitute(t.Solve, !t.Trans, &t.L, strip, width, w)
			e.Transpose(n, w, b.from(j, 0), b.Stride, strip, width)
		} else {
			e.Copy(n, w, strip, width, b.from(0, j), b.Stride)
			e.substitute(t.Solve, t.Trans, &t.L, strip, width, w)
			e.Copy(n, w, b.from(0, j), b.Stride, strip, width)
		}
	}
	e.buffers.Put(scratch)
}

// substitute applies op(l), or its inverse, from the left to the cols columns of b.
func (e *Engine[T]) substitute(solve, trans bool, l *Matrix[T], b []T, bRow, cols int) {
	n := l.Rows
	if n <= e.TileRows {
		e.Diagonal(solve, trans, n, cols, l.Data, l.Stride, b, bRow)
		return
	}
	lRow, lCol := l.steps(trans)
	i, step := 0, e.TileRows
	if solve == trans {
		i, step = roundUp(n, step)-step, -step
	}
	alpha := e.One
	if solve {
		alpha = e.MinusOne
	}
	for ; 0 <= i && i < n; i += step {
		m, rows := min(e.TileRows, n-i), b[i*bRow:]
		others := span{0, i}
		if trans {
			others = span{i + m, n}
		}
		if !solve {
			e.Diagonal(false, trans, m, cols, l.from(i, i), l.Stride, rows, bRow)
		}
		for j := 0; j < cols && others.size() > 0; j += e.TileCols {
			e.Tile(m, min(e.TileCols, cols-j), others.size(), l.Data[i*lRow+others.from*lCol:], lRow, lCol,
				b[others.from*bRow+j:], bRow, rows[j:], bRow, cols, alpha, e.One)
		}
		if solve {
			e.Diagonal(true, trans, m, cols, l.from(i, i), l.Stride, rows, bRow)
		}
	}
}
