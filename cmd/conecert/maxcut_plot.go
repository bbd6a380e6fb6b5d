package main

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/prove"
)

// mostDrawnVertices is the size up to which a graph's labels stay readable.
const mostDrawnVertices = 40

func (c *cutCommand[P]) savePlot(a *app, problem P, result prove.CutResult) error {
	claim := result.Proved.Claim()
	if claim.Lower == nil || claim.Upper == nil {
		return nil
	}
	title := fmt.Sprintf("Proved: the best %s lies in [%s, %s]", c.quantity, cutFigure(claim.Lower), cutFigure(claim.Upper))
	if claim.Status == certificates.Optimal {
		title = fmt.Sprintf("Proved: the best %s is %s", c.quantity, cutFigure(claim.Lower))
	}
	if c.graph != nil && c.graph(problem).Vertices <= mostDrawnVertices {
		return a.savePlot(chart.Square, func() (*plot.Plot, error) { return drawCut(title, c.graph(problem), result.Signs) })
	}
	found, bound := claim.Lower, claim.Upper
	if c.minimises() {
		found, bound = bound, found
	}
	return a.savePlot(chart.Wide, func() (*plot.Plot, error) {
		return drawTrials(chart.New(title, "solutions tried, in sorted order", c.quantity), result.Trials, found, bound)
	})
}

// cutFigure spells x for a title, marking it if it is rounded.
func cutFigure(x *big.Rat) string {
	if text := exact.Format(x); len(text) <= 12 {
		return text
	}
	return "≈" + new(big.Float).SetRat(x).Text('g', 8)
}

// drawCut puts the two sides on the two halves of a circle, so that the edges of the cut cross the middle.
func drawCut(title string, g *certificates.Graph, signs []int8) (*plot.Plot, error) {
	p := chart.New(title, "", "")
	p.HideAxes()
	places := cutPlaces(signs)
	for k, e := range g.Edges {
		line := &plotter.Line{XYs: plotter.XYs{places[e.U], places[e.V]}, LineStyle: draw.LineStyle{Color: chart.Grey, Width: 0.5}}
		if signs[e.U] != signs[e.V] {
			line.Color, line.Width = chart.Green, 1.3
		}
		if g.Weight(k).Sign() < 0 {
			line.Dashes = []vg.Length{4, 3}
		}
		p.Add(line)
	}
	for v, place := range places {
		dot := draw.GlyphStyle{Color: chart.Blue, Radius: 5, Shape: draw.CircleGlyph{}}
		label, err := plotter.NewLabels(plotter.XYLabels{XYs: plotter.XYs{{X: 1.08 * place.X, Y: 1.08 * place.Y}}, Labels: []string{cutLabel(g.Label(v))}})
		if err != nil {
			return nil, err
		}
		if label.TextStyle[0].YAlign = text.YCenter; signs[v] > 0 {
			label.TextStyle[0].XAlign = text.XRight
		} else {
			dot.Color = chart.Orange
		}
		p.Add(&plotter.Scatter{XYs: plotter.XYs{place}, GlyphStyle: dot}, label)
	}
	p.Legend.Add("edge between the sides", &plotter.Line{LineStyle: draw.LineStyle{Color: chart.Green, Width: 1.3}})
	p.Legend.Add("edge within a side", &plotter.Line{LineStyle: draw.LineStyle{Color: chart.Grey, Width: 0.5}})
	if slices.ContainsFunc(g.Weights, func(w *big.Rat) bool { return w.Sign() < 0 }) {
		p.Legend.Add("negative weight", &plotter.Line{LineStyle: draw.LineStyle{Color: color.Black, Width: 0.5, Dashes: []vg.Length{4, 3}}})
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -1.25, 1.25, -1.1, 1.1
	return p, nil
}

func cutPlaces(signs []int8) plotter.XYs {
	total, placed := map[int8]float64{}, map[int8]float64{}
	for _, sign := range signs {
		total[sign]++
	}
	places := make(plotter.XYs, len(signs))
	for v, sign := range signs {
		placed[sign]++
		sin, cos := math.Sincos(0.8 * math.Pi * (0.5 - (placed[sign]-0.5)/total[sign]))
		places[v] = plotter.XY{X: -float64(sign) * cos, Y: sin}
	}
	return places
}

// cutLabel shortens a name in the middle, since names often differ only at the end, and
// replaces the characters that no picture format can hold.
func cutLabel(name string) string {
	const longest = 20
	runes := []rune(strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) {
			return '?'
		}
		return c
	}, name))
	if len(runes) > longest {
		runes = slices.Concat(runes[:longest/2], []rune{'…'}, runes[len(runes)-longest/2+1:])
	}
	return string(runes)
}

// drawTrials shows the objective of the solutions tried, below the best one and the proved bound.
func drawTrials(p *plot.Plot, trials []float64, found, bound *big.Rat) (*plot.Plot, error) {
	const mostPoints = 1000
	trials = slices.Sorted(slices.Values(trials))
	var points plotter.XYs
	for k := len(trials) - 1; k >= 0; k -= len(trials)/mostPoints + 1 {
		points = append(points, plotter.XY{X: float64(k + 1), Y: trials[k]})
	}
	level := func(y *big.Rat) (*plotter.Line, error) {
		height, _ := y.Float64()
		return plotter.NewLine(plotter.XYs{{X: 0, Y: height}, {X: float64(len(trials) + 1), Y: height}})
	}
	dots, dotsErr := plotter.NewScatter(points)
	best, bestErr := level(found)
	limit, limitErr := level(bound)
	if errors.Join(dotsErr, bestErr, limitErr) != nil {
		return nil, errors.New("--plot: the values are too large to draw")
	}
	dots.GlyphStyle = draw.GlyphStyle{Color: chart.Blue, Radius: 1.5, Shape: draw.CircleGlyph{}}
	best.Color, limit.Color, limit.Dashes = chart.Green, chart.Orange, []vg.Length{6, 3}
	p.Add(best, limit, dots)
	p.X.Tick.Marker = plot.ConstantTicks{{Value: 1, Label: "1"}, {Value: float64(len(trials)), Label: strconv.Itoa(len(trials))}}
	p.Legend.Add("proved bound", limit)
	p.Legend.Add("best solution", best)
	p.Legend.Add("solution tried", dots)
	room := 0.05 * cmp.Or(p.Y.Max-p.Y.Min, math.Abs(p.Y.Max)) // so that no line lies on the edge
	p.Y.Min, p.Y.Max = p.Y.Min-room, p.Y.Max+room
	return p, nil
}
