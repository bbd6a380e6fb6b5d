package topic

import (
	"context"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// A Checker serves a search that checks witnesses as it goes, one at a time, and keeps that time apart from the search's own.
type Checker struct {
	opts     verify.Options
	start    time.Time
	checking time.Duration
}

// NewChecker returns the checker of a search that starts now.
func NewChecker(opts Options) *Checker { return &Checker{opts: opts.Checking(), start: time.Now()} }

// Witness is verify.Witness.
func (c *Checker) Witness(ctx context.Context, body certificates.Body) (verify.Proved, error) {
	start := time.Now()
	proved, err := verify.Witness(ctx, body, c.opts)
	c.checking += time.Since(start)
	return proved, err
}

// Timed returns the result with the times so far.
func (c *Checker) Timed(result Result) Result {
	result.SolveTime, result.ProveTime = time.Since(c.start)-c.checking, c.checking
	return result
}

// Conclude is Timed for a search that failure, unless it is nil, ended early.
func (c *Checker) Conclude(ctx context.Context, result Result, failure error) Result {
	if failure != nil {
		result.FallShort(Reason(ctx, failure))
	}
	return c.Timed(result)
}

// Reason words why a search ended early: the end of ctx, or else its failure.
func Reason(ctx context.Context, failure error) string {
	if ctx.Err() != nil {
		return run.Stopped(ctx, "")
	}
	return failure.Error()
}
