// Package verify turns a problem and a witness into proved statements. It runs
// no solver, uses no tolerance, and trusts nothing in a certificate.
//
// Every check has three outcomes: nil (proved), an error that wraps ErrRejected,
// and one that wraps ErrUndecided. Only this package can make a Proved value.
//
// A check returns promptly when its context ends or the heap outgrows Options.MaxMemory.
// A step that was under way may then go on in the background for a while, reading its arguments.
package verify

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/hint/algebra"
	"github.com/conecert/conecert/internal/hint/factor"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify/internal/proof"
)

var (
	// ErrRejected means that the witness does not prove the claim. The claim may still be true.
	ErrRejected = proof.ErrRejected
	// ErrUndecided means that the check ran out of precision, time or memory.
	ErrUndecided = proof.ErrUndecided
	// ErrMemory is the case of ErrUndecided where the check would exceed Options.MaxMemory.
	ErrMemory = proof.ErrMemory
)

// A Method chooses how matrices are proved positive semidefinite.
type Method int

const (
	// MethodAuto bounds the residual of a factorisation in integers.
	MethodAuto = Method(proof.MethodAuto)
	// MethodBigFloat uses big.Float intervals in place of integers, as a second opinion.
	MethodBigFloat = Method(proof.MethodBigFloat)
)

// Options tune a check. They never change what is true. The zero value is ready to use.
type Options struct {
	Method    Method
	Threads   int   // 0 means all cores
	MaxMemory int64 // in bytes; 0 means no limit
}

// newEnv gives the checkers their options and their sources of hints.
func newEnv(opts Options) proof.Env {
	inner := proof.Options{Method: proof.Method(opts.Method), Threads: opts.Threads, MaxMemory: opts.MaxMemory}
	return proof.Env{Options: inner, Factors: factor.Finder{}, Algebra: algebra.Finder{}, Record: new(proof.Record)}
}

// watched holds a check to its context and its memory limit, even in a step that looks at neither.
// It adds only errors that wrap ErrUndecided.
func watched[T any](ctx context.Context, opts Options, check func(context.Context) (T, error)) (T, error) {
	result, err := run.Promptly(ctx, opts.MaxMemory, check)
	switch {
	case errors.Is(err, run.ErrStopped):
		err = fmt.Errorf("%w: %w", ErrUndecided, ctx.Err())
	case errors.Is(err, run.ErrOutgrown):
		err = fmt.Errorf("%w: the check outgrew the %d MB allowed", ErrMemory, opts.MaxMemory/1e6)
	}
	return result, err
}

// watchedVerdict is watched for a check whose error is all that it returns.
func watchedVerdict(ctx context.Context, opts Options, check func(context.Context) error) error {
	_, err := watched(ctx, opts, func(ctx context.Context) (struct{}, error) { return struct{}{}, check(ctx) })
	return public(err)
}

// Witness returns the strongest claim that the witness of body proves about its problem.
func Witness(ctx context.Context, body certificates.Body, opts Options) (Proved, error) {
	at := slices.IndexFunc(kinds, func(k kind) bool { return k.body == reflect.TypeOf(body) })
	if at < 0 {
		return Proved{}, proof.Reject("there is no checker for %T", body)
	}
	env := newEnv(opts)
	found, err := watched(ctx, opts, func(ctx context.Context) (proof.Finding, error) {
		if err := certificates.Complete(body); err != nil {
			return proof.Finding{}, proof.Reject("%v", err)
		}
		if err := body.Validate(); err != nil {
			return proof.Finding{}, proof.Reject("malformed problem: %v", err)
		}
		return kinds[at].check(ctx, body, env)
	})
	if err != nil {
		return Proved{}, public(err)
	}
	return newProved(found).by(env), nil
}

// Certificate checks that the witness proves all of the claim, and returns that claim as proved.
func Certificate(ctx context.Context, c *certificates.Certificate, opts Options) (Proved, error) {
	if c == nil {
		return Proved{}, proof.Reject("the certificate is missing")
	}
	proved, err := Witness(ctx, c.Body, opts)
	if err != nil {
		return Proved{}, err
	}
	return proved.Weaken(c.Claim)
}
