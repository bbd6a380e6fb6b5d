package formats

import (
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
)

func matrixText(a *certificates.Matrix) string {
	var rows []string
	for _, row := range a.Dense() {
		rows = append(rows, decimalRow(row))
	}
	return strings.Join(rows, "|")
}

func wantMatrix(t *testing.T, name, text, want string) {
	t.Helper()
	a, err := ReadMatrix(sourceOf(t, "f", text), "")
	if err == nil {
		err = a.Validate()
	}
	if err != nil {
		t.Errorf("%s: %v", name, err)
	} else if got := matrixText(a); got != want {
		t.Errorf("%s: got %s, want %s", name, got, want)
	}
}

func TestMatrixSpellingsAgree(t *testing.T) {
	spellings := savedForms(t, "1.5 0\n-2 1200\n0.1 3\n")
	for name, text := range map[string]string{
		"mixed blanks":   "# points\n 3/2\t0\n\n-2  1.2e3 # far\n.1 \t3.\n",
		"csv":            "x,y\n1.5, 0\n−2, 1200\n0.1, 3\n",
		"quoted":         "\"x\",\"y\"\n\"1.5\",\"0\"\n\"-2\",\"1200\"\n\"0.1\",\"3\"\n",
		"spreadsheet":    ";Messung 3;;\n;;;\n;x (m);y (m);\n;1,5;0;\n;-2;1200;\n;;;\n;0,1;3;\n;;;\n",
		"sep line":       "sep=;\n1.5;0\n-2;1200\n0.1;3\n",
		"tabs, commas":   "first x\tthen y\n1,5\t0\n-2\t1200\n0,1\t3\n",
		"blanks, commas": "1,5 0,0\n-2,0 1200,0\n0,1 3,0\n",
		"title":          "Points of run 3\n1.5 0\n-2 1200\n0.1 3\n",
		"pandas":         ",0,1\n0,1.5,0\n1,-2,1200\n2,0.1,3\n",
		"R":              "\"\",\"V1\",\"V2\"\n\"1\",1.5,0\n\"2\",-2,1200\n\"3\",0.1,3\n",
		"named rows":     "name,x,y,remark\nP1,1.5,0,first\nP2,-2,1200,\nP3,0.1,3,last\n",
		"coordinates":    "%%MatrixMarket matrix coordinate real general\n% c\n3 2 5\n3 2 3\n1 1 1.5\n2 1 -2\n2 2 1200\n3 1 0.1\n",
		"array":          "%%MatrixMarket matrix array real general\n3 2\n1.5\n-2\n0.1\n0\n1200\n3\n",
	} {
		spellings[name] = text
	}
	for name, text := range spellings {
		wantMatrix(t, name, text, "1.5 0|-2 1200|0.1 3")
	}
}

func TestOnlyTheFirstColumnNumbersTheRows(t *testing.T) {
	wantMatrix(t, "gases", "No,CO,NO\n1,5,6\n2,7,8\n", "5 6|7 8")
}

func TestMatrixMarketMirrors(t *testing.T) {
	for text, want := range map[string]string{
		"coordinate real symmetric\n2 2 2\n2 1 5\n2 2 7\n":   "0 5|5 7",
		"coordinate pattern symmetric\n2 2 1\n2 1\n":         "0 1|1 0",
		"coordinate integer skew-symmetric\n2 2 1\n2 1 5\n":  "0 -5|5 0",
		"array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n":      "1 2 3|2 4 5|3 5 6",
		"array real skew-symmetric\n3 3\n1\n2\n3\n":          "0 -1 -2|1 0 -3|2 3 0",
		"coordinate real general\n2 2 2\n2 1 5\n1 2 6\n%end": "0 6|5 0",
	} {
		wantMatrix(t, text, "%%MatrixMarket matrix "+text, want)
	}
}

func TestMatrixRefusals(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate real "
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"x,y\n", 1, "no row of numbers"},
		{"1 2\n2 1\n3\n", 3, "1 field"},
		{"NaN 2\n2 1\n", 1, "NaN"},
		{"NaN NaN\n2 1\n1 2\n", 1, "NaN"},
		{"x,y\n#DIV/0!,1\n1,2\n2,1\n", 2, "#DIV/0!"},
		{"about 1,2\n2,1\n", 1, "not a number"},
		{"1,,3\n1,2,3\n1,2,3\n", 1, "missing"},
		{",2\n2,1\n", 1, "missing"},
		{"x,y\n1,5,2,5\n2,5,1,5\n", 2, "names 2 columns"},
		{"\"1,500\",2\n2,1\n", 1, "decimal point"},
		{"1,200;2\n2;1\n", 1, "thousands"},
		{"1,5;2\n2;1.25\n", 2, "one decimal mark"},
		{"n,x\na,1\nTotal,1\n", 3, "summary"},
		{"1,\"2\n2,1\n", 1, "quotation mark"},
		{"1 2\n2 1\n3 4\n", 0, "not square"},
		{"1 2\n\n2.1 1\n", 3, "(2,1) is 2.1, but (1,2) is 2"},
		{"1 2\n0 1\n", 1, "(1,2) is 2, but (2,1) is 0"},
		{"%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 1\n", 3, "complex"},
		{banner + "symmetric\n2 2 2\n2 1 5\n1 2 5\n", 4, "one triangle"},
		{"%%MatrixMarket matrix coordinate pattern general\n1 1 2\n1 1\n1 1\n", 4, "line 3"},
		{banner + "general\n2 2 2\n1 1 1\n1 1 1\n", 4, "line 3"},
		{banner + "symmetric\n2 2 2\n2 1 1\n1 2 3\n", 4, "line 3"},
		{banner + "general\n2 2 2\n1 1 1\n", 3, "announces 2"},
		{banner + "general\n2 2 1\n1 1 1\n2 2 1\n", 4, "more entries"},
		{banner + "general\n2 2 1\n1 3 1\n", 3, "outside 1..2"},
		{banner + "general\n20000000 2 1\n", 2, "limit"},
	} {
		_, err := ReadSymmetricMatrix(sourceOf(t, "f", c.text), "")
		wantError(t, err, c.line, c.cause)
	}
}
