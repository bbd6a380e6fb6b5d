package theta

import (
	"context"
	"math"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/theta/graphsearch"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// Stable bounds the stability number by a stable set and Schrijver's theta.
func Stable(ctx context.Context, problem certificates.GraphProblem, opts topic.Options) (topic.Result, error) {
	s, err := newSandwich(ctx, &problem, opts)
	if err != nil {
		return topic.Result{}, err
	}
	s.certificate = func(w certificates.ThetaWitness) certificates.Body {
		if w.Upper.Matrix != nil {
			w.Upper.Cover = nil
		}
		return &certificates.Stable{Problem: problem, Witness: certificates.StableWitness{Set: w.Lower.Set, Upper: w.Upper}}
	}
	s.improveSet(ctx, s.witness.Lower.Set, s.quickSteps(), s.coverSize())
	s.searchBriefly(ctx)
	err = s.solveToInteger(ctx, true, func(lower, upper float64) bool {
		return math.Floor(upper*(1+margin)) <= max(float64(s.setSize()), math.Floor(lower))
	})
	if err != nil {
		return topic.Result{}, err
	}
	goal := s.coverSize()
	if upper := s.proved.Claim().Upper; upper != nil {
		goal = min(goal, int(exact.Floor(upper).Int64()))
	}
	start := s.witness.Lower.Set
	if s.pair != nil {
		start = graphsearch.StableByScore(s.graph, s.pair.Scores())
	}
	s.improveSet(ctx, start, 20*s.quickSteps(), goal)
	if s.setSize() < goal && s.mayBePerfect() {
		set, _ := s.perfect().Stable(ctx, s.graph) // on an imperfect graph it gives up, and the set stays
		s.offerSet(set)
	}
	return s.integerResult(ctx, "the set may not be largest, or theta may lie above the stability number; another --seed may find a larger set"), nil
}

// Color bounds the chromatic number by a colouring and theta of the complement.
func Color(ctx context.Context, problem certificates.GraphProblem, opts topic.Options) (topic.Result, error) {
	s, err := newSandwich(ctx, &certificates.GraphProblem{Graph: problem.Graph, Complement: !problem.Complement}, opts)
	if err != nil {
		return topic.Result{}, err
	}
	s.certificate = func(w certificates.ThetaWitness) certificates.Body {
		return &certificates.Color{Problem: problem, Witness: certificates.ColorWitness{Colors: w.Upper.Cover, Lower: w.Lower}}
	}
	s.improveSet(ctx, s.witness.Lower.Set, s.quickSteps()/4, s.coverSize())
	s.improveCover(ctx, s.quickSteps()/4, s.setSize())
	err = s.solveToInteger(ctx, false, func(lower, upper float64) bool {
		return math.Ceil(lower*(1-margin)) >= min(float64(s.coverSize()), math.Ceil(upper))
	})
	if err != nil {
		return topic.Result{}, err
	}
	goal := s.setSize()
	if lower := s.proved.Claim().Lower; lower != nil {
		goal = max(goal, int(exact.Ceil(lower).Int64()))
	}
	s.improveCover(ctx, 5*s.quickSteps(), goal)
	if s.coverSize() > goal && s.mayBePerfect() {
		colors, clique, _ := s.perfect().Color(ctx, s.complement) // on an imperfect graph it gives up
		s.offerCover(colors)
		s.offerSet(clique)
	}
	return s.integerResult(ctx, "the colouring may not be best, or theta may lie below the chromatic number; another --seed may find fewer colours"), nil
}

const (
	// integerDigits is the least accuracy for a bound that is rounded to an integer, whatever digits are asked for.
	integerDigits = 7
	// margin covers what rounding to a witness costs at those digits.
	margin = 1e-7
	// nearInteger is the distance within which theta is taken for an integer. A wrong guess only costs time or a weaker bound.
	nearInteger = 1e-4
)

// quickSteps is a search that costs about as much as theta does.
func (s *sandwich) quickSteps() int { return min(4*s.graph.N*s.graph.N, 100_000) }

// solveToInteger solves only until decided says that the integer bound can no longer change.
func (s *sandwich) solveToInteger(ctx context.Context, prime bool, decided func(lower, upper float64) bool) error {
	goal := s.goal()
	goal.Digits = max(goal.Digits, integerDigits)
	// If theta is an integer itself, no accuracy decides.
	goal.Enough = func(lower, upper float64) bool { return decided(lower, upper) || upper-lower < nearInteger }
	return s.solve(ctx, lovasz.Problem{Graph: s.graph, Prime: prime}, goal, func() bool {
		return s.pair != nil && goal.Enough(s.pair.Lower, s.pair.Upper)
	})
}

// mayBePerfect reports whether theta may be an integer.
func (s *sandwich) mayBePerfect() bool {
	return s.pair != nil && math.Floor(s.pair.Upper+nearInteger) >= s.pair.Lower-nearInteger
}

func (s *sandwich) perfect() lovasz.Perfect {
	return lovasz.Perfect{Goal: s.goal(), Shortcuts: true}
}

func (s *sandwich) integerResult(ctx context.Context, whyOpen string) topic.Result {
	result := s.result(ctx)
	if result.Complete && result.Proved.Claim().Status != certificates.Optimal {
		result.FallShort(s.explain(ctx, whyOpen))
	}
	return result
}
