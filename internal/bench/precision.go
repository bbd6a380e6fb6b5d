package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
)

func init() { register(precisionCommand) }

func precisionCommand(b *bench) *cobra.Command {
	return &cobra.Command{
		Use:     "precision DIR [NAME]...",
		Short:   "Time an interior-point iteration in float64 and in double-double",
		Long:    "Takes the same first iterations at both precisions, on the files NAME.dat-s of DIR, and prints the fastest of each.",
		Example: "  go run ./internal/bench precision sdplib arch0 control5 theta3",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := sdpFiles(args[0], args[1:], 0)
			if err != nil {
				return err
			}
			return b.precisions(cmd.Context(), cmd.OutOrStdout(), files)
		},
	}
}

func (b *bench) precisions(ctx context.Context, w io.Writer, files []sdpFile) error {
	t := newTable(w, "problem", "float64 ms", "double-double ms", "ratio")
	for _, file := range files {
		p, err := readSDP(file.path)
		if err != nil {
			return err
		}
		var seconds [2]float64
		for climbs := range seconds {
			if seconds[climbs], err = b.iterationSeconds(ctx, p, climbs); err != nil {
				return fmt.Errorf("%s: %w", file.name, err)
			}
		}
		t.row(file.name, figure(1e3*seconds[0]), figure(1e3*seconds[1]), figure(seconds[1]/seconds[0]))
	}
	return nil
}

func readSDP(path string) (*certificates.SDPProblem, error) {
	source, err := formats.Open(path, nil)
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	return formats.ReadSDPA(source, "")
}

// iterationSeconds times the gaps between the first iterations from a cold start, so setting up does not count.
func (b *bench) iterationSeconds(ctx context.Context, p *certificates.SDPProblem, climbs int) (float64, error) {
	const iterations = 6
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	fastest, seen, last := math.Inf(1), 0, time.Time{}
	var opts ipm.Options
	opts.Threads = b.threads
	opts.Observe = func(ipm.Iteration) {
		if seen++; seen > 1 && seen <= iterations {
			fastest = min(fastest, time.Since(last).Seconds())
		}
		if last = time.Now(); seen == iterations {
			stop()
		}
	}
	solver, err := ipm.New(problem.FromSDP(p), opts)
	goal := ipm.Goal{Digits: 10}
	for ; climbs > 0 && err == nil; climbs-- {
		err = solver.RaisePrecision(ctx, ipm.BitsFor(goal.Digits))
	}
	if err != nil {
		return 0, err
	}
	solver.Restart()
	solver.Run(ctx, goal)
	return fastest, nil
}
