//go:build !purego

package dense

import "github.com/conecert/conecert/internal/num/blocked"

func newEngine(isa blocked.ISA) *blocked.Engine[float64] {
	e := plainEngine()
	if isa == blocked.NEON {
		e.TileRows, e.Width, e.Leaf, e.Grain, e.Tile = 6, 192, 96, 100_000, tileNEON
	}
	return e
}

// sixByEight sets sums to the product of six rows, with entries aCol apart, and eight columns.
//
//go:noescape
func sixByEight(k int, rows *[6]*float64, aCol int, b *float64, bRow int, sums *[6][8]float64)

// tileNEON has no masks. It leaves a narrow tile to plain Go, and repeats the last row of a low one.
func tileNEON(m, n, k int, a []float64, aRow, aCol int, b []float64, bRow int, c []float64, cRow, first int, alpha, beta float64) {
	var rows [6]*float64
	var sums [6][8]float64
	if n < len(sums[0]) {
		tilePlain(m, n, k, a, aRow, aCol, b, bRow, c, cRow, first, alpha, beta)
		return
	}
	for i := range rows {
		rows[i] = &a[min(i, m-1)*aRow]
	}
	sixByEight(k, &rows, aCol, &b[0], bRow, &sums)
	for i := range m {
		finishRow(c[i*cRow:][:max(0, min(n, first+i))], &sums[i], alpha, beta)
	}
}
