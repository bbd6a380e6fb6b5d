package formats

import (
	"io"
	"strings"
	"testing"
)

func TestGzipMembersAndPadding(t *testing.T) {
	two := gzipped(t, "one\n") + gzipped(t, "") + gzipped(t, "two\n")
	for _, padding := range []int{0, 1, 10_000} {
		got, err := io.ReadAll(sourceOf(t, "f", two+strings.Repeat("\x00", padding)))
		if string(got) != "one\ntwo\n" || err != nil {
			t.Errorf("%d zeros: got %q, %v", padding, got, err)
		}
	}
	for _, tail := range []string{"more", "\x00\x00x"} {
		_, err := io.ReadAll(sourceOf(t, "f", two+tail))
		wantError(t, err, 0, "other data follow")
	}
}

func TestEveryReaderSeesTheChecksum(t *testing.T) {
	problem := mustReadSDPA(t, "f", cleanSDPA, "")
	solution := func(s *Source) error { return errorOf(ReadSolution(s, problem, "")) }
	graph := func(s *Source) error { return errorOf(ReadGraph(s, GraphOptions{})) }
	matrix := func(s *Source) error { return errorOf(ReadMatrix(s, "")) }
	for text, read := range map[string]func(*Source) error{
		cleanSDPA:                 func(s *Source) error { return errorOf(ReadSDPA(s, "")) },
		cleanSolution:             solution,
		sdpaSolution:              solution,
		ineTriangle:               func(s *Source) error { return errorOf(ReadLinearProgram(s)) },
		"VER\n1\nOBJSENSE\nMIN\n": func(s *Source) error { return errorOf(ReadCBF(s)) },
		"p cnf 1 1\n1 0\n%\n0\n":  func(s *Source) error { return errorOf(ReadFormula(s, "")) },
		"1 1\n1 1 1\n":            func(s *Source) error { return errorOf(ReadQUBO(s, "")) },
		"x^2; x >= 1\n":           func(s *Source) error { return errorOf(ReadPolynomialProgram(s)) },
		"a b\nb c\n":              graph,
		"2 1\n1 2 1\n":            graph,
		"p edge 2 1\ne 1 2\n":     graph,
		"Dhc\n":                   graph,
		"1 2\n3 4\n":              matrix,
		"%%MatrixMarket matrix array real general\n1 1\n1\n": matrix,
	} {
		// The longer tail keeps the checksum out of the first buffer.
		for _, tail := range []int{0, 100_000} {
			packed := []byte(gzipped(t, text+strings.Repeat("\n", tail)))
			if err := read(sourceOf(t, "f", string(packed)+"\x00\x00")); err != nil {
				t.Errorf("%q: %v", text, err)
			}
			packed[len(packed)-8] ^= 1
			s, err := NewSource("f", strings.NewReader(string(packed)))
			if err == nil {
				err = read(s)
			}
			if err == nil || !strings.Contains(err.Error(), "checksum") {
				t.Errorf("%q, damaged: %v", text, err)
			}
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }
