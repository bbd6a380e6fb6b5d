package maxcut

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// Limits on one search. Past the second the check is undecided.
const (
	searchVertices = 256
	searchSteps    = 1 << 32
)

// search replays Goemans' branch and bound, and returns the larger of floor and the maximum of g.
//
// Theorem: for any matrix U, g(x) + ‖Ux‖²/4 is a constant plus the cuts of a graph, so it is at most
// T, that constant plus the positive weights. (The closer UᵀU is to Diag(y) − L, the closer T is
// to Σy/4.) Row k of U uses only the first k+1 signs, so once these are chosen, every cut that
// begins with them is worth at most T less a quarter of the first k+1 squares. The search leaves
// out a beginning only if that shows it to hold nothing above the best value so far, and
// evaluates all other cuts exactly. As g(−x) = g(x), the first sign is +1.
func (g *graph) search(ctx context.Context, guide *certificates.CutSearch, floor *big.Int, env proof.Env) (*big.Int, error) {
	if err := checkGuide(guide, g.size); err != nil {
		return nil, err
	}
	h, shift, unit, err := g.inUnits(guide.Exponent, g.size*g.size/2, env)
	if err != nil {
		return nil, err
	}
	s := &searcher{ctx: ctx, g: g, order: guide.Order, shift: shift, unit: unit, x: make([]int8, g.size),
		columns: make([][]int64, g.size), sums: make([][]int64, g.size+1)}
	for k, row := range guide.Factor {
		coefficients := make([]int64, len(row))
		for j, u := range row {
			coefficients[j] = int64(u)
			s.columns[j] = append(s.columns[j], int64(u))
		}
		h.addSquare(unit, guide.Order[:k+1], coefficients)
		s.sums[k] = make([]int64, g.size-k)
	}
	s.top = h.ceiling()
	s.improve(floor)
	if !s.visit(0, 0) {
		return nil, proof.Undecided("the search was stopped, or needs more than 2^32 steps")
	}
	return s.best, nil
}

// checkGuide checks the shape of a guide, and that no sum in the search can overflow.
func checkGuide(guide *certificates.CutSearch, n int) error {
	if n > searchVertices || len(guide.Order) != n || len(guide.Factor) != n {
		return proof.Reject("a search needs an order and a factor for its %d vertices, of which there may be %d", n, searchVertices)
	}
	seen, worst := make([]bool, n), new(big.Int)
	for k, v := range guide.Order {
		if v < 0 || v >= n || seen[v] || len(guide.Factor[k]) != k+1 {
			return proof.Reject("the order of a search is no permutation, or its factor is not triangular")
		}
		seen[v] = true
		length := int64(0)
		for _, u := range guide.Factor[k] {
			length += max(int64(u), -int64(u))
		}
		worst.Add(worst, new(big.Int).Mul(big.NewInt(length), big.NewInt(length)))
	}
	if !worst.IsInt64() {
		return proof.Reject("the factor of a search is too large for 64 bits")
	}
	return nil
}

type searcher struct {
	ctx       context.Context
	g         *graph
	order     []int
	columns   [][]int64 // columns[k][i] is U[k+i][k]
	sums      [][]int64 // sums[k][i] is row k+i of U times the first k signs
	x         []int8
	top, unit *big.Int // T and the worth of a square, both times 2^shift
	shift     uint
	best      *big.Int
	radius    int64 // no cut above best has ‖Ux‖² above radius
	steps     int64
	nextPause int64
}

// improve records a value, and shrinks the radius to the next value that a cut could have.
func (s *searcher) improve(value *big.Int) {
	s.best = value
	next := s.g.roundDown(value)
	next.Lsh(next.Add(next, s.g.grain()), s.shift)
	radius := next.Div(next.Lsh(next.Sub(s.top, next), 2), s.unit)
	s.radius = proof.IntMax(big.NewInt(-1), proof.IntMin(radius, big.NewInt(math.MaxInt64))).Int64()
}

// visit searches the cuts that begin with the first k signs, whose squares sum to spent. It reports false if it had to stop.
func (s *searcher) visit(k int, spent int64) bool {
	s.steps++
	if s.steps > s.nextPause {
		s.nextPause = s.steps + 1<<16
		if s.steps > searchSteps || s.ctx.Err() != nil {
			return false
		}
	}
	if k == len(s.order) {
		s.steps += int64(len(s.g.edges))
		if value := s.g.value(s.x); value.Cmp(s.best) > 0 {
			s.improve(value)
		}
		return true
	}
	column, sums := s.columns[k], s.sums[k]
	for sign := int64(1); sign == 1 || sign == -1 && k > 0; sign -= 2 {
		row := sums[0] + sign*column[0]
		if spent+row*row > s.radius {
			continue
		}
		s.x[s.order[k]] = int8(sign)
		next := s.sums[k+1]
		for i := range next {
			next[i] = sums[i+1] + sign*column[i+1]
		}
		if !s.visit(k+1, spent+row*row) {
			return false
		}
	}
	return true
}
