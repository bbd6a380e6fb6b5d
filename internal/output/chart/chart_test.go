package chart

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

func saved(t *testing.T, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := CheckName(path); err != nil {
		t.Fatal(err)
	}
	if err := Save(New("Gap", "iteration", "width"), Shape{2 * vg.Inch, vg.Inch}, path); err != nil {
		t.Fatal(err)
	}
	picture, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestTheNameChoosesTheFormat(t *testing.T) {
	drawing := string(saved(t, "a.svg"))
	for _, text := range []string{"<svg", ">Gap<", ">iteration<", ">width<"} {
		if !strings.Contains(drawing, text) {
			t.Errorf("the SVG has no %s", text)
		}
	}
	size, err := png.DecodeConfig(bytes.NewReader(saved(t, "a.PNG")))
	if err != nil || size.Width != 2*size.Height {
		t.Errorf("the PNG is %d×%d: %v", size.Width, size.Height, err)
	}
	if !bytes.HasPrefix(saved(t, "a.pdf"), []byte("%PDF-")) {
		t.Error("the PDF has no header")
	}
}

func TestOtherNamesAreRefused(t *testing.T) {
	for _, name := range []string{"a.jpg", "svg", "a.svg.gz", "a.svg/b"} {
		if err := CheckName(name); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAFailedSaveKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.txt")
	if err := os.WriteFile(path, []byte("kept"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := Save(New("", "", ""), Wide, path)
	text, _ := os.ReadFile(path)
	if err == nil || string(text) != "kept" {
		t.Errorf("got %v, and the file holds %.20q", err, text)
	}
}

func TestTheLegendLiesBelowThePlot(t *testing.T) {
	p := New("Gap", "iteration", "width")
	p.Legend.Add("key", &plotter.Line{LineStyle: draw.LineStyle{Color: Orange, Width: 4}})
	picture, err := render(p, Shape{2 * vg.Inch, vg.Inch}, "png")
	if err != nil {
		t.Fatal(err)
	}
	pixels := picture.(vgimg.PngCanvas).Image()
	top := pixels.Bounds().Dy()
	for y := range pixels.Bounds().Dy() {
		for x := range pixels.Bounds().Dx() {
			if pixels.At(x, y) == Orange {
				top = min(top, y)
			}
		}
	}
	if plotEnds := vgimg.DefaultDPI - margin.Dots(vgimg.DefaultDPI); float64(top) < plotEnds || top == pixels.Bounds().Dy() {
		t.Errorf("the legend begins in row %d of %d, and the plot ends in row %.0f", top, pixels.Bounds().Dy(), plotEnds)
	}
}
