package run

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// ErrMemory is what errors.Is finds in every error about the memory limit.
var ErrMemory = errors.New("past the memory limit")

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

// FreeMemory returns the bytes that the machine has free. It asks Linux, heeding
// a container's limit. Other systems cannot be asked without cgo or unsafe.
func FreeMemory() int64 {
	const assumed = 16e9 // a common laptop
	var free int64 = assumed
	if info, err := os.ReadFile("/proc/meminfo"); err == nil {
		_, rest, _ := strings.Cut(string(info), "MemAvailable:")
		var kilobytes int64
		if _, err := fmt.Sscan(rest, &kilobytes); err == nil {
			free = kilobytes << 10
		}
	}
	if limit, err := os.ReadFile("/sys/fs/cgroup/memory.max"); err == nil {
		if bytes, err := strconv.ParseInt(strings.TrimSpace(string(limit)), 10, 64); err == nil {
			free = min(free, bytes)
		}
	}
	return free
}
