//go:build !purego

package dd

import "github.com/conecert/conecert/internal/num/blocked"

// shortVector is the length below which a call into assembly costs more than it saves.
const shortVector = 3

func newEngine(isa blocked.ISA) *blocked.Engine[Float] {
	e := plainEngine()
	switch isa {
	case blocked.AVX2:
		e.Tile, e.TileCols, e.Grain = tileAVX2, 4, 10_000
	case blocked.AVX512:
		e.Tile, e.TileCols, e.Grain = tileAVX512, 8, 20_000
	}
	return e
}

func dot(x, y []Float) (hi, lo float64) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		return dotPlain(x, y)
	case isa == blocked.AVX512:
		return dotAVX512(x, y)
	default:
		return dotAVX2(x, y)
	}
}

func axpy(alpha Float, x, y []Float) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		axpyPlain(alpha, x, y)
	case isa == blocked.AVX512:
		axpyAVX512(alpha, x, y)
	default:
		axpyAVX2(alpha, x, y)
	}
}

func scale(alpha Float, x []Float) {
	switch {
	case isa == blocked.Plain || len(x) < shortVector:
		scalePlain(alpha, x)
	case isa == blocked.AVX512:
		scaleAVX512(alpha, x)
	default:
		scaleAVX2(alpha, x)
	}
}

func foldProducts(dst []Float, row, col []int32, p, q []Float, n, terms int) (ok bool) {
	switch isa {
	case blocked.AVX512:
		return foldProductsAVX512(dst, row, col, p, q, n, terms)
	case blocked.AVX2:
		return foldProductsAVX2(dst, row, col, p, q, n, terms)
	default:
		return foldProductsPlain(dst, row, col, p, q, n, terms)
	}
}

func addSparseRows(dst []Float, target, start, index []int32, value, x []Float) (ok bool) {
	switch isa {
	case blocked.AVX512:
		return addSparseRowsAVX512(dst, target, start, index, value, x)
	case blocked.AVX2:
		return addSparseRowsAVX2(dst, target, start, index, value, x)
	default:
		return addSparseRowsPlain(dst, target, start, index, value, x)
	}
}
