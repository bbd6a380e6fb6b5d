package proof

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Parallel calls body(0), …, body(n-1) on up to threads goroutines (0 means all
// cores), starting them in that order, and waits for them all. A panic in body
// is passed to the caller, who could not recover it from another goroutine.
func Parallel(threads, n int, body func(i int)) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var next atomic.Int64
	var failure atomic.Pointer[any]
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				failure.CompareAndSwap(nil, &cause)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n && failure.Load() == nil; i = int(next.Add(1)) - 1 {
			body(i)
		}
	}
	var workers sync.WaitGroup
	for range min(threads, n) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
