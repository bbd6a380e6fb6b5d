package slice

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/conecert/conecert/internal/output/chart"
)

// Plot draws the three sets inside one another, and marks I, A and B.
func (s Section) Plot() (*plot.Plot, error) {
	p := chart.New(fmt.Sprintf("The plane I + s(A − I) + t(B − I), n = %d", s.plane.n), "s", "t")
	for _, set := range []struct {
		name     string
		boundary plotter.XYs
		colour   color.RGBA
	}{{"elliptope", s.Elliptope, chart.Grey}, {"cut polytope", s.CutPolytope, chart.Orange}, {"TA", s.TA, chart.Blue}} {
		polygon, err := plotter.NewPolygon(set.boundary)
		if err != nil {
			return nil, err
		}
		polygon.Color, polygon.LineStyle.Color, polygon.Width = tint(set.colour), set.colour, vg.Points(1.2)
		p.Add(polygon)
		p.Legend.Add(set.name, polygon)
	}
	marks := plotter.XYs{{}, {X: 1}, {Y: 1}}
	dot, err := plotter.NewScatter(marks)
	if err != nil {
		return nil, err
	}
	label, err := plotter.NewLabels(plotter.XYLabels{XYs: marks, Labels: []string{"I", "A", "B"}})
	if err != nil {
		return nil, err
	}
	dot.Shape, label.Offset = draw.CircleGlyph{}, vg.Point{X: 5, Y: 3}
	p.Add(dot, label)
	width, height := p.X.Max-p.X.Min, p.Y.Max-p.Y.Min
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min-width/30, p.X.Max+width/30, p.Y.Min-height/30, p.Y.Max+height/30
	return p, nil
}

func tint(c color.RGBA) color.RGBA {
	lighten := func(x uint8) uint8 { return 255 - (255-x)/4 }
	return color.RGBA{R: lighten(c.R), G: lighten(c.G), B: lighten(c.B), A: 255}
}
