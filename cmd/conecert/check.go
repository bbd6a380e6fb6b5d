package main

import (
	"flag"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/cmd/internal/check"
)

func init() { register(newCheckCommand) }

func newCheckCommand(a *app) *cobra.Command {
	var request check.Command
	cmd := &cobra.Command{
		Use:   "check (CERT... | --manifest FILE)",
		Short: "Re-prove certificates, with no solver",
		Long: `Re-prove the claim of each certificate. A true claim may still be about another problem:
--problem and --question say which one is meant, and --at-most and --at-least what it must prove.`,
		Example: "  conecert check proof.json --problem examples/sqrt2.dat-s --question solve --at-most 1.5\n" +
			"  conecert check --manifest examples/ci/claims.txt --junit report.xml",
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			request.Stdin, request.Stdout, request.Stderr = a.stdin, a.stdout, a.stderr
			request.Program = cmd.Root().Name()
			request.JSON, request.Relative, request.Format = a.json, a.relative, a.format
			request.Threads, request.MaxMemory = a.threads, a.maxMemory
			return request.Run(cmd.Context(), args)
		},
	}
	flags := flag.NewFlagSet("check", flag.ContinueOnError)
	request.AddFlags(flags)
	cmd.Flags().AddGoFlagSet(flags)
	refuseFlag(cmd, "output", "it writes no certificate")
	refuseFlag(cmd, "title", "it writes no certificate")
	refuseFlag(cmd, "digits", "it proves the claim as it stands")
	return cmd
}
