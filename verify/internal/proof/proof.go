// Package proof is what every checker shares: options, outcomes, findings and their wording.
package proof

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/conecert/conecert/certificates"
)

var (
	// ErrRejected means that the witness does not prove the claim. The claim may still be true.
	ErrRejected = errors.New("rejected")
	// ErrUndecided means that the check ran out of precision, time or memory.
	ErrUndecided = errors.New("undecided")
	// ErrMemory is the case of ErrUndecided where the check would exceed Options.MaxMemory.
	ErrMemory = fmt.Errorf("%w: past the memory limit", ErrUndecided)
)

// Reject returns an error that wraps ErrRejected.
func Reject(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRejected, fmt.Sprintf(format, args...))
}

// Undecided returns an error that wraps ErrUndecided.
func Undecided(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrUndecided, fmt.Sprintf(format, args...))
}

// Stopped returns an error that wraps ErrUndecided if ctx has ended, and otherwise nil.
func Stopped(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	return nil
}

// A Method chooses how matrices are proved positive semidefinite.
type Method int

const (
	// MethodAuto bounds the residual of a factorisation in integers.
	MethodAuto Method = iota
	// MethodBigFloat uses big.Float intervals in place of integers, as a second opinion.
	MethodBigFloat
)

// Options tune a check. They never change what is true. The zero value is ready to use.
type Options struct {
	Method    Method
	Threads   int   // 0 means all cores
	MaxMemory int64 // in bytes; 0 means no limit
}

// An Env is what every checker works with: the caller's options, and the
// untrusted sources of hints.
type Env struct {
	Options
	Factors PSDHints
	Algebra AlgebraHints
	Record  *Record // may be nil
}

// Afford returns ErrMemory if bytes, an estimate, exceeds the limit. The range
// of an int is always a limit, so that no size wraps round on a 32-bit machine.
func (env Env) Afford(bytes float64) error {
	limit := int64(math.MaxInt)
	if env.MaxMemory > 0 {
		limit = min(limit, env.MaxMemory)
	}
	if bytes > float64(limit) {
		return fmt.Errorf("%w: the check needs about %.0f MB of the %d MB allowed", ErrMemory, bytes/1e6, limit/1e6)
	}
	return nil
}

// A Finding is the strongest claim that a witness proves, and how to say a claim about its problem.
type Finding struct {
	Claim certificates.Claim
	// Statement words Claim, or any claim that it implies, as one sentence.
	Statement func(certificates.Claim) string
}

// Enclosure is the finding of bounds on the one number that subject names.
func Enclosure(subject string, bounds certificates.Claim) Finding {
	return Finding{bounds, SaySubject(subject)}
}

// Verdict is a yes-or-no finding, whose statement does not depend on the claim.
func Verdict(status certificates.Status, format string, args ...any) Finding {
	statement := fmt.Sprintf(format, args...)
	return Finding{certificates.Claim{Status: status}, func(certificates.Claim) string { return statement }}
}

// IntervalPrecision admits the precision that a witness asks for.
func IntervalPrecision(bits int) (uint, error) {
	const least, most = 16, 1 << 16
	if bits < least || bits > most {
		return 0, Reject("the precision must be from %d to %d bits", least, most)
	}
	return uint(bits), nil
}
