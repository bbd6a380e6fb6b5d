package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"gonum.org/v1/plot"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/conecert/internal/spelling"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/matrix"
	"github.com/conecert/conecert/internal/topic/solution"
	"github.com/conecert/conecert/prove"
)

func (a *app) solveProgram(ctx context.Context, given solvable, flags solveFlags, opts prove.Options) (*answer, error) {
	switch {
	case a.writeSDPA != "":
		return nil, errors.New("--write-sdpa is not for MPS, QPS, or CBF with exponential or power cones")
	case flags.style == "csdp":
		return nil, errors.New("--solution-style csdp is not for MPS, QPS, or CBF with exponential or power cones")
	}
	// To decide a singular Q takes long, and the proof of a bound does it anyway. So only a clear fault is sought first.
	if err := refuseNonconvex(ctx, given, exact.Pow10(-25), opts); err != nil {
		return nil, err
	}
	result, err := prove.Program(ctx, given.file.Program, opts)
	if claim := result.Proved.Claim(); err == nil && (claim.Status == certificates.Unproved || claim.Status == certificates.Bounded) {
		err = refuseNonconvex(ctx, given, new(big.Rat), opts)
	}
	if err != nil {
		return nil, err
	}
	out := a.newSolved("program", given.body, result.Result, result.History)
	if a.plot != "" && len(result.History) == 0 {
		a.warn("presolve and pivoting settled the program, so the plot has no iterations")
	}
	if err := a.savePlot(chart.Wide, func() (*plot.Plot, error) { return plotHistory(result.History) }); err != nil || a.solution == "" {
		return out, err
	}
	if flags.style == "vectors" {
		return out, a.saveVectors(result.Result)
	}
	return out, a.saveNamed(given.file, result.Point(), result.Result, flags.exact)
}

// refuseNonconvex names a line of a quadratic objective that is proved to curve the wrong way.
func refuseNonconvex(ctx context.Context, given solvable, allowance *big.Rat, opts prove.Options) error {
	var limits topic.Options
	limits.Threads, limits.MaxMemory = opts.Threads, opts.MaxMemory
	p := given.file.Program
	at, found := matrix.WrongCurvature(ctx, p, allowance, limits)
	if !found {
		return nil
	}
	shape, sign := "convex", "negative"
	if p.Maximize {
		shape, sign = "concave, so its maximum is not convex", "positive"
	}
	term := p.Quadratic[at]
	return otherFileError{&formats.Error{File: given.name, Line: given.file.QuadraticLines[at], Cause: fmt.Sprintf(
		"the quadratic objective is not %s: Q has a %s eigenvalue, and the entry of %.40q and %.40q takes part in it",
		shape, sign, p.Variables[term.Row].Name, p.Variables[term.Col].Name)}}
}

// saveNamed writes a point, and its multipliers if they are proved, in the file's own names.
func (a *app) saveNamed(file *formats.ProgramFile, x []*big.Rat, result prove.Result, exactly bool) error {
	if x == nil {
		a.warn("no feasible point is proved, so " + a.solution + " is not written")
		return nil
	}
	named, err := file.Named()
	if err != nil {
		return err
	}
	pair := formats.ProgramSolution{X: x}
	if result.Proved.Claim().Status != certificates.Unbounded {
		pair.Multipliers = solution.Multipliers(result.Certificate.Body)
	}
	claim, status, figures := result.Proved.Claim(), "Unknown", a.solutionFigures()
	switch {
	case claim.Status == certificates.Unbounded:
		status = "Unbounded"
	case result.Complete:
		status = "Optimal"
	}
	if exactly && claim.Status == certificates.Optimal {
		figures = 0
	}
	return writeText(a.solution, spelling.Solution(named, &pair, status, figures).Text())
}

// saveVectors writes the point and the multipliers, or those that prove the program infeasible, as floats in JSON.
func (a *app) saveVectors(result prove.Result) error {
	var x, multipliers []*big.Rat
	if result.Certificate != nil {
		x, multipliers = solution.Point(result.Certificate.Body), solution.Multipliers(result.Certificate.Body)
	}
	object := report.Object(report.NewField("x", nearestFloats(x)), report.NewField("multipliers", nearestFloats(multipliers)))
	return writeText(a.solution, string(object)+"\n")
}

func nearestFloats(values []*big.Rat) []float64 {
	if values == nil {
		return nil
	}
	floats := make([]float64, len(values))
	for k, value := range values {
		floats[k], _ = value.Float64()
	}
	return floats
}
