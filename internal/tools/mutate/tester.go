package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A test is one top-level test of a compiled package.
type test struct {
	program, folder, name string
	cost                  time.Duration // its processor time without a mutant
}

// A tester runs tests, each in a process of its own.
type tester struct {
	timeout  time.Duration
	reaching map[int][]test // for the id of a mutant, the tests whose course it changes
}

// An outcome is what the tests made of a mutant.
type outcome string

const (
	failed    outcome = "failed"
	timedOut  outcome = "timed out"
	survived  outcome = "survived"
	unreached outcome = "not reached"
)

// record runs each test with no mutant, and notes which mutants it reaches. It
// stops at a test that fails, since that would seem to notice them all.
func (t *tester) record(tests []test, log string) error {
	t.reaching = map[int][]test{}
	for _, test := range tests {
		err := os.WriteFile(log, nil, 0o600)
		if err != nil {
			return err
		}
		command := t.command(test, "unlimited", "MUTATE_LOG="+log)
		output, err := command.CombinedOutput()
		if err != nil {
			return fmt.Errorf("%s of %s does not pass as it is: %w\n%s", test.name, test.folder, err, output)
		}
		test.cost = command.ProcessState.UserTime() + command.ProcessState.SystemTime()
		reached, err := os.ReadFile(log)
		if err != nil {
			return err
		}
		for field := range strings.FieldsSeq(string(reached)) {
			id, err := strconv.Atoi(field)
			if err != nil {
				return err
			}
			t.reaching[id] = append(t.reaching[id], test)
		}
	}
	return nil
}

// tryAll prints the mutants that no test noticed to stdout, and its progress to stderr.
func (t *tester) tryAll(mutants []mutant, stdout, stderr io.Writer) error {
	counts := map[outcome]int{}
	for i, m := range mutants {
		result, err := t.try(m)
		if err != nil {
			return err
		}
		counts[result]++
		_, _ = fmt.Fprintf(stderr, "%d/%d %s: %s\n", i+1, len(mutants), result, m)
		if result == survived || result == unreached {
			_, _ = fmt.Fprintln(stdout, m)
		}
	}
	_, _ = fmt.Fprintf(stderr, "%d mutants: %d failed, %d timed out, %d survived, %d not reached\n",
		len(mutants), counts[failed], counts[timedOut], counts[survived], counts[unreached])
	if counts[survived]+counts[unreached] > 0 {
		return errSurvivors
	}
	return nil
}

// try runs the tests that reach the mutant, the quickest first, until one fails.
func (t *tester) try(m mutant) (outcome, error) {
	tests := t.reaching[m.id]
	if len(tests) == 0 {
		return unreached, nil
	}
	slices.SortStableFunc(tests, func(a, b test) int { return cmp.Compare(a.cost, b.cost) })
	for _, test := range tests {
		// The limit is on processor time, so that a busy machine kills no mutant.
		seconds := 2 + int(10*test.cost.Seconds())
		output, err := t.command(test, strconv.Itoa(seconds), fmt.Sprint("MUTATE_ID=", m.id)).CombinedOutput()
		exit, hasRun := errors.AsType[*exec.ExitError](err)
		switch {
		case err == nil:
			continue
		case !hasRun:
			return "", err
		case !exit.Exited() || bytes.Contains(output, []byte("panic: test timed out")):
			return timedOut, nil
		}
		return failed, nil
	}
	return survived, nil
}

// command caps the memory at 4 GB, since a mutant may have lost a limit of its own.
func (t *tester) command(test test, seconds, setting string) *exec.Cmd {
	script := "ulimit -v 4000000; ulimit -t " + seconds + `; exec "$@"`
	command := exec.Command("sh", "-c", script, "sh", test.program,
		"-test.run", "^"+test.name+"$", "-test.failfast", "-test.timeout", t.timeout.String())
	command.Dir = test.folder
	command.Env = append(command.Environ(), setting)
	return command
}
