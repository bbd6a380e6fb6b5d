package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/prove"
)

// runConjectureShard runs a shard and saves it in the folder, unless it is there.
// Unlike a batch, it does not check what it finds: that would be to run the shard again.
func (a *app) runConjectureShard(ctx context.Context, problem certificates.ConjectureProblem, folder string) error {
	body := &certificates.Conjecture{Problem: problem}
	if err := body.Validate(); err != nil {
		return err
	}
	if err := prepareFolder(folder); err != nil {
		return err
	}
	path := filepath.Join(folder, fmt.Sprintf("conjecture-%d-shard-%d-of-%d.json", problem.N, problem.Shard.Index, problem.Shard.Count))
	stored, err := a.finishedShard(path, body)
	if err != nil {
		a.warn(fmt.Sprintf("%v; running the shard again", err))
	}
	if stored != nil {
		out := a.uncheckedAnswer(stored, "skipped, since an earlier run left "+path+"; to check that file is to run the shard again")
		out.Add(report.NewField("certificate", path), report.NewField("reused", true))
		return a.finish(out)
	}
	result, err := prove.Conjecture(ctx, problem, a.options())
	if err != nil {
		return err
	}
	out := a.newAnswer(body.Kind(), result)
	saved := a.saveCertificate(out, path)
	if out.certificate != nil && saved == nil {
		out.Add(report.NewField("certificate", path))
	}
	return cmp.Or(saved, a.finish(out))
}

// finishedShard returns the certificate at path if it claims this shard, and no error if there is no file.
func (a *app) finishedShard(path string, shard *certificates.Conjecture) (*certificates.Certificate, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	c, err := a.readCertificate(path)
	if err != nil {
		return nil, err
	}
	if _, err := shardOf(part{c, path}); err != nil {
		return nil, err
	}
	if certificates.ProblemSHA256(c.Body) != certificates.ProblemSHA256(shard) {
		return nil, fmt.Errorf("%s is about another problem", path)
	}
	return c, nil
}

// shardOf returns the problem of a part that is what a shard writes when it finds no mismatch.
func shardOf(p part) (certificates.ConjectureProblem, error) {
	body, isConjecture := p.Body.(*certificates.Conjecture)
	var none certificates.ConjectureProblem
	switch {
	case !isConjecture || body.Problem.Shard == nil:
		return none, fmt.Errorf("%s is not a shard: conjecture --n N --shard I/K writes one", p.file)
	case p.Claim.Status != certificates.Proved:
		return none, fmt.Errorf("%s claims the status %s, not proved; see what conecert check says of it", p.file, p.Claim.Status)
	case p.Claim != certificates.Claim{Status: certificates.Proved} || body.Witness.Induction != nil:
		return none, fmt.Errorf("%s has bounds or a witness, which no shard has", p.file)
	}
	return body.Problem, nil
}

// joinConjecture returns the certificate that a run without shards would write.
func joinConjecture(parts []part) (*certificates.Certificate, string, error) {
	first, err := shardOf(parts[0])
	if err != nil {
		return nil, "", err
	}
	var indices []int
	for _, p := range parts {
		problem, err := shardOf(p)
		if err != nil {
			return nil, "", err
		}
		if problem.N != first.N || problem.Shard.Count != first.Shard.Count {
			return nil, "", fmt.Errorf("shards of different runs: %s is one of %d for n = %d, but %s is one of %d for n = %d",
				p.file, problem.Shard.Count, problem.N, parts[0].file, first.Shard.Count, first.N)
		}
		indices = append(indices, problem.Shard.Index)
	}
	if err := checkEveryPart("shard", parts, indices, first.Shard.Count); err != nil {
		return nil, "", fmt.Errorf("n = %d: %w", first.N, err)
	}
	whole := &certificates.Conjecture{Problem: certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: first.N}}
	return &certificates.Certificate{Claim: certificates.Claim{Status: certificates.Proved}, Body: whole}, "repeats the work of every shard", nil
}
