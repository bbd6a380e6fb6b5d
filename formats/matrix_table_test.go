package formats

import (
	"slices"
	"strings"
	"testing"
)

func TestIndexesAndHeadersAreNoData(t *testing.T) {
	// Each | stands for the name or number of a row.
	for name, c := range map[string]struct{ header, row, names string }{
		"pandas, tabs":       {"\tx\ty", "|\t\t", "0 1 2 3"},
		"pandas, filtered":   {",0,1", "|,,", "7 2 5 11"},
		"pandas, read back":  {"Unnamed: 0,x,y", "|,,", "0 1 2 3"},
		"pandas, printed":    {"   a  b", "|  _  ", "0 1 2 3"},
		"printed, unnamed":   {"   0  1", "|  _  ", "0 1 2 3"},
		"pandas, named":      {"id,0,1", "|,,", "4 5 6 9"},
		"pandas, years":      {",2019,2020", "|,,", "0 1 2 3"},
		"pandas, Markdown":   {"|    | x | y |\n|---:|--:|--:|", "", ""},
		"write.table":        {`"V1" "V2"`, `"|" _ `, "1 2 3 4"},
		"R, a subset":        {`"age" "mass"`, `"|" _ `, "9 2 30 4"},
		"R, commas":          {`"age","mass"`, `"|",,`, "1 2 3 4"},
		"R, no quotes":       {"x y", "| _ ", "1 2 3 4"},
		"R, no column names": {"", `"|" _ `, "1 2 3 4"},
		"R, printed":         {"     [,1] [,2]", "[|,] _ ", "1 2 3 4"},
		"R, read back":       {`"X","x","y"`, "|,,", "1 2 3 4"},
		"point_id":           {"point_id,x,y", "|,,", "17 4 8 9"},
		"PointID":            {"PointID;x;y", "|;;", "17 4 8 9"},
		"point":              {"Point,x,y", "|,,", "1 2 3 4"},
		"i":                  {"i x y", "| _ ", "1 2 3 4"},
		"a column called #":  {"#,x,y", "|,,", "1 2 3 4"},
		"savetxt":            {"# run 3\n# id x y", "|.000e+00 _ ", "1 2 3 4"},
		"savetxt, commas":    {"# id, x, y", "|,,", "8 2 3 4"},
		"years":              {"region,2019,2020", "|,,", "N S E W"},
		"years, no corner":   {"2019 2020", "| _ ", "N S E W"},
		"units":              {"name,x,y\n-,m,1/s", "|,,", "A B C D"},
		"units and an id":    {"id,x,y\n,[m],[%]", "|,,", "5 6 7 8"},
		"units in words":     {"no,x,y\nnone given,m,m", "|,,", "5 6 7 8"},
	} {
		text := c.header + "\n"
		for k, point := range [][2]string{{"5", "0"}, {"4", "1"}, {"1", "3"}, {"5", "5"}} {
			if c.row == "" {
				text += "| " + "0123"[k:k+1] + " | " + point[0] + " | " + point[1] + " |\n"
				continue
			}
			row := strings.Replace(c.row, "|", strings.Fields(c.names)[k], 1)
			if !strings.Contains(row, "_") {
				row = row[:len(row)-1] + "_" + row[len(row)-1:]
			}
			text += strings.Replace(row, "_", point[0], 1) + point[1] + "\n"
		}
		wantMatrix(t, name, text, "5 0|4 1|1 3|5 5")
	}
}

func TestTablesAreReadAsMeant(t *testing.T) {
	for text, want := range map[string]string{
		"0,1\n0.5,2.0\n1.5,3.25\n":                                  "0.5 2|1.5 3.25",
		"0,1,2\n0.5,2.5,0.1\n":                                      "0.5 2.5 0.1",
		"0,1\n0.95,0.31\n-0.95,0.31\n":                              "0 1|0.95 0.31|-0.95 0.31",
		"2019,2020\n1,2\n3,4\n":                                     "1 2|3 4",
		"2019,2020\n1990,2\n3,4\n":                                  "2019 2020|1990 2|3 4",
		"2019,2020,region\nm,m,-\n1,2,N\n3,4,S\n":                   "1 2|3 4",
		"x,,y\n1,,2\n3,,4\n":                                        "1 2|3 4",
		"0 1\n0.5 2.0\n1.5 3.25\n":                                  "0 1|0.5 2|1.5 3.25",
		"0 1 2\n0.5 2.5 0.1\n":                                      "0 1 2|0.5 2.5 0.1",
		"0\t1\t2\n0.5\t2.5\t0.1\n":                                  "0.5 2.5 0.1",
		"[[0, 1, 2], [0.5, 2.5, 0.1]]":                              "0 1 2|0.5 2.5 0.1",
		"mass\tspeed\n0\t1\n0.5\t2.0\n":                             "0 1|0.5 2",
		"2000 2010\n0 0\n500 3\n":                                   "2000 2010|0 0|500 3",
		"2019 2020 2021\n1 2 3\n":                                   "1 2 3",
		"[[2000, 2001, 2002], [1, 2, 3]]":                           "2000 2001 2002|1 2 3",
		"# Sample matrix A\n1 2 3\n2 1 0\n3 0 1\n":                  "1 2 3|2 1 0|3 0 1",
		"# points in R3\n0 0 0\n1 0 0\n2 1 0\n3 1 1\n":              "0 0 0|1 0 0|2 1 0|3 1 1",
		"day,rain,wind\n1,0,0\n2,4,1\n3,1,3\n4,5,5\n":               "1 0 0|2 4 1|3 1 3|4 5 5",
		"x_pos,y_pos,z_pos\n1,0,0\n2,4,1\n3,1,3\n4,5,5\n":           "1 0 0|2 4 1|3 1 3|4 5 5",
		"number,price\n12,5\n7,3\n30,4\n":                           "12 5|7 3|30 4",
		"number,x,y\n1,5,0\n2,3,1\n":                                "5 0|3 1",
		"A,0,1\nB,2,3\n":                                            "0 1|2 3",
		"x,y\n1,5\n2,7\n3,1\n4,2\n":                                 "1 5|2 7|3 1|4 2",
		"Points\n1 5\n2 7\n3 1\n":                                   "1 5|2 7|3 1",
		"# name of points\n7 5 1\n2 7 1\n":                          "7 5 1|2 7 1",
		"1\t\t2\n1000\t3\n":                                         "1 2|1000 3",
		"\t1\t2\n3\t4\n":                                            "1 2|3 4",
		"x\tremark\ty\n1\t\t2\n3\tfar\t4\n":                         "1 2|3 4",
		"\"1,500.5\",2\n\"1,200\",\"1,000,000\"\n":                  "1500.5 2|1200 1000000",
		"1.500,5;2\n1.200;0,25\n":                                   "1500.5 2|1200 0.25",
		"1.200, 3.500\n3.500, 2.125\n":                              "1.2 3.5|3.5 2.125",
		"1.200, 3\n3.500, 2\n0, 1.200\n":                            "1.2 3|3.5 2|0 1.2",
		"0, 1\n2.0, 0.5\n":                                          "0 1|2 0.5",
		"1.500;2\n1.200;0.25\n":                                     "1.5 2|1.2 0.25",
		"\"1,5\",2\n2,1\n":                                          "1.5 2|2 1",
		"1'500.5;1\u202f200\n12,34,567;1\n":                         "1500.5 1200|1234567 1",
		"1 500\t2\n3\t4\n5\t6\n":                                    "1500 2|3 4|5 6",
		"[[1, 2], [3, 4]]":                                          "1 2|3 4",
		"[[1. 2.]\n [3.\n  4.]]\n":                                  "1 2|3 4",
		"array([[1, 2],\n       [3, 4]], dtype=int32)":              "1 2|3 4",
		"A = [1 2; 3 4];\n":                                         "1 2|3 4",
		"[1, 2\n 3, 4]\n":                                           "1 2|3 4",
		"{{1, 2}, {3, 4}}":                                          "1 2|3 4",
		"(1, np.float64(2.0))\n(3, 4)\n":                            "1 2|3 4",
		"[Data set]\n1 2\n3 4\n":                                    "1 2|3 4",
		"u 1 2 3\nv 4 5 6\nw 7 8 9\n":                               "1 2 3|4 5 6|7 8 9",
		"o box\nv 1 2 3\nvn 0 0 1\nv 4 5 6 1 0 0\nf 1 2 1\n":        "1 2 3|4 5 6",
		"OFF\n# two\n2 1 0\n1 2 3\n4 5 6 # far\n2 0 1\n":            "1 2 3|4 5 6",
		"COFF 2 0 0\n1 2 3 9 9 9 9\n4 5 6 9 9 9 9\n":                "1 2 3|4 5 6",
		"%%MatrixMarket matrix array complex hermitian\n1 1\n3 0\n": "3",
	} {
		wantMatrix(t, text, text, want)
	}
}

func TestSymmetricMatrixSpellingsAgree(t *testing.T) {
	for _, text := range []string{
		",a,b,c\na,1,,\nb,2,5,\nc,3,6,9\n", ",a,b,c\na,1,2,3\nb,,5,6\nc,,,9\n", "\ta\tb\tc\na\t1\t\t\nb\t2\t5\t\nc\t3\t6\t9\n",
		"a b c\na 1\nb 2 5\nc 3 6 9\n", "1\n2 5\n3 6 9\n", "1 2 3\n  5 6\n    9\n", "1\t2\t3\n\t5\t6\n\t\t9\n", "1;;\n2;5;\n3;6;9\n",
		",0,1,2\n0,1,,\n1,2,5,\n2,3,6,9\n", ",1,2,3\n1,1,2,3\n2,2,5,6\n3,3,6,9\n", ",10,20,50\n10,1,2,3\n20,2,5,6\n50,3,6,9\n",
		"0,1,2\n1,2,3\n2,5,6\n3,6,9\n", "0,1,2,3\n1,2,5,6\n2,3,6,9\n", "3\n1 2 3\n2 5 6\n3 6 9\n", "Test matrix\n1 2 3\n2 5 6\n3 6 9\n",
		"gold,oil,corn\n1,2,3\n2,5,6\n3,6,9\n",
		"%%MatrixMarket matrix coordinate real hermitian\n3 3 6\n1 1 1\n2 1 2\n3 1 3\n2 2 5\n3 2 6\n3 3 9\n",
	} {
		a, err := ReadSymmetricMatrix(sourceOf(t, "f", text), "")
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := matrixText(a); got != "1 2 3|2 5 6|3 6 9" {
			t.Errorf("%q: got %s", text, got)
		}
	}
	_, err := ReadSymmetricMatrix(sourceOf(t, "f", "  a b\nb 1\nc 2 3\n"), "")
	wantError(t, err, 1, "with the diagonal")
}

func TestTableRefusals(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"\t1\t-2\n1\t\t3\n-2\t3\t\n", 1, "column 1 is missing"},
		{"\t1\t2\n1\t\t3\n2\t3\n", 1, "column 1 is missing"},
		{"1,,\n2,5,\n3,6,9\n", 1, "1 field"},
		{"station,x,y\n1,0,0\n2,4,1\n3,1,3\n4,5,5\n", 1, "call it id"},
		{"age mass\n1 0 0\n2 4 1\n3 1 3\n", 1, "if that column is an index"},
		{"x y\n7 0 0\n2 4 1\n3 1 3\n", 1, "if the first is an index"},
		{"[[1, 2],\n\n [3, x]]\n", 3, `"x"`},
		{"[[1 2]\n ...\n [3 4]]\n", 1, ""},
		{"OFF\n3 0 0\n1 2 3\n4 5 6\n", 4, "announces"},
		{"OFF\n1 0 0\n1 2 3\n4 5 6\n", 4, "more vertices"},
		{"4OFF\n1 0 0\n1 2 3 4\n", 1, "three dimensions"},
		{"v 1 2 3\nv 4 5 6\np\nv 7 8 9 1\n" + strings.Repeat("f 1 2 3\n", 100) + "curv 0 1 1 2\n", 105, "curv"},
		{"ply\nformat ascii 1.0\nelement vertex 1\nend_header\n1 2 3\n", 0, "PLY"},
		{"NAME: a\nNODE_COORD_SECTION\n1 5 5\n2 6 7\n", 0, "TSPLIB"},
		{"p edge 3 2\ne 1 2\ne 2 3\n", 0, "DIMACS"},
		{"# name: a\n# type: sparse matrix\n1 1 5\n2 2 7\n", 0, "Octave"},
	} {
		_, err := ReadMatrix(sourceOf(t, "f", c.text), "")
		wantError(t, err, c.line, c.cause)
	}
}

func TestTableNotesSayWhatWasUnderstood(t *testing.T) {
	for text, want := range map[string][]string{
		"id,x,y\n7,1,2\n9,3,4\n": {`skipped line 1 as a title or header: "id x y"`, `skipped column 1, which holds names such as "7"`,
			`read a table: 2 rows, 2 columns ("x", "y")`},
		"0,1\n5,2\n": {"read line 1 as data; remove it if it is a header that only numbers the columns", "read a table: 2 rows, 2 columns"},
		"0 5 2\n1 7 1\n2 4 4\n": {"read column 1 as data, though it counts the rows; if it is an index, call it id in a header",
			"read a table: 3 rows, 3 columns"},
	} {
		src := sourceOf(t, "f", text)
		if _, err := ReadMatrix(src, ""); err != nil || !slices.Equal(src.Notes(), want) {
			t.Errorf("%q: got %q, %v", text, src.Notes(), err)
		}
	}
}
