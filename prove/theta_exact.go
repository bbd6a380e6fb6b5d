package prove

import (
	"context"
	"math"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// seekExact tries ever dearer ways to make the bounds meet.
func (r *thetaRun) seekExact(ctx context.Context, problem lovasz.Problem) {
	if r.mayBePerfect() {
		r.closeBySearch(ctx, int(math.Round(r.pair.Upper)))
		r.offerMatrices(ctx, r.witness)
	}
	if !r.closed() {
		r.closeByFractions(ctx, problem)
	}
}

func (r *thetaRun) closeBySearch(ctx context.Context, value int) {
	r.improveSet(ctx, r.witness.Lower.Set, 5*r.quickSteps(), value)
	r.improveCover(ctx, r.quickSteps(), value)
	if !r.closed() {
		cover, set, _ := r.perfect().Color(ctx, r.complement) // on an imperfect graph it gives up
		r.offerCover(cover)
		r.offerSet(set)
	}
}

// closeByFractions tries guesses at rational optima. The two sides may come from different guesses,
// and one is enough if the set or the cover supplies the other.
func (r *thetaRun) closeByFractions(ctx context.Context, problem lovasz.Problem) {
	for guess := range problem.ExactCandidates(ctx, r.goal()) {
		if guess.Lower.Matrix != nil {
			r.offerMatrices(ctx, certificates.ThetaWitness{Lower: guess.Lower, Upper: r.witness.Upper})
		}
		if guess.Upper.Matrix != nil && !r.closed() {
			r.offerMatrices(ctx, certificates.ThetaWitness{Lower: r.witness.Lower, Upper: guess.Upper})
		}
		if r.trouble = nil; r.closed() || ctx.Err() != nil {
			return
		}
	}
}
