package proof

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Parallel calls body(0), …, body(n-1) on up to threads goroutines (0 means all
// cores), starting them in that order, and waits for them all. A panic in body
// is passed to the caller, who could not recover it from another goroutine.
func Parallel(threads, n int, body func(i int)) {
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
	for range min(Cores(threads), n) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}

// Cores returns how many goroutines Parallel runs at most.
func Cores(threads int) int {
	if threads <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return threads
}

// Each runs check(0), …, check(n-1) in parallel. A nil error guarantees that all of them ran
// and returned nil. Otherwise the error is that of Stopped, or else that of the least index.
func (env Env) Each(ctx context.Context, n int, check func(i int) error) error {
	errs := make([]error, n)
	Parallel(env.Threads, n, func(i int) {
		if ctx.Err() == nil {
			errs[i] = check(i)
		}
	})
	return cmp.Or(Stopped(ctx), cmp.Or(errs...))
}

// Parallel runs body on the threads that the options allow.
func (env Env) Parallel(n int, body func(i int)) { Parallel(env.Threads, n, body) }

// Workers returns how many threads repay starting, for work counted in products of words.
func (env Env) Workers(work float64) int {
	const worthAThread = 3e5
	return int(min(1+work/worthAThread, float64(Cores(env.Threads))))
}
