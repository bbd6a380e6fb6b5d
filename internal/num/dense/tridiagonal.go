package dense

import "math"

// reduction takes a symmetric matrix to tridiagonal form by Householder reflections, blocked as by
// Dongarra, Hammarling and Sorensen. It works from the last row up, so that every vector is a row
// and starts on a cache line.
type reduction struct {
	// a is zero above the diagonal and padded to whole vectors. Once row i is reduced it holds the
	// v of the reflection I − tau[i]·v·vᵀ, which acts on the first i coordinates.
	a                          Matrix
	diagonal, offDiagonal, tau []float64
	// The matrix left to reduce is a − pᵀ·q, over the rows of p and q in use.
	p, q Matrix
	// sums and partial hold the two halves of a symmetric product, the second by parts.
	sums    []float64
	partial Matrix
	// gram, solved and weights serve reflect.
	gram, solved, weights Matrix
}

const (
	maxPanel      = 16  // reflections between updates of the matrix
	reflectBlock  = 48  // reflections applied to the eigenvectors at once
	symvRowsShare = 150 // rows of a symmetric product that repay a thread
)

// load copies the lower triangle of a, divided by the power of two that it returns.
func (r *reduction) load(a Matrix) (exponent int, err error) {
	n := a.Rows
	var largest uint64 // the bits of magnitudes order as they do, with NaN on top
	for i := range n {
		for _, v := range a.Row(i)[:i+1] {
			largest = max(largest, math.Float64bits(v)<<1)
		}
	}
	size := math.Float64frombits(largest >> 1)
	if !(size <= math.MaxFloat64) {
		return 0, errNotFinite
	}
	_, exponent = math.Frexp(size)
	exponent = min(max(exponent, -1020), 1020)
	factor := math.Ldexp(1, -exponent)
	clear(reshape(&r.a, padded(n), padded(n)).Data)
	for i := range n {
		axpy(factor, a.Row(i)[:i+1], r.a.Row(i))
	}
	resize(&r.diagonal, n)
	resize(&r.offDiagonal, n)
	resize(&r.tau, n)
	resize(&r.sums, padded(n))
	reshape(&r.p, 2*maxPanel, padded(n))
	reshape(&r.q, 2*maxPanel, padded(n))
	return exponent, nil
}

func (r *reduction) tridiagonalize(threads int) {
	n := len(r.diagonal)
	reshape(&r.partial, max(1, min(threads, n/symvRowsShare)), padded(n))
	for n > 0 {
		panel := maxPanel
		if n < 256 {
			panel /= 2
		}
		panel = min(panel, n)
		for j := range panel {
			n--
			r.reduceRow(n, 2*j)
		}
		GemmLower(threads, true, false, -1, r.p.View(0, 0, 2*panel, n), r.q.View(0, 0, 2*panel, n), 1, r.a.View(0, 0, n, n))
	}
}

// reduceRow finds the reflection for row i, and appends its rank-two update to p and q.
func (r *reduction) reduceRow(i, used int) {
	var storage [2 * maxPanel]float64
	weights, stride, width := storage[:used], r.p.Stride, padded(i)
	row := r.a.Row(i)
	for k := range weights {
		weights[k] = r.p.Data[k*stride+i]
	}
	addRows(-1, r.q.Data, stride, weights, row[:padded(i+1)])
	r.diagonal[i] = row[i]
	clear(row[i:padded(i+1)])
	if i == 0 {
		return
	}
	r.offDiagonal[i-1], r.tau[i] = householder(row[:i])
	v, w := row[:width], r.p.Row(used)[:width]
	r.multiply(i, v, w)
	clear(weights)
	addDots(1, r.q.Data, stride, v, weights)
	addRows(-1, r.p.Data, stride, weights, w)
	clear(w[i:])
	scale(r.tau[i], w)
	axpy(-r.tau[i]/2*dot(w, v), v, w)
	copy(r.q.Row(used), v)
	copy(r.p.Row(used+1), v)
	copy(r.q.Row(used+1), w)
}

// householder overwrites x with the v for which (I − tau·v·vᵀ)·x is zero but for a last entry beta.
func householder(x []float64) (beta, tau float64) {
	const negligible = 0x1p-400 // beside a matrix of size 1, and far from underflow
	last := len(x) - 1
	alpha, rest := x[last], dot(x[:last], x)
	if rest < negligible {
		clear(x)
		return alpha, 0
	}
	beta = -math.Copysign(math.Sqrt(alpha*alpha+rest), alpha)
	scale(1/(alpha-beta), x)
	x[last] = 1
	return beta, (beta - alpha) / beta
}

// multiply sets w to the product of the symmetric leading n×n block of a with v.
func (r *reduction) multiply(n int, v, w []float64) {
	parts := min(r.partial.Rows, n/symvRowsShare)
	if parts <= 1 {
		r.multiplyRows(0, len(v), n%2 == 0, v, w)
	} else {
		r.multiplyShared(parts, n%2 == 0, v, w)
	}
	for i, sum := range r.sums[:n] {
		w[i] += sum - r.a.Data[i*r.a.Stride+i]*v[i] // both halves counted the diagonal
	}
}

func (r *reduction) multiplyShared(parts int, upward bool, v, w []float64) {
	edge := func(part int) int { return padded(int(float64(len(v)) * math.Sqrt(float64(part)/float64(parts)))) }
	Parallel(parts, parts, func(_, part int) {
		r.multiplyRows(edge(part), edge(part+1), upward, v, r.partial.Row(part)[:len(v)])
	})
	copy(w, r.partial.Row(0))
	for part := 1; part < parts; part++ {
		axpy(1, r.partial.Row(part)[:len(v)], w)
	}
}

// multiplyRows puts the products of some rows with v in sums, and of their transpose in w. Going
// upward every other time starts on the rows that are still in the cache.
func (r *reduction) multiplyRows(from, to int, upward bool, v, w []float64) {
	clear(w)
	i, step, s := from, 4, r.sums
	if upward {
		i, step = to-4, -4
	}
	for ; from <= i && i < to; i += step {
		s[i], s[i+1], s[i+2], s[i+3] = dotAxpyRows(r.a.Data[i*r.a.Stride:], r.a.Stride, v[:padded(i+4)], w, v[i], v[i+1], v[i+2], v[i+3])
	}
}

// reflect turns the rows of z from eigenvectors of the tridiagonal matrix into those of the
// original. A run of reflections is I − Vᵀ·L⁻ᵀ·V, where L is the lower triangle of V·Vᵀ with
// 1/tau on its diagonal (Puglisi).
func (r *reduction) reflect(threads int, z Matrix) {
	n, block := z.Rows, reflectBlock
	if n < 200 {
		block /= 2
	}
	for i := 2; i < n; i += block {
		count := min(block, n-i)
		width := i + count - 1
		v, columns := r.a.View(i, 0, count, width), z.View(0, 0, n, width)
		gram, solved, weights := reshape(&r.gram, count, count), reshape(&r.solved, count, width), reshape(&r.weights, n, count)
		Syrk(1, false, 1, v, 0, gram)
		for k, tau := range r.tau[i : i+count] {
			gram.Row(k)[k] = 1
			if tau != 0 {
				gram.Row(k)[k] = 1 / tau
			}
			copy(solved.Row(k), v.Row(k))
		}
		Trsm(1, false, true, gram, solved)
		reflectRows(threads, columns, v, solved, weights)
	}
}

// reflectRows subtracts z·vᵀ·solved from z. Each thread keeps to its own rows, and so to its cache.
func reflectRows(threads int, z, v, solved, weights Matrix) {
	const rowsShare = 48
	if parts := min(threads, z.Rows/rowsShare); parts > 1 {
		reflectShared(parts, z, v, solved, weights)
		return
	}
	Gemm(1, false, true, 1, z, v, 0, weights)
	Gemm(1, false, false, -1, weights, solved, 1, z)
}

func reflectShared(parts int, z, v, solved, weights Matrix) {
	Parallel(parts, parts, func(_, part int) {
		from := z.Rows * part / parts
		count := z.Rows*(part+1)/parts - from
		reflectRows(1, z.View(from, 0, count, z.Cols), v, solved, weights.View(from, 0, count, weights.Cols))
	})
}
