package run

import (
	"context"
	"errors"
	"time"
)

// StopReason says why work under ctx must stop, or returns "" if it may go on.
func StopReason(ctx context.Context) string {
	switch cause := context.Cause(ctx); {
	case cause == nil:
		return ""
	case errors.Is(cause, ErrMemory):
		return cause.Error()
	}
	return "stopped by the time limit or an interrupt"
}

// Finishing returns the context for a step that must finish although ctx ends,
// such as the proof of the best solution so far. Only Limited's watch ends it.
func Finishing(ctx context.Context) context.Context {
	if w, ok := ctx.Value(watchKey{}).(*watch); ok {
		return w.finishing
	}
	return context.WithoutCancel(ctx)
}

// Outlasting is Finishing, for no longer than a grace period after ctx ends.
func Outlasting(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	return outlasting(ctx, func() time.Duration { return grace })
}

// Proving is Outlasting for the last proof of a search that starts now.
func Proving(ctx context.Context) (context.Context, context.CancelFunc) {
	// A proof costs about as much as a few of the search's dozens of iterations, so its grace grows with the search.
	const leastGrace, searchPerGrace = 10 * time.Second, 5
	began := time.Now()
	return outlasting(ctx, func() time.Duration { return leastGrace + time.Since(began)/searchPerGrace })
}

func outlasting(ctx context.Context, grace func() time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(Finishing(ctx))
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(grace(), cancel) })
	return later, func() {
		forget()
		cancel()
	}
}
