// Package check is the command that re-proves a certificate, for both
// "conecert check" and conecert-check. It imports only trusted packages.
package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// A kind says how to compare a body with a file, and what more to print about it.
type kind struct {
	// read returns a body that holds the problem named by --problem, with the
	// options (such as --complement) of the certified one. Its witness is empty.
	read func(r *Request, certified certificates.Body) (certificates.Body, error)
	// describe, if not nil, adds details of a body that has passed its check.
	describe func(out *report.Report, body certificates.Body)
}

var kinds = map[string]kind{}

// register installs read and describe (either may be nil) for the kind of B.
func register[B certificates.Body](read func(*Request, B) (B, error), describe func(*report.Report, B)) {
	var k kind
	if read != nil {
		k.read = func(r *Request, certified certificates.Body) (certificates.Body, error) {
			return read(r, certified.(B))
		}
	}
	if describe != nil {
		k.describe = func(out *report.Report, body certificates.Body) { describe(out, body.(B)) }
	}
	var none B
	kinds[none.Kind()] = k
}

// Describe adds to out what the certificate is about, and the details that its kind prints.
func Describe(out *report.Report, body certificates.Body) {
	out.Kind, out.ProblemSHA256 = body.Kind(), certificates.ProblemSHA256(body)
	if describe := kinds[body.Kind()].describe; describe != nil {
		describe(out, body)
	}
	describeMinimal(out)
}

// readProblem opens the file of --problem and hands it to read.
func readProblem[P any](r *Request, read func(*formats.Source) (P, error)) (problem P, err error) {
	source, err := formats.Open(r.path(r.Problem), r.Stdin)
	if err != nil {
		return problem, err
	}
	defer func() { _ = source.Close() }()
	if problem, err = read(source); err == nil && r.Stderr != nil {
		for _, note := range source.Notes() {
			report.Say(r.Stderr, r.Program, note)
		}
	}
	return problem, err
}

// Run checks the certificate and prints what it proves.
func (r *Request) Run(ctx context.Context) error {
	out, failure := r.check(ctx)
	// A script that asked for JSON gets its one object even if nothing is proved.
	if holds(out) || r.JSON && report.CodeOf(failure) != report.BadInput {
		if err := out.Write(r.Stdout, r.JSON); err != nil {
			return err
		}
	}
	return failure
}

// holds reports whether the claim is proved, though it may not be the one required.
func holds(out *report.Report) bool { return out.Proved.Claim().Status != certificates.Unproved }

// check returns a report, and nil only if the claim holds and meets every condition of the request.
func (r *Request) check(ctx context.Context) (*report.Report, error) {
	out := &report.Report{Relative: r.Relative}
	opts, err := r.options()
	if err != nil {
		return out, err
	}
	certificate, err := Watched(ctx, opts.MaxMemory, func(context.Context) (*certificates.Certificate, error) {
		return Load(r.path(r.Certificate), r.Stdin, opts.MaxMemory)
	})
	if err != nil && !errors.Is(err, verify.ErrUndecided) {
		return out, err
	}
	if err == nil {
		err = r.judge(ctx, out, certificate, opts)
		if !holds(out) {
			out.Kind, out.ProblemSHA256 = certificate.Body.Kind(), certificates.ProblemSHA256(certificate.Body)
		}
	}
	if errors.Is(err, verify.ErrRejected) || errors.Is(err, verify.ErrUndecided) {
		out.Reason = err.Error()
		err = fmt.Errorf("%s: %w", r.Certificate, err)
	}
	return out, err
}

// judge holds a certificate to the request, and fills in out as far as it gets.
func (r *Request) judge(ctx context.Context, out *report.Report, certificate *certificates.Certificate, opts verify.Options) error {
	body := certificate.Body
	out.Add(report.NewField("question", Question(body)))
	compared, err := r.compare(ctx, certificate)
	out.Add(report.NewField("problem_matched", compared != ""))
	if err != nil {
		return err
	}
	prove := proveClaim
	if r.Replay {
		prove = replay
	}
	if err := prove(ctx, out, certificate, opts); err != nil {
		return err
	}
	out.Title = certificate.Title
	out.AddNames(certificate.Names)
	describeMethod(out)
	out.AddLine("question", Question(body))
	out.AddLine("compared", cmp.Or(compared, notCompared(body)))
	if err := r.meets(out.Proved.Claim()); err != nil || !r.Identity && !r.LaTeX {
		return err
	}
	if err := AddIdentity(ctx, out, body, r.LaTeX); err != nil {
		if ctx.Err() != nil {
			err = errors.New(run.Stopped(ctx, ""))
		}
		return fmt.Errorf("%w: the claim holds, but its identity was not written out: %w", verify.ErrUndecided, err)
	}
	return nil
}

// proveClaim adds the claim to out, with the details of its kind, if the witness proves it.
func proveClaim(ctx context.Context, out *report.Report, c *certificates.Certificate, opts verify.Options) error {
	start := time.Now()
	proved, err := Watched(ctx, opts.MaxMemory, func(ctx context.Context) (verify.Proved, error) { return verify.Certificate(ctx, c, opts) })
	if err != nil {
		return err
	}
	out.Proved, out.Prove = proved, time.Since(start)
	Describe(out, c.Body)
	return nil
}

// describeMethod says what ran, which need not be what was asked for.
func describeMethod(out *report.Report) {
	method := out.Proved.Method()
	if out.Has("method") { // the conjecture's own
		return
	}
	out.Add(report.NewField("method", method))
	if method == "none" {
		method += ": no matrix had to be proved positive semidefinite"
	}
	out.AddLine("method", method)
}

// compare holds the certificate to --question and --problem. If that has
// pinned down its whole problem, it says what was compared, and otherwise "".
func (r *Request) compare(ctx context.Context, certificate *certificates.Certificate) (compared string, err error) {
	if r.Solution != "" && !isAudit(certificate.Body) {
		return "", fmt.Errorf("%w: --solution asks for an audit, and the certificate is of kind %s", verify.ErrRejected, certificate.Body.Kind())
	}
	if r.Question != "" {
		compared, err = r.compareQuestion(ctx, certificate)
	}
	if err == nil && r.Problem != "" {
		compared, err = "the problem is that of "+r.Problem, r.compareProblem(ctx, certificate.Body, r.MaxMemory.Bytes())
	}
	if err != nil {
		return "", err
	}
	if isAudit(certificate.Body) && compared != "" && compared != pairOfQuestion {
		compared += ", and the pair that of " + cmp.Or(r.Solution, "the certificate (see --solution)")
	}
	return compared, nil
}

func notCompared(body certificates.Body) string {
	if kinds[body.Kind()].read == nil {
		return "no file was compared, and no question (see --question)"
	}
	return "no file was compared: this is about the problem in the certificate (see --problem)"
}

func (r *Request) compareProblem(ctx context.Context, certified certificates.Body, maxMemory int64) error {
	read := kinds[certified.Kind()].read
	if read == nil {
		return fmt.Errorf("--problem does not apply: a certificate of kind %s is not about a file", certified.Kind())
	}
	given, err := Watched(ctx, maxMemory, func(context.Context) (certificates.Body, error) { return read(r, certified) })
	if err != nil {
		return err
	}
	if certificates.ProblemSHA256(given) != certificates.ProblemSHA256(certified) {
		return fmt.Errorf("%w: the certificate is about another problem than %s; they first differ in %s", verify.ErrRejected, r.Problem, Difference(certified, given))
	}
	return nil
}
