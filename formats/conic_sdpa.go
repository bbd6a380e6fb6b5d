package formats

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

var sdpaBlanks = newSeparators(" \t\v\f,(){}")

// ReadSDPA reads a semidefinite program in one of SDPA's two formats. The
// format is "sdpa-sparse" (or "dat-s"), "sdpa-dense" (or "dat"), or "" (or
// "sdpa") to go by the name and the content.
func ReadSDPA(src *Source, format string) (*certificates.SDPProblem, error) {
	r := &sdpaReader{Source: src}
	var readBody func() error
	switch format {
	case "", "sdpa":
		readBody = r.readEitherBody
	case "sdpa-sparse", "dat-s":
		readBody = r.readSparseBody
	case "sdpa-dense", "dat":
		readBody = r.readDenseBody
	default:
		return nil, src.errorAt(0, "unknown format %s: use sdpa-sparse or sdpa-dense, or cbf where a conic program may stand", quote(format))
	}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	if err := readBody(); err != nil {
		return nil, err
	}
	return &r.problem, nil
}

type sdpaReader struct {
	*Source
	m       int
	problem certificates.SDPProblem
	fields  [][]byte // of the current line
	fault   error    // why nextFields stopped before the end
}

// nextFields moves to the next line that holds data.
func (r *sdpaReader) nextFields() bool {
	for {
		line, ok := r.nextLine()
		if !ok {
			r.fault = r.err()
			return false
		}
		if line[0] != '*' && line[0] != '"' && line[0] != '#' {
			if r.problem.Costs == nil { // in the header
				line, _, _ = bytes.Cut(line, []byte("="))
			}
			if r.fields = sdpaBlanks.split(r.fields, line); len(r.fields) > 0 {
				return true
			}
		} else if r.fault = r.checkComment(line); r.fault != nil {
			return false
		}
	}
}

// checkComment refuses the sections that SCIP-SDP disguises as comments.
func (r *sdpaReader) checkComment(line []byte) error {
	if line[0] != '*' || len(r.problem.Blocks) == 0 {
		return nil
	}
	switch string(bytes.Trim(line, "* \t")) {
	case "INTEGER":
		return r.errorf("*INTEGER: integer variables are not supported; remove the section to solve the relaxation")
	case "RANK1":
		return r.errorf("*RANK1: rank constraints are not supported; remove the section to solve the relaxation")
	}
	return nil
}

// headerLine returns the fields of the next line that stand before a remark such as "= mDIM".
func (r *sdpaReader) headerLine(what string) ([][]byte, error) {
	if !r.nextFields() {
		if r.fault != nil {
			return nil, r.fault
		}
		return nil, r.endedBefore(what)
	}
	for k, field := range r.fields {
		if k > 0 && !looksNumeric(field) {
			return r.fields[:k], nil
		}
	}
	return r.fields, nil
}

func (r *sdpaReader) headerCount(what string, least int) (int, error) {
	fields, err := r.headerLine(what)
	if err != nil {
		return 0, err
	}
	if len(fields) > 1 {
		return 0, r.errorf("an SDPA file has %s here, alone, but the line holds %d numbers", what, len(fields))
	}
	return r.integer(fields[0], what, least, maxRows)
}

func (r *sdpaReader) readHeader() (err error) {
	if r.m, err = r.headerCount("the number of constraints", 0); err != nil {
		return err
	}
	blocks, err := r.headerCount("the number of blocks", 1)
	if err != nil {
		return err
	}
	if err := r.readBlocks(blocks); err != nil {
		return err
	}
	return r.readCosts()
}

func (r *sdpaReader) readBlocks(count int) error {
	fields, err := r.headerLine("the block sizes")
	if err != nil {
		return err
	}
	if len(fields) != count {
		return r.errorf("found %s for %s", counted(len(fields), "block size", "block sizes"), counted(count, "block", "blocks"))
	}
	rows := 0
	for b, field := range fields {
		size, err := r.integer(field, "a block size", -maxRows, maxRows)
		if err != nil {
			return err
		}
		block := certificates.Block{Cone: certificates.ConePSD, Size: size}
		if size < 0 {
			block = certificates.Block{Cone: certificates.ConeNonnegative, Size: -size}
		}
		if size == 0 {
			return r.errorf("block %d has size 0", b+1)
		}
		if rows += block.Size; rows > maxRows {
			return r.errorf("the blocks have more rows than the limit of 10,000,000")
		}
		r.problem.Blocks = append(r.problem.Blocks, block)
	}
	return nil
}

func (r *sdpaReader) readCosts() error {
	costs := []*big.Rat{}
	firstLine, firstWidth := 0, 0
	for len(costs) < r.m {
		fields, err := r.headerLine(fmt.Sprintf("c is complete: it has %d of %d values", len(costs), r.m))
		if err != nil {
			return err
		}
		switch {
		case firstLine == 0 && len(fields) > r.m:
			return r.errorf("c has %d values for %s", len(fields), counted(r.m, "constraint", "constraints"))
		case firstLine == 0:
			firstLine, firstWidth = r.line, len(fields)
		case len(costs)+len(fields) > r.m || r.isEntryAfterCosts(firstWidth):
			return r.errorAt(firstLine, "c has %d of %d values, and line %d does not continue it", len(costs), r.m, r.line)
		}
		if len(costs)+len(fields) < r.m {
			fields = r.fields // a remark can only follow the last value
		}
		for _, field := range fields {
			value, err := r.number(field)
			if err != nil {
				return err
			}
			costs = append(costs, value)
		}
	}
	if firstLine != 0 && firstLine != r.line {
		r.notef("read lines %d to %d as c", firstLine, r.line)
	}
	r.problem.Costs = costs
	return nil
}

// isEntryAfterCosts keeps a c that lacks five values from swallowing the first
// entry. A wrapped c has no line wider than its first.
func (r *sdpaReader) isEntryAfterCosts(firstWidth int) bool {
	p, err := r.entryPosition()
	return err == nil && (firstWidth < 5 || firstWidth > 5 && p[0] == 0)
}

// entryPosition reads the current line as "matrix block i j value", all but the value.
func (r *sdpaReader) entryPosition() (position, error) {
	if len(r.fields) != 5 {
		return position{}, r.errorf("an entry has five fields (matrix block row column value), but this line has %d", len(r.fields))
	}
	matrix, err := r.integer(r.fields[0], "the matrix number", 0, r.m)
	if err != nil {
		return position{}, err
	}
	return r.blockPosition(matrix, r.fields[1:4], r.problem.Blocks)
}

// blockPosition reads "block i j", counted from 1, as a place in an upper triangle.
func (s *Source) blockPosition(matrix int, fields [][]byte, blocks []certificates.Block) (position, error) {
	block, err := s.integer(fields[0], "the block number", 1, len(blocks))
	if err != nil {
		return position{}, err
	}
	size := blocks[block-1].Size
	i, okRow := parseInt(fields[1])
	j, okCol := parseInt(fields[2])
	if !okRow || !okCol || min(i, j) < 1 || max(i, j) > size {
		return position{}, s.errorf("row %s, column %s is no position in block %d, whose indices are 1..%d",
			quote(fields[1]), quote(fields[2]), block, size)
	}
	return at(matrix, block-1, min(i, j)-1, max(i, j)-1), nil
}

// blockValue reads the value for a position that blockPosition returned.
func (s *Source) blockValue(p position, token []byte, blocks []certificates.Block) (*big.Rat, error) {
	value, err := s.number(token)
	if err == nil && p[2] != p[3] && value.Sign() != 0 && blocks[p[1]].Cone != certificates.ConePSD {
		return nil, s.errorf("(%d,%d) is off the diagonal of block %d, which is a diagonal block", p[2]+1, p[3]+1, p[1]+1)
	}
	return value, err
}

func (r *sdpaReader) readSparseBody() error {
	var entries cells
	remarks := 0
	for r.nextFields() {
		if len(r.fields) > 5 && (r.fields[5][0] == '*' || r.fields[5][0] == '"') {
			r.fields = r.fields[:5]
			remarks++
		}
		p, err := r.entryPosition()
		if err != nil {
			return err
		}
		value, err := r.blockValue(p, r.fields[4], r.problem.Blocks)
		if err != nil {
			return err
		}
		entries.add(p, r.line, value)
	}
	if r.fault != nil {
		return r.fault
	}
	if remarks > 0 {
		r.notef("skipped a comment after %s", counted(remarks, "entry", "entries"))
	}
	var distinct bool
	if r.problem.Entries, distinct = entries.sdpEntriesIfDistinct(); distinct {
		return nil
	}
	kept, err := entries.agreeing(r.Source, describeSDPAPosition)
	r.problem.Entries = sdpEntries(kept)
	return err
}

func describeSDPAPosition(p position) string {
	return fmt.Sprintf("position (%d,%d) in block %d of matrix %d", p[2]+1, p[3]+1, p[1]+1, p[0])
}

func (c cell) sdpEntry() certificates.SDPEntry {
	matrix, block, row, col := c.at.indices()
	return certificates.SDPEntry{Matrix: matrix, Block: block, Row: row, Col: col, Value: c.value}
}

// sdpEntries drops the zeros from sorted cells.
func sdpEntries(sorted []cell) []certificates.SDPEntry {
	entries := make([]certificates.SDPEntry, 0, len(sorted))
	for _, c := range sorted {
		if c.value.Sign() != 0 {
			entries = append(entries, c.sdpEntry())
		}
	}
	return entries
}

// sdpEntriesIfDistinct saves a copy of the cells in the usual case, that no position is repeated.
func (c *cells) sdpEntriesIfDistinct() ([]certificates.SDPEntry, bool) {
	entries := make([]certificates.SDPEntry, 0, c.count)
	for _, chunk := range c.chunks {
		for _, x := range chunk {
			entries = append(entries, x.sdpEntry())
		}
	}
	sortInGroups(entries, func(e *certificates.SDPEntry) int { return e.Matrix }, certificates.SDPEntry.Compare)
	for k := 1; k < len(entries); k++ {
		if entries[k-1].Compare(entries[k]) == 0 {
			return nil, false
		}
	}
	return slices.DeleteFunc(entries, func(e certificates.SDPEntry) bool { return e.Value.Sign() == 0 }), true
}
