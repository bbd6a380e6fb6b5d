package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// The file that -o replaces is anyone's, and may ask for a check of any length. One that is undecided is kept.
const (
	previousCheckTime = 2 * time.Second
	previousGrace     = 200 * time.Millisecond // past the time limit
)

// keepStronger copies the file at path to path.previous, if -o is about to replace it and it may prove more than out.
func (a *app) keepStronger(out *answer, path string) error {
	if path != a.output || a.checkpointed.Load() || !atomicfile.Holds(path) || startsNoStronger(path, out) {
		return nil
	}
	ctx, stop := run.Outlasting(a.ctx, previousGrace)
	defer stop()
	old, err := a.loadStored(ctx, path)
	unread := errors.Is(err, verify.ErrUndecided) || errors.Is(err, check.ErrTooLarge)
	if !unread && (err != nil || !a.isStronger(old, out)) {
		return nil
	}
	ctx, stopChecking := context.WithTimeout(ctx, previousCheckTime)
	defer stopChecking()
	proved := verify.Proved{}
	if !unread {
		proved, err = a.checkStored(ctx, old)
	}
	what := "a stronger certificate"
	switch {
	case unread:
		what = "a file that could not be read within the limits"
	case errors.Is(err, verify.ErrRejected):
		return nil
	case err != nil:
		what = "a certificate that claims more (not checked)"
	}
	backup, needed := a.backupFor(ctx, path, old, proved)
	if !needed {
		a.warn(fmt.Sprintf("%s held %s, and %s proves as much", path, what, backup))
		return nil
	}
	if err := atomicfile.Copy(path, backup); err != nil {
		return err
	}
	a.warn(fmt.Sprintf("%s held %s, which is kept as %s", path, what, backup))
	return nil
}

// startsNoStronger reports whether the file begins with a claim that is no stronger than fresh, whatever its problem.
// The rest need not be decoded then. The conjecture's claim does not say how far it reaches.
func startsNoStronger(path string, fresh *answer) bool {
	if _, isConjecture := fresh.certificate.Body.(*certificates.Conjecture); isConjecture {
		return false
	}
	claim, found := leadingClaim(path, fresh.certificate.Body.Kind())
	return found && !claimsMore(claim, fresh)
}

// leadingClaim reads the claim of a certificate of this kind, if the file is laid out as Encode writes it.
func leadingClaim(path, kind string) (claim certificates.Claim, found bool) {
	const longestHead = 1 << 15
	source, err := formats.Open(path, nil)
	if err != nil {
		return claim, false
	}
	defer func() { _ = source.Close() }()
	text := make([]byte, longestHead)
	n, _ := io.ReadFull(source, text) // a short file is read whole
	const opening = `{"format":%q,"kind":%q,`
	head, isOfKind := bytes.CutPrefix(text[:n], fmt.Appendf(nil, opening, certificates.Format, kind))
	head, _, isWhole := bytes.Cut(head, []byte("\n\"problem\":"))
	if !isOfKind || !isWhole {
		return claim, false
	}
	// With an empty problem after it, the head is a certificate for the strict decoder.
	stub, err := certificates.Decode(fmt.Appendf(nil, opening+`%s"problem":{"blocks":[],"c":[],"entries":[]},"witness":{}}`, certificates.Format, "sdp", head))
	if err != nil {
		return claim, false
	}
	return stub.Claim, true
}

// backupFor returns path.previous, or path.previous.2 and so on where that holds something that old does not prove.
// No copy is needed if the file that it returns proves all of old, which may be nil.
func (a *app) backupFor(ctx context.Context, path string, old *certificates.Certificate, proved verify.Proved) (backup string, needed bool) {
	backup = path + ".previous"
	for next := 2; ; next++ {
		_, err := os.Lstat(backup)
		if err != nil {
			return backup, true
		}
		if old != nil && atomicfile.Holds(backup) {
			there, err := a.loadStored(ctx, backup)
			if err == nil && sameQuestion(there.Body, old.Body) {
				if implies(proved, there.Claim) {
					return backup, true
				}
				provedThere, _ := a.checkStored(ctx, there) // after an error it implies nothing
				if implies(provedThere, old.Claim) {
					return backup, false
				}
			}
		}
		backup = fmt.Sprintf("%s.previous.%d", path, next)
	}
}

func (a *app) loadStored(ctx context.Context, path string) (*certificates.Certificate, error) {
	return check.Watched(ctx, a.maxMemory.Bytes(), func(context.Context) (*certificates.Certificate, error) {
		return check.Load(path, nil, a.maxMemory.Bytes())
	})
}

func (a *app) checkStored(ctx context.Context, c *certificates.Certificate) (verify.Proved, error) {
	return check.Watched(ctx, a.maxMemory.Bytes(), func(ctx context.Context) (verify.Proved, error) {
		return verify.Certificate(ctx, c, verify.Options{Threads: a.threads, MaxMemory: a.maxMemory.Bytes()})
	})
}

func sameQuestion(a, b certificates.Body) bool {
	return check.Question(a) == check.Question(b) && certificates.ProblemSHA256(a) == certificates.ProblemSHA256(b)
}

func implies(proved verify.Proved, claim certificates.Claim) bool {
	_, err := proved.Weaken(claim)
	return err == nil
}

// isStronger reports whether old claims something about the same question that fresh does not prove.
func (a *app) isStronger(old *certificates.Certificate, fresh *answer) bool {
	if !sameQuestion(old.Body, fresh.certificate.Body) {
		return (a.ctx.Err() != nil || a.timeLimit > 0) && hasMoreRows(old.Body, fresh.certificate.Body)
	}
	return claimsMore(old.Claim, fresh)
}

// claimsMore reports whether old says something that fresh does not prove.
// Of two complete answers that differ only in where their last digits fall, neither says more.
func claimsMore(old certificates.Claim, fresh *answer) bool {
	if implies(fresh.Proved, old) || old == fresh.certificate.Claim {
		return false
	}
	claim := fresh.Proved.Claim()
	relaxedAsWell := old.Relaxation == nil || claim.Relaxation != nil && asNarrow(*claim.Relaxation, *old.Relaxation)
	return fresh.code != report.Done || old.LPBound != nil || !relaxedAsWell || !asNarrow(claim.Range(), old.Range())
}

func asNarrow(a, b certificates.Range) bool {
	widthA, widthB := a.Width(false), b.Width(false)
	return widthA != nil && widthB != nil && widthA.Cmp(widthB) <= 0
}

// hasMoreRows compares certificates of the conjecture, for which a run that is cut short answers a smaller question.
func hasMoreRows(old, fresh certificates.Body) bool {
	before, wasRows := old.(*certificates.Conjecture)
	now, isRows := fresh.(*certificates.Conjecture)
	return wasRows && isRows && (before.Problem.N > now.Problem.N || before.Problem.Method == certificates.ConjectureAll)
}
