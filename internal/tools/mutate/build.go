package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed probe.go.txt
var probe string

// linesOf runs a command in a folder, and returns the lines that it prints.
func linesOf(folder, program string, args ...string) ([]string, error) {
	var stderr bytes.Buffer
	command := exec.Command(program, args...)
	command.Dir, command.Stderr = folder, &stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w: %s", program, args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' }), nil
}

func goList(format string, packages []string) ([]string, error) {
	return linesOf(".", "go", append([]string{"list", "-f", format}, packages...)...)
}

// sourceFiles lists the files that the packages are built from, relative to the working folder.
func sourceFiles(packages []string) ([]string, error) {
	paths, err := goList("{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}", packages)
	if err != nil {
		return nil, err
	}
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	for i := range paths {
		paths[i], err = filepath.Rel(here, paths[i])
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// writeOverlay returns the path of a file that has the go command compile the instrumented sources.
func writeOverlay(sources []sourceFile, scratch string) (string, error) {
	count := 0
	for _, file := range sources {
		count += len(file.mutants)
	}
	texts := map[string][]byte{}
	for _, file := range sources {
		texts[file.path] = file.instrumented
		probePath := filepath.Join(filepath.Dir(file.path), "mutate_probe.go")
		texts[probePath] = fmt.Appendf(nil, "package %s\n%sconst mutantCount = %d\n", file.packageName, probe, count)
	}
	replacements := map[string]string{}
	for path, text := range texts {
		replacement := filepath.Join(scratch, fmt.Sprint(len(replacements), ".go"))
		replacements[path] = replacement
		err := os.WriteFile(replacement, text, 0o600)
		if err != nil {
			return "", err
		}
	}
	overlay, err := json.Marshal(struct{ Replace map[string]string }{replacements})
	if err != nil {
		return "", err
	}
	path := filepath.Join(scratch, "overlay.json")
	return path, os.WriteFile(path, overlay, 0o600)
}

// buildTests compiles one program for each of the packages, and lists its top-level tests that match the pattern.
func buildTests(sources []sourceFile, packages []string, pattern, scratch string) ([]test, error) {
	overlay, err := writeOverlay(sources, scratch)
	if err != nil {
		return nil, err
	}
	folders, err := goList("{{if or .TestGoFiles .XTestGoFiles}}{{.Dir}}{{end}}", packages)
	if err != nil {
		return nil, err
	}
	var tests []test
	for i, folder := range folders {
		program := filepath.Join(scratch, fmt.Sprint(i, ".test"))
		_, err := linesOf(".", "go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", program, folder)
		if err != nil {
			return nil, err
		}
		names, err := linesOf(folder, program, "-test.list", cmp.Or(pattern, "."))
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if !strings.HasPrefix(name, "Benchmark") {
				tests = append(tests, test{program: program, folder: folder, name: name})
			}
		}
	}
	if len(tests) == 0 {
		return nil, errors.New("there is no test to run")
	}
	return tests, nil
}
