package formats

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// unreadable lists the openings of files that people take for text or for gzip.
var unreadable = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or a spreadsheet: unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel or Word file: save it as CSV or text"},
	{"\xfd7zX", "compressed with xz: unpack it, or use gzip"},
	{"BZh9", "compressed with bzip2: unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it, or use gzip"},
	{"\xff\xfe\x00\x00", "UTF-32 text: save it as UTF-8"},
}

// decodeText undoes gzip and UTF-16, and drops a byte order mark.
func decodeText(r io.Reader) (io.Reader, error) {
	in, head, err := peekMagic(r)
	if err == nil && bytes.HasPrefix(head, []byte(gzipMagic)) {
		if r, err = newGzipReader(in); err == nil {
			in, head, err = peekMagic(r)
		}
	}
	if err != nil {
		return nil, err
	}
	for _, u := range unreadable {
		if string(head) == u.magic {
			return nil, fmt.Errorf("this file is %s", u.advice)
		}
	}
	if order := utf16Order(head); order != nil {
		if in, head, err = peekMagic(&utf16Reader{in: in, order: order}); err != nil {
			return nil, err
		}
	}
	if bom := []byte("\ufeff"); bytes.HasPrefix(head, bom) {
		_, err = in.Discard(len(bom))
	}
	return in, err
}

func peekMagic(r io.Reader) (*bufio.Reader, []byte, error) {
	in := bufio.NewReader(r)
	head, err := in.Peek(1)
	if err == nil {
		// A pipe may send one short line and wait. No magic begins like such a line.
		head, _ = in.Peek(min(in.Buffered(), 4))
		if len(head) < 2 || head[len(head)-1] != '\n' || bytes.IndexByte(head, 0) >= 0 {
			head, err = in.Peek(4)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return in, head, err
}

// utf16Order knows UTF-16 by its byte order mark, or by two ASCII characters.
func utf16Order(head []byte) binary.ByteOrder {
	if len(head) < 2 {
		return nil
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		ascii := func(b []byte) bool { return len(b) >= 2 && order.Uint16(b) > 0 && order.Uint16(b) < utf8.RuneSelf }
		if order.Uint16(head) == 0xfeff || ascii(head) && ascii(head[2:]) {
			return order
		}
	}
	return nil
}

// utf16Reader converts UTF-16 to UTF-8.
type utf16Reader struct {
	in      *bufio.Reader
	order   binary.ByteOrder
	unit    [2]byte
	pending bytes.Buffer
	err     error
}

func (u *utf16Reader) Read(p []byte) (int, error) {
	// Stop at the end of what has arrived, so that a pipe is not waited for.
	for u.err == nil && (u.pending.Len() == 0 || u.pending.Len() < len(p) && u.in.Buffered() > 0) {
		r := u.nextUnit()
		if utf16.IsSurrogate(r) {
			r = utf16.DecodeRune(r, u.nextUnit())
			if r == utf8.RuneError {
				u.err = errors.New("the UTF-16 text is damaged")
			}
		}
		if u.err == nil {
			u.pending.WriteRune(r)
		}
	}
	if u.pending.Len() == 0 {
		return 0, u.err
	}
	return u.pending.Read(p)
}

func (u *utf16Reader) nextUnit() rune {
	if _, u.err = io.ReadFull(u.in, u.unit[:]); u.err != nil {
		return 0
	}
	return rune(u.order.Uint16(u.unit[:]))
}
