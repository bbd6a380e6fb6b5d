package report

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

// provedBy checks the frozen certificate of a kind, as nothing else makes a verify.Proved.
func provedBy(t *testing.T, kind string) verify.Proved {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("../../../testdata/certificates", kind+".json"))
	if err != nil {
		t.Fatal(err)
	}
	certificate, err := certificates.Decode(text)
	if err != nil {
		t.Fatal(err)
	}
	proved, err := verify.Certificate(t.Context(), certificate, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return proved
}

func weakened(t *testing.T, proved verify.Proved, claim certificates.Claim) verify.Proved {
	t.Helper()
	weaker, err := proved.Weaken(claim)
	if err != nil {
		t.Fatal(err)
	}
	return weaker
}

// printed returns the report for a person, and as JSON.
func printed(t *testing.T, r Report) (text, object string) {
	t.Helper()
	var forPerson, asJSON strings.Builder
	if err := errors.Join(r.Write(&forPerson, false), r.Write(&asJSON, true)); err != nil {
		t.Fatal(err)
	}
	return forPerson.String(), asJSON.String()
}

func wantPrinted(t *testing.T, r Report, wantText, wantObject string) {
	t.Helper()
	text, object := printed(t, r)
	if text != wantText {
		t.Errorf("got\n%swant\n%s", text, wantText)
	}
	if object != wantObject+"\n" {
		t.Errorf("got\n%swant\n%s", object, wantObject)
	}
}

const (
	noTime     = "time         0.000 s to solve, 0.000 s to prove\n"
	noTimeJSON = `"version":"` + Version + `","seconds":{"solve":0,"prove":0}}`
)

func TestEveryPartHasItsPlace(t *testing.T) {
	// The frozen cut is 210, with a relaxation near 232.776. No two figures here are equal, so a swap would show.
	claim := certificates.Bounds(big.NewRat(209, 1), big.NewRat(631, 3))
	claim.Relaxation = &certificates.Range{Lower: big.NewRat(232, 1), Upper: big.NewRat(467, 2)}
	claim.LPBound = big.NewRat(211, 1)
	proved := weakened(t, provedBy(t, "maxcut"), claim)
	r := Report{
		Kind: "maxcut", Proved: proved, ProblemSHA256: "abc", Index: new(0), Reason: "a < b", Estimate: new(210.25),
		Solve: 1500 * time.Millisecond, Prove: 250 * time.Millisecond,
	}
	r.Add(NewField("side", []string{"1"}), NewField("nodes", 2))
	r.AddLine("one side", "1")
	r.AddLine("empty", "")
	wantPrinted(t, r, `index        0
status       enclosed
lower        209
upper        631/3
digits       2
relaxation ≥ 232
relaxation ≤ 233.5
LP bound     211
statement    `+proved.Statement()+`
reason       a < b
estimate     210.25 (not proved)
one side     1
sha256       abc
time         1.500 s to solve, 0.250 s to prove

`, `{"index":0,"kind":"maxcut","status":"enclosed","lower":"209","upper":"631/3","digits":2,`+
		`"relaxation":{"lower":"232","upper":"233.5"},"lp_bound":"211","statement":"`+proved.Statement()+`",`+
		`"reason":"a < b","estimate":210.25,"side":["1"],"nodes":2,"problem_sha256":"abc",`+
		`"version":"`+Version+`","seconds":{"solve":1.5,"prove":0.25}}`)
}

func TestAnEstimateIsNoBound(t *testing.T) {
	wantPrinted(t, Report{Kind: "sdp", Estimate: new(1.5)},
		"status       unproved\nestimate     1.5 (not proved)\n"+noTime,
		`{"kind":"sdp","status":"unproved","lower":null,"upper":null,"estimate":1.5,`+noTimeJSON)
}

func TestAnUnreadableProblemHasTheStatusError(t *testing.T) {
	wantPrinted(t, Report{Kind: "theta", Unreadable: true, Reason: "cut short"},
		"status       error\nreason       cut short\n"+noTime,
		`{"kind":"theta","status":"error","lower":null,"upper":null,"reason":"cut short",`+noTimeJSON)
}

func TestAMissingBoundIsNull(t *testing.T) {
	claim := certificates.Bounds(nil, big.NewRat(211, 1))
	claim.Relaxation = &certificates.Range{Lower: big.NewRat(232, 1)}
	proved := weakened(t, provedBy(t, "maxcut"), claim)
	wantPrinted(t, Report{Proved: proved},
		"status       bounded\nupper        211\nrelaxation ≥ 232\nstatement    "+proved.Statement()+"\n"+noTime,
		`{"kind":"","status":"bounded","lower":null,"upper":"211","relaxation":{"lower":"232","upper":null},`+
			`"statement":"`+proved.Statement()+`",`+noTimeJSON)
}

// A bound that was rounded to the nearest decimal for printing could be false.
func TestBoundsArePrintedExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	squareRoot := provedBy(t, "sdp")
	tight := squareRoot.Claim()
	for range 200 {
		base := []int64{2, 3, 10, 1 + rng.Int64N(1000)}[rng.IntN(4)]
		denominator := new(big.Int).Exp(big.NewInt(base), big.NewInt(rng.Int64N(120)), nil)
		slack := new(big.Rat).SetFrac(big.NewInt(rng.Int64()), denominator)
		want := []*big.Rat{new(big.Rat).Sub(tight.Lower, slack), new(big.Rat).Add(tight.Upper, slack)}
		text, object := printed(t, Report{Proved: weakened(t, squareRoot, certificates.Bounds(want[0], want[1]))})
		var members struct{ Lower, Upper string }
		if err := json.Unmarshal([]byte(object), &members); err != nil {
			t.Fatal(err)
		}
		words := strings.Fields(text) // status enclosed lower L upper U
		for i, spelling := range []string{members.Lower, members.Upper, words[3], words[5]} {
			got, isNumber := new(big.Rat).SetString(spelling)
			if !isNumber || got.Cmp(want[i%2]) != 0 {
				t.Fatalf("%s is printed as %s", want[i%2], spelling)
			}
		}
	}
}

func TestDigitsAreCountedAsAsked(t *testing.T) {
	// The width is 0.0008: three digits of 1, but only one of 0.079.
	proved := weakened(t, provedBy(t, "cbf"), certificates.Bounds(big.NewRat(786, 1e4), big.NewRat(794, 1e4)))
	for relative, digits := range map[bool]string{false: "3", true: "1"} {
		text, object := printed(t, Report{Proved: proved, Relative: relative})
		if !strings.Contains(text, "\ndigits       "+digits+"\n") || !strings.Contains(object, `"digits":`+digits+",") {
			t.Errorf("relative %v: want %s digits in\n%s%s", relative, digits, text, object)
		}
	}
	text, object := printed(t, Report{Proved: provedBy(t, "stable")})
	if strings.Contains(text+object, "digits") {
		t.Errorf("an exact answer has digits:\n%s%s", text, object)
	}
}

func TestALabelCannotForgeALine(t *testing.T) {
	// Line breaks, an escape sequence's start, a backspace, and marks that reverse the text.
	for _, c := range "\n\r\v\u0085\u2028\u2029\x1b\u009b\b\u202e\u2066" {
		forged := "é" + string(c) + `upper 1","upper":"1`
		r := Report{Reason: forged, Fields: []Field{NewField(forged, forged)}, Lines: []Line{{"set", forged}}}
		text, object := printed(t, r)
		shown := "é\ufffd" + `upper 1","upper":"1`
		if text != "status       unproved\nreason       "+shown+"\nset          "+shown+"\n"+noTime {
			t.Errorf("%q: got %q", c, text)
		}
		var members map[string]json.RawMessage
		err := json.Unmarshal([]byte(object), &members)
		if err != nil || string(members["upper"]) != "null" || members[forged] == nil || strings.Count(object, "\n") != 1 {
			t.Errorf("%q: got %q, %v", c, object, err)
		}
	}
}

func TestAFloatThatIsNotFiniteIsNull(t *testing.T) {
	got := Object(NewField("a", math.NaN()), NewField("b", math.Inf(1)), NewField("c", Object()))
	if want := `{"a":null,"b":null,"c":{}}`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNumbersAreSpeltExactly(t *testing.T) {
	got := Numbers([]*big.Rat{big.NewRat(-1, 3), big.NewRat(5, 4), new(big.Rat)})
	if want := []string{"-1/3", "1.25", "0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A closedPipe counts the writes that it refuses.
type closedPipe struct{ writes int }

func (p *closedPipe) Write([]byte) (int, error) {
	p.writes++
	return 0, io.ErrClosedPipe
}

func TestAReportIsOneWriteWhoseLossIsAFailure(t *testing.T) {
	r := Report{Proved: provedBy(t, "sdp")}
	for _, asJSON := range []bool{false, true} {
		var pipe closedPipe
		err := r.Write(&pipe, asJSON)
		if pipe.writes != 1 || CodeOf(err) != Failed || !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("JSON %v: %d writes, %v", asJSON, pipe.writes, err)
		}
	}
}
