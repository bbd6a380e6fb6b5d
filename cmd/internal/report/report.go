package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify"
)

// StatusError is the status of a problem in a batch that could not be read.
const StatusError certificates.Status = "error"

// A Report is the printed answer to one problem. Its status, bounds and
// statement come from a verify.Proved and from nowhere else.
type Report struct {
	Kind          string
	Proved        verify.Proved
	ProblemSHA256 string
	Relative      bool // whether digits are counted as for --relative
	Unreadable    bool // the status is StatusError
	Index         *int // the place in a batch
	Reason        string
	Title         string // the author's words, which nothing checks
	Estimate      *float64
	Solve, Prove  time.Duration
	// Fields are added to the JSON object, and Lines to the report for a person.
	Fields []Field
	Lines  []Line
	// Vacuous says that no point meets the hypotheses of a proved claim with all its expressions defined.
	Vacuous bool
	// Appendix follows the report for a person, without labels.
	Appendix []string
}

// AppendixText returns the lines of the appendix as they are printed.
func (r *Report) AppendixText() string {
	lines := make([]string, len(r.Appendix))
	for k, line := range r.Appendix {
		lines[k] = Printable(line)
	}
	return strings.Join(lines, "\n")
}

// A Field is one member of a JSON object.
type Field struct {
	name  string
	value []byte
}

// NewField returns the member that encoding/json makes of value. Pass exact numbers through Number.
func NewField[T any](name string, value T) Field {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(value) != nil { // a float that is not finite
		return Field{name, []byte("null")}
	}
	return Field{name, printableJSON(bytes.TrimSpace(encoded.Bytes()))}
}

// Object returns the JSON object of these members, in their order.
func Object(fields ...Field) json.RawMessage {
	object := []byte{'{'}
	for i, f := range fields {
		if i > 0 {
			object = append(object, ',')
		}
		object = append(append(append(object, NewField("", f.name).value...), ':'), f.value...)
	}
	return append(object, '}')
}

// Number spells x for JSON; nil stays nil.
func Number(x *big.Rat) *string {
	if x == nil {
		return nil
	}
	text := exact.Format(x)
	return &text
}

// Numbers spells each value exactly.
func Numbers(values []*big.Rat) []string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = exact.Format(x)
	}
	return texts
}

// A Line is a labelled line of the report for a person.
type Line struct{ Label, Text string }

// AddLine appends a line to the report for a person.
func (r *Report) AddLine(label, text string) { r.Lines = append(r.Lines, Line{label, text}) }

// Add appends members to the JSON object.
func (r *Report) Add(fields ...Field) { r.Fields = append(r.Fields, fields...) }

// Has reports whether a member of this name was added.
func (r *Report) Has(name string) bool {
	return slices.ContainsFunc(r.Fields, func(f Field) bool { return f.name == name })
}

// Write prints the report in one write, so that parallel programs do not mix their lines.
func (r *Report) Write(w io.Writer, asJSON bool) error {
	claim := r.Proved.Claim()
	if r.Unreadable {
		claim.Status = StatusError
	}
	var text []byte
	if asJSON {
		text = append(Object(r.members(claim)...), '\n')
	} else {
		text = r.text(claim)
	}
	if _, err := w.Write(text); err != nil {
		return Failure(fmt.Errorf("cannot print the result: %w", err))
	}
	return nil
}

func (r *Report) members(claim certificates.Claim) []Field {
	var fields []Field
	addIf := func(present bool, f Field) {
		if present {
			fields = append(fields, f)
		}
	}
	addIf(r.Index != nil, NewField("index", r.Index))
	fields = append(fields, NewField("kind", r.Kind), NewField("status", claim.Status),
		NewField("lower", Number(claim.Lower)), NewField("upper", Number(claim.Upper)))
	digits, counted := claim.Range().Digits(r.Relative)
	addIf(counted, NewField("digits", digits))
	if x := claim.Relaxation; x != nil {
		fields = append(fields, NewField("relaxation", Object(NewField("lower", Number(x.Lower)), NewField("upper", Number(x.Upper)))))
	}
	addIf(claim.LPBound != nil, NewField("lp_bound", Number(claim.LPBound)))
	statement := r.Proved.Statement()
	addIf(statement != "", NewField("statement", statement))
	addIf(r.Reason != "", NewField("reason", r.Reason))
	addIf(r.Estimate != nil, NewField("estimate", r.Estimate))
	addIf(r.Title != "", NewField("title", r.Title))
	fields = append(fields, r.Fields...)
	addIf(r.ProblemSHA256 != "", NewField("problem_sha256", r.ProblemSHA256))
	seconds := func(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
	return append(fields, NewField("version", Version),
		NewField("seconds", Object(NewField("solve", seconds(r.Solve)), NewField("prove", seconds(r.Prove)))))
}

func (r *Report) text(claim certificates.Claim) []byte {
	var out bytes.Buffer
	line := func(label, text string) {
		if text != "" {
			fmt.Fprintf(&out, "%-12s %s\n", label, Printable(text))
		}
	}
	number := func(label string, x *big.Rat) {
		if x != nil {
			line(label, exact.Format(x))
		}
	}
	if r.Index != nil {
		line("index", strconv.Itoa(*r.Index))
	}
	if r.Vacuous {
		line("vacuous", "no point meets the hypotheses with all expressions defined, so any claim would follow")
	}
	line("status", string(claim.Status))
	number("lower", claim.Lower)
	number("upper", claim.Upper)
	if digits, counted := claim.Range().Digits(r.Relative); counted {
		line("digits", strconv.Itoa(digits))
	}
	if x := claim.Relaxation; x != nil {
		number("relaxation ≥", x.Lower)
		number("relaxation ≤", x.Upper)
	}
	number("LP bound", claim.LPBound)
	line("statement", r.Proved.Statement())
	line("reason", r.Reason)
	if r.Estimate != nil {
		line("estimate", fmt.Sprintf("%.10g (not proved)", *r.Estimate))
	}
	for _, l := range r.Lines {
		line(l.Label, l.Text)
	}
	if r.Title != "" {
		line("title", "the author's words, not verified: "+r.Title)
	}
	line("sha256", r.ProblemSHA256)
	line("time", fmt.Sprintf("%.3f s to solve, %.3f s to prove", r.Solve.Seconds(), r.Prove.Seconds()))
	if len(r.Appendix) > 0 {
		out.WriteString("\n" + r.AppendixText() + "\n")
	}
	if r.Index != nil {
		out.WriteByte('\n')
	}
	return out.Bytes()
}
