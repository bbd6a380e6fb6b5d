package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// sourceFiles lists the files that the packages are built from, relative to the working folder.
func sourceFiles(packages []string) ([]string, error) {
	const eachFile = "{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}"
	var stderr bytes.Buffer
	list := exec.Command("go", append([]string{"list", "-f", eachFile}, packages...)...)
	list.Stderr = &stderr
	listing, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	var paths []string
	for line := range strings.Lines(string(listing)) {
		path, err := filepath.Rel(here, strings.TrimSpace(line))
		if err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// A tester runs go test.
type tester struct {
	packages []string // if empty, the package of the mutant
	selected string
	timeout  time.Duration
}

// An outcome is what the tests made of a mutant.
type outcome string

const (
	survived outcome = "survived"
	failed   outcome = "failed"
	timedOut outcome = "timed out"
	broken   outcome = "did not compile"
)

// tryAll prints the mutants that no test noticed to stdout, and its progress to stderr.
func (t tester) tryAll(mutants []mutant, stdout, stderr io.Writer) error {
	err := t.checkUnmutated(mutants)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "conecert-mutate-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	counts := map[outcome]int{}
	for i, m := range mutants {
		result, err := t.try(m, scratch)
		if err != nil {
			return err
		}
		counts[result]++
		_, _ = fmt.Fprintf(stderr, "%d/%d %s: %s\n", i+1, len(mutants), result, m.at)
		if result == survived || result == broken {
			_, _ = fmt.Fprintln(stdout, m)
		}
	}
	_, _ = fmt.Fprintf(stderr, "%d mutants: %d failed, %d timed out, %d survived, %d did not compile\n",
		len(mutants), counts[failed], counts[timedOut], counts[survived], counts[broken])
	if counts[survived]+counts[broken] > 0 {
		return errSurvivors
	}
	return nil
}

// checkUnmutated is needed because a test that always fails would seem to notice every mutant.
func (t tester) checkUnmutated(mutants []mutant) error {
	var packages []string
	for _, m := range mutants {
		packages = append(packages, t.packagesFor(m)...)
	}
	slices.Sort(packages)
	result, output, err := t.test(slices.Compact(packages))
	if err == nil && result != survived {
		return fmt.Errorf("the tests do not pass as they are:\n%s", output)
	}
	return err
}

func (t tester) packagesFor(m mutant) []string {
	if len(t.packages) > 0 {
		return t.packages
	}
	return []string{"./" + filepath.ToSlash(filepath.Dir(m.at.Filename))}
}

func (t tester) try(m mutant, scratch string) (outcome, error) {
	mutated, overlay := filepath.Join(scratch, "mutant.go"), filepath.Join(scratch, "overlay.json")
	replacements, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{m.at.Filename: mutated}})
	if err != nil {
		return "", err
	}
	err = errors.Join(os.WriteFile(mutated, m.text(), 0o600), os.WriteFile(overlay, replacements, 0o600))
	if err != nil {
		return "", err
	}
	result, _, err := t.test(t.packagesFor(m), "-overlay", overlay)
	return result, err
}

func (t tester) test(packages []string, flags ...string) (outcome, []byte, error) {
	// vet could object to a mutant that no test notices.
	args := []string{"test", "-failfast", "-vet=off", "-timeout", t.timeout.String(), "-run", t.selected}
	output, err := exec.Command("go", slices.Concat(args, flags, packages)...).CombinedOutput()
	says := func(text string) bool { return bytes.Contains(output, []byte(text)) }
	switch {
	case err == nil:
		return survived, output, nil
	case says("[build failed]") || says("[setup failed]"):
		return broken, output, nil
	case says("panic: test timed out"):
		return timedOut, output, nil
	case says("FAIL"):
		return failed, output, nil
	}
	return "", output, fmt.Errorf("go test: %w\n%s", err, output)
}
