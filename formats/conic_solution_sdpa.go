package formats

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// sdpaOutput reads the braces that follow SDPA's log. SDPA calls y xVec, Z xMat and X yMat.
type sdpaOutput struct {
	*Source
	rest   []byte // of the current line
	depth  int    // of open braces
	digits int    // the most in any number of the current section
	// short lists the parameters that printed too few digits, the worst of them fewest.
	short  []string
	fewest int
}

const printAdvice = "set %s to %%+.17e in param.sdpa, and run sdpa with -p param.sdpa"

func readSDPASolution(src *Source, problem *certificates.SDPProblem) (*Solution, error) {
	r := &sdpaOutput{Source: src}
	solution := &Solution{}
	printed, err := r.findSection("xVec")
	if err != nil {
		return nil, err
	}
	if !printed {
		return nil, r.errorf("xVec is NOPRINT: "+printAdvice, "xPrint, XPrint and YPrint")
	}
	fields, err := r.nextRow("xVec")
	if err == nil {
		solution.Y, err = readY(src, fields, problem)
	}
	if err != nil {
		return nil, err
	}
	r.judgeDigits("xPrint")
	if solution.Z, err = r.readMatrix("xMat", "XPrint", problem.Blocks); err != nil {
		return nil, err
	}
	if solution.X, err = r.readMatrix("yMat", "YPrint", problem.Blocks); err != nil {
		return nil, err
	}
	if len(r.short) > 0 {
		r.notef("SDPA printed only %d digits; for all of them, "+printAdvice, r.fewest, strings.Join(r.short, ", "))
	}
	return solution, r.skipRest()
}

// findSection moves past "name =", and reports whether data follow.
func (r *sdpaOutput) findSection(name string) (printed bool, err error) {
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		if before, after, found := bytes.Cut(line, []byte("=")); found && string(bytes.TrimSpace(before)) == name {
			if r.rest = bytes.TrimSpace(after); len(r.rest) == 0 {
				r.rest, _ = r.nextLine()
			}
			r.depth, r.digits = 0, 0
			return !bytes.HasPrefix(r.rest, []byte("NOPRINT")), nil
		}
	}
	if name == "xVec" && r.line > 0 && r.err() == nil {
		return false, r.errorAt(0, "this is not a solution file of CSDP (csdp IN OUT) or DSDP (-save OUT), and it lacks the xVec of SDPA's output")
	}
	return false, r.endedBefore(name)
}

// nextRow returns the numbers in the next innermost braces, or nil when the section's braces close.
func (r *sdpaOutput) nextRow(section string) ([][]byte, error) {
	for {
		if r.rest = bytes.TrimLeft(r.rest, " \t,"); len(r.rest) == 0 {
			var ok bool
			if r.rest, ok = r.nextLine(); !ok {
				return nil, r.endedBefore(section + " is complete")
			}
			continue
		}
		switch r.rest[0] {
		case '{':
			r.rest, r.depth = r.rest[1:], r.depth+1
		case '}':
			if r.rest, r.depth = r.rest[1:], r.depth-1; r.depth <= 0 {
				return nil, nil
			}
		default:
			end := bytes.IndexByte(r.rest, '}')
			if end < 0 || r.depth == 0 {
				return nil, r.errorf("expected a row of %s between braces", section)
			}
			fields := sdpaBlanks.split(nil, r.rest[:end])
			r.rest = r.rest[end:]
			for _, field := range fields {
				r.digits = max(r.digits, mantissaDigits(field))
			}
			return fields, nil
		}
	}
}

func mantissaDigits(token []byte) (digits int) {
	for _, c := range token {
		if c == 'e' || c == 'E' {
			break
		}
		if '0' <= c && c <= '9' {
			digits++
		}
	}
	return digits
}

func (r *sdpaOutput) judgeDigits(parameter string) {
	const enough = 10
	if r.digits < enough {
		if len(r.short) == 0 || r.digits < r.fewest {
			r.fewest = r.digits
		}
		r.short = append(r.short, parameter)
	}
}

// readMatrix keeps the upper triangles: rounding may leave a block slightly unsymmetric.
func (r *sdpaOutput) readMatrix(section, parameter string, blocks []certificates.Block) ([]certificates.SDPEntry, error) {
	printed, err := r.findSection(section)
	if err != nil || !printed {
		r.notef("%s is NOPRINT; to use it, "+printAdvice, section, parameter)
		return nil, err
	}
	entries := []certificates.SDPEntry{}
	for b, block := range blocks {
		for i := range denseBlockRows(block) {
			fields, err := r.blockRow(section, b, block)
			if err != nil {
				return nil, err
			}
			for j := i; j < block.Size; j++ {
				e := certificates.SDPEntry{Block: b, Row: i, Col: j}
				if block.Cone != certificates.ConePSD {
					e.Row = j
				}
				if e.Value, err = r.number(fields[j]); err != nil {
					return nil, err
				}
				if e.Value.Sign() != 0 {
					entries = append(entries, e)
				}
			}
		}
	}
	fields, err := r.nextRow(section)
	if fields != nil {
		return nil, r.errorf("%s goes on after the problem's %s", section, counted(len(blocks), "block", "blocks"))
	}
	r.judgeDigits(parameter)
	return entries, err
}

func (r *sdpaOutput) blockRow(section string, b int, block certificates.Block) ([][]byte, error) {
	fields, err := r.nextRow(section)
	if err != nil || len(fields) == block.Size {
		return fields, err
	}
	found := fmt.Sprintf("has a row of %d there", len(fields))
	if fields == nil {
		found = "ends before it is complete"
	}
	return nil, r.errorf("block %d has size %d in the problem, but %s %s", b+1, block.Size, section, found)
}
