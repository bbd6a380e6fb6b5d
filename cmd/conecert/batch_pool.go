package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/prove"
)

// pendingResults bounds how far the workers run ahead of a slow problem, and so the memory of a batch.
const pendingResults = 1024

// A batch answers a question for each job of a source.
type batch[P any] struct {
	question[P]
	app      *app
	folder   string
	numbered bool // results carry their index even if no stream is read
	named    bool // results carry the name of their file
	source   *jobSource[P]
	ahead    []job[P] // taken from the source before the work began

	single  bool // the input holds just one problem
	workers int
	alone   sync.RWMutex // held by a problem that needs all of the memory
}

// An outcome is what a worker hands to the printer. Any part may be missing.
type outcome struct {
	notes  []string
	answer *answer
	err    error
	fatal  bool // the disk fails, so there is no point in going on
}

// An otherFileError names its own file, which need not be the problem's.
type otherFileError struct{ error }

func (e otherFileError) Unwrap() error { return e.error }

func internalError[T any](cause T) error {
	return report.Failure(fmt.Errorf("internal error: %v", cause))
}

func (b *batch[P]) run(ctx context.Context, cancel context.CancelFunc) error {
	b.workers = max(1, min(len(b.ahead), b.app.threads))
	b.single = len(b.ahead) == 1 && b.source.finished
	if !b.single {
		b.app.delivery.take()
	}
	results := make(chan chan outcome, pendingResults)
	go b.dispatch(ctx, results)
	code, printed := report.Done, int64(0)
	for result := range results {
		out := <-result
		err := b.print(out)
		if err != nil || out.fatal {
			cancel()
			for result := range results { // no worker may be left in the middle of a file
				<-result
			}
			return cmp.Or(err, report.Failed.Err())
		}
		code = report.Worst(code, report.CodeOf(out.err))
		if out.answer != nil {
			code = report.Worst(code, out.answer.code)
		}
		if printed++; len(b.ahead) > 1 && b.app.progress != nil {
			b.app.progress.show(prove.Progress{Stage: "problems", Done: printed})
		}
	}
	if !b.source.finished {
		b.app.warn(run.Stopped(ctx, fmt.Sprintf("before the end of the input (results printed: %d)", printed)))
		code = report.Worst(code, report.Partial)
	}
	return code.Err()
}

// dispatch hands the jobs to the workers, and the places for their outcomes, in order, to the printer.
func (b *batch[P]) dispatch(ctx context.Context, results chan<- chan outcome) {
	defer close(results)
	tasks := make(chan func())
	defer close(tasks)
	for range b.workers {
		go func() {
			for task := range tasks {
				task()
			}
		}()
	}
	start := func(next job[P]) {
		result := make(chan outcome, 1)
		results <- result
		tasks <- func() { result <- b.work(ctx, next) }
	}
	for _, next := range b.ahead {
		start(next)
	}
	for !b.source.finished && ctx.Err() == nil {
		if next, more := b.source.next(ctx); more {
			start(next)
		}
	}
}

func (b *batch[P]) print(out outcome) error {
	for _, note := range out.notes {
		b.app.warn(note)
	}
	if out.err != nil {
		for _, message := range report.Messages(out.err) {
			b.app.warn(message)
		}
	}
	if out.answer == nil {
		return nil
	}
	return b.app.print(out.answer)
}

func (b *batch[P]) work(ctx context.Context, j job[P]) outcome {
	out := b.attempt(ctx, j)
	if !b.numbered && !j.streamed {
		return out
	}
	if out.answer == nil {
		out.answer = &answer{Report: report.Report{Kind: b.kind, Unreadable: true, Reason: out.err.Error()}}
	}
	index := j.index
	out.answer.Index, out.answer.certificate = &index, nil
	if b.named {
		out.answer.Add(report.NewField("file", j.file))
		out.answer.AddLine("file", j.file)
	}
	return out
}

func (b *batch[P]) attempt(ctx context.Context, j job[P]) (out outcome) {
	defer func() {
		if cause := recover(); cause != nil {
			out = outcome{err: internalError(cause)}
		}
	}()
	problem, notes, err := j.load()
	if errors.As(err, new(stoppedReading)) {
		return outcome{answer: b.app.newAnswer(b.kind, prove.Result{Reason: err.Error()})}
	}
	if err != nil {
		return outcome{err: err}
	}
	out.notes = notes
	if b.single { // how the file was read is worth knowing before a long run
		for _, note := range notes {
			b.app.warn(note)
		}
		out.notes = nil
	}
	if b.folder == "" {
		out.answer, out.err = b.solve(ctx, problem)
	} else {
		b.resume(ctx, problem, j.index, &out)
	}
	if j.file != "" && report.CodeOf(out.err) == report.BadInput && !errors.As(out.err, new(otherFileError)) {
		out.err = fmt.Errorf("%s: %w", inputName(j.file), out.err)
	}
	if out.answer != nil {
		if out.answer.ProblemSHA256 == "" { // nothing is proved, so no certificate names the problem
			out.answer.ProblemSHA256 = certificates.ProblemSHA256(b.body(problem))
		}
		out.err = cmp.Or(out.err, b.app.saveCertificate(out.answer, b.app.output))
	}
	return out
}

// options gives a problem its share of the cores and of the memory.
func (b *batch[P]) options() prove.Options {
	opts := b.app.options()
	opts.Threads /= b.workers
	opts.MaxMemory = max(1, opts.MaxMemory/int64(b.workers))
	if len(b.ahead) > 1 {
		opts.Progress = nil
	}
	return opts
}

// solve answers one problem. If that is refused on a share of the memory, it waits to have all of it.
func (b *batch[P]) solve(ctx context.Context, problem P) (*answer, error) {
	holding := func(lock sync.Locker, opts prove.Options) (*answer, error) {
		lock.Lock()
		defer lock.Unlock()
		return b.answer(ctx, problem, opts)
	}
	opts, err := b.treeOptions(b.app, problem, b.options())
	if errors.As(err, new(stoppedReading)) {
		return b.app.newAnswer(b.kind, prove.Result{Reason: err.Error()}), nil
	}
	if err != nil {
		return nil, otherFileError{err}
	}
	out, err := holding(b.alone.RLocker(), opts)
	if err != nil && b.workers > 1 && !errors.Is(err, run.ErrStopped) {
		opts.Threads, opts.MaxMemory = b.app.threads, b.app.maxMemory.Bytes()
		out, err = holding(&b.alone, opts)
	}
	switch {
	case err == nil || out != nil && out.certificate != nil:
		return out, err // a plot that cannot be saved must not cost the proof
	case wasStopped(err):
		return b.app.newAnswer(b.kind, prove.Result{Reason: err.Error()}), nil
	}
	return nil, err
}
