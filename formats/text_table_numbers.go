package formats

import (
	"math/big"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+([eE][-+]?\d+)?$`)
	thousands    = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// A markedCell is a cell with a decimal mark. The zero value is none.
type markedCell struct {
	line int
	text string
}

// isWord reports whether a cell is text, rather than a number, a damaged
// number or a program's mark for a missing one.
func isWord(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	isText := unicode.IsLetter(first) || first == utf8.RuneError && cell != "" ||
		!strings.ContainsFunc(cell, unicode.IsDigit) && strings.ContainsFunc(cell, unicode.IsLetter) && !strings.ContainsRune("#+-", first)
	return isText && !oneOf(strings.ToLower(cell), "nan inf infinity na n/a null none missing")
}

// value reads a cell as a number. It takes a decimal comma where commas do not
// separate cells; call checkDecimalMarks after the last one.
func (t *table) value(row record, cell string) (*big.Rat, error) {
	if cell == "" {
		return nil, t.errorAt(row.line, "a value is missing")
	}
	text := cell
	if rest, found := strings.CutPrefix(text, "−"); found {
		text = "-" + rest
	}
	switch {
	case strings.Contains(text, ",") && t.separator == ',':
		return nil, t.errorAt(row.line, "%s is not a number: where commas separate the fields, write a decimal point and no thousands mark", quote(cell))
	case strings.Contains(text, ",") && decimalComma.MatchString(text):
		if t.comma.line == 0 {
			t.comma = markedCell{row.line, cell}
		}
		if t.unambiguousComma.line == 0 && !thousands.MatchString(text) {
			t.unambiguousComma = markedCell{row.line, cell}
		}
		text = strings.Replace(text, ",", ".", 1)
	case t.point.line == 0 && strings.Contains(text, "."):
		t.point = markedCell{row.line, cell}
	}
	x, err := t.parseNumber([]byte(text))
	if err != nil {
		return nil, t.errorAt(row.line, "%v", err)
	}
	return x, nil
}

// checkDecimalMarks refuses a table in which a mark could separate thousands.
func (t *table) checkDecimalMarks() error {
	switch {
	case t.comma.line != 0 && t.point.line != 0:
		return t.errorAt(max(t.comma.line, t.point.line), "%s on line %d has a comma and %s on line %d a point: use one decimal mark, and no thousands mark",
			quote(t.comma.text), t.comma.line, quote(t.point.text), t.point.line)
	case t.comma.line != 0 && t.unambiguousComma.line == 0:
		return t.errorAt(t.comma.line, "the comma in %s may be a decimal mark or a thousands mark: write a decimal point, or no mark", quote(t.comma.text))
	case t.comma.line != 0:
		t.notef("read commas as decimal marks, as in %s", quote(t.unambiguousComma.text))
	case t.separator == ';' && thousands.MatchString(t.point.text):
		t.notef("read points as decimal marks, not thousands marks, as in %s", quote(t.point.text))
	}
	return nil
}
