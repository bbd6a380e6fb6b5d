package lowrank

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sparse"
)

const (
	// lanes divides the number of columns of V.
	lanes = 8
	// denseBlock is the number of rows of a dense matrix that share one product.
	denseBlock = 32
	// taskWork is about the number of products in a task for one thread.
	taskWork = 400_000
)

// sweepOrder sorts the rows into classes with no entry between two rows of a
// class. Their updates are independent, so the processor overlaps them and
// threads share them. A dense matrix gets no classes.
func sweepOrder(c *sparse.Matrix) (order, classEnds []int) {
	n := c.Size()
	if n > 2*denseBlock && len(c.Index)/n > n/8 {
		for i := range n {
			order = append(order, i)
		}
		return order, nil
	}
	var classes [][]int
	classOf, barredFor := make([]int, n), slices.Repeat([]int{-1}, n)
	for i := range n {
		index, _ := c.Row(i)
		for _, j := range index {
			if int(j) < i {
				barredFor[classOf[j]] = i
			}
		}
		for barredFor[classOf[i]] == i {
			classOf[i]++
		}
		if classOf[i] == len(classes) {
			classes = append(classes, nil)
		}
		classes[classOf[i]] = append(classes[classOf[i]], i)
	}
	for _, class := range classes {
		order = append(order, class...)
		classEnds = append(classEnds, len(order))
	}
	return order, classEnds
}

// sweeper holds S off its diagonal as near + far. For a sparse S, near is all
// of it; for a dense one, only the blocks on the diagonal.
type sweeper struct {
	near      *sparse.Matrix
	far       dense.Matrix
	classEnds []int
	threads   int
	work      []workspace // one for each thread
}

type workspace struct {
	sums  dense.Matrix
	pairs [denseBlock][2]float64
}

func newSweeper(q *normalised, threads int) *sweeper {
	w := &sweeper{near: q.slack, classEnds: q.classEnds, threads: threads, work: make([]workspace, threads)}
	if q.classEnds != nil {
		return w
	}
	n := q.slack.Size()
	w.far = dense.New(n, n)
	var near []sparse.Entry
	for i := range n {
		index, value := q.slack.Row(i)
		for k, j := range index {
			if int(j)/denseBlock != i/denseBlock {
				w.far.Row(i)[j] = value[k]
			} else if int(j) < i {
				near = append(near, sparse.Entry{Row: i, Col: int(j), Value: value[k]})
			}
		}
	}
	w.near = sparse.New(n, near)
	return w
}

// multiply sets dst = SV.
func (w *sweeper) multiply(dst, v dense.Matrix) {
	if w.classEnds == nil {
		dense.Gemm(w.threads, false, false, 1, w.far, v, 0, dst)
	} else {
		clear(dst.Data)
	}
	bestKernels.gather(dst, w.near, 0, v)
}

// sweep moves each row of V in turn to its best place given the others, and
// beyond it by the factor omega < 2, which still improves the objective.
func (w *sweeper) sweep(v dense.Matrix, omega float64) {
	if w.work[0].sums.Cols != v.Cols {
		for t := range w.work {
			w.work[t].sums = alignedMatrix(denseBlock, v.Cols)
		}
	}
	if w.classEnds == nil {
		w.sweepDense(v, omega)
		return
	}
	from := 0
	for _, to := range w.classEnds {
		tasks := (w.near.Start[to] - w.near.Start[from] + 4*(to-from)) * v.Cols / taskWork
		if tasks < 2 {
			w.sweepClass(&w.work[0], v, from, to, omega)
		} else {
			first, count := from, to-from
			dense.Parallel(w.threads, tasks, func(worker, t int) {
				w.sweepClass(&w.work[worker], v, first+count*t/tasks, first+count*(t+1)/tasks, omega)
			})
		}
		from = to
	}
}

func (w *sweeper) sweepClass(work *workspace, v dense.Matrix, from, to int, omega float64) {
	for ; from < to; from += denseBlock {
		pairs := work.pairs[:min(denseBlock, to-from)]
		x, sums := v.View(from, 0, len(pairs), v.Cols), work.sums.View(0, 0, len(pairs), v.Cols)
		if !bestKernels.survey(pairs, sums.Data, w.near, from, v) {
			clear(sums.Data)
			bestKernels.gather(sums, w.near, from, v)
			bestKernels.measure(pairs, x, sums)
		}
		relax(pairs, x, sums, omega)
	}
}

func (w *sweeper) sweepDense(v dense.Matrix, omega float64) {
	for from := 0; from < v.Rows; from += denseBlock {
		sums := w.work[0].sums.View(0, 0, min(denseBlock, v.Rows-from), v.Cols)
		dense.Gemm(w.threads, false, false, 1, w.far.View(from, 0, sums.Rows, v.Rows), v, 0, sums)
		for t := range sums.Rows {
			sum := sums.View(t, 0, 1, v.Cols)
			bestKernels.gather(sum, w.near, from+t, v)
			x, pair := v.View(from+t, 0, 1, v.Cols), w.work[0].pairs[:1]
			bestKernels.measure(pair, x, sum)
			relax(pair, x, sum, omega)
		}
	}
}

// relax sets each unit row x of v to the direction of (1 - omega)x - omega g/|g|,
// where g is its row of sums, as measured in pairs. Separate passes keep the slow roots and divisions
// of many rows in flight together.
func relax(pairs [][2]float64, v, sums dense.Matrix, omega float64) {
	bestKernels.weigh(pairs, omega)
	bestKernels.combine(pairs, v, sums)
}

// alignedMatrix returns a zero matrix whose rows start on cache lines.
func alignedMatrix(rows, cols int) dense.Matrix {
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: blocked.Aligned[float64](rows * cols)}
}

// toUnit scales x to norm 1, and reports false if it cannot.
func toUnit(x []float64) bool {
	square := dense.Dot(x, x)
	if !(square > 0) || math.IsInf(square, 0) {
		return false
	}
	dense.Scale(1/math.Sqrt(square), x)
	return true
}
