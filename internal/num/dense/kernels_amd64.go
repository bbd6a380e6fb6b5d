//go:build !purego

package dense

// These are in kernels_amd64.s. Each is described on its plain twin or in blocked.Engine.

//go:noescape
func tileAVX2(m, n, k int, a []float64, aRow, aCol int, b []float64, bRow int, c []float64, cRow, first int, alpha, beta float64)

//go:noescape
func tileAVX512(m, n, k int, a []float64, aRow, aCol int, b []float64, bRow int, c []float64, cRow, first int, alpha, beta float64)

//go:noescape
func diagonalSolveAVX2(m, n int, l *float64, lRow, lCol int, b *float64, bRow int)

//go:noescape
func diagonalSolveAVX512(m, n int, l *float64, lRow, lCol int, b *float64, bRow int)

//go:noescape
func diagonalMultiplyAVX2(m, n int, l *float64, lRow, lCol int, b *float64, bRow int)

//go:noescape
func diagonalMultiplyAVX512(m, n int, l *float64, lRow, lCol int, b *float64, bRow int)

//go:noescape
func copyBlockAVX2(m, n int, dst []float64, dstRow int, src []float64, srcRow int)

//go:noescape
func copyBlockAVX512(m, n int, dst []float64, dstRow int, src []float64, srcRow int)

//go:noescape
func transposeAVX2(m, n int, dst []float64, dstRow int, src []float64, srcRow int)

//go:noescape
func transposeAVX512(m, n int, dst []float64, dstRow int, src []float64, srcRow int)

//go:noescape
func dotAVX2(x, y []float64) (sum float64)

//go:noescape
func dotAVX512(x, y []float64) (sum float64)

//go:noescape
func axpyAVX2(alpha float64, x, y []float64)

//go:noescape
func axpyAVX512(alpha float64, x, y []float64)

//go:noescape
func scaleAVX2(alpha float64, x []float64)

//go:noescape
func scaleAVX512(alpha float64, x []float64)

//go:noescape
func rotateAVX2(x, y []float64, cos, sin float64)

//go:noescape
func rotateAVX512(x, y []float64, cos, sin float64)

//go:noescape
func dotRowsAVX2(a []float64, aRow int, x []float64) (s0, s1, s2, s3 float64)

//go:noescape
func dotRowsAVX512(a []float64, aRow int, x []float64) (s0, s1, s2, s3 float64)

//go:noescape
func axpyRowsAVX2(a []float64, aRow int, y []float64, c0, c1, c2, c3 float64)

//go:noescape
func axpyRowsAVX512(a []float64, aRow int, y []float64, c0, c1, c2, c3 float64)

//go:noescape
func dotAxpyRowsAVX2(a []float64, aRow int, x, y []float64, c0, c1, c2, c3 float64) (s0, s1, s2, s3 float64)

//go:noescape
func dotAxpyRowsAVX512(a []float64, aRow int, x, y []float64, c0, c1, c2, c3 float64) (s0, s1, s2, s3 float64)

//go:noescape
func poleSumsAVX2(poles, z []float64, origin, offset float64) (value, slope float64)

//go:noescape
func poleSumsAVX512(poles, z []float64, origin, offset float64) (value, slope float64)

//go:noescape
func poleQuotientsAVX2(dst, poles, z []float64, origin, offset float64)

//go:noescape
func poleQuotientsAVX512(dst, poles, z []float64, origin, offset float64)

//go:noescape
func poleProductsAVX2(dst, poles []float64, origin, offset, own float64)

//go:noescape
func poleProductsAVX512(dst, poles []float64, origin, offset, own float64)

//go:noescape
func combineRowsAVX2(dst []float64, index []int32, value, b []float64, bRows, bRow int) (ok bool)

//go:noescape
func combineRowsAVX512(dst []float64, index []int32, value, b []float64, bRows, bRow int) (ok bool)

//go:noescape
func foldProductsAVX2(dst []float64, row, col []int32, p, q []float64, n, terms int) (ok bool)

//go:noescape
func foldProductsAVX512(dst []float64, row, col []int32, p, q []float64, n, terms int) (ok bool)

//go:noescape
func addSparseRowsAVX2(dst []float64, target, start, index []int32, value, x []float64) (ok bool)

//go:noescape
func addSparseRowsAVX512(dst []float64, target, start, index []int32, value, x []float64) (ok bool)
