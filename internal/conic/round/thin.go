package round

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/dense"
)

// A thin is an X whose matrix blocks are VVᵀ + δI, for a V of few columns. Near an optimum, the
// other eigenvalues of an iterate are about as small as the gap, so one δ can stand for them all.
type thin struct {
	*problem.Data[float64]
	floor            *gramFloor
	margin           float64        // δ, a power of 2
	factors          []dense.Matrix // by block: V, or a vector as one row
	pivots           [][]int        // by block: the row in which each column of V began
	scratch          [][]float64    // by block, of its size
	sample, residual []float64
}

// thinPoint returns a witness of few columns whose bound is about as good as the value of X, or nil.
func (r rounding[T, W]) thinPoint(ctx context.Context, floor *gramFloor, data func() *problem.Data[float64]) *certificates.SDPPoint {
	const (
		fewestEntries = 2000 // of the full factors; a shorter witness is not worth the search
		marginShare   = 0.25 // of the gap; the dropped eigenvalues give back more
		lossShare     = 0.06 // of the gap
		usableBits    = 48   // of float64
		towardsMargin = 0.6  // where the kept eigenvalues end, in logarithms from the largest; too many only cost length
	)
	entries := 0
	for b := range r.Blocks {
		if block := &r.Blocks[b]; block.IsMatrix() {
			entries += int(block.Unknowns())
		} else if block.Cone == problem.SecondOrder {
			return nil
		}
	}
	if entries < fewestEntries {
		return nil
	}
	now := r.Measure()
	gap := math.Exp2(now.Gap)
	x, largestX, traceZ := r.floatIterate()
	// The margin costs δ·tr Z, and the residual that it allows costs ρ‖F₀‖. A position stands for a matrix of norm at most 2.
	objectiveNorm := math.Exp2(r.LogNorm(r.Objective) + 1)
	exponent := math.Floor(math.Log2(marginShare * gap / (traceZ + objectiveNorm)))
	if !(exponent > math.Log2(largestX)-usableBits && exponent < math.Log2(largestX)) {
		return nil
	}
	d := data()
	t := &thin{Data: d, floor: floor, margin: math.Exp2(exponent), sample: make([]float64, d.Positions), residual: make([]float64, len(d.Order))}
	if !t.truncate(x, largestX*math.Pow(t.margin/largestX, towardsMargin), entries/2) || !t.correct(ctx, entries) {
		return nil
	}
	point, radius := t.round()
	if bound := dense.Dot(d.Objective, t.sample) - radius*objectiveNorm; !(bound >= now.PrimalValue-lossShare*gap) {
		return nil
	}
	return point
}

// floatIterate returns a copy of X by blocks, its largest entry, and the trace of Z.
func (r rounding[T, W]) floatIterate() (x [][]float64, largestX, traceZ float64) {
	for b := range r.Blocks {
		block, _ := r.ScaledBlock(b, ipm.Primal)
		x = append(x, problem.Convert(block, r.K.Float))
		largestX = max(largestX, slices.Max(x[b]))
		block, _ = r.ScaledBlock(b, ipm.Dual)
		stride := 1
		if r.Blocks[b].IsMatrix() {
			stride += r.Blocks[b].Size
		}
		for at := 0; at < len(block); at += stride {
			traceZ += r.K.Float(block[at])
		}
	}
	return x, largestX, traceZ
}

// truncate factors each matrix until its pivots fall below the threshold. It reports false if that takes more than most entries.
// It keeps x, and overwrites it.
func (t *thin) truncate(x [][]float64, threshold float64, most int) bool {
	t.pivots, t.scratch = make([][]int, len(t.Blocks)), x
	for b := range t.Blocks {
		n := t.Blocks[b].Size
		if !t.Blocks[b].IsMatrix() {
			for i := 0; i < n && t.Blocks[b].Cone == problem.Nonnegative; i++ {
				x[b][i] = max(x[b][i], t.margin)
			}
			t.factors = append(t.factors, dense.Matrix{Rows: 1, Cols: n, Stride: n, Data: x[b]})
			continue
		}
		var columns [][]float64
		rest := make([]float64, n) // the diagonal of X − δI − VVᵀ
		for i := range rest {
			x[b][i*n+i] -= t.margin
			rest[i] = x[b][i*n+i]
		}
		for pivot := slices.Max(rest); pivot > threshold; pivot = slices.Max(rest) {
			if most -= n; most < 0 {
				return false
			}
			p := slices.Index(rest, pivot)
			column := x[b][p*n:][:n]
			for _, earlier := range columns {
				dense.Axpy(-earlier[p], earlier, column)
			}
			dense.Scale(1/math.Sqrt(pivot), column)
			for i, value := range column {
				rest[i] -= value * value
			}
			rest[p], columns, t.pivots[b] = 0, append(columns, column), append(t.pivots[b], p)
		}
		v := dense.New(n, len(columns))
		for k, column := range columns {
			for i, value := range column {
				v.Row(i)[k] = value
			}
		}
		t.factors = append(t.factors, v)
	}
	return true
}

// radius updates the sample and the residual, and returns the checker's ρ for it.
func (t *thin) radius() float64 {
	for b, v := range t.factors {
		block := &t.Blocks[b]
		sample := problem.Part(block, t.sample)
		if !block.IsMatrix() {
			copy(sample, v.Data)
			continue
		}
		t.fold(sample, b, v, v)
		for at, i := range block.Row {
			if i == block.Col[at] {
				sample[at] += 2 * t.margin
			}
		}
	}
	t.Residual(t.residual, t.sample)
	return t.radiusOf(t.residual)
}

// fold sets the first positions of a block to those of pqᵀ + qpᵀ.
func (t *thin) fold(sample []float64, b int, p, q dense.Matrix) {
	const productsPerPosition = 500 // that a dense product makes in the time of two short dot products
	block := &t.Blocks[b]
	if n := block.Size; p.Cols > 0 && float64(n)*float64(n*p.Cols) < productsPerPosition*float64(len(sample)) {
		product := problem.Square(t.scratch[b], n)
		dense.Gemm(1, false, true, 1, p, q, 0, dense.Matrix(product))
		t.K.Fold(sample, block.Row[:len(sample)], block.Col[:len(sample)], product)
		return
	}
	for at := range sample {
		i, j := int(block.Row[at]), int(block.Col[at])
		sample[at] = dense.Dot(p.Row(i), q.Row(j)) + dense.Dot(p.Row(j), q.Row(i))
	}
}

func (t *thin) radiusOf(residual []float64) float64 {
	return math.Exp2(t.floor.radius(problem.Convert(residual, t.K.Log2)))
}

// triangulate rotates the columns of V, which keeps VVᵀ, until the k-th pivot row ends at column k.
func triangulate(v dense.Matrix, pivots []int) {
	for k, p := range pivots {
		for j := k + 1; j < v.Cols; j++ {
			length := math.Hypot(v.Row(p)[k], v.Row(p)[j])
			cos, sin := v.Row(p)[k]/length, v.Row(p)[j]/length
			for i := 0; i < v.Rows && length > 0; i++ {
				row := v.Row(i)
				row[k], row[j] = cos*row[k]+sin*row[j], cos*row[j]-sin*row[k]
			}
		}
	}
}

// roundRow rounds a row in place to multiples of 2^-shift, and returns those up to the last that is not 0.
func (t *thin) roundRow(row []float64, shift int) []*big.Int {
	scale, length := math.Ldexp(1, shift), 0
	for k, x := range row {
		if row[k] = math.Round(x*scale) / scale; row[k] != 0 {
			length = k + 1
		}
	}
	return problem.Convert(row[:length], func(x float64) *big.Int { return t.K.Round(x, shift) })
}

// round keeps the bits of V that the margin calls for, and returns the point with its ρ. That is infinite if there is no point.
func (t *thin) round() (*certificates.SDPPoint, float64) {
	const (
		expected, allowed = 0.6, 0.8 // shares of the margin; the rest is for the errors of float64
		vectorBits        = 52
	)
	// An error of e in each entry of V moves a residual by about e times the root of its sensitivity.
	perError := t.radiusOf(problem.Convert(t.sensitivities(), math.Sqrt))
	shift := math.Ceil(math.Log2(perError / math.Sqrt(12) / (expected * t.margin)))
	if !(math.Abs(shift) < 1000) {
		return nil, math.Inf(1)
	}
	point := &certificates.SDPPoint{}
	for b, v := range t.factors {
		var block certificates.PointBlock
		if t.Blocks[b].IsMatrix() {
			block.Exponent, block.Factor = -int(shift)-t.Scale.Cost/2, make([][]*big.Int, v.Rows)
			triangulate(v, t.pivots[b])
			for i := range v.Rows {
				block.Factor[i] = t.roundRow(v.Row(i), int(shift))
			}
		} else {
			for i, x := range v.Data {
				if t.Blocks[b].Cone == problem.Nonnegative && !(x > allowed*t.margin) {
					return nil, math.Inf(1)
				}
				block.Values = append(block.Values, problem.Decimal(t.K, x, 2*t.Scale.Index[b][i]-t.Scale.Cost, vectorBits))
			}
		}
		point.Blocks = append(point.Blocks, block)
	}
	radius := t.radius()
	if !(radius < allowed*t.margin) {
		return nil, math.Inf(1)
	}
	t.floor.complete(point, t.Layout, math.Ilogb(t.margin))
	return point, radius
}
