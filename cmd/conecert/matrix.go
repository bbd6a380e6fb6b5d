package main

import (
	"context"
	"fmt"
	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

// A matrixReader reads symmetric matrices as the flags of one command ask.
type matrixReader struct {
	check.MatrixRepairs
	app *app
}

func addSymmetrizeFlag(cmd *cobra.Command, on *bool) {
	cmd.Flags().BoolVar(on, "symmetrize", false, "take (A + Aᵀ)/2 for the matrix A in the file")
}

func (m *matrixReader) addTrigFlags(cmd *cobra.Command) {
	addSymmetrizeFlag(cmd, &m.Symmetrize)
	cmd.Flags().BoolVar(&m.UnitDiagonal, "unit-diagonal", false, "set the diagonal of the matrix to 1")
}

func (m *matrixReader) read(source *formats.Source) (*certificates.Matrix, error) {
	return m.Read(source, m.app.format)
}

// matrixQuestion is that of psd and eig, whose flags fill in asked.
func (a *app) matrixQuestion(cmd *cobra.Command, kind string, asked *certificates.HermitianMatrix) func(*cobra.Command, []string) error {
	var uncertainty uncertaintyFlag
	uncertainty.addTo(cmd)
	addSymmetrizeFlag(cmd, &asked.Symmetrized)
	addBatchFlags(cmd)
	read := func(source *formats.Source) (solvable, error) {
		file, err := formats.ReadStatedMatrix(source, a.format, *asked, uncertainty.value)
		if err != nil {
			return solvable{}, err
		}
		return solvable{body: file.Body, name: source.Name(), lines: file.Lines}, nil
	}
	q := question[solvable]{
		kind: kind,
		body: func(given solvable) certificates.Body { return given.body },
		answer: func(ctx context.Context, given solvable, opts prove.Options) (_ *answer, err error) {
			var result prove.Result
			switch body := given.body.(type) {
			case *certificates.PSD:
				result, err = prove.PSD(ctx, &body.Problem, opts)
			case *certificates.EigenvalueSum:
				result, err = prove.EigenvalueSum(ctx, &body.Problem, opts)
			default:
				result, err = proveStated(ctx, given, opts)
			}
			if err != nil {
				return nil, err
			}
			return a.newAnswer(given.body.Kind(), result), nil
		},
	}
	return func(cmd *cobra.Command, args []string) error {
		if kind == "eig" && asked.Count < 1 {
			return fmt.Errorf("the number of eigenvalues to sum must be from 1 to the size of the matrix, not %d", asked.Count)
		}
		return q.run(a, cmd, args, eachFile(a, args, read))
	}
}
