package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/conecert/conecert/"

// trusted lists the packages that a referee must read, each with the others that it may import.
var trusted = map[string][]string{
	"exact":               {},
	"internal/run":        {},
	"certificates":        {"exact"},
	"verify":              {"exact", "certificates"},
	"formats":             {"exact", "certificates"},
	"cmd/internal/report": {"exact", "certificates", "verify", "formats"},
	"cmd/internal/check":  {"exact", "certificates", "verify", "formats", "internal/run", "cmd/internal/report"},
	"cmd/conecert-check":  {"exact", "certificates", "verify", "formats", "internal/run", "cmd/internal/report", "cmd/internal/check"},
}

func TestTrustedPackagesDependOnlyOnEachOther(t *testing.T) {
	for name, allowed := range trusted {
		listing, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", module+name).Output()
		paths := strings.Fields(string(listing))
		if err != nil || !slices.Contains(paths, module+name) {
			t.Fatalf("go list %s: %q, %v", name, listing, err)
		}
		for _, path := range paths {
			if dependency := strings.TrimPrefix(path, module); dependency != name && !slices.Contains(allowed, dependency) {
				t.Errorf("%s depends on %s", name, path)
			}
		}
	}
}

// This test reads the files themselves, so that no build tag can hide one.
func TestTrustedPackagesArePlainGo(t *testing.T) {
	for name, allowed := range trusted {
		root := filepath.Join("..", "..", name)
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && path != root:
				return fs.SkipDir
			case entry.IsDir() || strings.HasSuffix(path, "_test.go") || strings.HasPrefix(entry.Name(), "."):
			case filepath.Ext(path) == ".go":
				checkImports(t, path, allowed)
			default:
				t.Errorf("%s is not a Go file", path)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func checkImports(t *testing.T, path string, allowed []string) {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range file.Imports {
		imported, err := strconv.Unquote(spec.Path.Value)
		first, _, _ := strings.Cut(imported, "/")
		isForeign := strings.Contains(first, ".") && !slices.Contains(allowed, strings.TrimPrefix(imported, module))
		if err != nil || isForeign || imported == "unsafe" || imported == "C" || imported == "plugin" {
			t.Errorf("%s imports %s", path, spec.Path.Value)
		}
	}
}
