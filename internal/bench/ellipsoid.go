package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

func init() {
	register(ellipsoidCommand)
	register(johnCommand)
}

// A writtenCase is a command on an input that the benchmark writes itself.
type writtenCase struct {
	name  string
	input func() string
	args  []string
}

func ellipsoidCommand(b *bench) *cobra.Command {
	theta := func(name, graph6, precision string) writtenCase {
		return writtenCase{name + " at " + precision, func() string { return graph6 + "\n" },
			[]string{"ellipsoid", "theta", "--format", "graph6", "--precision", precision}}
	}
	return &cobra.Command{
		Use:   "ellipsoid",
		Short: "Time the ellipsoid method on four theta bodies at ε = 1/100",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return b.timeWritten(cmd.OutOrStdout(), theta("K5", "D~{", "5N"), theta("C5", "Dhc", "5N"),
				theta("5 isolated vertices", "D??", "5N"), theta("Grötzsch", "JhdLA_gc?N_", "auto"))
		},
	}
}

func johnCommand(b *bench) *cobra.Command {
	cloud := func(name string, draw func(*rand.Rand) float64) writtenCase {
		input := func() string { return pointCloud(rand.New(rand.NewPCG(1, 1)), 100_000, draw) }
		return writtenCase{"100,000 points in 10 dimensions, " + name, input, []string{"john", "--digits", "6"}}
	}
	return &cobra.Command{
		Use:   "john",
		Short: "Time the smallest ellipsoid around 100,000 points, to 6 digits",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return b.timeWritten(cmd.OutOrStdout(), cloud("normal", (*rand.Rand).NormFloat64),
				cloud("in a far cube", func(rng *rand.Rand) float64 { return 1e6 + rng.Float64() }))
		},
	}
}

// pointCloud returns a table of points in 10 dimensions.
func pointCloud(rng *rand.Rand, points int, draw func(*rand.Rand) float64) string {
	var text strings.Builder
	for k := range points * 10 {
		fmt.Fprintf(&text, "%v%c", draw(rng), ",,,,,,,,,\n"[k%10])
	}
	return text.String()
}

// timeWritten runs each case once, with its certificate.
func (b *bench) timeWritten(w io.Writer, cases ...writtenCase) error {
	t := newTable(w, "problem", "seconds", "of which proving", "MB")
	for _, c := range cases {
		path := filepath.Join(b.scratch, "input.txt")
		if err := os.WriteFile(path, []byte(c.input()), 0o600); err != nil {
			return err
		}
		out, err := b.ask(b.measure, append(c.args, path, "-o", "certificate.json")...)
		if err != nil {
			return err
		}
		if out.Run.Code != 0 {
			return fmt.Errorf("%s: exit code %d: %s", c.name, out.Run.Code, out.Answer.Reason)
		}
		t.row(c.name, figure(out.Run.Seconds), figure(out.Answer.Seconds.Prove), figure(out.Run.PeakMB))
	}
	return nil
}
