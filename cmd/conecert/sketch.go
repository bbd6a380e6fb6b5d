package main

import (
	"errors"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A sketch is a plot that remembers the first fault in what was added to it.
type sketch struct {
	*plot.Plot
	err error
}

func (s *sketch) line(name string, points plotter.XYs, shade color.Color, width vg.Length) {
	line, err := plotter.NewLine(points)
	if s.err = errors.Join(s.err, err); err == nil {
		line.Color, line.Width = shade, width
		s.add(name, line, line)
	}
}

func (s *sketch) region(name string, corners plotter.XYs) {
	region, err := plotter.NewPolygon(corners)
	if s.err = errors.Join(s.err, err); err == nil {
		region.Color = color.Gray{Y: 228}
		s.add(name, region, region)
	}
}

func (s *sketch) dots(name string, points plotter.XYs, shade color.Color, radius vg.Length) {
	dots, err := plotter.NewScatter(points)
	if s.err = errors.Join(s.err, err); err == nil {
		dots.Color, dots.Radius, dots.Shape = shade, radius, draw.CircleGlyph{}
		s.add(name, dots, dots)
	}
}

func (s *sketch) add(name string, item plot.Plotter, thumbnail plot.Thumbnailer) {
	if s.Add(item); name != "" {
		s.Legend.Add(name, thumbnail)
	}
}

// frame leaves a margin, and gives both axes one scale unless that would hide the figure.
func (s *sketch) frame() (*plot.Plot, error) {
	const margin, mostStretch = 1.08, 5
	axes := []*plot.Axis{&s.X, &s.Y}
	spans := []float64{s.X.Max - s.X.Min, s.Y.Max - s.Y.Min}
	for j, axis := range axes {
		middle, span := (axis.Min+axis.Max)/2, spans[j]
		if slices.Max(spans) < mostStretch*slices.Min(spans) {
			span = slices.Max(spans)
		}
		axis.Min, axis.Max = middle-margin*span/2, middle+margin*span/2
	}
	return s.Plot, s.err
}
