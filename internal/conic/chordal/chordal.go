// Package chordal replaces large sparse blocks by the cliques of a chordal extension of their pattern, as Fukuda,
// Kojima, Murota and Nakata do. It only chooses the cliques; the checker decomposes the problem again.
package chordal

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/sparse"
)

// A Decomposition is a problem over cliques, with the way back for its solutions.
type Decomposition struct {
	Problem   *problem.Problem
	cliques   [][][]int
	equations int // of the original, which come first
}

const (
	smallest = 100 // a smaller block takes no time as it is
	// The equations between cliques make a problem degenerate, which costs iterations, so a small gain is none.
	leastGain = 3
)

// Decompose returns nil unless the method promises to be much faster on the cliques of some block.
func Decompose(p *problem.Problem) *Decomposition {
	var cliques [][][]int
	for b, entries := range entriesOfLargeBlocks(p) {
		if found := chooseCliques(p.Blocks[b].Size, entries); found != nil {
			cliques = append(append(cliques, make([][][]int, b-len(cliques))...), found)
		}
	}
	if cliques == nil {
		return nil
	}
	decomposed, err := p.SDP().Decompose(cliques, 0)
	if err != nil { // the cliques have more rows than a problem may
		return nil
	}
	return &Decomposition{problem.FromSDP(decomposed), cliques, len(p.Costs)}
}

// entriesOfLargeBlocks leaves out the blocks that are small, or half filled by a single matrix.
func entriesOfLargeBlocks(p *problem.Problem) [][]problem.Entry {
	entries, full := make([][]problem.Entry, len(p.Blocks)), make([]bool, len(p.Blocks))
	var run int64
	counts := make([]int, len(p.Blocks))
	for k, e := range p.Entries {
		counts[e.Block]++
		if run++; k > 0 && (e.Matrix != p.Entries[k-1].Matrix || e.Block != p.Entries[k-1].Block) {
			run = 1
		}
		full[e.Block] = full[e.Block] || 2*run > p.Blocks[e.Block].Unknowns()
	}
	for _, e := range p.Entries {
		if block := p.Blocks[e.Block]; block.IsMatrix() && block.Size >= smallest && !full[e.Block] {
			if entries[e.Block] == nil {
				entries[e.Block] = make([]problem.Entry, 0, counts[e.Block])
			}
			entries[e.Block] = append(entries[e.Block], e)
		}
	}
	return entries
}

// chooseCliques tries a fill-reducing order and the given one, which suits a band, and returns nil if neither pays.
func chooseCliques(n int, entries []problem.Entry) [][]int {
	// Where nearly all rows are empty, the work below would be out of proportion to the file, and would gain nothing.
	const mostRowsPerEntry = 20
	if n > mostRowsPerEntry*len(entries) {
		return nil
	}
	pattern := sparse.New(n, problem.Convert(entries, func(e problem.Entry) sparse.Entry { return sparse.Entry{Row: e.Row, Col: e.Col, Value: 1} }))
	full := float64(n) * float64(n) / 2
	if float64(len(pattern.Index)) > full/2 {
		return nil
	}
	given := make([]int, n)
	for i := range given {
		given[i] = i
	}
	var best *tree
	reduced := sparse.Analyse(pattern, nil)
	for _, analysis := range []*sparse.Analysis{reduced, sparse.Analyse(pattern, given)} {
		if analysis.Fill > min(full/3, 3*reduced.Fill, mostFillPerEntry*float64(n+len(entries))) {
			continue
		}
		if t := newTree(pattern, analysis.Order, entries).merged(); best == nil || t.work() < best.work() {
			best = t
		}
	}
	if best == nil || leastGain*best.work() > best.wholeWork() {
		return nil
	}
	if cliques := best.cliques(); crowding(n, cliques, entries) <= best.wholeWork() {
		return cliques
	}
	return nil
}

// crowding is a generous estimate of the work on the Schur complement, from the equations that really meet in each clique.
// The tree counts a short equation once, and so misses an entry that very many of them share.
func crowding(n int, cliques [][]int, entries []problem.Entry) (work float64) {
	home, met, latest := slices.Repeat([]int{-1}, n), make([]float64, len(cliques)), make([]int, len(cliques))
	for k, rows := range cliques {
		parent, shared := 0, 0.0
		for _, i := range rows {
			if home[i] < 0 {
				home[i] = k
			} else {
				parent, shared = max(parent, home[i]), shared+1
			}
		}
		met[k] += shape{shared: shared}.ties()
		met[parent] += shape{shared: shared}.ties()
	}
	for _, e := range entries {
		if k := max(home[e.Row], home[e.Col]); latest[k] != e.Matrix {
			met[k], latest[k] = met[k]+1, e.Matrix
		}
	}
	for _, count := range met {
		work += leastGain * count * count * count
	}
	return work
}

// mostFillPerEntry keeps the memory of a tree in proportion to the problem. So much fill means separators too large to tie.
const mostFillPerEntry = 50

// LiftY drops the multipliers of the equations between cliques. They cancel in the sum of the cliques' slacks,
// which is the slack of the original. The same holds for each step of a chain.
func (d *Decomposition) LiftY(y []*big.Rat) []*big.Rat { return y[:d.equations:d.equations] }

// LiftX returns a point of the original.
func (d *Decomposition) LiftX(x *certificates.SDPPoint) *certificates.SDPPoint {
	lifted := *x
	lifted.Cliques = d.cliques
	return &lifted
}

// LiftRay is LiftX, since the new equations have no cost.
func (d *Decomposition) LiftRay(x *certificates.SDPPoint) *certificates.SDPPoint { return d.LiftX(x) }
