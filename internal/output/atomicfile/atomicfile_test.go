package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func TestAFailedWriteLeavesTheOldFileAlone(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "proof.json")
	if err := errors.Join(Write(path, writing("old", nil)), Probe(path)); err != nil {
		t.Fatal(err)
	}
	full := errors.New("the disk is full")
	if err := Write(path, writing("half", full)); !errors.Is(err, full) {
		t.Fatalf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); string(content) != "old" || len(files) != 1 {
		t.Errorf("the file holds %q, among %d files", content, len(files))
	}
}

func TestALinkStaysALink(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	if err := Write(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(target)
	if info, _ := os.Stat(target); string(content) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target holds %q with mode %v", content, info.Mode())
	}
}

func TestProbeRefusesFoldersAndMissingFolders(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "proof.json")} {
		if Probe(path) == nil {
			t.Errorf("%s passes", path)
		}
	}
}

func TestAbandonLeavesNoTemporaryFile(t *testing.T) {
	defer func() { temporaries = map[string]bool{} }()
	folder := t.TempDir()
	err := Write(filepath.Join(folder, "proof.json"), func(io.Writer) error {
		Abandon()
		if files, _ := os.ReadDir(folder); len(files) > 0 {
			t.Errorf("%s is left", files[0].Name())
		}
		return nil
	})
	if err == nil || Probe(filepath.Join(folder, "later.json")) == nil {
		t.Error("a write has succeeded")
	}
}

func TestARepeatOnlyRenewsTheTimeAndAnyChangeIsWritten(t *testing.T) {
	path, long := filepath.Join(t.TempDir(), "proof.json"), strings.Repeat("x", 100_000)
	if err := errors.Join(Write(path, writing(long+"a", nil)), os.Chtimes(path, time.Time{}, time.Unix(1, 0))); err != nil {
		t.Fatal(err)
	}
	before, _ := os.Stat(path)
	for _, text := range []string{long + "a", long + "b"} {
		if err := Write(path, writing(text, nil)); err != nil {
			t.Fatal(err)
		}
		content, _ := os.ReadFile(path)
		after, _ := os.Stat(path)
		files, _ := os.ReadDir(filepath.Dir(path))
		if string(content) != text || len(files) != 1 || !after.ModTime().After(before.ModTime()) || os.SameFile(before, after) != (text == long+"a") {
			t.Errorf("after writing the text that ends in %s", text[len(long):])
		}
	}
}
