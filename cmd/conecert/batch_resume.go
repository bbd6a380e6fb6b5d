package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/prove"
	"github.com/conecert/conecert/verify"
)

// resume answers a problem from its certificate in the folder if that settles it, and otherwise solves and saves it.
func (b *batch[P]) resume(ctx context.Context, problem P, index int, out *outcome) {
	body := b.body(problem)
	// With the hash in the name, a run on other input does not replace what this one proved.
	path := filepath.Join(b.folder, fmt.Sprintf("%06d-%s-%.12s.json", index, body.Kind(), certificates.ProblemSHA256(body)))
	stored, err := b.recheck(ctx, path, body)
	if errors.Is(err, verify.ErrUndecided) && ctx.Err() != nil {
		out.answer = b.app.newAnswer(b.kind, prove.Result{Reason: run.Stopped(ctx, "while checking "+path)})
		return
	}
	if err != nil {
		out.notes = append(out.notes, fmt.Sprintf("%v; solving it again", err))
	}
	if stored == nil || !stored.Complete || b.app.plot+b.app.writeSDPA+b.app.solution != "" { // only a run writes these
		if out.answer, out.err = b.solve(ctx, problem); out.err != nil {
			return
		}
		if stored == nil || !stored.Complete && (out.answer.code != report.Partial || !b.isBetter(stored.Proved.Claim(), out.answer.Proved.Claim())) {
			if out.answer.certificate != nil {
				out.answer.Add(report.NewField("certificate", path))
			}
			out.err = b.app.saveCertificate(out.answer, path)
			out.fatal = out.err != nil
			return
		}
		stored.Reason = out.answer.Reason
	}
	if out.answer = b.app.newAnswer(b.kind, *stored); b.reused != nil {
		b.reused(problem, *stored, out.answer)
	}
	if out.answer.Title != stored.Certificate.Title {
		out.err = report.Failure(atomicfile.Write(path, out.answer.certificate.Encode))
		out.fatal = out.err != nil
	}
	out.answer.Add(report.NewField("certificate", path), report.NewField("reused", true))
	out.answer.AddLine("certificate", path+" (from an earlier run, checked again)")
}

// recheck proves the certificate at path anew. It returns nil and no error if there is none.
func (b *batch[P]) recheck(ctx context.Context, path string, body certificates.Body) (*prove.Result, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	start, memory := time.Now(), b.app.maxMemory.Bytes()
	c, err := check.Watched(b.app.reading, memory, func(context.Context) (*certificates.Certificate, error) {
		return check.Load(path, nil, memory)
	})
	if err != nil {
		return nil, err
	}
	if c.Body.Kind() != body.Kind() || certificates.ProblemSHA256(c.Body) != certificates.ProblemSHA256(body) {
		return nil, fmt.Errorf("%s is about another problem", path)
	}
	proved, err := verify.Certificate(ctx, c, verify.Options{Threads: b.options().Threads, MaxMemory: memory})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &prove.Result{Proved: proved, Certificate: c, Complete: b.isSettledBy(proved.Claim()), ProveTime: time.Since(start)}, nil
}

func (b *batch[P]) isSettledBy(claim certificates.Claim) bool {
	if b.settles != nil {
		return b.settles(claim)
	}
	hasBounds := claim.Lower != nil || claim.Upper != nil
	return !hasBounds || claim.Range().Reaches(cmp.Or(b.app.digits, prove.DefaultDigits), b.app.relative)
}

// isBetter keeps a run that was cut short from replacing a narrower enclosure.
func (b *batch[P]) isBetter(stored, fresh certificates.Claim) bool {
	storedWidth, freshWidth := stored.Range().Width(b.app.relative), fresh.Range().Width(b.app.relative)
	return fresh.Status == certificates.Unproved || storedWidth != nil && (freshWidth == nil || storedWidth.Cmp(freshWidth) < 0)
}
