package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/topic/solution"
	"github.com/conecert/conecert/verify"
)

func init() { register(newPointCommand) }

func newPointCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "point CERT",
		Short: "Print, in exact numbers, the point behind the bound of a program",
		Long: `Print the variables of a program, or y of an SDPA file, in exact numbers. Most certificates only show that a
feasible point lies next to the one that they hold. This command computes it, unless its numbers are very long,
and checks it. The exit code is 3 if the point that it prints is not proved to meet every constraint exactly.`,
		Example: "  conecert point proof.json",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			certificate, err := a.readCertificate(args[0])
			if err != nil {
				return err
			}
			// The functions of package solution index the witness, so it must be one that passes.
			_, err = check.Watched(cmd.Context(), a.maxMemory.Bytes(), func(ctx context.Context) (verify.Proved, error) {
				return verify.Certificate(ctx, certificate, a.checking())
			})
			if err != nil {
				return fmt.Errorf("%s: %w", inputName(args[0]), err)
			}
			x, feasible := solution.Feasible(cmd.Context(), certificate.Body, a.checking())
			if x == nil {
				return fmt.Errorf("%s holds no point of a program", inputName(args[0]))
			}
			return a.printPoint(report.Numbers(x), feasible)
		},
	}
	refuseFlag(cmd, "output", "it writes no certificate")
	refuseFlag(cmd, "title", "it writes no certificate")
	refuseFlag(cmd, "digits", "it prints every number exactly")
	refuseFlag(cmd, "format", "it reads only certificates")
	return cmd
}

func (a *app) printPoint(x []string, feasible bool) error {
	verdict, code := "yes, exactly", report.Done
	if !feasible {
		verdict, code = "not proved; a feasible point lies next to it", report.Partial
	}
	text := fmt.Sprintf("%-12s %s\n%-12s %s\n", "feasible", verdict, "point", strings.Join(x, " "))
	if a.json {
		text = string(report.Object(report.NewField("feasible", feasible), report.NewField("x", x))) + "\n"
	}
	a.delivery.take()
	if _, err := io.WriteString(a.stdout, text); err != nil {
		return report.Failure(err)
	}
	return code.Err()
}
