package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/run"
)

// holdToLimits runs cmd, and each command below it, within --time-limit and --max-memory.
func (a *app) holdToLimits(cmd *cobra.Command) {
	for _, below := range cmd.Commands() {
		a.holdToLimits(below)
	}
	body := cmd.RunE
	if body == nil {
		return
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		defer a.progress.clear()
		_, printsNoReport := cmd.Annotations["json"]
		if !printsNoReport {
			a.delivery.expect(cmd.Name())
		}
		abandoned, err := run.Program(cmd.Context(), a.timeLimit, a.maxMemory.Bytes(), func(ctx context.Context) error {
			cmd.SetContext(ctx)
			var stopReading context.CancelFunc
			a.ctx = ctx
			a.reading, stopReading = run.Outlasting(ctx, readingGrace)
			defer stopReading()
			return body(cmd, args)
		})
		if abandoned || wasStopped(err) {
			return a.deliverWhatIsOwed(err)
		}
		return err
	}
}

// wasStopped reports whether work was given up at a limit. That leaves its problem unproved, and is no fault of the input.
func wasStopped(err error) bool {
	return errors.Is(err, run.ErrStopped) || errors.Is(err, run.ErrOutgrown)
}

// A delivery is the answer that a command owes, should it be stopped now.
type delivery struct {
	mutex sync.Mutex
	owed  *answer // nil once it is printed, and in a batch
}

// expect owes an answer of this kind that proves nothing.
func (d *delivery) expect(kind string) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.owed = &answer{Report: report.Report{Kind: kind}}
}

// improve owes out as it is now, if anything is owed.
func (d *delivery) improve(out answer) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.owed != nil {
		out.Fields, out.Lines = slices.Clone(out.Fields), slices.Clone(out.Lines)
		d.owed = &out
	}
}

// take returns what is owed, after which nothing is.
func (d *delivery) take() *answer {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	owed := d.owed
	d.owed = nil
	return owed
}

// deliverWhatIsOwed ends a command that did not come to its own end.
func (a *app) deliverWhatIsOwed(cause error) error {
	out := a.delivery.take()
	if out == nil || out.certificate != nil {
		a.warn(cause.Error() + "; some output may be missing")
	}
	if out == nil {
		return report.Partial
	}
	if out.certificate == nil {
		out.Reason = run.WordStop(cause, "")
	}
	a.progress.clear()
	saved := a.writeCertificate(out, a.output)
	return cmp.Or(saved, out.Write(a.stdout, a.json), error(report.Worst(out.code, report.Partial)))
}
