package run

import (
	"context"
	"errors"
	"time"
)

// ErrStopped means that work was abandoned, because it went on for too long after its context ended.
var ErrStopped = errors.New("stopped by the time limit or an interrupt")

// StopReason says why work under ctx must stop, or returns "" if it may go on.
func StopReason(ctx context.Context) string {
	if ctx.Err() == nil {
		return ""
	}
	return stopCause(ctx).Error()
}

// Stopped is WordStop for the cause that ended ctx.
func Stopped(ctx context.Context, when string) string { return WordStop(stopCause(ctx), when) }

// WordStop is how every command tells of a stop: its cause, when it came (unless that is ""), and what would help.
// The cause is ErrStopped, or an error about memory.
func WordStop(cause error, when string) string {
	text := cause.Error()
	if when != "" {
		text += ", " + when
	}
	if errors.Is(cause, ErrMemory) {
		return text + "; allow more memory"
	}
	return text + "; allow more time"
}

// stopCause returns ErrStopped, or the error about memory that ended ctx.
func stopCause(ctx context.Context) error {
	cause := context.Cause(ctx)
	if errors.Is(cause, ErrMemory) {
		return cause
	}
	return ErrStopped
}

// A grace says how long work may go on after its context has ended.
type grace struct {
	least time.Duration
	share float64 // of the time until then, which is added
}

// A run ends within a tenth of its time limit and two seconds more. These share out that time.
var (
	// checkGrace only lets work that polls its context give its own error.
	checkGrace = grace{100 * time.Millisecond, 0}
	// proofGrace is for the last proof of a search. The rest is for saving it.
	proofGrace = grace{1250 * time.Millisecond, 0.08}
	// programGrace leaves just the time to print and exit.
	programGrace = grace{1500 * time.Millisecond, 0.1}
)

// end returns when work must be over that began, and was stopped, at these times.
func (g grace) end(began, stopped time.Time) time.Time {
	return stopped.Add(g.least + time.Duration(g.share*float64(max(0, stopped.Sub(began)))))
}

// after returns when work must be over whose context has just been seen to end.
func (g grace) after(ctx context.Context, began time.Time) time.Time {
	// Whoever interrupts a program would rather wait for its proof, and can interrupt it again.
	const patience, searchPerPatience = 10 * time.Second, 5
	stopped := time.Now()
	if g != checkGrace && errors.Is(context.Cause(ctx), errInterrupted) {
		stopped = stopped.Add(patience + stopped.Sub(began)/searchPerPatience)
	}
	deadline, limited := ctx.Deadline()
	_, inProgram := ctx.Value(programKey{}).(*program)
	// A program has one deadline for all its work. Another caller's may have passed before the work began.
	if limited && deadline.Before(stopped) && (inProgram || deadline.After(began)) {
		stopped = deadline
	}
	return g.end(began, stopped)
}

// Finishing returns the context for a step that must finish although ctx ends, such as
// the proof of the best solution so far. It ends when Limited gives up on the work.
func Finishing(ctx context.Context) context.Context {
	w, watched := ctx.Value(watchKey{}).(*watch)
	if watched {
		return w.finishing
	}
	return context.WithoutCancel(ctx)
}

// Outlasting is Finishing, for no longer than a grace period after ctx ends.
func Outlasting(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(Finishing(ctx))
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		forget()
		cancel()
	}
}
