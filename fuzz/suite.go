// Package fuzz runs seeded gopter properties over exact numbers.
//
// It holds conecert's own properties and exports their runner and generators,
// so that other conjectures can be kept under test in the same way. Three
// environment variables turn the quick default run into a deep one:
//
//	CONECERT_FUZZ_SEED   an integer, or "random"; default 1
//	CONECERT_FUZZ_COUNT  decided cases a property; default 100
//	CONECERT_FUZZ_SIZE   the largest size of a case, such as a matrix order; default 8
package fuzz

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
)

const (
	defaultCount = 100
	defaultSize  = 8
	// A false twin gets this many tries at least, so that a short run does not fail it.
	twinTries = 2000
	// A property fails with more undecided cases than this, for each decided one.
	undecidedRatio = 0.25
	undecidedLabel = "conecert: undecided"
)

// A Suite runs the properties of one test. Each runs at once, on random numbers
// that depend only on the seed and its name. Make one with NewSuite: the zero
// value has no test to report to, and panics.
type Suite struct {
	t           testing.TB
	seed        int64
	count, size int
	askedCount  int // the count before Costly
	names       map[string]bool
}

// NewSuite returns a suite that reports to t, configured by the environment.
func NewSuite(t testing.TB) *Suite {
	t.Helper()
	s := &Suite{t: t, seed: rand.Int64(), names: map[string]bool{}}
	if os.Getenv("CONECERT_FUZZ_SEED") != "random" {
		s.seed = suiteSetting(t, "CONECERT_FUZZ_SEED", 1, 0)
	}
	s.count = int(suiteSetting(t, "CONECERT_FUZZ_COUNT", defaultCount, 1))
	s.askedCount = s.count
	s.size = int(suiteSetting(t, "CONECERT_FUZZ_SIZE", defaultSize, 1))
	return s
}

func suiteSetting(t testing.TB, name string, fallback, least int64) int64 {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return fallback
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil || value < least {
		t.Fatalf("%s=%q: want a whole number, at least %d", name, text, least)
	}
	return value
}

// Costly returns a view of s that runs factor times fewer cases, for slow properties.
func (s *Suite) Costly(factor int) *Suite {
	view := *s
	view.count = max(1, s.count/max(factor, 1))
	return &view
}

// Undecided is the result of a case that could be neither proved nor refuted.
// Return it in place of gopter.PropUndecided, which gopter's shrinking mistakes
// for a smaller failure, losing the counterexample.
func Undecided() *gopter.PropResult { return gopter.NewPropResult(true, undecidedLabel) }

// Holds fails the test if p has a counterexample, or if more than about a fifth
// of the cases are undecided. It prints the shrunk counterexample, as a file too if
// a command of conecert reads it, and the settings that repeat the run.
func (s *Suite) Holds(name string, p gopter.Prop) {
	s.t.Helper()
	result := s.check(name, p, s.count, s.size, undecidedRatio)
	if !result.Passed() {
		s.t.Errorf("%s: %s", name, s.describe(result))
		return
	}
	s.t.Logf("%s: %s", name, s.describe(result))
}

// Falsifies fails the test unless p has a counterexample, and returns its shrunk
// arguments. A property shows something only if a false twin of it is caught.
// A panic or an error in p is not a counterexample.
func (s *Suite) Falsifies(name string, p gopter.Prop) gopter.PropArgs {
	s.t.Helper()
	result := s.check(name, p, max(s.count, twinTries), max(s.size, defaultSize), 1)
	if result.Status != gopter.TestFailed {
		s.t.Errorf("%s should have been falsified: %s", name, s.describe(result))
		return nil
	}
	s.t.Logf("%s, as it must be: %s", name, s.describe(result))
	return result.Args
}

func (s *Suite) check(name string, p gopter.Prop, count, size int, discardRatio float64) *gopter.TestResult {
	s.t.Helper()
	if s.names[name] {
		s.t.Fatalf("two properties are named %q", name)
	}
	s.names[name] = true
	if p == nil {
		return &gopter.TestResult{Status: gopter.TestError, Error: errors.New("the property is nil")}
	}
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name))
	parameters := gopter.DefaultTestParametersWithSeed(s.seed ^ int64(hash.Sum64()))
	parameters.MinSuccessfulTests, parameters.MaxDiscardRatio = count, discardRatio
	tried := 0
	return gopter.Prop(func(g *gopter.GenParameters) *gopter.PropResult {
		// Sizes cycle downward, so that even a short run meets the largest.
		result := p(g.WithSize(size - tried%size))
		tried++
		if result.Success() && slices.Contains(result.Labels, undecidedLabel) {
			return &gopter.PropResult{Status: gopter.PropUndecided}
		}
		return result
	}).Check(parameters)
}

func (s *Suite) describe(result *gopter.TestResult) string {
	var remarks, refutations []string
	for _, label := range result.Labels {
		if strings.HasPrefix(label, refutationLabel) {
			refutations = append(refutations, label)
		} else {
			remarks = append(remarks, label)
		}
	}
	outcome := "passed"
	switch result.Status {
	case gopter.TestFailed:
		outcome = strings.TrimSpace("falsified " + strings.Join(remarks, "; "))
	case gopter.TestExhausted:
		outcome = "too many cases are undecided"
	case gopter.TestError:
		outcome = fmt.Sprintf("%v\n%s", result.Error, result.ErrorStack)
	}
	lines := []string{fmt.Sprintf("%s (%d cases held, %d undecided, seed %d)", outcome, result.Succeeded, result.Discarded, s.seed)}
	if result.Passed() {
		return lines[0]
	}
	for i, arg := range result.Args {
		text := arg.ArgFormatted
		// What was refuted need not be an argument, and then says more than they do.
		if file, purpose, ok := fileOf(arg.Arg); ok && refutations == nil {
			text = purpose + ":\n" + file.script()
		}
		lines = append(lines, fmt.Sprintf("argument %d, shrunk %d times: %s", i+1, arg.Shrinks, text))
	}
	return strings.Join(slices.Concat(lines, refutations, []string{"to repeat: " + s.command()}), "\n")
}

// command returns the shell command that runs the same cases, in the folder of the test.
func (s *Suite) command() string {
	test, _, _ := strings.Cut(s.t.Name(), "/")
	return fmt.Sprintf("CONECERT_FUZZ_SEED=%d CONECERT_FUZZ_COUNT=%d CONECERT_FUZZ_SIZE=%d go test -run '^%s$'", s.seed, s.askedCount, s.size, test)
}
