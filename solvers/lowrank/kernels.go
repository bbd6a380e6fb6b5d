package lowrank

import (
	"math"

	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sparse"
)

//go:generate go run -C ../../internal/num/_asm . -for lowrank -out ../../../solvers/lowrank/kernels_amd64.s

// kernels are the loops of a sweep. Their matrices have one number of columns, a
// multiple of lanes, and no gaps between rows.
type kernels struct {
	// gather adds to dst the rows of MV from the given one on, leaving out the diagonal of M.
	gather func(dst dense.Matrix, m *sparse.Matrix, first int, v dense.Matrix)
	// measure sets each pair to g'g and g'x for that row of x and g.
	measure func(pairs [][2]float64, x, g dense.Matrix)
	// weigh turns those pairs into the (a, b) for which ax + bg is the direction of (1 - omega)x - omega g/|g|.
	// It may overwrite the pairs after them, up to a multiple of lanes.
	weigh func(pairs [][2]float64, omega float64)
	// combine sets each row of x to ax + bg for its pair (a, b).
	combine func(pairs [][2]float64, x, g dense.Matrix)
	// survey is gather into a cleared dst and then measure, in one pass. It may decline, and report false.
	survey func(pairs [][2]float64, dst []float64, m *sparse.Matrix, first int, v dense.Matrix) bool
}

var (
	plainKernels = kernels{gatherPlain, measurePlain, weighPlain, combinePlain, noSurvey}
	bestKernels  = kernelsFor(blocked.Best())
)

func noSurvey([][2]float64, []float64, *sparse.Matrix, int, dense.Matrix) bool { return false }

func gatherPlain(dst dense.Matrix, m *sparse.Matrix, first int, v dense.Matrix) {
	for t := range dst.Rows {
		index, value := m.Row(first + t)
		for lane := 0; lane < v.Cols; lane += lanes {
			gatherLanes(lanesAt(dst, t, lane), index, value, v.Data[lane:], v.Stride)
		}
	}
}

func lanesAt(m dense.Matrix, row, col int) *[lanes]float64 {
	return (*[lanes]float64)(m.Data[row*m.Stride+col:])
}

func gatherLanes(sum *[lanes]float64, index []int32, value, v []float64, stride int) {
	s0, s1, s2, s3, s4, s5, s6, s7 := sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
	value = value[:len(index)]
	for k, j := range index {
		at := int(j) * stride
		c, x := value[k], (*[lanes]float64)(v[at:at+lanes])
		s0, s1, s2, s3 = s0+c*x[0], s1+c*x[1], s2+c*x[2], s3+c*x[3]
		s4, s5, s6, s7 = s4+c*x[4], s5+c*x[5], s6+c*x[6], s7+c*x[7]
	}
	sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7] = s0, s1, s2, s3, s4, s5, s6, s7
}

func measurePlain(pairs [][2]float64, xs, gs dense.Matrix) {
	for t := range pairs {
		var gg, gx float64
		for lane := 0; lane < xs.Cols; lane += lanes {
			x, g := lanesAt(xs, t, lane), lanesAt(gs, t, lane)
			gg += (g[0]*g[0] + g[1]*g[1]) + (g[2]*g[2] + g[3]*g[3]) + ((g[4]*g[4] + g[5]*g[5]) + (g[6]*g[6] + g[7]*g[7]))
			gx += (g[0]*x[0] + g[1]*x[1]) + (g[2]*x[2] + g[3]*x[3]) + ((g[4]*x[4] + g[5]*x[5]) + (g[6]*x[6] + g[7]*x[7]))
		}
		pairs[t] = [2]float64{gg, gx}
	}
}

// nudge is added to the weight of x. It keeps a row whose g is 0 as it is, and is lost in rounding otherwise.
const nudge = 1e-140

func weighPlain(pairs [][2]float64, omega float64) {
	for t, pair := range pairs {
		gg, gx := pair[0], pair[1]
		a := (1-omega)*math.Sqrt(gg) + nudge
		scale := 1 / math.Sqrt(a*a-2*a*omega*gx+omega*omega*gg)
		pairs[t] = [2]float64{a * scale, -omega * scale}
	}
}

func combinePlain(pairs [][2]float64, xs, gs dense.Matrix) {
	for t, pair := range pairs {
		a, b := pair[0], pair[1]
		for lane := 0; lane < xs.Cols; lane += lanes {
			x, g := lanesAt(xs, t, lane), lanesAt(gs, t, lane)
			x[0], x[1], x[2], x[3] = a*x[0]+b*g[0], a*x[1]+b*g[1], a*x[2]+b*g[2], a*x[3]+b*g[3]
			x[4], x[5], x[6], x[7] = a*x[4]+b*g[4], a*x[5]+b*g[5], a*x[6]+b*g[6], a*x[7]+b*g[7]
		}
	}
}
