package prove

import (
	"context"
	"errors"

	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// ErrMemory is what errors.Is finds in the error of any work that is refused or stopped for Options.MaxMemory.
var ErrMemory = run.ErrMemory

// limited runs the work of an entry within opts.MaxMemory. Every entry goes through it.
func limited[T any](ctx context.Context, opts Options, work func(context.Context) (T, error)) (T, error) {
	result, err := run.Limited(ctx, opts.MaxMemory, work)
	if errors.Is(err, verify.ErrMemory) {
		err = checkerMemoryError{err}
	}
	return result, err
}

// A checkerMemoryError is a verify.ErrMemory that is an ErrMemory too.
type checkerMemoryError struct{ error }

func (e checkerMemoryError) Unwrap() []error { return []error{e.error, ErrMemory} }
