// Package inequality seeks the proof of an inequality as it was typed, or a counterexample.
//
// A proof is a contradiction in a scene (scene.go). Ways to one (way.go) split it into cases (cases.go,
// roots.go) until a single identity ends each (direct.go). Package gram finds that in a chart (chart.go).
// All ways advance in turn under a budget of estimated work, so the result does not depend on the clock.
package inequality

import (
	"context"
	"errors"
	"fmt"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

type search struct {
	problem     *certificates.InequalityProblem
	translation verify.Translation
	opts        topic.Options
	checker     *topic.Checker
	result      topic.Result
	tried       int64 // semidefinite programs
	tooLarge    error // the first refusal of one
}

// Decide seeks a proof or a counterexample. Its error is about the problem, or its size.
func Decide(ctx context.Context, problem *certificates.InequalityProblem, opts topic.Options) (topic.Result, error) {
	s := &search{problem: problem, opts: opts, checker: topic.NewChecker(opts)}
	var err error
	if s.translation, err = verify.Translate(ctx, problem, opts.Checking()); err != nil && ctx.Err() == nil {
		return topic.Result{}, err
	}
	if err == nil {
		err = s.decide(ctx)
	}
	return s.checker.Conclude(ctx, s.result, err), nil
}

// accept keeps the witness if it passes the check.
func (s *search) accept(ctx context.Context, witness certificates.InequalityWitness) error {
	body := &certificates.Inequality{Problem: *s.problem, Witness: witness}
	proved, err := s.checker.Witness(run.Finishing(ctx), body)
	if err == nil {
		s.result = topic.NewResult(body, proved, proved.Claim())
	}
	return err
}

func (s *search) decide(ctx context.Context) error {
	points := newPointSearch(s)
	if points.onGrid(ctx) {
		return nil
	}
	if !points.feasible {
		o := s.open(ctx)
		if steps, done := after(o.steps, s.absurdity(o.scene)).pursue(ctx, points.vacuityBudget(ctx)); done {
			return s.accepted(ctx, certificates.InequalityWitness{Vacuous: &certificates.Derivation{Steps: steps}})
		}
	}
	var proofs []certificates.Derivation
	for k := range s.translation.Claims {
		steps, done := s.settle(ctx, k, points)
		if s.result.Certificate != nil {
			return nil
		}
		if !done {
			return s.failure(points)
		}
		proofs = append(proofs, certificates.Derivation{Steps: steps})
	}
	return s.accepted(ctx, certificates.InequalityWitness{Proofs: proofs})
}

// settle seeks the proof of a claim. The longer that resists, the harder it looks for a counterexample, also to the later claims.
func (s *search) settle(ctx context.Context, claim int, points *pointSearch) (steps []step, done bool) {
	const hopeless = 3 // the last budget for a claim that seems to be false
	// A strict claim that fails only where equality holds has identities in plenty, each with its degenerate cases.
	if isStrict := signsOf(s.translation.Claims[claim].Relation)&zero == 0; isStrict && points.byDescent(ctx, claim, false) {
		return nil, false
	}
	w := s.proof(ctx, s.translation.Claims[claim])
	if steps, done = w(ctx, cheapBudget); done {
		return steps, true
	}
	for _, stage := range []struct {
		thorough bool
		budget   float64
	}{{false, 1}, {true, lastBudget}} {
		for later := claim; later < len(s.translation.Claims); later++ {
			if points.byDescent(ctx, later, stage.thorough) {
				return nil, false
			}
		}
		if points.suspect != "" {
			stage.budget = min(stage.budget, hopeless)
		}
		if steps, done = w.pursue(ctx, stage.budget); done {
			break
		}
	}
	return steps, done
}

func (s *search) accepted(ctx context.Context, witness certificates.InequalityWitness) error {
	err := s.accept(ctx, witness)
	if errors.Is(err, verify.ErrRejected) {
		return fmt.Errorf("internal error: the proof that was found does not pass the check: %w", err)
	}
	return err
}

func (s *search) failure(points *pointSearch) error {
	const advice = "try a hypothesis that orders or normalises the variables, or prove it case by case"
	switch {
	case points.suspect != "":
		return fmt.Errorf("the claim seems to be false near %s, but no exact counterexample was found", points.suspect)
	case s.tooLarge != nil:
		return fmt.Errorf("neither a counterexample nor a proof was found, and larger programs were refused (%w); %s", s.tooLarge, advice)
	}
	return errors.New("neither a counterexample nor a proof of moderate degree was found; " + advice)
}
