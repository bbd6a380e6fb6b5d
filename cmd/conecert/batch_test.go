package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/prove"
)

type batchResult struct {
	Index          int
	Status, Reason string
}

// runNumbers answers the problems 0..count-1 on three threads with 3,000 bytes, and counts those read.
func runNumbers(t *testing.T, count int, read *atomic.Int64, solve func(int, prove.Options) error) ([]batchResult, report.Exit) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	a := &app{ctx: t.Context(), stdout: &stdout, stderr: &stderr, json: true, threads: 3, maxMemory: 3000}
	cmd := &cobra.Command{}
	cmd.SetContext(context.Background())
	addBatchFlags(cmd)
	q := question[int]{kind: "number", answer: func(_ context.Context, problem int, opts prove.Options) (*answer, error) {
		return &answer{}, solve(problem, opts)
	}}
	q.body = func(int) certificates.Body { return &certificates.Conjecture{} }
	err := q.run(a, cmd, []string{"-"}, func(yield func(input[int]) bool) {
		for i := 0; i < count && yield(input[int]{streamed: true, load: func() (int, []string, error) { return i, nil, nil }}); i++ {
			read.Add(1)
		}
	})
	var results []batchResult
	for line := range strings.Lines(stdout.String()) {
		var result batchResult
		if err := json.Unmarshal([]byte(line), &result); err != nil || result.Index != len(results) {
			t.Fatalf("result %d is %s (%v)", len(results), line, err)
		}
		results = append(results, result)
	}
	if len(results) != count {
		t.Fatalf("%d results for %d problems", len(results), count)
	}
	return results, report.CodeOf(err)
}

func TestBatchKeepsOrderAndReadsOnlySoFarPastASlowProblem(t *testing.T) {
	var read atomic.Int64
	overtaken := make(chan struct{})
	_, code := runNumbers(t, 3*pendingResults, &read, func(problem int, _ prove.Options) error {
		switch problem {
		case 0:
			<-overtaken
			if ahead := read.Load(); ahead > pendingResults+5 {
				t.Errorf("%d problems were read before the first was answered", ahead)
			}
		case pendingResults:
			close(overtaken)
		}
		return nil
	})
	if code != report.Done {
		t.Errorf("exit code %d", code)
	}
}

func TestBatchSurvivesRefusalsAndPanics(t *testing.T) {
	results, code := runNumbers(t, 6, new(atomic.Int64), func(problem int, opts prove.Options) error {
		switch {
		case problem == 1 && opts.MaxMemory < 3000, problem == 2:
			return errors.New("too large")
		case problem == 4:
			panic("a bug")
		}
		return nil
	})
	for i, want := range []string{"", "", "too large", "", "internal error: a bug", ""} {
		if results[i].Reason != want || (results[i].Status == "error") != (want != "") {
			t.Errorf("result %d is %+v, want the reason %q", i, results[i], want)
		}
	}
	if code != report.Failed {
		t.Errorf("exit code %d", code)
	}
}
