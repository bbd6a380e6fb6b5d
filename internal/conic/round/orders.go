package round

import (
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/sparse"
)

// EliminationOrders returns a fill-reducing order for each large sparse block, or nil if there is none.
func EliminationOrders(p *problem.Problem) [][]int {
	const smallest = 100 // a smaller block is checked at once in any order
	edges := make([][][2]int, len(p.Blocks))
	for _, e := range p.Entries {
		if e.Row != e.Col && p.Blocks[e.Block].Size >= smallest {
			edges[e.Block] = append(edges[e.Block], [2]int{e.Row, e.Col})
		}
	}
	var orders [][]int
	for b, block := range p.Blocks {
		if count := int64(len(edges[b])); count > 0 && 4*count < block.Unknowns() { // a fuller one fills in anyway
			orders = append(orders, make([][]int, b+1-len(orders))...)
			orders[b] = sparse.Order(block.Size, edges[b])
		}
	}
	return orders
}
