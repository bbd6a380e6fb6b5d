package main

import (
	"context"
	"fmt"
	"io"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/formal/explicit"
	"github.com/conecert/conecert/internal/formal/lean"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// A formalExport is a file for Lean, and the command that checks it.
type formalExport struct {
	write   func(io.Writer) error
	command string
}

// exportFormal writes the file of --lean or of --explicit.
func (a *app) exportFormal(certificate *certificates.Certificate, to export) error {
	prepare, path := a.leanTheorem, to.lean
	if to.explicit != "" {
		prepare, path = a.explicitCertificate, to.explicit
	}
	file, err := run.Promptly(a.ctx, a.maxMemory.Bytes(), func(ctx context.Context) (formalExport, error) { return prepare(ctx, certificate) })
	if err != nil && a.ctx.Err() != nil && report.CodeOf(err) == report.Partial {
		a.warn(run.Stopped(a.ctx, "before the proof was written out"))
		return report.Partial
	}
	if err != nil {
		return err
	}
	if path == "-" {
		return report.Failure(file.write(a.stdout))
	}
	if err := atomicfile.Write(path, file.write); err != nil {
		return report.Failure(err)
	}
	return a.printExport(certificate, file.command+" "+shellWord(path))
}

func (a *app) leanTheorem(ctx context.Context, certificate *certificates.Certificate) (formalExport, error) {
	theorem, err := lean.Theorem(ctx, certificate, a.checking())
	for _, part := range theorem.Omitted {
		a.warn("the theorem leaves out " + part)
	}
	return formalExport{func(w io.Writer) error {
		_, err := io.WriteString(w, theorem.Text)
		return err
	}, "lake env lean"}, err
}

func (a *app) explicitCertificate(ctx context.Context, certificate *certificates.Certificate) (formalExport, error) {
	sdp, isSDP := certificate.Body.(*certificates.SDP)
	if !isSDP {
		return formalExport{}, fmt.Errorf("--explicit is for solve of an SDPA file (kind sdp), and this certificate is of kind %s", certificate.Body.Kind())
	}
	if _, err := verify.Certificate(ctx, certificate, a.checking()); err != nil {
		return formalExport{}, err
	}
	proof, err := explicit.Prove(ctx, sdp, certificate.Claim, a.checking())
	return formalExport{func(w io.Writer) error { return explicit.Write(w, &sdp.Problem, certificate.Claim, proof) }, "conecert-verified"}, err
}
