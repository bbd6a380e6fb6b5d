package main

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig/optima"
	"github.com/conecert/conecert/prove"
)

func newTrigSearchCommand(a *app) *cobra.Command {
	var starts, random int
	q := question[*certificates.Graph]{
		kind: "trig-claim",
		body: func(*certificates.Graph) certificates.Body {
			return &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: optima.Claim}}
		},
		answer: func(ctx context.Context, g *certificates.Graph, opts prove.Options) (*answer, error) {
			return a.searchOptima(ctx, g, starts, opts)
		},
	}
	cmd := &cobra.Command{
		Use:   "search GRAPH... | --random COUNT",
		Short: "Search small graphs for a strict local optimum over TA that a cut beats",
		Long: `Search for a strict local optimum over TA that a cut beats, which would refute Hirschfeld's
Conjecture 4.19 for strict optima.

It climbs from random points of TA, and counts where the ascents end. A graph has at most 16 vertices;
a graph6 stream is a batch. Finding none proves nothing: the status is "unproved", with exit code 0.`,
		Example: "  conecert trig search examples/petersen.txt\n  conecert trig search --random 20 --shard 0/4 --json",
		Args:    arguments(0, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case starts < 1:
				return errors.New("--starts must be at least 1")
			case random < 0 || (random > 0) == (len(args) > 0):
				return errors.New("give either graphs, or --random with a positive count")
			case random > 0:
				return q.run(a, cmd, args, randomGraphs(a.seed, random))
			}
			return q.run(a, cmd, args, eachGraph(a, args, formats.GraphOptions{Format: a.format}))
		},
	}
	cmd.Flags().IntVar(&starts, "starts", 28, "climb from `N` random points on each graph") // four in each dimension, at 8 vertices
	cmd.Flags().IntVar(&random, "random", 0, "search `COUNT` random graphs on 4 to 8 vertices, with whole weights from -9 to 9")
	addBatchFlags(cmd)
	ignoreDigits(cmd)
	return cmd
}

func randomGraphs(seed uint64, count int) iter.Seq[input[*certificates.Graph]] {
	return func(yield func(input[*certificates.Graph]) bool) {
		for index := range count {
			load := func() (*certificates.Graph, []string, error) { return optima.RandomGraph(seed, index), nil, nil }
			if !yield(input[*certificates.Graph]{streamed: true, load: load}) {
				return
			}
		}
	}
}

func (a *app) searchOptima(ctx context.Context, g *certificates.Graph, starts int, opts prove.Options) (*answer, error) {
	settings := run.Settings{Threads: 1, MaxMemory: opts.MaxMemory, Seed: opts.Seed}
	result, ends, err := optima.Search(ctx, g, starts, topic.Options{Settings: settings})
	if err != nil {
		return nil, err
	}
	out := a.newAnswer("trig-claim", prove.Result(result))
	if result.Complete && result.Certificate == nil {
		out.code = report.Done
	}
	out.Add(report.NewField("vertices", g.Vertices), report.NewField("edges", len(g.Edges)), report.NewField("ascents", ends))
	out.AddLine("ascents", fmt.Sprintf("%d global, %d vertex, %d flat, %d candidate, %d unfinished",
		ends.Global, ends.Vertex, ends.Flat, ends.Candidate, ends.Unfinished))
	return out, nil
}
