package prove

import (
	"context"
	"math"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/theta/graphsearch"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// Stable bounds the stability number: from below by a stable set, and from above by Schrijver's
// theta, rounded down. The result is complete when they meet, as they do on every perfect graph.
func Stable(ctx context.Context, problem certificates.GraphProblem, opts Options) (Result, error) {
	run, err := newThetaRun(ctx, &problem, opts)
	if err != nil {
		return Result{}, err
	}
	run.state = func(w certificates.ThetaWitness) certificates.Body {
		if w.Upper.Matrix != nil {
			w.Upper.Cover = nil
		}
		return &certificates.Stable{Problem: problem, Witness: certificates.StableWitness{Set: w.Lower.Set, Upper: w.Upper}}
	}
	run.improveSet(ctx, run.witness.Lower.Set, run.quickSteps(), run.coverSize())
	run.searchBriefly(ctx)
	err = run.solveToInteger(ctx, true, func(lower, upper float64) bool {
		return math.Floor(upper*(1+thetaMargin)) <= max(float64(run.setSize()), math.Floor(lower))
	})
	if err != nil {
		return Result{}, err
	}
	goal := run.coverSize()
	if upper := run.proved.Claim().Upper; upper != nil {
		goal = min(goal, int(exact.Floor(upper).Int64()))
	}
	start := run.witness.Lower.Set
	if run.pair != nil {
		start = graphsearch.StableByScore(run.graph, run.pair.Scores())
	}
	run.improveSet(ctx, start, 20*run.quickSteps(), goal)
	if run.setSize() < goal && run.mayBePerfect() {
		set, _ := run.perfect().Stable(ctx, run.graph) // on an imperfect graph it gives up, and the set stays
		run.offerSet(set)
	}
	return run.integerResult(ctx, "the set may not be largest, or theta may lie above the stability number; another --seed may find a larger set"), nil
}

// Color bounds the chromatic number: from above by a colouring, and from below by Lovász's theta of
// the complement, rounded up. The result is complete when they meet, as they do on every perfect graph.
func Color(ctx context.Context, problem certificates.GraphProblem, opts Options) (Result, error) {
	run, err := newThetaRun(ctx, &certificates.GraphProblem{Graph: problem.Graph, Complement: !problem.Complement}, opts)
	if err != nil {
		return Result{}, err
	}
	run.state = func(w certificates.ThetaWitness) certificates.Body {
		return &certificates.Color{Problem: problem, Witness: certificates.ColorWitness{Colors: w.Upper.Cover, Lower: w.Lower}}
	}
	run.improveSet(ctx, run.witness.Lower.Set, run.quickSteps()/4, run.coverSize())
	run.improveCover(ctx, run.quickSteps()/4, run.setSize())
	err = run.solveToInteger(ctx, false, func(lower, upper float64) bool {
		return math.Ceil(lower*(1-thetaMargin)) >= min(float64(run.coverSize()), math.Ceil(upper))
	})
	if err != nil {
		return Result{}, err
	}
	goal := run.setSize()
	if lower := run.proved.Claim().Lower; lower != nil {
		goal = max(goal, int(exact.Ceil(lower).Int64()))
	}
	run.improveCover(ctx, 5*run.quickSteps(), goal)
	if run.coverSize() > goal && run.mayBePerfect() {
		colors, clique, _ := run.perfect().Color(ctx, run.complement) // on an imperfect graph it gives up
		run.offerCover(colors)
		run.offerSet(clique)
	}
	return run.integerResult(ctx, "the colouring may not be best, or theta may lie below the chromatic number; another --seed may find fewer colours"), nil
}

// thetaMargin covers what rounding to a witness costs at the default digits.
const thetaMargin = 1e-7

// quickSteps is a search that costs about as much as theta does.
func (r *thetaRun) quickSteps() int { return min(4*r.graph.N*r.graph.N, 100_000) }

// solveToInteger solves only until decided says that the integer bound can no longer change.
func (r *thetaRun) solveToInteger(ctx context.Context, prime bool, decided func(lower, upper float64) bool) error {
	goal := r.goal()
	goal.Digits = max(goal.Digits, DefaultDigits)
	// If theta is an integer itself, no accuracy decides.
	goal.Enough = func(lower, upper float64) bool { return decided(lower, upper) || upper-lower < 1e-4 }
	return r.solve(ctx, lovasz.Problem{Graph: r.graph, Prime: prime}, goal, func() bool {
		return r.pair != nil && goal.Enough(r.pair.Lower, r.pair.Upper)
	})
}

// mayBePerfect reports whether theta may be an integer.
func (r *thetaRun) mayBePerfect() bool {
	return r.pair != nil && math.Floor(r.pair.Upper+1e-4) >= r.pair.Lower-1e-4
}

func (r *thetaRun) perfect() lovasz.Perfect {
	return lovasz.Perfect{Goal: r.goal(), Shortcuts: true}
}

func (r *thetaRun) integerResult(ctx context.Context, whyOpen string) Result {
	result := r.result(ctx)
	if result.Complete && result.Proved.Claim().Status != certificates.Optimal {
		result.fallShort(r.explain(ctx, whyOpen))
	}
	return result
}
