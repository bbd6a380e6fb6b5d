package formats

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/conecert/conecert/certificates"
)

// ReadQUBO reads a quadratic function of 0/1 variables. The format is "biqmac", where a line
// i j q with i ≠ j adds 2q·x_i·x_j; "qbsolv", where it adds q·x_i·x_j; or "" to go by the line "p qubo".
func ReadQUBO(src *Source, format string) (*certificates.QUBOProblem, error) {
	if format != "" && format != "biqmac" && format != "qbsolv" {
		return nil, src.errorAt(0, "unknown format %s: use biqmac or qbsolv", quote(format))
	}
	header, ok := src.quboFields(nil)
	switch {
	case !ok:
		return nil, src.endedBefore("its first line of counts")
	case format == "qbsolv" || format == "" && string(header[0]) == "p":
		return src.readQbsolv(header)
	}
	return src.readBiqMac(header)
}

// quboFields returns the fields of the next line that is no comment.
func (s *Source) quboFields(fields [][]byte) ([][]byte, bool) {
	for {
		line, ok := s.nextLine()
		if !ok || line[0] != '#' && line[0] != 'c' {
			return blanks.split(fields, line), ok
		}
	}
}

func (s *Source) readBiqMac(header [][]byte) (*certificates.QUBOProblem, error) {
	if len(header) != 2 {
		return nil, s.errorf(`expected the counts "n m" of Biq Mac's format, or qbsolv's "p qubo ...", not %s`, quote(bytes.Join(header, []byte(" "))))
	}
	headerLine := s.line
	n, err := s.integer(header[0], "the number of variables", 0, maxRows)
	if err != nil {
		return nil, err
	}
	count, err := s.integer(header[1], "the number of entries", 0, quboMostEntries)
	if err != nil {
		return nil, err
	}
	entries, err := s.quboEntries(1, n, false)
	if err != nil {
		return nil, err
	}
	if len(entries) != count {
		return nil, s.errorAt(headerLine, "the first line promises %s, but the file has %d", counted(count, "entry", "entries"), len(entries))
	}
	for k, e := range entries {
		if e.Row != e.Col {
			entries[k].Value = new(big.Rat).Add(e.Value, e.Value)
		}
	}
	s.notef("read a QUBO in Biq Mac's format, with %s and %s: a line i j q off the diagonal adds 2q·xi·xj",
		counted(n, "variable", "variables"), counted(count, "entry", "entries"))
	return &certificates.QUBOProblem{Variables: n, Terms: quboNonzero(entries)}, nil
}

const quboMostEntries = 1<<31 - 2

func (s *Source) readQbsolv(header [][]byte) (*certificates.QUBOProblem, error) {
	if len(header) != 6 || string(header[0]) != "p" || string(header[1]) != "qubo" {
		return nil, s.errorf(`expected "p qubo topology maxNodes nNodes nCouplers", not %s`, quote(bytes.Join(header, []byte(" "))))
	}
	if topology := string(header[2]); topology != "0" && topology != "unconstrained" {
		return nil, s.errorf("the topology must be 0 or unconstrained, not %s", quote(topology))
	}
	headerLine := s.line
	var counts [3]int
	for k, most := range []int{maxRows, maxRows, quboMostEntries} {
		var err error
		if counts[k], err = s.integer(header[3+k], []string{"maxNodes", "nNodes", "nCouplers"}[k], 0, most); err != nil {
			return nil, err
		}
	}
	entries, err := s.quboEntries(0, counts[0], true)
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
		return nil, s.errorAt(headerLine, "the p line promises %s and %s, but the file has %d and %d",
			counted(counts[1], "node", "nodes"), counted(counts[2], "coupler", "couplers"), nodes, couplers)
	}
	problem := quboOfNamedNodes(entries)
	s.notef("read a QUBO in qbsolv's format, with %s and %s: a coupler i j s adds s·xi·xj once",
		counted(problem.Variables, "variable", "variables"), counted(counts[2], "coupler", "couplers"))
	return problem, nil
}

// quboEntries reads the lines "i j value" for n variables numbered from first. It returns them in
// the upper triangle, counted from 0 and sorted.
func (s *Source) quboEntries(first, n int, ordered bool) ([]certificates.MatrixEntry, error) {
	var all cells
	for fields, ok := s.quboFields(nil); ok; fields, ok = s.quboFields(fields) {
		if len(fields) != 3 {
			return nil, s.errorf(`expected "i j value", but the line has %s`, counted(len(fields), "field", "fields"))
		}
		var ends [2]int
		for k := range ends {
			index, err := s.integer(fields[k], "the variable", first, first+n-1)
			if ends[k] = index - first; err != nil {
				return nil, err
			}
		}
		value, err := s.number(fields[2])
		if err != nil {
			return nil, err
		}
		if ordered && ends[0] > ends[1] {
			return nil, s.errorf("a coupler i j needs i < j, not %d %d", ends[0], ends[1])
		}
		all.add(at(min(ends[0], ends[1]), max(ends[0], ends[1]), 0, 0), s.line, value)
	}
	if err := s.err(); err != nil {
		return nil, err
	}
	kept, _, err := all.distinct(func(earlier, repeat cell) error {
		i, j, _, _ := repeat.at.indices()
		pair := fmt.Sprint(i+first, j+first)
		return s.errorAt(repeat.line, "the pair %s is already on line %d; give it once, as programs differ on what a repeat means", pair, earlier.line)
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
