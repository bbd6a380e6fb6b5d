package check

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/conecert/conecert/cmd/internal/report"
)

func frozen(kind string) string { return "../../../testdata/certificates/" + kind + ".json" }

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// edited returns the text with one piece replaced, which must be there.
func edited(t *testing.T, text, piece, replacement string) string {
	t.Helper()
	if !strings.Contains(text, piece) {
		t.Fatalf("no %q in %q", piece, text)
	}
	return strings.Replace(text, piece, replacement, 1)
}

// An ending is all that a user sees of a check.
type ending struct {
	code           report.Exit
	stdout, stderr string
}

func endingOf(t *testing.T, r Request) ending {
	var stdout, stderr strings.Builder
	r.Stdout, r.Stderr = &stdout, &stderr
	code := report.Run("check", &stderr, func() error { return r.Run(t.Context()) })
	return ending{code, stdout.String(), stderr.String()}
}

func (e ending) want(t *testing.T, code report.Exit, message string) {
	t.Helper()
	if e.code != code || !strings.Contains(e.stderr, message) {
		t.Errorf("got exit code %d and %q, want %d and %q", e.code, e.stderr, code, message)
	}
}

func TestAFalseClaimIsNeverPrinted(t *testing.T) {
	// √2 = 1.4142135623…
	lowered := writeFile(t, "lowered.json", edited(t, readFile(t, frozen("sdp")), `"upper":"1.414213571"`, `"upper":"1.414213562"`))
	plain := endingOf(t, Request{Certificate: lowered})
	plain.want(t, report.Rejected, "lowered.json: rejected: the upper bound is claimed below")
	if plain.stdout != "" {
		t.Errorf("printed %q", plain.stdout)
	}
	forScript := endingOf(t, Request{Certificate: lowered, JSON: true})
	forScript.want(t, report.Rejected, "rejected")
	var object struct {
		Kind, Status, Reason    string
		Lower, Upper, Statement *string
	}
	err := json.Unmarshal([]byte(forScript.stdout), &object)
	claimsNothing := object.Status == "unproved" && object.Lower == nil && object.Upper == nil && object.Statement == nil
	if err != nil || !claimsNothing || object.Kind != "sdp" || !strings.HasPrefix(object.Reason, "rejected") {
		t.Errorf("printed %s", forScript.stdout)
	}
}

// The hypothesis x > 0 can be met. It only leaves the sqrt(-x) of the claim undefined.
func TestAVacuousClaimDoesNotBlameItsHypotheses(t *testing.T) {
	const x, zero = `{"op":"variable","name":"x"}`, `{"op":"number","number":"0"}`
	path := writeFile(t, "vacuous.json", `{"format":"conecert/1","kind":"inequality","claim":{"status":"proved","lower":null,"upper":null},
"problem":{"variables":["x"],
"claims":[{"left":{"op":"root","n":2,"args":[{"op":"negative","args":[`+x+`]}]},"relation":"<","right":`+zero+`}],
"hypotheses":[{"left":`+x+`,"relation":">","right":`+zero+`}]},
"witness":{"vacuous":{"steps":[]}}}`)
	got := endingOf(t, Request{Certificate: path})
	if first, _, _ := strings.Cut(got.stdout, "\n"); !strings.HasPrefix(first, "vacuous") || !strings.Contains(first, "expressions defined") {
		t.Errorf("got %q and %q", got.stdout, got.stderr)
	}
}

func TestTheClaimIsPrintedAndNotTheBestBound(t *testing.T) {
	raised := edited(t, readFile(t, frozen("sdp")), `"upper":"1.414213571"`, `"upper":"7/3"`)
	got := endingOf(t, Request{Certificate: "-", Stdin: strings.NewReader(raised), Method: "bigfloat"})
	got.want(t, report.Done, "")
	if !strings.HasPrefix(got.stdout, "status       enclosed\nlower        1.414213554\nupper        7/3\n") {
		t.Errorf("printed %s", got.stdout)
	}
}

func TestEachRequestEndsWithItsCode(t *testing.T) {
	certificate := frozen("sdp")
	damaged := writeFile(t, "damaged.json", edited(t, readFile(t, certificate), `"lower"`, `"lowest"`))
	for _, c := range []struct {
		request Request
		code    report.Exit
		message string
	}{
		{Request{Certificate: certificate, Expect: "enclosed"}, report.Done, ""},
		{Request{Certificate: certificate, Expect: "optimal"}, report.Rejected, "its status is enclosed, not the expected optimal"},
		{Request{Certificate: certificate, Expect: "good"}, report.BadInput, `--expect "good" is not a status`},
		{Request{Certificate: certificate, Method: "guess"}, report.BadInput, `unknown --method "guess"`},
		{Request{Certificate: certificate, Problem: "missing.dat-s"}, report.BadInput, "missing.dat-s: "},
		{Request{Certificate: certificate, Problem: certificate}, report.BadInput, "sdp.json:1: "},
		{Request{Certificate: certificate, MaxMemory: 100}, report.BadInput, "reading it needs more memory"},
		{Request{Certificate: frozen("kissing"), Problem: certificate}, report.BadInput, "--problem does not apply"},
		{Request{Certificate: "missing.json"}, report.BadInput, "missing.json: "},
		{Request{Certificate: damaged}, report.BadInput, "damaged.json:2:"},
	} {
		c.request.JSON = true
		got := endingOf(t, c.request)
		got.want(t, c.code, c.message)
		if c.code == report.BadInput && got.stdout != "" {
			t.Errorf("%+v printed %s", c.request, got.stdout)
		}
	}
}

func TestACompressedCertificateIsReadToItsEnd(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write([]byte(readFile(t, frozen("sdp"))))
	if err = errors.Join(err, packer.Close()); err != nil {
		t.Fatal(err)
	}
	whole := packed.String()
	endingOf(t, Request{Certificate: writeFile(t, "whole.gz", whole)}).want(t, report.Done, "")
	endingOf(t, Request{Certificate: writeFile(t, "short.gz", whole[:len(whole)-1])}).want(t, report.BadInput, "cut short")
}

func TestAnEmptyConditionIsRefused(t *testing.T) {
	var value NonEmpty
	if value.Set("") == nil {
		t.Error("the empty string was accepted")
	}
	if err := value.Set("a"); err != nil || value.String() != "a" {
		t.Errorf("got %q, %v", value, err)
	}
}

func TestTheResultNamesTheMethodThatRan(t *testing.T) {
	method := func(kind, asked string) string {
		got := endingOf(t, Request{Certificate: frozen(kind), Method: asked, JSON: true})
		var object struct{ Method string }
		if err := json.Unmarshal([]byte(got.stdout), &object); err != nil || got.code != report.Done || strings.Count(got.stdout, `"method":`) != 1 {
			t.Fatalf("%s: %+v", kind, got)
		}
		return object.Method
	}
	for _, kind := range frozenKinds(t) {
		first, second := method(kind, "auto"), method(kind, "bigfloat")
		if (first == "integer") != (second == "bigfloat") || first != "integer" && first != second {
			t.Errorf("%s: %s, and for a second opinion %s", kind, first, second)
		}
	}
	for kind, want := range map[string]string{"sdp": "bigfloat", "theta": "bigfloat", "john-outer": "bigfloat", "kissing": "none", "conjecture": "all"} {
		if got := method(kind, "bigfloat"); got != want {
			t.Errorf("%s: got %s, want %s", kind, got, want)
		}
	}
}
