//go:build !amd64 || purego

package dd

import "github.com/conecert/conecert/internal/num/blocked"

func newEngine(blocked.ISA) *blocked.Engine[Float] { return plainEngine() }

func dot(x, y []Float) (hi, lo float64) {
	return dotPlain(x, y)
}

func axpy(alpha Float, x, y []Float) {
	axpyPlain(alpha, x, y)
}

func scale(alpha Float, x []Float) {
	scalePlain(alpha, x)
}

func foldProducts(dst []Float, row, col []int32, p, q []Float, n, terms int) (ok bool) {
	return foldProductsPlain(dst, row, col, p, q, n, terms)
}

func addSparseRows(dst []Float, target, start, index []int32, value, x []Float) (ok bool) {
	return addSparseRowsPlain(dst, target, start, index, value, x)
}
