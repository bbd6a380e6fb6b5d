package dd

// Dot returns xᵀy; y may be longer than x.
func Dot(x, y []Float) Float {
	hi, lo := dot(x, y[:len(x):len(y)])
	return Float{hi, lo}
}

// Axpy adds alpha·x to y; y may be longer than x.
func Axpy(alpha Float, x, y []Float) { axpy(alpha, x, y[:len(x):len(y)]) }

// Scale multiplies x by alpha.
func Scale(alpha Float, x []Float) { scale(alpha, x) }

// SparseDot returns the sum of value[k]·x[index[k]].
func SparseDot(index []int32, value, x []Float) Float {
	const few = 12 // terms that do not repay gathering
	if len(index) > few {
		return gatherDot(index, value, x)
	}
	var hi, lo float64
	for k, i := range index {
		p, pErr := product(value[k], x[i])
		sum, sumErr := twoSum(hi, p)
		hi, lo = sum, lo+(pErr+sumErr)
	}
	return normalized(hi, lo)
}

func gatherDot(index []int32, value, x []Float) (sum Float) {
	var gathered [64]Float
	for len(index) > 0 {
		n := min(len(index), len(gathered))
		for k, i := range index[:n] {
			gathered[k] = x[i]
		}
		sum = sum.Add(Dot(gathered[:n], value))
		index, value = index[n:], value[n:]
	}
	return sum
}

// Gemv sets y = alpha·op(a)·x + beta·y. With beta = 0, y is not read. The vectors may be too long.
func Gemv(trans bool, alpha Float, a Matrix, x []Float, beta Float, y []Float) {
	if trans {
		y = y[:a.Cols:len(y)]
	} else {
		y = y[:a.Rows:len(y)]
	}
	if beta.Hi == 0 {
		clear(y)
	} else {
		scale(beta, y)
	}
	for i := 0; i < a.Rows && a.Cols > 0; i++ {
		if trans {
			axpy(alpha.Mul(x[i]), a.Row(i), y)
		} else {
			y[i] = y[i].AddMul(alpha, Dot(a.Row(i), x))
		}
	}
}

// Trsv overwrites x with op(l)⁻¹·x, for a lower triangle l.
func Trsv(trans bool, l Matrix, x []Float) {
	l.Require(l.Rows, l.Rows)
	if trans {
		for i := l.Rows - 1; i >= 0; i-- {
			x[i] = x[i].Div(l.Row(i)[i])
			Axpy(x[i].Neg(), l.Row(i)[:i], x)
		}
		return
	}
	for i := range l.Rows {
		x[i] = x[i].Sub(Dot(l.Row(i)[:i], x)).Div(l.Row(i)[i])
	}
}

// mean sets y = (x + y)/2.
func mean(x, y []Float) {
	for i, v := range x {
		sum := y[i].Add(v)
		y[i] = Float{sum.Hi / 2, sum.Lo / 2}
	}
}
