package round

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
)

// pins are the equations that fix one shared position. One such position in
// every equation would make the Gram matrix dense, so it is eliminated from the others.
type pins struct {
	pinned []int
	links  []pinLink
}

// A pinLink says that 2^size times the pinned equation is taken from another.
type pinLink struct {
	equation, pinned int32
	size             float64
}

// crowded is the number of equations at a position from which eliminating it pays.
const crowded = 8

// withoutPinned returns a copy of the data's equations with the pinned positions eliminated.
func withoutPinned[T any](d *problem.Data[T]) (*problem.Data[T], pins) {
	var p pins
	reduced := d.WithRows(slices.Clone(d.A))
	for b := range d.Blocks {
		if d.Blocks[b].Cone == problem.Free { // a witness may write its variables as differences
			continue
		}
		a := &d.A[b]
		users, pinRow := make([]int32, len(d.Blocks[b].Row)), map[int32]int{}
		for _, at := range a.Index {
			users[at]++
		}
		for row, equation := range a.Target {
			if index, _ := a.Row(row); len(index) == 1 && len(d.Touches[equation]) == 1 && users[index[0]] > crowded {
				users[index[0]], pinRow[index[0]], p.pinned = 0, row, append(p.pinned, int(equation))
			}
		}
		if len(pinRow) == 0 {
			continue
		}
		kept := arith.Sparse[T]{Target: a.Target, Start: []int32{0}}
		for row, equation := range a.Target {
			index, value := a.Row(row)
			for k, at := range index {
				if owner, pinned := pinRow[at]; pinned && owner != row {
					p.links = append(p.links, pinLink{equation, a.Target[owner], d.K.Log2(value[k]) - d.K.Log2(a.Value[a.Start[owner]])})
				} else {
					kept.Index, kept.Value = append(kept.Index, at), append(kept.Value, value[k])
				}
			}
			kept.Start = append(kept.Start, int32(len(kept.Index)))
		}
		reduced.A[b] = kept
	}
	return reduced, p
}

// spread raises the logarithms of the residuals by what elimination may add to them.
func (p pins) spread(residuals []float64) {
	for _, link := range p.links {
		own, added := residuals[link.equation], residuals[link.pinned]+link.size
		if !math.IsInf(added, -1) {
			residuals[link.equation] = max(own, added) + math.Log2(1+math.Exp2(-math.Abs(own-added)))
		}
	}
}
