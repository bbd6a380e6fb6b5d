//go:build !purego

package lowrank

import (
	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sparse"
)

func kernelsFor(isa blocked.ISA) kernels {
	switch isa {
	case blocked.AVX512:
		return kernels{gatherWith(gatherRowsAVX512), onRows(measureRowsAVX512), weighWith(weighRowsAVX512), onRows(combineRowsAVX512), surveyWith(surveyRowsAVX512)}
	case blocked.AVX2:
		return kernels{gatherWith(gatherRowsAVX2), onRows(measureRowsAVX2), weighWith(weighRowsAVX2), onRows(combineRowsAVX2), surveyWith(surveyRowsAVX2)}
	default:
		return plainKernels
	}
}

// A gatherKernel serves up to four groups of eight columns.
type gatherKernel func(dst *float64, rows int, start *int, index *int32, value, v *float64, stride, octets int)

func gatherWith(kernel gatherKernel) func(dense.Matrix, *sparse.Matrix, int, dense.Matrix) {
	return func(dst dense.Matrix, m *sparse.Matrix, first int, v dense.Matrix) {
		if m.Start[first] == m.Start[first+dst.Rows] {
			return
		}
		for col := 0; col < v.Cols; col += 4 * lanes {
			kernel(&dst.Data[col], dst.Rows, &m.Start[first], &m.Index[0], &m.Value[0], &v.Data[col], v.Stride, min(4, (v.Cols-col)/lanes))
		}
	}
}

func onRows(kernel func(pairs *[2]float64, rows int, x, sums *float64, cols int)) func([][2]float64, dense.Matrix, dense.Matrix) {
	return func(pairs [][2]float64, x, g dense.Matrix) {
		kernel(&pairs[0], len(pairs), &x.Data[0], &g.Data[0], x.Cols)
	}
}

func weighWith(kernel func(pairs *[2]float64, rows int, omega, nudge float64)) func([][2]float64, float64) {
	return func(pairs [][2]float64, omega float64) {
		if len(pairs) == 1 { // a whole vector takes longer
			weighPlain(pairs, omega)
			return
		}
		room := pairs[:(len(pairs)+lanes-1)/lanes*lanes]
		kernel(&room[0], len(pairs), omega, nudge)
	}
}

// A surveyKernel serves rows of up to four groups of eight columns.
type surveyKernel func(pairs *[2]float64, x, dst *float64, rows int, start *int, index *int32, value, v *float64, octets int)

func surveyWith(kernel surveyKernel) func([][2]float64, []float64, *sparse.Matrix, int, dense.Matrix) bool {
	return func(pairs [][2]float64, dst []float64, m *sparse.Matrix, first int, v dense.Matrix) bool {
		if v.Cols > 4*lanes || len(m.Index) == 0 {
			return false
		}
		kernel(&pairs[0], &v.Data[first*v.Cols], &dst[0], len(pairs), &m.Start[first], &m.Index[0], &m.Value[0], &v.Data[0], v.Cols/lanes)
		return true
	}
}
