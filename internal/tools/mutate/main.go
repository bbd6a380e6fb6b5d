// Command mutate disables each condition of some packages in turn, runs the
// tests, and prints each such mutant that no test notices. It changes no file.
//
//	go run ./internal/tools/mutate -tests ./verify/... ./verify/internal/psd > survivors.txt
//	go run ./internal/tools/mutate -tests ./verify/... -only survivors.txt ./verify/internal/psd
//
// It compiles the tests once, with a switch at every condition, and records
// which tests meet a condition with the value that its mutant would change.
// Only those can notice the mutant, so it runs only those, the quickest first.
// It needs sh, to limit their memory and processor time, and exits with 1 if a
// mutant survives.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

var errSurvivors = errors.New("the tests do not notice every mutant")

func main() {
	err := run(os.Args[1:], os.Stdout, os.Stderr)
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "mutate:", err)
	if errors.Is(err, errSurvivors) {
		os.Exit(1)
	}
	os.Exit(2)
}

func run(args []string, stdout, stderr io.Writer) error {
	flags := flag.NewFlagSet("mutate [flags] PACKAGE...", flag.ContinueOnError)
	flags.SetOutput(stderr)
	files := flags.String("files", "", "mutate only the files whose path matches this `regexp`")
	only := flags.String("only", "", "try only the mutants in this `file`, the output of an earlier run")
	list := flags.Bool("list", false, "print the mutants, and run nothing")
	tests := flags.String("tests", "", "the `packages` to test, separated by spaces (default those that are mutated)")
	selected := flags.String("run", "", "run only the tests that match this `regexp`")
	timeout := flags.Duration("timeout", 2*time.Minute, "for one test, by the clock; a mutant that passes it counts as noticed")
	err := flags.Parse(args)
	if err != nil {
		return err
	}
	if flags.NArg() == 0 {
		return errors.New("name a package; see -help")
	}
	sources, err := instrumentAll(flags.Args(), *files)
	if err != nil {
		return err
	}
	var mutants []mutant
	for _, file := range sources {
		mutants = append(mutants, file.mutants...)
	}
	if *only != "" {
		mutants, err = keepListed(mutants, *only)
		if err != nil {
			return err
		}
	}
	if *list {
		for _, m := range mutants {
			_, _ = fmt.Fprintln(stdout, m)
		}
		return nil
	}
	scratch, err := os.MkdirTemp("", "conecert-mutate-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	tested := strings.Fields(*tests)
	if len(tested) == 0 {
		tested = flags.Args()
	}
	built, err := buildTests(sources, tested, *selected, scratch)
	if err != nil {
		return err
	}
	t := tester{timeout: *timeout}
	err = t.record(built, filepath.Join(scratch, "reached"))
	if err != nil {
		return err
	}
	return t.tryAll(mutants, stdout, stderr)
}

// instrumentAll returns those files of the packages whose path matches the pattern.
func instrumentAll(packages []string, pattern string) ([]sourceFile, error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return nil, err
	}
	paths, err := sourceFiles(packages)
	if err != nil {
		return nil, err
	}
	var files []sourceFile
	count := 0
	for _, path := range paths {
		if !wanted.MatchString(filepath.ToSlash(path)) {
			continue
		}
		source, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		file, err := instrument(path, source, count)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
		count += len(file.mutants)
	}
	if count == 0 {
		return nil, errors.New("those files have no condition")
	}
	return files, nil
}

var lineAndColumn = regexp.MustCompile(`\.go:\d+:\d+:`)

// keepListed ignores a position that no longer fits, since a file may be edited between two runs.
func keepListed(mutants []mutant, path string) ([]mutant, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	exists, listed := map[string]bool{}, map[string]bool{}
	for _, m := range mutants {
		exists[m.String()] = true
	}
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if !exists[line] {
			line = lineAndColumn.ReplaceAllString(line, "")
		}
		listed[line] = true
	}
	mutants = slices.DeleteFunc(mutants, func(m mutant) bool {
		return !listed[m.String()] && !listed[lineAndColumn.ReplaceAllString(m.String(), "")]
	})
	if len(mutants) == 0 {
		return nil, fmt.Errorf("%s lists no mutant of those files", path)
	}
	return mutants, nil
}
