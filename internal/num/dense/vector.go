package dense

// Dot returns xᵀy; y may be longer than x.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x):len(y)]) }

// Axpy adds alpha·x to y; y may be longer than x.
func Axpy(alpha float64, x, y []float64) { axpy(alpha, x, y[:len(x):len(y)]) }

// Scale multiplies x by alpha.
func Scale(alpha float64, x []float64) { scale(alpha, x) }

// SparseDot returns the sum of value[k]·x[index[k]].
func SparseDot(index []int32, value, x []float64) float64 {
	var s0, s1 float64
	value = value[:len(index)]
	k := 1
	for ; k < len(index); k += 2 {
		s0 += value[k-1] * x[index[k-1]]
		s1 += value[k] * x[index[k]]
	}
	if k == len(index) {
		s0 += value[k-1] * x[index[k-1]]
	}
	return s0 + s1
}

// Gemv sets y = alpha·op(a)·x + beta·y. With beta = 0, y is not read. The vectors may be too long.
func Gemv(trans bool, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	a.Require(a.Rows, a.Cols)
	in, out := a.Cols, a.Rows
	if trans {
		in, out = out, in
	}
	x, y = x[:in:len(x)], y[:out:len(y)]
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		scale(beta, y)
	}
	switch {
	case in == 0 || out == 0:
	case trans:
		addRows(alpha, a.Data, a.Stride, x, y)
	default:
		addDots(alpha, a.Data, a.Stride, x, y)
	}
}

// addDots adds alpha·a·x to y.
func addDots(alpha float64, a []float64, aRow int, x, y []float64) {
	i := 0
	for ; i+4 <= len(y); i += 4 {
		s0, s1, s2, s3 := dotRows(a[i*aRow:], aRow, x)
		y[i] += alpha * s0
		y[i+1] += alpha * s1
		y[i+2] += alpha * s2
		y[i+3] += alpha * s3
	}
	for ; i < len(y); i++ {
		y[i] += alpha * dot(x, a[i*aRow:])
	}
}

// addRows adds alpha·aᵀ·x to y.
func addRows(alpha float64, a []float64, aRow int, x, y []float64) {
	i := 0
	for ; i+4 <= len(x); i += 4 {
		axpyRows(a[i*aRow:], aRow, y, alpha*x[i], alpha*x[i+1], alpha*x[i+2], alpha*x[i+3])
	}
	for ; i < len(x); i++ {
		axpy(alpha*x[i], a[i*aRow:][:len(y)], y)
	}
}

// Trsv overwrites x with op(l)⁻¹·x, for a lower triangle l.
func Trsv(trans bool, l Matrix, x []float64) {
	l.Require(l.Rows, l.Rows)
	x = x[:l.Rows:len(x)]
	if trans {
		solveBackward(l.Data, l.Stride, x)
	} else {
		solveForward(l.Data, l.Stride, x)
	}
}

// corner returns the rows of a triangle of order four.
func corner(l []float64, lRow int) (*[1]float64, *[2]float64, *[3]float64, *[4]float64) {
	return (*[1]float64)(l), (*[2]float64)(l[lRow:]), (*[3]float64)(l[2*lRow:]), (*[4]float64)(l[3*lRow:])
}

// solveForward multiplies by reciprocals, which need not wait for the unknowns as divisions would.
func solveForward(l []float64, lRow int, x []float64) {
	i := 0
	for ; i+4 <= len(x); i += 4 {
		s0, s1, s2, s3 := dotRows(l[i*lRow:], lRow, x[:i])
		r0, r1, r2, r3 := corner(l[i*lRow+i:], lRow)
		b := (*[4]float64)(x[i:])
		x0 := (b[0] - s0) * (1 / r0[0])
		x1 := (b[1] - s1 - r1[0]*x0) * (1 / r1[1])
		x2 := (b[2] - s2 - r2[0]*x0 - r2[1]*x1) * (1 / r2[2])
		x3 := (b[3] - s3 - r3[0]*x0 - r3[1]*x1 - r3[2]*x2) * (1 / r3[3])
		b[0], b[1], b[2], b[3] = x0, x1, x2, x3
	}
	for ; i < len(x); i++ {
		x[i] = (x[i] - dot(x[:i], l[i*lRow:])) / l[i*lRow+i]
	}
}

func solveBackward(l []float64, lRow int, x []float64) {
	i := len(x)
	for i%4 != 0 {
		i--
		x[i] /= l[i*lRow+i]
		axpy(-x[i], l[i*lRow:][:i], x)
	}
	for i -= 4; i >= 0; i -= 4 {
		r0, r1, r2, r3 := corner(l[i*lRow+i:], lRow)
		b := (*[4]float64)(x[i:])
		x3 := b[3] * (1 / r3[3])
		x2 := (b[2] - r3[2]*x3) * (1 / r2[2])
		x1 := (b[1] - r3[1]*x3 - r2[1]*x2) * (1 / r1[1])
		x0 := (b[0] - r3[0]*x3 - r2[0]*x2 - r1[0]*x1) * (1 / r0[0])
		b[0], b[1], b[2], b[3] = x0, x1, x2, x3
		axpyRows(l[i*lRow:], lRow, x[:i], -x0, -x1, -x2, -x3)
	}
}

// mean sets y = (x + y)/2.
func mean(x, y []float64) {
	if len(x) < 16 {
		for i, v := range x {
			y[i] = (y[i] + v) * 0.5
		}
		return
	}
	axpy(1, x, y)
	scale(0.5, y)
}
