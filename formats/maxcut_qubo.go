package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// ReadQUBO reads a quadratic function of 0/1 variables. The format is "biqmac", where a line
// i j q with i ≠ j adds 2q·x_i·x_j; "qbsolv" or dimod's "coo", where it adds q·x_i·x_j; or ""
// to go by the line "p qubo", dimod's comment "# vartype=BINARY", or the extension .coo.
func ReadQUBO(src *Source, format string) (*certificates.QUBOProblem, error) {
	src = orEmpty(src)
	r := &quboReader{Source: src}
	problem, err := r.read(format)
	if err != nil {
		return nil, err
	}
	problem.Constant = r.constant()
	return problem, nil
}

type quboReader struct {
	*Source
	offset *big.Rat // nil until a comment gives it
	fault  error    // why nextFields stopped before the end
}

func (r *quboReader) read(format string) (*certificates.QUBOProblem, error) {
	if format != "" && !oneOf(format, "biqmac qbsolv coo") {
		return nil, r.errorAt(0, "unknown format %s: use biqmac, qbsolv or coo", quote(format))
	}
	if format == "coo" || format == "" && r.looksLikeCOO() {
		return r.readBinaryCOO()
	}
	header, ok := r.nextFields(nil)
	switch {
	case !ok:
		return nil, cmp.Or(r.fault, r.endedBefore("its first line of counts"))
	case format == "qbsolv" || format == "" && bytes.EqualFold(header[0], []byte("p")):
		return r.readQbsolv(header)
	}
	return r.readBiqMac(header)
}

// looksLikeCOO leaves a file that begins with counts to the other formats, whatever its name.
func (r *quboReader) looksLikeCOO() bool {
	comments := len(r.leadingComments())
	lines := r.peekLines(comments + 1)
	hasCounts := len(lines) > comments && len(strings.Fields(lines[comments])) != 3
	return !hasCounts && (r.cooVartype() != "" || r.hasExtension(".coo"))
}

// nextFields returns the fields of the next line that is no comment, without a comment at its end.
func (r *quboReader) nextFields(fields [][]byte) ([][]byte, bool) {
	for r.fault == nil {
		line, ok := r.nextLine()
		switch {
		case !ok:
			r.fault = r.err()
			return nil, false
		case isQUBOComment(line[0]):
			r.fault = r.readComment(string(line))
		default:
			fields = blanks.split(fields, line)
			end := slices.IndexFunc(fields, func(field []byte) bool { return isQUBOComment(field[0]) })
			if end >= 3 {
				fields = fields[:end]
			}
			return fields, true
		}
	}
	return nil, false
}

func (r *quboReader) readBiqMac(header [][]byte) (*certificates.QUBOProblem, error) {
	if len(header) != 2 {
		return nil, r.errorf(`expected the counts "n m" of Biq Mac's format, or qbsolv's "p qubo ...", not %s; for dimod's lines "i j bias", give --format coo`,
			quote(bytes.Join(header, []byte(" "))))
	}
	headerLine := r.line
	n, err := r.integer(header[0], "the number of variables", 0, maxRows)
	if err != nil {
		return nil, err
	}
	count, err := r.integer(header[1], "the number of entries", 0, quboMostEntries)
	if err != nil {
		return nil, err
	}
	entries, err := r.readEntries(1, n, false)
	if err != nil {
		return nil, err
	}
	if len(entries) != count {
		return nil, r.errorAt(headerLine, "the first line promises %s, but the file has %d", counted(count, "entry", "entries"), len(entries))
	}
	for k, e := range entries {
		if e.Row != e.Col {
			entries[k].Value = new(big.Rat).Add(e.Value, e.Value)
		}
	}
	r.notef("read a QUBO in Biq Mac's format, with %s and %s: a line i j q off the diagonal adds 2q·xi·xj",
		counted(n, "variable", "variables"), counted(count, "entry", "entries"))
	return &certificates.QUBOProblem{Variables: n, Terms: quboNonzero(entries)}, nil
}

const quboMostEntries = 1<<31 - 2

func (r *quboReader) readQbsolv(header [][]byte) (*certificates.QUBOProblem, error) {
	if len(header) != 6 || !bytes.EqualFold(header[0], []byte("p")) || string(header[1]) != "qubo" {
		return nil, r.errorf(`expected "p qubo topology maxNodes nNodes nCouplers", not %s`, quote(bytes.Join(header, []byte(" "))))
	}
	if topology := string(header[2]); topology != "0" && topology != "unconstrained" {
		return nil, r.errorf("the topology must be 0 or unconstrained, not %s", quote(topology))
	}
	headerLine := r.line
	var counts [3]int
	for k, most := range []int{maxRows, maxRows, quboMostEntries} {
		var err error
		if counts[k], err = r.integer(header[3+k], []string{"maxNodes", "nNodes", "nCouplers"}[k], 0, most); err != nil {
			return nil, err
		}
	}
	entries, err := r.readEntries(0, counts[0], true)
	if err != nil {
		return nil, err
	}
	nodes := 0
	for _, e := range entries {
		if e.Row == e.Col {
			nodes++
		}
	}
	if couplers := len(entries) - nodes; nodes != counts[1] || couplers != counts[2] {
		return nil, r.errorAt(headerLine, "the p line promises %s and %s, but the file has %d and %d",
			counted(counts[1], "node", "nodes"), counted(counts[2], "coupler", "couplers"), nodes, couplers)
	}
	problem := quboOfNamedNodes(entries)
	r.notef("read a QUBO in qbsolv's format, with %s and %s: a coupler i j s adds s·xi·xj once",
		counted(problem.Variables, "variable", "variables"), counted(counts[2], "coupler", "couplers"))
	return problem, nil
}

// readEntries reads the lines "i j value" for n variables numbered from first. It returns them in
// the upper triangle, counted from 0 and sorted.
func (r *quboReader) readEntries(first, n int, ordered bool) ([]certificates.MatrixEntry, error) {
	var all cells
	for fields, ok := r.nextFields(nil); ok; fields, ok = r.nextFields(fields) {
		if len(fields) != 3 {
			return nil, r.errorf(`expected "i j value", but the line has %s`, counted(len(fields), "field", "fields"))
		}
		var ends [2]int
		for k := range ends {
			index, err := r.integer(fields[k], "the variable", first, first+n-1)
			if ends[k] = index - first; err != nil {
				return nil, err
			}
		}
		value, err := r.number(fields[2])
		if err != nil {
			return nil, err
		}
		if ordered && ends[0] > ends[1] {
			return nil, r.errorf("a coupler i j needs i < j, not %d %d", ends[0], ends[1])
		}
		all.add(at(min(ends[0], ends[1]), max(ends[0], ends[1]), 0, 0), r.line, value)
	}
	if r.fault != nil {
		return nil, r.fault
	}
	kept, _, err := all.distinct(func(earlier, repeat cell) error {
		i, j, _, _ := repeat.at.indices()
		pair := fmt.Sprint(i+first, j+first)
		return r.errorAt(repeat.line, "the pair %s is already on line %d; give it once, as programs differ on what a repeat means", pair, earlier.line)
	})
	entries := make([]certificates.MatrixEntry, len(kept))
	for k, c := range kept {
		i, j, _, _ := c.at.indices()
		entries[k] = certificates.MatrixEntry{Row: i, Col: j, Value: c.value}
	}
	return entries, err
}

// quboOfNamedNodes makes a variable of each node that some entry names, labelled by its number.
func quboOfNamedNodes(entries []certificates.MatrixEntry) *certificates.QUBOProblem {
	var nodes []int
	for _, e := range entries {
		nodes = append(nodes, e.Row, e.Col)
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	for k, e := range entries {
		entries[k].Row, _ = slices.BinarySearch(nodes, e.Row)
		entries[k].Col, _ = slices.BinarySearch(nodes, e.Col)
	}
	problem := &certificates.QUBOProblem{Variables: len(nodes), Terms: quboNonzero(entries)}
	for _, node := range nodes {
		problem.Labels = append(problem.Labels, strconv.Itoa(node))
	}
	return problem
}

func quboNonzero(entries []certificates.MatrixEntry) []certificates.MatrixEntry {
	return slices.DeleteFunc(entries, func(e certificates.MatrixEntry) bool { return e.Value.Sign() == 0 })
}
