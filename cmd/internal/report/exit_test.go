package report

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/conecert/conecert/verify"
)

func TestEachErrorHasItsDocumentedCode(t *testing.T) {
	for _, c := range []struct {
		err  error
		want int
	}{
		{verify.ErrRejected, 1},
		{errors.New("anything else"), 2},
		{verify.ErrMemory, 2}, // though it is a case of ErrUndecided
		{verify.ErrUndecided, 3},
		{Failure(io.ErrClosedPipe), 4},
		{Failure(verify.ErrRejected), 4},
		{Rejected, 1},
		{BadInput, 2},
		{Partial, 3},
		{Failed, 4},
	} {
		for _, err := range []error{c.err, fmt.Errorf("a.json: %w", c.err)} {
			if got := CodeOf(err); int(got) != c.want {
				t.Errorf("%v: exit code %d, want %d", err, got, c.want)
			}
		}
	}
}

func TestOnlySuccessIsNoError(t *testing.T) {
	if CodeOf(nil) != 0 || Done.Err() != nil || Failure(nil) != nil {
		t.Error("success became an error")
	}
	for code := Rejected; code <= Failed; code++ {
		if got := CodeOf(code.Err()); got != code {
			t.Errorf("exit code %d became %d", code, got)
		}
	}
}

func TestAFailureKeepsItsCause(t *testing.T) {
	err := Failure(io.ErrClosedPipe)
	if !errors.Is(err, io.ErrClosedPipe) || err.Error() != io.ErrClosedPipe.Error() {
		t.Errorf("got %v", err)
	}
}

func TestABatchEndsWithItsWorstCode(t *testing.T) {
	worsening := []Exit{0, 3, 1, 2, 4}
	for i, better := range worsening {
		for _, worse := range worsening[i:] {
			if Worst(better, worse) != worse || Worst(worse, better) != worse {
				t.Errorf("the worst of %d and %d is not %[2]d", better, worse)
			}
		}
	}
}

func TestRunPrintsAtMostOneLine(t *testing.T) {
	for _, c := range []struct {
		body func() error
		code Exit
		line string
	}{
		{func() error { return nil }, Done, ""},
		{func() error { return Partial }, Partial, ""},
		{func() error { return fmt.Errorf("a.json: %w", verify.ErrRejected) }, Rejected, "p: a.json: rejected\n"},
		{func() error { panic("a bug") }, Failed, "p: internal error: a bug\n"},
	} {
		var stderr strings.Builder
		if code := Run("p", &stderr, c.body); code != c.code || stderr.String() != c.line {
			t.Errorf("got %d and %q, want %d and %q", code, stderr.String(), c.code, c.line)
		}
	}
}
