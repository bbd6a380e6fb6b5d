package cone

import (
	"cmp"
	"slices"

	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/cost"
)

// A schurPlan says how to sample X·F·Z⁻¹ for one matrix F, by the cheapest
// formula for its sparsity, in the manner of Fujisawa, Kojima and Nakata.
//
// A few rows and columns usually cover all entries of F. Then F is a short sum of
// products e·uᵀ and u·eᵀ with unit vectors e, and X·F·Z⁻¹ has the same low rank.
type schurPlan struct {
	// first and terms give its rows of the cone's sparseFactors. F is treated as dense if it has none.
	first, terms int32
	// direct says to compute the sample from the terms, without the whole product.
	direct bool
}

// sparseFactors holds sums of products u·vᵀ of sparse vectors, with the u in left and the v in right.
type sparseFactors[T any] struct{ left, right sparseVectors[T] }

type sparseVectors[T any] struct {
	start, index []int32
	value        []T
}

func newSparseFactors[T any]() sparseFactors[T] {
	return sparseFactors[T]{sparseVectors[T]{start: []int32{0}}, sparseVectors[T]{start: []int32{0}}}
}

func (v *sparseVectors[T]) count() int32 { return int32(len(v.start) - 1) }

func (v *sparseVectors[T]) grow(entries int) {
	v.index, v.value = slices.Grow(v.index, entries), slices.Grow(v.value, entries)
}

// add extends the vector that end will finish.
func (v *sparseVectors[T]) add(index int32, value T) {
	v.index, v.value = append(v.index, index), append(v.value, value)
}

func (v *sparseVectors[T]) end() { v.start = append(v.start, int32(len(v.index))) }

// multiplyFactors sets left and right to as many of f's terms as they have rows, from first on, times X and Z⁻¹.
func (c *psdCone[T]) multiplyFactors(left, right arith.Matrix[T], f *sparseFactors[T], first int32) {
	c.k.MultiplySparse(left, f.left.start[first:], f.left.index, f.left.value, c.x)
	c.k.MultiplySparse(right, f.right.start[first:], f.right.index, f.right.value, c.zInverse)
}

func (c *psdCone[T]) planSchurRows() {
	c.plans, c.factors = make([]schurPlan, len(c.a.Target)), newSparseFactors[T]()
	covered := make([]bool, c.Size)
	n, advantage := c.Size, cost.DenseAdvantage(c.k.Bits())
	isDense := func(index []int32) bool { return len(index)*advantage > 4*n*n && len(index) > 8 }
	entries := 0
	for row := range c.plans {
		if index, _ := c.a.Row(row); !isDense(index) {
			entries += len(index) + 2 // about what its terms take on each side
		}
	}
	c.factors.left.grow(entries)
	c.factors.right.grow(entries)
	for row := range c.plans {
		index, value := c.a.Row(row)
		if isDense(index) {
			continue
		}
		first := c.factors.left.count()
		c.addTerms(cellsOf(c.BlockLayout, index), value, covered)
		terms := c.factors.left.count() - first
		// Writing the whole product costs as much as several more terms would.
		direct := 2*int(c.Reach[row])*(int(terms)-1)*advantage < n*n*(int(terms)+advantage/4)+200*advantage
		c.plans[row] = schurPlan{first, terms, direct}
	}
}

// addTerms covers the cells greedily, fullest rows first. covered is workspace, false before and after.
func (c *psdCone[T]) addTerms(cells []cell, X []T, covered []bool) {
	rows := make([][]cell, 0, 8)
	for start, end := 0, 1; start < len(cells); end++ {
		if end == len(cells) || cells[end].row != cells[start].row {
			rows, start = append(rows, cells[start:end]), end
		}
	}
	slices.SortStableFunc(rows, func(p, q []cell) int { return cmp.Compare(len(q), len(p)) })
	uncovered := func(e cell) bool { return !covered[e.col] }
	cover := rows[:0]
	for _, row := range rows {
		if slices.ContainsFunc(row, uncovered) {
			cover, covered[row[0].row] = append(cover, row), true
		}
	}
	left, right := &c.factors.left, &c.factors.right
	for _, row := range cover {
		left.add(row[0].row, c.one)
		for _, e := range row {
			right.add(e.col, valueOf(c.k, e, X))
		}
		left.end()
		right.end()
		if !slices.ContainsFunc(row, uncovered) {
			continue
		}
		for _, e := range row { // the mirror images that no other row holds
			if uncovered(e) {
				left.add(e.col, X[e.source])
			}
		}
		right.add(row[0].row, c.one)
		left.end()
		right.end()
	}
	for _, row := range cover {
		covered[row[0].row] = false
	}
}

func (c *psdCone[T]) AddSchurRow(dst []T, row int, s *Scratch[T]) {
	c.k.AddRows(dst, c.a, row+1, c.schurSample(row, s))
}

// schurSample returns the sample of X·F·Z⁻¹ as far as the row reaches.
func (c *psdCone[T]) schurSample(row int, s *Scratch[T]) []T {
	var zero T
	plan, n := &c.plans[row], c.Size
	sample := grown(&s.sample, int(c.Reach[row]))
	if c.floats != nil && sampleByEntries(c.floats, any(sample).([]float64), row) {
		return sample
	}
	left, right := c.schurFactors(row, s)
	if plan.direct {
		c.k.FoldProduct(sample, c.Row, c.Col, left, right)
	} else {
		product := c.square(grown(&s.product, n*n))
		c.k.Gemm(1, true, false, c.one, left, right, zero, product)
		c.k.Fold(sample, c.Row, c.Col, product)
	}
	return sample
}

// manyEquations is the number from which the Schur complement may be sparse, and is then formed a row at a time.
const manyEquations = 400

// sampleByEntries is schurSample for a matrix of so few entries that the calls to the kernels would cost more than the work.
// It reports false for any other.
func sampleByEntries(c *psdCone[float64], sample []float64, row int) bool {
	const worthCalls = 150 // products of an entry and a position
	index, value := c.a.Row(row)
	if (len(index)-1)*len(sample) > worthCalls {
		return false
	}
	clear(sample)
	n, rows, cols := c.Size, c.Row[:len(sample)], c.Col[:len(sample)]
	for k, at := range index {
		i, j, v := int(c.Row[at]), int(c.Col[at]), value[k]
		xi, xj, zi, zj := c.x.Data[i*n:][:n], c.x.Data[j*n:][:n], c.zInverse.Data[i*n:][:n], c.zInverse.Data[j*n:][:n]
		for p, r := range rows {
			s := cols[p]
			sample[p] += v * ((xi[r]*zj[s] + xj[r]*zi[s]) + (xi[s]*zj[r] + xj[s]*zi[r]))
		}
	}
	return true
}

// schurFactors returns matrices with X·F·Z⁻¹ = leftᵀ·right.
func (c *psdCone[T]) schurFactors(row int, s *Scratch[T]) (left, right arith.Matrix[T]) {
	terms, n := int(c.plans[row].terms), c.Size
	if terms == 0 {
		var zero T
		f, right := c.square(grown(&s.left, n*n)), c.square(grown(&s.right, n*n))
		clear(f.Data)
		index, value := c.a.Row(row)
		for k, at := range index {
			c.place(f, at, value[k])
		}
		c.k.Gemm(1, false, false, c.one, f, c.zInverse, zero, right)
		return c.x, right
	}
	left, right = shaped(&s.left, terms, n), shaped(&s.right, terms, n)
	c.multiplyFactors(left, right, &c.factors, c.plans[row].first)
	return left, right
}
