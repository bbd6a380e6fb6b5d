package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
)

func init() { register(newGenCommand) }

func newGenCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen A|B|C|D N",
		Short: "Write a random graph on N vertices, in Gset's format",
		Long: `Write a random graph on N vertices to standard output, or to the file given by -o.

  A  each edge with probability 1/2
  B  complete, with whole weights uniform in [-50, 50]
  C  each edge with probability 10/N
  D  each edge with probability 0.1 between the two halves, and 0.05 within them`,
		Example: "  conecert gen C 400 --seed 7 | conecert maxcut -",
		Args:    arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			family, err := model.ParseFamily(args[0])
			if err != nil {
				return err
			}
			n, err := strconv.Atoi(args[1])
			if err != nil || n < 1 || n > certificates.MaxRows {
				return fmt.Errorf("the size must be a whole number from 1 to the limit of 10,000,000, not %q", args[1])
			}
			write := func(w io.Writer) error { return writeRandomGraph(cmd.Context(), w, family, n, a.seed) }
			if a.output == "" {
				err = write(a.stdout)
			} else {
				err = atomicfile.Write(a.output, write)
			}
			if err != nil && cmd.Context().Err() != nil {
				a.warn(run.Stopped(cmd.Context(), "before the graph was complete"))
				return report.Partial
			}
			return report.Failure(err)
		},
	}
	refuseFlag(cmd, "json", "it writes a graph, not a result")
	refuseFlag(cmd, "format", "it writes only Gset's format")
	ignoreFlag(cmd, "digits", "it writes a graph, not a result")
	refuseFlag(cmd, "title", "it writes no certificate")
	return cmd
}

// writeRandomGraph draws the edges twice, to count them without holding them.
func writeRandomGraph(ctx context.Context, w io.Writer, family model.Family, n int, seed uint64) error {
	edges := 0
	for range family.Edges(n, seed) {
		if edges++; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintln(out, n, edges) // the next write, or Flush, repeats an error
	for e, weight := range family.Edges(n, seed) {
		if _, err := fmt.Fprintln(out, e.U+1, e.V+1, weight); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return out.Flush()
}
