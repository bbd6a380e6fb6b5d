// Package report prints results, for a person or as JSON, and names the exit
// codes. Both programs share it, so it imports only trusted packages.
package report

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// Version is the release of both programs.
const Version = "0.2.0"

// An Exit is an exit code. As an error, it ends the program with no further message.
type Exit int

// The exit codes.
const (
	Done     Exit = 0
	Rejected Exit = 1 // a certificate is rejected, or a statement refuted
	BadInput Exit = 2
	Partial  Exit = 3 // less than was asked; all that is printed is still proved
	Failed   Exit = 4 // a failure of the machine or the program
)

func (e Exit) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

// Err returns the code as an error, or nil for Done.
func (e Exit) Err() error {
	if e == Done {
		return nil
	}
	return e
}

// Worst returns the code that a batch with both outcomes ends with.
func Worst(a, b Exit) Exit {
	order := []Exit{Done, Partial, Rejected, BadInput, Failed}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// Failure marks err, if it is not nil, as a failure of the machine or the program.
func Failure(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// CodeOf returns the exit code for err. An error that is not marked otherwise is bad input.
func CodeOf(err error) Exit {
	var code Exit
	switch {
	case err == nil:
		return Done
	case errors.As(err, &code):
		return code
	case errors.As(err, new(failure)):
		return Failed
	case errors.Is(err, verify.ErrMemory):
		return BadInput
	case errors.Is(err, verify.ErrRejected):
		return Rejected
	case errors.Is(err, verify.ErrUndecided), errors.Is(err, run.ErrStopped):
		return Partial
	}
	return BadInput
}

// Run runs a program's body, prints its error or panic as one line, and returns the exit code.
func Run(program string, stderr io.Writer, body func() error) (code Exit) {
	defer func() {
		if cause := recover(); cause != nil {
			Say(stderr, program, fmt.Sprint("internal error: ", cause))
			code = Failed
		}
	}()
	err := body()
	if err != nil && !errors.As(err, new(Exit)) {
		for _, message := range Messages(err) {
			Say(stderr, program, message)
		}
	}
	return CodeOf(err)
}
