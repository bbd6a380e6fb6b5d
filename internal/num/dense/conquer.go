package dense

import "math"

// conquest finds the eigenvectors of a tridiagonal matrix by Cuppen's divide and conquer, with the
// stable vectors of Gu and Eisenstat. A subproblem on the indices [lo, hi) keeps to that range of
// every slice and to that diagonal block of every matrix, so that two can run at once.
type conquest struct {
	values, offDiagonal []float64 // values starts as the diagonal, and ends unsorted
	negligible          float64

	vectors, gathered, mixing Matrix
	order, kept               []int
	support                   []support
	floats                    Matrix // a row for each vector of a merge
}

// support tells in which half of a subproblem an eigenvector is not zero.
type support uint8

const (
	firstHalf support = iota
	bothHalves
	secondHalf
	deflated
)

const (
	epsilon      = 0x1p-53
	conquestLeaf = 16
	mergeShare   = 48 // the order of a subproblem that repays a thread
)

// solve overwrites diagonal with the eigenvalues and c.vectors with their vectors. It spoils
// offDiagonal and scratch.
func (c *conquest) solve(threads int, diagonal, offDiagonal []float64, scratch Matrix) bool {
	n := len(diagonal)
	offDiagonal[n-1] = 0
	c.values, c.offDiagonal, c.gathered, c.negligible = diagonal, offDiagonal, scratch, 0
	for i, d := range diagonal {
		c.negligible = max(c.negligible, epsilon*math.Abs(d), epsilon*math.Abs(offDiagonal[i]))
	}
	clear(reshape(&c.vectors, n, n).Data)
	reshape(&c.mixing, n, n)
	reshape(&c.floats, 7, n)
	resize(&c.order, n)
	resize(&c.kept, n)
	resize(&c.support, n)
	ok := c.divide(threads, 0, n)
	c.gathered = Matrix{}
	return ok
}

func (c *conquest) divide(threads, lo, hi int) bool {
	n := hi - lo
	if n <= conquestLeaf {
		return implicitQL(c.values[lo:hi], c.offDiagonal[lo:hi], c.vectors.View(lo, lo, n, n), c.negligible)
	}
	mid := lo + n/2
	coupling := c.offDiagonal[mid-1]
	c.values[mid-1] -= math.Abs(coupling)
	c.values[mid] -= math.Abs(coupling)
	var ok bool
	threads = min(threads, n/mergeShare)
	if threads > 1 {
		ok = c.divideShared(threads, lo, mid, hi)
	} else {
		ok = c.divide(1, lo, mid) && c.divide(1, mid, hi)
	}
	if ok {
		c.merge(threads, lo, mid, hi, coupling)
	}
	return ok
}

func (c *conquest) divideShared(threads, lo, mid, hi int) bool {
	var ok [2]bool
	edges := [...]int{lo, mid, hi}
	Parallel(2, 2, func(_, half int) { ok[half] = c.divide((threads+half)/2, edges[half], edges[half+1]) })
	return ok[0] && ok[1]
}

// update is the matrix Diag(values) + rho·z·zᵀ, in the basis of the rows of vectors.
type update struct {
	values, z []float64
	rho       float64
	vectors   Matrix
	support   []support
}

// merge joins the solved halves, which differ from the whole by a matrix of rank one.
func (c *conquest) merge(threads, lo, mid, hi int, coupling float64) {
	n, half := hi-lo, mid-lo
	floats := c.floats.View(0, lo, c.floats.Rows, n)
	u := update{c.values[lo:hi], floats.Row(0), 2 * math.Abs(coupling), c.vectors.View(lo, lo, n, n), c.support[lo:hi]}
	for i := range n {
		if row := u.vectors.Row(i); i < half {
			u.z[i], u.support[i] = row[half-1]/math.Sqrt2, firstHalf
		} else {
			u.z[i], u.support[i] = row[half]*math.Copysign(1/math.Sqrt2, coupling), secondHalf
		}
	}
	kept := u.deflate(ascending(c.order[lo:hi], u.values), c.kept[lo:lo], 4*c.negligible)
	k := len(kept)
	if k == 0 {
		return
	}
	s := secular{rho: u.rho, poles: floats.Row(1)[:k], z: floats.Row(2)[:k], origin: floats.Row(3)[:k], offset: floats.Row(4)[:k]}
	for j, i := range kept {
		s.poles[j], s.z[j] = u.values[i], u.z[i]
	}
	s.findRoots(threads)
	s.refitZ(floats.Row(5)[:k])

	// Grouped by support, the old vectors make two products that skip their zero blocks.
	gathered, poles, z := c.gathered.View(lo, lo, k, n), floats.Row(5)[:k], floats.Row(6)[:k]
	var ends [deflated]int
	at := 0
	for group := range deflated {
		for j, i := range kept {
			if u.support[i] == group {
				poles[at], z[at] = s.poles[j], s.z[j]
				copy(gathered.Row(at), u.vectors.Row(i))
				at++
			}
		}
		ends[group] = at
	}
	u.vacate(k)
	mixing := c.mixing.View(lo, lo, k, k)
	for i := range k {
		u.values[i] = s.origin[i] + s.offset[i]
		row := mixing.Row(i)
		poleQuotients(row, poles, z, s.origin[i], s.offset[i])
		scale(1/math.Sqrt(dot(row, row)), row)
	}
	first, second := ends[bothHalves], ends[firstHalf]
	Gemm(threads, false, false, 1, mixing.View(0, 0, k, first), gathered.View(0, 0, first, half), 0, u.vectors.View(0, 0, k, half))
	Gemm(threads, false, false, 1, mixing.View(0, second, k, k-second), gathered.View(second, half, k-second, n-half), 0, u.vectors.View(0, half, k, n-half))
}

// deflate marks the vectors that are eigenvectors already, or become so by a rotation, and appends
// the others to kept. Their values then strictly increase.
func (u *update) deflate(order, kept []int, tolerance float64) []int {
	for _, i := range order {
		if u.rho*math.Abs(u.z[i]) <= tolerance {
			u.support[i] = deflated
			continue
		}
		if len(kept) > 0 && u.absorb(i, kept[len(kept)-1], tolerance) {
			kept = kept[:len(kept)-1]
		}
		kept = append(kept, i)
	}
	return kept
}

// absorb rotates z[j] into z[i] if their values are close enough for that to deflate j.
func (u *update) absorb(i, j int, tolerance float64) bool {
	zi, zj, vi, vj := u.z[i], u.z[j], u.values[i], u.values[j]
	square := zi*zi + zj*zj
	if math.Abs((vi-vj)*zi*zj) > tolerance*square {
		return false
	}
	u.z[i] = math.Sqrt(square)
	cos, sin := zi/u.z[i], zj/u.z[i]
	rotate(u.vectors.Row(j), u.vectors.Row(i), cos, sin)
	shift := (vi - vj) * sin * sin
	u.values[i], u.values[j] = vi-shift, vj+shift
	if u.support[i] != u.support[j] {
		u.support[i] = bothHalves
	}
	u.support[j] = deflated
	return true
}

// vacate moves the deflated vectors out of the first k rows, over others that have been copied.
func (u *update) vacate(k int) {
	free := k
	for i := range k {
		if u.support[i] != deflated {
			continue
		}
		for u.support[free] == deflated {
			free++
		}
		u.values[free] = u.values[i]
		copy(u.vectors.Row(free), u.vectors.Row(i))
		free++
	}
}

// implicitQL diagonalises a small tridiagonal matrix. The rows of z, zero at first, get the vectors.
func implicitQL(d, e []float64, z Matrix, negligible float64) bool {
	const maxSweeps = 60
	n := len(d)
	for i := range n {
		z.Row(i)[i] = 1
	}
	for first, sweeps := 0, 0; first < n-1; {
		last := first
		for last < n-1 && math.Abs(e[last]) > negligible {
			last++
		}
		if last == first {
			first, sweeps = first+1, 0
			continue
		}
		sweeps++
		if sweeps > maxSweeps {
			return false
		}
		chaseBulge(d, e, &z, first, last)
	}
	return true
}

// chaseBulge makes one QL step with Wilkinson's shift on the rows from first to last.
func chaseBulge(d, e []float64, z *Matrix, first, last int) {
	t := (d[first+1] - d[first]) / (2 * e[first])
	lead := d[last] - d[first] + e[first]/(t+math.Copysign(math.Sqrt(t*t+1), t))
	sin, cos, moved := 1.0, 1.0, 0.0
	for i := last - 1; i >= first; i-- {
		bulge, off := sin*e[i], cos*e[i]
		length := math.Sqrt(bulge*bulge + lead*lead)
		if length < 0x1p-400 { // the matrix has split
			d[i+1] -= moved
			e[i+1], e[last] = 0, 0
			return
		}
		e[i+1], sin, cos = length, bulge/length, lead/length
		below := d[i+1] - moved
		t = (d[i]-below)*sin + 2*cos*off
		moved = sin * t
		d[i+1], lead = below+moved, cos*t-off
		rotate(z.Data[i*z.Stride:][:z.Cols], z.Data[(i+1)*z.Stride:], cos, sin)
	}
	d[first] -= moved
	e[first], e[last] = lead, 0
}
