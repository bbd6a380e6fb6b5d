package run

import (
	"context"
	"errors"
	"runtime/debug"
	"sync"
	"time"
)

type programKey struct{}

// A program is the whole that limits apply to: a process under Program, or else one call of Limited.
type program struct {
	began     time.Time
	maxMemory int64
	ownsHeap  bool
	// stop closes full and ends the program's context, when memory has run out for good.
	stop func(cause error)
	full chan struct{}

	holds sync.RWMutex
}

func programOf(ctx context.Context, maxMemory int64) *program {
	p, found := ctx.Value(programKey{}).(*program)
	if found {
		return p
	}
	return &program{began: time.Now(), maxMemory: maxMemory, stop: func(error) {}}
}

// Program runs the body of a process within a time limit, unless that is 0, and a memory limit.
// Work that the body runs under Limited is held to these, and stopped first, so that the body can report on it.
// Should the body itself not end, Program returns the cause, as Limited does, and the process must exit.
func Program(ctx context.Context, timeLimit time.Duration, maxMemory int64, body func(context.Context) error) (abandoned bool, err error) {
	// The process may hold 125 % of the limit. The collector aims below it, to leave room for
	// one large allocation, and the alarm is raised in time to save a result.
	const collectAt, alarmAt = 0.9, 1.12
	allowed := float64(max(maxMemory, LeastMemory))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(int64(collectAt * allowed)))

	p := &program{began: time.Now(), maxMemory: maxMemory, ownsHeap: true, full: make(chan struct{})}
	ctx, cancel := context.WithCancelCause(context.WithValue(ctx, programKey{}, p))
	defer cancel(nil)
	var once sync.Once
	p.stop = func(cause error) {
		cancel(cause)
		once.Do(func() { close(p.full) })
	}
	if timeLimit > 0 {
		var stopClock context.CancelFunc
		ctx, stopClock = context.WithDeadline(ctx, p.began.Add(timeLimit))
		defer stopClock()
	}

	t := start(ctx, func(ctx context.Context) (struct{}, error) { return struct{}{}, body(ctx) })
	cause := p.await(ctx, t.done, programGrace, func() bool { return occupiesMoreThan(int64(alarmAt * allowed)) })
	if errors.Is(cause, ErrMemory) {
		p.stop(cause)
	}
	if cause != nil && !p.letsFinish(t.done) {
		return true, cause
	}
	_, err = t.outcome()
	return false, err
}

// letsFinish waits for a body that is overdue for as long as it is in a Hold. If that is in vain, no Hold begins again.
func (p *program) letsFinish(done <-chan struct{}) bool {
	const moment = 100 * time.Millisecond // for a body whose work was just stopped to begin its report
	for !endsWithin(done, moment) {
		if p.holds.TryLock() {
			return endsWithin(done, moment/10) // it may have just left its last Hold
		}
	}
	return true
}

func endsWithin(done <-chan struct{}, patience time.Duration) bool {
	select {
	case <-done:
		return true
	case <-time.After(patience):
		return false
	}
}

// Hold keeps Program from abandoning its body until release is called, so that a result is never saved
// or printed in part. Holds may nest. Once the body is abandoned, Hold never returns.
func Hold(ctx context.Context) (release func()) {
	p := programOf(ctx, 0)
	p.holds.RLock()
	return p.holds.RUnlock
}

// heapTest returns a test of whether the heap has passed the limit since now, or nil if there is no limit.
func (p *program) heapTest() func() bool {
	allowed := max(p.maxMemory, LeastMemory)
	switch {
	case p.maxMemory <= 0:
		return nil
	case p.ownsHeap:
		return func() bool { return readHeap().live > allowed }
	}
	grown := grownBy(readHeap(), allowed, collectSoon)
	return func() bool { return grown(readHeap()) }
}

// await returns nil when work is done, or else the cause for giving up on it.
func (p *program) await(ctx context.Context, done <-chan struct{}, g grace, tooLarge func() bool) error {
	var ticks, overdue <-chan time.Time
	if tooLarge != nil {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		ticks = ticker.C
	}
	for ended := ctx.Done(); ; {
		select {
		case <-done:
			return nil
		case <-ended:
			ended, overdue = nil, time.After(time.Until(g.after(ctx, p.began)))
		case <-overdue:
			return ErrStopped
		case <-p.full:
			return outgrown(p.maxMemory)
		case <-ticks:
			if tooLarge() {
				return outgrown(p.maxMemory)
			}
		}
	}
}
