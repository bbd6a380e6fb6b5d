package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/prove"
)

func init() { register(newTrigCommand) }

func newTrigCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trig",
		Short: "Explore TA, the trigonometric approximation of the cut polytope",
		Long: `TA is the set of symmetric matrices X with a unit diagonal and entries in [-1, 1]
whose sine matrix sin[πX/2], taken entry by entry, is positive semidefinite.`,
		Example: "  conecert trig member examples/two-face.txt\n  conecert trig claims",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("unknown command trig %q: use member, star, claims, search or slice", args[0])
			}
			return errors.New("trig needs one of member, star, claims, search or slice; see conecert trig --help")
		},
	}
	cmd.AddCommand(newTrigMemberCommand(a), newTrigStarCommand(a), newTrigClaimsCommand(a), newTrigSearchCommand(a), newTrigSliceCommand(a))
	return cmd
}

func newTrigMemberCommand(a *app) *cobra.Command {
	matrices := &matrixReader{app: a}
	cmd := &cobra.Command{
		Use:     "member MATRIX...",
		Short:   "Decide whether a matrix lies in TA",
		Example: "  conecert trig member examples/two-face.txt -o proof.json",
		Args:    arguments(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.decideTrig(cmd, args, matrices, nil)
		},
	}
	matrices.addTrigFlags(cmd)
	addBatchFlags(cmd)
	ignoreDigits(cmd)
	return cmd
}

func newTrigStarCommand(a *app) *cobra.Command {
	var lambda string
	matrices := &matrixReader{app: a}
	cmd := &cobra.Command{
		Use:   "star MATRIX...",
		Short: "Enclose the largest λ for which λX + (1 − λ)I lies in TA, or decide one λ",
		Long: `Follow the ray from I through the matrix X, which need not lie in TA, and enclose the λ
at which it leaves TA. With --lambda, decide whether that one point lies in TA.`,
		Example: "  conecert trig star examples/two-face.txt --digits 30\n  conecert trig star examples/two-face.txt --lambda 3/5",
		Args:    arguments(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("lambda") {
				return a.followRay(cmd, args, matrices)
			}
			value, err := exact.Parse(lambda)
			if err != nil {
				return fmt.Errorf("--lambda: %w", err)
			}
			return a.decideTrig(cmd, args, matrices, value)
		},
	}
	cmd.Flags().StringVar(&lambda, "lambda", "", "decide only the point with this exact factor `L`, such as 0.9 or 2/3")
	matrices.addTrigFlags(cmd)
	addBatchFlags(cmd)
	return cmd
}

// decideTrig asks of each matrix X whether it lies in TA or, unless lambda is nil, whether λX + (1 − λ)I does.
func (a *app) decideTrig(cmd *cobra.Command, paths []string, matrices *matrixReader, lambda *big.Rat) error {
	problem := func(m *certificates.Matrix) *certificates.TrigProblem {
		return &certificates.TrigProblem{Matrix: *m, Lambda: lambda, UnitDiagonal: matrices.UnitDiagonal}
	}
	return question[*certificates.Matrix]{
		kind: "trig",
		body: func(m *certificates.Matrix) certificates.Body { return &certificates.Trig{Problem: *problem(m)} },
		answer: func(ctx context.Context, m *certificates.Matrix, opts prove.Options) (*answer, error) {
			result, err := prove.Trig(ctx, problem(m), opts)
			return a.newAnswer("trig", result), err
		},
	}.run(a, cmd, paths, eachFile(a, paths, matrices.read))
}

// followRay encloses, for each matrix X, the largest λ for which λX + (1 − λ)I lies in TA.
func (a *app) followRay(cmd *cobra.Command, paths []string, matrices *matrixReader) error {
	problem := func(m *certificates.Matrix) *certificates.TrigRayProblem {
		return &certificates.TrigRayProblem{Matrix: *m, UnitDiagonal: matrices.UnitDiagonal}
	}
	return question[*certificates.Matrix]{
		kind: "trig-ray",
		body: func(m *certificates.Matrix) certificates.Body { return &certificates.TrigRay{Problem: *problem(m)} },
		answer: func(ctx context.Context, m *certificates.Matrix, opts prove.Options) (*answer, error) {
			result, err := prove.TrigRay(ctx, problem(m), opts)
			return a.newAnswer("trig-ray", result), err
		},
	}.run(a, cmd, paths, eachFile(a, paths, matrices.read))
}
