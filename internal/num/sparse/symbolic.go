package sparse

import "slices"

// Order returns a fill-reducing elimination order for a symmetric matrix of n
// rows that is nonzero at the given positions and their mirror images: row
// order[k] goes k-th. Repeated and diagonal positions do no harm.
func Order(n int, edges [][2]int) []int {
	entries := make([]Entry, len(edges))
	for k, e := range edges {
		entries[k] = Entry{Row: e[0], Col: e[1]}
	}
	return Analyse(New(n, entries), nil).Order
}

// Analysis describes the Cholesky factor of a matrix without computing it.
type Analysis struct {
	Order []int   // row Order[k] is eliminated k-th
	Fill  float64 // the factor's nonzeros, diagonal included
	Flops float64 // additions and multiplications in one factorisation

	position []int // the inverse of Order
	parent   []int // the elimination tree, by position
	below    []int // each column's nonzeros below the diagonal
}

// Analyse takes time nearly linear in the entries of m, however large the fill.
// With a nil order it chooses one. A given order is rearranged, without changing
// the fill, so that columns with a common pattern are adjacent.
func Analyse(m *Matrix, order []int) *Analysis {
	if order == nil {
		order = minimumDegree(m)
	}
	a := &Analysis{Order: order, position: inverse(order)}
	a.findTree(m)
	a.rearrange(postorder(a.parent, nil))
	a.countColumns(m)
	a.rearrange(postorder(a.parent, a.below))
	for _, count := range a.below {
		a.Fill += float64(count + 1)
		a.Flops += float64(count+1) * float64(count+1)
	}
	return a
}

// findTree is Liu's algorithm for the elimination tree.
func (a *Analysis) findTree(m *Matrix) {
	a.parent = slices.Repeat([]int{none}, m.Size())
	ancestor := slices.Clone(a.parent)
	for k, i := range a.Order {
		index, _ := m.Row(i)
		for _, j := range index {
			for t := a.position[j]; t != none && t < k; {
				if ancestor[t] == none {
					a.parent[t] = k
				}
				ancestor[t], t = k, ancestor[t]
			}
		}
	}
}

// postorder lists a forest, in which parents follow their children, so that
// each subtree is contiguous. With weights, the heaviest child comes last.
func postorder(parent, weight []int) []int {
	n := len(parent)
	size, heaviest := slices.Repeat([]int{1}, n), slices.Repeat([]int{none}, n)
	for j, p := range parent {
		if p == none {
			continue
		}
		size[p] += size[j]
		if weight == nil || heaviest[p] == none || weight[j] >= weight[heaviest[p]] {
			heaviest[p] = j
		}
	}
	// Going down, each subtree takes the last free places of its parent's range.
	order, place, free, end := make([]int, n), make([]int, n), make([]int, n), n
	for j := n - 1; j >= 0; j-- {
		switch p := parent[j]; {
		case p == none:
			place[j], end = end-1, end-size[j]
		case heaviest[p] == j:
			place[j] = place[p] - 1
		default:
			place[j], free[p] = free[p]-1, free[p]-size[j]
		}
		order[place[j]], free[j] = j, place[j]
		if heaviest[j] != none {
			free[j] -= size[heaviest[j]]
		}
	}
	return order
}

// rearrange moves position moved[k] to k.
func (a *Analysis) rearrange(moved []int) {
	n, to := len(moved), inverse(moved)
	order, parent, below := make([]int, n), slices.Repeat([]int{none}, n), make([]int, n)
	for k, j := range moved {
		order[k] = a.Order[j]
		if a.parent[j] != none {
			parent[k] = to[a.parent[j]]
		}
		if a.below != nil {
			below[k] = a.below[j]
		}
	}
	a.Order, a.position, a.parent, a.below = order, inverse(order), parent, below
}

// countColumns follows Gilbert, Ng and Peyton. Row i of the factor is the union
// of the tree paths from the matrix's entries up to i. Marking +1 at each entry,
// and -1 at i and where successive paths meet, makes subtree sums count the rows.
func (a *Analysis) countColumns(m *Matrix) {
	previous, ancestor := identity(m.Size()), identity(m.Size())
	for j, original := range a.Order {
		index, _ := m.Row(original)
		for _, neighbour := range index {
			i := a.position[neighbour]
			if i < j {
				continue
			}
			meeting := previous[i]
			for ancestor[meeting] != meeting {
				ancestor[meeting] = ancestor[ancestor[meeting]]
				meeting = ancestor[meeting]
			}
			a.below[j]++
			a.below[meeting]--
			previous[i] = j
		}
		if p := a.parent[j]; p != none {
			ancestor[j] = p
			a.below[p] += a.below[j]
		}
	}
}

// maxSupernode bounds the unused upper triangle that a supernode stores.
const maxSupernode = 256

// supernodeEnd returns the end of the run of columns from first that is stored
// as one dense block. Some zeros are accepted, as wide blocks are much faster.
func (a *Analysis) supernodeEnd(first int) int {
	nonzeros := a.below[first] + 1
	for j := first + 1; ; j++ {
		if a.parent[j-1] != j || j-first == maxSupernode {
			return j
		}
		width := j - first + 1
		nonzeros += a.below[j] + 1
		if stored := width*(width+1)/2 + width*a.below[j]; stored > nonzeros+nonzeros/6+8 {
			return j
		}
	}
}

// Bytes estimates the memory that NewCholesky takes.
func (a *Analysis) Bytes() float64 {
	bytes, tallest := 0.0, 0
	for first := 0; first < len(a.Order); {
		end := a.supernodeEnd(first)
		height := end - first + a.below[end-1]
		bytes += float64(height)*float64(8*(end-first)+12) + 160
		first, tallest = end, max(tallest, height)
	}
	return bytes + 8*float64(tallest)*float64(min(tallest, maxSupernode))
}
