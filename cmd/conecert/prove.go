package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/prove"
)

func init() { register(newProveCommand) }

func newProveCommand(a *app) *cobra.Command {
	var hypotheses []string
	var show identityFlags
	cmd := &cobra.Command{
		Use:   "prove CLAIM",
		Short: "Prove an inequality under hypotheses, or find a counterexample",
		Long: `Prove an inequality under hypotheses, or find a counterexample.

CLAIM is text such as 'a/b + b/a >= 2', or @FILE. It compares by >=, >, <=, <, = or !=, and may have
sqrt, cbrt, abs and rational powers. It is about the real points at which all expressions are defined.
A claim that starts with a minus sign follows --.`,
		Example: "  conecert prove 'a/(b + c) + b/(c + a) + c/(a + b) >= 3/2' --st 'a, b, c > 0'\n" +
			"  conecert prove 'sqrt(a*b) <= (a + b)/2' --st 'a, b >= 0' --latex",
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var problem *certificates.InequalityProblem
			err := a.readFormulas("claim", "hypothesis", args[0], hypotheses, func(sources []*formats.Source) (err error) {
				problem, err = formats.ReadInequality(sources[0], sources[1:]...)
				return err
			})
			if err != nil {
				return err
			}
			result, err := prove.Inequality(cmd.Context(), problem, a.options())
			if err != nil {
				return err
			}
			return a.finishWithIdentity(a.newAnswer("inequality", result), show)
		},
	}
	cmd.Flags().StringArrayVar(&hypotheses, "st", nil, "assume these `hypotheses`, such as 'a, b, c > 0' or 'a + b + c = 1', or @FILE")
	show.add(cmd)
	cmd.SetFlagErrorFunc(polynomialFlagError)
	ignoreDigits(cmd)
	refuseFlag(cmd, "format", "inequalities have one format")
	return cmd
}

// identityFlags say how a command prints the identity behind its claim.
type identityFlags struct{ latex, alone bool }

func (f *identityFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.latex, "latex", false, "also print the identity as LaTeX")
	cmd.Flags().BoolVar(&f.alone, "identity", false, "print only the identity, however long (with --latex, as LaTeX)")
}

func (a *app) finishWithIdentity(out *answer, show identityFlags) error {
	if out.certificate == nil || !show.latex && !show.alone {
		return a.finish(out)
	}
	// Completing large squares takes long, and the answer must not be lost to it.
	whole := *out
	whole.Lines, whole.Fields = slices.Clone(out.Lines), slices.Clone(out.Fields)
	_, err := run.Promptly(a.ctx, 0, func(ctx context.Context) (struct{}, error) {
		return struct{}{}, check.AddIdentity(ctx, &whole.Report, whole.certificate.Body, show.latex)
	})
	if err != nil {
		a.warn("the identity is not printed: " + err.Error() + "; check --identity prints it from the certificate")
		return a.finish(out)
	}
	if !show.alone || a.json || len(whole.Appendix) == 0 {
		return a.finish(&whole)
	}
	defer run.Hold(a.ctx)()
	a.delivery.take()
	a.progress.clear()
	saved := a.saveCertificate(out, a.output)
	_, printing := fmt.Fprintln(a.stdout, whole.AppendixText())
	return cmp.Or(saved, report.Failure(printing), out.code.Err())
}
