package main

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/prove"
)

func plotHistory(history []prove.SDPIteration) (*plot.Plot, error) {
	p := chart.New("The solver's progress (estimates)", "iteration", "")
	if len(history) == 0 {
		p = chart.New("The solver made no iterations", "", "")
		p.HideAxes()
		return p, nil
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = chart.WholeTicks, plot.TickerFunc(powersOfTen)
	p.Add(plotter.NewGrid())
	for _, series := range []struct {
		name   string
		colour color.Color
		shape  draw.GlyphDrawer
		value  func(prove.SDPIteration) float64
	}{
		{"relative gap", chart.Blue, draw.CircleGlyph{}, func(it prove.SDPIteration) float64 { return it.Gap }},
		{"residual of (X)", chart.Orange, draw.BoxGlyph{}, func(it prove.SDPIteration) float64 { return it.PrimalResidual }},
		{"residual of (Y)", chart.Green, draw.PyramidGlyph{}, func(it prove.SDPIteration) float64 { return it.DualResidual }},
	} {
		var points plotter.XYs
		for k, it := range history {
			if value := series.value(it); !math.IsInf(value, 0) && !math.IsNaN(value) {
				points = append(points, plotter.XY{X: float64(k + 1), Y: value})
			}
		}
		if len(points) == 0 {
			continue
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		line.Color, marks.Color, marks.Shape = series.colour, series.colour, series.shape
		p.Add(line, marks)
		p.Legend.Add(series.name, line, marks)
	}
	return p, nil
}

// powersOfTen labels an axis of exponents.
func powersOfTen(least, most float64) (ticks []plot.Tick) {
	step := math.Ceil(max(most-least, 1) / 8)
	for exponent := step * math.Ceil(least/step); exponent <= most; exponent += step {
		ticks = append(ticks, plot.Tick{Value: exponent, Label: fmt.Sprintf("1e%d", int(exponent))})
	}
	return ticks
}
