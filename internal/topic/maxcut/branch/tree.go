// Package branch proves maximum cuts by branch and cut, or by Goemans' search, and writes down its tree.
package branch

import (
	"container/heap"
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// A Mode says how nodes are bounded.
type Mode int

// The modes.
const (
	BranchAndCut Mode = iota // triangle, pentagonal and heptagonal inequalities
	Goemans                  // no inequalities; Goemans' search as soon as it is short enough
	Triangles                // triangle inequalities at the root, and no branching
)

// Options control a search. The same options give the same tree.
type Options struct {
	Mode      Mode
	Threads   int
	Seed      uint64
	Digits    int   // how closely Triangles solves its relaxation
	MaxMemory int64 // the search stops when its tree is this large; 0 means no limit
	// Progress, if set, hears of the number of nodes and the bounds so far.
	Progress func(nodes int, lower, upper *big.Int)
}

// Result is a cut, and a tree that shows no cut to weigh more than Upper.
type Result struct {
	Cut   graph.Cut
	Upper *big.Int
	Nodes []certificates.CutNode
	// OutOfMemory says that the search stopped at MaxMemory.
	OutOfMemory bool
}

// Bytes estimates the memory that one thread needs for a graph on n vertices.
func Bytes(n int) float64 { return 8 * 12 * float64(n) * float64(n) }

// A node stands for the cuts with x = image, a substitution of its free vertices.
type node struct {
	number    int
	image     []graph.Literal
	free      []int           // each free vertex's number in the whole graph
	step      []graph.Literal // the substitution that leads here from inherited
	inherited *start

	upper    *big.Int
	proof    certificates.CutNode
	replay   float64 // the steps of the search in proof
	children []*node
}

// A start is where an ancestor's relaxation ended. Several nodes read it.
type start struct {
	v            dense.Matrix
	inequalities []inequality
}

// branchOn gives n the two children in which the free vertex merged follows or opposes kept, an earlier one.
func (n *node) branchOn(kept, merged int) {
	n.proof.Branch = &certificates.Edge{U: n.free[kept], V: n.free[merged]}
	for _, sign := range []int8{1, -1} {
		step := slices.Insert(identity(len(n.free)-1), merged, graph.LiteralOf(kept, sign))
		n.children = append(n.children, &node{image: compose(n.image, step), step: compose(n.step, step),
			free: slices.Delete(slices.Clone(n.free), merged, merged+1), inherited: n.inherited, upper: n.upper})
	}
}

// compose returns the literals after the substitution of image[v] for each vertex v.
func compose(literals, image []graph.Literal) []graph.Literal {
	result := make([]graph.Literal, len(literals))
	for k, l := range literals {
		result[k] = image[l.Vertex()] * graph.Literal(l.Sign())
	}
	return result
}

func identity(n int) []graph.Literal {
	image := make([]graph.Literal, n)
	for v := range image {
		image[v] = graph.LiteralOf(v, 1)
	}
	return image
}

// bytes estimates the memory that a solved node holds, with its share of the certificate's text.
func (n *node) bytes() int64 {
	size := 400 + 32*len(n.image)
	if bound := n.proof.Bound; bound != nil {
		size += 200*len(bound.Inequalities) + 24*len(bound.Y)
	}
	if search := n.proof.Search; search != nil {
		size += 12 * len(search.Order) * len(search.Order)
	}
	if n.children != nil && n.inherited != nil {
		size += 8*len(n.inherited.v.Data) + 40*len(n.inherited.inequalities)
	}
	return int64(size)
}

// write appends the subtree in preorder, without the proofs and branches that are not needed to show
// that no cut weighs more than goal. The first node on a path to reach goal has its own proof of that.
func (n *node) write(nodes []certificates.CutNode, goal *big.Int) []certificates.CutNode {
	if n.upper.Cmp(goal) <= 0 {
		return append(nodes, certificates.CutNode{Bound: n.proof.Bound, Search: n.proof.Search})
	}
	nodes = append(nodes, certificates.CutNode{Branch: n.proof.Branch})
	for _, child := range n.children {
		nodes = child.write(nodes, goal)
	}
	return nodes
}

// replayAfterStop is the number of steps, a few seconds' worth, that a thread may spend on replaying searches after being told to stop.
const replayAfterStop = 6e7

// replaySteps counts the steps of the searches that write keeps for this goal.
func (n *node) replaySteps(goal *big.Int) (steps float64) {
	if n.upper.Cmp(goal) <= 0 {
		return n.replay
	}
	for _, child := range n.children {
		steps += child.replaySteps(goal)
	}
	return steps
}

// quickGoal returns the least bound from goal up whose tree replays within budget, or else the root's bound.
func (n *node) quickGoal(goal *big.Int, budget float64) *big.Int {
	low, high := goal, n.upper
	if n.replaySteps(low) <= budget || low.Cmp(high) >= 0 {
		return low
	}
	for range 20 {
		middle := new(big.Int).Add(low, high)
		middle.Rsh(middle, 1)
		if n.replaySteps(middle) <= budget {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// queue puts the open node with the highest bound first.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	order := q[i].upper.Cmp(q[j].upper)
	return order > 0 || order == 0 && q[i].number > q[j].number
}
func (q *queue) Push(n any) { *q = append(*q, n.(*node)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// Solve improves on the cut x of g until it is proved maximal, the context ends or the memory is spent.
func Solve(ctx context.Context, g *graph.Exact, x graph.Cut, opts Options) Result {
	root := &node{image: identity(g.N), free: make([]int, g.N), upper: g.PositiveWeight()}
	for v := range root.free {
		root.free[v] = v
	}
	t := &tree{Options: opts, g: g, cut: x, record: g.Weight(x), open: queue{root}}
	t.Threads = max(1, t.Threads)
	for len(t.open) > 0 && ctx.Err() == nil && !t.full() {
		t.advance(ctx)
		if t.Progress != nil {
			t.Progress(t.solved, t.record, t.upper())
		}
	}
	result := Result{Cut: t.cut, Upper: t.upper(), OutOfMemory: len(t.open) > 0 && t.full()}
	if t.Mode == Triangles {
		result.Upper = root.upper
	} else if ctx.Err() != nil && len(t.open) > 0 {
		result.Upper = root.quickGoal(result.Upper, replayAfterStop*float64(t.Threads))
	}
	result.Nodes = root.write(nil, result.Upper)
	return result
}

type tree struct {
	Options
	g            *graph.Exact
	cut          graph.Cut
	record       *big.Int
	open         queue
	made, solved int
	bytes        int64
}

func (t *tree) full() bool { return t.MaxMemory > 0 && t.bytes > t.MaxMemory }

func (t *tree) upper() *big.Int {
	if len(t.open) > 0 && t.open[0].upper.Cmp(t.record) > 0 {
		return t.open[0].upper
	}
	return t.record
}

// advance solves a batch of nodes. They all start from the same record and are merged in order, so timing has no effect.
func (t *tree) advance(ctx context.Context) {
	batch := make([]*subproblem, min(len(t.open), 8*t.Threads-7))
	nodes := make([]*node, len(batch))
	for k := range nodes {
		nodes[k] = heap.Pop(&t.open).(*node)
	}
	dense.Parallel(t.Threads, len(batch), func(_, k int) {
		if ctx.Err() == nil {
			batch[k] = newSubproblem(t.g, nodes[k], t.record, t.Seed)
			batch[k].solve(ctx, max(1, t.Threads/len(batch)), t.Options)
		}
	})
	for k, p := range batch {
		if p == nil {
			heap.Push(&t.open, nodes[k])
			continue
		}
		if p.record.Cmp(t.record) > 0 {
			t.cut, t.record = p.found, p.record
		}
		t.solved++
		t.bytes += p.bytes()
		p.image, p.free, p.step, p.inherited = nil, nil, nil, nil
		for _, child := range p.children {
			t.made++
			child.number = t.made
			heap.Push(&t.open, child)
		}
	}
}
