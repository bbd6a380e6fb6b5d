//go:build !purego

package dense

import "github.com/conecert/conecert/internal/num/blocked"

// shortVector is the length below which a call into assembly costs more than it saves.
const shortVector = 6

func newEngine(isa blocked.ISA) *blocked.Engine[float64] {
	e := plainEngine()
	switch isa {
	case blocked.AVX2:
		e.TileRows, e.TileCols, e.Depth, e.Width, e.Leaf, e.Grain = 6, 8, 256, 128, 96, 100_000
		e.Tile, e.Copy, e.Transpose = tileAVX2, copyBlockAVX2, transposeAVX2
		e.Diagonal = diagonal(diagonalSolveAVX2, diagonalMultiplyAVX2)
	case blocked.AVX512:
		e.TileRows, e.TileCols, e.Depth, e.Width, e.Leaf, e.Grain = 8, 24, 256, 264, 144, 200_000
		e.Tile, e.Copy, e.Transpose = tileAVX512, copyBlockAVX512, transposeAVX512
		e.Diagonal = diagonal(diagonalSolveAVX512, diagonalMultiplyAVX512)
	}
	return e
}

type diagonalKernel func(m, n int, l *float64, lRow, lCol int, b *float64, bRow int)

// diagonal serves a transposed triangle as a lower one read from its last corner.
func diagonal(solver, multiplier diagonalKernel) func(bool, bool, int, int, []float64, int, []float64, int) {
	return func(solve, trans bool, m, n int, l []float64, lRow int, b []float64, bRow int) {
		kernel := multiplier
		if solve {
			kernel = solver
		}
		if last := m - 1; trans {
			kernel(m, n, &l[last*lRow+last], -1, -lRow, &b[last*bRow], -bRow)
		} else {
			kernel(m, n, &l[0], lRow, 1, &b[0], bRow)
		}
	}
}

func dot(x, y []float64) (sum float64) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		return dotPlain(x, y)
	case isa == blocked.AVX512:
		return dotAVX512(x, y)
	default:
		return dotAVX2(x, y)
	}
}

func axpy(alpha float64, x, y []float64) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		axpyPlain(alpha, x, y)
	case isa == blocked.AVX512:
		axpyAVX512(alpha, x, y)
	default:
		axpyAVX2(alpha, x, y)
	}
}

func scale(alpha float64, x []float64) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		scalePlain(alpha, x)
	case isa == blocked.AVX512:
		scaleAVX512(alpha, x)
	default:
		scaleAVX2(alpha, x)
	}
}

func rotate(x, y []float64, cos, sin float64) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		rotatePlain(x, y, cos, sin)
	case isa == blocked.AVX512:
		rotateAVX512(x, y, cos, sin)
	default:
		rotateAVX2(x, y, cos, sin)
	}
}

func dotRows(a []float64, aRow int, x []float64) (s0, s1, s2, s3 float64) {
	switch isa {
	case blocked.AVX512:
		return dotRowsAVX512(a, aRow, x)
	case blocked.AVX2:
		return dotRowsAVX2(a, aRow, x)
	default:
		return dotRowsPlain(a, aRow, x)
	}
}

func axpyRows(a []float64, aRow int, y []float64, c0, c1, c2, c3 float64) {
	switch isa {
	case blocked.AVX512:
		axpyRowsAVX512(a, aRow, y, c0, c1, c2, c3)
	case blocked.AVX2:
		axpyRowsAVX2(a, aRow, y, c0, c1, c2, c3)
	default:
		axpyRowsPlain(a, aRow, y, c0, c1, c2, c3)
	}
}

func dotAxpyRows(a []float64, aRow int, x, y []float64, c0, c1, c2, c3 float64) (s0, s1, s2, s3 float64) {
	switch isa {
	case blocked.AVX512:
		return dotAxpyRowsAVX512(a, aRow, x, y, c0, c1, c2, c3)
	case blocked.AVX2:
		return dotAxpyRowsAVX2(a, aRow, x, y, c0, c1, c2, c3)
	default:
		return dotAxpyRowsPlain(a, aRow, x, y, c0, c1, c2, c3)
	}
}

func poleSums(poles, z []float64, origin, offset float64) (value, slope float64) {
	switch isa {
	case blocked.AVX512:
		return poleSumsAVX512(poles, z, origin, offset)
	case blocked.AVX2:
		return poleSumsAVX2(poles, z, origin, offset)
	default:
		return poleSumsPlain(poles, z, origin, offset)
	}
}

func poleQuotients(dst, poles, z []float64, origin, offset float64) {
	switch isa {
	case blocked.AVX512:
		poleQuotientsAVX512(dst, poles, z, origin, offset)
	case blocked.AVX2:
		poleQuotientsAVX2(dst, poles, z, origin, offset)
	default:
		poleQuotientsPlain(dst, poles, z, origin, offset)
	}
}

func poleProducts(dst, poles []float64, origin, offset, own float64) {
	switch isa {
	case blocked.AVX512:
		poleProductsAVX512(dst, poles, origin, offset, own)
	case blocked.AVX2:
		poleProductsAVX2(dst, poles, origin, offset, own)
	default:
		poleProductsPlain(dst, poles, origin, offset, own)
	}
}

func combineRows(dst []float64, index []int32, value, b []float64, bRows, bRow int) (ok bool) {
	switch isa {
	case blocked.AVX512:
		return combineRowsAVX512(dst, index, value, b, bRows, bRow)
	case blocked.AVX2:
		return combineRowsAVX2(dst, index, value, b, bRows, bRow)
	default:
		return combineRowsPlain(dst, index, value, b, bRows, bRow)
	}
}

func foldProducts(dst []float64, row, col []int32, p, q []float64, n, terms int) (ok bool) {
	switch isa {
	case blocked.AVX512:
		return foldProductsAVX512(dst, row, col, p, q, n, terms)
	case blocked.AVX2:
		return foldProductsAVX2(dst, row, col, p, q, n, terms)
	default:
		return foldProductsPlain(dst, row, col, p, q, n, terms)
	}
}

func addSparseRows(dst []float64, target, start, index []int32, value, x []float64) (ok bool) {
	switch isa {
	case blocked.AVX512:
		return addSparseRowsAVX512(dst, target, start, index, value, x)
	case blocked.AVX2:
		return addSparseRowsAVX2(dst, target, start, index, value, x)
	default:
		return addSparseRowsPlain(dst, target, start, index, value, x)
	}
}
