package run

import (
	"context"
	"fmt"
	"runtime/metrics"
	"time"
)

// LeastMemory is the heap that work may always use. A lower limit only applies to estimates.
const LeastMemory = 64e6

// watchInterval is short enough that a heap grows by only some tens of megabytes unseen.
const watchInterval = 20 * time.Millisecond

// liveHeap returns the bytes that the last garbage collection found in use.
func liveHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// WatchHeap returns a channel that is closed when the live heap passes so many bytes,
// and a function that ends the watch. No estimate foresees how far exact numbers can grow.
func WatchHeap(bytes int64) (passed <-chan struct{}, stop func()) {
	over := make(chan struct{})
	return over, onHeapPast(bytes, func() { close(over) })
}

// onHeapPast calls f, at most once, when the live heap passes so many bytes.
func onHeapPast(bytes int64, f func()) (stop func()) {
	stopped := make(chan struct{})
	go func() {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
				if liveHeap() > bytes {
					f()
					return
				}
			}
		}
	}()
	return func() { close(stopped) }
}

type watchKey struct{}

// A watch is what Limited leaves in the context of its work.
type watch struct{ finishing context.Context }

// Limited runs work, and ends its context if the live heap grows by more than maxMemory,
// unless that is 0. It then waits for work to return, and gives an error that wraps ErrMemory.
// Go has one heap, so the growth includes what other goroutines keep meanwhile.
func Limited[T any](ctx context.Context, maxMemory int64, work func(context.Context) (T, error)) (T, error) {
	if maxMemory <= 0 || ctx.Value(watchKey{}) != nil {
		return work(ctx)
	}
	w := new(watch)
	ctx = context.WithValue(ctx, watchKey{}, w)
	finishing, stopFinishing := context.WithCancelCause(context.WithoutCancel(ctx))
	defer stopFinishing(nil)
	w.finishing = finishing
	ctx, stopSearching := context.WithCancelCause(ctx)
	defer stopSearching(nil)

	// The cap keeps the sum from overflowing.
	stop := onHeapPast(liveHeap()+min(max(maxMemory, LeastMemory), 1<<62), func() {
		cause := fmt.Errorf("%w: the work outgrew the %d MB allowed (--max-memory)", ErrMemory, maxMemory/1e6)
		stopFinishing(cause)
		stopSearching(cause)
	})
	defer stop()
	result, err := work(ctx)
	if cause := context.Cause(finishing); cause != nil {
		var none T
		return none, cause
	}
	return result, err
}
