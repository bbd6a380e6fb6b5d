package check

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// A Command holds the flags of the command, for any number of certificates.
type Command struct {
	Request
	Manifest, JUnit string
}

// AddFlags declares the flags that only this command has.
func (c *Command) AddFlags(flags *flag.FlagSet) {
	c.Method = "auto"
	c.addFlags(flags)
	flags.BoolVar(&c.Identity, "identity", false, "also print the identity behind a claim about polynomials")
	flags.BoolVar(&c.LaTeX, "latex", false, "print that identity as LaTeX")
	flags.Var((*NonEmpty)(&c.Manifest), "manifest", "check the certificates in this `file`: a line each, with its own flags")
	flags.Var((*NonEmpty)(&c.JUnit), "junit", "also write the outcomes to this `file`, as JUnit XML")
}

// Run checks the certificates. One alone gets a whole report; otherwise each gets a line.
func (c *Command) Run(ctx context.Context, paths []string) error {
	requests, err := c.requests(paths)
	if err != nil {
		return err
	}
	if len(paths) == 1 && c.JUnit == "" {
		return requests[0].Run(ctx)
	}
	if err := admitJUnit(c.JUnit); err != nil {
		return err
	}
	worst := report.Done
	outcomes := make([]outcome, len(requests))
	for i, r := range requests {
		outcomes[i] = r.outcome(ctx)
		if err := c.print(i, outcomes[i]); err != nil {
			return err
		}
		worst = report.Worst(worst, outcomes[i].code)
	}
	if err := writeJUnit(c.JUnit, outcomes); err != nil {
		return report.Failure(err)
	}
	return worst.Err()
}

func (c *Command) requests(paths []string) ([]*Request, error) {
	if _, err := c.options(); err != nil {
		return nil, err
	}
	hasCondition := c.Problem != "" || c.Question != "" || c.Expect != "" || c.AtMost != nil || c.AtLeast != nil
	switch {
	case c.Manifest == "" && len(paths) == 0:
		return nil, errors.New("name one certificate or more, or a --manifest; see --help")
	case (c.Identity || c.LaTeX) && !c.JSON && (len(paths) != 1 || c.JUnit != ""):
		return nil, errors.New("--identity and --latex print the proof of one certificate; for several, add --json")
	case c.Manifest != "" && (len(paths) > 0 || hasCondition):
		return nil, errors.New("with --manifest, the certificates and their --problem, --question, --expect and bounds go on its lines")
	case c.Manifest != "":
		return readManifest(c.Manifest, c.Request)
	}
	requests := make([]*Request, len(paths))
	for i, path := range paths {
		r := c.Request
		r.Certificate = path
		requests[i] = &r
	}
	return requests, nil
}

// An outcome is how the check of one certificate among several ended.
type outcome struct {
	certificate string
	report      *report.Report
	code        report.Exit
	took        time.Duration
}

func (r *Request) outcome(ctx context.Context) outcome {
	if ctx.Err() != nil {
		reason := fmt.Sprintf("%v: %s", verify.ErrUndecided, run.Stopped(ctx, "before the check began"))
		return outcome{r.Certificate, &report.Report{Reason: reason}, report.Partial, 0}
	}
	// A check that outgrows its memory is abandoned, and must not run on beside the next.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	start := time.Now()
	out, err := r.check(ctx)
	code := report.CodeOf(err)
	if err != nil && out.Reason == "" {
		out.Reason = err.Error()
	}
	out.Unreadable = code == report.BadInput || code == report.Failed
	return outcome{r.Certificate, out, code, time.Since(start)}
}

func (o outcome) verdict() string {
	switch o.code {
	case report.Done:
		return "ok"
	case report.Rejected:
		return "rejected"
	case report.Partial:
		return "undecided"
	}
	return "error"
}

// summary says in one line what was proved of which question, or what went wrong.
func (o outcome) summary() string {
	if o.code != report.Done {
		return strings.TrimPrefix(strings.TrimPrefix(o.report.Reason, o.certificate+": "), o.verdict()+": ")
	}
	var question, compared string
	for _, line := range o.report.Lines {
		switch line.Label {
		case "question":
			question = line.Text
		case "compared":
			compared, _, _ = strings.Cut(line.Text, ": ")
		}
	}
	return fmt.Sprintf("%s: %s; %s", question, sayClaim(o.report.Proved.Claim()), compared)
}

func sayClaim(claim certificates.Claim) string {
	text := string(claim.Status)
	if claim.Lower != nil {
		text += ", ≥ " + exact.Format(claim.Lower)
	}
	if claim.Upper != nil {
		text += ", ≤ " + exact.Format(claim.Upper)
	}
	return text
}

func (c *Command) print(index int, o outcome) error {
	if c.JSON {
		o.report.Index = &index
		o.report.Add(report.NewField("certificate", o.certificate), report.NewField("verdict", o.verdict()))
		return o.report.Write(c.Stdout, true)
	}
	line := fmt.Sprintf("%-9s %s: %s", o.verdict(), o.certificate, o.summary())
	if _, err := fmt.Fprintln(c.Stdout, report.Printable(line)); err != nil {
		return report.Failure(fmt.Errorf("cannot print the result: %w", err))
	}
	return nil
}
