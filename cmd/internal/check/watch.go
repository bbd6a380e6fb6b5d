package check

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// Watched returns what work returns, unless ctx ends or the heap outgrows maxMemory first.
// It then abandons work, which may be waiting for input or deep in one long multiplication.
func Watched[T any](ctx context.Context, maxMemory int64, work func(context.Context) (T, error)) (result T, err error) {
	defer func() {
		cause := recover()
		if cause != nil {
			err = report.Failure(fmt.Errorf("internal error: %v", cause))
		}
	}()
	result, err = run.Promptly(ctx, maxMemory, work)
	return result, undecided(err, maxMemory)
}

// undecided words the causes for which package run stops work as outcomes of a check.
func undecided(err error, maxMemory int64) error {
	switch {
	case errors.Is(err, run.ErrStopped), errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return fmt.Errorf("%w: %s", verify.ErrUndecided, run.WordStop(run.ErrStopped, "before the check ended"))
	case errors.Is(err, run.ErrOutgrown):
		return fmt.Errorf("%w: the check outgrew the %d MB allowed (--max-memory)", verify.ErrMemory, maxMemory/1e6)
	case errors.Is(err, verify.ErrMemory) && !strings.Contains(err.Error(), "--max-memory"):
		return fmt.Errorf("%w (--max-memory)", err)
	}
	return err
}

// RunAlone is Run as the whole of a process, which it holds to the limits and lets signals stop.
func (c *Command) RunAlone(timeLimit time.Duration, files []string) error {
	ctx := run.Interruptible(func() {}) // a check leaves no file to tidy away
	_, err := run.Program(ctx, timeLimit, c.MaxMemory.Bytes(), func(ctx context.Context) error { return c.Run(ctx, files) })
	return undecided(err, c.MaxMemory.Bytes())
}
