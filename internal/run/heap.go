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

// A heap is a reading of the runtime's counters.
type heap struct {
	live        int64 // the bytes that the last garbage collection found in use
	allocated   int64 // those and all since, garbage included
	collections uint64
}

func readHeap() heap {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/cycles/total:gc-cycles"}}
	metrics.Read(samples)
	return heap{int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64()), samples[2].Value.Uint64()}
}

// WatchHeap returns a channel that is closed when the live heap passes so many bytes,
// and a function that ends the watch. No estimate foresees how far exact numbers can grow.
func WatchHeap(bytes int64) (passed <-chan struct{}, stop func()) {
	over := make(chan struct{})
	return over, poll(func(h heap) bool { return h.live > bytes }, func() { close(over) })
}

// poll reads the heap until it is too large, and then calls alarm.
func poll(tooLarge func(heap) bool, alarm func()) (stop func()) {
	stopped := make(chan struct{})
	go func() {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
				if tooLarge(readHeap()) {
					alarm()
					return
				}
			}
		}
	}()
	return func() { close(stopped) }
}

// grownBy returns a test of whether the live heap is so many bytes above what it was at start.
// That is not known without a collection, which would cost a caller with a large heap dearly. So the test
// counts from all that was allocated, and from the least that a collection has found since, if that is less.
func grownBy(start heap, bytes int64) func(heap) bool {
	base := start.allocated
	return func(now heap) bool {
		if now.collections == start.collections {
			return false
		}
		base = min(base, now.live)
		return now.live-base > bytes
	}
}

type watchKey struct{}

// A watch is what Limited leaves in the context of its work.
type watch struct{ finishing context.Context }

// Unwatched returns a context under which Limited only runs its work.
func Unwatched(ctx context.Context) context.Context {
	w := new(watch)
	ctx = context.WithValue(ctx, watchKey{}, w)
	w.finishing = context.WithoutCancel(ctx)
	return ctx
}

// Limited runs work, and ends its context if the live heap grows by more than maxMemory,
// unless that is 0. It then waits for work to return, and gives an error that wraps ErrMemory.
// Go has one heap, so the growth includes what other goroutines keep meanwhile.
// Within another Limited, the outer limit is the one that holds.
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

	stop := poll(grownBy(readHeap(), max(maxMemory, LeastMemory)), func() {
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
