package maxcut

import (
	"context"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
	"github.com/conecert/conecert/verify"
)

// solvedAtOnce is the number of vertices up to which no step is long, and one more check would slow a batch.
const solvedAtOnce = 30

// keepQuickCut publishes a cut before any solver runs, if there is a deadline that a solver could miss.
func (s *search) keepQuickCut(ctx context.Context) {
	_, limited := ctx.Deadline()
	if limited && s.core.N > solvedAtOnce {
		cut := slices.Clone(s.forest)
		heuristic.Improve(s.float, cut)
		s.keep(ctx, certificates.CutWitness{Signs: s.signs(cut)})
	}
}

// keepRelaxation publishes the relaxation and the best cut, before a longer search.
func (s *search) keepRelaxation(ctx context.Context) {
	if s.core.N > solvedAtOnce && ctx.Err() == nil {
		witness := *s.witness
		witness.Signs = s.signs(s.found.Cut)
		s.keptRelaxation = s.keep(ctx, witness)
	}
}

// keep publishes what a witness proves, and reports whether it passed the check.
func (s *search) keep(ctx context.Context, witness certificates.CutWitness) bool {
	body, part := s.state()
	*part = witness
	proved, err := verify.Witness(run.Finishing(ctx), body, s.opts.Checking())
	if err == nil {
		result := topic.NewResult(body, proved, s.quoted(proved.Claim(), nil))
		run.Publish(ctx, Result{Result: result, Signs: witness.Signs})
	}
	return err == nil
}
