package fuzz

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
)

func readBytes[T any](t *testing.T, data []byte, read func(*formats.Source) (T, error)) (value T, ok bool) {
	t.Helper()
	src, err := formats.NewSource("input", bytes.NewReader(data))
	if err == nil {
		value, err = read(src)
	}
	wantLocated(t, err)
	return value, err == nil
}

// wantLocated fails the test on an error that names no file or is not one plain line.
func wantLocated(t *testing.T, err error) {
	t.Helper()
	var located *formats.Error
	if err != nil && (!errors.As(err, &located) || strings.ContainsAny(err.Error(), "\r\n\x1b")) {
		t.Fatalf("malformed error %q", err)
	}
}

func addTexts(f *testing.F, texts ...string) {
	for _, text := range texts {
		f.Add([]byte(text))
	}
}

func FuzzNumber(f *testing.F) {
	for _, text := range []string{"0", "-1.", "+.5e-3", "0.3D+01", "010/4", "1.5/2e1", "1e10001", "1_0", "12345678901234567890123.25"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := exact.Parse(text)
		if err != nil {
			return
		}
		// Each side of a quotient is a decimal, which math/big reads rightly.
		top, bottom, _ := strings.Cut(strings.NewReplacer("d", "e", "D", "e").Replace(text)+"/1", "/")
		want, okTop := new(big.Rat).SetString(top)
		divisor, okBottom := new(big.Rat).SetString(strings.TrimSuffix(bottom, "/1"))
		if !okTop || !okBottom || x.String() != want.Quo(want, divisor).String() {
			t.Fatalf("%q is read as %v, not %v", text, x, want)
		}
		if again, err := exact.Parse(exact.Format(x)); err != nil || again.Cmp(x) != 0 {
			t.Fatalf("%q is written as %q, and read back as %v, %v", text, exact.Format(x), again, err)
		}
	})
}

const smallSDPA = "\"title\n2 = m\n2\n(2, -2)\n{3, 0.1}\n0 1 1 2 -1.5\n* note\n1 1 1 1 1D0\n2 2 2 2 1/4\n"

func readAnySDPA(src *formats.Source) (*certificates.SDPProblem, error) {
	return formats.ReadSDPA(src, "")
}

func FuzzSDPA(f *testing.F) {
	addTexts(f, smallSDPA, "1\n3\n2\n-1 1\n1\n1 1 1 2 3\n* integer\n*1\n", "1\n2\n2 -1\n1/3\n{{0,1},{1,0}} {2}\n1 0 0 1 3\n", "\xff\xfe0\x00\n\x001\x00\r\x001\x00")
	f.Fuzz(func(t *testing.T, data []byte) {
		problem, ok := readBytes(t, data, readAnySDPA)
		if !ok {
			return
		}
		var written bytes.Buffer
		if err := formats.WriteSDPA(&written, problem, ""); err != nil {
			t.Fatal(err)
		}
		again, ok := readBytes(t, written.Bytes(), func(src *formats.Source) (*certificates.SDPProblem, error) {
			return formats.ReadSDPA(src, "sdpa-sparse")
		})
		hash := func(p *certificates.SDPProblem) string {
			return certificates.ProblemSHA256(&certificates.SDP{Problem: *p})
		}
		if wasChanged := written.Bytes()[0] == '"'; !ok || !wasChanged && hash(again) != hash(problem) {
			t.Fatalf("the problem changed when written as\n%s", written.Bytes())
		}
	})
}

func FuzzSolution(f *testing.F) {
	addTexts(f, "1 2\n1 2 1 1 1\n2 2 3 3 1\n", "1 2\n1 1 2 2 3\n2 2 2 2 4\n", "SDPA\nxVec =\n{1,2}\nxMat =\nNOPRINT\nyMat =\n{\n{ {1,2},\n{2,1} }\n{3,4}\n}\n")
	f.Fuzz(func(t *testing.T, data []byte) {
		// With the diagonal block first, DSDP saves it in the place of the other.
		sdpa := []string{smallSDPA, "2\n2\n-3 2\n1 1\n0 1 1 1 1\n"}[len(data)%2]
		problem, _ := readBytes(t, []byte(sdpa), readAnySDPA)
		solution, ok := readBytes(t, data, func(src *formats.Source) (*formats.Solution, error) {
			return formats.ReadSolution(src, problem, "")
		})
		if !ok {
			return
		}
		for _, entries := range [][]certificates.SDPEntry{solution.X, solution.Z} {
			fitted := certificates.SDPProblem{Blocks: problem.Blocks, Costs: solution.Y, Entries: entries}
			if err := fitted.Validate(); err != nil || len(solution.Y) != len(problem.Costs) {
				t.Fatalf("the solution does not fit: %d values, %v", len(solution.Y), err)
			}
		}
	})
}

// FuzzGzip compares with compress/gzip, which differs only in refusing padding.
func FuzzGzip(f *testing.F) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte("p cnf 1 1\n1 0\n%\n0\n")); err != nil || w.Close() != nil {
		f.Fatal("cannot compress", err)
	}
	addTexts(f, packed.String(), packed.String()+packed.String()+"\x00\x00")
	f.Fuzz(func(t *testing.T, data []byte) {
		_, ok := readBytes(t, data, func(src *formats.Source) (*certificates.Formula, error) { return formats.ReadFormula(src, "") })
		if !ok || !bytes.HasPrefix(data, packed.Bytes()[:2]) {
			return
		}
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			_, err = io.Copy(io.Discard, r)
		}
		if errors.Is(err, gzip.ErrChecksum) || err != nil && data[len(data)-1] != 0 {
			t.Fatalf("read a damaged file: %v", err)
		}
	})
}

func FuzzCBF(f *testing.F) {
	addTexts(f, "VER\n3\nOBJSENSE\nMAX\nPSDVAR\n1\n2\nVAR\n4 2\nL- 1\nQR 3\nPSDCON\n1\n2\nCON\n3 2\nL= 1\nQ 2\n"+
		"OBJFCOORD\n1\n0 1 0 1\nOBJACOORD\n1\n3 2\nOBJBCOORD\n0.1\nFCOORD\n1\n1 0 1 1 4\nACOORD\n1\n0 1 5\nBCOORD\n1\n1 6\n"+
		"HCOORD\n1\n0 2 1 0 7\nDCOORD\n1\n0 0 0 8\nINT\n0\n")
	f.Fuzz(func(t *testing.T, data []byte) {
		program, ok := readBytes(t, data, formats.ReadCBF)
		if !ok {
			return
		}
		if err := program.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, form := range []certificates.ConicForm{certificates.FormX, certificates.FormY} {
			if program.Equations(form) > 1000 {
				continue
			}
			if sdp, err := program.Reduce(form); err != nil || sdp.Validate() != nil {
				t.Fatalf("form %s is malformed: %v", form, err)
			}
		}
	})
}

func FuzzMatrix(f *testing.F) {
	addTexts(f, "\tx\ty\n0\t\t1 500\n1\t2\t3\n", "\"a\" \"b\"\n\"1\" 2 3\n", "# id x\n1 2\n2 3\n", "n,2019,2020\n-,m,m\nA,\"1,500.5\",2\n",
		",a,b\na,1,\nb,2,3\n", "array([[1, 2],\n [2, 1]])", "[1 2; 2 1]", "| a |\n|---|\n| 1 |\n", "v 1 2 3\nv 4 5 6\nf 1 2\n", "OFF\n1 1 0\n1 2 3\n1 0\n",
		"%%MatrixMarket matrix coordinate complex hermitian\n1 1 1\n1 1 5 0\n")
	addTexts(f, "1 2\n2 1/3\n", "title\nname;x;y\na;1,5;2\nb;2;\"3\"\n", ",0,1\n0,1,2\n1,2,1\n",
		"%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 5\n2 2 7\n", "%%MatrixMarket matrix array real skew-symmetric\n2 2\n1\n")
	f.Fuzz(func(t *testing.T, data []byte) {
		a, isMatrix := readBytes(t, data, func(src *formats.Source) (*certificates.Matrix, error) { return formats.ReadMatrix(src, "") })
		if isMatrix && a.Validate() != nil {
			t.Fatal(a.Validate())
		}
		// Knowing that the matrix is symmetric, the reader may take more: half of one, or one with a numbered margin.
		b, symmetric := readBytes(t, data, func(src *formats.Source) (*certificates.Matrix, error) { return formats.ReadSymmetricMatrix(src, "") })
		if symmetric && b.ValidateSymmetric() != nil {
			t.Fatal(b.ValidateSymmetric())
		}
		if symmetric && isMatrix && a.Rows == b.Rows && a.Cols == b.Cols && !slices.EqualFunc(a.Entries, b.Entries, sameEntry) {
			t.Fatalf("the two readers disagree: %v and %v", a, b)
		}
	})
}

func sameEntry(x, y certificates.MatrixEntry) bool {
	return x.Compare(y) == 0 && x.Value.Cmp(y.Value) == 0
}

func FuzzGraph(f *testing.F) {
	addTexts(f, "11\np edge 3 2\n\x00\x80\x40", "p edge 2 2\nd 1 L2\ne 1 2\n", "3 2 011\n1 2 5\n1 1 5 3 7\n1 2 7\n", "1 a\n2 b\n#\n1 2 5\n",
		",a,b,c\na,,1,\nb,1,,2\nc,,2,\n", "0 1 1\n1 0 1\n1 1 0\n", ",p,q\n0,1,2\n1,2,3\n", "\"V1\" \"V2\"\n\"1\" 5 6\n", "# u v w\n1 2 3\n", "0,1\n\u00e9,x\ne\u0301,y\n",
		"[('a', 'b', {'w': {'weight': 1}, 'weight': 2})]", "(0, 0) (0, 1) {}\n", "from,to,km\n-,-,m\na,b,1\n")
	addTexts(f, "3 2\n1 2 1\n2 3 -1\n", "3\n1\n1 2\n", "4 2\n0 1\n1 2\n", "c x\np edge 3 2\nn 1 1\ne 1 2\ne 2 1\n", ">>graph6<<Dhc\n:DaY_~\nD\n",
		"Net;;\nfrom;to;weight\n\"a;\";S\xfcd;1,5\n", "a b {'weight': 2}\nb c {}\n", "a b\tc\nc\td\n", "w,id,v,u\n1,2,3.0,4\n",
		"%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n2 1\n")
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, opts := range []formats.GraphOptions{{}, {Weighted: true, DropLoops: true}} {
			graphs, ok := readBytes(t, data, func(src *formats.Source) (*formats.GraphReader, error) {
				return formats.NewGraphReader(src, opts)
			})
			for ok && graphs.More() {
				g, err := graphs.Next()
				if wantLocated(t, err); err == nil && (g.Validate() != nil || g.Vertices == 0 || !opts.Weighted && g.Weights != nil) {
					t.Fatalf("malformed graph %v: %v", g, g.Validate())
				}
			}
		}
	})
}
