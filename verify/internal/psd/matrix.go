package psd

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

// psdMatrix is one connected component of a symmetric matrix, with its rows in
// elimination order. Its values belong to the caller and are never changed.
type psdMatrix struct {
	original []int // each row's index in the whole matrix
	diagonal []*big.Int
	columns  [][]psdEntry // below the diagonal: nonzero, each row once, unsorted
}

type psdEntry struct {
	row   int
	value *big.Int
}

// psdComponents splits a well-formed matrix into its connected components.
func psdComponents(a exact.Symmetric, order []int) []*psdMatrix {
	whole := psdPermuted(a, order)
	n := len(whole.original)
	// A union-find forest in which the root is the least row of its tree.
	parent := make([]int, n)
	for i := range parent {
		parent[i] = i
	}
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
		return []*psdMatrix{whole}
	}
	var parts []*psdMatrix
	partOf, local := make([]*psdMatrix, n), make([]int, n)
	for j := range n {
		if root(j) == j {
			partOf[j] = new(psdMatrix)
			parts = append(parts, partOf[j])
		}
		m := partOf[root(j)]
		local[j] = len(m.original)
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

// psdPositions returns the rows to eliminate, in order, and the inverse map.
// It may leave out empty rows, so that memory does not follow a.Size alone.
func psdPositions(a exact.Symmetric, order []int) (rows []int, position func(int) int) {
	if order == nil && a.Size > 2*len(a.Entries) {
		for _, e := range a.Entries {
			rows = append(rows, e.Row, e.Col)
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		return rows, func(i int) int { k, _ := slices.BinarySearch(rows, i); return k }
	}
	inverse := make([]int, a.Size)
	for k := range inverse {
		if order == nil {
			inverse[k] = k
		} else {
			inverse[order[k]] = k
		}
	}
	if order == nil {
		order = inverse
	}
	return order, func(i int) int { return inverse[i] }
}

// psdPermuted sorts the entries of a into columns.
func psdPermuted(a exact.Symmetric, order []int) *psdMatrix {
	rows, position := psdPositions(a, order)
	n := len(rows)
	m := &psdMatrix{original: rows, diagonal: make([]*big.Int, n), columns: make([][]psdEntry, n)}
	counts := make([]int, n)
	for _, e := range a.Entries {
		counts[min(position(e.Row), position(e.Col))]++
	}
	store := make([]psdEntry, len(a.Entries))
	for j, count := range counts {
		m.columns[j], store = store[:0:count], store[count:]
	}
	for _, e := range a.Entries {
		if i, j := position(e.Row), position(e.Col); e.Value.Sign() != 0 {
			m.columns[min(i, j)] = append(m.columns[min(i, j)], psdEntry{max(i, j), e.Value})
		}
	}
	m.addRepeats()
	return m
}

// addRepeats adds up the entries at each position, drops sums of zero and moves
// the diagonal out of the columns.
func (m *psdMatrix) addRepeats() {
	place, zero := make([]int, len(m.columns)), new(big.Int)
	for j, column := range m.columns {
		diagonal, kept, cancelled := zero, column[:0], false
		for _, e := range column {
			switch t := place[e.row]; {
			case e.row == j && diagonal == zero:
				diagonal = e.value
			case e.row == j:
				diagonal = new(big.Int).Add(diagonal, e.value)
			case t < len(kept) && kept[t].row == e.row:
				kept[t].value = new(big.Int).Add(kept[t].value, e.value)
				cancelled = cancelled || kept[t].value.Sign() == 0
			default:
				place[e.row], kept = len(kept), append(kept, e)
			}
		}
		if cancelled {
			kept = slices.DeleteFunc(kept, func(e psdEntry) bool { return e.value.Sign() == 0 })
		}
		m.diagonal[j], m.columns[j] = diagonal, kept
	}
}

// dominant reports whether each diagonal entry is at least the sum of the
// absolute values in the rest of its row. Then m is PSD, by Gershgorin.
func (m *psdMatrix) dominant() bool {
	var size, sum big.Int
	left := make([]big.Int, len(m.columns)) // each row's sum left of the diagonal
	for j, column := range m.columns {
		sum.Set(&left[j])
		for _, e := range column {
			sum.Add(&sum, size.Abs(e.value))
		}
		if m.diagonal[j].Cmp(&sum) < 0 {
			return false
		}
		for _, e := range column {
			left[e.row].Add(&left[e.row], size.Abs(e.value))
		}
	}
	return true
}

// obviousVector looks for a negative direction at a diagonal entry that is not
// positive. If m has several rows and it finds none, all M_jj > 0.
func (m *psdMatrix) obviousVector() []big.Int {
	i := slices.IndexFunc(m.diagonal, func(d *big.Int) bool { return d.Sign() <= 0 })
	if i < 0 {
		return nil
	}
	if m.diagonal[i].Sign() < 0 {
		v := make([]big.Int, len(m.diagonal))
		v[i].SetInt64(1)
		return v
	}
	for j, column := range m.columns[:i+1] {
		for _, e := range column {
			if j == i || e.row == i {
				return m.pairVector(j, e)
			}
		}
	}
	return nil
}

// pairVector returns a negative direction for an entry with M_ij^2 > M_ii M_jj.
func (m *psdMatrix) pairVector(j int, e psdEntry) []big.Int {
	v := make([]big.Int, len(m.diagonal))
	psdNegativePair(&v[j], &v[e.row], m.diagonal[j], e.value, m.diagonal[e.row])
	return v
}

// exponents returns for each row the least e with |M_jj| < 4^e.
func (m *psdMatrix) exponents() []int {
	exponents := make([]int, len(m.diagonal))
	for j, d := range m.diagonal {
		exponents[j] = (d.BitLen() + 1) / 2
	}
	return exponents
}

// psdNegativePair sets x, y so that ax^2 + 2bxy + cy^2 < 0, if a >= 0 and ac < b^2.
func psdNegativePair(x, y, a, b, c *big.Int) {
	if a.Sign() > 0 {
		x.Neg(b)
		y.Set(a)
		return
	}
	x.Add(x.Abs(c), big.NewInt(1))
	y.SetInt64(int64(-b.Sign()))
}
