package check

import (
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
)

func init() {
	register(readAudit, describeAudit)
	registerQuestion(func(a *certificates.Audit) question {
		return ask("audit", numberOption("tolerance", a.Problem.Tolerance, exact.Pow10(-6)))
	})
}

// readAudit keeps the certified pair, unless --solution names a file for it.
func readAudit(r *Request, certified *certificates.Audit) (*certificates.Audit, error) {
	sdp, err := readSDP(r, nil)
	if err != nil {
		return nil, err
	}
	given := &certificates.Audit{Problem: certified.Problem}
	given.Problem.Program = sdp.Problem
	if r.Solution == "" {
		return given, nil
	}
	pair := *r
	pair.Problem = r.Solution
	solution, err := readProblem(&pair, func(source *formats.Source) (*formats.Solution, error) {
		return formats.ReadSolution(source, &sdp.Problem, "")
	})
	if err != nil {
		return nil, err
	}
	given.Problem.Y, given.Problem.X = solution.Y, solution.X
	return given, nil
}

// describeAudit prints what the claim says of the pair, and nothing from the witness.
func describeAudit(out *report.Report, body *certificates.Audit) {
	out.Add(report.NewField("tolerance", report.Number(body.Problem.Tolerance)))
	pair := out.Proved.Claim().Pair
	if pair == nil {
		return
	}
	var xValue *big.Rat
	var xFeasible *bool
	var xNegativity *certificates.Range
	var xBlock *int
	if x := pair.X; x != nil {
		xValue, xFeasible, xNegativity, xBlock = x.Value, &x.Feasible, &x.Negativity, x.WorstBlock
		out.AddLine("given X", saySide(x))
	} else {
		out.AddLine("given X", "none, so only y is judged")
	}
	out.AddLine("given y", saySide(&pair.Y))

	var errors, worst []report.Field
	for _, e := range []struct {
		name, place string
		size        *certificates.Range
		at          *int
	}{
		{"x_residual", "equation", pair.Residual, pair.WorstEquation},
		{"x_negativity", "block", xNegativity, xBlock},
		{"y_negativity", "block", &pair.Y.Negativity, pair.Y.WorstBlock},
		{"gap", "", pair.Gap, nil},
	} {
		if e.size == nil {
			errors = append(errors, report.NewField(e.name, e.size))
			continue
		}
		ends := report.Object(report.NewField("lower", report.Number(e.size.Lower)), report.NewField("upper", report.Number(e.size.Upper)))
		errors = append(errors, report.NewField(e.name, ends))
		text := sayError(*e.size)
		if e.at != nil { // counted from 1, as in the file
			text += fmt.Sprintf(", worst in %s %d", e.place, *e.at+1)
			worst = append(worst, report.NewField(e.name, report.Object(report.NewField(e.place, *e.at+1))))
		}
		out.AddLine(e.name, text)
	}
	out.Add(report.NewField("x_value", report.Number(xValue)), report.NewField("y_value", report.Number(pair.Y.Value)),
		report.NewField("x_feasible", xFeasible), report.NewField("y_feasible", pair.Y.Feasible),
		report.NewField("errors", report.Object(errors...)), report.NewField("worst", report.Object(worst...)))
}

func saySide(side *certificates.SideClaim) string {
	if side.Feasible {
		return "exactly feasible; its value is " + exact.Format(side.Value)
	}
	return "not exactly feasible; its value is " + exact.Format(side.Value)
}

// sayError allows for a claim that leaves out an end.
func sayError(r certificates.Range) string {
	switch {
	case r.Lower == nil && r.Upper == nil:
		return "not claimed"
	case r.Lower == nil:
		return "at most " + exact.Format(r.Upper)
	case r.Upper == nil:
		return "at least " + exact.Format(r.Lower)
	case r.Lower.Cmp(r.Upper) == 0:
		return exact.Format(r.Lower)
	}
	return exact.Format(r.Lower) + " to " + exact.Format(r.Upper)
}
