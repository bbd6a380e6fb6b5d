// Package chart saves plots, and holds the look that they share.
package chart

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/conecert/conecert/internal/output/atomicfile"
)

// Colours of Okabe and Ito's palette, which readers with any colour vision tell apart.
var (
	Blue   = color.RGBA{R: 0, G: 114, B: 178, A: 255}
	Orange = color.RGBA{R: 213, G: 94, B: 0, A: 255}
	Green  = color.RGBA{R: 0, G: 158, B: 115, A: 255}
	Purple = color.RGBA{R: 204, G: 121, B: 167, A: 255}
	Grey   = color.RGBA{R: 130, G: 130, B: 130, A: 255}
)

// margin is kept free around a plot, and between its parts.
const margin = 3 * vg.Millimeter

// A Shape is the size of a picture, without its legend.
type Shape struct{ Width, Height vg.Length }

// Wide suits curves, and Square suits geometry.
var (
	Wide   = Shape{18 * vg.Centimeter, 11 * vg.Centimeter}
	Square = Shape{15 * vg.Centimeter, 15 * vg.Centimeter}
)

// New returns an empty plot with a title and axis labels.
func New(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.Padding, p.Y.Label.Padding = margin, margin/2
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	return p
}

func formatOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// CheckName reports whether the extension of path names a format that Save writes.
func CheckName(path string) error {
	if !slices.Contains([]string{"svg", "png", "pdf"}, formatOf(path)) {
		return fmt.Errorf("cannot draw %s: the name must end in .svg, .png or .pdf", path)
	}
	return nil
}

// Save writes the plot atomically, in the format that the extension of path names.
func Save(p *plot.Plot, shape Shape, path string) error {
	picture, err := render(p, shape, formatOf(path))
	if err != nil {
		return fmt.Errorf("cannot draw %s: %w", path, err)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := picture.WriteTo(w)
		return err
	})
}

// render draws the legend on a strip of its own below the plot, where it can cover nothing.
func render(p *plot.Plot, shape Shape, format string) (io.WriterTo, error) {
	legend, bare := p.Legend, *p
	bare.Legend = plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, margin/3
	strip := legend.Rectangle(draw.Canvas{}).Size().Y
	if strip > 0 {
		strip += margin
	}
	picture, err := draw.NewFormattedCanvas(shape.Width, shape.Height+strip, format)
	if err != nil {
		return nil, err
	}
	whole := draw.New(picture)
	whole.SetColor(p.BackgroundColor)
	whole.Fill(whole.Path())
	bare.Draw(draw.Crop(whole, margin, -margin, margin+strip, -margin))
	legend.Draw(draw.Crop(whole, 2*margin, -margin, 0, margin-shape.Height))
	return picture, nil
}
