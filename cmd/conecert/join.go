package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/prove"
	"github.com/conecert/conecert/verify"
)

func init() { register(newJoinCommand) }

// A part is a certificate that is given to join. Nothing about it is proved.
type part struct {
	*certificates.Certificate
	file string
}

// A joiner returns the certificate that parts of one kind make together, and what a check of it costs.
// It refuses by name parts that do not belong together. It is not trusted: verify judges what it returns.
type joiner func(parts []part) (whole *certificates.Certificate, cost string, err error)

// joiners has an entry for each kind of certificate that comes in parts, other than those of a search.
var joiners = map[string]joiner{
	"conjecture": joinConjecture,
}

func newJoinCommand(a *app) *cobra.Command {
	var unchecked bool
	cmd := &cobra.Command{
		Use:   "join CERT...",
		Short: "Make one certificate from the parts of a search, or the shards of a conjecture",
		Long: `Check that the certificates are all the parts or shards of one run, make the certificate
of the whole, and prove it as conecert check would.

The parts of a search come from --part I/K. If one is unfinished, the whole can be resumed.

A shard of a conjecture holds no evidence that it was run, so proving the whole repeats
the work of all shards. If you trust the machines that ran them, use --no-check.`,
		Example: `  conecert conjecture --n 60 --shard 0/2 -o first.json
  conecert conjecture --n 60 --shard 1/2 -o second.json
  conecert join first.json second.json -o whole.json`,
		Args: arguments(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			parts, err := a.readParts(args)
			if err != nil {
				return err
			}
			join := joiners[parts[0].Body.Kind()]
			if join == nil {
				return a.joinSearch(cmd.Context(), parts, unchecked)
			}
			whole, cost, err := join(parts)
			if err != nil {
				return err
			}
			out := a.uncheckedAnswer(whole, "every part is there, but with --no-check nothing is proved here; conecert check proves the joined certificate")
			if !unchecked {
				out, err = a.proveJoined(cmd.Context(), whole, cost)
			}
			if err != nil {
				return err
			}
			out.Add(report.NewField("parts", len(parts)))
			out.AddLine("parts", fmt.Sprintf("all %d; a check %s", len(parts), cost))
			return a.finish(out)
		},
	}
	cmd.Flags().BoolVar(&unchecked, "no-check", false, "only see that every part is there, and write the certificate without proving it")
	refuseFlag(cmd, "format", "it reads only certificates")
	refuseFlag(cmd, "digits", "it joins the claims as they stand")
	return cmd
}

// readParts reads certificates of one kind.
func (a *app) readParts(paths []string) ([]part, error) {
	var parts []part
	for _, path := range paths {
		c, err := a.readCertificate(path)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part{c, inputName(path)})
		if kind, first := c.Body.Kind(), parts[0]; kind != first.Body.Kind() {
			return nil, fmt.Errorf("%s is of kind %s, but %s is of kind %s", inputName(path), kind, first.file, first.Body.Kind())
		}
	}
	return parts, nil
}

func (a *app) proveJoined(ctx context.Context, whole *certificates.Certificate, cost string) (*answer, error) {
	const patience = 5 * time.Second // a check that ends sooner needs no explanation
	note := time.AfterFunc(patience, func() {
		a.warn("every part is there; checking the whole, which " + cost + " (--no-check leaves that out)")
	})
	start := time.Now()
	proved, err := verify.Certificate(ctx, whole, a.checking())
	note.Stop()
	result := prove.Result{ProveTime: time.Since(start)}
	switch {
	case errors.Is(err, verify.ErrUndecided) && ctx.Err() != nil:
		result.Reason = run.Stopped(ctx, "while checking the whole") + ", or use --no-check"
	case err != nil:
		return nil, fmt.Errorf("the joined certificate: %w", err)
	default:
		result.Proved, result.Certificate, result.Complete = proved, whole, true
	}
	return a.newAnswer(whole.Body.Kind(), result), nil
}

// uncheckedAnswer passes on a certificate that this run has not proved. That was asked for,
// so the exit code is 0, but the status is unproved and nothing of the claim is printed.
func (a *app) uncheckedAnswer(c *certificates.Certificate, reason string) *answer {
	out := a.newAnswer(c.Body.Kind(), prove.Result{Reason: reason})
	out.certificate, out.ProblemSHA256, out.code = c, certificates.ProblemSHA256(c.Body), report.Done
	return out
}

// checkEveryPart refuses parts, which are I/count for the I at the same place in indices, unless each I is there once.
func checkEveryPart(noun string, parts []part, indices []int, count int) error {
	const mostNamed = 10
	files := map[int]string{}
	for at, i := range indices {
		if earlier, repeated := files[i]; repeated {
			return fmt.Errorf("%s and %s are both %s %d/%d", earlier, parts[at].file, noun, i, count)
		}
		files[i] = parts[at].file
	}
	var missing []string
	for i := 0; i < count && len(missing) < mostNamed; i++ {
		if _, present := files[i]; !present {
			missing = append(missing, fmt.Sprintf("%d/%d", i, count))
		}
	}
	names := strings.Join(missing, ", ")
	switch absent := count - len(files); {
	case absent == 1:
		return fmt.Errorf("%s %s is missing", noun, names)
	case absent > mostNamed:
		return fmt.Errorf("%ss %s and %d more are missing", noun, names, absent-mostNamed)
	case absent > 0:
		return fmt.Errorf("%ss %s are missing", noun, names)
	}
	return nil
}
