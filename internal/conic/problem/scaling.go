package problem

import (
	"math"
	"math/big"
)

// A Scaling holds the powers of two that bring a problem's numbers near 1.
// With D = Diag(2^Index), the solver sees 2^Row[i]·DFᵢD and 2^(Row[i]+Cost)·cᵢ, so
// its X is 2^Cost·D⁻¹XD⁻¹ and its yᵢ is 2^(Row[0]−Row[i])·yᵢ.
type Scaling struct {
	Row   []int   // by matrix, F₀ first
	Index [][]int // by block and row
	Cost  int     // even, so that it can go into a factor of X
}

// log2 returns log₂|x| for a nonzero x of any size.
func log2(x *big.Rat) float64 {
	size := func(n *big.Int) float64 {
		if n.IsInt64() {
			return math.Log2(math.Abs(float64(n.Int64())))
		}
		return float64(n.BitLen()) - 0.5
	}
	switch {
	case x.IsInt():
		return size(x.Num())
	case x.Num().IsInt64() && x.Denom().IsInt64():
		return math.Log(math.Abs(float64(x.Num().Int64())/float64(x.Denom().Int64()))) / math.Ln2
	}
	return size(x.Num()) - size(x.Denom())
}

// ScalingOf returns the scaling that suits most problems.
func ScalingOf(p *Problem) Scaling {
	sizes := entrySizes(p)
	return normalizeRows(p, sizes, indexScales(p, sizes))
}

// RowScaling leaves the blocks as they are.
func RowScaling(p *Problem) Scaling {
	return normalizeRows(p, entrySizes(p), Convert(p.Blocks, func(b Block) []int { return make([]int, b.Size) }))
}

func entrySizes(p *Problem) []float64 {
	sizes := make([]float64, len(p.Entries))
	for k, e := range p.Entries {
		if k > 0 && e.Value == p.Entries[k-1].Value {
			sizes[k] = sizes[k-1]
		} else {
			sizes[k] = log2(e.Value)
		}
	}
	return sizes
}

// normalizeRows brings the largest entry of each matrix, and the largest cost, near 1.
func normalizeRows(p *Problem, sizes []float64, index [][]int) Scaling {
	s := Scaling{Row: make([]int, len(p.Costs)+1), Index: index}
	largest := make([]float64, len(s.Row))
	for k, e := range p.Entries {
		size := sizes[k] + float64(s.Index[e.Block][e.Row]+s.Index[e.Block][e.Col])
		if k == 0 || e.Matrix != p.Entries[k-1].Matrix || size > largest[e.Matrix] {
			largest[e.Matrix] = size
		}
	}
	for i, size := range largest {
		s.Row[i] = -int(math.Round(size))
	}
	largestCost := math.Inf(-1)
	for i, c := range p.Costs {
		if c.Sign() != 0 {
			largestCost = max(largestCost, log2(c)+float64(s.Row[i+1]))
		}
	}
	if !math.IsInf(largestCost, -1) {
		s.Cost = -2 * int(math.Round(largestCost/2))
	}
	return s
}

// indexScales minimises the sum of the squared logarithms of all scaled numbers
// (Curtis and Reid), by sweeps over the unknowns. Unlike equilibration in the
// maximum norm, that undoes any scaling that was applied to a good problem.
func indexScales(p *Problem, sizes []float64) [][]int {
	// The unknowns are the matrices' scales, the costs' scale, and then the rows of the blocks.
	costUnknown := len(p.Costs) + 1
	first, unknowns := make([]int, len(p.Blocks)), costUnknown+1
	for b, block := range p.Blocks {
		first[b] = unknowns
		unknowns += block.Size
	}
	unknownOf := func(block, i int) int {
		if p.Blocks[block].Indivisible() {
			return first[block]
		}
		return first[block] + i
	}
	terms := make([]logTerm, 0, len(p.Entries)+len(p.Costs))
	for k, e := range p.Entries {
		terms = append(terms, logTerm{sizes[k], 1, [3]int32{int32(e.Matrix), int32(unknownOf(e.Block, e.Row)), int32(unknownOf(e.Block, e.Col))}})
	}
	for i, c := range p.Costs {
		if c.Sign() != 0 {
			terms = append(terms, logTerm{log2(c), 1, [3]int32{int32(i + 1), int32(costUnknown), int32(costUnknown)}})
		}
	}
	solution := robustFit(terms, unknowns)
	index := make([][]int, len(p.Blocks))
	for b, block := range p.Blocks {
		index[b] = make([]int, block.Size)
		for i := range index[b] {
			index[b][i] = int(math.Round(solution[unknownOf(b, i)] - solution[first[0]]))
		}
	}
	return index
}

// A logTerm is the logarithm of a number, to which three unknowns are added.
type logTerm struct {
	size, weight float64
	unknowns     [3]int32
}

// robustFit repeats the fit with less weight on the numbers that stay tiny, which are often noise.
func robustFit(terms []logTerm, n int) []float64 {
	total := make([]float64, n)
	const (
		rounds = 5   // each costs a fit, and few change a power of two
		tiny   = 1.5 // a number so many bits below 1 has half the weight
	)
	for range rounds {
		change, largest := leastSquares(terms, n), 0.0
		for u, x := range change {
			total[u], largest = total[u]+x, max(largest, math.Abs(x))
		}
		for k := range terms {
			t := &terms[k]
			t.size += change[t.unknowns[0]] + change[t.unknowns[1]] + change[t.unknowns[2]]
			shortfall := min(t.size, 0) / tiny
			t.weight = 1 / (1 + shortfall*shortfall)
		}
		if largest < 0.25 {
			break
		}
	}
	return total
}

// leastSquares minimises the sum of the squared terms, roughly, by preconditioned conjugate gradients.
func leastSquares(terms []logTerm, n int) []float64 {
	x, residual, weight := make([]float64, n), make([]float64, n), make([]float64, n)
	for k := 0; k < len(terms); {
		first, sum, weights := terms[k].unknowns[0], 0.0, 0.0
		for ; k < len(terms) && terms[k].unknowns[0] == first; k++ {
			t := &terms[k]
			i, j, pull := t.unknowns[1], t.unknowns[2], t.weight*t.size
			sum, weights = sum+pull, weights+t.weight
			residual[i], weight[i] = residual[i]-pull, weight[i]+t.weight
			residual[j], weight[j] = residual[j]-pull, weight[j]+t.weight
		}
		residual[first], weight[first] = residual[first]-sum, weight[first]+weights
	}
	direction, image := make([]float64, n), make([]float64, n)
	previous := math.Inf(1)
	const mostSweeps, closeEnough = 100, 0.02 // rough is enough, since the result is rounded to whole bits
	for range mostSweeps {
		norm, worst := 0.0, 0.0
		for u, r := range residual {
			move := r / max(weight[u], 1e-9)
			norm, worst = norm+r*move, max(worst, math.Abs(move))
		}
		if worst < closeEnough {
			break
		}
		for u, r := range residual {
			direction[u], image[u] = r/max(weight[u], 1e-9)+norm/previous*direction[u], 0
		}
		curvature := addImage(image, terms, direction)
		for u := range x {
			x[u] += norm / curvature * direction[u]
			residual[u] -= norm / curvature * image[u]
		}
		previous = norm
	}
	return x
}

// addImage adds the matrix of the normal equations times direction to image, and returns the curvature along direction.
// Runs of terms share their first two unknowns, and to add to those in memory would make each term wait for the last.
func addImage(image []float64, terms []logTerm, direction []float64) (curvature float64) {
	for k := 0; k < len(terms); {
		first, second := terms[k].unknowns[0], terms[k].unknowns[1]
		shared, sum := direction[first]+direction[second], 0.0
		for ; k < len(terms) && terms[k].unknowns[0] == first && terms[k].unknowns[1] == second; k++ {
			t := &terms[k]
			change := shared + direction[t.unknowns[2]]
			pull := t.weight * change
			curvature, sum = curvature+pull*change, sum+pull
			image[t.unknowns[2]] += pull
		}
		image[first] += sum
		image[second] += sum
	}
	return curvature
}

// Spread returns the orders of magnitude from the least to the largest scaled entry.
func (s Scaling) Spread(p *Problem) float64 {
	least, largest := 0.0, 0.0
	for k, size := range entrySizes(p) {
		e := p.Entries[k]
		size += float64(s.Row[e.Matrix] + s.Index[e.Block][e.Row] + s.Index[e.Block][e.Col])
		least, largest = min(least, size), max(largest, size)
	}
	return (largest - least) * math.Log10(2)
}
