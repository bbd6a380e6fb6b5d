package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/prove"
)

func newTrigClaimsCommand(a *app) *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "claims",
		Short: "Prove, test or refute each of Hirschfeld's statements about TA",
		Long: `Print a line for each of Hirschfeld's statements. "proved" and "refuted" cover every case and have a
certificate; "tested" means that each of many instances was proved.`,
		Example: "  conecert trig claims --output-dir proofs",
		Args:    arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if a.output != "" {
				return errors.New("-o holds one certificate, and there are several claims: use --output-dir")
			}
			if folder != "" {
				if err := os.MkdirAll(folder, 0o777); err != nil {
					return err
				}
			}
			results, err := prove.TrigClaims(cmd.Context(), a.options())
			if err != nil {
				return err
			}
			a.progress.clear()
			var failure error
			code := report.Done
			for _, result := range results {
				if folder != "" && result.Certificate != nil {
					result.Certificate.Title = a.title
					failure = cmp.Or(failure, atomicfile.Write(filepath.Join(folder, result.Claim+".json"), result.Certificate.Encode))
				}
				_, err := fmt.Fprintln(a.stdout, trigClaimLine(result, a.json))
				if failure = cmp.Or(failure, err); !result.Complete {
					code = report.Partial
				}
			}
			return cmp.Or(report.Failure(failure), code.Err())
		},
	}
	cmd.Flags().StringVar(&folder, "output-dir", "", "write the certificate of each proved or refuted claim to this `folder`")
	ignoreDigits(cmd)
	refuseFlag(cmd, "format", "it reads no file")
	return cmd
}

func trigClaimLine(r prove.TrigClaimResult, asJSON bool) string {
	if !asJSON {
		return fmt.Sprintf("%-16s %-9s %s", r.Claim, r.Status, cmp.Or(r.Statement, r.Reason))
	}
	kind, text := "trig-claim", report.NewField("statement", r.Statement)
	var details []report.Field
	switch r.Status {
	case certificates.Unproved:
		text = report.NewField("reason", r.Reason)
	case certificates.Tested:
		details = append(details, report.NewField("instances", r.Instances))
	default:
		kind = r.Certificate.Body.Kind()
		details = append(details, report.NewField("problem_sha256", certificates.ProblemSHA256(r.Certificate.Body)))
	}
	fields := append([]report.Field{report.NewField("kind", kind), report.NewField("claim", r.Claim), report.NewField("status", r.Status),
		report.NewField("lower", report.Number(nil)), report.NewField("upper", report.Number(nil)), text}, details...)
	seconds := report.Object(report.NewField("solve", 0), report.NewField("prove", float64(r.ProveTime.Microseconds())/1e6))
	return string(report.Object(append(fields, report.NewField("version", report.Version), report.NewField("seconds", seconds))...))
}
