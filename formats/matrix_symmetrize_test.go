package formats

import (
	"strings"
	"testing"
)

func TestSymmetricPart(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\n4 5":             "1 3 3 5",
		"1 0\n3 0":             "1 3/2 3/2 0",
		"0 7\n-7 0":            "0 0 0 0",
		"1 0 2\n4 1 0\n0 6 -1": "1 2 1 2 1 3 1 3 -1",
	} {
		a, err := ReadSymmetricPart(sourceOf(t, "f", text), "")
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, row := range a.Dense() {
			for _, x := range row {
				got = append(got, x.RatString())
			}
		}
		if strings.Join(got, " ") != want || !a.Symmetrized || a.ValidateSymmetric() != nil {
			t.Errorf("%q: %v, want %s", text, got, want)
		}
	}
}

func TestOnlyASlightMissNamesSymmetrize(t *testing.T) {
	for text, want := range map[string]bool{
		"1 0.3\n0.30000000000000004 1":                    true,
		"1 1e-17\n0 1":                                    true,
		"1e-20 1e-21\n2e-21 1e-20":                        false,
		"1 0.3 0.5\n0.30000000000000004 1 0\n0.4 0 1":     false,
		"1 0.3 1e-17\n0.30000000000000004 1 0.0000000001": false,
	} {
		_, err := ReadSymmetricMatrix(sourceOf(t, "f", text), "")
		if err == nil || strings.Contains(err.Error(), "--symmetrize") != want {
			t.Errorf("%q: %v", text, err)
		}
	}
}
