package check

import (
	"context"
	"fmt"

	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// LeastMemory is the heap that the program may always use.
const LeastMemory = run.LeastMemory

// Watched returns what work returns, unless ctx ends or the heap outgrows maxMemory first.
// It then abandons work, which may be waiting for input or deep in one long multiplication,
// so the program must end soon after.
func Watched[T any](ctx context.Context, maxMemory int64, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- report.Failure(fmt.Errorf("internal error: %v", cause))
			}
		}()
		var err error
		result, err = work()
		done <- err
	}()
	outgrown, stop := run.WatchHeap(max(maxMemory, LeastMemory))
	defer stop()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, fmt.Errorf("%w: stopped before the check ended", verify.ErrUndecided)
	case <-outgrown:
		return none, fmt.Errorf("%w: the check outgrew the %d MB allowed (--max-memory)", verify.ErrMemory, maxMemory/1e6)
	}
}
