package formats

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/conecert/conecert/certificates"
)

// ReadMatrix reads a rectangular matrix, or a list of points with one in each
// row. The format is "rows" (or "csv", "tsv"), "mtx" (or "matrix-market"), or ""
// to go by the content.
func ReadMatrix(src *Source, format string) (*certificates.Matrix, error) {
	a, err := readGrid(src, format)
	if err != nil {
		return nil, err
	}
	return a.matrix(), nil
}

// ReadSymmetricMatrix is ReadMatrix for a matrix that must be square and exactly symmetric.
func ReadSymmetricMatrix(src *Source, format string) (*certificates.Matrix, error) {
	a, err := readGrid(src, format)
	if err != nil {
		return nil, err
	}
	if err := a.checkSymmetric(src); err != nil {
		return nil, a.suggestSymmetrize(err)
	}
	return a.matrix(), nil
}

// ReadSymmetricPart is ReadSymmetricMatrix for any square matrix A. It returns (A + Aᵀ)/2, marked as Symmetrized.
func ReadSymmetricPart(src *Source, format string) (*certificates.Matrix, error) {
	a, err := readGrid(src, format)
	if err != nil {
		return nil, err
	}
	return a.symmetricPart(src)
}

// A grid is a matrix that remembers its lines.
type grid struct {
	rows, cols int
	cells      []cell // nonzero, at (row, column), sorted
}

func readGrid(src *Source, format string) (*grid, error) {
	switch {
	case oneOf(format, marketNames) || format == "" && isMatrixMarket(src):
		return readMatrixMarket(src)
	case format == "" || oneOf(format, "rows csv tsv"):
		t, err := readTable(src)
		if err != nil {
			return nil, err
		}
		return t.grid()
	}
	return nil, src.errorAt(0, "unknown format %s: use rows, csv or mtx", quote(format))
}

func (a *grid) matrix() *certificates.Matrix {
	m := &certificates.Matrix{Rows: a.rows, Cols: a.cols, Entries: make([]certificates.MatrixEntry, len(a.cells))}
	for k, c := range a.cells {
		m.Entries[k] = certificates.MatrixEntry{Row: int(c.at[0]), Col: int(c.at[1]), Value: c.value}
	}
	return m
}

func (a *grid) checkSymmetric(src *Source) error {
	if a.rows != a.cols {
		return src.errorAt(0, "the matrix is not square: it has %s and %s", counted(a.rows, "row", "rows"), counted(a.cols, "column", "columns"))
	}
	for _, c := range a.cells {
		mirror := cell{at: position{c.at[1], c.at[0]}, value: new(big.Rat)}
		if k, _ := slices.BinarySearchFunc(a.cells, mirror, compareCells); k < len(a.cells) && a.cells[k].at == mirror.at {
			mirror = a.cells[k]
		}
		if !sameNumber(c.value, mirror.value) {
			if mirror.line > c.line {
				c, mirror = mirror, c
			}
			return src.errorAt(c.line, "the matrix is not symmetric: (%d,%d) is %s, but (%d,%d) is %s",
				c.at[0]+1, c.at[1]+1, spell(c.value), c.at[1]+1, c.at[0]+1, spell(mirror.value))
		}
	}
	return nil
}

// grid reads the numbers of a table, less its titles and its columns of names.
func (t *table) grid() (*grid, error) {
	start := slices.IndexFunc(t.rows, func(row record) bool { return !t.isMatrixHeading(row) })
	if start < 0 {
		return nil, t.errorAt(t.rows[0].line, "no row of numbers follows %s", quote(t.rows[0].cells[0]))
	}
	if t.isIndexHeader(start) {
		start++
	}
	var header record
	if start > 0 {
		header = t.rows[start-1]
	}
	t.skipRows(start)
	columns, err := t.numberColumns(header)
	if err != nil {
		return nil, err
	}
	a := &grid{rows: len(t.rows), cols: len(columns)}
	if max(a.rows, a.cols) > maxRows {
		return nil, t.errorAt(0, "the table has more rows or columns than the limit of 10,000,000")
	}
	var entries cells
	for i, row := range t.rows {
		if len(row.cells) > t.width || len(row.cells) <= columns[len(columns)-1] || row.attributes != "" {
			return nil, t.wrongWidth(row, t.width)
		}
		if oneOf(columnName(row.cells[0]), "total totals sum mean average") {
			return nil, t.errorAt(row.line, "the row %s looks like a summary of the others: remove or rename it", quote(row.cells[0]))
		}
		for j, column := range columns {
			value, err := t.value(row, row.cells[column])
			if err != nil {
				return nil, err
			}
			if value.Sign() != 0 {
				entries.add(at(i, j, 0, 0), row.line, value)
			}
		}
	}
	a.cells = entries.sorted()
	return a, t.checkDecimalMarks()
}

// isMatrixHeading is false for a row of data with a damaged value.
func (t *table) isMatrixHeading(row record) bool {
	if isWord(row.cells[0]) && len(row.cells) != t.width && !isWord(t.rows[len(t.rows)-1].cells[0]) {
		return true
	}
	return !slices.ContainsFunc(row.cells, func(cell string) bool { return cell != "" && !isWord(cell) })
}

// isIndexHeader knows the row ",0,1,2" that pandas writes above rows numbered from 0. Other
// numbers there are not taken for names: a symmetric matrix that lacks its corner looks the same.
func (t *table) isIndexHeader(start int) bool {
	header := t.rows[start].cells
	if header[0] != "" || start+1 == len(t.rows) {
		return false
	}
	var names []string
	for _, row := range t.rows[start+1:] {
		names = append(names, row.cells[0])
	}
	return countsFromZero(header[1:]) && countsFromZero(names)
}

func countsFromZero(cells []string) bool {
	for k, cell := range cells {
		if cell != strconv.Itoa(k) {
			return false
		}
	}
	return true
}

// numberColumns sets the table's width, and returns the columns that do not just name the rows.
func (t *table) numberColumns(header record) (columns []int, err error) {
	first := t.rows[0]
	t.width = commonestWidth(t.rows)
	isHeader := t.separator != ' ' && len(header.cells) > 1
	if isHeader && len(header.cells) != t.width && (len(header.cells) != t.width-1 || !isWord(first.cells[0])) {
		return nil, t.errorAt(first.line, "the rows have %s, but line %d names %d columns", counted(t.width, "field", "fields"), header.line, len(header.cells))
	}
	if header.line == 0 && t.width > 2 && countsFromZero(first.cells) {
		t.notef("read line %d as data; remove it if it only numbers the columns", first.line)
	}
	for j := range t.width {
		isIndex := len(header.cells) == t.width &&
			(j == 0 && (header.cells[0] == "" || oneOf(columnName(header.cells[0]), "index no nr")) || oneOf(columnName(header.cells[j]), "id name label"))
		isText := !slices.ContainsFunc(t.rows, func(row record) bool { return row.cell(j) != "" && !isWord(row.cell(j)) })
		if isIndex || isText && len(t.rows) > 1 && isWord(first.cell(j)) {
			t.notef("skipped column %d, which holds names such as %s", j+1, quote(first.cell(j)))
		} else {
			columns = append(columns, j)
		}
	}
	if len(columns) == 0 {
		return nil, t.errorAt(first.line, "no column holds numbers")
	}
	return columns, nil
}
