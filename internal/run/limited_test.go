package run

import (
	"context"
	"errors"
	"os"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on a fake clock, where work that sleeps is work that never looks at its context.
const (
	ages   = 1000 * time.Hour
	plenty = 1e12 // bytes
)

func onFakeClock(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		test(t)
		time.Sleep(2 * ages) // for abandoned work
	})
}

func stuck(ctx context.Context) (string, error) {
	Publish(ctx, "first")
	Publish(ctx, "best")
	Publish(ctx, 1.5) // of another type, so of another question
	time.Sleep(ages)
	return "late", nil
}

func TestStuckWorkIsAbandonedWithinATenthAndTwoSeconds(t *testing.T) {
	for _, limit := range []time.Duration{time.Millisecond, 2 * time.Second, time.Hour} {
		for _, byDeadline := range []bool{true, false} {
			onFakeClock(t, func(t *testing.T) {
				ctx, cancel := context.WithCancel(t.Context())
				time.AfterFunc(limit, cancel)
				if byDeadline {
					ctx, cancel = context.WithTimeout(t.Context(), limit)
				}
				defer cancel()
				began := time.Now()
				result, err := Limited(ctx, 0, stuck)
				took := time.Since(began)
				if result != "best" || !errors.Is(err, ErrStopped) || took < limit+time.Second || took >= limit+limit/10+2*time.Second {
					t.Errorf("in %v: got %q, %v after %v", limit, result, err, took)
				}
			})
		}
	}
}

func TestAContextThatEndedLongAgoStillLeavesTimeToProve(t *testing.T) {
	onFakeClock(t, func(t *testing.T) {
		ctx, cancel := context.WithDeadline(t.Context(), time.Now().Add(-time.Hour))
		defer cancel()
		_, err := Limited(ctx, 0, func(ctx context.Context) (int, error) {
			time.Sleep(time.Second)
			return 0, Finishing(ctx).Err()
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestInnerWorkCannotPublishForTheOuter(t *testing.T) {
	onFakeClock(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		result, err := Limited(ctx, 0, func(ctx context.Context) (string, error) { return Limited(ctx, 0, stuck) })
		if result != "" || !errors.Is(err, ErrStopped) {
			t.Errorf("got %q, %v", result, err)
		}
	})
}

func TestASearchStopsInTimeForItsProof(t *testing.T) {
	const limit = 100 * time.Second
	for proof, earliest := range map[time.Duration]time.Duration{time.Second: limit, 30 * time.Second: 75 * time.Second, time.Hour: limit / 2} {
		onFakeClock(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()
			began := time.Now()
			searched, err := Limited(ctx, 0, func(ctx context.Context) (time.Duration, error) {
				Expect(ctx, time.Hour)
				Expect(ctx, proof)
				<-ctx.Done()
				Publish(ctx, time.Since(began))
				defer time.Sleep(proof - time.Millisecond)
				return time.Since(began), nil
			})
			if searched < earliest || searched > limit || (err == nil) != (proof < limit) {
				t.Errorf("for a proof of %v: searched for %v, then %v", proof, searched, err)
			}
		})
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_, _ = Limited(t.Context(), plenty, func(context.Context) (int, error) { panic("broken") })
}

func TestAProgramOutlastsItsWorkAndAnyHold(t *testing.T) {
	const limit = 10 * time.Second
	for name, c := range map[string]struct {
		body      func(context.Context) error
		abandoned bool
		most      time.Duration
	}{
		"stuck": {func(ctx context.Context) error { _, err := stuck(ctx); return err }, true, 13 * time.Second},
		"with work that starts late and sticks": {func(ctx context.Context) error {
			time.Sleep(limit + time.Second)
			_, err := Limited(ctx, 0, stuck)
			return err
		}, false, 13 * time.Second},
		"saving": {func(ctx context.Context) error {
			defer Hold(ctx)()
			time.Sleep(2 * limit)
			defer Hold(ctx)()
			return ErrStopped
		}, false, 21 * time.Second},
	} {
		onFakeClock(t, func(t *testing.T) {
			began := time.Now()
			abandoned, err := Program(t.Context(), limit, plenty, c.body)
			if took := time.Since(began); abandoned != c.abandoned || !errors.Is(err, ErrStopped) || took > c.most {
				t.Errorf("%s: abandoned is %v, with %v after %v", name, abandoned, err, took)
			}
		})
	}
}

func TestAnInterruptWaitsLongerForTheProof(t *testing.T) {
	onFakeClock(t, func(t *testing.T) {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(errInterrupted)
		began := time.Now()
		_, err := Limited(ctx, 0, stuck)
		if took := time.Since(began); !errors.Is(err, ErrStopped) || took < 10*time.Second || took > time.Minute {
			t.Errorf("got %v after %v", err, took)
		}
	})
}

func TestAProgramThatFillsItsMemoryIsStopped(t *testing.T) {
	released := make(chan struct{})
	defer close(released)
	abandoned, err := Program(t.Context(), 0, LeastMemory, func(context.Context) error {
		held := make([]byte, 2*LeastMemory)
		for i := 0; i < len(held); i += 4096 {
			held[i] = 1
		}
		<-released
		return errors.New(string(held[:1]))
	})
	if !abandoned || !errors.Is(err, ErrOutgrown) {
		t.Errorf("abandoned is %v, with %v", abandoned, err)
	}
}

func TestOnlyASecondRequestEndsTheProcess(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		signals := make(chan os.Signal)
		go func() {
			signals <- os.Interrupt
			signals <- os.Interrupt // its echo
			time.Sleep(time.Second)
			signals <- hangup
			signals <- syscall.SIGTERM
		}()
		stops := 0
		if second := awaitSecond(signals, func() { stops++ }); second != syscall.SIGTERM || stops != 1 {
			t.Errorf("got %v, after %d stops", second, stops)
		}
	})
}
