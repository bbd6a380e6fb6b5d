package prove

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// searchPoints seeks an upper bound, or a curve on which there is no lower one, before any relaxation is solved.
func (r *minimumRun) searchPoints(ctx context.Context) {
	r.opts.report("seeking a minimiser", 0, 0)
	r.offerCandidates(ctx, r.searcher.Search(ctx, r.searcher.RandomStarts()))
	if r.searcher.Escaped() {
		r.tryCurves(ctx)
	}
}

// offerCandidates polishes the lowest candidates until one yields a proved upper bound.
func (r *minimumRun) offerCandidates(ctx context.Context, candidates []polyopt.Candidate) {
	const mostTried = 6
	for _, c := range candidates[:min(len(candidates), mostTried)] {
		if r.offerCandidate(ctx, c) || ctx.Err() != nil {
			return
		}
	}
}

// offerCandidate reports whether the upper bound is now as good as the candidate can make it.
func (r *minimumRun) offerCandidate(ctx context.Context, c polyopt.Candidate) bool {
	width := r.width(nil)
	minimiser := r.searcher.Polish(ctx, c, r.searcher.PolishBits(c, width))
	value := r.program.Objective.Value(minimiser.Point())
	for range 2 { // with relative digits, the value tells how much precision it needs
		if finer := r.width(value); finer.Cmp(width) < 0 {
			width = finer
			minimiser = r.searcher.Polish(ctx, c, r.searcher.PolishBits(c, width))
			value = r.program.Objective.Value(minimiser.Point())
		}
	}
	enough := new(big.Rat).Quo(r.width(value), big.NewRat(64, 1))
	enough.Add(enough, value)
	for point := range minimiser.Guesses() {
		if r.offerUpper(ctx, &certificates.FeasiblePoint{Point: point}, true); r.guessed && r.upper.Cmp(enough) <= 0 {
			return true
		}
	}
	if r.upper != nil && r.upper.Cmp(enough) <= 0 {
		return true
	}
	for witness := range minimiser.Witnesses(ctx) {
		if r.offerUpper(ctx, witness, false); r.upper != nil && r.upper.Cmp(enough) <= 0 {
			return true
		}
	}
	return false
}

func (r *minimumRun) offerUpper(ctx context.Context, point *certificates.FeasiblePoint, guessed bool) {
	proved, err := r.check(ctx, certificates.MinimumWitness{Upper: point})
	if upper := proved.Claim().Upper; err == nil && (r.upper == nil || upper.Cmp(r.upper) < 0) {
		r.witness.Upper, r.upper, r.guessed = point, upper, guessed
	}
}

func (r *minimumRun) tryCurves(ctx context.Context) {
	var point []*big.Rat
	if r.upper != nil {
		point = r.witness.Upper.Point
	}
	for curve := range r.searcher.Curves(point) {
		if r.settle(ctx, certificates.MinimumWitness{Curve: curve}) || ctx.Err() != nil {
			return
		}
	}
}

// settle keeps a witness of infeasibility or unboundedness, if it passes the check.
func (r *minimumRun) settle(ctx context.Context, witness certificates.MinimumWitness) bool {
	_, err := r.check(ctx, witness)
	if err == nil {
		r.witness = witness
	}
	return err == nil
}
