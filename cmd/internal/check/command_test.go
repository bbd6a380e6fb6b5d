package check

import (
	"context"
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/conecert/conecert/cmd/internal/report"
)

func endingOfMany(ctx context.Context, c Command, paths ...string) ending {
	var stdout, stderr strings.Builder
	c.Stdout, c.Stderr = &stdout, &stderr
	code := report.Run("check", &stderr, func() error { return c.Run(ctx, paths) })
	return ending{code, stdout.String(), stderr.String()}
}

// writeManifest puts a manifest beside copies of a certificate and its problem.
func writeManifest(t *testing.T, text string) string {
	t.Helper()
	path := writeFile(t, "claims.txt", text)
	for name, from := range map[string]string{"root 2.json": frozen("sdp"), "p.dat-s": "../../../examples/sqrt2.dat-s"} {
		if err := os.WriteFile(filepath.Join(filepath.Dir(path), name), []byte(readFile(t, from)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return path
}

func TestEachLineOfAManifestHasItsOwnConditions(t *testing.T) {
	manifest := writeManifest(t, "\ufeff# it's a comment\r'root 2.json' --at-most 1.4\r\n\n"+
		"'root 2.json' --problem p.dat-s --question solve --at-least=1.4 # so is this\n--question 'solve p.dat-s' \"root 2.json\"")
	got := endingOfMany(t.Context(), Command{Manifest: manifest})
	got.want(t, report.Rejected, "")
	const want = `rejected  root 2.json: the claim holds, but its upper bound 1.414213571 is not at most 1.4
ok        root 2.json: solve: enclosed, ≥ 1.414213554, ≤ 1.414213571; the problem is that of p.dat-s
ok        root 2.json: solve: enclosed, ≥ 1.414213554, ≤ 1.414213571; the problem is that of the question
`
	if got.stdout != want {
		t.Errorf("printed\n%s", got.stdout)
	}
}

func TestABadManifestChecksAndWritesNothing(t *testing.T) {
	for line, message := range map[string]string{
		"a.json --at-mots 2":                     "claims.txt:2: flag provided but not defined",
		"a.json --at-most two":                   "claims.txt:2: invalid value",
		"a.json --question psd --question solve": "given twice",
		"a.json --expect fine":                   "claims.txt:2: --expect",
		"a.json --question 'stable":              "claims.txt:2: a quotation mark",
		"a.json --question trig member":          "claims.txt:2: a line names one certificate, not 2",
		"a.json --question theta --complement":   "claims.txt:2: flag provided but not defined",
		"--problem p.dat-s":                      "claims.txt:2: a line names one certificate, not 0",
	} {
		junit := filepath.Join(t.TempDir(), "report.xml")
		got := endingOfMany(t.Context(), Command{Manifest: writeManifest(t, "'root 2.json'\n"+line), JUnit: junit})
		got.want(t, report.BadInput, message)
		if _, err := os.Stat(junit); err == nil || got.stdout != "" {
			t.Errorf("%s: there is output", line)
		}
	}
	endingOfMany(t.Context(), Command{Manifest: writeManifest(t, "# none\n")}).want(t, report.BadInput, "lists no certificate")
	good := writeManifest(t, "'root 2.json'")
	endingOfMany(t.Context(), Command{Manifest: good}, frozen("sdp")).want(t, report.BadInput, "go on its lines")
	endingOfMany(t.Context(), Command{Manifest: good, Request: Request{AtMost: whole(1)}}).want(t, report.BadInput, "go on its lines")
}

func TestSeveralCertificatesEndWithTheWorstCode(t *testing.T) {
	got := endingOfMany(t.Context(), Command{Request: Request{Question: "solve", JSON: true}}, "missing.json", frozen("psd"), frozen("sdp"))
	got.want(t, report.BadInput, "")
	type object struct {
		Index                        int
		Certificate, Status, Verdict string
	}
	decoder := json.NewDecoder(strings.NewReader(got.stdout))
	for _, want := range []object{{0, "missing.json", "error", "error"}, {1, frozen("psd"), "unproved", "rejected"}, {2, frozen("sdp"), "enclosed", "ok"}} {
		var printed object
		if err := decoder.Decode(&printed); err != nil || printed != want {
			t.Errorf("got %+v (%v), want %+v", printed, err, want)
		}
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	got = endingOfMany(stopped, Command{}, frozen("sdp"), frozen("psd"))
	if got.code != report.Partial || strings.Count(got.stdout, "undecided") != 2 {
		t.Errorf("after a stop: %+v", got)
	}
}

func TestTextStaysTextInJUnit(t *testing.T) {
	const name = `"/><testcase name='a&b]]>`
	junit := filepath.Join(t.TempDir(), "report.xml")
	command := Command{Request: Request{Question: "solve"}, JUnit: junit}
	got := endingOfMany(t.Context(), command, frozen("sdp"), frozen("psd"), name+"\n\x01\xff")
	if lines := strings.Count(got.stdout, "\n"); lines != 3 {
		t.Errorf("%d lines in %s", lines, got.stdout)
	}
	var suite junitSuite
	if err := xml.Unmarshal([]byte(readFile(t, junit)), &suite); err != nil {
		t.Fatal(err)
	}
	if suite.Tests != 3 || suite.Failures != 1 || suite.Errors != 1 || len(suite.Cases) != 3 {
		t.Fatalf("got %+v", suite)
	}
	passed, rejected, missing := suite.Cases[0], suite.Cases[1], suite.Cases[2]
	if passed.Failure != nil || passed.Error != nil || !strings.Contains(passed.Output, "lies in [1.414213554") {
		t.Errorf("got %+v", passed)
	}
	if rejected.Failure == nil || rejected.Failure.Message != `the certificate answers "psd", not "solve"` {
		t.Errorf("got %+v", rejected)
	}
	if missing.Error == nil || missing.Name != name+"\ufffd\ufffd\ufffd" {
		t.Errorf("got %+v", missing)
	}
	endingOfMany(t.Context(), command, frozen("sdp")).want(t, report.Done, "") // a report may be replaced
}

func TestJUnitReplacesNoCertificate(t *testing.T) {
	text := readFile(t, frozen("psd"))
	first := writeFile(t, "first.json", text)
	endingOfMany(t.Context(), Command{JUnit: first}, frozen("sdp")).want(t, report.BadInput, "not an XML file")
	if readFile(t, first) != text {
		t.Error("the certificate is lost")
	}
	endingOfMany(t.Context(), Command{JUnit: filepath.Join(t.TempDir(), "no", "r.xml")}, frozen("sdp")).want(t, report.BadInput, "--junit: ")
}
