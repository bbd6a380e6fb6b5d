package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A target is what a path leads to.
type target struct {
	path     string      // with no link in it, so that a rename replaces the file and not a link
	existing fs.FileInfo // nil if there is no file yet
	inPlace  bool        // it must not be replaced
	stream   *os.File    // standard output or error, if it is one of them
}

func resolve(path string) (target, error) {
	var t target
	existing, err := os.Stat(path)
	if err == nil {
		if existing.IsDir() {
			return t, errors.New("it is a folder")
		}
		t.existing, t.stream = existing, standardStream(existing)
		t.inPlace = t.stream != nil || !existing.Mode().IsRegular()
	}
	const mostLinks = 40 // as in Linux
	for range mostLinks {
		// Neither Dir nor Join will do here: they would cancel a ".." against a link before it.
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return t, err
		}
		t.path = filepath.Join(folder, name)
		t.inPlace = t.inPlace || listsOpenFiles(folder)
		next, err := os.Readlink(t.path)
		if t.inPlace || err != nil {
			return t, nil
		}
		path = next
		if !filepath.IsAbs(next) {
			path = folder + string(filepath.Separator) + next
		}
	}
	return t, errors.New("too many links")
}

// standardStream lets a write go through the stream itself, which keeps its place in a redirected file.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		info, err := stream.Stat()
		if err == nil && os.SameFile(info, file) {
			return stream
		}
	}
	return nil
}

func listsOpenFiles(folder string) bool {
	return folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && filepath.Base(folder) == "fd"
}

// Holds reports whether path has contents that Write would replace.
func Holds(path string) bool {
	t, err := resolve(path)
	return err == nil && !t.inPlace && t.existing != nil && t.existing.Size() > 0
}

// Replaces reports whether writing path would replace the file other, however the two are spelled. Neither need exist yet.
func Replaces(path, other string) bool {
	t, err := resolve(path)
	if err != nil || t.inPlace {
		return false
	}
	u, err := resolve(other)
	switch {
	case err != nil:
		return false
	case t.existing != nil || u.existing != nil:
		return os.SameFile(t.existing, u.existing)
	}
	folder, _ := os.Stat(filepath.Dir(t.path)) // SameFile is false for nil
	otherFolder, _ := os.Stat(filepath.Dir(u.path))
	return filepath.Base(t.path) == filepath.Base(u.path) && os.SameFile(folder, otherFolder)
}
