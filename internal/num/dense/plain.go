package dense

import (
	"math"

	"github.com/conecert/conecert/internal/num/blocked"
)

// This file holds the plain twins of the assembly kernels.

var (
	isa    = blocked.Best()
	engine = newEngine(isa)
)

func plainEngine() *blocked.Engine[float64] {
	negate := func(x float64) float64 { return -x }
	invert := func(x float64) float64 { return 1 / x }
	return &blocked.Engine[float64]{
		TileRows: 4, TileCols: 8, Depth: 256, Width: 96, Leaf: 64, Grain: 30_000, One: 1, MinusOne: -1,
		Tile: tilePlain, Diagonal: blocked.DiagonalByRows(axpyPlain, scalePlain, negate, invert), Factor: factor,
		Copy: blocked.CopyPlain[float64], Transpose: blocked.TransposePlain[float64], Scale: scale,
	}
}

func tilePlain(m, n, k int, a []float64, aRow, aCol int, b []float64, bRow int, c []float64, cRow, first int, alpha, beta float64) {
	for i := 0; i < m; i += 2 {
		height := min(2, m-i)
		var sums [2][8]float64
		upper, lower := a[i*aRow:], a[(i+height-1)*aRow:]
		j := 0
		for ; j+4 <= n; j += 4 {
			twoByFour(k, upper, lower, aCol, b[j:], bRow, sums[0][j:], sums[1][j:])
		}
		for ; j < n; j++ {
			var s, t float64
			for l := range k {
				s += upper[l*aCol] * b[l*bRow+j]
				t += lower[l*aCol] * b[l*bRow+j]
			}
			sums[0][j], sums[1][j] = s, t
		}
		for r := range height {
			finishRow(c[(i+r)*cRow:][:max(0, min(n, first+i+r))], &sums[r], alpha, beta)
		}
	}
}

func finishRow(row []float64, sums *[8]float64, alpha, beta float64) {
	for j, sum := range sums[:len(row)] {
		if beta == 0 {
			row[j] = alpha * sum
		} else {
			row[j] = alpha*sum + beta*row[j]
		}
	}
}

// twoByFour multiplies two rows by four columns, with as many sums as the compiler keeps in registers.
func twoByFour(k int, upper, lower []float64, aCol int, b []float64, bRow int, s, t []float64) {
	var s0, s1, s2, s3, t0, t1, t2, t3 float64
	for i, j := 0, 0; k > 0; i, j, k = i+aCol, j+bRow, k-1 {
		x, y, row := upper[i], lower[i], b[j:j+4:j+4]
		s0, t0 = s0+x*row[0], t0+y*row[0]
		s1, t1 = s1+x*row[1], t1+y*row[1]
		s2, t2 = s2+x*row[2], t2+y*row[2]
		s3, t3 = s3+x*row[3], t3+y*row[3]
	}
	s[0], s[1], s[2], s[3] = s0, s1, s2, s3
	t[0], t[1], t[2], t[3] = t0, t1, t2, t3
}

// factor is Cholesky's method on a few rows.
func factor(n int, a []float64, aRow int) bool {
	for j := range n {
		row := a[j*aRow:][:j+1]
		pivot := row[j]
		row = row[:j]
		for _, v := range row {
			pivot -= v * v
		}
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		root := math.Sqrt(pivot)
		a[j*aRow+j] = root
		inverse := 1 / root
		for i := j + 1; i < n; i++ {
			other := a[i*aRow:][:j+1]
			sum := other[j]
			for l, v := range row {
				sum -= v * other[l]
			}
			other[j] = sum * inverse
		}
	}
	return true
}

func dotPlain(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func axpyPlain(alpha float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += alpha * v
	}
}

func scalePlain(alpha float64, x []float64) {
	for i := range x {
		x[i] *= alpha
	}
}

// rotatePlain sets x, y = cos·x − sin·y, sin·x + cos·y.
func rotatePlain(x, y []float64, cos, sin float64) {
	y = y[:len(x)]
	for i, v := range x {
		x[i], y[i] = cos*v-sin*y[i], sin*v+cos*y[i]
	}
}

func fourRows(a []float64, aRow, n int) (r0, r1, r2, r3 []float64) {
	return a[:n], a[aRow:][:n], a[2*aRow:][:n], a[3*aRow:][:n]
}

// dotRowsPlain multiplies four rows by x.
func dotRowsPlain(a []float64, aRow int, x []float64) (s0, s1, s2, s3 float64) {
	r0, r1, r2, r3 := fourRows(a, aRow, len(x))
	for j, v := range x {
		s0, s1, s2, s3 = s0+r0[j]*v, s1+r1[j]*v, s2+r2[j]*v, s3+r3[j]*v
	}
	return s0, s1, s2, s3
}

// axpyRowsPlain adds multiples of four rows to y.
func axpyRowsPlain(a []float64, aRow int, y []float64, c0, c1, c2, c3 float64) {
	r0, r1, r2, r3 := fourRows(a, aRow, len(y))
	for j := range y {
		y[j] += c0*r0[j] + c1*r1[j] + c2*r2[j] + c3*r3[j]
	}
}

// dotAxpyRowsPlain does both.
func dotAxpyRowsPlain(a []float64, aRow int, x, y []float64, c0, c1, c2, c3 float64) (s0, s1, s2, s3 float64) {
	axpyRowsPlain(a, aRow, y[:len(x)], c0, c1, c2, c3)
	return dotRowsPlain(a, aRow, x)
}

// poleSumsPlain returns Σ z²/(pole − λ) and its derivative. Here and below λ = origin + offset, and
// the two are subtracted in turn, which is accurate when origin is the pole nearest to λ.
func poleSumsPlain(poles, z []float64, origin, offset float64) (value, slope float64) {
	for j, pole := range poles {
		t := z[j] / (pole - origin - offset)
		value += t * z[j]
		slope += t * t
	}
	return value, slope
}

// poleQuotientsPlain sets dst = z/(pole − λ).
func poleQuotientsPlain(dst, poles, z []float64, origin, offset float64) {
	for j, pole := range poles {
		dst[j] = z[j] / (pole - origin - offset)
	}
}

// poleProductsPlain multiplies dst by (pole − λ)/(pole − own).
func poleProductsPlain(dst, poles []float64, origin, offset, own float64) {
	for j, pole := range poles {
		dst[j] *= (pole - origin - offset) / (pole - own)
	}
}
