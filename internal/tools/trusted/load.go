package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

// A program is the part of the module that conecert-check is built from, with its types.
type program struct {
	root, module string
	fileSet      *token.FileSet
	info         *types.Info
	packages     map[string]*types.Package // by import path
	files        []*file
	entries      []types.Object
	kinds        []kind
}

// A file is a Go file of the program.
type file struct {
	path   string // from the root of the module
	lines  int
	syntax *ast.File
}

// A listedPackage is what go list says of a package.
type listedPackage struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
	Standard                bool
}

func load(folder string) (*program, error) {
	answer, err := goList(folder, "-m", "-f", "{{.Path}} {{.Dir}}")
	if err != nil {
		return nil, err
	}
	p := &program{
		fileSet:  token.NewFileSet(),
		info:     &types.Info{Uses: map[*ast.Ident]types.Object{}, Types: map[ast.Expr]types.TypeAndValue{}},
		packages: map[string]*types.Package{},
	}
	p.module, p.root, _ = strings.Cut(strings.TrimSpace(string(answer)), " ")
	listing, err := goList(p.root, "-deps", "-export", "-json", "./cmd/conecert-check")
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	standard := importer.ForCompiler(p.fileSet, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	// Each package is listed after all that it imports.
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var listed listedPackage
		err = decoder.Decode(&listed)
		if err != nil {
			return nil, err
		}
		if listed.Standard {
			exports[listed.ImportPath] = listed.Export
			continue
		}
		err = p.add(listed, standard)
		if err != nil {
			return nil, err
		}
	}
	p.entries, err = p.findEntries()
	if err != nil {
		return nil, err
	}
	p.kinds, err = p.findKinds()
	return p, err
}

func goList(folder string, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command("go", append([]string{"list"}, args...)...)
	cmd.Dir, cmd.Stderr = folder, &stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	return output, nil
}

// add parses a package of the module and checks its types.
func (p *program) add(listed listedPackage, standard types.Importer) error {
	folder := strings.TrimPrefix(listed.ImportPath, p.module+"/")
	var trees []*ast.File
	for _, name := range listed.GoFiles {
		source, err := os.ReadFile(filepath.Join(listed.Dir, name))
		if err != nil {
			return err
		}
		tree, err := parser.ParseFile(p.fileSet, path.Join(folder, name), source, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		trees = append(trees, tree)
		p.files = append(p.files, &file{path.Join(folder, name), linesOfCode(source), tree})
	}
	config := types.Config{Importer: sourceFirst{p.packages, standard}}
	checked, err := config.Check(listed.ImportPath, p.fileSet, trees, p.info)
	p.packages[listed.ImportPath] = checked
	return err
}

// sourceFirst imports the packages that were checked from their source, whose objects have positions in it.
type sourceFirst struct {
	checked  map[string]*types.Package
	standard types.Importer
}

func (s sourceFirst) Import(path string) (*types.Package, error) {
	if s.checked[path] != nil {
		return s.checked[path], nil
	}
	return s.standard.Import(path)
}

// linesOfCode counts the lines that hold part of a token.
func linesOfCode(source []byte) int {
	positions := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(positions, source, nil, 0)
	lines := map[int]bool{}
	for {
		at, kind, text := s.Scan()
		if kind == token.EOF {
			return len(lines)
		}
		lines[positions.Line(at)] = true
		if kind == token.STRING {
			for further := range strings.Count(text, "\n") {
				lines[positions.Line(at)+1+further] = true
			}
		}
	}
}
