package main

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/algebraic"
	"github.com/conecert/conecert/internal/topic/fragile"
	"github.com/conecert/conecert/prove"
)

// An uncertaintyFlag is --uncertainty. Its value is nil if it is left out.
type uncertaintyFlag struct{ value *big.Rat }

func (f *uncertaintyFlag) addTo(cmd *cobra.Command) {
	cmd.Flags().Var(f, "uncertainty", "prove the claim for all data within `E`·max(1, |v|) of each number v that is neither whole nor written p/q")
}

func (f *uncertaintyFlag) Set(text string) (err error) {
	if f.value, err = exact.Parse(text); err == nil && f.value.Sign() <= 0 {
		err = errors.New("it must be positive")
	}
	return err
}

func (f *uncertaintyFlag) String() string {
	if f.value == nil {
		return ""
	}
	return exact.Format(f.value)
}

func (*uncertaintyFlag) Type() string { return "number" }

// statedProblem returns that of a body of kind symbolic or uncertain, and otherwise nil.
func statedProblem(body certificates.Body) *certificates.StatedProblem {
	switch b := body.(type) {
	case *certificates.Symbolic:
		return &b.Problem
	case *certificates.Uncertain:
		return &b.Problem
	}
	return nil
}

// proveStated names the line of a number that takes the data past the limit on their field.
func proveStated(ctx context.Context, given solvable, opts prove.Options) (prove.Result, error) {
	result, err := prove.Stated(ctx, statedProblem(given.body), opts)
	if past, isDegree := errors.AsType[*algebraic.DegreeError](err); isDegree {
		err = otherFileError{&formats.Error{File: given.name, Line: given.lines[past.Number], Cause: past.Error()}}
	}
	return result, err
}

func (a *app) solveStated(ctx context.Context, given solvable, flags solveFlags, opts prove.Options) (*answer, error) {
	if a.plot+a.writeSDPA != "" || flags.style != "" && flags.style != "vectors" {
		return nil, errors.New("uncertain, irrational and complex data take no --plot and no --write-sdpa, and only the --solution-style vectors")
	}
	result, err := proveStated(ctx, given, opts)
	if err != nil {
		return nil, err
	}
	out := a.newSolved(given.body.Kind(), given.body, result, nil)
	if a.solution == "" {
		return out, nil
	}
	return out, a.saveVectors(result)
}

// newSolved is newAnswer with the warning about rounded data. Each passes over the whole problem, so they run side by side.
func (a *app) newSolved(kind string, body certificates.Body, result prove.Result, history []prove.SDPIteration) (out *answer) {
	isFragile := false
	dense.Parallel(a.threads, 2, func(_, task int) {
		if task == 0 {
			out = a.newAnswer(kind, result)
		} else {
			isFragile = a.isFragile(body, result, history)
		}
	})
	noteFragile(out, isFragile)
	return out
}

// isFragile reports whether the answer may rest on rounded data. A side that is missing only because
// the run was cut short is no sign of it, unless the solver had already needed more bits.
func (a *app) isFragile(body certificates.Body, result prove.Result, history []prove.SDPIteration) bool {
	const floatBits = 53
	status := result.Proved.Claim().Status
	cutShort := a.ctx.Err() != nil && (status == certificates.Unproved || status == certificates.Bounded) &&
		!slices.ContainsFunc(history, func(it prove.SDPIteration) bool { return it.Bits > floatBits })
	if result.Certificate != nil {
		body = result.Certificate.Body
	}
	return !cutShort && fragile.Is(body, result.Proved.Claim(), topic.Options{Digits: cmp.Or(a.digits, prove.DefaultDigits), Relative: a.relative})
}

func noteFragile(out *answer, isFragile bool) {
	if out.Add(report.NewField("fragile", isFragile)); isFragile {
		out.AddLine("fragile", "The data look like rounded floats, and a change in their last digits could change this answer; "+
			"--uncertainty 1e-14 proves only what holds for all data that near.")
	}
}
