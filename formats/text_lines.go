package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// lineAt finds the line that begins offset bytes into the unconsumed text, and
// the offset of the line after it. Lines end in LF, CRLF or CR. A line that a
// read fault cut short is no line.
func (s *Source) lineAt(offset int) (line []byte, next int, ok bool) {
	for end := offset; ; {
		text := s.buf[s.start:]
		for end < len(text) && (text[end] > '\r' || text[end] != '\n' && text[end] != '\r') {
			end++
		}
		undecided := end == len(text) || end == len(text)-1 && text[end] == '\r'
		if undecided && s.fill() {
			continue
		}
		text = s.buf[s.start:]
		switch {
		case end == len(text):
			return text[offset:], end, end > offset && errors.Is(s.stop, io.EOF)
		case text[end] == '\r' && end+1 < len(text) && text[end+1] == '\n':
			return text[offset:end], end + 2, true
		}
		return text[offset:end], end + 1, true
	}
}

// nextLine consumes the next line that is not blank and returns it without the
// blanks around it. The bytes last until the next call on s. After ok is false,
// the caller must ask s.err whether the input really ended.
func (s *Source) nextLine() (line []byte, ok bool) {
	line, ok = s.nextRawLine()
	return bytes.TrimSpace(line), ok
}

// nextUncommented is nextLine, skipping the lines that start with mark.
func (s *Source) nextUncommented(mark byte) (line []byte, ok bool) {
	line, ok = s.nextLine()
	for ok && line[0] == mark {
		line, ok = s.nextLine()
	}
	return line, ok
}

// nextRawLine is nextLine for formats in which a leading tab means something.
func (s *Source) nextRawLine() (line []byte, ok bool) {
	for {
		line, next, ok := s.lineAt(0)
		if !ok {
			return nil, false
		}
		s.start += next
		s.line++
		if len(bytes.TrimSpace(line)) > 0 {
			return line, true
		}
	}
}

// peekLines returns up to n of the lines that nextLine will return.
func (s *Source) peekLines(n int) []string {
	var lines []string
	for offset := 0; len(lines) < n; {
		line, next, ok := s.lineAt(offset)
		if !ok {
			break
		}
		if line = bytes.TrimSpace(line); len(line) > 0 {
			lines = append(lines, string(line))
		}
		offset = next
	}
	return lines
}

// fork returns a copy of s that can read the rest of the input without
// consuming it. The whole input is then held in memory.
func (s *Source) fork() *Source {
	for s.stop == nil {
		s.fill()
	}
	trial := *s
	trial.notes = nil
	return &trial
}

// err returns the fault that ended the input early, or nil.
func (s *Source) err() error {
	if s.stop == nil || errors.Is(s.stop, io.EOF) {
		return nil
	}
	return s.errorAt(s.line+1, "%s", readFault(s.stop))
}

// errorf reports a fault in the line that was read last.
func (s *Source) errorf(format string, args ...any) error {
	return s.errorAt(s.line, format, args...)
}

// endedBefore is the error for an input that ends where what is expected.
func (s *Source) endedBefore(what string) error {
	if err := s.err(); err != nil {
		return err
	}
	if s.line == 0 {
		return s.errorf("the file is empty")
	}
	return s.errorf("the file ends before %s", what)
}

func (s *Source) notef(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// noteOnce keeps the notes on a long stream from growing.
func (s *Source) noteOnce(note string) {
	if !slices.Contains(s.notes, note) {
		s.notes = append(s.notes, note)
	}
}

// hasExtension reports whether the name, less any ".gz", ends in one of the
// lower-case extensions.
func (s *Source) hasExtension(extensions ...string) bool {
	name := strings.TrimSuffix(strings.ToLower(s.name), ".gz")
	return slices.ContainsFunc(extensions, func(e string) bool { return strings.HasSuffix(name, e) })
}
