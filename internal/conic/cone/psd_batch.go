package cone

import (
	"cmp"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/blocked"
	"github.com/conecert/conecert/internal/num/cost"
)

// Forming the Schur complement is mostly following indices. Neighbouring rows follow the same ones,
// so arith.Batch of them are formed at once, each in a lane of the processor's vectors.

// A Batch is the work of the rows [First, First+Count) of the Schur complement.
type Batch[T any] struct {
	First, Count int
	cones        []Cone[T]
	shared       []sharedBlock[T]
	factors      sparseFactors[T]
	alone        []laneRow // what is left to AddSchurRow
}

// A sharedBlock is a matrix block in which several equations of a batch have entries.
type sharedBlock[T any] struct {
	cone *psdCone[T]
	rows int32 // of the block, up to the last of the batch
	// From first on, the batch's factors hold as many terms for each lane, padded with zeros.
	first, terms int32
	wide         []laneRow // the lanes whose samples are cheaper by a whole product
}

// A laneRow says that the equation in a lane is the row-th of a block.
type laneRow struct{ block, row, lane int32 }

// NewBatch groups, by block, the work of the rows from first on.
func NewBatch[T any](l *problem.Layout, cones []Cone[T], first int) Batch[T] {
	const (
		fewestLanes   = 3       // with fewer, the empty lanes cost more than sharing saves
		mostPositions = 1 << 16 // keeps the samples, of which each thread has its own, in the cache
	)
	batch := Batch[T]{First: first, cones: cones, Count: min(arith.Batch, len(l.Order)-first), factors: newSparseFactors[T]()}
	var rows []laneRow
	for lane := range batch.Count {
		for _, t := range l.Touches[first+lane] {
			rows = append(rows, laneRow{t.Block, t.Row, int32(lane)})
		}
	}
	slices.SortStableFunc(rows, func(p, q laneRow) int { return cmp.Compare(p.block, q.block) })
	for len(rows) > 0 {
		count := 1
		for count < len(rows) && rows[count].block == rows[0].block {
			count++
		}
		c, isMatrix := cones[rows[0].block].(*psdCone[T])
		if isMatrix && count >= fewestLanes && c.Reach[rows[count-1].row] <= mostPositions {
			batch.share(c, rows[:count])
		} else {
			batch.alone = append(batch.alone, rows[:count]...)
		}
		rows = rows[count:]
	}
	return batch
}

func (b *Batch[T]) share(c *psdCone[T], rows []laneRow) {
	block := sharedBlock[T]{cone: c, rows: rows[len(rows)-1].row + 1, first: b.factors.left.count()}
	var plans [arith.Batch]schurPlan
	for _, r := range rows {
		if c.foldsInLane(r.row) {
			plans[r.lane], block.terms = c.plans[r.row], max(block.terms, c.plans[r.row].terms)
		} else {
			block.wide = append(block.wide, r)
		}
	}
	for _, plan := range plans {
		b.factors.left.appendPadded(&c.factors.left, plan, block.terms)
		b.factors.right.appendPadded(&c.factors.right, plan, block.terms)
	}
	b.shared = append(b.shared, block)
}

// appendPadded appends a plan's vectors, and zero ones to make up count.
func (v *sparseVectors[T]) appendPadded(from *sparseVectors[T], plan schurPlan, count int32) {
	for t := range count {
		if t < plan.terms {
			start, end := from.start[plan.first+t], from.start[plan.first+t+1]
			v.index, v.value = append(v.index, from.index[start:end]...), append(v.value, from.value[start:end]...)
		}
		v.end()
	}
}

// foldsInLane reports whether a row's sample is cheaper in a lane than by a whole product.
// The costs count multiplications of a dense product.
func (c *psdCone[T]) foldsInLane(row int32) bool {
	const mostTerms = 32
	n, terms, reach, advantage := c.Size, int(c.plans[row].terms), int(c.Reach[row]), cost.DenseAdvantage(c.k.Bits())
	return 0 < terms && terms <= mostTerms && terms*reach*advantage/5 < n*n*(terms+4)+(reach+200)*advantage
}

// batchScratch is one thread's workspace.
type batchScratch[T any] struct{ sums, samples, p, q []T }

// shaped returns a matrix with any content that starts on a cache line.
func shaped[T any](buffer *[]T, rows, cols int) arith.Matrix[T] {
	if len(*buffer) < rows*cols {
		*buffer = blocked.Aligned[T](rows * cols)
	}
	return arith.Matrix[T]{Rows: rows, Cols: cols, Stride: cols, Data: (*buffer)[:rows*cols]}
}

// addTo is AddSchurRow into the columns of sums.
func (b *sharedBlock[T]) addTo(sums arith.Matrix[T], k arith.Batched[T], factors *sparseFactors[T], s *Scratch[T]) {
	c, n, terms := b.cone, b.cone.Size, int(b.terms)
	c.multiplyFactors(shaped(&s.left, arith.Batch*terms, n), shaped(&s.right, arith.Batch*terms, n), factors, b.first)
	p, q := shaped(&s.batch.p, terms*n, arith.Batch), shaped(&s.batch.q, terms*n, arith.Batch)
	k.Transpose(p, shaped(&s.left, arith.Batch, terms*n)) // the same storage, with a row for each lane
	k.Transpose(q, shaped(&s.right, arith.Batch, terms*n))
	samples := shaped(&s.batch.samples, int(c.Reach[b.rows-1]), arith.Batch)
	k.FoldProducts(samples, c.Row, c.Col, p, q, n)
	for _, r := range b.wide {
		for at, value := range c.schurSample(int(r.row), s) {
			samples.Data[at*arith.Batch+int(r.lane)] = value
		}
	}
	k.AddSparseRows(sums, c.a, int(b.rows), samples)
}

// Form sets the batch's rows, as far as its last diagonal entry. That spoils the few entries just past the diagonal.
func (b *Batch[T]) Form(k arith.Batched[T], rows arith.Matrix[T], scratch *Scratch[T]) {
	sums := shaped(&scratch.batch.sums, rows.Cols, arith.Batch)
	clear(sums.Data)
	for i := range b.shared {
		b.shared[i].addTo(sums, k, &b.factors, scratch)
	}
	k.Transpose(rows, sums.View(0, 0, rows.Cols, b.Count))
	for _, r := range b.alone {
		b.cones[r.block].AddSchurRow(rows.Row(int(r.lane)), int(r.row), scratch)
	}
}
