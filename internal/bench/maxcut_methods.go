package main

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"io"
	"strconv"

	"github.com/spf13/cobra"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/internal/topic/maxcut/heuristic"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
	"github.com/conecert/conecert/prove"
)

func init() { register(cutMethodsCommand) }

// cutColumns are the methods that are compared, and the TA value.
var cutColumns = []string{"TA value", "ta-1", "ta-ls", "gw", "gw-ls", "r-ls", "rank2", "best"}

// A cutComparison repeats the experiment of Hirschfeld's dissertation.
type cutComparison struct {
	sizes            []int
	exactTo, threads int
	plot             string
}

func cutMethodsCommand(b *bench) *cobra.Command {
	var c cutComparison
	cmd := &cobra.Command{
		Use:   "maxcut-methods",
		Short: "Compare the Max-Cut methods on random graphs of types A to D",
		Long: "Prints each method's mean share of a reference: the proved optimum on small graphs, and the cut of gw-ls\n" +
			"on larger ones. Graph k of a size is that of conecert gen TYPE N --seed k.",
		Example: "  go run ./internal/bench maxcut-methods --plot docs/maxcut-methods.svg",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c.threads = b.threads
			return c.run(cmd.Context(), cmd.OutOrStdout())
		},
	}
	cmd.Flags().IntSliceVar(&c.sizes, "sizes", []int{20, 50, 80, 200, 400, 600}, "numbers of vertices")
	cmd.Flags().IntVar(&c.exactTo, "exact-to", 80, "the largest size whose optimum is proved")
	cmd.Flags().StringVar(&c.plot, "plot", "", "draw the lead of ta-ls over gw-ls to this `file`")
	return cmd
}

func (c cutComparison) run(ctx context.Context, w io.Writer) error {
	t := newTable(w, append([]string{"type", "n", "graphs", "100 % is"}, cutColumns...)...)
	p := chart.New("Lead of ta-ls over gw-ls", "vertices", "mean difference, in % of the reference")
	p.X.Scale = plot.LogScale{}
	p.Add(plotter.NewGrid())
	var ticks plot.ConstantTicks
	for _, n := range c.sizes {
		if n < 10 {
			return errors.New("--sizes must be at least 10")
		}
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
	}
	p.X.Tick.Marker = ticks
	for k, family := range []model.Family{"A", "B", "C", "D"} {
		var lead plotter.XYs
		for _, n := range c.sizes {
			shares, err := c.row(ctx, t, family, n)
			if err != nil {
				return err
			}
			lead = append(lead, plotter.XY{X: float64(n), Y: shares["ta-ls"] - shares["gw-ls"]})
		}
		line, dots, err := plotter.NewLinePoints(lead)
		if err != nil {
			return err
		}
		line.Color = []color.Color{chart.Blue, chart.Orange, chart.Green, chart.Purple}[k]
		dots.Color, dots.Shape = line.Color, draw.CircleGlyph{}
		p.Add(line, dots)
		p.Legend.Add("type "+string(family), line, dots)
	}
	if c.plot == "" {
		return nil
	}
	return chart.Save(p, chart.Wide, c.plot)
}

// row prints and returns the mean shares, in percent, for one type and size.
func (c cutComparison) row(ctx context.Context, t table, family model.Family, n int) (map[string]float64, error) {
	graphs, reference := max(2, min(10, 1600/n)), "gw-ls"
	if n <= c.exactTo {
		reference = "optimum"
	}
	shares := map[string]float64{}
	for seed := range graphs {
		weights, err := c.weights(ctx, family.Graph(n, uint64(seed+1)))
		if err != nil {
			return nil, err
		}
		for _, name := range cutColumns {
			shares[name] += 100 * weights[name] / weights[reference] / float64(graphs)
		}
	}
	cells := []string{string(family), strconv.Itoa(n), strconv.Itoa(graphs), reference}
	for _, name := range cutColumns {
		cells = append(cells, fmt.Sprintf("%.2f", shares[name]))
	}
	t.row(cells...)
	return shares, nil
}

// weights runs every method on g. The two roundings of Algorithm 5.1 share one run of it.
func (c cutComparison) weights(ctx context.Context, g *certificates.Graph) (map[string]float64, error) {
	float, exponent := model.MaxCut(g).Graph.Float()
	search, scale := heuristic.Search{Graph: float, Threads: c.threads, Seed: 1}, float64(int(1)<<exponent)
	z := search.Trigonometric(ctx)
	weights := map[string]float64{"TA value": scale * float.ExpectedWeight(z),
		"ta-1": scale * search.Clusters(ctx, z).Weight, "ta-ls": scale * search.ArcsineHyperplanes(ctx, z).Weight}
	for _, name := range []string{"gw", "gw-ls", "r-ls", "rank2", "best", "optimum"} {
		opts := prove.CutOptions{Options: prove.Options{Threads: c.threads, Seed: 1}, Method: name}
		if name == "optimum" {
			if opts.Method, opts.Exact = "", true; g.Vertices > c.exactTo {
				break
			}
		}
		result, err := prove.MaxCut(ctx, g, opts)
		if err != nil {
			return nil, err
		}
		if !result.Complete {
			return nil, errors.New(result.Reason)
		}
		weights[name], _ = result.Proved.Claim().Lower.Float64()
	}
	return weights, nil
}
