package check

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
)

// ErrTooLarge means that Load refused a file for its size.
var ErrTooLarge = errors.New("reading it needs more memory than the limit")

// Load reads a certificate, plain or compressed, from path or, for "-", from stdin.
func Load(path string, stdin io.Reader, maxMemory int64) (*certificates.Certificate, error) {
	source, err := formats.Open(path, stdin)
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	const memoryPerByte = 8 // decoded numbers take more room than their text
	most := maxMemory / memoryPerByte
	data, err := io.ReadAll(io.LimitReader(source, most+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > most {
		return nil, fmt.Errorf("%s: %w of %d MB (--max-memory)", path, ErrTooLarge, maxMemory/1e6)
	}
	certificate, err := certificates.Decode(data)
	syntax := new(certificates.SyntaxError)
	switch text := bytes.TrimSpace(data); {
	case !errors.As(err, &syntax):
		return certificate, err
	case len(text) == 0:
		return nil, fmt.Errorf("%s: the file is empty", path)
	case text[0] != '{':
		return nil, fmt.Errorf("%s:%d:%d: %s; a certificate is the JSON file that -o writes", path, syntax.Line, syntax.Column, syntax.Cause)
	}
	return nil, fmt.Errorf("%s:%d:%d: %s", path, syntax.Line, syntax.Column, syntax.Cause)
}
