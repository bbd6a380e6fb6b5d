package sdpsearch

import (
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/sparse"
)

// offerY reports whether y is proved feasible, and keeps it if it gives the best upper bound.
func (s *search) offerY(y []*big.Rat) bool {
	s.ordersSet.Do(func() { s.orders = eliminationOrders(s.problem) })
	before := s.claim().Upper
	if s.checker.Add(s.proving, &certificates.SDPWitness{Y: y, Orders: s.orders}) != nil {
		return false
	}
	if before == nil || s.claim().Upper.Cmp(before) < 0 {
		s.witness.Y, s.witness.Orders = y, s.orders
	}
	return true
}

// offerX is offerY for the lower bound. The two may run at the same time.
func (s *search) offerX(x *certificates.SDPPoint) bool {
	before := s.claim().Lower
	if s.checker.Add(s.proving, &certificates.SDPWitness{X: x}) != nil {
		return false
	}
	if before == nil || s.claim().Lower.Cmp(before) > 0 {
		s.witness.X = x
	}
	return true
}

// offerInfeasibility keeps a proof that passes. Points found so far stay, since each still shows its side feasible.
func (s *search) offerInfeasibility(w certificates.SDPWitness) bool {
	defer s.countAsProving(time.Now())
	if s.infeasible() || s.checker.Add(s.proving, &w) != nil {
		return false
	}
	s.witness.NoX, s.witness.NoY, s.witness.NoYRay = w.NoX, w.NoY, w.NoYRay
	return true
}

func (s *search) countAsProving(since time.Time) { s.proveTime += time.Since(since) }

// eliminationOrders returns a fill-reducing order for each large sparse block, or nil if there is none.
func eliminationOrders(p *certificates.SDPProblem) [][]int {
	const smallest = 100
	edges := make([][][2]int, len(p.Blocks))
	for _, e := range p.Entries {
		if e.Row != e.Col && p.Blocks[e.Block].Size >= smallest {
			edges[e.Block] = append(edges[e.Block], [2]int{e.Row, e.Col})
		}
	}
	var orders [][]int
	for b, block := range p.Blocks {
		if count := int64(len(edges[b])); count > 0 && 4*count < block.Positions() {
			orders = append(orders, make([][]int, b+1-len(orders))...)
			orders[b] = sparse.Order(block.Size, edges[b])
		}
	}
	return orders
}
