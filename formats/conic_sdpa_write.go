package formats

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// writtenDigits is how many digits are written of a number with no finite decimal.
const writtenDigits = 40

// WriteSDPA writes the problem in SDPA's sparse format, with the same optimal
// values, in a form that other solvers read. A free block becomes two opposite
// diagonal blocks and a second-order block an arrow matrix. Fractions such as
// 1/3 are cleared by scaling, or rounded to 40 digits where the scale would need
// more digits than that. Equations that say 0 = 0 are left out. Each such change
// is stated after the comment.
func WriteSDPA(w io.Writer, problem *certificates.SDPProblem, comment string) error {
	if w == nil || problem == nil {
		return errors.New("the writer or the problem is missing")
	}
	if err := problem.Validate(); err != nil {
		return fmt.Errorf("malformed problem: %w", err)
	}
	p, changes := forOtherSolvers(problem)
	out := bufio.NewWriter(w)
	text := sdpaComment(comment + "\n" + strings.Join(changes, "\n"))
	text = fmt.Appendf(text, "%d\n%d\n", len(p.Costs), len(p.Blocks))
	sizes := make([]string, len(p.Blocks))
	for b, block := range p.Blocks {
		if sizes[b] = strconv.Itoa(block.Size); block.Cone != certificates.ConePSD {
			sizes[b] = "-" + sizes[b]
		}
	}
	text = fmt.Appendf(text, "%s\n%s\n", strings.Join(sizes, " "), decimalRow(p.Costs))
	if _, err := out.Write(text); err != nil {
		return err
	}
	for _, e := range p.Entries {
		if err := writeEntry(out, e.Matrix, e); err != nil {
			return err
		}
	}
	return out.Flush()
}

func forOtherSolvers(problem *certificates.SDPProblem) (p *certificates.SDPProblem, changes []string) {
	p, changed := withSDPACones(problem)
	if changed {
		changes = append(changes, "Free blocks are written as two opposite diagonal blocks, second-order blocks as arrow matrices.")
	}
	scaled, rounded := clearFractions(p)
	if scaled {
		changes = append(changes, "Matrices and costs are scaled to clear fractions. That changes y and X, but not the optimal value.")
	}
	if rounded {
		changes = append(changes, "NOT EXACT: numbers with no finite decimal are rounded to 40 digits.")
	}
	if dropped := dropEmptyEquations(p); dropped > 0 {
		changes = append(changes, fmt.Sprintf("Left out %s 0 = 0, which CSDP refuses; later ones move up.", counted(dropped, "equation", "equations")))
	}
	return p, changes
}

func dropEmptyEquations(p *certificates.SDPProblem) (dropped int) {
	var costs []*big.Rat
	for i, entries := range p.Matrices()[1:] {
		if len(entries) > 0 || p.Costs[i].Sign() != 0 {
			costs = append(costs, p.Costs[i])
		}
		for k := range entries {
			entries[k].Matrix = len(costs)
		}
	}
	dropped, p.Costs = len(p.Costs)-len(costs), costs
	return dropped
}

// sdpaComment keeps lines short because SDPA reads them into a small buffer.
func sdpaComment(comment string) (text []byte) {
	const width = 100
	for line := range strings.Lines(comment) {
		column := 0
		for _, word := range strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
			if column > 0 && column+len(word) > width {
				text, column = append(text, '\n'), 0
			}
			if column == 0 {
				text = append(text, '"')
			}
			word = strings.ToValidUTF8(word[:min(len(word), 2*width)], "")
			text, column = append(append(text, ' '), word...), column+1+len(word)
		}
		if column > 0 {
			text = append(text, '\n')
		}
	}
	return text
}

func writeEntry(out *bufio.Writer, matrix int, e certificates.SDPEntry) error {
	line := out.AvailableBuffer()
	for _, index := range [...]int{matrix, e.Block + 1, e.Row + 1, e.Col + 1} {
		line = append(strconv.AppendInt(line, int64(index), 10), ' ')
	}
	_, err := out.Write(append(append(line, decimal(e.Value)...), '\n'))
	return err
}

func decimalRow(values []*big.Rat) string {
	row := make([]string, len(values))
	for i, value := range values {
		row[i] = decimal(value)
	}
	return strings.Join(row, " ")
}

// decimal spells x without a quotient: exactly if it can, else rounded toward zero.
func decimal(x *big.Rat) string {
	text := exact.Format(x)
	if !strings.Contains(text, "/") {
		return text
	}
	round := exact.RoundDown
	if x.Sign() < 0 {
		round = exact.RoundUp
	}
	return exact.Format(round(x, writtenDigits-1-exact.Magnitude(x)))
}

// withSDPACones returns a copy of p that has only the two cones of SDPA.
func withSDPACones(p *certificates.SDPProblem) (q *certificates.SDPProblem, changed bool) {
	q = &certificates.SDPProblem{Costs: append([]*big.Rat{}, p.Costs...)}
	moved := make([]int, len(p.Blocks))
	for b, block := range p.Blocks {
		moved[b] = len(q.Blocks)
		switch block.Cone {
		case certificates.ConeFree:
			block.Cone, changed = certificates.ConeNonnegative, true
			q.Blocks = append(q.Blocks, block)
		case certificates.ConeSecondOrder:
			block.Cone, changed = certificates.ConePSD, true
		}
		q.Blocks = append(q.Blocks, block)
	}
	if len(q.Blocks) == 0 {
		q.Blocks = []certificates.Block{{Cone: certificates.ConeNonnegative, Size: 1}} // the format needs one
	}
	for _, e := range p.Entries {
		block := p.Blocks[e.Block]
		e.Block = moved[e.Block]
		switch {
		case block.Cone == certificates.ConeFree:
			q.Entries = append(q.Entries, e)
			e.Block, e.Value = e.Block+1, new(big.Rat).Neg(e.Value)
		case block.Cone == certificates.ConeSecondOrder && e.Row == 0:
			for ; e.Row < block.Size-1; e.Row, e.Col = e.Row+1, e.Col+1 {
				q.Entries = append(q.Entries, e)
			}
		case block.Cone == certificates.ConeSecondOrder:
			e.Row = 0
		}
		q.Entries = append(q.Entries, e)
	}
	q.Normalize()
	return q, changed
}

// clearFractions rescales p in place. Multiplying every matrix by s > 0 divides
// X by s, and multiplying Fᵢ and cᵢ by t > 0 divides yᵢ by t; neither changes a value.
func clearFractions(p *certificates.SDPProblem) (scaled, rounded bool) {
	scale := func(entries []certificates.SDPEntry, factor *big.Rat) {
		scaled = true
		for k := range entries {
			entries[k].Value = new(big.Rat).Mul(entries[k].Value, factor)
		}
	}
	for i, entries := range p.Matrices() {
		var values []*big.Rat
		if i > 0 {
			values = append(values, p.Costs[i-1])
		}
		for _, e := range entries {
			values = append(values, e.Value)
		}
		factor, found := decimalScale(values)
		switch {
		case !found:
			rounded = true
		case factor == nil:
		case i == 0:
			scale(p.Entries, factor)
		default:
			scale(entries, factor)
			p.Costs[i-1] = new(big.Rat).Mul(p.Costs[i-1], factor)
		}
	}
	return scaled, rounded
}

// decimalScale finds a short decimal in [1, 10) that turns all the values into
// finite decimals. It is nil if they already are.
func decimalScale(values []*big.Rat) (factor *big.Rat, found bool) {
	multiple := big.NewRat(1, 1)
	for _, x := range values {
		if x.IsInt() {
			continue
		}
		// A denominator of b bits has fewer than b factors 2 or 5.
		rest := new(big.Rat).Mul(x, multiple)
		rest.Mul(rest, exact.Pow10(rest.Denom().BitLen()))
		if rest.IsInt() {
			continue
		}
		multiple.Mul(multiple, new(big.Rat).SetInt(rest.Denom()))
		if exact.Magnitude(multiple) >= writtenDigits {
			return nil, false
		}
	}
	if multiple.Num().BitLen() == 1 {
		return nil, true
	}
	return multiple.Mul(multiple, exact.Pow10(-exact.Magnitude(multiple))), true
}
