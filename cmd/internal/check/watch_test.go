package check

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

func TestRunStopsWhileItWaitsForInput(t *testing.T) {
	stdin, feed := io.Pipe()
	defer func() { _ = feed.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = feed.Write([]byte("{"))
		cancel()
	}()
	var stdout strings.Builder
	err := (&Request{Certificate: "-", JSON: true, Stdin: stdin, Stdout: &stdout}).Run(ctx)
	if report.CodeOf(err) != report.Partial || !strings.Contains(stdout.String(), `"status":"unproved"`) {
		t.Errorf("%v, after printing %q", err, stdout.String())
	}
}

func TestWatchedStopsWorkThatOutgrowsTheLimit(t *testing.T) {
	_, err := Watched(t.Context(), 1e6, func(context.Context) ([]byte, error) {
		held := make([]byte, 2*run.LeastMemory)
		runtime.GC()
		<-t.Context().Done()
		return held, nil
	})
	runtime.GC()
	if !errors.Is(err, verify.ErrMemory) {
		t.Error(err)
	}
}

func TestWatchedReportsAPanicAsAFailure(t *testing.T) {
	_, err := Watched(t.Context(), 1e9, func(context.Context) (int, error) { panic("broken") })
	if report.CodeOf(err) != report.Failed {
		t.Error(err)
	}
}

func TestACheckThatSeesTheStopItselfIsWordedAlike(t *testing.T) {
	c := loadFrozen(t, "sdp")
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	for _, ended := range []context.Context{expired, interrupted} {
		_, err := Watched(t.Context(), 0, func(context.Context) (verify.Proved, error) { return verify.Certificate(ended, c, verify.Options{}) })
		if !errors.Is(err, verify.ErrUndecided) || err.Error() != verify.ErrUndecided.Error()+": stopped by the time limit or an interrupt, before the check ended; allow more time" {
			t.Errorf("got %v", err)
		}
	}
}
