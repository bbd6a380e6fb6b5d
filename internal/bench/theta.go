package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
)

func init() { register(thetaCommand) }

func thetaCommand(b *bench) *cobra.Command {
	return &cobra.Command{
		Use:   "theta DIR [NAME]...",
		Short: "Time proved theta numbers beside csdp-theta, on a dense random graph, and in a batch",
		Long: "Runs conecert theta and csdp-theta on the complements of the DIMACS files NAME.clq of DIR (by default keller4 and\n" +
			"brock200_1), then conecert on a random graph with 500 vertices and on all graphs with 8. Debian has the tools: coinor-csdp nauty.",
		Example: "  go run ./internal/bench theta dimacs",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			names := args[1:]
			if len(names) == 0 {
				names = []string{"keller4", "brock200_1"}
			}
			if err := b.raceTheta(cmd.OutOrStdout(), args[0], names); err != nil {
				return err
			}
			return b.timeThetaBatch(cmd.OutOrStdout())
		},
	}
}

func (b *bench) raceTheta(w io.Writer, dir string, names []string) error {
	t := newTable(w, "graph", "vertices", "edges", "digits", "conecert s", "conecert MB", "csdp-theta s", "÷ csdp-theta")
	row := func(name string, g *bitgraph.Graph, digits string, withPeer bool) error {
		path, err := b.writeThetaGraph(g)
		if err != nil {
			return err
		}
		ours, err := b.ask(b.best, "theta", path, "--digits", digits, "-o", "certificate.json")
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		peer := []string{"", ""}
		if withPeer {
			theirs, err := b.best("csdp-theta", path)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			peer = []string{figure(theirs.Seconds), figure(ours.Run.Seconds / theirs.Seconds)}
		}
		t.row(name, strconv.Itoa(g.N), strconv.Itoa(g.Edges()), ours.provedDigits(), figure(ours.Run.Seconds), figure(ours.Run.PeakMB), peer[0], peer[1])
		return nil
	}
	for _, name := range names {
		g, err := readCliqueFile(filepath.Join(dir, name+".clq"))
		if err != nil {
			return err
		}
		if err := row("complement of "+name, g.Complement(), "6", true); err != nil {
			return err
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	return row("random", bitgraph.FromRule(500, func(int, int) bool { return rng.IntN(2) == 0 }), "5", false)
}

func readCliqueFile(path string) (*bitgraph.Graph, error) {
	source, err := formats.Open(path, nil)
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	graph, err := formats.ReadGraph(source, formats.GraphOptions{})
	if err != nil {
		return nil, err
	}
	g := bitgraph.New(graph.Vertices)
	for _, e := range graph.Edges {
		g.Join(e.U, e.V)
	}
	return g, nil
}

// writeThetaGraph uses the layout of csdp-theta, so that both programs read the same file.
func (b *bench) writeThetaGraph(g *bitgraph.Graph) (string, error) {
	var text strings.Builder
	fmt.Fprintf(&text, "%d\n%d\n", g.N, g.Edges())
	for u := range g.N {
		for v := range g.Neighbors(u).All() {
			if u < v {
				fmt.Fprintf(&text, "%d %d\n", u+1, v+1)
			}
		}
	}
	path := filepath.Join(b.scratch, "theta.graph")
	return path, os.WriteFile(path, []byte(text.String()), 0o600)
}

func (b *bench) timeThetaBatch(w io.Writer) error {
	geng, err := exec.LookPath("nauty-geng")
	if err != nil {
		geng = "geng"
	}
	graphs, err := b.measure(geng, "-q", "8")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(b.scratch, "eight.g6"), graphs.stdout, 0o600); err != nil {
		return err
	}
	program, err := b.conecert()
	if err != nil {
		return err
	}
	run, err := b.best(program, "theta", "eight.g6", "--json", "--threads", strconv.Itoa(b.threads))
	if err != nil {
		return err
	}
	if run.Code != 0 {
		return fmt.Errorf("the batch ended with exit code %d", run.Code)
	}
	count := bytes.Count(run.stdout, []byte("\n"))
	_, err = fmt.Fprintf(w, "\nAll %d graphs on 8 vertices take %s s and %s MB on %d threads, which is %s a second.\n",
		count, figure(run.Seconds), figure(run.PeakMB), b.threads, figure(float64(count)/run.Seconds))
	return err
}
