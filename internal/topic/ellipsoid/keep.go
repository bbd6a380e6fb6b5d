package ellipsoid

import (
	"context"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	method "github.com/conecert/conecert/solvers/ellipsoid"
	"github.com/conecert/conecert/verify"
)

// expectingReplay adds to observe an estimate of the time that the longest trial would take to replay.
func expectingReplay(ctx context.Context, observe func(method.Step)) func(method.Step) {
	const (
		replayPerRun = 1.5  // a replay costs about as much as a run in few bits, and a quarter of it is made twice
		fewBits      = 1000 // it seldom needs more, however many the run has
	)
	var began time.Time
	var longest time.Duration
	return func(step method.Step) {
		if step.Index == 0 {
			began = time.Now()
		}
		share := replayPerRun * min(1, fewBits/float64(step.Plan.Bits))
		longest = max(longest, time.Duration(share*float64(time.Since(began))))
		run.Expect(ctx, longest)
		observe(step)
	}
}

// keepFirstBall publishes the bounds that need no step, since a single step in many bits can outlast a deadline.
func (t task) keepFirstBall(ctx context.Context, opts Options) {
	const bits = 128 // far finer than a ball is
	_, limited := ctx.Deadline()
	if opts.Publish == nil || !limited {
		return
	}
	center, _, _ := t.body.Balls()
	body := t.certify(certificates.EllipsoidRun{Bits: bits, Point: center})
	proved, err := verify.Witness(run.Finishing(ctx), body, opts.Checking())
	if err == nil {
		opts.Keep(body, proved)
	}
}

// keepFirstSteps publishes what a quarter of the steps prove, in case there is no time to replay all.
func (t task) keepFirstSteps(ctx context.Context, course *method.Result, opts Options) {
	first := *course
	first.Reasons = course.Reasons[:len(course.Reasons)/4]
	if len(first.Reasons) == 0 {
		return
	}
	first.Upper = new(big.Rat).Add(first.Upper, opts.Eps) // they do not reach ε, so no more bits are tried for that
	result, _, err := t.replay(run.Finishing(ctx), &first, opts)
	if err == nil {
		opts.Offer(result)
	}
}
