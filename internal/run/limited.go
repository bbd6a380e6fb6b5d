package run

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"time"
)

type watchKey struct{}

// A watch is what Limited leaves in the context of its work.
type watch struct {
	finishing context.Context
	// With a deadline, early ends the search in time for its last proof, which must be over by due.
	early           *time.Timer
	due, notEarlier time.Time
}

// Limited runs work within the time that ctx allows, and within maxMemory unless that is 0.
//
// When ctx ends, work has a grace period for its last proof, under Finishing. After that it is
// abandoned, and the error is ErrStopped. When the live heap grows by more than maxMemory,
// both contexts end, and the error wraps ErrOutgrown. Go has one heap, so that includes what other
// goroutines keep meanwhile. With either error comes the last result that work gave to Publish.
//
// Abandoned work goes on until it next looks at its context, so it must write to nothing that the
// caller reads. Within another Limited, the outer limits are those that hold.
func Limited[T any](ctx context.Context, maxMemory int64, work func(context.Context) (T, error)) (T, error) {
	return limit(ctx, maxMemory, proofGrace, work)
}

// Promptly is Limited for work that has no last proof to make, such as reading or checking.
func Promptly[T any](ctx context.Context, maxMemory int64, work func(context.Context) (T, error)) (T, error) {
	return limit(ctx, maxMemory, checkGrace, work)
}

func limit[T any](ctx context.Context, maxMemory int64, g grace, work func(context.Context) (T, error)) (T, error) {
	best := new(published[T])
	ctx = context.WithValue(ctx, publishedKey{}, best)
	if ctx.Value(watchKey{}) != nil || maxMemory <= 0 && ctx.Done() == nil {
		return work(ctx)
	}
	whole := programOf(ctx, maxMemory)
	w := new(watch)
	ctx = context.WithValue(ctx, watchKey{}, w)
	finishing, stopFinishing := context.WithCancelCause(context.WithoutCancel(ctx))
	defer stopFinishing(nil)
	w.finishing = finishing
	searching, stopSearching := context.WithCancelCause(ctx)
	defer stopSearching(nil)
	deadline, limited := ctx.Deadline()
	if limited {
		w.due, w.notEarlier = g.end(whole.began, deadline), deadline.Add(-time.Until(deadline)/2)
		w.early = time.AfterFunc(time.Until(w.due), func() { stopSearching(context.DeadlineExceeded) })
		defer w.early.Stop()
	}

	tooLarge := whole.heapTest() // before the work begins, or its first allocations could count as the caller's
	t := start(searching, work)
	cause := whole.await(ctx, t.done, g, tooLarge)
	if cause == nil {
		return t.outcome()
	}
	stopFinishing(cause)
	stopSearching(cause)
	if errors.Is(cause, ErrMemory) {
		whole.reclaim(t.done, cause)
	}
	return best.get(), cause
}

// Expect says how long the last proof would take if the search were stopped now. If that is more than the grace
// after the deadline, the search's context ends so much earlier, but not before half of its time. The latest call counts.
func Expect(ctx context.Context, proof time.Duration) {
	w, watched := ctx.Value(watchKey{}).(*watch)
	if watched && w.early != nil {
		w.early.Reset(max(time.Until(w.due)-proof, time.Until(w.notEarlier)))
	}
}

// reclaim waits for work that was stopped for memory, so that the next is not blamed for it.
// If the work goes on, the program cannot.
func (p *program) reclaim(done <-chan struct{}, cause error) {
	const patience = time.Second / 2 // work that polls its context needs far less
	select {
	case <-done:
		runtime.GC()
	case <-p.full:
	case <-time.After(patience):
		p.stop(cause)
	}
}

type publishedKey struct{}

type published[T any] struct {
	mutex  sync.Mutex
	result T
}

func (p *published[T]) get() T {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.result
}

// Publish gives Limited the result to return should it stop the work that ctx was made for.
// The result must answer that work's own question, have its type, and never change afterwards.
func Publish[T any](ctx context.Context, result T) {
	p, wanted := ctx.Value(publishedKey{}).(*published[T])
	if wanted {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.result = result
	}
}

// A task is work on a goroutine of its own.
type task[T any] struct {
	done     chan struct{}
	result   T
	err      error
	panicked func() // repeats the work's panic, if there was one
}

func start[T any](ctx context.Context, work func(context.Context) (T, error)) *task[T] {
	t := &task[T]{done: make(chan struct{})}
	go func() {
		defer close(t.done)
		defer func() {
			cause := recover()
			if cause != nil {
				t.panicked = func() { panic(cause) }
			}
		}()
		t.result, t.err = work(ctx)
	}()
	return t
}

// outcome ends as the work did, once it is done.
func (t *task[T]) outcome() (T, error) {
	if t.panicked != nil {
		t.panicked()
	}
	return t.result, t.err
}
