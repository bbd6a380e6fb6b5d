package formats

import (
	"regexp"
	"slices"
	"strings"
)

// A record is a row of a table, without the empty cells at its end.
type record struct {
	line       int
	cells      []string
	attributes string // the dictionary that NetworkX appends to an edge
}

func (r record) cell(k int) string {
	if k < len(r.cells) {
		return r.cells[k]
	}
	return ""
}

// A table is a file of rows, as people type it and spreadsheets save it.
type table struct {
	*Source
	rows      []record
	separator byte // ',', ';', '\t', or ' ' for any run of blanks
	width     int  // the commonest number of cells
	// hashLine is the first comment that could be a row, such as "#go,#rust"; 0 if none.
	hashLine int
	// The first cells with each decimal mark; see table_numbers.go.
	comma, point, unambiguousComma markedCell
}

func readTable(src *Source) (*table, error) {
	t := &table{Source: src}
	lines := t.readLines()
	if err := t.err(); err != nil {
		return nil, err
	}
	if t.separator == 0 {
		t.separator = chooseSeparator(lines)
	}
	for k, text := range lines {
		cells, closed := splitCells(text, t.separator)
		if !closed {
			return nil, t.errorAt(t.rows[k].line, "a quotation mark is not closed at the end of its cell")
		}
		t.rows[k].cells = cells
	}
	t.rows = slices.DeleteFunc(t.rows, func(r record) bool { return len(r.cells) == 0 })
	if len(t.rows) == 0 {
		return nil, t.endedBefore("any data")
	}
	for !slices.ContainsFunc(t.rows, func(r record) bool { return r.cells[0] != "" }) {
		for k := range t.rows {
			t.rows[k].cells = t.rows[k].cells[1:]
		}
	}
	t.width = commonestWidth(t.rows)
	return t, nil
}

// readLines returns the text of each row, and appends the rows without their cells.
func (t *table) readLines() (lines []string) {
	comments := 0
	for raw, ok := t.nextRawLine(); ok; raw, ok = t.nextRawLine() {
		text := string(raw)
		trimmed := strings.TrimSpace(text)
		switch {
		case trimmed[0] == '#' && !spreadsheetError.MatchString(trimmed) || trimmed[0] == '%' || strings.HasPrefix(trimmed, "```"):
			comments++
			if t.hashLine == 0 && len(trimmed) > 1 && !strings.Contains(" \t#%`", trimmed[1:2]) {
				t.hashLine = t.line
			}
		case len(lines) == 0 && slices.Contains([]string{"sep=,", "sep=;", "sep=\t"}, text):
			t.separator = text[len(text)-1]
		default:
			row := record{line: t.line}
			if strings.HasSuffix(trimmed, "}") {
				if found := dictionary.FindStringIndex(text); found != nil {
					text, row.attributes = text[:found[0]], text[found[0]:]
				}
			}
			lines, t.rows = append(lines, text), append(t.rows, row)
		}
	}
	if comments > 0 {
		t.notef("skipped %s", counted(comments, "comment line", "comment lines"))
	}
	return lines
}

var (
	dictionary = regexp.MustCompile(`[\s,;]\{(['"].*)?\}\s*$`)
	// spreadsheetError is a failed formula such as #N/A or #DIV/0!, or a number too wide for its cell.
	spreadsheetError = regexp.MustCompile(`^#(N/A|NV\b|[A-Z/0]+[!?]|###+[,;\t]\s*[-+.\d])`)
)

// chooseSeparator goes by most lines, so that a title does not decide.
func chooseSeparator(lines []string) byte {
	const most = 200
	var sample []string
	for k := 0; k < len(lines); k += 1 + len(lines)/most {
		line, _, _ := strings.Cut(quotedText.ReplaceAllString(lines[k], "q"), " # ")
		sample = append(sample, strings.TrimSpace(line))
	}
	mostly := func(holds func(string) bool) bool {
		count := 0
		for _, line := range sample {
			if holds(line) {
				count++
			}
		}
		return 2*count > len(sample) || 2*count == len(sample) && count > 0 && holds(sample[len(sample)-1])
	}
	switch {
	case mostly(func(line string) bool { return strings.Contains(line, ";") }):
		return ';'
	case mostly(func(line string) bool { return strings.Contains(strings.ReplaceAll(line, ",\t", ""), "\t") }):
		// Tabs are just blanks unless a cell holds several words.
		if slices.ContainsFunc(sample, func(line string) bool { return slices.ContainsFunc(strings.Split(line, "\t"), isPhrase) }) {
			return '\t'
		}
	case mostly(separatesByCommas):
		return ','
	}
	return ' '
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

func isPhrase(cell string) bool {
	words := strings.Fields(cell)
	return len(words) > 1 && words[0][0] != '#' && slices.ContainsFunc(words, isWord)
}

// separatesByCommas is false for "1 2 0,5", where the comma is a decimal mark.
func separatesByCommas(line string) bool {
	words := strings.Fields(line)
	return slices.ContainsFunc(words, func(word string) bool {
		return strings.Contains(word, ",") && (len(words) == 1 || !decimalComma.MatchString(word))
	})
}

// splitCells reads a row as CSV does, but allows blanks around a cell.
func splitCells(line string, separator byte) (cells []string, closed bool) {
	ends, padding := string(separator), strings.ReplaceAll(" \t", string(separator), "")
	if separator == ' ' {
		ends, padding = " \t", " \t"
	}
	cells = make([]string, 0, 3)
	for line = strings.TrimLeft(line, padding); line != ""; line = strings.TrimLeft(line, padding) {
		var cell string
		switch end := strings.IndexAny(line, ends); {
		case separator == ' ' && line[0] == '#' && (len(cells) >= 2 || end == 1):
			line = "" // a comment
		case line[0] == '"':
			if cell, line, closed = cutQuoted(line); !closed {
				return nil, false
			}
			rest := strings.TrimLeft(line, padding)
			switch {
			case rest == "" || separator == ' ' && rest != line:
			case rest[0] == separator:
				line = rest[1:]
			default:
				return nil, false
			}
		case end < 0:
			cell, line = line, ""
		default:
			cell, line = line[:end], line[end+1:]
		}
		cells = append(cells, strings.TrimSpace(cell))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, true
}

// cutQuoted takes a quoted cell, in which "" stands for ", from the start of line.
func cutQuoted(line string) (cell, rest string, closed bool) {
	for i := 1; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		if i++; i == len(line) || line[i] != '"' {
			return strings.ReplaceAll(line[1:i-1], `""`, `"`), line[i:], true
		}
	}
	return "", "", false
}

func commonestWidth(rows []record) (width int) {
	count := map[int]int{}
	for _, row := range rows {
		if count[len(row.cells)]++; count[len(row.cells)] >= count[width] {
			width = len(row.cells)
		}
	}
	return width
}

// wrongWidth is the error for a row that has not the expected number of cells.
func (t *table) wrongWidth(row record, expected int) error {
	advice := ""
	if t.separator == ',' && len(row.cells) > expected {
		advice = "; a decimal comma cannot be used where commas separate the fields"
	}
	return t.errorAt(row.line, "this row has %s, but %d are expected%s", counted(len(row.cells), "field", "fields"), expected, advice)
}

// skipRows drops the first rows, which are titles or column names, and says so.
func (t *table) skipRows(n int) {
	for _, row := range t.rows[:min(n, 5)] {
		t.notef("skipped line %d as a title or header: %s", row.line, quote(strings.Join(row.cells, " ")))
	}
	if n > 5 {
		t.notef("skipped %s above the data", counted(n-5, "more row", "more rows"))
	}
	t.rows = t.rows[n:]
}

// columnName reduces a header cell to lower-case letters and digits, without a unit in brackets.
func columnName(cell string) string {
	if k := strings.IndexAny(cell, "(["); k > 0 {
		cell = cell[:k]
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.", r) {
			return -1
		}
		return r
	}, strings.ToLower(cell))
}

func oneOf(word, list string) bool { return slices.Contains(strings.Split(list, " "), word) }
