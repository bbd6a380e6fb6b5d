package formats

import (
	"fmt"
	"testing"
)

func TestReadQUBO(t *testing.T) {
	for text, want := range map[string]string{
		"# note\n3 3\n1 1 -3\n3 1 0.25\n2 2 0\n":                       "&{3 [] [{0 0 -3/1} {0 2 1/2}]}",
		"c note\np qubo 0 9 2 2\n7 7 0\n2 2 1/3\nc\n2 7 -1.5\n0 2 1\n": "&{3 [0 2 7] [{0 1 1/1} {1 1 1/3} {1 2 -3/2}]}",
	} {
		for form, saved := range savedForms(t, text) {
			if got, err := ReadQUBO(sourceOf(t, "q", saved), ""); err != nil || fmt.Sprint(got) != want {
				t.Errorf("%q, %s: got %v, %v; want %s", text, form, got, err, want)
			}
		}
	}
}

func TestReadQUBORefuses(t *testing.T) {
	for _, test := range []struct {
		text  string
		line  int
		words string
	}{
		{"", 0, "empty"},
		{"1 2 3\n", 1, "counts"},
		{"2 2\n1 1 1\n", 1, "promises 2 entries, but the file has 1"},
		{"2 2\n1 2 1\n2 1 1\n", 3, "already on line 2"},
		{"2 1\n0 1 1\n", 2, "outside 1..2"},
		{"2 1\n1 2\n", 2, "2 fields"},
		{"2 1\n1 2 nan\n", 2, "nan"},
		{"99999999 0\n", 1, "limit"},
		{"p qubo chimera 2 0 0\n", 1, "topology"},
		{"p qubo 0 2 0 1\n1 0 1\n", 2, "i < j"},
		{"p qubo 0 2 1 0\n2 2 1\n", 2, "outside 0..1"},
		{"p qubo 0 2 2 0\n0 0 1\n0 1 1\n", 1, "promises 2 nodes and 0 couplers"},
	} {
		_, err := ReadQUBO(sourceOf(t, "q", test.text), "")
		wantError(t, err, test.line, test.words)
	}
}
