package ellipsoid

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	method "github.com/conecert/conecert/solvers/ellipsoid"
)

// A task is a maximum over a body, and the way to wrap a run on it for the checker.
type task struct {
	body      method.Body
	objective []*big.Rat
	certify   func(certificates.EllipsoidRun) certificates.Body
}

func (t task) prove(ctx context.Context, opts Options) (Result, error) {
	if opts.Eps == nil {
		opts.Eps = big.NewRat(1, 100)
	}
	settings := method.Options{Eps: opts.Eps, Precision: opts.Precision, Threads: opts.Threads, Observe: opts.observe}
	plan, err := method.NewPlan(t.body, t.objective, settings)
	if err != nil || opts.PlanOnly {
		return Result{Result: topic.Result{Reason: "only the plan was asked for"}, Plan: plan}, err
	}
	if err := opts.Afford(fmt.Sprintf("a run of %d steps at %d bits", plan.Steps, plan.Bits), plan.Memory); err != nil {
		return Result{}, err
	}
	if opts.Planned != nil {
		opts.Planned(plan)
	}
	t.keepFirstBall(ctx, opts)
	settings.Observe = expectingReplay(ctx, settings.Observe)
	start := time.Now()
	course, err := method.Maximize(ctx, t.body, t.objective, settings)
	if err != nil {
		return Result{}, err
	}
	solved, stopped := time.Now(), ctx.Err() != nil
	if stopped {
		t.keepFirstSteps(ctx, course, opts)
	}
	out := Result{Plan: course.Plan, Steps: len(course.Reasons), Failures: course.Failures}
	out.Result, out.ReplayBits, err = t.replay(run.Finishing(ctx), course, opts)
	if err != nil {
		return Result{}, err
	}
	out.SolveTime, out.ProveTime = solved.Sub(start), time.Since(solved)
	if out.Complete {
		out.explain(opts, stopped)
	}
	return out, nil
}

func (o Options) observe(step method.Step) {
	if o.Progress != nil {
		o.Report(fmt.Sprintf("cutting at %d bits", step.Plan.Bits), int64(step.Index), int64(step.Plan.Steps))
	}
	if o.Observe != nil {
		o.Observe(step)
	}
}

// explain says why a proved result is less than was asked for, if it is.
func (r *Result) explain(opts Options, stopped bool) {
	narrow := within(r.Proved.Claim().Range(), opts.Eps)
	switch last := len(r.Failures) - 1; {
	case stopped && (!narrow || opts.Precision != method.Auto && r.Steps < r.Plan.Steps):
		r.FallShort(run.WordStop(run.ErrStopped, fmt.Sprintf("after %d of %d steps", r.Steps, r.Plan.Steps)))
	case !narrow && last >= 0 && r.Failures[last].Invariant == method.Contains:
		r.FallShort(fmt.Sprintf("%d bits are too few: %v fails at step %d of %d, so only the steps before it count; use more bits, or --precision auto",
			r.Plan.Bits, method.Contains, r.Failures[last].Step, r.Plan.Steps))
	case !narrow:
		r.FallShort(fmt.Sprintf("after %d steps the last ellipsoid is still wider than ε along the objective; try a smaller --eps", r.Steps))
	}
}

func within(r certificates.Range, eps *big.Rat) bool {
	return new(big.Rat).Sub(r.Upper, r.Lower).Cmp(eps) <= 0
}
