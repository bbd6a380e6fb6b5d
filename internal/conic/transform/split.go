package transform

import (
	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/problem"
)

// SplitBlocks drops the rows that no matrix uses, and splits each block that is block-diagonal in disguise.
func (r Reduction) SplitBlocks() Reduction {
	components := findComponents(r.Problem)
	parts, changed, scalars := []certificates.FacePart{}, false, 0
	for b, block := range r.Problem.Blocks {
		var single []int
		before := len(parts)
		for _, rows := range components[b] {
			switch {
			case block.Indivisible() || block.Cone == problem.Free:
				parts = append(parts[:before], certificates.FacePart{Block: b, Cone: block.Cone})
			case len(rows) == 1:
				single = append(single, rows[0])
			default:
				parts = append(parts, problem.Selection(b, block, problem.PSD, rows))
			}
		}
		if len(single) > 0 {
			parts = append(parts, problem.Selection(b, block, problem.Nonnegative, single))
		}
		if block.Cone == problem.PSD && block.Size == 1 && len(single) == 1 {
			scalars++ // one such block is not worth a copy of the problem; two may be an equation
		} else {
			changed = changed || len(parts) != before+1 || len(parts[before].Basis) > 0
		}
	}
	if !changed && scalars < 2 {
		return r
	}
	return r.restrict(parts)
}

// findComponents returns, for each block, the used rows in groups that no entry joins.
func findComponents(p *problem.Problem) [][][]int {
	parents := make([][]int32, len(p.Blocks)) // 0 for an unused row, else the parent plus 1
	root := func(parent []int32, i int32) int32 {
		if parent[i] == 0 {
			parent[i] = i + 1
		}
		for parent[i] != i+1 {
			parent[i] = parent[parent[i]-1]
			i = parent[i] - 1
		}
		return i
	}
	for _, e := range p.Entries {
		if parents[e.Block] == nil {
			parents[e.Block] = make([]int32, p.Blocks[e.Block].Size)
		}
		parent := parents[e.Block]
		i, j := root(parent, int32(e.Row)), root(parent, int32(e.Col))
		parent[max(i, j)] = min(i, j) + 1
	}
	components := make([][][]int, len(p.Blocks))
	for b, parent := range parents {
		groupOf := map[int32]int{}
		for i := range parent {
			if parent[i] == 0 {
				continue
			}
			first := root(parent, int32(i))
			if int(first) == i {
				groupOf[first], components[b] = len(components[b]), append(components[b], nil)
			}
			components[b][groupOf[first]] = append(components[b][groupOf[first]], i)
		}
	}
	return components
}
