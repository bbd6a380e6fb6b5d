// Package prove is the Go API of conecert. Each entry solves a problem with
// untrusted code, rounds the solution to a witness, and returns only what
// package verify proved from it.
//
// When its context ends, an entry stops searching, finishes the proof of the
// best that it has, and returns that as an incomplete Result, not as an error.
// An error means bad input, or work past Options.MaxMemory: see ErrMemory.
package prove

import (
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// DefaultDigits is the goal of most entries when Options.Digits is 0.
const DefaultDigits = 7

// Options are shared by all entries. The zero value is ready to use.
type Options struct {
	// Digits asks for a width (upper − lower) / max(1, |lower|, |upper|) of at most 10^-Digits.
	Digits int
	// Relative drops the 1 from that maximum.
	Relative bool
	// Exact also seeks a proof with lower = upper, where the entry has a way to find one.
	Exact bool
	// Threads is the number of cores to use; 0 means all.
	Threads int
	// Seed drives every random choice.
	Seed uint64
	// MaxMemory refuses work that is estimated to need more bytes; 0 means no limit. It also stops work
	// during which the live heap grows by more than this and than 64 MB. Go has one heap, so what other
	// goroutines keep meanwhile counts too. Either way the error wraps ErrMemory.
	MaxMemory int64
	// Progress, if not nil, is told how the work goes. It may be called from several goroutines.
	Progress func(Progress)
}

// Progress describes work under way. Nothing in it is proved.
type Progress struct {
	Stage string
	// Done counts steps of the stage, out of Total, which is 0 when it is not known.
	Done, Total int64
}

// withDefaults fills in the zero fields; digits is the entry's own default.
func (o Options) withDefaults(digits int) Options {
	if o.Digits <= 0 {
		o.Digits = digits
	}
	o.Threads = run.Threads(o.Threads)
	return o
}

// settings returns the options that say how work may use the machine.
func (o Options) settings() run.Settings {
	s := run.Settings{Threads: run.Threads(o.Threads), MaxMemory: o.MaxMemory, Seed: o.Seed}
	if o.Progress != nil {
		s.Progress = o.report
	}
	return s
}

// forTopic returns the options as a topic's search takes them; digits is the entry's own default.
func (o Options) forTopic(digits int) topic.Options {
	o = o.withDefaults(digits)
	return topic.Options{Settings: o.settings(), Digits: o.Digits, Relative: o.Relative, Exact: o.Exact}
}

func (o Options) checking() verify.Options { return o.forTopic(DefaultDigits).Checking() }

func (o Options) report(stage string, done, total int64) {
	if o.Progress != nil {
		o.Progress(Progress{stage, done, total})
	}
}

// afford refuses work whose estimated memory exceeds the limit.
func (o Options) afford(work string, bytes float64) error {
	return o.settings().Afford(work, bytes)
}

// A Result is the outcome of an entry.
type Result struct {
	// Proved is the claim of the certificate, as package verify proved it.
	Proved verify.Proved
	// Certificate lets anyone repeat the proof. It is nil when nothing is proved.
	Certificate *certificates.Certificate
	// Complete reports whether all that was asked for is proved. If not, Reason says why and what to try.
	Complete bool
	Reason   string
	// Estimate is the solver's unproved value, given only where a bound is missing.
	Estimate *float64
	// SolveTime went into finding the solution, ProveTime into rounding and checking it.
	SolveTime, ProveTime time.Duration
}

// newResult returns the complete result that certifies claim, which must follow
// from proved, itself the outcome of checking body. Pass rounded(…) for the usual claim.
func newResult(body certificates.Body, proved verify.Proved, claim certificates.Claim) Result {
	return Result(topic.NewResult(body, proved, claim))
}

// fallShort marks the result as less than was asked for.
func (r *Result) fallShort(reason string) { r.Complete, r.Reason = false, reason }

// rounded returns the claim with its ranges rounded outward to the digits that opts ask for.
func rounded(claim certificates.Claim, opts Options) certificates.Claim {
	return opts.forTopic(DefaultDigits).Rounded(claim)
}
