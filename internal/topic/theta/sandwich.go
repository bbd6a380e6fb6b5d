package theta

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
	"github.com/conecert/conecert/internal/topic/theta/graphsearch"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
	"github.com/conecert/conecert/verify"
)

// A sandwich closes in on a number that lies between the stable sets of a graph and its covers by cliques.
// Number, Stable, Color and Shannon differ in which parts of its witness they state.
type sandwich struct {
	graph, complement *bitgraph.Graph
	weights           weighing
	opts              topic.Options
	certificate       func(certificates.ThetaWitness) certificates.Body // states the parts that count

	// witness always holds the best set and cover, and the best matrices that have passed a check.
	witness certificates.ThetaWitness
	pair    *lovasz.Pair // behind those matrices
	body    certificates.Body
	proved  verify.Proved // of body
	stale   bool          // the witness has changed since
	failure error         // the last failure of a solver or a check

	start    time.Time
	checking time.Duration
}

// graphs returns the graph that the problem is about, and its complement.
func graphs(problem *certificates.GraphProblem, opts topic.Options) (graph, complement *bitgraph.Graph, err error) {
	if err := (&certificates.Stable{Problem: *problem}).Validate(); err != nil { // it may have weights
		return nil, nil, err
	}
	n := problem.Graph.Vertices
	if err := opts.Afford(fmt.Sprintf("a graph with %d vertices", n), 3*bitgraph.Bytes(n)); err != nil {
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

// newSandwich starts from greedy choices.
func newSandwich(ctx context.Context, problem *certificates.GraphProblem, opts topic.Options) (*sandwich, error) {
	s := &sandwich{opts: opts, stale: true, start: time.Now()}
	var err error
	s.graph, s.complement, err = graphs(problem, opts)
	if err != nil {
		return nil, err
	}
	s.weights = newWeighing(problem.Graph.VertexWeights)
	s.witness.Lower.Set = graphsearch.GreedyStable(ctx, s.graph)
	s.witness.Upper.Cover = graphsearch.GreedyColoring(ctx, s.complement)
	return s, nil
}

func (s *sandwich) setSize() int   { return len(s.witness.Lower.Set) }
func (s *sandwich) coverSize() int { return graphsearch.CountColors(s.witness.Upper.Cover) }

// setWeight and coverWeight count in steps.
func (s *sandwich) setWeight() *big.Int   { return s.weights.ofSet(s.witness.Lower.Set) }
func (s *sandwich) coverWeight() *big.Int { return s.weights.ofCover(s.witness.Upper.Cover) }

func (s *sandwich) setMeetsCover() bool { return s.setWeight().Cmp(s.coverWeight()) == 0 }

// theta is the theta number of the graph, in units of its largest weight.
func (s *sandwich) theta(prime bool) lovasz.Problem {
	return lovasz.Problem{Graph: s.graph, Prime: prime, Weights: s.weights.forSolver(s.opts.Digits)}
}

// takeStart also prefers the user's set or cover to one that is as good.
func (s *sandwich) takeStart(set, cover []int) {
	if set != nil && s.weights.ofSet(set).Cmp(s.setWeight()) >= 0 {
		s.witness.Lower.Set, s.stale = set, true
	}
	if cover != nil && graphsearch.CountColors(cover) <= s.coverSize() {
		s.witness.Upper.Cover, s.stale = cover, true
	}
}

func (s *sandwich) offerSet(set []int) {
	if s.weights.ofSet(set).Cmp(s.setWeight()) > 0 {
		s.witness.Lower.Set, s.stale = set, true
	}
}

func (s *sandwich) offerCover(cover []int) {
	if cover != nil && s.weights.ofCover(cover).Cmp(s.coverWeight()) < 0 {
		s.witness.Upper.Cover, s.stale = cover, true
	}
}

// improveSet searches on from start, and stops at goal, a size that is known not to be beaten. With weights, goal is ignored.
func (s *sandwich) improveSet(ctx context.Context, start []int, steps, goal int) {
	effort := graphsearch.Effort{Steps: steps, Goal: goal, Seed: s.opts.Seed + uint64(steps)}
	switch {
	case s.weights.steps != nil && !s.closed():
		s.opts.Report("searching for a set", 0, 0)
		s.offerSet(graphsearch.ImproveHeavy(ctx, s.graph, s.weights.floats(), start, effort))
	case s.weights.steps == nil && s.setSize() < goal:
		s.opts.Report("searching for a set", 0, 0)
		s.offerSet(graphsearch.ImproveStable(ctx, s.graph, start, effort))
	}
}

func (s *sandwich) improveCover(ctx context.Context, steps, goal int) {
	if s.coverSize() > goal {
		s.opts.Report("searching for a partition", 0, 0)
		effort := graphsearch.Effort{Steps: steps, Goal: goal, Seed: s.opts.Seed + uint64(steps)}
		s.offerCover(graphsearch.ImproveColoring(ctx, s.complement, s.witness.Upper.Cover, effort))
	}
}

// searchBriefly spends far less than a semidefinite program would cost on making set and cover meet.
func (s *sandwich) searchBriefly(ctx context.Context) {
	const nearMiss = 2 // a cover that is further off is unlikely to come down to the set
	steps := 5 * s.graph.N
	s.improveSet(ctx, s.witness.Lower.Set, steps, s.coverSize())
	if s.coverSize() <= s.setSize()+nearMiss {
		s.improveCover(ctx, steps, s.setSize())
	}
}

func (s *sandwich) goal() lovasz.Goal {
	goal := lovasz.Goal{Digits: s.opts.Digits, Threads: s.opts.Threads, MaxMemory: s.opts.MaxMemory}
	if s.opts.Progress != nil {
		goal.Progress = func(stage string, step int) { s.opts.Report(stage, int64(step), 0) }
	}
	return goal
}

// solve tries one method after another until done says that what is proved will do.
// Its only error is that even the cheapest method needs too much memory.
func (s *sandwich) solve(ctx context.Context, problem lovasz.Problem, goal lovasz.Goal, done func() bool) error {
	if s.setMeetsCover() || ctx.Err() != nil {
		return nil
	}
	plan := lovasz.NewPlan(problem, goal)
	if err := s.opts.Afford(fmt.Sprintf("theta of a graph with %d vertices", s.graph.N), plan.Bytes); err != nil {
		return err
	}
	s.keepSetAndCover(ctx)
	for pair, err := range plan.Pairs(ctx) {
		if err != nil {
			s.failure = err
			continue
		}
		s.offerSet(graphsearch.StableByScore(s.graph, pair.Scores()))
		s.offerPair(ctx, pair, goal.Digits)
		if done() {
			break
		}
	}
	return nil
}

// keepSetAndCover publishes the bounds that need no solver.
func (s *sandwich) keepSetAndCover(ctx context.Context) {
	const solvedAtOnce = 30 // vertices; in a batch of such graphs, one more check would show
	if s.opts.Publish == nil || s.body != nil || s.graph.N <= solvedAtOnce {
		return
	}
	body := s.certificate(s.witness)
	proved, err := s.check(ctx, body)
	if err == nil {
		s.opts.Keep(body, proved)
	}
}

// offerPair rounds the pair with ever wider margins, until it passes.
func (s *sandwich) offerPair(ctx context.Context, pair *lovasz.Pair, digits int) {
	digits = min(digits, pair.Digits)
	for backOff := 1; digits >= 0; backOff *= 2 {
		w := pair.Round(digits)
		// A set or a cover that is as good as a matrix is exact, and far shorter.
		if s.weights.estimate(s.setWeight()) >= pair.Lower && digits < floatDigits {
			w.Lower = certificates.ThetaLower{}
		}
		if s.weights.estimate(s.coverWeight()) <= pair.Upper && digits < floatDigits {
			w.Upper = certificates.ThetaUpper{}
		}
		if s.offerMatrices(ctx, w) {
			s.pair = pair
			return
		}
		digits -= backOff
	}
}

// floatDigits is how far the estimates of a pair, which are float64, can be told apart.
const floatDigits = 14

// offerMatrices reports whether the matrices of w pass, and keeps them unless they prove less than is known.
func (s *sandwich) offerMatrices(ctx context.Context, w certificates.ThetaWitness) bool {
	w.Lower.Set, w.Upper.Cover = s.witness.Lower.Set, s.witness.Upper.Cover
	body := s.certificate(w)
	proved, err := s.check(ctx, body)
	if err != nil {
		s.failure = err
		return false
	}
	if s.body == nil || width(proved).Cmp(width(s.proved)) <= 0 {
		s.witness, s.body, s.proved, s.stale, s.failure = w, body, proved, false, nil
		s.opts.Keep(body, proved)
	}
	return true
}

func width(proved verify.Proved) *big.Rat {
	claim := proved.Claim()
	return new(big.Rat).Sub(claim.Upper, claim.Lower)
}

func (s *sandwich) check(ctx context.Context, body certificates.Body) (verify.Proved, error) {
	defer func(start time.Time) { s.checking += time.Since(start) }(time.Now())
	s.opts.Report("checking", 0, 0)
	return verify.Witness(run.Finishing(ctx), body, s.opts.Checking())
}

func (s *sandwich) closed() bool {
	return s.setMeetsCover() || s.proved.Claim().Status == certificates.Optimal
}

func (s *sandwich) reachesDigits() bool {
	return s.closed() || s.proved.Claim().Range().Reaches(s.opts.Digits, s.opts.Relative)
}

// result certifies the best witness.
func (s *sandwich) result(ctx context.Context) topic.Result {
	if s.stale {
		if s.setMeetsCover() {
			s.witness.Lower.Matrix, s.witness.Upper.Matrix, s.witness.Upper.Unit = nil, nil, nil
		}
		body := s.certificate(s.witness)
		proved, err := s.check(ctx, body)
		if err != nil {
			return topic.Result{Reason: "the witness did not pass its check: " + err.Error()}
		}
		s.body, s.proved, s.stale = body, proved, false
	}
	result := topic.NewResult(s.body, s.proved, s.opts.Rounded(s.proved.Claim()))
	result.SolveTime, result.ProveTime = time.Since(s.start)-s.checking, s.checking
	return result
}

// explain returns why a result falls short: an interruption, a failure, or else the given reason.
func (s *sandwich) explain(ctx context.Context, otherwise string) string {
	switch {
	case ctx.Err() != nil:
		return run.Stopped(ctx, "before the bounds met")
	case s.failure != nil:
		return otherwise + " (" + s.failure.Error() + ")"
	}
	return otherwise
}
