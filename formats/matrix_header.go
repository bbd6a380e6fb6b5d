package formats

import (
	"slices"
	"strings"
)

// takeMatrixHeader drops the rows above the numbers, and returns the one that names the columns, if any.
func (t *table) takeMatrixHeader(symmetric bool) (header record, err error) {
	start := slices.IndexFunc(t.rows, func(row record) bool { return !t.isMatrixHeading(row) })
	if start < 0 {
		return header, t.errorAt(t.rows[0].line, "no row of numbers follows %s", quote(t.rows[0].cells[0]))
	}
	// A half matrix has no commonest width.
	width := max(t.width, len(t.rows[len(t.rows)-1].cells))
	header = chooseHeader(t.rows[:start], width)
	first, below := t.rows[start], t.rows[start+1:]
	switch {
	case len(below) == 0:
	case symmetric && len(below) > 1 && len(first.cells) == 1 && countsFrom(len(below), first.cells) && len(below[0].cells) == len(below):
		start++ // the size of the matrix
	// Below a header that names each column, numbers are data.
	case len(header.cells) >= max(width, 2) && (t.isExported(header) || all(header.cells, isCoordinateName)) && !slices.Contains(header.cells[1:], ""):
	case t.isHeaderOfNumbers(first, below, symmetric):
		header = first
		start++
	}
	if start > 0 && start+1 < len(t.rows) && isRowOfUnits(t.rows[start]) {
		start++
	}
	t.skipRows(start)
	return header, nil
}

// isMatrixHeading is false for a row of data with a damaged value.
func (t *table) isMatrixHeading(row record) bool {
	if isWord(row.cells[0]) && len(row.cells) != t.width && !isWord(t.rows[len(t.rows)-1].cells[0]) {
		return true
	}
	return all(row.cells, func(cell string) bool { return isWordOrEmpty(cell) || cell == "...1" })
}

// isRowOfUnits is false for "A,-,-", a row with a name and no values.
func isRowOfUnits(row record) bool {
	hasUnit := slices.ContainsFunc(row.cells[1:], func(cell string) bool { return strings.Trim(cell, "-") != "" })
	return (hasUnit || !isWord(row.cells[0])) && all(row.cells, isUnit)
}

// chooseHeader picks the names among the headings, where titles may stand above them and units below.
func chooseHeader(headings []record, width int) (header record) {
	for _, row := range headings {
		namesIndex := len(header.cells) == width && header.cells[0] != "" && isIndexName(header.cells[0], 0)
		isUnits := len(header.cells) == width && (len(row.cells) < width || row.cells[0] == "" || all(header.cells[1:], isCoordinateName))
		if !namesIndex && !isUnits {
			header = row
		}
	}
	return header
}

// isHeaderOfNumbers reports whether a row names the columns by years or by their numbers. Where that is
// only possible, the row is data, and a note says so.
func (t *table) isHeaderOfNumbers(row record, below []record, symmetric bool) bool {
	rowNames := column(below, 0)
	corner, names := row.cells[0], slices.DeleteFunc(slices.Clone(row.cells), isWordOrEmpty)
	namesRowsToo := len(names) > 1 && slices.Equal(names, rowNames) && areDistinct(names)
	switch {
	case corner == "":
		return all(rowNames, isWord) || countsFrom(0, names) && areDistinct(rowNames) && len(below) > 1 || areYears(names) ||
			len(below) > 1 && (namesRowsToo || counts(rowNames)) && below[0].cell(1) != ""
	case len(row.cells) == t.width-1:
		return (counts(names) || areYears(names)) && (all(rowNames, isWord) && !isWord(corner) && !symmetric || showsRowNames(row, below))
	case !counts(names) && !areYears(names) && !namesRowsToo:
		return false
	case isWord(corner) && (isIndexName(corner, 0) || !slices.ContainsFunc(rowNames, isWord)):
		return true
	case symmetric:
		return len(below) == len(names) && (len(names) > 2 || len(names) == 2 && names[0] != "1")
	}
	values := func(holds func(string) bool) bool {
		return slices.ContainsFunc(below, func(r record) bool {
			return slices.ContainsFunc(r.cells, func(cell string) bool { return !isUnit(cell) && holds(cell) })
		})
	}
	// pandas writes every float with a point, so bare 0,1,2 above them is not one of their rows. But
	// (0, 1) is a usual corner of a polygon, unless the file would have spelled it 0.0,1.0.
	allFloats := !values(func(cell string) bool { return !isFloat(cell) })
	numbersFloats := countsFrom(0, names) && allFloats && (len(names) > 2 || values(isWholeFloat))
	switch {
	case len(names) < 2:
	case areYears(names) && !values(isNearYears) && (t.isExported(row) || len(row.cells) > 2 && row.text != ""):
		return true
	case numbersFloats && t.mayBeFromPandas(row):
		return true
	case areYears(names) || numbersFloats || countsFrom(0, names) && (len(names) > 2 || t.isExported(row)):
		t.notef("read line %d as data; remove it if it is a header that only numbers the columns", row.line)
	}
	return false
}

// areYears reports whether the cells are years that run one way, at most a decade apart.
func areYears(cells []string) bool {
	previous, direction := 0, 0
	for k, cell := range cells {
		year, ok := parseInt(cell)
		step := year - previous
		if !ok || year < 1900 || year > 2100 || k > 0 && (step == 0 || max(step, -step) > 10 || step*direction < 0) {
			return false
		}
		if k > 0 {
			direction = step
		}
		previous = year
	}
	return len(cells) > 0
}

// isNearYears reports whether a value is so like a year that years above it could be data too.
func isNearYears(cell string) bool {
	whole, _, _ := strings.Cut(cell, ".")
	n, ok := parseInt(whole)
	return ok && 1500 <= n && n <= 2500
}

// alignMatrixHeader returns the header with one name for each column, or none if it is only a title.
func (t *table) alignMatrixHeader(header record, symmetric bool) (record, error) {
	inComment := header.line == 0
	if inComment {
		header = t.commentedHeader()
	}
	mayBeTitle := inComment || t.separator == ' ' || len(header.cells) < 2
	isSquare := symmetric && len(t.rows) == t.width
	switch {
	case len(header.cells) == t.width && inComment:
		// A remark may have as many words as there are columns.
		for j, name := range header.cells {
			if !isCoordinateName(name) && !isIndexName(name, j) && !t.countsRows(t.rows, 0) || isSquare {
				return record{}, nil
			}
		}
		if !all(header.cells[1:], isCoordinateName) && !isIndexName(header.cells[0], 0) {
			return record{}, nil
		}
		t.notef("took the comment on line %d for the header", header.line)
		return header, nil
	case len(header.cells) == t.width:
		return header, nil
	case len(header.cells) == t.width-1 && len(header.cells) > 0 && !isSquare:
		rowNames := column(t.rows, 0)
		areNames := !mayBeTitle || len(header.cells) > 1 && (all(header.cells, isCoordinateName) || isIndented(header, t.rows))
		isCounted := t.width > 2 && len(t.rows) > 2 && t.countsRows(t.rows, 0)
		switch {
		case showsRowNames(header, t.rows) || areNames && (isCounted || all(rowNames, isWord)):
			return header.withCorner(), nil
		case areNames && mayBeTitle && !inComment && all(rowNames, isNatural) && areDistinct(rowNames):
			return header, t.errorAt(header.line, "this line names %d columns, but the rows have %d: if the first is an index, begin this line with the name id", t.width-1, t.width)
		case isCounted && !inComment && !symmetric && mayBeTitle:
			return header, t.shortHeaderError(header)
		case isWord(rowNames[0]):
			return record{}, nil
		}
	}
	if mayBeTitle {
		return record{}, nil
	}
	return header, t.errorAt(t.rows[0].line, "the rows have %s, but line %d names %d columns", counted(t.width, "field", "fields"), header.line, len(header.cells))
}
