// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"
)

// Write replaces path with what write produces, compressed if path ends in .gz. After an error, path is as
// it was. A link stays a link. A device, a pipe or a file that the process has open is added to, in place.
func Write(path string, write func(io.Writer) error) error {
	if strings.HasSuffix(path, ".gz") {
		write = compressed(write)
	}
	t, err := resolve(path)
	switch {
	case err != nil:
	case t.stream != nil:
		err = write(t.stream)
	case t.inPlace:
		err = writeInPlace(path, write)
	default:
		err = replace(t.path, t.existing, write)
	}
	return describe(path, err)
}

// Copy replaces the file to with the bytes and the permissions of the file from.
func Copy(from, to string) error {
	file, err := os.Open(from)
	if err != nil {
		return describe(to, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return describe(to, err)
	}
	return describe(to, replace(to, info, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	}))
}

// Probe reports why Write would fail on path, so that a long run is not lost to a typo.
func Probe(path string) error {
	t, err := resolve(path)
	if err != nil || t.inPlace {
		return describe(path, err)
	}
	file, err := createBeside(t.path)
	if err != nil {
		return describe(path, err)
	}
	defer discard(file.Name())
	return describe(path, file.Close())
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

func compressed(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		zipped := gzip.NewWriter(w)
		if err := write(zipped); err != nil {
			return err
		}
		return zipped.Close()
	}
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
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
	defer discard(file.Name())
	err = write(file)
	if err == nil && existing != nil && isRepeat(file, path, existing) && os.Chtimes(path, time.Time{}, time.Now()) == nil {
		return file.Close()
	}
	if err == nil && existing != nil {
		// The old content must not give way to new content that a crash could still lose.
		err = errors.Join(file.Chmod(existing.Mode().Perm()), file.Sync())
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	return err
}

// isRepeat reports whether path is still the existing file, and has the content of the new one. That spares the wait for the disk.
func isRepeat(file *os.File, path string, existing fs.FileInfo) bool {
	now, err := os.Lstat(path)
	written, writtenErr := file.Stat()
	if err != nil || writtenErr != nil || !os.SameFile(now, existing) || now.Size() != written.Size() {
		return false
	}
	old, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = old.Close() }() // it was only read
	const chunk = 1 << 15
	a, b := make([]byte, chunk), make([]byte, chunk)
	for at := int64(0); at < now.Size(); at += chunk {
		n := min(chunk, now.Size()-at)
		_, oldErr := old.ReadAt(a[:n], at)
		_, newErr := file.ReadAt(b[:n], at)
		if oldErr != nil || newErr != nil || !bytes.Equal(a[:n], b[:n]) {
			return false
		}
	}
	return true
}
