package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/conecert/conecert/cmd/internal/report"
)

// TestDocumentedExamples runs each "$" line of the manual's console blocks, and looks for the lines below it, whole, in the output.
func TestDocumentedExamples(t *testing.T) {
	scripts := map[string]string{}
	for _, page := range manualPages(t) {
		if script := scriptOfPage(readPage(t, page)); script != "" {
			scripts[strings.TrimSuffix(filepath.Base(page), ".md")] += script
		}
	}
	if scripts["README"] == "" {
		t.Error("the README has no example")
	}
	runBesideExamples(t, scripts)
}

// TestHelpExamples runs the examples that --help prints. Each command must have one.
func TestHelpExamples(t *testing.T) {
	scripts := map[string]string{}
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Example == "" {
			t.Errorf("%s --help has no example", cmd.CommandPath())
		}
		script := "answers conecert solve examples/sqrt2.dat-s -o proof.json\n"
		for line := range strings.Lines(cmd.Example) {
			// A line that needs a shell or another program is left to the reader.
			if line = strings.TrimSpace(line); strings.HasPrefix(line, "conecert ") && !shellSyntax.MatchString(line) {
				script += "answers " + line + "\n"
			}
		}
		scripts[strings.ReplaceAll(cmd.CommandPath(), " ", "-")] = script
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(newRootCommand(&app{}))
	runBesideExamples(t, scripts)
}

var (
	shellSyntax = regexp.MustCompile(`^[^']*(?:'[^']*'[^']*)*[|<>*$]`)
	localLink   = regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
)

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	for _, page := range manualPages(t) {
		for _, link := range localLink.FindAllStringSubmatch(readPage(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s, which is missing", page, link[1])
			}
		}
	}
}

func manualPages(t *testing.T) (pages []string) {
	for _, pattern := range []string{"../../*.md", "../../docs/*.md", "../../docs/*/*.md"} {
		found, err := filepath.Glob(pattern)
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, found...)
	}
	return pages
}

func readPage(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// scriptOfPage turns each command of the console blocks into a line that runs it, and each line below into a search of its output.
func scriptOfPage(page string) string {
	var script strings.Builder
	inside := false
	for line := range strings.Lines(page) {
		line = strings.TrimSpace(line)
		command, isCommand := strings.CutPrefix(line, "$ ")
		switch {
		case strings.HasPrefix(line, "```"):
			inside = line == "```console"
		case inside && isCommand:
			fmt.Fprintln(&script, "answers", strings.Replace(command, "go run ./cmd/conecert ", "conecert ", 1))
		case inside && line != "":
			stream := "stdout"
			if strings.HasPrefix(line, "conecert: ") {
				stream = "stderr"
			}
			fmt.Fprintf(&script, "%s '%s'\n", stream, strings.ReplaceAll(patternOfLine(line), "'", "''"))
		}
	}
	return script.String()
}

// patternOfLine matches a whole line of output. An ellipsis stands for figures that differ between processors.
func patternOfLine(line string) string {
	return "(?m)^ *" + strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".*") + "$"
}

func runBesideExamples(t *testing.T, scripts map[string]string) {
	folder := t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(folder, name+".txtar"), []byte(script), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"answers": answers},
	})
}

// answers runs a command, which must end as an example may.
func answers(ts *testscript.TestScript, _ bool, args []string) {
	code := exitCode(ts, args)
	if !mayEndWith(report.Exit(code), args, ts.ReadFile("stdout")) {
		ts.Fatalf("exit code %d", code)
	}
}

var (
	refutation = regexp.MustCompile(`(?m)^status +refuted$|"status":"refuted"`)
	shortfall  = regexp.MustCompile(`(?m)^reason |"reason":`)
)

// mayEndWith lets an example refute a statement, or fall short and say why. A check must pass.
func mayEndWith(code report.Exit, args []string, stdout string) bool {
	isCheck := len(args) > 1 && args[1] == "check"
	switch code {
	case report.Done:
		return true
	case report.Rejected:
		return !isCheck && refutation.MatchString(stdout)
	case report.Partial:
		return !isCheck && shortfall.MatchString(stdout)
	}
	return false
}

func TestADocumentedLineMustBeAWholeLine(t *testing.T) {
	const output = "status       optimal\nupper        12\ntime         0.1 s\n"
	for line, want := range map[string]bool{
		"upper        12": true,
		"upper        1…": true,
		"upper        1":  false,
		"upper        1.": false,
		"pper        12":  false,
		"upper        2…": false,
		"upper … s":       false,
	} {
		if got := regexp.MustCompile(patternOfLine(line)).MatchString(output); got != want {
			t.Errorf("%q found: %v, want %v", line, got, want)
		}
	}
}

func TestAnExampleMayRefuteButNotBeRejected(t *testing.T) {
	for _, c := range []struct {
		command, stdout string
		code            report.Exit
		want            bool
	}{
		{"check", "status       enclosed\n", report.Done, true},
		{"check", "status       refuted\n", report.Rejected, false},
		{"check", `{"reason":"undecided"}`, report.Partial, false},
		{"psd", "status       refuted\n", report.Rejected, true},
		{"verify", "status       unproved\n", report.Rejected, false},
		{"solve", "reason       a gap\n", report.Partial, true},
		{"solve", "", report.Partial, false},
		{"solve", "", report.BadInput, false},
	} {
		if got := mayEndWith(c.code, []string{"conecert", c.command}, c.stdout); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
