package blocked

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a goroutine polls before it sleeps. Waking one takes about as long as a
// product of order 150, so without polling the medium sizes would gain nothing from threads.
const patience = 200 * time.Microsecond

type task interface{ run(worker, i int) }

type taskFunc func(worker, i int)

func (f taskFunc) run(worker, i int) { f(worker, i) }

// Parallel calls body for each i in [0, n) on at most threads goroutines, and waits.
func Parallel(threads, n int, body func(worker, i int)) { fork(threads, n, taskFunc(body)) }

// job is one call of fork.
type job struct {
	task          task
	n             int64
	next, workers atomic.Int64
	helpers       []*helper
}

func (j *job) work(worker int) {
	for i := j.next.Add(1) - 1; i < j.n; i = j.next.Add(1) - 1 {
		j.task.run(worker, int(i))
	}
}

var jobs sync.Pool

// fork offers the task to idle helpers and starts on it. It never waits for a helper that has not
// begun, so a busy machine, or a call from within another, only makes it serial.
func fork(threads, n int, t task) {
	if min(threads, n) <= 1 {
		for i := range n {
			t.run(0, i)
		}
		return
	}
	j := take[job](&jobs)
	j.task, j.n = t, int64(n)
	j.next.Store(0)
	j.workers.Store(0)
	j.helpers = hire(j.helpers[:0], min(threads, n)-1)
	for _, h := range j.helpers {
		h.offer.Store(j)
		h.offered.signal()
	}
	defer j.join()
	j.work(0)
}

// join waits for the helpers, also when the caller panics, and passes on a panic of theirs.
func (j *job) join() {
	j.next.Store(j.n)
	var failure any
	for _, h := range j.helpers {
		if h.offer.Swap(nil) == nil {
			h.finished.wait()
		}
		if h.failure != nil {
			failure, h.failure = h.failure, nil
		}
	}
	crew.Lock()
	crew.idle = append(crew.idle, j.helpers...)
	crew.Unlock()
	j.task = nil
	jobs.Put(j)
	if failure != nil {
		panic(failure)
	}
}

// crew holds the helpers of the whole process: one for each processor but the first.
var crew struct {
	sync.Mutex
	idle []*helper
	size int
}

// hire appends up to count helpers, the most recently used first, since those are still awake.
func hire(helpers []*helper, count int) []*helper {
	crew.Lock()
	defer crew.Unlock()
	keep := max(0, len(crew.idle)-count)
	helpers, crew.idle = append(helpers, crew.idle[keep:]...), crew.idle[:keep]
	for len(helpers) < count && crew.size < runtime.GOMAXPROCS(0)-1 {
		h := &helper{offered: make(event, 1), finished: make(event, 1)}
		go h.serve()
		helpers = append(helpers, h)
		crew.size++
	}
	return helpers
}

// helper is a goroutine that joins in jobs. Whoever empties offer decides: the helper by taking
// the job, or the caller by withdrawing it.
type helper struct {
	offer             atomic.Pointer[job]
	offered, finished event
	failure           any // what the job panicked with
}

func (h *helper) serve() {
	for {
		h.offered.wait()
		if j := h.offer.Swap(nil); j != nil {
			h.help(j)
		}
	}
}

func (h *helper) help(j *job) {
	defer func() {
		h.failure = recover()
		h.finished.signal()
	}()
	j.work(int(j.workers.Add(1)))
}

// event wakes one goroutine. Signals that nobody has waited for yet merge into one.
type event chan struct{}

func (e event) signal() {
	select {
	case e <- struct{}{}:
	default:
	}
}

func (e event) wait() {
	const pollsPerYield = 10_000 // yielding wakes idle processors, so not too often
	for start := time.Now(); time.Since(start) < patience; runtime.Gosched() {
		for range pollsPerYield {
			select {
			case <-e:
				return
			default:
			}
		}
	}
	<-e
}
