package formats

import (
	"fmt"
	"strings"
	"testing"
)

// everySection is written with | for the end of a line.
const everySection = "# all|VER|3||OBJSENSE|MAX|PSDVAR|1|2|VAR|5 3|F 1|F 1|QR 3|PSDCON|1|3|CON|2 2|L= 1|L- 1|" +
	"OBJFCOORD|1|0 1 0 1|OBJACOORD|2|4 2|0 0|OBJBCOORD|0.1|FCOORD|1|1 0 1 1 4|ACOORD|1|0 1 5|BCOORD|1|1 6|" +
	"HCOORD|1|0 2 1 2 7|DCOORD|1|0 2 0 8|"

func cbfLines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

func TestCBFPlacesEveryCoefficient(t *testing.T) {
	const want = "{true [{free 2} {rotated 3} {psd 2}] [{zero 1} {nonpositive 1} {psd 3}] [" +
		"{{-1 0 0} {-1 0 0} 1/10} {{-1 0 0} {1 2 2} 2/1} {{-1 0 0} {2 0 1} 1/1} {{0 0 0} {0 1 1} 5/1} " +
		"{{1 0 0} {-1 0 0} 6/1} {{1 0 0} {2 1 1} 4/1} {{2 0 2} {-1 0 0} 8/1} {{2 1 2} {1 0 0} 7/1}]}"
	for name, text := range savedForms(t, cbfLines(everySection)) {
		src := sourceOf(t, name, text)
		if !IsCBF(src, "") {
			t.Errorf("%s: not recognised", name)
		}
		p, err := ReadCBF(src)
		if err != nil || p.Validate() != nil || fmt.Sprint(*p) != want {
			t.Errorf("%s: got %v, %v", name, p, err)
		}
	}
	if IsCBF(sourceOf(t, "f", "# a\n# b\n"+cleanSDPA), "") || IsCBF(sourceOf(t, "f.cbf", ""), "sdpa") {
		t.Error("SDPA is taken for CBF")
	}
}

func TestCBFRefusals(t *testing.T) {
	const head = "VER|3|OBJSENSE|MIN|"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"OBJSENSE|MIN", 1, "begins with VER"},
		{"VER|5", 2, "outside 1..4"},
		{"VER|3", 0, "OBJSENSE is missing"},
		{"VER 3", 1, "alone"},
		{"VER|3|OBJSENSE|max", 4, "MIN or MAX"},
		{head + "INT|1|0", 5, "INT: integer"},
		{head + "CHANGE", 5, "CHANGE"},
		{head + "POW*CONES|1 2", 5, "POW*CONES"},
		{head + "QUAD", 5, "QUAD"},
		{head + "VAR|3 1|EXP* 3", 7, "EXP*: exponential"},
		{head + "CON|3 1|@0:POW 3", 7, "@0:POW: power"},
		{head + "VAR|3 1|SVECPSD 3", 7, "SVECPSD"},
		{head + "VAR|1 1|QR 1", 7, "outside 2"},
		{head + "VAR|3 1|F 2", 6, "cover 2"},
		{head + "VAR|2 1|F 2|L+ 1", 8, "VAR has more lines"},
		{head + "VAR|2000000000 1|F 2", 6, "limit"},
		{head + "PSDVAR|2|9000000|9000000", 8, "limit"},
		{head + "OBJSENSE|MAX", 5, "line 3"},
		{head + "OBJBCOORD|1|VAR|0 0", 7, "before the coefficients"},
		{head + "OBJACOORD|1|0 1", 7, "none is declared"},
		{head + "VAR|1 1|F 1|OBJACOORD|1|1 1", 10, "outside 0..0"},
		{head + "VAR|1 1|F 1|OBJACOORD|1|0 NaN", 10, "NaN"},
		{head + "VAR|1 1|F 1|OBJACOORD|1|0", 10, "var value"},
		{head + "VAR|1 1|F 1|OBJACOORD|2000000000|0 1", 10, "ends before OBJACOORD"},
		{head + "VAR|1 1|F 1|OBJACOORD|2|0 1|OBJBCOORD|1", 11, "promises more"},
		{head + "PSDVAR|1|2|OBJFCOORD|2|0 0 1 1|0 1 0 1", 11, "line 10"},
		{head + "PSDVAR|1|2|OBJFCOORD|1|0 0 2 1", 10, "outside 0..1"},
	} {
		_, err := ReadCBF(sourceOf(t, "f", cbfLines(c.text)))
		wantError(t, err, c.line, c.cause)
	}
}

func TestCBFReadsSectionsThatAreEmpty(t *testing.T) {
	text := "VER\n3\nPOWCONES\n0 0\nOBJSENSE\nMIN\nVAR\n1 1\nL+ 1\nOBJACOORD\n1\n0 1\nINT\n0\n"
	if p, err := ReadCBF(sourceOf(t, "f", text)); err != nil || len(p.Terms) != 1 {
		t.Errorf("got %v, %v", p, err)
	}
}
