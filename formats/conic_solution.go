package formats

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// A Solution is what a solver says about an SDPProblem. Nothing in it is proved.
type Solution struct {
	Y []*big.Rat
	// X and Z = Σ yᵢFᵢ − F₀ are sorted, nonzero and in the upper triangle; their
	// Matrix is 0. Either is nil if the file does not hold it.
	X, Z []certificates.SDPEntry
}

// ReadSolution reads the output of CSDP, DSDP or SDPA, and checks that its
// sizes are those of the problem. The format is "csdp", "dsdp", "sdpa", or ""
// to go by the content. Statuses and objective values in the file are ignored.
func ReadSolution(src *Source, problem *certificates.SDPProblem, format string) (*Solution, error) {
	src = orEmpty(src)
	if problem == nil {
		return nil, src.errorAt(0, "there is no problem to compare the solution with")
	}
	if format == "" {
		format = "csdp"
		if first := src.peekLines(1); len(first) == 1 && !startsWithNumber(first[0]) {
			format = "sdpa"
		}
	}
	switch format {
	case "csdp", "dsdp":
		return readCSDPSolution(src, problem)
	case "sdpa":
		return readSDPASolution(src, problem)
	}
	return nil, src.errorAt(0, "unknown format %s: use csdp, dsdp or sdpa", quote(format))
}

// startsWithNumber counts NaN and Inf, which a failed solver writes.
func startsWithNumber(line string) bool {
	first := strings.Fields(line)[0]
	return !isWord(first) && !strings.Contains(`*"{=`, first[:1])
}

func readCSDPSolution(src *Source, problem *certificates.SDPProblem) (*Solution, error) {
	solution := &Solution{Y: []*big.Rat{}}
	var fields [][]byte
	if len(problem.Costs) > 0 {
		line, ok := src.nextLine()
		if !ok {
			return nil, src.endedBefore("y")
		}
		var err error
		if solution.Y, err = readY(src, blanks.split(nil, line), problem); err != nil {
			return nil, err
		}
	}
	var entries cells
	roomy := withRoomForDSDP(problem.Blocks)
	for line, ok := src.nextLine(); ok; line, ok = src.nextLine() {
		if fields = blanks.split(fields, line); len(fields) != 5 {
			return nil, src.errorf("an entry has five fields (1 for Z or 2 for X, block, row, column, value), but this line has %d", len(fields))
		}
		matrix, err := src.integer(fields[0], "the matrix number (1 for Z, 2 for X)", 1, 2)
		if err != nil {
			return nil, err
		}
		p, err := src.blockPosition(matrix, fields[1:4], roomy)
		if err != nil {
			return nil, err
		}
		value, err := src.blockValue(p, fields[4], problem.Blocks)
		if err != nil {
			return nil, err
		}
		entries.add(p, src.line, value)
	}
	if err := src.err(); err != nil {
		return nil, err
	}
	kept, err := entries.agreeing(src, func(p position) string {
		return fmt.Sprintf("position (%d,%d) in block %d of %c", p[2]+1, p[3]+1, p[1]+1, "ZX"[p[0]-1])
	})
	if err != nil {
		return nil, err
	}
	if isDisplaced(kept, problem.Blocks) {
		src.notef("only y is used: as DSDP does, the solution has a diagonal block in the place of block %d", len(problem.Blocks))
		return solution, nil
	}
	return solution, solution.setMatrices(src, kept, problem.Blocks)
}

func readY(src *Source, fields [][]byte, problem *certificates.SDPProblem) ([]*big.Rat, error) {
	if len(fields) != len(problem.Costs) {
		return nil, src.errorf("y has %s, but the problem has %s: this is not a solution of it",
			counted(len(fields), "value", "values"), counted(len(problem.Costs), "constraint", "constraints"))
	}
	y := make([]*big.Rat, len(fields))
	for i, field := range fields {
		var err error
		if y[i], err = src.number(field); err != nil {
			return nil, err
		}
	}
	return y, nil
}

// setMatrices takes Z and X from sorted cells. The file gives no sizes, so a
// smaller block shows only in that neither matrix reaches its last row.
func (s *Solution) setMatrices(src *Source, sorted []cell, blocks []certificates.Block) error {
	split := slices.IndexFunc(sorted, func(c cell) bool { return c.at[0] == 2 })
	if split < 0 {
		split = len(sorted)
		src.notef("the solution holds no X")
	}
	reached := make([]int, len(blocks))
	for k := range sorted {
		_, block, _, col := sorted[k].at.indices()
		reached[block], sorted[k].at[0] = max(reached[block], col+1), 0
	}
	if split > 0 {
		s.Z = sdpEntries(sorted[:split])
	}
	if split < len(sorted) {
		s.X = sdpEntries(sorted[split:])
	}
	for b, block := range blocks {
		switch {
		case reached[b] == block.Size || reached[b] < block.Size && (s.X == nil || s.Z == nil):
		case reached[b] == 0 && block.Cone != certificates.ConePSD:
			src.noteOnce("the solution omits a diagonal block, as DSDP does with all but the last; it is read as 0")
		default:
			return src.errorAt(0, "block %d has size %d in the problem, but %d in the solution (if its last row is zero in X and Z, list one such 0)", b+1, block.Size, reached[b])
		}
	}
	return nil
}

// WriteSolution writes a solution of the problem as CSDP does. A number with no
// finite decimal is rounded to 40 digits; all others are exact.
func WriteSolution(w io.Writer, problem *certificates.SDPProblem, solution *Solution) error {
	if w == nil || problem == nil || solution == nil {
		return errors.New("the writer, the problem or the solution is missing")
	}
	if err := solution.fit(problem); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if _, err := out.WriteString(decimalRow(solution.Y) + "\n"); err != nil {
		return err
	}
	for k, entries := range [][]certificates.SDPEntry{solution.Z, withLastRows(solution.X, problem.Blocks)} {
		for _, e := range entries {
			if err := writeEntry(out, k+1, e); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// fit reports why the solution cannot be written as one of the problem.
func (s *Solution) fit(problem *certificates.SDPProblem) error {
	if len(s.Y) != len(problem.Costs) {
		return fmt.Errorf("y has %d values for %d constraints", len(s.Y), len(problem.Costs))
	}
	stray := func(e certificates.SDPEntry) bool {
		return e.Value == nil || e.Block < 0 || e.Block >= len(problem.Blocks) ||
			min(e.Row, e.Col) < 0 || max(e.Row, e.Col) >= problem.Blocks[e.Block].Size
	}
	if slices.Contains(s.Y, nil) || slices.ContainsFunc(s.X, stray) || slices.ContainsFunc(s.Z, stray) {
		return errors.New("a number of the solution is missing, or lies outside the problem's blocks")
	}
	return nil
}

// withLastRows adds a 0 in the last corner of each block that has none, which shows the block's size.
func withLastRows(entries []certificates.SDPEntry, blocks []certificates.Block) []certificates.SDPEntry {
	if entries == nil {
		return nil
	}
	hasCorner := make([]bool, len(blocks))
	for _, e := range entries {
		hasCorner[e.Block] = hasCorner[e.Block] || e.Row == blocks[e.Block].Size-1
	}
	entries = slices.Clip(entries)
	for b, block := range blocks {
		if !hasCorner[b] {
			entries = append(entries, certificates.SDPEntry{Block: b, Row: block.Size - 1, Col: block.Size - 1, Value: new(big.Rat)})
		}
	}
	return entries
}
