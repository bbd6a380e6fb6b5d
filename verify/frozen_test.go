package verify

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A frozen is a file of testdata/certificates.
type frozen struct {
	name string
	text []byte
	*certificates.Certificate
}

func readFrozen(t *testing.T, pattern string) (all []frozen) {
	t.Helper()
	paths, err := filepath.Glob("../testdata/certificates/" + pattern + ".json")
	if err != nil || len(paths) == 0 {
		t.Fatal("no frozen certificates", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		c, err := certificates.Decode(text)
		if err != nil {
			t.Fatal(path, err)
		}
		all = append(all, frozen{filepath.Base(path), text, c})
	}
	return all
}

// unwatched checks a valid certificate with nothing but the checker itself to keep the limits.
func unwatched(ctx context.Context, c *certificates.Certificate, opts Options) error {
	at := slices.IndexFunc(kinds, func(k kind) bool { return k.body == reflect.TypeOf(c.Body) })
	found, err := kinds[at].check(ctx, c.Body, newEnv(opts))
	if err == nil {
		_, err = newProved(found).Weaken(c.Claim)
	}
	return err
}

// A statement is what a user quotes, so a change in one should be meant.
func TestFrozenCertificatesKeepTheirStatements(t *testing.T) {
	text, err := os.ReadFile("testdata/statements.txt")
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
	for _, f := range readFrozen(t, "*") {
		proved, err := Certificate(t.Context(), f.Certificate, Options{})
		if got := f.name + ": " + proved.Statement(); err != nil || !slices.Contains(want, got) {
			t.Errorf("%v; testdata/statements.txt has no line\n%s", err, got)
		}
	}
}

// An ambush is a context that ends when it is first asked from a new chain of calls. It serves one thread.
type ambush struct {
	context.Context
	seen map[[32]uintptr]bool
	// A brief one tells just one call of proof.Stopped, so that no later question makes up for an error that is lost.
	isBrief bool
	place   string // where it ended
}

func (a *ambush) Err() error {
	var chain [32]uintptr
	runtime.Callers(2, chain[:])
	frames := runtime.CallersFrames(chain[:])
	asker, _ := frames.Next()
	isStopped := strings.HasSuffix(asker.Function, "/proof.Stopped")
	triesAgain := strings.HasSuffix(asker.Function, ".checkDual") // after any error, unless the context has ended
	switch {
	case a.place != "" && a.isBrief && !triesAgain:
		return nil
	case a.place != "":
		return context.Canceled
	case a.seen[chain] || a.isBrief && !isStopped:
		return nil
	}
	a.seen[chain] = true
	caller, _ := frames.Next()
	a.place = fmt.Sprintf("%s:%d", caller.File, caller.Line)
	return context.Canceled
}

// ambushes stops the frozen certificates at each place in turn, and hands each outcome to judge.
func ambushes(t *testing.T, isBrief bool, judge func(error) bool) {
	seen := map[[32]uintptr]bool{}
	for _, f := range readFrozen(t, "*") {
		for method := MethodAuto; method <= MethodBigFloat; {
			a := &ambush{Context: context.Background(), seen: seen, isBrief: isBrief}
			err := unwatched(a, f.Certificate, Options{Threads: 1, Method: method})
			if a.place == "" {
				method++
			} else if !judge(err) {
				t.Errorf("%s, stopped at %s: got %v", f.name, a.place, err)
			}
		}
	}
	if len(seen) < 100 {
		t.Errorf("the context was asked at only %d places", len(seen))
	}
}

// Rejections travel the same way, so a caller that drops this error could drop one of those.
func TestNoErrorIsLostOnItsWayUp(t *testing.T) {
	ambushes(t, true, func(err error) bool { return errors.Is(err, proof.ErrUndecided) })
}

func TestAStopRejectsNothing(t *testing.T) {
	ambushes(t, false, func(err error) bool { return err == nil || errors.Is(err, proof.ErrUndecided) })
}

func TestTooLittleMemoryRejectsNothing(t *testing.T) {
	for _, f := range readFrozen(t, "*") {
		for limit := int64(1); ; limit += 1 + limit/2 {
			err := unwatched(t.Context(), f.Certificate, Options{Threads: 1, MaxMemory: limit})
			if err == nil {
				break
			}
			if !errors.Is(err, ErrMemory) || limit > 1e9 {
				t.Fatalf("%s in %d bytes: got %v", f.name, limit, err)
			}
		}
	}
}

func TestTheSecondOpinionLeavesNoMatrixToIntegers(t *testing.T) {
	for _, f := range readFrozen(t, "*") {
		proved, err := Certificate(t.Context(), f.Certificate, Options{Method: MethodBigFloat})
		if method := proved.Method(); err != nil || method != "bigfloat" && method != "none" {
			t.Errorf("%s: got %q, %v", f.name, method, err)
		}
	}
}
