package check

import (
	"context"
	"fmt"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/verify"
)

// ForestReading says how the graph of a heaviest forest is read. No forest has a loop.
func ForestReading(format string) formats.GraphOptions {
	return formats.GraphOptions{Format: format, Weighted: true, DropLoops: true}
}

func init() {
	register(func(r *Request, _ *certificates.EllipsoidPolytope) (*certificates.EllipsoidPolytope, error) {
		program, err := readProblem(r, formats.ReadLinearProgram)
		if err != nil {
			return nil, err
		}
		return &certificates.EllipsoidPolytope{Problem: *program}, nil
	}, func(out *report.Report, c *certificates.EllipsoidPolytope) { describeRun(out, &c.Witness.Run) })

	register(func(r *Request, _ *certificates.EllipsoidForest) (*certificates.EllipsoidForest, error) {
		g, err := readEllipsoidGraph(r, ForestReading(r.Format))
		return &certificates.EllipsoidForest{Problem: g}, err
	}, func(out *report.Report, c *certificates.EllipsoidForest) { describeRun(out, &c.Witness.Run) })

	register(func(r *Request, _ *certificates.EllipsoidTheta) (*certificates.EllipsoidTheta, error) {
		g, err := readEllipsoidGraph(r, formats.GraphOptions{Format: r.Format})
		return &certificates.EllipsoidTheta{Problem: g}, err
	}, func(out *report.Report, c *certificates.EllipsoidTheta) { describeRun(out, &c.Witness.Run) })
}

func readEllipsoidGraph(r *Request, opts formats.GraphOptions) (certificates.Graph, error) {
	g, err := readProblem(r, func(source *formats.Source) (*certificates.Graph, error) { return formats.ReadGraph(source, opts) })
	if err != nil {
		return certificates.Graph{}, err
	}
	return *g, nil
}

// replay is proveClaim at the precision of the run.
func replay(ctx context.Context, out *report.Report, c *certificates.Certificate, opts verify.Options) error {
	start := time.Now()
	run, err := Watched(ctx, opts.MaxMemory, func(ctx context.Context) (verify.Replayed, error) { return verify.Replay(ctx, c, opts) })
	if err != nil {
		return err
	}
	out.Proved, out.Prove = run.Proved, time.Since(start)
	out.Kind, out.ProblemSHA256 = c.Body.Kind(), certificates.ProblemSHA256(c.Body)
	describeReplay(out, run.Steps, run.Bits)
	out.Add(report.NewField("n", run.Dimension), report.NewField("N", run.PlannedSteps), report.NewField("p", run.Bits))
	out.AddLine("sizes", fmt.Sprintf("n = %d, N = %d, p = %d", run.Dimension, run.PlannedSteps, run.Bits))
	out.Add(report.NewField("eps", report.Number(run.Eps)))
	if run.Eps == nil {
		out.AddLine("plan", "the certificate names neither ε nor p: N counts its steps, and p is inferred")
	} else {
		out.AddLine("plan", "N is the theorem's for ε = "+spellNumber(run.Eps))
	}
	return nil
}

func describeRun(out *report.Report, run *certificates.EllipsoidRun) {
	describeReplay(out, len(run.Cuts), run.Bits)
}

func describeReplay(out *report.Report, steps, bits int) {
	out.Add(report.NewField("steps", steps), report.NewField("replay_bits", bits))
	out.AddLine("replayed", fmt.Sprintf("%d steps at %d bits", steps, bits))
}
