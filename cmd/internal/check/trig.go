package check

import (
	"fmt"
	"math"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/verify"
)

func init() {
	register(nil, describeConjecture)
	register(readTrig, describeTrig)
	register(readTrigRay, func(out *report.Report, t *certificates.TrigRay) { describeDiagonal(out, &t.Problem.Matrix) })
	register(nil, func(out *report.Report, t *certificates.TrigClaim) {
		out.Add(report.NewField("claim", t.Problem.Claim))
	})
}

func readTrig(r *Request, certified *certificates.Trig) (*certificates.Trig, error) {
	problem := certified.Problem
	matrix, err := readMatrix(r, MatrixRepairs{problem.Matrix.Symmetrized, problem.UnitDiagonal})
	if err != nil {
		return nil, err
	}
	problem.Matrix = *matrix
	return &certificates.Trig{Problem: problem}, nil
}

func readTrigRay(r *Request, certified *certificates.TrigRay) (*certificates.TrigRay, error) {
	problem := certified.Problem
	matrix, err := readMatrix(r, MatrixRepairs{problem.Matrix.Symmetrized, problem.UnitDiagonal})
	if err != nil {
		return nil, err
	}
	problem.Matrix = *matrix
	return &certificates.TrigRay{Problem: problem}, nil
}

func describeTrig(out *report.Report, t *certificates.Trig) {
	describeVector(out, t.Witness.Vector, math.MaxInt)
	if out.Proved.Claim().Status == certificates.Refuted {
		describeDiagonal(out, &t.Problem.Matrix)
	}
}

func describeDiagonal(out *report.Report, x *certificates.Matrix) {
	if hint := DiagonalHint(x); hint != "" {
		out.Add(report.NewField("hint", hint))
		out.AddLine("hint", hint)
	}
}

func describeConjecture(out *report.Report, c *certificates.Conjecture) {
	p := c.Problem
	out.Add(report.NewField("method", p.Method))
	switch {
	case out.Proved.Claim().Status == certificates.Refuted:
	case p.Method == certificates.ConjectureAll:
		describeInduction(out)
	case p.Shard != nil:
		out.Add(report.NewField("shard", fmt.Sprintf("%d/%d", p.Shard.Index, p.Shard.Count)), report.NewField("congruent_to", p.N))
	case p.Method == certificates.ConjectureModular:
		out.Add(report.NewField("checked_to", p.N), report.NewField("error_probability", report.Number(verify.ConjectureErrorBound(p.N))))
	default:
		out.Add(report.NewField("checked_to", p.N))
	}
}

// describeInduction lists what the checker establishes before it accepts an induction.
func describeInduction(out *report.Report) {
	steps := []string{
		"f = sin(λ arcsin x) satisfies the differential equation, and so does arcsin x at λ = 0",
		"its coefficient of x^(2n−1) is the recurrence, with n symbolic",
		"the recurrence determines P(n) for every n ≥ 1",
		"it has the ratio ((2n−1)² − λ²)/(2n(2n+1)) of the closed form, which at λ = 0 is that of a(n)",
		"both start alike: P(0) = λ and a(0) = 1",
	}
	assumed := []string{"the rules of differentiation", "the uniqueness of Taylor coefficients", "induction"}
	out.Add(report.NewField("steps", steps), report.NewField("assumes", assumed))
	for i, step := range steps {
		out.AddLine(fmt.Sprintf("step %d", i+1), step)
	}
	out.AddLine("assumes", strings.Join(assumed, "; "))
	out.AddLine("note", "with Schur's product theorem, TA is starshaped; that is not new (Ageron, arXiv:2107.00574)")
}
