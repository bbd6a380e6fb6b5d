package formats

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
)

// A gzipReader unpacks one member after another. Like gzip itself, it takes
// zeros after the last one for the padding of a tape or a block device.
type gzipReader struct {
	packed *bufio.Reader
	member gzip.Reader
	err    error
}

func newGzipReader(packed *bufio.Reader) (*gzipReader, error) {
	g := &gzipReader{packed: packed}
	return g, g.openMember()
}

func (g *gzipReader) openMember() error {
	err := g.member.Reset(g.packed)
	g.member.Multistream(false)
	return err
}

func (g *gzipReader) Read(p []byte) (int, error) {
	n := 0
	for n == 0 && g.err == nil && len(p) > 0 {
		n, g.err = g.member.Read(p)
		if errors.Is(g.err, io.EOF) {
			g.err = g.nextMember()
		}
	}
	if errors.Is(g.err, gzip.ErrChecksum) {
		g.err = errors.New("the gzip file is damaged: its checksum does not match")
	}
	return n, g.err
}

// nextMember returns io.EOF if there is none.
func (g *gzipReader) nextMember() error {
	head, err := g.packed.Peek(1)
	if err != nil {
		return err
	}
	if head[0] == gzipMagic[0] {
		return g.openMember()
	}
	for {
		b, err := g.packed.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			return errors.New("other data follow the end of the gzip file")
		}
	}
}

const gzipMagic = "\x1f\x8b"

// skipRest is for a reader that stops before the end of the text. Gzip's
// checksum comes last, and until it is seen nothing that was read is sure.
func (s *Source) skipRest() error {
	if s.stop != nil && !errors.Is(s.stop, errNotText) {
		return s.err()
	}
	if _, err := io.Copy(io.Discard, s.text); err != nil {
		return s.errorAt(0, "%s", readFault(err))
	}
	s.stop = io.EOF
	return nil
}
