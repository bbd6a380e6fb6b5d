package run

import (
	"errors"
	"fmt"
)

// ErrMemory is what errors.Is finds in every error about the memory limit.
var ErrMemory = errors.New("past the memory limit")

// ErrOutgrown is the case of ErrMemory where work was stopped, and not refused.
var ErrOutgrown = fmt.Errorf("%w: the work outgrew", ErrMemory)

// A MemoryError refuses work for its estimated memory.
type MemoryError struct {
	Work  string
	Bytes float64
	Limit int64
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("%s needs about %.0f MB of memory, past the limit of %d MB (--max-memory)", e.Work, e.Bytes/1e6, e.Limit/1e6)
}

// Unwrap returns ErrMemory.
func (e *MemoryError) Unwrap() error { return ErrMemory }

// Afford returns a *MemoryError if bytes, an estimate for the work so named, exceeds the limit.
func (s Settings) Afford(work string, bytes float64) error {
	if s.MaxMemory > 0 && bytes > float64(s.MaxMemory) {
		return &MemoryError{work, bytes, s.MaxMemory}
	}
	return nil
}
