package blocked

// Product describes C = Alpha·op(A)·op(B) + Beta·C. With Lower, only the entries of C on and below
// the diagonal are touched.
type Product[T comparable] struct {
	TransA, TransB, Lower bool
	Alpha, Beta           T
	A, B, C               Matrix[T]
}

const (
	// directEntries is the size up to which a factor stays in L1, and is read where it lies.
	directEntries = 64 * 64
	// bandTiles is the height, in tiles, of the band of a transposed left factor packed at once.
	bandTiles = 8
)

// Multiply carries out p. Each entry is summed in an order that does not depend on threads.
func (e *Engine[T]) Multiply(threads int, p *Product[T]) {
	m, k := p.A.shape(p.TransA)
	kb, n := p.B.shape(p.TransB)
	p.A.Require(p.A.Rows, p.A.Cols)
	p.B.Require(p.B.Rows, p.B.Cols)
	p.C.Require(m, n)
	var zero T
	switch {
	case k != kb:
		panic("blocked: the factors of a product do not fit")
	case m == 0 || n == 0:
	case k == 0 || p.Alpha == zero:
		e.scaleResult(p)
	case k <= e.Depth && k*n <= directEntries && m*n*k < 2*e.Grain:
		e.direct(p, m, n, k)
	default:
		if p.Lower {
			n = min(m, n)
		}
		e.divide(threads, p, m, n, k)
	}
}

// direct serves small products, whose time would otherwise go on packing and planning.
func (e *Engine[T]) direct(p *Product[T], m, n, k int) {
	var a, b panels[T] // filled field by field: copying a fresh literal stalls the processor
	a.data = p.A.Data
	a.row, a.col = p.A.steps(p.TransA)
	a.tile = a.row
	b.data, b.row, b.tile = p.B.Data, p.B.Stride, 1
	if !p.TransB {
		e.tiles(p, span{0, m}, span{0, n}, k, &a, &b, p.Beta)
		return
	}
	b.row = leafStride(n)
	scratch := e.borrow(k * b.row)
	b.data = scratch.data
	e.Transpose(n, k, b.data, b.row, p.B.Data, p.B.Stride)
	e.tiles(p, span{0, m}, span{0, n}, k, &a, &b, p.Beta)
	e.buffers.Put(scratch)
}

func (e *Engine[T]) scaleResult(p *Product[T]) {
	var zero T
	for i := range p.C.Rows {
		row := p.C.Row(i)
		if p.Lower {
			row = row[:min(len(row), i+1)]
		}
		if p.Beta == zero {
			clear(row)
		} else {
			e.Scale(p.Beta, row)
		}
	}
}

// span is the range of indices [from, to).
type span struct{ from, to int }

func (s span) size() int { return s.to - s.from }

func piece(i, step, n int) span { return span{i * step, min(n, (i+1)*step)} }

// grid cuts a product into blocks of C that share no storage, not even packed copies.
type grid[T comparable] struct {
	Product[T]
	engine               *Engine[T]
	height, width, bands int
}

func (g *grid[T]) run(_, i int) {
	g.engine.block(&g.Product, piece(i%g.bands, g.height, g.C.Rows), piece(i/g.bands, g.width, g.C.Cols))
}

func (e *Engine[T]) divide(threads int, p *Product[T], m, n, k int) {
	work := m * n * k
	if p.Lower {
		work -= n * n * k / 2
	}
	threads = e.share(threads, work)
	columns := ceilDiv(n, e.Width)
	if threads == 1 {
		width := evenStep(n, columns, e.TileCols)
		for j := 0; j*width < n; j++ {
			e.block(p, span{0, m}, piece(j, width, n))
		}
		return
	}
	// Cutting columns is free, while each band of rows packs B again.
	blocks := roundUp(columns, threads)
	if p.Lower {
		blocks = max(blocks, 3*threads) // they are unequal, so there must be enough to even out
	}
	if n >= 2*e.TileCols*blocks || p.Lower && m < 2*n {
		columns = blocks
	}
	g := take[grid[T]](&e.products)
	*g = grid[T]{Product: *p, engine: e, width: evenStep(n, columns, e.TileCols)}
	columns = ceilDiv(n, g.width)
	g.height = evenStep(m, ceilDiv(threads, columns), e.TileRows)
	if columns < threads || columns%threads != 0 && !p.Lower && m >= 16*e.TileRows*threads {
		g.height = evenStep(m, threads, e.TileRows)
	}
	g.bands = ceilDiv(m, g.height)
	fork(threads, g.bands*columns, g)
	*g = grid[T]{}
	e.products.Put(g)
}

// panels addresses a factor tile by tile. Within a tile, rows and columns are row and col apart.
// The tile for row i of a left factor, or column i of a right one, starts at i·tile.
type panels[T comparable] struct {
	data           []T
	row, col, tile int
}

// block computes one block of C. A slab of B is packed to stay in L2, and rows of A pass by it.
func (e *Engine[T]) block(p *Product[T], rows, cols span) {
	if p.Lower {
		rows.from = max(rows.from, cols.from)
		cols.to = min(cols.to, rows.to)
	}
	if rows.size() <= 0 || cols.size() <= 0 {
		return
	}
	_, k := p.A.shape(p.TransA)
	step := evenStep(k, ceilDiv(k, e.Depth), 8)
	sizeB, band := step*roundUp(cols.size(), e.TileCols), bandTiles*e.TileRows
	scratch := e.borrow(sizeB + step*band)
	beta := p.Beta
	for l := 0; l < k; l += step {
		depth := min(step, k-l)
		b := e.packRight(p, scratch.data, l, depth, cols, rows.size())
		if p.TransA && depth*p.A.Stride > 2*directEntries {
			for i := rows.from; i < rows.to; i += band {
				part := span{i, min(i+band, rows.to)}
				a := e.packLeft(p, scratch.data[sizeB:], l, depth, part)
				e.tiles(p, part, cols, depth, &a, &b, beta)
			}
		} else {
			aRow, aCol := p.A.steps(p.TransA)
			e.tiles(p, rows, cols, depth, &panels[T]{p.A.Data[rows.from*aRow+l*aCol:], aRow, aCol, aRow}, &b, beta)
		}
		beta = e.One
	}
	e.buffers.Put(scratch)
}

// packRight lays rows l to l+depth of op(B) out for a left factor with the given number of rows.
func (e *Engine[T]) packRight(p *Product[T], dst []T, l, depth int, cols span, rows int) panels[T] {
	if !p.TransB && rows <= 2*e.TileRows {
		return panels[T]{p.B.from(l, cols.from), p.B.Stride, 1, 1}
	}
	if !p.TransB {
		e.packColumns(dst, p.B.from(l, cols.from), p.B.Stride, depth, cols.size(), e.TileCols)
		return panels[T]{dst, e.TileCols, 1, depth}
	}
	for j := cols.from; j < cols.to; j += e.TileCols {
		e.Transpose(min(e.TileCols, cols.to-j), depth, dst[(j-cols.from)*depth:], e.TileCols, p.B.from(j, l), p.B.Stride)
	}
	return panels[T]{dst, e.TileCols, 1, depth}
}

func (e *Engine[T]) packLeft(p *Product[T], dst []T, l, depth int, rows span) panels[T] {
	height := bandTiles * e.TileRows
	e.Copy(depth, rows.size(), dst, height, p.A.from(l, rows.from), p.A.Stride)
	return panels[T]{dst, 1, height, 1}
}

// packColumns cuts an m×n block into strips of the given width, stored one after another. It goes
// by a few rows at a time, so that the reads run along the rows.
func (e *Engine[T]) packColumns(dst, src []T, srcRow, m, n, width int) {
	const run = 16
	for i := 0; i < m; i += run {
		for j := 0; j < n; j += width {
			e.Copy(min(run, m-i), min(width, n-j), dst[j*m+i*width:], width, src[i*srcRow+j:], srcRow)
		}
	}
}

// tiles covers a block of C with calls of the kernel. The factors start at the block's corner.
func (e *Engine[T]) tiles(p *Product[T], rows, cols span, k int, a, b *panels[T], beta T) {
	for i := rows.from; i < rows.to; i += e.TileRows {
		m := min(e.TileRows, rows.to-i)
		end, diagonal := cols.to, cols.to
		if p.Lower {
			end, diagonal = min(end, i+m), i+1
		}
		left := a.data[(i-rows.from)*a.tile:]
		for j := cols.from; j < end; j += e.TileCols {
			e.Tile(m, min(e.TileCols, end-j), k, left, a.row, a.col, b.data[(j-cols.from)*b.tile:], b.row,
				p.C.from(i, j), p.C.Stride, diagonal-j, p.Alpha, beta)
		}
	}
}
