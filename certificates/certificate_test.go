package certificates

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/exact"
)

const sample = `{"format":"conecert/1","kind":"sdp",
"claim":{"status":"bounded","lower":null,"upper":"1.5"},
"problem":{"blocks":[["psd",2]],"c":["1/3"],"entries":[[0,0,0,1,"-2"],[1,0,0,0,"1e-30"]]},
"witness":{"y":["4.5"]}}
`

func TestDecodeThenEncodeKeepsTheBytes(t *testing.T) {
	c, err := Decode([]byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := c.Encode(&out); err != nil || out.String() != sample || !json.Valid(out.Bytes()) {
		t.Errorf("got %s, %v", out.Bytes(), err)
	}
}

func TestSpellingDoesNotChangeTheHash(t *testing.T) {
	hash := func(text string) string {
		c, err := Decode([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return ProblemSHA256(c.Body)
	}
	respelled := "\ufeff" + strings.NewReplacer(`"1/3"`, ` "2/6"`, `"-2"`, `"-0.2e1"`, "\n", "\r\n\t", `"psd"`, `"\u0070sd"`).Replace(sample)
	if hash(respelled) != hash(sample) {
		t.Error("two spellings of one problem differ")
	}
	if hash(strings.Replace(sample, "1e-30", "2e-30", 1)) == hash(sample) {
		t.Error("two problems agree")
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct {
		old, replacement, cause string
		line                    int
	}{
		{"conecert/1", "conecert/2", "unknown format", 1},
		{`"sdp"`, `"sdq"`, "unknown kind", 1},
		{`"upper"`, `"Upper"`, "unknown key", 2},
		{`"upper":`, `"upper":"0","upper":`, "repeated key", 2},
		{`"upper":`, `"\u0075pper":"0","upper":`, "repeated key", 2},
		{`"status":"bounded",`, ``, "missing key", 2},
		{"bounded", "superb", "unknown status", 2},
		{`"1.5"`, `1.5`, "in quotes", 2},
		{`"1.5"`, `"1e99999"`, "limit", 2},
		{`["1/3"]`, `[null]`, "in quotes", 3},
		{`["1/3"]`, `["1/3",]`, "a value", 3},
		{`["psd",2]`, `["psd",2,3]`, "only 2", 3},
		{`["psd",2]`, `["psd"]`, "found 1", 3},
		{`["psd",2]`, `["psd",2.0]`, "whole number", 3},
		{`["psd",2]`, `["psd",02]`, "whole number", 3},
		{`["psd",2]`, `["psd",20000000]`, "limit", 3},
		{`[0,0,0,1,`, `[0,0,1,0,`, "upper triangle", 3},
		{`[1,0,0,0,`, `[0,0,0,1,`, "repeated", 3},
		{`["psd",2]`, `["psd",+2]`, "whole number", 3},
		{`["psd",2]`, `["psd",-]`, "whole number", 3},
		{`["psd",2]`, `["psd" 2]`, "','", 3},
		{`["psd",2]`, `"psd"`, "'['", 3},
		{`["psd",2]`, `[2,2]`, "a string", 3},
		{`"upper":`, `"upper"`, "':'", 2},
		{`"upper":`, `upper:`, "a string", 2},
		{`"upper":"1.5"`, `"upper":nothing`, "a value", 2},
		{`"bounded"`, `null`, "a string", 2},
		{`"bounded"`, `"\x"`, "malformed string", 2},
		{`"bounded"`, "\"\xff\"", "malformed string", 2},
		{`"bounded"`, "\"\t\"", "malformed string", 2},
		{`"upper":"1.5"`, `"upper":"1.5","pair":{"y":{"feasible":maybe}}`, "true or false", 2},
		{`["4.5"]`, strings.Repeat("[", 300), "deeper", 4},
		{"}}\n", "}}{}", "after the end", 4},
		{"4.5\"]}}\n", `4.5\`, "the file ends", 4},
		{"}}\n", "}", "the file ends", 4},
	} {
		_, err := Decode([]byte(strings.Replace(sample, c.old, c.replacement, 1)))
		if syntax := new(SyntaxError); !errors.As(err, &syntax) || syntax.Line != c.line || !strings.Contains(syntax.Cause, c.cause) {
			t.Errorf("%s as %.30s: %v; want %q on line %d", c.old, c.replacement, err, c.cause, c.line)
		}
	}
}

func TestRangeDigits(t *testing.T) {
	for _, c := range []struct {
		lower, upper string
		relative     bool
		want         int
	}{{"9.99", "10", false, 3}, {"9.989", "10", false, 2}, {"0.001", "0.0011", false, 4}, {"0.001", "0.0011", true, 1}, {"-5", "5", false, 0}} {
		lower, _ := new(big.Rat).SetString(c.lower)
		upper, _ := new(big.Rat).SetString(c.upper)
		r := Range{lower, upper}
		if got, _ := r.Digits(c.relative); got != c.want || r.Reaches(c.want+1, c.relative) || c.want > 0 && !r.Reaches(c.want, c.relative) {
			t.Errorf("%+v: %d digits", c, got)
		}
	}
}

func TestARangeWithOneEndHasNoWidth(t *testing.T) {
	one := big.NewRat(1, 1)
	for _, r := range []Range{{Lower: one}, {Upper: one}} {
		if _, known := r.Digits(false); known || r.Reaches(0, false) || r.Width(false) != nil {
			t.Errorf("%v has a width", r)
		}
	}
	if _, known := (Range{one, one}).Digits(false); known {
		t.Error("a point has a number of digits")
	}
}

// Another spelling would give a problem another hash.
func TestLongAndEmptyValuesAreEncodedCanonically(t *testing.T) {
	hash := func(g Graph) string { return ProblemSHA256(&MaxCut{Problem: g}) }
	if hash(Graph{Labels: []string{}}) != hash(Graph{}) {
		t.Error("an empty list differs from none")
	}
	var out bytes.Buffer
	err := (&Certificate{Body: &MaxCut{Problem: Graph{Weights: []*big.Rat{exact.Pow10(30)}}}}).Encode(&out)
	if err != nil || !strings.Contains(out.String(), `["1e30"]`) {
		t.Errorf("got %s, %v", &out, err)
	}
}

func TestValidateSymmetric(t *testing.T) {
	matrix := func(rows ...[]int64) *Matrix {
		var exact [][]*big.Rat
		for _, row := range rows {
			exact = append(exact, nil)
			for _, x := range row {
				exact[len(exact)-1] = append(exact[len(exact)-1], big.NewRat(x, 1))
			}
		}
		return NewMatrix(exact)
	}
	if err := matrix([]int64{0, 2, 3}, []int64{2, 1, 0}, []int64{3, 0, 0}).ValidateSymmetric(); err != nil {
		t.Error(err)
	}
	for _, a := range []*Matrix{matrix([]int64{1, 2}, []int64{3, 1}), matrix([]int64{1, 2}, []int64{0, 0}), matrix([]int64{0, 0}, []int64{2, 1}), matrix([]int64{1, 0})} {
		if a.ValidateSymmetric() == nil {
			t.Errorf("%v passes as symmetric", a.Entries)
		}
	}
}
