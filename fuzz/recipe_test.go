package fuzz

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// codeBlocks returns the blocks in this language of a page of the manual.
func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "docs", page))
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no block of %s", page, language)
	}
	return blocks
}

func TestTheManualQuotesTheExampleTests(t *testing.T) {
	var examples string
	for _, name := range []string{"elliptope_test.go", "solver_test.go"} {
		text, err := os.ReadFile(filepath.Join("..", "examples", "properties", name))
		if err != nil {
			t.Fatal(err)
		}
		examples += string(text)
	}
	for _, block := range codeBlocks(t, "properties.md", "go") {
		if !strings.Contains(examples, block) {
			t.Errorf("no example has\n%s", block)
		}
	}
}

// The set-up runs in an empty folder beside the repository, and the steps of the CI job where nothing is beside it.
func TestTheDocumentedSetUpPassesTheDocumentedJob(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil || testing.Short() {
		t.Skip("it needs a shell, and builds a module")
	}
	run := func(folder, script string) string {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), shell, "-ec", script)
		// Modules come from the cache alone. With -trimpath, what is compiled in one temporary folder serves the next.
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off", "GOFLAGS=-trimpath")
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", script, err, out)
		}
		return string(out)
	}
	useDefaultSuiteSettings(t)
	home, checkout := t.TempDir(), filepath.Join(t.TempDir(), "mine")
	repository, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(repository, filepath.Join(home, "conecert")); err != nil {
		t.Skip(err)
	}
	var setUp string
	for _, block := range codeBlocks(t, "integration.md", "sh") {
		if strings.HasPrefix(block, "go mod init") {
			setUp = block
		}
	}
	if out := run(home, "mkdir mine; cd mine\n"+setUp); !strings.Contains(out, "2.2360679") {
		t.Errorf("the set-up does not end with θ of the pentagon:\n%s", out)
	}
	if err := os.Rename(filepath.Join(home, "mine"), checkout); err != nil {
		t.Fatal(err)
	}
	steps := regexp.MustCompile(`(?m)^ +run: (.*)$`).FindAllStringSubmatch(codeBlocks(t, "properties.md", "yaml")[0], -1)
	if len(steps) == 0 {
		t.Fatal("the job runs nothing")
	}
	for _, step := range steps {
		if out := run(checkout, step[1]); !regexp.MustCompile(`(?m)^ok\s+example.com/mine/properties`).MatchString(out) {
			t.Errorf("%s does not test the properties:\n%s", step[1], out)
		}
	}
}
