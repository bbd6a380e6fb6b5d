package formats

import (
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
)

const cleanSDPA = "2\n2\n2 -2\n3 0.1\n0 1 1 2 -1.5\n0 2 2 2 5\n1 1 1 1 1\n1 2 1 1 1\n2 1 2 2 1\n"

func sdpaText(t *testing.T, p *certificates.SDPProblem, comment string) string {
	t.Helper()
	var b strings.Builder
	if err := WriteSDPA(&b, p, comment); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func mustReadSDPA(t *testing.T, name, text, format string) *certificates.SDPProblem {
	t.Helper()
	p, err := ReadSDPA(sourceOf(t, name, text), format)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return p
}

func TestSDPASpellingsAgree(t *testing.T) {
	spellings := savedForms(t, cleanSDPA)
	spellings["remarks"] = "\"title\n*INTEGER\n2=mDIM\n 2 blocks\n(2, -2) = 3 sizes\n{+3.,.1e0} = c\n" +
		"2,1,2,2,1\n* a comment\n# too\n1 2 1 1 1 * another\n1 1 1 1 0.1D+01\n0 2 2 2 10/2\n0 1 2 1 -1.5\n"
	spellings["repeats and zeros"] = cleanSDPA + "0 1 2 1 -3/2\n2 2 1 2 -0.0\n2 1 1 1 0\n"
	spellings["wrapped c"] = strings.Replace(cleanSDPA, "3 0.1", "{3,\n0.1\n}", 1)
	spellings["dense"] = "2\n2\n2 -2\n3 0.1\n{{{0,-1.5},{-1.5,0}} {0,5}}\n1 0 0 0 1\n0 0 0 0 1 0 0\n"
	for name, text := range spellings {
		if got := sdpaText(t, mustReadSDPA(t, name, text, ""), ""); got != cleanSDPA {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestSDPARefusals(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"1\n1\n", 2, "ends before the block sizes"},
		{"5 5\n1 2 1\n", 1, "holds 2 numbers"},
		{"1.5\n1\n1\n1\n", 1, "must be an integer"},
		{"2000000000\n1\n2\n1\n", 1, "limit"},
		{"1\n1\n2000000000\n1\n", 3, "limit"},
		{"1\n1\n-2000000000\n1\n", 3, "10000000"},
		{"1\n2\n9000000 9000000\n1\n", 3, "limit"},
		{"1\n2\n2\n1\n0 1 1 1 1\n", 3, "1 block size for 2 blocks"},
		{"5\n6\n2\n1 1 1 1 1\n0 1 1 1 1\n", 3, "1 block size for 6 blocks"},
		{"1\n2\n2\n0.5\n", 3, "line 4 does not continue"},
		{cleanSDPA + "\n*INTEGERS*\n", 11, "*INTEGER"},
		{cleanSDPA + "\n* integer variables\n*1\n", 11, "*INTEGER"},
		{"1\n2\n2\n1\n", 3, "1 block size for 2 blocks"},
		{"1\n2\n2 0\n1\n", 3, "size 0"},
		{"1\n1\n2\n1,5\n", 4, "2 values for 1"},
		{"2\n1\n2\n1 NaN\n", 4, "NaN"},
		{"2\n1\n2\n1\n1 1 1 1 1\n", 4, "1 of 2 values"},
		{"6\n1\n2\n1\n1 1 1 1 1\n2 1 1 1 1\n", 4, "1 of 6 values"},
		{cleanSDPA + "1 1 1 2", 10, "has 4"},
		{cleanSDPA + "1 1 1 2 1,5", 10, "has 6"},
		{cleanSDPA + "3 1 1 1 1", 10, "outside 0..2"},
		{cleanSDPA + "1 3 1 1 1", 10, "outside 1..2"},
		{cleanSDPA + "1 1 0 1 1", 10, "no position in block 1"},
		{cleanSDPA + "1 1 1 3 1", 10, "no position in block 1"},
		{cleanSDPA + "1 2 1 2 1", 10, "diagonal block"},
		{cleanSDPA + "1 1 1 2 Inf", 10, "Inf"},
		{cleanSDPA + "1 1 1 2 1e999999999", 10, "limit"},
		{cleanSDPA + "2 1 2 2 0\n0 1 2 1 7", 10, "1 on line 9"},
		{cleanSDPA + "\n*INTEGER\n*1\n", 11, "*INTEGER"},
		{"1\n1\n2\n1\n0 1\n2 0\n1 0\n0 1\n", 6, "(2,1) in block 1 of matrix 0"},
		{"1\n1\n2\n1\n0 1\n1 0\n1 0\n", 7, "ends after 6 numbers"},
		{"1\n1\n2\n1\n0 1\n1 0\n1 0\n0 1\n7\n", 9, "more numbers"},
		{"1\n1\n9000000\n1\n0 1\n", 5, "ends after 2 numbers"},
	} {
		_, err := ReadSDPA(sourceOf(t, "f", c.text), "")
		wantError(t, err, c.line, c.cause)
	}
}

func TestSDPAAsksWhenBothFormatsFit(t *testing.T) {
	const text = "1\n1\n-5\n1\n0 1 1 1 3\n1 1 1 1 1\n"
	_, err := ReadSDPA(sourceOf(t, "f.txt", text), "")
	wantError(t, err, 0, "--format")
	for _, c := range []struct {
		name, format string
		entries      int
	}{{"f.dat", "", 9}, {"F.DAT-S.gz", "", 2}, {"f.dat", "sdpa-sparse", 2}, {"f.dat-s", "sdpa-dense", 9}} {
		if p := mustReadSDPA(t, c.name, text, c.format); len(p.Entries) != c.entries {
			t.Errorf("%v: got %d entries", c, len(p.Entries))
		}
	}
}

func TestWriteSDPAClearsFractionsExactly(t *testing.T) {
	// min y/7 with y ≥ 1/3 has the value 1/21, and so has min y with 21y ≥ 1.
	got := sdpaText(t, mustReadSDPA(t, "f", "1\n1\n-1\n1/7\n0 1 1 1 1/3\n1 1 1 1 1\n", ""), "two\nlines\r")
	if !strings.HasPrefix(got, "\" two\n\" lines\n\" Matrices") || !strings.HasSuffix(got, "\n1\n1\n-1\n1\n0 1 1 1 1\n1 1 1 1 21\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestWriteSDPASaysWhenItRounds(t *testing.T) {
	got := sdpaText(t, mustReadSDPA(t, "f", "1\n1\n-1\n1\n1 1 1 1 -1/"+strings.Repeat("3", 50)+"\n", ""), "")
	if !strings.Contains(got, "NOT EXACT") || !strings.HasSuffix(got, " -3e-50\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestWriteSDPALeavesOutEmptyEquations(t *testing.T) {
	got := sdpaText(t, mustReadSDPA(t, "f", "3\n1\n1\n0 0 5\n2 1 1 1 7\n", ""), "")
	if !strings.Contains(got, "0 = 0") || !strings.HasSuffix(got, "\n2\n1\n1\n0 5\n1 1 1 1 7\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestWriteSDPARewritesOtherCones(t *testing.T) {
	p := &certificates.SDPProblem{
		Blocks: []certificates.Block{{Cone: certificates.ConeFree, Size: 1}, {Cone: certificates.ConeSecondOrder, Size: 3}},
		Costs:  []*big.Rat{big.NewRat(1, 1)},
		Entries: []certificates.SDPEntry{
			{Matrix: 0, Block: 1, Row: 2, Col: 2, Value: big.NewRat(4, 1)},
			{Matrix: 1, Block: 0, Value: big.NewRat(2, 1)},
			{Matrix: 1, Block: 1, Value: big.NewRat(5, 1)},
		},
	}
	const want = "\n1\n3\n-1 -1 3\n1\n0 3 1 3 4\n1 1 1 1 2\n1 2 1 1 -2\n1 3 1 1 5\n1 3 2 2 5\n1 3 3 3 5\n"
	if got := sdpaText(t, p, ""); !strings.HasSuffix(got, want) || len(p.Entries) != 3 {
		t.Errorf("got\n%s", got)
	}
}

func BenchmarkReadSDPA(b *testing.B) {
	for name, distinct := range map[string]int{"repeated values": 10, "distinct values": 1 << 30} {
		var text strings.Builder
		text.WriteString("100\n1\n100\n" + strings.Repeat("1.0 ", 100) + "\n")
		for k := range 100 * 100 * 100 {
			if i, j := k%100, k/100%100; i <= j {
				fmt.Fprintf(&text, "%d 1 %d %d %.15e\n", k/10000+1, i+1, j+1, float64(k%distinct+1)/7)
			}
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := ReadSDPA(sourceOf(b, "f.dat-s", text.String()), ""); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestSDPASizesMayWrap(t *testing.T) {
	const body = "1 2\n1 1 1 2 3\n* integer data\n2 3 1 1 4\n"
	want := mustReadSDPA(t, "f", "2\n3\n2 -1 1\n"+body, "")
	for _, sizes := range []string{"2\n-1\n1\n", "2\n-1 1\n", "{2,\n* more\n-1,\n1\n} = bLOCKsTRUCT\n"} {
		if got := mustReadSDPA(t, "f", "2\n3\n"+sizes+body, ""); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v", sizes, got)
		}
	}
}
