package blocked

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestParallelRunsEachIndexOnceOnDistinctWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(6))
	var callers sync.WaitGroup
	for threads := 1; threads <= 4; threads++ {
		callers.Go(func() {
			for n := range 60 {
				busy, visits := make([]atomic.Bool, threads), make([]int, 3*n)
				Parallel(threads, n, func(worker, i int) {
					if busy[worker].Swap(true) {
						t.Errorf("worker %d runs twice at once", worker)
					}
					Parallel(2, 3, func(_, j int) { visits[3*i+j]++ })
					runtime.Gosched()
					busy[worker].Store(false)
				})
				for i, count := range visits {
					if count != 1 {
						t.Errorf("%d threads, n = %d: index %d ran %d times", threads, n, i, count)
					}
				}
			}
		})
	}
	callers.Wait()
}

func TestParallelPassesOnPanicsAndStaysUsable(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for _, culprit := range []int{0, 1, 0, 1} {
		var both sync.WaitGroup
		both.Add(2)
		got := func() (cause any) {
			defer func() { cause = recover() }()
			Parallel(2, 2, func(worker, _ int) {
				both.Done()
				both.Wait() // a helper is idle, so it must come
				if worker == culprit {
					panic(worker)
				}
			})
			return nil
		}()
		if got != culprit {
			t.Fatalf("worker %d panicked, and the caller saw %v", culprit, got)
		}
	}
}
