package floors

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/conecert/conecert/"

// A folder is what the files of one package say.
type folder struct {
	imports    []string // of the files that are not tests
	otherFiles []string // such as assembly
	hasCode    bool
	hasTests   bool
}

// readPackages reads the files themselves, so that no build tag can hide one. The keys are the folders' paths.
func readPackages(t *testing.T) map[string]*folder {
	t.Helper()
	root := os.DirFS("../../..")
	packages := map[string]*folder{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && isIgnoredByGo(entry.Name()):
			return fs.SkipDir
		case entry.IsDir():
			packages[name] = &folder{}
			return nil
		}
		return packages[path.Dir(name)].add(root, name)
	})
	if err != nil {
		t.Fatal(err)
	}
	for name, p := range packages {
		if !p.hasCode {
			delete(packages, name)
		}
	}
	return packages
}

func isIgnoredByGo(name string) bool {
	return name == "testdata" || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_")
}

func (p *folder) add(root fs.FS, name string) error {
	switch {
	case isIgnoredByGo(path.Base(name)):
		return nil
	case strings.HasSuffix(name, "_test.go"):
		p.hasTests = true
		return nil
	case path.Ext(name) != ".go":
		p.otherFiles = append(p.otherFiles, path.Base(name))
		return nil
	}
	p.hasCode = true
	text, err := fs.ReadFile(root, name)
	if err != nil {
		return err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
	if err != nil {
		return err
	}
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, "\"`")
		if !slices.Contains(p.imports, imported) {
			p.imports = append(p.imports, imported)
		}
	}
	return nil
}

// isForeign reports whether the path is in neither the standard library nor this module.
func isForeign(importPath string) bool {
	host, _, _ := strings.Cut(importPath, "/")
	return strings.Contains(host, ".") && !strings.HasPrefix(importPath, module)
}

// builtFrom returns the package and all of this module that it imports, directly or not.
func builtFrom(packages map[string]*folder, name string) []string {
	reached := []string{name}
	for i := 0; i < len(reached); i++ {
		for _, importPath := range packages[reached[i]].imports {
			imported, isOurs := strings.CutPrefix(importPath, module)
			if isOurs && !slices.Contains(reached, imported) {
				reached = append(reached, imported)
			}
		}
	}
	return reached
}
