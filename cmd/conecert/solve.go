package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/plot"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/prove"
)

func init() { register(newSolveCommand) }

// solveFlags are shared by solve and verify.
type solveFlags struct {
	exact bool
	style string // of --solution
	names string // the file of --names
}

func (f *solveFlags) addTo(a *app, cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.exact, "exact", false, "also seek a rational optimum, with lower = upper")
	cmd.Flags().StringVar(&a.solution, "solution", "", "write the solution to this `file`")
	cmd.Flags().BoolVar(&a.verbose, "verbose", false, "show each transform, with the sizes before and after, and each run of the solver")
	a.addPlotFlag(cmd, "the gap and residuals by iteration")
	a.addWriteSDPAFlag(cmd)
}

func newSolveCommand(a *app) *cobra.Command {
	var flags solveFlags
	var uncertainty uncertaintyFlag
	var algebraic bool
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Solve a linear, quadratic, conic or semidefinite program and prove bounds on its value",
		Long: `Solve a program in SDPA's sparse or dense format, in MPS or QPS, or in CBF, and prove an enclosure
of its value or that it is infeasible or unbounded. SDPA may be complex, and a number may be an
expression such as sqrt(2)/2. Several files are a batch.`,
		Example: "  conecert solve examples/sqrt2.dat-s --digits 30 -o proof.json",
		Args:    arguments(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if a.solution != "" && len(args) > 1 {
				return errors.New("--solution is for one problem, and there are several")
			}
			var settles func(certificates.Claim) bool
			if flags.exact {
				settles = func(claim certificates.Claim) bool {
					return claim.Status == certificates.Optimal || claim.Lower == nil && claim.Upper == nil
				}
			}
			if algebraic {
				settles = hasMinimalPolynomial
			}
			if uncertainty.value != nil && (algebraic || flags.exact) {
				return errors.New("--exact and --algebraic need exact data, so they do not go with --uncertainty")
			}
			if !slices.Contains([]string{"", "csdp", "named", "vectors"}, flags.style) {
				return fmt.Errorf("unknown --solution-style %q: use csdp, named or vectors", flags.style)
			}
			if err := a.readNames(flags.names, len(args)); err != nil {
				return err
			}
			return question[solvable]{
				settles: settles,
				kind:    "sdp",
				body:    func(given solvable) certificates.Body { return given.body },
				answer: func(ctx context.Context, given solvable, opts prove.Options) (*answer, error) {
					opts.Exact, opts.Algebraic = flags.exact, algebraic
					out, err := a.solve(ctx, given, flags, opts)
					if out != nil {
						out.Reason = suggestAlgebraic(out.Reason, opts)
					}
					return out, err
				},
				reused: func(given solvable, result prove.Result, out *answer) {
					noteFragile(out, a.isFragile(given.body, result, nil))
				},
			}.run(a, cmd, args, eachFile(a, args, func(source *formats.Source) (solvable, error) { return a.readSolvable(source, uncertainty.value) }))
		},
	}
	flags.addTo(a, cmd)
	uncertainty.addTo(cmd)
	addAlgebraicFlag(cmd, &algebraic)
	cmd.Flags().StringVar(&flags.style, "solution-style", "", "the `style` of --solution: named (as HiGHS writes it), vectors, or csdp (the default wherever it fits)")
	cmd.Flags().StringVar(&flags.names, "names", "", "keep the names in this `file` in the certificate: lines such as 'x0-x4 weights'")
	addBatchFlags(cmd)
	return cmd
}

func (a *app) solve(ctx context.Context, given solvable, flags solveFlags, opts prove.Options) (*answer, error) {
	switch {
	case statedProblem(given.body) != nil:
		return a.solveStated(ctx, given, flags, opts)
	case given.file != nil && given.file.Conic != nil:
		return a.solveConic(ctx, given.file, flags, opts)
	case given.file != nil:
		return a.solveProgram(ctx, given, flags, opts)
	case flags.style == "named" || flags.style == "vectors":
		return nil, fmt.Errorf("--solution-style %s is not for SDPA files", flags.style)
	}
	problem := &given.body.(*certificates.SDP).Problem
	result, err := prove.SDP(ctx, problem, opts)
	if err != nil {
		return nil, err
	}
	return a.answerSDP(problem, result)
}

// isProgramFile tells MPS, QPS and CBF from SDPA.
func (a *app) isProgramFile(source *formats.Source) bool {
	return formats.IsMPS(source, a.format) || formats.IsCBF(source, a.format)
}

func (a *app) readSDPA(source *formats.Source) (*certificates.SDPProblem, error) {
	if a.isProgramFile(source) {
		name := map[bool]string{true: "an MPS", false: "a CBF"}[formats.IsMPS(source, a.format)]
		return nil, &formats.Error{File: source.Name(), Cause: "this is " + name + " file, but this command takes only SDPA files; solve and audit read it"}
	}
	return formats.ReadSDPA(source, a.format)
}

// answerSDP words a result, and saves the files that the flags ask for beside the certificate.
func (a *app) answerSDP(problem *certificates.SDPProblem, result prove.SDPResult) (*answer, error) {
	out := a.newSolved("sdp", &certificates.SDP{Problem: *problem}, result.Result, result.History)
	return out, errors.Join(
		a.saveSolution(problem, result, a.solution),
		a.savePlot(chart.Wide, func() (*plot.Plot, error) { return plotHistory(result.History) }),
		a.saveSDPA("The problem as conecert read it.", func() (*certificates.SDPProblem, error) { return problem, nil }))
}

func (a *app) saveSolution(problem *certificates.SDPProblem, result prove.SDPResult, path string) error {
	if path == "" {
		return nil
	}
	y := result.Y()
	if y == nil {
		a.warn("no y is proved feasible, so " + path + " is not written")
		return nil
	}
	return writeSolution(path, problem, &formats.Solution{Y: y, Z: result.Slack(), X: result.X(a.solutionFigures())})
}

// solutionFigures is more than float64 holds, and enough that rounding X costs none of the digits.
func (a *app) solutionFigures() int { return max(20, a.digits*3/2) }

func writeSolution(path string, shape *certificates.SDPProblem, solution *formats.Solution) error {
	return report.Failure(atomicfile.Write(path, func(w io.Writer) error { return formats.WriteSolution(w, shape, solution) }))
}
