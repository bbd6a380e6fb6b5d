package run

import (
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// LeastMemory is the heap that work may always use. A lower limit only applies to estimates.
const LeastMemory = 64e6

// watchInterval is short enough that a heap grows by only about ten megabytes unseen.
const watchInterval = 10 * time.Millisecond

// A heap is a reading of the runtime's counters.
type heap struct {
	live        int64 // the bytes that the last garbage collection found in use
	allocated   int64 // those and all since, garbage included
	mapped      int64 // all that the runtime holds of the system's memory, touched or not
	collections uint64
}

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/gc/cycles/total:gc-cycles"},
	}
	metrics.Read(samples)
	bytes := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heap{live: bytes(0), allocated: bytes(1), mapped: bytes(2) - bytes(3), collections: samples[4].Value.Uint64()}
}

// grownBy returns a test of whether the live heap is so many bytes above what it was at start.
// That is not known without a collection, which would cost a caller with a large heap dearly. So the test
// counts from all that was allocated, and from the least that a collection has found since, if that is less.
// It calls collect when garbage and all have passed the limit, unless the caller's own heap is far larger.
func grownBy(start heap, bytes int64, collect func()) func(heap) bool {
	const farLarger = 4
	base := start.allocated
	return func(now heap) bool {
		if now.allocated-base > bytes && base/farLarger < bytes {
			collect()
		}
		if now.collections == start.collections {
			return false
		}
		base = min(base, now.live)
		return now.live-base > bytes
	}
}

var collecting atomic.Bool

// collectSoon starts a garbage collection, and does not wait for it.
func collectSoon() {
	if collecting.CompareAndSwap(false, true) {
		go func() {
			runtime.GC()
			collecting.Store(false)
		}()
	}
}

// occupiesMoreThan reports whether the process holds more than so many bytes.
// Pages that were never touched do not count, where the system tells.
func occupiesMoreThan(bytes int64) bool {
	if readHeap().mapped <= bytes {
		return false
	}
	resident, known := kilobytes(os.DirFS("/"), "proc/self/status", "VmRSS:")
	return !known || resident > bytes
}

// outgrown returns the cause for work that has passed a limit of so many bytes.
func outgrown(limit int64) error {
	return fmt.Errorf("%w the %d MB allowed (--max-memory)", ErrOutgrown, limit/1e6)
}
