// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Write replaces path with what write produces, compressed if path ends in .gz.
// After an error, path is as it was. A device or pipe is written in place.
func Write(path string, write func(io.Writer) error) error {
	if strings.HasSuffix(path, ".gz") {
		write = compressed(write)
	}
	target, existing := resolve(path)
	var err error
	if existing != nil && !existing.Mode().IsRegular() {
		err = writeInPlace(path, write)
	} else {
		err = replace(target, existing, write)
	}
	return describe(path, err)
}

// Probe reports why Write would fail on path, so that a long run is not lost to a typo.
func Probe(path string) error {
	target, existing := resolve(path)
	if existing != nil && existing.IsDir() {
		return describe(path, errors.New("it is a folder"))
	}
	if existing != nil && !existing.Mode().IsRegular() {
		return nil
	}
	file, err := createBeside(target)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

// describe names path, and not the temporary file, in an error.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// resolve follows links, so that a rename replaces the file and not the link.
func resolve(path string) (target string, existing fs.FileInfo) {
	existing, err := os.Stat(path)
	if err != nil {
		return path, nil
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		return path, existing
	}
	return target, existing
}

func compressed(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		zipped := gzip.NewWriter(w)
		if err := write(zipped); err != nil {
			return err
		}
		return zipped.Close()
	}
}

// createBeside is os.CreateTemp with the permissions of an ordinary new file.
func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".conecert-%016x.tmp", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

func replace(path string, existing fs.FileInfo, write func(io.Writer) error) error {
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	err = write(file)
	if err == nil && existing != nil {
		// The old content must not give way to new content that a crash could still lose.
		err = errors.Join(file.Chmod(existing.Mode().Perm()), file.Sync())
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}
