package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/prove"
)

func init() { register(newPSDCommand) }

func newPSDCommand(a *app) *cobra.Command {
	matrices := &matrixReader{app: a}
	q := question[*certificates.Matrix]{
		kind: "psd",
		body: func(m *certificates.Matrix) certificates.Body { return &certificates.PSD{Problem: *m} },
		answer: func(ctx context.Context, m *certificates.Matrix, opts prove.Options) (*answer, error) {
			result, err := prove.PSD(ctx, m, opts)
			if err != nil {
				return nil, err
			}
			return a.newAnswer("psd", result), nil
		},
	}
	cmd := &cobra.Command{
		Use:   "psd MATRIX...",
		Short: "Prove a matrix positive semidefinite, or refute it by a vector",
		Long: "Decide whether a symmetric matrix is positive semidefinite, exactly as its numbers are spelled.\n" +
			"The file holds rows of numbers, CSV or Matrix Market. A refuted matrix gives exit code 1.",
		Example: "  conecert psd examples/correlations.csv",
		Args:    arguments(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return q.run(a, cmd, args, eachFile(a, args, matrices.read))
		},
	}
	matrices.addSymmetrizeFlag(cmd)
	addBatchFlags(cmd)
	return cmd
}
