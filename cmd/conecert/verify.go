package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

func init() { register(newVerifyCommand) }

func newVerifyCommand(a *app) *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "verify FILE SOLUTION",
		Short: "Repair the output of CSDP, SDPA or DSDP into a proof of the value",
		Long: `Start from another solver's solution of an SDPA file. Say whether its y is exactly feasible,
repair the solution as needed, and prove an enclosure of the value.

Use verify when you want the value: it solves on from any start, so even a bad pair ends with exit code 0.
Use audit when you want a verdict on the pair itself.`,
		Example: "  conecert verify examples/sqrt2.dat-s examples/sqrt2.sol",
		Args:    arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, err := readInput(a, args[0], a.readSDPA)
			if err != nil {
				return err
			}
			given, err := readInput(a, args[1], func(source *formats.Source) (*formats.Solution, error) {
				return formats.ReadSolution(source, problem, "")
			})
			if err != nil {
				return err
			}
			opts := a.options()
			opts.Exact = flags.exact
			result, err := prove.SDPFrom(cmd.Context(), problem, given.Y, given.X, opts)
			if err != nil {
				return err
			}
			out, err := a.answerSDP(problem, result)
			describeGiven(&out.Report, result.Given, result.Proved.Claim())
			return cmp.Or(err, a.finish(out))
		},
	}
	flags.addTo(a, cmd)
	return cmd
}

func describeGiven(out *report.Report, given *prove.GivenY, claim certificates.Claim) {
	place, inside := "lies in the proved enclosure", new(bool)
	switch {
	case claim.Lower != nil && given.Value.Cmp(claim.Lower) < 0:
		place = "lies below the proved lower bound, so it is no upper bound"
	case claim.Upper != nil && given.Value.Cmp(claim.Upper) > 0:
		place = "lies above the proved upper bound"
	case claim.Lower == nil || claim.Upper == nil:
		place, inside = "cannot be placed without both bounds", nil
	default:
		*inside = true
	}
	verdict := "could not be judged"
	if given.Feasible != nil {
		verdict = map[bool]string{true: "is exactly feasible", false: "is not feasible"}[*given.Feasible]
	}
	out.Add(report.NewField("given", report.Object(report.NewField("value", report.Number(given.Value)),
		report.NewField("feasible", given.Feasible), report.NewField("in_enclosure", inside))))
	out.AddLine("given y", fmt.Sprintf("%s; its value %s %s", verdict, exact.Format(given.Value), place))
}
