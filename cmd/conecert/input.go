package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// Reading outlasts the time limit by a moment, so that even the shortest limit leaves a result.
const readingGrace = time.Second

// A stoppedReading is the path of an input that the time limit or an interrupt cut off.
type stoppedReading string

func (path stoppedReading) Error() string {
	return run.WordStop(run.ErrStopped, "while reading "+string(path))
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
	return guardSource(a, path, func(context.Context) (T, error) { return read() })
}

// guardSource is guardReading for a reader that can be made to end, by closeWhenDone.
func guardSource[T any](a *app, path string, read func(context.Context) (T, error)) (T, error) {
	path = inputName(path)
	value, err := check.Watched(a.reading, a.maxMemory.Bytes(), read)
	switch {
	case errors.Is(err, verify.ErrMemory):
		err = fmt.Errorf("%s: reading it needs more memory than the limit of %d MB (--max-memory)", path, a.maxMemory.Bytes()/1e6)
	case errors.Is(err, verify.ErrUndecided):
		err = stoppedReading(path)
	}
	return value, err
}

// closeWhenDone makes a reader that was given up fail, so that the rest of a batch has its memory.
func closeWhenDone(ctx context.Context, source *formats.Source) (stop func() bool) {
	return context.AfterFunc(run.Finishing(ctx), func() { _ = source.Close() })
}

// loadInput opens path and hands it to read. It also returns the reader's notes.
func loadInput[T any](a *app, path string, read func(*formats.Source) (T, error)) (T, []string, error) {
	type loaded struct {
		value T
		notes []string
	}
	got, err := guardSource(a, path, func(ctx context.Context) (loaded, error) {
		source, err := formats.Open(path, a.stdin)
		if err != nil {
			return loaded{}, err
		}
		defer func() { _ = source.Close() }()
		defer closeWhenDone(ctx, source)()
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

func (a *app) readCertificate(path string) (*certificates.Certificate, error) {
	return guardReading(a, path, func() (*certificates.Certificate, error) {
		return check.Load(path, a.stdin, a.maxMemory.Bytes())
	})
}
