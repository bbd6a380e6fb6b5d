package formats

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"
)

const ineTriangle = "triangle\n* a comment\nH-representation\nbegin\n3 3 rational\n0 1 0\n0 0 1\n1/2 -1 -0.1\nend\nmaximize\n7 1 2\n"

func TestIneReadsEverySpelling(t *testing.T) {
	forms := savedForms(t, ineTriangle)
	forms["lrs"] = "*lrs\nbegin\n***** 3 rational\n 0\t1 0\n0 0 1\n1/2 -1 -1/10\nend\n*Totals: facets=3\nlponly\nmaximize 7 1 2\n"
	forms["wrapped"] = "BEGIN\n3 3 real\n0 1\n0 # x\n0 0 1\n5e-1\n-1 -.1\nEnd\nMaximise\n7\n1 2\n"
	forms["disabled"] = strings.Replace(ineTriangle, "end\n", "end\n!adjacency\n!minimize\n0 1 1\n% hull\n", 1)
	forms["converted"] = "* from a V-representation\n" + strings.Replace(ineTriangle, "0 1 0", "0 1 0 * x", 1)
	for name, text := range forms {
		p, err := ReadLinearProgram(sourceOf(t, name, text))
		if want := "{{2 [[0/1 1/1 0/1] [0/1 0/1 1/1] [1/2 -1/1 -1/10]]} [7/1 1/1 2/1] false}"; err != nil || fmt.Sprint(*p) != want {
			t.Errorf("%s: got %v, %v", name, p, err)
		}
	}
}

func TestIneAddsImpliedRows(t *testing.T) {
	s := sourceOf(t, "p.ine", "nonnegative\nlinearity 2 1 1\nbegin\n1 3 integer\n1 -1 -2\nend\nminimize 0 1 1\n")
	p, err := ReadPolytope(s)
	if want := "[[1/1 -1/1 -2/1] [-1/1 1/1 2/1] [0/1 1/1 0/1] [0/1 0/1 1/1]]"; err != nil || fmt.Sprint(p.Rows) != want || len(s.Notes()) != 2 {
		t.Errorf("got %v, %v, notes %q", p, err, s.Notes())
	}
}

func TestIneKeepsOptionsThatShareALine(t *testing.T) {
	for _, text := range []string{
		"H-representation linearity 1 1\nnonnegative * x ≥ 0\nbegin\n1 2 integer\n1 -1\nend * done\n",
		"H-representation nonnegative\nbegin\n1 2 integer\n1 -1\nend linearity 1 1\n",
	} {
		p, err := ReadPolytope(sourceOf(t, "p.ine", text))
		if want := "&{1 [[1/1 -1/1] [-1/1 1/1] [0/1 1/1]]}"; err != nil || fmt.Sprint(p) != want {
			t.Errorf("%q: got %v, %v", text, p, err)
		}
	}
}

func TestIneNotesATitleThatLrsWouldObey(t *testing.T) {
	s := sourceOf(t, "p.ine", strings.Replace(ineTriangle, "triangle", "the nonnegative corner", 1))
	if p, err := ReadLinearProgram(s); err != nil || len(p.Polytope.Rows) != 3 || !strings.Contains(fmt.Sprint(s.Notes()), "line 1") {
		t.Errorf("got %v, %v, notes %q", p, err, s.Notes())
	}
}

// Looking ahead refills the buffer, which must not change the numbers of the current line.
func TestIneReadsAWrappedObjectiveFromASlowPipe(t *testing.T) {
	text := strings.Replace(ineTriangle, "7 1 2", "7 1\n2", 1)
	s, err := NewSource("pipe", iotest.OneByteReader(strings.NewReader(text)))
	if err != nil {
		t.Fatal(err)
	}
	if p, err := ReadLinearProgram(s); err != nil || fmt.Sprint(p.Objective) != "[7/1 1/1 2/1]" {
		t.Errorf("got %v, %v", p, err)
	}
}

func TestIneNamesEachFault(t *testing.T) {
	for _, c := range []struct {
		old, new string
		line     int
		words    string
	}{
		{ineTriangle, "", 0, "empty"},
		{"H-rep", "V-rep", 3, "V-representation"},
		{"H-representation", "its V-representation", 3, "vertices"},
		{"begin", "* a V-representation.\nbegin", 4, "vertices"},
		{"maximize", "incidence hull\nmaximize", 10, "line of its own"},
		{"maximize", "strict_inequality 1 1\nmaximize", 10, "change the polytope"},
		{"triangle", "linearity 2, 1,4", 1, "row 4"},
		{"begin", "start", 11, "begin"},
		{"3 3 rational", "3 3", 5, "rational or real"},
		{"3 3 rational", "4 3 rational", 9, "4 rows are announced, but 3"},
		{"3 3 rational", "99999999999 3 rational", 5, "limit"},
		{"0 1 0\n", "0 1\n", 6, "this line has 2"},
		{"0 1 0\n", "0 1 0 0\n", 6, "this line has 4"},
		{"-1 -0.1", "-1", 8, "this line has 2"},
		{"-0.1", "-0,1", 8, "0,1"},
		{"end\nmaximize\n7 1 2\n", "", 8, "end"},
		{"maximize\n7 1 2\n", "", 9, "objective is missing"},
		{"maximize\n", "", 10, "belongs to no option"},
		{"7 1 2", "1 2", 11, "constant first"},
		{"7 1 2", "7 1 2\nminimize 0 1 1", 12, "second objective"},
		{"triangle", "linearity 1 4", 1, "row 4"},
		{"triangle", "linearity 1 1 2", 1, "more rows"},
		{"triangle", "triangle linearity 1 1", 1, "line of its own"},
		{"triangle", "linearity: 1 1", 1, "line of its own"},
		{"maximize", "lponly linearity 1 1\nmaximize", 10, "line of its own"},
		{"end", "end 0 1 1", 9, "belongs to no option"},
		{"maximize", "project 1 1\nmaximize", 10, "change the polytope"},
	} {
		_, err := ReadLinearProgram(sourceOf(t, "p.ine", strings.Replace(ineTriangle, c.old, c.new, 1)))
		wantError(t, err, c.line, c.words)
	}
}
