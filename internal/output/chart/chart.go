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

// A Shape is the size of a picture.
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
	p.Legend.Top = true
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
	picture, err := p.WriterTo(shape.Width, shape.Height, formatOf(path))
	if err != nil {
		return fmt.Errorf("cannot draw %s: %w", path, err)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := picture.WriteTo(w)
		return err
	})
}
