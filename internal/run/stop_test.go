package run

import (
	"context"
	"testing"
)

func TestAStopNamesItsCauseAndItsCure(t *testing.T) {
	for _, c := range []struct {
		cause      error
		when, want string
	}{
		{context.DeadlineExceeded, "", "stopped by the time limit or an interrupt; allow more time"},
		{errInterrupted, "before row 3", "stopped by the time limit or an interrupt, before row 3; allow more time"},
		{outgrown(1e8), "before row 3", outgrown(1e8).Error() + ", before row 3; allow more memory"},
	} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(c.cause)
		if got := Stopped(ctx, c.when); got != c.want {
			t.Errorf("%v: got %q, want %q", c.cause, got, c.want)
		}
	}
}
