package main

import (
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/verify"
)

// Reading outlasts the time limit by a moment, so that even the shortest limit leaves a result.
const readingGrace = time.Second

// A stoppedReading is the path of an input that the time limit or an interrupt cut off.
type stoppedReading string

func (path stoppedReading) Error() string {
	return fmt.Sprintf("stopped while reading %s; allow more time", string(path))
}

func (stoppedReading) Unwrap() error { return verify.ErrUndecided }

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// guardReading returns what read returns, unless time or memory runs out first.
// No estimate is possible before a file is read, so it watches the heap.
func guardReading[T any](a *app, path string, read func() (T, error)) (T, error) {
	path = inputName(path)
	ended := make(chan struct{})
	value, err := check.Watched(a.reading, a.maxMemory.Bytes(), func() (T, error) {
		defer close(ended)
		return read()
	})
	switch {
	case errors.Is(err, verify.ErrMemory):
		if a.severalInputs { // the next file must not be blamed for this one's memory
			select {
			case <-ended:
				runtime.GC()
			case <-a.reading.Done():
			}
		}
		err = fmt.Errorf("%s: reading it needs more memory than the limit of %d MB (--max-memory)", path, a.maxMemory.Bytes()/1e6)
	case errors.Is(err, verify.ErrUndecided):
		err = stoppedReading(path)
	}
	return value, err
}

// loadInput opens path and hands it to read. It also returns the reader's notes.
func loadInput[T any](a *app, path string, read func(*formats.Source) (T, error)) (T, []string, error) {
	type loaded struct {
		value T
		notes []string
	}
	got, err := guardReading(a, path, func() (loaded, error) {
		source, err := formats.Open(path, a.stdin)
		if err != nil {
			return loaded{}, err
		}
		defer func() { _ = source.Close() }()
		value, err := read(source)
		if err != nil {
			return loaded{}, err
		}
		return loaded{value, source.Notes()}, nil
	})
	return got.value, got.notes, err
}

// readInput is loadInput that prints the notes.
func readInput[T any](a *app, path string, read func(*formats.Source) (T, error)) (T, error) {
	value, notes, err := loadInput(a, path, read)
	for _, note := range notes {
		a.warn(note)
	}
	return value, err
}
