package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/identity"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

func init() { register(newSOSCommand) }

const polynomialHelp = `POLY is text such as 'x^4*y^2 - 3/2*x*y + 0.1', or @FILE. One that starts with a minus sign follows --.`

func newSOSCommand(a *app) *cobra.Command {
	var problem certificates.SOSProblem
	var show identityFlags
	cmd := &cobra.Command{
		Use:   "sos POLY",
		Short: "Write a polynomial as an exact sum of squares, or prove that it is none",
		Long:  "Write a polynomial as an exact sum of squares, or prove that it is none.\n\n" + polynomialHelp + "\nAn inequality A >= B stands for A - B.",
		Example: "  conecert sos 'x^4 + y^4 + z^4 + w^4 >= 4*x*y*z*w' --latex\n" +
			"  conecert sos 'x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1' --multiplier",
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := a.readPolynomials(args[0], nil, func(sources []*formats.Source) (err error) {
				problem.Variables, problem.Polynomial, err = formats.ReadPolynomial(sources[0])
				return err
			})
			if err != nil {
				return err
			}
			err = a.saveSDPA("the least r such that a Gram matrix plus r*I is PSD: at most 0 for a sum of squares", func() (*certificates.SDPProblem, error) {
				return prove.SumOfSquaresSDP(cmd.Context(), &problem, a.options())
			})
			if err != nil {
				return err
			}
			result, err := prove.SumOfSquares(cmd.Context(), &problem, a.options())
			if err != nil {
				return err
			}
			out := a.newAnswer("sos", result)
			if show.alone && !show.latex && out.Proved.Claim().Status == certificates.Proved { // here the field is one text
				out.Add(report.NewField("identity", identity.OfSquares(out.certificate.Body.(*certificates.SOS)).String()))
			}
			return a.finishWithIdentity(out, show)
		},
	}
	cmd.Flags().BoolVar(&problem.Nonnegative, "multiplier", false, "prove that it is nonnegative, multiplying by a sum of squares if needed")
	show.add(cmd)
	cmd.SetFlagErrorFunc(polynomialFlagError)
	a.addWriteSDPAFlag(cmd)
	ignoreDigits(cmd)
	refuseFlag(cmd, "format", "polynomials have one format")
	return cmd
}

func polynomialFlagError(cmd *cobra.Command, err error) error {
	if unknown := new(pflag.NotExistError); errors.As(err, &unknown) && unknown.GetSpecifiedName() == "st" {
		return fmt.Errorf("%w; for an inequality with hypotheses, use conecert prove", err)
	}
	return fmt.Errorf("%w; a polynomial that starts with a minus sign follows --, after all flags; see %s --help", err, cmd.CommandPath())
}

// readPolynomials hands read the sources of a polynomial and of constraints, and prints the readers' notes.
func (a *app) readPolynomials(polynomial string, constraints []string, read func([]*formats.Source) error) error {
	return a.readFormulas("polynomial", "constraint", polynomial, constraints, read)
}

// readFormulas is readPolynomials, with what messages call the first argument and each of the others.
func (a *app) readFormulas(first, other, formula string, others []string, read func([]*formats.Source) error) error {
	var sources []*formats.Source
	defer func() {
		for _, source := range sources {
			_ = source.Close()
		}
	}()
	for k, argument := range append([]string{formula}, others...) {
		name := first
		if k > 0 {
			name = fmt.Sprintf("%s %d", other, k)
		}
		if len(argument) > 1 && argument[0] == '@' {
			if err := probeOutputs([]string{argument[1:]}, a.output, a.writeSDPA); err != nil {
				return err
			}
		} else if info, err := os.Stat(argument); err == nil && info.Mode().IsRegular() {
			a.warn(fmt.Sprintf("%s is read as text; write @%[1]s for the file of that name", argument))
		}
		source, err := guardReading(a, "the "+name, func() (*formats.Source, error) { return check.OpenPolynomial(name, argument, a.stdin) })
		if err != nil {
			return err
		}
		sources = append(sources, source)
	}
	if _, err := guardReading(a, "the "+first, func() (struct{}, error) { return struct{}{}, read(sources) }); err != nil {
		return err
	}
	for _, source := range sources {
		for _, note := range source.Notes() {
			a.warn(note)
		}
	}
	return nil
}
