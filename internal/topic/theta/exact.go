package theta

import (
	"context"
	"math"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// seekExact tries ever dearer ways to make the bounds meet.
func (s *sandwich) seekExact(ctx context.Context, problem lovasz.Problem) {
	if s.mayBePerfect() {
		s.closeBySearch(ctx, int(math.Round(s.pair.Upper)))
		s.offerMatrices(ctx, s.witness)
	}
	if !s.closed() {
		s.closeByFractions(ctx, problem)
	}
}

func (s *sandwich) closeBySearch(ctx context.Context, value int) {
	s.improveSet(ctx, s.witness.Lower.Set, 5*s.quickSteps(), value)
	s.improveCover(ctx, s.quickSteps(), value)
	if !s.closed() {
		cover, set, _ := s.perfect().Color(ctx, s.complement) // on an imperfect graph it gives up
		s.offerCover(cover)
		s.offerSet(set)
	}
}

// closeByFractions tries guesses at rational optima. The two sides may come from different guesses,
// and one is enough if the set or the cover supplies the other.
func (s *sandwich) closeByFractions(ctx context.Context, problem lovasz.Problem) {
	for guess := range problem.ExactCandidates(ctx, s.goal()) {
		if guess.Lower.Matrix != nil {
			s.offerMatrices(ctx, certificates.ThetaWitness{Lower: guess.Lower, Upper: s.witness.Upper})
		}
		if guess.Upper.Matrix != nil && !s.closed() {
			s.offerMatrices(ctx, certificates.ThetaWitness{Lower: s.witness.Lower, Upper: guess.Upper})
		}
		s.failure = nil // a wrong guess is no failure
		if s.closed() || ctx.Err() != nil {
			return
		}
	}
}
