package main

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

func init() { register(newAuditCommand) }

func newAuditCommand(a *app) *cobra.Command {
	var toleranceText string
	cmd := &cobra.Command{
		Use:   "audit FILE SOLUTION...",
		Short: "Judge the pair that CSDP, SDPA or DSDP wrote, exactly as it is",
		Long: `Enclose the four DIMACS errors of another solver's solution of an SDPA file, and say which bounds
that very pair proves. No solver runs. The exit code is 0 if every error is within the tolerance, and 1 if not.
To repair the pair into a narrow enclosure instead, use verify.

Several solutions are a batch. In it, a name that ends in .dat-s or .dat (and perhaps .gz)
is the problem of the solutions that follow it.`,
		Example: "  conecert audit examples/sqrt2.dat-s examples/sqrt2.sol --tolerance 1e-7",
		Args:    arguments(2, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			tolerance, err := exact.Parse(toleranceText)
			if err != nil || tolerance.Sign() < 0 {
				return fmt.Errorf("--tolerance %q is not a number of at least 0, such as 1e-6", toleranceText)
			}
			problems, solutions, err := pairFiles(args)
			if err != nil {
				return err
			}
			return question[*certificates.Audit]{
				kind:    "audit",
				body:    func(body *certificates.Audit) certificates.Body { return body },
				settles: func(claim certificates.Claim) bool { return claim.Pair != nil },
				answer: func(ctx context.Context, body *certificates.Audit, opts prove.Options) (*answer, error) {
					result, err := prove.Audit(ctx, &body.Problem, opts)
					if err != nil {
						return nil, err
					}
					return a.newAnswer("audit", result), nil
				},
			}.run(a, cmd, solutions, a.eachPair(problems, solutions, tolerance))
		},
	}
	cmd.Flags().StringVar(&toleranceText, "tolerance", "1e-6", "the largest DIMACS error that passes, a `number`")
	addBatchFlags(cmd)
	return cmd
}

// pairFiles returns the solutions among the arguments, and the problem of each.
func pairFiles(args []string) (problems, solutions []string, err error) {
	isProblem := func(path string) bool {
		return slices.Contains([]string{".dat-s", ".dat"}, filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")))
	}
	problem, waiting := args[0], true
	for _, path := range args[1:] {
		if !waiting && isProblem(path) {
			problem, waiting = path, true
			continue
		}
		problems, solutions, waiting = append(problems, problem), append(solutions, path), false
	}
	if waiting {
		return nil, nil, fmt.Errorf("no solution follows the problem %s", problem)
	}
	return problems, solutions, nil
}

func (a *app) eachPair(problems, solutions []string, tolerance *big.Rat) iter.Seq[input[*certificates.Audit]] {
	load := func(k int) (*certificates.Audit, []string, error) {
		program, notes, err := loadInput(a, problems[k], a.readSDPA)
		if err != nil {
			return nil, notes, err
		}
		given, more, err := loadInput(a, solutions[k], func(source *formats.Source) (*formats.Solution, error) {
			return formats.ReadSolution(source, program, "")
		})
		if err != nil {
			return nil, notes, err
		}
		problem := certificates.AuditProblem{Program: *program, Tolerance: tolerance, Y: given.Y, X: given.X}
		return &certificates.Audit{Problem: problem}, append(notes, more...), nil
	}
	return func(yield func(input[*certificates.Audit]) bool) {
		for k, path := range solutions {
			if !yield(input[*certificates.Audit]{file: path, load: func() (*certificates.Audit, []string, error) { return load(k) }}) {
				return
			}
		}
	}
}
