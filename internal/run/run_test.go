package run

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestThreadsDefaultToAllCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	for asked, want := range map[int]int{-1: 5, 0: 5, 1: 1, 9: 9} {
		if got := Threads(asked); got != want {
			t.Errorf("Threads(%d) = %d; want %d", asked, got, want)
		}
	}
}

func TestAffordRefusesOnlyPastALimit(t *testing.T) {
	limited := Settings{MaxMemory: 2e6}
	if err := errors.Join(Settings{}.Afford("work", 1e30), limited.Afford("work", 2e6)); err != nil {
		t.Error(err)
	}
	err := limited.Afford("the factor", 7e6)
	const want = "the factor needs about 7 MB of memory, past the limit of 2 MB (--max-memory)"
	if !errors.Is(err, ErrMemory) || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestStopReason(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if reason := StopReason(ctx); reason != "" {
		t.Errorf("a running context gives %q", reason)
	}
	cancel()
	if reason := StopReason(ctx); !strings.Contains(reason, "interrupt") {
		t.Errorf("a cancelled context gives %q", reason)
	}
}

func TestOutlastingBeginsWhenTheSearchEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Second)
		defer cancel()
		start := time.Now()
		reading, stopReading := Outlasting(ctx, time.Second)
		defer stopReading()

		<-reading.Done()
		if got := time.Since(start); got != 101*time.Second {
			t.Errorf("Outlasting ended after %v", got)
		}
		if err := Finishing(ctx).Err(); err != nil {
			t.Errorf("Finishing ended: %v", err)
		}
	})
}

// hold keeps twice LeastMemory alive, and lets the watch see it, until wait returns.
func hold(wait func()) {
	held := make([]byte, 2*LeastMemory)
	runtime.GC()
	wait()
	runtime.KeepAlive(held)
}

func awaitTheWatch() { time.Sleep(5 * watchInterval) }

func TestLimitedStopsEvenTheLastProof(t *testing.T) {
	runtime.GC()
	reason := make(chan string, 1)
	result, err := Limited(t.Context(), 1e6, func(ctx context.Context) (int, error) {
		Publish(ctx, 7)
		hold(func() { <-Finishing(ctx).Done() })
		<-ctx.Done()
		reason <- StopReason(ctx)
		return 1, nil
	})
	if result != 7 || !errors.Is(err, ErrMemory) || <-reason != err.Error() {
		t.Errorf("got %d, %v", result, err)
	}
}

func TestLimitedLetsTheLastProofOutlastAnInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stopped, err := Limited(ctx, 1e9, func(ctx context.Context) (bool, error) {
		cancel()
		return ctx.Err() != nil, Finishing(ctx).Err()
	})
	if !stopped || err != nil {
		t.Errorf("got %v, %v", stopped, err)
	}
}

func TestLimitedLeavesOtherWorkAlone(t *testing.T) {
	growing := func(context.Context) (bool, error) {
		hold(awaitTheWatch)
		return true, nil
	}
	for name, c := range map[string]struct {
		ctx   context.Context
		limit int64
	}{
		"no limit":  {t.Context(), 0},
		"within it": {t.Context(), 3 * LeastMemory},
	} {
		runtime.GC()
		if done, err := Limited(c.ctx, c.limit, growing); !done || err != nil {
			t.Errorf("%s: got %v, %v", name, done, err)
		}
	}
}

func TestGrowthLeavesOutTheCallersOwnHeap(t *testing.T) {
	// Of the 900 bytes allocated at the start, no collection has yet seen the last 800.
	tooLarge := grownBy(heap{live: 100, allocated: 900, collections: 1}, 50, func() {})
	for _, step := range []struct {
		now  heap
		want bool
	}{
		{heap{live: 100, collections: 1}, false},
		{heap{live: 940, collections: 2}, false},
		{heap{live: 500, collections: 3}, false}, // so some of them were garbage
		{heap{live: 560, collections: 4}, true},
	} {
		if got := tooLarge(step.now); got != step.want {
			t.Errorf("at %+v: got %v", step.now, got)
		}
	}
}

func TestGarbagePastTheLimitIsCollectedUnlessTheCallersHeapIsHuge(t *testing.T) {
	for own, want := range map[int64]bool{100: true, 1000: false} {
		collected := false
		tooLarge := grownBy(heap{allocated: own}, 50, func() { collected = true })
		if tooLarge(heap{allocated: own + 50}) || collected || tooLarge(heap{allocated: own + 51}) || collected != want {
			t.Errorf("beside %d bytes: collected is %v", own, collected)
		}
	}
}
