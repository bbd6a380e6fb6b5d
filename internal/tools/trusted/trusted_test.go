package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// sampleModule writes a small module with the layout of this one.
func sampleModule(t *testing.T) string {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/module.txtar")
	if err != nil {
		t.Fatal(err)
	}
	root := t.TempDir()
	if err := txtar.Write(archive, root); err != nil {
		t.Fatal(err)
	}
	return root
}

func TestAKindReachesItsOwnFilesAndNoOthers(t *testing.T) {
	code, err := load(sampleModule(t))
	if err != nil {
		t.Fatal(err)
	}
	const common = "certificates/body.go formats/open.go formats/read.go verify/verify.go "
	for i, own := range []string{
		"certificates/a.go certificates/a_validate.go exact/generic.go verify/a.go",
		"certificates/b.go exact/table.go exact/table_fill.go verify/b.go",
	} {
		want := map[string]bool{}
		for _, path := range strings.Fields(common + own) {
			want[path] = true
		}
		for _, f := range code.filesBehind(code.kinds[i]) {
			if !want[f.path] {
				t.Errorf("kind %s reaches %s", code.kinds[i].name, f.path)
			}
			delete(want, f.path)
		}
		for path := range want {
			t.Errorf("kind %s misses %s", code.kinds[i].name, path)
		}
	}
}

func TestOnlyLinesOfCodeCount(t *testing.T) {
	const source = "// Package p.\npackage p\n\n/* a\nb */\nvar s = `x\n\n// y`\n\nfunc f() { // z\n}\n"
	if got := linesOfCode([]byte(source)); got != 6 {
		t.Errorf("got %d lines, want 6", got)
	}
}

func TestThePageIsCheckedAndRewritten(t *testing.T) {
	root := sampleModule(t)
	err := run(root, []string{"-check"}, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "out of date") {
		t.Fatalf("the stale page gave %v", err)
	}
	for _, args := range [][]string{nil, {"-check"}} {
		if err := run(root, args, io.Discard); err != nil {
			t.Fatalf("%v: %v", args, err)
		}
	}
	got, _ := os.ReadFile(filepath.Join(root, page))
	want, err := os.ReadFile(filepath.Join(root, "want.md"))
	if err != nil || string(got) != string(want) {
		t.Errorf("got\n%s\nwant\n%s\n%v", got, want, err)
	}
}

func TestAPageWithoutMarksIsLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, []byte(beginMark+"text\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := updatePage(path, "tables", false)
	text, _ := os.ReadFile(path)
	if err == nil || string(text) != beginMark+"text\n" {
		t.Errorf("got %v and %q", err, text)
	}
}

func TestThousandsAreSeparated(t *testing.T) {
	if got := tableRow("a", 999, 12045); got != "| a | 999 | 12,045 |\n" {
		t.Errorf("got %q", got)
	}
}
