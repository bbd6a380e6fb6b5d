//go:build !purego

package dd

// These are in kernels_amd64.s. Each is described on its plain twin or in blocked.Engine.

//go:noescape
func tileAVX2(m, n, k int, a []Float, aRow, aCol int, b []Float, bRow int, c []Float, cRow, first int, alpha, beta Float)

//go:noescape
func tileAVX512(m, n, k int, a []Float, aRow, aCol int, b []Float, bRow int, c []Float, cRow, first int, alpha, beta Float)

//go:noescape
func dotAVX2(x, y []Float) (hi, lo float64)

//go:noescape
func dotAVX512(x, y []Float) (hi, lo float64)

//go:noescape
func axpyAVX2(alpha Float, x, y []Float)

//go:noescape
func axpyAVX512(alpha Float, x, y []Float)

//go:noescape
func scaleAVX2(alpha Float, x []Float)

//go:noescape
func scaleAVX512(alpha Float, x []Float)

//go:noescape
func foldProductsAVX2(dst []Float, row, col []int32, p, q []Float, n, terms int) (ok bool)

//go:noescape
func foldProductsAVX512(dst []Float, row, col []int32, p, q []Float, n, terms int) (ok bool)

//go:noescape
func addSparseRowsAVX2(dst []Float, target, start, index []int32, value, x []Float) (ok bool)

//go:noescape
func addSparseRowsAVX512(dst []Float, target, start, index []int32, value, x []Float) (ok bool)
