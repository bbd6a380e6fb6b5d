// Package checker lets a search have its witnesses checked, and keeps the time that takes apart from its own.
package checker

import (
	"context"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// Options returns the checker's share of the settings.
func Options(s run.Settings) verify.Options {
	return verify.Options{Threads: s.Threads, MaxMemory: s.MaxMemory}
}

// A Timed checks witnesses, one at a time.
type Timed struct {
	Settings run.Settings
	// Spent is the time of all checks so far.
	Spent time.Duration
}

// Witness is verify.Witness.
func (t *Timed) Witness(ctx context.Context, body certificates.Body) (verify.Proved, error) {
	start := time.Now()
	proved, err := verify.Witness(ctx, body, Options(t.Settings))
	t.Spent += time.Since(start)
	return proved, err
}
