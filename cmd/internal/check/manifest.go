package check

import (
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/conecert/conecert/formats"
)

// readManifest returns a request for each line that is not blank or a comment. A line
// holds the arguments of one check, and its paths start at the manifest's folder.
func readManifest(path string, shared Request) ([]*Request, error) {
	const mostBytes = 64 << 20 // about half a million lines
	source, err := formats.Open(path, shared.Stdin)
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	text, err := io.ReadAll(io.LimitReader(source, mostBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > mostBytes {
		return nil, fmt.Errorf("%s: the manifest is past the limit of %d MiB", path, mostBytes>>20)
	}
	shared.folder, _ = filepath.Split(path)
	var requests []*Request
	number := 0
	// A bare carriage return ends a line too, or a comment would swallow all that follows it.
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text))) {
		number++
		r, err := readManifestLine(line, shared)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, number, err)
		}
		if r != nil {
			requests = append(requests, r)
		}
	}
	if len(requests) == 0 {
		return nil, fmt.Errorf("%s: the manifest lists no certificate", path)
	}
	return requests, nil
}

// readManifestLine adds the line's arguments to r. It returns nil for a line that has none.
func readManifestLine(line string, r Request) (*Request, error) {
	words, err := splitWords(line)
	if err != nil || len(words) == 0 {
		return nil, err
	}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	r.addFlags(flags)
	flags.StringVar(&r.Format, "format", r.Format, "")
	paths, err := ParseInterspersed(flags, words)
	if err != nil {
		return nil, err
	}
	if len(paths) != 1 {
		return nil, fmt.Errorf("a line names one certificate, not %d; quote a value that has blanks", len(paths))
	}
	r.Certificate = paths[0]
	_, err = r.options()
	return &r, err
}
