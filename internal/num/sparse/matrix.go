// Package sparse holds sparse symmetric matrices: fill-reducing orders, the
// symbolic analysis, and Cholesky factorisations in every arithmetic.
//
//	pattern := sparse.New(n, entries)
//	analysis := sparse.Analyse(pattern, nil) // its Flops and Fill tell whether to go on
//	factor := sparse.NewFactor(k, pattern, analysis, threads)
//	if factor.Factorise(ctx, diagonal, values) {
//		factor.Solve(x)
//	}
//
// NewCholesky offers more in float64: shifts, and many right-hand sides at once.
package sparse

import "slices"

// Entry sets position (Row, Col) of a symmetric matrix, and its mirror image.
type Entry struct {
	Row, Col int
	Value    float64
}

// Matrix is a symmetric matrix. Off the diagonal it stores both triangles: row
// i has the values Value[Start[i]:Start[i+1]] in the ascending columns
// Index[Start[i]:Start[i+1]]. A stored value may be zero.
type Matrix struct {
	Diagonal []float64
	Start    []int
	Index    []int32
	Value    []float64
}

// New builds a matrix of n rows. Entries at the same position add up.
func New(n int, entries []Entry) *Matrix {
	m := &Matrix{Diagonal: make([]float64, n), Start: make([]int, n+1)}
	for _, e := range entries {
		if e.Row == e.Col {
			m.Diagonal[e.Row] += e.Value
		} else {
			m.Start[e.Row+1]++
			m.Start[e.Col+1]++
		}
	}
	for i := range n {
		m.Start[i+1] += m.Start[i]
	}
	m.Index, m.Value = make([]int32, m.Start[n]), make([]float64, m.Start[n])
	next := slices.Clone(m.Start)
	for _, e := range entries {
		if e.Row != e.Col {
			m.put(next, e.Row, e.Col, e.Value)
			m.put(next, e.Col, e.Row, e.Value)
		}
	}
	m = m.Permuted(identity(n))
	m.addRepeats()
	return m
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func inverse(order []int) []int {
	position := make([]int, len(order))
	for k, i := range order {
		position[i] = k
	}
	return position
}

func (m *Matrix) put(next []int, i, j int, value float64) {
	m.Index[next[i]], m.Value[next[i]] = int32(j), value
	next[i]++
}

func (m *Matrix) addRepeats() {
	kept := 0
	for i := range m.Diagonal {
		index, value := m.Row(i)
		m.Start[i] = kept
		for k, j := range index {
			if kept > m.Start[i] && m.Index[kept-1] == j {
				m.Value[kept-1] += value[k]
				continue
			}
			m.Index[kept], m.Value[kept] = j, value[k]
			kept++
		}
	}
	m.Start[m.Size()], m.Index, m.Value = kept, m.Index[:kept], m.Value[:kept]
}

// Size returns the number of rows.
func (m *Matrix) Size() int { return len(m.Diagonal) }

// Row returns the part of row i that is off the diagonal, sharing its storage.
func (m *Matrix) Row(i int) (index []int32, value []float64) {
	from, to := m.Start[i], m.Start[i+1]
	return m.Index[from:to], m.Value[from:to]
}

// Permuted returns the matrix whose k-th row and column are m's order[k]-th.
func (m *Matrix) Permuted(order []int) *Matrix {
	n := m.Size()
	p := &Matrix{make([]float64, n), make([]int, n+1), make([]int32, len(m.Index)), make([]float64, len(m.Value))}
	for k, i := range order {
		p.Diagonal[k] = m.Diagonal[i]
		p.Start[k+1] = p.Start[k] + m.Start[i+1] - m.Start[i]
	}
	// Writing the transpose, which is the same matrix, leaves each row sorted.
	position, next := inverse(order), slices.Clone(p.Start)
	for k, i := range order {
		index, value := m.Row(i)
		for t, j := range index {
			p.put(next, position[j], k, value[t])
		}
	}
	return p
}
