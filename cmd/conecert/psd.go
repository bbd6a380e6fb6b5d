package main

import (
	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
)

func init() { register(newPSDCommand) }

func newPSDCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "psd MATRIX...",
		Short: "Prove a matrix positive semidefinite, or refute it by a vector",
		Long: "Decide whether a symmetric or Hermitian matrix is positive semidefinite, exactly as its numbers are spelled.\n" +
			"The file holds rows of numbers, CSV or Matrix Market. A refuted matrix gives exit code 1.\nSeveral files are a batch.",
		Example: "  conecert psd examples/correlations.csv",
		Args:    arguments(1, -1),
	}
	cmd.RunE = a.matrixQuestion(cmd, "psd", new(certificates.HermitianMatrix))
	ignoreDigits(cmd)
	return cmd
}
