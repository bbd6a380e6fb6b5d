//go:build !amd64 || purego

package dense

func dot(x, y []float64) (sum float64) {
	return dotPlain(x, y)
}

func axpy(alpha float64, x, y []float64) {
	axpyPlain(alpha, x, y)
}

func scale(alpha float64, x []float64) {
	scalePlain(alpha, x)
}

func rotate(x, y []float64, cos, sin float64) {
	rotatePlain(x, y, cos, sin)
}

func dotRows(a []float64, aRow int, x []float64) (s0, s1, s2, s3 float64) {
	return dotRowsPlain(a, aRow, x)
}

func axpyRows(a []float64, aRow int, y []float64, c0, c1, c2, c3 float64) {
	axpyRowsPlain(a, aRow, y, c0, c1, c2, c3)
}

func dotAxpyRows(a []float64, aRow int, x, y []float64, c0, c1, c2, c3 float64) (s0, s1, s2, s3 float64) {
	return dotAxpyRowsPlain(a, aRow, x, y, c0, c1, c2, c3)
}

func poleSums(poles, z []float64, origin, offset float64) (value, slope float64) {
	return poleSumsPlain(poles, z, origin, offset)
}

func poleQuotients(dst, poles, z []float64, origin, offset float64) {
	poleQuotientsPlain(dst, poles, z, origin, offset)
}

func poleProducts(dst, poles []float64, origin, offset, own float64) {
	poleProductsPlain(dst, poles, origin, offset, own)
}

func combineRows(dst []float64, index []int32, value, b []float64, bRows, bRow int) (ok bool) {
	return combineRowsPlain(dst, index, value, b, bRows, bRow)
}

func foldProducts(dst []float64, row, col []int32, p, q []float64, n, terms int) (ok bool) {
	return foldProductsPlain(dst, row, col, p, q, n, terms)
}

func addSparseRows(dst []float64, target, start, index []int32, value, x []float64) (ok bool) {
	return addSparseRowsPlain(dst, target, start, index, value, x)
}
