package bodies

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
)

// A network is the residual graph of a flow. Arcs 2k and 2k+1 are the two directions of edge k.
type network struct {
	leaving  [][]int
	head     []int
	capacity []big.Int
	supply   []big.Int // negative for a demand
}

func newNetwork(vertices int, edges []certificates.Edge, capacities []*big.Int) *network {
	n := &network{leaving: make([][]int, vertices), capacity: make([]big.Int, 2*len(edges)), supply: make([]big.Int, vertices)}
	for k, e := range edges {
		n.leaving[e.U], n.leaving[e.V] = append(n.leaving[e.U], 2*k), append(n.leaving[e.V], 2*k+1)
		n.head = append(n.head, e.V, e.U)
		n.capacity[2*k].Set(capacities[k])
		n.capacity[2*k+1].Set(capacities[k])
	}
	return n
}

func (n *network) copyFlow(from *network) {
	for arc := range n.capacity {
		n.capacity[arc].Set(&from.capacity[arc])
	}
	for v := range n.supply {
		n.supply[v].Set(&from.supply[v])
	}
}

// saturate sends supply to demand along shortest paths (Edmonds and Karp), and
// returns the supplying side of a minimum cut. The vertex endless, if there is
// one, never runs out.
func (n *network) saturate(endless int) []bool {
	reached, via := make([]bool, len(n.supply)), make([]int, len(n.supply))
	queue, amount := make([]int, 0, len(n.supply)), new(big.Int)
	for {
		queue = queue[:0]
		for v := range n.supply {
			reached[v], via[v] = v == endless || n.supply[v].Sign() > 0, -1
			if reached[v] {
				queue = append(queue, v)
			}
		}
		sink := n.search(queue, reached, via)
		if sink < 0 {
			return reached
		}
		amount.Neg(&n.supply[sink])
		source := sink
		for ; via[source] >= 0; source = n.head[via[source]^1] {
			lowerTo(amount, &n.capacity[via[source]])
		}
		if source != endless {
			lowerTo(amount, &n.supply[source])
			n.supply[source].Sub(&n.supply[source], amount)
		}
		n.supply[sink].Add(&n.supply[sink], amount)
		for arc := via[sink]; arc >= 0; arc = via[n.head[arc^1]] {
			n.capacity[arc].Sub(&n.capacity[arc], amount)
			n.capacity[arc^1].Add(&n.capacity[arc^1], amount)
		}
	}
}

// search returns the vertex with a demand that is nearest to the queue, or -1.
func (n *network) search(queue []int, reached []bool, via []int) int {
	for next := 0; next < len(queue); next++ {
		v := queue[next]
		if n.supply[v].Sign() < 0 {
			return v
		}
		for _, arc := range n.leaving[v] {
			if w := n.head[arc]; !reached[w] && n.capacity[arc].Sign() > 0 {
				reached[w], via[w], queue = true, arc, append(queue, w)
			}
		}
	}
	return -1
}

func lowerTo(x, limit *big.Int) {
	if limit.Cmp(x) < 0 {
		x.Set(limit)
	}
}
