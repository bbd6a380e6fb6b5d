// Package run holds what all work shares: threads, seed, progress, signals, and
// the limits on time and memory. It imports only the standard library.
package run

import "runtime"

// Settings say how a piece of work may use the machine. The zero value is ready to use.
type Settings struct {
	Threads   int    // 0 means all cores
	MaxMemory int64  // in bytes; 0 means no limit
	Seed      uint64 // drives every random choice
	// Progress, if not nil, is told of done steps out of total, which is 0 when
	// it is not known. It may be called from several goroutines.
	Progress func(stage string, done, total int64)
}

// Threads returns the number of threads to use when so many are asked for.
func Threads(asked int) int {
	if asked <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return asked
}

// Report tells the observer, if there is one, how the work goes.
func (s Settings) Report(stage string, done, total int64) {
	if s.Progress != nil {
		s.Progress(stage, done, total)
	}
}
