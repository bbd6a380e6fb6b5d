package psd

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

// A matrix is one connected component of a symmetric matrix. Its values belong
// to the caller and are never changed. Its exported methods make it a proof.Matrix.
type matrix struct {
	original []int // each row's index in the whole matrix
	diagonal []*big.Int
	columns  [][]entry // below the diagonal: nonzero, each row once, unsorted
}

type entry struct {
	row   int
	value *big.Int
}

func (m *matrix) Size() int                             { return len(m.diagonal) }
func (m *matrix) Diagonal(dst *big.Int, j int) *big.Int { return dst.Set(m.diagonal[j]) }
func (m *matrix) Below(j int) int                       { return len(m.columns[j]) }
func (m *matrix) Row(j, k int) int                      { return m.columns[j][k].row }
func (m *matrix) Value(dst *big.Int, j, k int) *big.Int { return dst.Set(m.columns[j][k].value) }

// components splits a well-formed matrix into its connected components.
func components(a exact.Symmetric, order []int) []*matrix {
	whole := permuted(a, order)
	n := whole.Size()
	// A union-find forest in which the root is the least row of its tree.
	parent := identity(n)
	root := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	count := n
	for j := 0; j < n && count > 1; j++ {
		for _, e := range whole.columns[j] {
			if r, s := root(j), root(e.row); r != s {
				parent[max(r, s)] = min(r, s)
				count--
			}
		}
	}
	if count == 1 {
		return []*matrix{whole}
	}
	var parts []*matrix
	partOf, local := make([]*matrix, n), make([]int, n)
	for j := range n {
		if root(j) == j {
			partOf[j] = new(matrix)
			parts = append(parts, partOf[j])
		}
		m := partOf[root(j)]
		local[j] = m.Size()
		m.original = append(m.original, whole.original[j])
		m.diagonal = append(m.diagonal, whole.diagonal[j])
		m.columns = append(m.columns, whole.columns[j])
	}
	for _, column := range whole.columns {
		for k := range column {
			column[k].row = local[column[k].row]
		}
	}
	return parts
}

func identity(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// positions returns the rows in their new order, and the inverse map. With no
// order it may leave out empty rows, so that memory does not follow a.Size alone.
func positions(a exact.Symmetric, order []int) (rows []int, position func(int) int) {
	if order == nil && a.Size > 2*len(a.Entries) {
		for _, e := range a.Entries {
			rows = append(rows, e.Row, e.Col)
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		return rows, func(i int) int {
			k, _ := slices.BinarySearch(rows, i)
			return k
		}
	}
	if order == nil {
		order = identity(a.Size)
	}
	inverse := make([]int, a.Size)
	for k, i := range order {
		inverse[i] = k
	}
	return order, func(i int) int { return inverse[i] }
}

// permuted sorts the entries of a into columns.
func permuted(a exact.Symmetric, order []int) *matrix {
	rows, position := positions(a, order)
	n := len(rows)
	m := &matrix{original: rows, diagonal: make([]*big.Int, n), columns: make([][]entry, n)}
	counts := make([]int, n)
	for _, e := range a.Entries {
		counts[min(position(e.Row), position(e.Col))]++
	}
	store := make([]entry, len(a.Entries))
	for j, count := range counts {
		m.columns[j], store = store[:0:count], store[count:]
	}
	for _, e := range a.Entries {
		i, j := position(e.Row), position(e.Col)
		m.columns[min(i, j)] = append(m.columns[min(i, j)], entry{max(i, j), e.Value})
	}
	// Add up the entries at each position, and then drop the diagonal and the zeros from the columns.
	sums, zero := make([]*big.Int, n), new(big.Int)
	for j, column := range m.columns {
		for _, e := range column {
			if sums[e.row] != nil {
				e.value = new(big.Int).Add(sums[e.row], e.value)
			}
			sums[e.row] = e.value
		}
		m.diagonal[j], m.columns[j] = zero, column[:0]
		for _, e := range column {
			switch sum := sums[e.row]; {
			case sum == nil || sum.Sign() == 0:
			case e.row == j:
				m.diagonal[j] = sum
			default:
				m.columns[j] = append(m.columns[j], entry{e.row, sum})
			}
			sums[e.row] = nil
		}
	}
	return m
}
