package prove

import (
	"context"
	"errors"
	"math/big"
	"sync"
	"time"

	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// ErrMemory is what errors.Is finds in the error of any work that is refused or stopped for Options.MaxMemory.
var ErrMemory = run.ErrMemory

// limited runs the work of an entry within its context and opts.MaxMemory. Every entry goes through it.
// Work that has to be stopped leaves what it last gave to run.Publish.
func limited[T any](ctx context.Context, opts Options, work func(context.Context) (T, error)) (T, error) {
	began := time.Now()
	result, err := run.Limited(ctx, opts.MaxMemory, work)
	if errors.Is(err, verify.ErrMemory) {
		return result, checkerMemoryError{err}
	}
	shared := resultIn(&result)
	if shared != nil && (errors.Is(err, run.ErrStopped) || errors.Is(err, run.ErrOutgrown) && shared.Certificate != nil) {
		shared.FallShort(stoppedReason(err))
		shared.SolveTime = time.Since(began) - shared.ProveTime
		return result, nil
	}
	return result, err
}

// publishing is forTopic for a search that publishes to limited, which made ctx.
// Wrap gives a result the type that the search returns. A range never gives way to a wider one.
func publishing[T any](ctx context.Context, o Options, wrap func(topic.Result) T) topic.Options {
	var mutex sync.Mutex
	var narrowest *big.Rat
	opts := o.forTopic(DefaultDigits)
	opts.Publish = func(next topic.Result) {
		mutex.Lock()
		defer mutex.Unlock()
		width := next.Proved.Claim().Range().Width(false)
		if next.Certificate != nil && (narrowest == nil || width != nil && width.Cmp(narrowest) <= 0) {
			narrowest = width
			run.Publish(ctx, wrap(next))
		}
	}
	return opts
}

// publishing is for a search that returns a plain topic.Result.
func (o Options) publishing(ctx context.Context) topic.Options {
	return publishing(ctx, o, func(r topic.Result) topic.Result { return r })
}

func stoppedReason(cause error) string {
	if errors.Is(cause, run.ErrStopped) {
		return run.WordStop(cause, "in a step that did not end in time")
	}
	return run.WordStop(cause, "")
}

// resultIn returns the part of an entry's result that all share, or nil if it has none.
func resultIn[T any](result *T) *topic.Result {
	switch r := any(result).(type) {
	case interface{ Shared() *topic.Result }:
		return r.Shared()
	case interface{ shared() *topic.Result }:
		return r.shared()
	}
	return nil
}

func (r *Result) shared() *topic.Result { return (*topic.Result)(r) }

// A checkerMemoryError is a verify.ErrMemory that is an ErrMemory too.
type checkerMemoryError struct{ error }

func (e checkerMemoryError) Unwrap() []error { return []error{e.error, ErrMemory} }
