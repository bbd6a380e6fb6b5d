package formats

import (
	"bytes"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// ReadPolytope reads the inequalities of a cdd or lrs .ine file. An equation
// ("linearity") adds the negative of its row after the rows of the file, and
// lrs's "nonnegative" then adds xⱼ ≥ 0. An objective is left out.
func ReadPolytope(s *Source) (*certificates.Polytope, error) {
	s = orEmpty(s)
	r := ineReader{s: s}
	if err := r.read(); err != nil {
		return nil, err
	}
	if r.program.Objective != nil {
		s.notef("the objective on line %d plays no part", r.objectiveLine)
	}
	return &r.program.Polytope, nil
}

// ReadLinearProgram is ReadPolytope for a file that must have an objective:
// after "end", "maximize" or "minimize" and a row c₀ c₁ … cₙ.
func ReadLinearProgram(s *Source) (*certificates.LinearProgram, error) {
	s = orEmpty(s)
	r := ineReader{s: s}
	if err := r.read(); err != nil {
		return nil, err
	}
	if r.program.Objective == nil {
		return nil, s.errorf("the objective is missing: after \"end\", write \"maximize\" or \"minimize\" and a row of %d numbers, the constant first",
			r.program.Polytope.Dimension+1)
	}
	return &r.program, nil
}

type ineReader struct {
	s       *Source
	program certificates.LinearProgram
	// fields is what is left of the current line.
	fields        [][]byte
	equations     []ineEquation
	nonnegative   bool
	objectiveLine int
	// verticesLine is the line of a title or comment that cdd would take for "V-representation".
	verticesLine int
	inequalities bool // the file says "H-representation"
}

type ineEquation struct{ row, line int }

func (r *ineReader) read() error {
	for _, part := range []func() error{r.preamble, r.rows, r.options, r.addImpliedRows} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

// nextLine moves to the next line that is no comment.
func (r *ineReader) nextLine() bool {
	for {
		line, ok := r.s.nextLine()
		if !ok {
			r.fields = nil
			return false
		}
		// A run of stars and two more fields is how lrs writes a size line.
		isSize := r.program.Polytope.Dimension == 0 && bytes.HasPrefix(line, []byte("***")) && bytes.HasSuffix(line, []byte("rational"))
		if r.program.Polytope.Dimension == 0 {
			r.scanRepresentation(line)
		}
		if line[0] != '#' && (line[0] != '*' || isSize) {
			r.fields = blanks.split(nil, bytes.Clone(line)) // looking ahead overwrites line
			if at := slices.IndexFunc(r.fields, func(f []byte) bool { return f[0] == '#' }); at >= 0 {
				r.fields = r.fields[:at]
			}
			if len(r.fields) > 0 {
				return true
			}
		}
	}
}

// scanRepresentation follows cdd, which knows no comments above "begin" and obeys the last of these words.
func (r *ineReader) scanRepresentation(line []byte) {
	isComment := bytes.ContainsAny(line[:1], "*#!%")
	for _, word := range strings.Fields(string(line)) {
		switch {
		case strings.HasPrefix(word, "V-representation") || !isComment && strings.EqualFold(word, "V-representation"):
			r.verticesLine = r.s.line
		case strings.HasPrefix(strings.ToUpper(word), "H-REPRESENTATION"):
			r.verticesLine, r.inequalities = 0, true
		case isComment && isIneLinearity(word):
			r.s.noteOnce("equations that a comment lists are not applied, though cdd would apply them")
		}
	}
}

// checkRepresentation refuses rows that may be vertices.
func (r *ineReader) checkRepresentation() error {
	const advice = "if they are inequalities, write \"H-representation\" just above \"begin\""
	switch {
	case r.verticesLine > 0:
		return r.s.errorAt(r.verticesLine, "cdd finds \"V-representation\" here, and takes the rows for vertices; %s", advice)
	case r.s.hasExtension(".ext") && !r.inequalities:
		return r.s.errorAt(0, "the rows of an .ext file are vertices; %s", advice)
	}
	return nil
}

// more reports whether there is another field, on this line or a later one.
func (r *ineReader) more() bool { return len(r.fields) > 0 || r.nextLine() }

// token consumes the next field.
func (r *ineReader) token(what string) ([]byte, error) {
	if !r.more() {
		return nil, r.s.endedBefore(what)
	}
	token := r.fields[0]
	r.fields = r.fields[1:]
	return token, nil
}

// keyword consumes the first field of the current line, in lower case.
func (r *ineReader) keyword() string {
	word := strings.ToLower(string(r.fields[0]))
	r.fields = r.fields[1:]
	return word
}

// preamble reads up to "begin". Both programs take unknown lines there as a title.
func (r *ineReader) preamble() error {
	for r.more() {
		alone := len(r.fields) == 1 || r.fields[1][0] == '*'
		var err error
		switch word := r.keyword(); {
		case word == "begin":
			return r.checkRepresentation()
		case word == "v-representation" || word == "hull" && alone:
			return r.s.errorf("this is a V-representation, a list of vertices; inequalities (an H-representation) are needed")
		case word == "nonnegative" && alone:
			r.nonnegative = true
		case isIneLinearity(word):
			err = r.linearity()
		case word != "h-representation":
			err = r.skipLine(word)
		}
		if err != nil {
			return err
		}
	}
	return r.s.endedBefore("the line \"begin\" of a cdd or lrs file")
}

// skipLine drops a title, a comment or an unknown option that begins with word.
// cdd and lrs go by words, not lines, so they may find an option inside it.
func (r *ineReader) skipLine(word string) error {
	for ; ; word = r.keyword() {
		switch {
		case isIneComment(word):
			r.fields = nil
		case isIneLinearity(strings.TrimSuffix(word, ":")) && len(r.fields) > 0 && looksNumeric(r.fields[0]):
			return r.s.errorf("this may or may not list equations: write \"linearity\" and its numbers on a line of its own")
		case r.program.Polytope.Dimension > 0 && (isIneObjective(word) || changesPolytope(word)):
			return r.s.errorf("%s may or may not be an option here: write it on a line of its own", quote(word))
		case word == "nonnegative":
			r.s.notef("\"nonnegative\" on line %d adds nothing, as it is not on a line of its own", r.s.line)
		}
		if len(r.fields) == 0 {
			return nil
		}
	}
}

// isIneComment counts the marks with which cdd's examples disable an option.
func isIneComment(word string) bool { return strings.ContainsAny(word[:1], "*!%") }

func isIneObjective(word string) bool { return oneOf(word, "maximize maximise minimize minimise") }

func changesPolytope(option string) bool {
	return oneOf(option, "hull project eliminate extract preprojection strict_ineq strict_inequality")
}

func isIneLinearity(word string) bool {
	return word == "linearity" || word == "equality" || word == "partial_enum"
}

func (r *ineReader) integer(what string, low int) (int, error) {
	token, err := r.token(what)
	if err != nil {
		return 0, err
	}
	return r.s.integer(token, what, low, maxRows)
}

var ineListBlanks = newSeparators(" ,")

func (r *ineReader) linearity() error {
	r.fields = ineListBlanks.split(nil, bytes.Join(r.fields, []byte(" ")))
	count, err := r.integer("the number of equations", 0)
	if err != nil {
		return err
	}
	for range count {
		row, err := r.integer("the row of an equation", 1)
		if err != nil {
			return err
		}
		r.equations = append(r.equations, ineEquation{row, r.s.line})
	}
	if len(r.fields) > 0 {
		return r.s.errorf("more rows are listed than the %s announced", counted(count, "equation", "equations"))
	}
	return nil
}

// size reads "m n type". The count of rows is -1 where lrs wrote stars.
func (r *ineReader) size() (rows, columns int, err error) {
	token, err := r.token("the numbers of rows and columns")
	if err != nil {
		return 0, 0, err
	}
	if rows = -1; len(bytes.Trim(token, "*")) > 0 {
		if rows, err = r.s.integer(token, "the number of rows", 0, maxRows); err != nil {
			return 0, 0, err
		}
	}
	if columns, err = r.integer("the number of columns", 2); err != nil {
		return 0, 0, err
	}
	if len(r.fields) != 1 || !slices.Contains([]string{"integer", "rational", "real"}, r.keyword()) {
		return 0, 0, r.s.errorf("the line after \"begin\" must be the numbers of rows and columns, then integer, rational or real")
	}
	return rows, columns, nil
}

func (r *ineReader) rows() error {
	announced, columns, err := r.size()
	if err != nil {
		return err
	}
	p := &r.program.Polytope
	p.Dimension = columns - 1
	for r.nextLine() {
		if strings.EqualFold(string(r.fields[0]), "end") {
			if announced >= 0 && announced != len(p.Rows) {
				return r.s.errorf("%s announced, but %d found", counted(announced, "row is", "rows are"), len(p.Rows))
			}
			r.fields = r.fields[1:]
			return nil
		}
		row, err := r.row("a row")
		if err != nil {
			return err
		}
		p.Rows = append(p.Rows, row)
	}
	return r.s.endedBefore("\"end\"")
}

// row reads a constant and the coefficients. It may wrap, but must end with a
// line, so that one missing number cannot shift all those after it.
func (r *ineReader) row(what string) ([]*big.Rat, error) {
	var row []*big.Rat
	length, start, onFirstLine := r.program.Polytope.Dimension+1, r.s.line, len(r.fields)
	wrongLength := func() error {
		return r.s.errorAt(start, "%s needs %d numbers, the constant first, but this line has %d", what, length, onFirstLine)
	}
	for len(row) < length {
		token, err := r.token("the end of " + what)
		if err != nil {
			return nil, err
		}
		if strings.EqualFold(string(token), "end") {
			return nil, wrongLength()
		}
		x, err := r.s.number(token)
		if err != nil {
			return nil, err
		}
		row = append(row, x)
	}
	if len(r.fields) > 0 && !isIneComment(string(r.fields[0])) {
		return nil, wrongLength()
	}
	r.fields = nil
	return row, nil
}

// options reads what follows "end".
func (r *ineReader) options() error {
	for r.more() {
		first := r.fields[0]
		var err error
		switch word := r.keyword(); {
		case isIneObjective(word):
			err = r.objective(strings.HasPrefix(word, "min"))
		case isIneLinearity(word):
			err = r.linearity()
		case word == "begin" || word == "nonnegative" || changesPolytope(word):
			err = r.s.errorf("%s after \"end\" is not supported: it would change the polytope", quote(first))
		case isIneComment(word):
			r.fields = nil
			if word[0] != '*' {
				r.skipDisabled()
			}
		case word[0] < 'a' || word[0] > 'z':
			err = r.s.errorf("%s after \"end\" belongs to no option; an objective needs \"maximize\" or \"minimize\" before it", quote(first))
		default:
			r.s.notef("the option %s on line %d is ignored", quote(first), r.s.line)
			err = r.skipLine(word)
		}
		if err != nil {
			return err
		}
	}
	return r.s.err()
}

// skipDisabled drops an option such as !maximize, and the lines of numbers that belong to it.
func (r *ineReader) skipDisabled() {
	for r.nextLine() && looksNumeric(r.fields[0]) {
		r.s.noteOnce("the numbers below a disabled option are ignored")
	}
}

func (r *ineReader) objective(minimize bool) (err error) {
	if r.objectiveLine != 0 {
		return r.s.errorf("a second objective: the first is on line %d", r.objectiveLine)
	}
	r.objectiveLine, r.program.Minimize = r.s.line, minimize
	if !r.more() {
		return r.s.endedBefore("the row of the objective")
	}
	if len(r.fields) == r.program.Polytope.Dimension && len(r.s.peekLines(1)) == 0 {
		return r.s.errorf("the objective needs %d numbers, the constant first, but has %d", len(r.fields)+1, len(r.fields))
	}
	r.program.Objective, err = r.row("the objective")
	return err
}

func (r *ineReader) addImpliedRows() error {
	p := &r.program.Polytope
	given := len(p.Rows)
	slices.SortStableFunc(r.equations, func(a, b ineEquation) int { return a.row - b.row })
	for _, e := range slices.CompactFunc(r.equations, func(a, b ineEquation) bool { return a.row == b.row }) {
		if e.row > given {
			return r.s.errorAt(e.line, "row %d is called an equation, but the file has %s", e.row, counted(given, "row", "rows"))
		}
		var opposite []*big.Rat
		for _, x := range p.Rows[e.row-1] {
			opposite = append(opposite, new(big.Rat).Neg(x))
		}
		p.Rows = append(p.Rows, opposite)
	}
	if !r.nonnegative {
		return nil
	}
	const maxNonnegative = 2000 // these rows take memory that the file does not
	if p.Dimension > maxNonnegative {
		return r.s.errorAt(0, "\"nonnegative\" in %d dimensions is past the limit of %d", p.Dimension, maxNonnegative)
	}
	for j := range p.Dimension {
		row := slices.Repeat([]*big.Rat{new(big.Rat)}, p.Dimension+1)
		row[j+1] = big.NewRat(1, 1)
		p.Rows = append(p.Rows, row)
	}
	r.s.notef("\"nonnegative\" adds x ≥ 0 for every variable")
	return nil
}
