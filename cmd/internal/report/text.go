package report

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// steers reports whether a character could forge a line, or steer a terminal.
func steers(c rune) bool {
	return unicode.IsControl(c) || c >= utf8.RuneSelf && unicode.In(c, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Printable replaces such characters, and bytes that are not UTF-8.
// All text that may come from a file or its name goes through it.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		if steers(c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// printableJSON escapes those that JSON lets stand in a string. The value stays the same.
func printableJSON(encoded []byte) []byte {
	if !bytes.ContainsFunc(encoded, steers) {
		return encoded
	}
	var out []byte
	for _, c := range string(encoded) {
		if steers(c) {
			out = fmt.Appendf(out, `\u%04x`, c)
		} else {
			out = utf8.AppendRune(out, c)
		}
	}
	return out
}

// Say prints a message as one line, after the word that says whose it is.
func Say(stderr io.Writer, speaker, message string) {
	_, _ = fmt.Fprintf(stderr, "%s: %s\n", speaker, Printable(message)) // there is nowhere to report a failure
}

// Messages returns the text of err, or of each of its parts if errors.Join made it.
func Messages(err error) []string {
	joined, hasParts := err.(interface{ Unwrap() []error })
	if !hasParts {
		return []string{err.Error()}
	}
	var parts []string
	for _, part := range joined.Unwrap() {
		parts = append(parts, Messages(part)...)
	}
	if strings.Join(parts, "\n") != err.Error() {
		return []string{err.Error()}
	}
	return parts
}
