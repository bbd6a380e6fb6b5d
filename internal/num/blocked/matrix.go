// Package blocked holds the cache-blocked, threaded matrix algorithms that packages dense and dd
// share. It does no arithmetic itself: an Engine supplies that, for blocks that fit in registers.
package blocked

// Matrix is a row-major matrix: entry (i, j) is Data[i*Stride+j].
type Matrix[T comparable] struct {
	Rows, Cols, Stride int
	Data               []T
}

// New returns a zero matrix with Stride == Cols.
func New[T comparable](r, c int) Matrix[T] { return Matrix[T]{r, c, c, make([]T, r*c)} }

// Row returns row i, sharing its storage.
func (m Matrix[T]) Row(i int) []T { return m.Data[i*m.Stride : i*m.Stride+m.Cols] }

// View returns the r×c block at (i, j), sharing its storage.
func (m Matrix[T]) View(i, j, r, c int) Matrix[T] {
	if r == 0 || c == 0 {
		return Matrix[T]{Rows: r, Cols: c}
	}
	return Matrix[T]{r, c, m.Stride, m.Data[i*m.Stride+j : (i+r-1)*m.Stride+j+c]}
}

// Require panics unless m is r×c and its storage holds it. The kernels check no bounds.
func (m *Matrix[T]) Require(r, c int) {
	if m.Rows != r || m.Cols != c || r|c < 0 ||
		r > 0 && c > 0 && (m.Stride < c || len(m.Data) < (r-1)*m.Stride+c) {
		panic("blocked: a matrix has the wrong shape")
	}
}

func (m *Matrix[T]) from(i, j int) []T { return m.Data[i*m.Stride+j:] }

// shape returns the size of m, or of its transpose.
func (m *Matrix[T]) shape(trans bool) (r, c int) {
	if trans {
		return m.Cols, m.Rows
	}
	return m.Rows, m.Cols
}

// steps returns the distances between the rows, and between the columns, of m or its transpose.
func (m *Matrix[T]) steps(trans bool) (row, col int) {
	if trans {
		return 1, m.Stride
	}
	return m.Stride, 1
}

// quarters cuts a lower triangle after h rows and columns.
func (m *Matrix[T]) quarters(h int) (top, below, bottom Matrix[T]) {
	rest := m.Rows - h
	return m.View(0, 0, h, h), m.View(h, 0, rest, h), m.View(h, h, rest, rest)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
func roundUp(a, b int) int { return ceilDiv(a, b) * b }

// evenStep returns a multiple of unit that cuts n into at most parts nearly equal pieces.
func evenStep(n, parts, unit int) int { return roundUp(ceilDiv(n, parts), unit) }
