package prove

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
	"github.com/conecert/conecert/internal/topic/theta/graphsearch"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
	"github.com/conecert/conecert/verify"
)

// A thetaRun closes in on a number that lies between the stable sets of a graph and its covers by cliques.
// Theta, Stable, Color and Shannon differ in which parts of its witness they state.
type thetaRun struct {
	graph, complement *bitgraph.Graph
	opts              Options
	state             func(certificates.ThetaWitness) certificates.Body

	// witness always holds the best set and cover, and the best matrices that have passed a check.
	witness certificates.ThetaWitness
	pair    *lovasz.Pair // behind those matrices
	body    certificates.Body
	proved  verify.Proved // of body
	stale   bool          // the witness has changed since
	trouble error         // the last failure of a solver or a check

	start    time.Time
	checking time.Duration
}

// thetaGraphs returns the graph that the problem is about, and its complement.
func thetaGraphs(problem *certificates.GraphProblem, opts Options) (graph, complement *bitgraph.Graph, err error) {
	if err := problem.Validate(); err != nil {
		return nil, nil, err
	}
	n := problem.Graph.Vertices
	if err := opts.afford(fmt.Sprintf("a graph with %d vertices", n), 3*bitgraph.Bytes(n)); err != nil {
		return nil, nil, err
	}
	graph = bitgraph.New(n)
	for _, e := range problem.Graph.Edges {
		graph.Join(e.U, e.V)
	}
	if problem.Complement {
		return graph.Complement(), graph, nil
	}
	return graph, graph.Complement(), nil
}

// newThetaRun starts from greedy choices.
func newThetaRun(ctx context.Context, problem *certificates.GraphProblem, opts Options) (*thetaRun, error) {
	r := &thetaRun{opts: opts.withDefaults(DefaultDigits), stale: true, start: time.Now()}
	var err error
	if r.graph, r.complement, err = thetaGraphs(problem, opts); err != nil {
		return nil, err
	}
	r.witness.Lower.Set = graphsearch.GreedyStable(ctx, r.graph)
	r.witness.Upper.Cover = graphsearch.GreedyColoring(ctx, r.complement)
	return r, nil
}

func (r *thetaRun) setSize() int   { return len(r.witness.Lower.Set) }
func (r *thetaRun) coverSize() int { return graphsearch.CountColors(r.witness.Upper.Cover) }

func (r *thetaRun) offerSet(set []int) {
	if len(set) > r.setSize() {
		r.witness.Lower.Set, r.stale = set, true
	}
}

func (r *thetaRun) offerCover(cover []int) {
	if cover != nil && graphsearch.CountColors(cover) < r.coverSize() {
		r.witness.Upper.Cover, r.stale = cover, true
	}
}

// improveSet searches on from start, and stops at goal, which is known not to be beaten.
func (r *thetaRun) improveSet(ctx context.Context, start []int, steps, goal int) {
	if r.setSize() < goal {
		r.opts.report("searching for a set", 0, 0)
		r.offerSet(graphsearch.ImproveStable(ctx, r.graph, start, graphsearch.Effort{Steps: steps, Goal: goal, Seed: r.opts.Seed + uint64(steps)}))
	}
}

func (r *thetaRun) improveCover(ctx context.Context, steps, goal int) {
	if r.coverSize() > goal {
		r.opts.report("searching for a partition", 0, 0)
		effort := graphsearch.Effort{Steps: steps, Goal: goal, Seed: r.opts.Seed + uint64(steps)}
		r.offerCover(graphsearch.ImproveColoring(ctx, r.complement, r.witness.Upper.Cover, effort))
	}
}

// searchBriefly spends far less than a semidefinite program would cost on making set and cover meet.
func (r *thetaRun) searchBriefly(ctx context.Context) {
	const nearMiss = 2
	steps := 5 * r.graph.N
	r.improveSet(ctx, r.witness.Lower.Set, steps, r.coverSize())
	if r.coverSize() <= r.setSize()+nearMiss {
		r.improveCover(ctx, steps, r.setSize())
	}
}

func (r *thetaRun) goal() lovasz.Goal {
	goal := lovasz.Goal{Digits: r.opts.Digits, Threads: r.opts.Threads, MaxMemory: r.opts.MaxMemory}
	if r.opts.Progress != nil {
		goal.Progress = func(stage string, step int) { r.opts.report(stage, int64(step), 0) }
	}
	return goal
}

// solve tries one method after another until done says that what is proved will do.
// Its only error is that even the cheapest method needs too much memory.
func (r *thetaRun) solve(ctx context.Context, problem lovasz.Problem, goal lovasz.Goal, done func() bool) error {
	if r.setSize() == r.coverSize() || ctx.Err() != nil {
		return nil
	}
	plan := lovasz.NewPlan(problem, goal)
	if err := r.opts.afford(fmt.Sprintf("theta of a graph with %d vertices", r.graph.N), plan.Bytes); err != nil {
		return err
	}
	for pair, err := range plan.Pairs(ctx) {
		if err != nil {
			r.trouble = err
			continue
		}
		r.offerSet(graphsearch.StableByScore(r.graph, pair.Scores()))
		if r.offerPair(ctx, pair, goal.Digits); done() {
			break
		}
	}
	return nil
}

// offerPair rounds the pair with ever wider margins, until it passes.
func (r *thetaRun) offerPair(ctx context.Context, pair *lovasz.Pair, digits int) {
	for retreat, digits := 1, min(digits, pair.Digits); digits >= 0; retreat, digits = 2*retreat, digits-retreat {
		w := pair.Round(digits)
		// A set or a cover that is as good as a matrix is exact, and far shorter.
		if float64(r.setSize()) >= pair.Lower && digits < thetaFloatDigits {
			w.Lower = certificates.ThetaLower{}
		}
		if float64(r.coverSize()) <= pair.Upper && digits < thetaFloatDigits {
			w.Upper = certificates.ThetaUpper{}
		}
		if r.offerMatrices(ctx, w) {
			r.pair = pair
			return
		}
	}
}

// thetaFloatDigits is how far the estimates of a pair, which are float64, can be told apart.
const thetaFloatDigits = 14

// offerMatrices reports whether the matrices of w pass, and keeps them unless they prove less than is known.
func (r *thetaRun) offerMatrices(ctx context.Context, w certificates.ThetaWitness) bool {
	w.Lower.Set, w.Upper.Cover = r.witness.Lower.Set, r.witness.Upper.Cover
	body := r.state(w)
	proved, err := r.check(ctx, body)
	if err != nil {
		r.trouble = err
		return false
	}
	if r.body == nil || thetaSpan(proved).Cmp(thetaSpan(r.proved)) <= 0 {
		r.witness, r.body, r.proved, r.stale, r.trouble = w, body, proved, false, nil
	}
	return true
}

func thetaSpan(proved verify.Proved) *big.Rat {
	claim := proved.Claim()
	return new(big.Rat).Sub(claim.Upper, claim.Lower)
}

func (r *thetaRun) check(ctx context.Context, body certificates.Body) (verify.Proved, error) {
	defer func(start time.Time) { r.checking += time.Since(start) }(time.Now())
	r.opts.report("checking", 0, 0)
	return verify.Witness(context.WithoutCancel(ctx), body, r.opts.checking())
}

func (r *thetaRun) closed() bool {
	return r.setSize() == r.coverSize() || r.proved.Claim().Status == certificates.Optimal
}

func (r *thetaRun) reachesDigits() bool {
	return r.closed() || r.proved.Claim().Range().Reaches(r.opts.Digits, r.opts.Relative)
}

// result certifies the best witness.
func (r *thetaRun) result(ctx context.Context) Result {
	if r.stale {
		if r.setSize() == r.coverSize() {
			r.witness.Lower.Matrix, r.witness.Upper.Matrix, r.witness.Upper.Unit = nil, nil, nil
		}
		r.body = r.state(r.witness)
		var err error
		if r.proved, err = r.check(ctx, r.body); err != nil {
			return Result{Reason: "the witness did not pass its check: " + err.Error()}
		}
	}
	result := newResult(r.body, r.proved, rounded(r.proved.Claim(), r.opts))
	result.SolveTime, result.ProveTime = time.Since(r.start)-r.checking, r.checking
	return result
}

// explain returns why a result falls short: an interruption, a failure, or else the given reason.
func (r *thetaRun) explain(ctx context.Context, otherwise string) string {
	switch {
	case ctx.Err() != nil:
		return "stopped before the bounds met; raise --time-limit"
	case r.trouble != nil:
		return otherwise + " (" + r.trouble.Error() + ")"
	}
	return otherwise
}
