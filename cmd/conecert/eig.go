package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

func init() { register(newEigCommand) }

func newEigCommand(a *app) *cobra.Command {
	var asked certificates.EigenvalueProblem
	matrices := &matrixReader{app: a}
	read := func(source *formats.Source) (*certificates.EigenvalueProblem, error) {
		matrix, err := matrices.read(source)
		if err != nil {
			return nil, err
		}
		problem := asked
		problem.Matrix = *matrix
		return &problem, nil
	}
	cmd := &cobra.Command{
		Use:     "eig MATRIX...",
		Short:   "Enclose an extreme eigenvalue of a symmetric matrix, or a sum of them",
		Example: "  conecert eig examples/path-laplacian.csv --sum 2 --digits 40",
		Args:    arguments(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return question[*certificates.EigenvalueProblem]{
				kind: "eig",
				body: func(p *certificates.EigenvalueProblem) certificates.Body {
					return &certificates.EigenvalueSum{Problem: *p}
				},
				answer: func(ctx context.Context, p *certificates.EigenvalueProblem, opts prove.Options) (*answer, error) {
					result, err := prove.EigenvalueSum(ctx, p, opts)
					return a.newAnswer("eig", result), err
				},
			}.run(a, cmd, args, eachFile(a, args, read))
		},
	}
	cmd.Flags().IntVar(&asked.Count, "sum", 1, "add up `K` eigenvalues")
	cmd.Flags().BoolVar(&asked.Smallest, "smallest", false, "take the smallest eigenvalues, not the largest")
	matrices.addSymmetrizeFlag(cmd)
	addBatchFlags(cmd)
	return cmd
}
