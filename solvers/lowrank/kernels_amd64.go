//go:build !purego

package lowrank

//go:noescape
func gatherRowsAVX2(dst *float64, rows int, start *int, index *int32, value, v *float64, stride, octets int)

//go:noescape
func measureRowsAVX2(pairs *[2]float64, rows int, x, sums *float64, cols int)

//go:noescape
func surveyRowsAVX2(pairs *[2]float64, x, dst *float64, rows int, start *int, index *int32, value, v *float64, octets int)

//go:noescape
func weighRowsAVX2(pairs *[2]float64, rows int, omega, nudge float64)

//go:noescape
func combineRowsAVX2(pairs *[2]float64, rows int, x, sums *float64, cols int)

//go:noescape
func gatherRowsAVX512(dst *float64, rows int, start *int, index *int32, value, v *float64, stride, octets int)

//go:noescape
func measureRowsAVX512(pairs *[2]float64, rows int, x, sums *float64, cols int)

//go:noescape
func surveyRowsAVX512(pairs *[2]float64, x, dst *float64, rows int, start *int, index *int32, value, v *float64, octets int)

//go:noescape
func weighRowsAVX512(pairs *[2]float64, rows int, omega, nudge float64)

//go:noescape
func combineRowsAVX512(pairs *[2]float64, rows int, x, sums *float64, cols int)
