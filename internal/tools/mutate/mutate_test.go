package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const everyCondition = `package p

func check(a, b int, fault error) (int, error) {
	if a < 0 || b < 0 || a > 9 && b > 9 {
		return 0, fault
	}
	if a == 1 {
		b++
	}
	if a == 2 {
		return 0, nil
	}
	if a == 3 {
		b++
	} else {
		panic("no")
	}
	isSmall := func() bool {
		if b > 4 {
			return false
		}
		return true
	}
	switch {
	case isSmall():
		return 0, fault
	}
	switch sum := a + b; sum {
	case 5, 6:
		return 0, fault
	default:
		switch a > 7 && b > 7 {
		case true:
			return 0, fault
		default:
			return sum, nil
		}
	}
}

const both = true && false
`

func TestEachConditionGivesAMutantThatCompiles(t *testing.T) {
	instrumented, err := instrument("p.go", []byte(everyCondition), 0)
	if err != nil {
		t.Fatal(err)
	}
	text := string(instrumented.instrumented) + "func mutated(int, bool, bool) bool"
	fileSet := token.NewFileSet()
	file, err := parser.ParseFile(fileSet, "p.go", text, 0)
	if err == nil {
		_, err = new(types.Config).Check("p", fileSet, []*ast.File{file}, nil)
	}
	if err != nil {
		t.Errorf("%v in\n%s", err, text)
	}
	var got []string
	for _, m := range instrumented.mutants {
		got = append(got, fmt.Sprint(m.condition, ": ", m.value))
	}
	want := []string{
		"a < 0 || b < 0 || a > 9 && b > 9: false", "a < 0: false", "b < 0: false",
		"a > 9 && b > 9: false", "a > 9: true", "b > 9: true",
		"a == 2: true", "a == 3: true", "b > 4: false", "isSmall(): false", "sum == 5: false", "sum == 6: false",
		"a > 7: true", "b > 7: true", "a > 7 && b > 7 == true: false",
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got  %q\nwant %q", got, want)
	}
	for _, line := range []string{
		"mutated(2, false, mutated(5, true, a > 9) && mutated(6, true, b > 9))) {",
		"case mutated(11, false, mutatedTag == (5)), mutated(12, false, mutatedTag == (6)):",
	} {
		if !strings.Contains(text, line) {
			t.Errorf("no line %q in\n%s", line, text)
		}
	}
}

func TestOnlyTheUntestedConditionsSurvive(t *testing.T) {
	var stdout, stderr strings.Builder
	err := run([]string{"./testdata/sample"}, &stdout, &stderr)
	want := filepath.FromSlash("testdata/sample/sample.go:10:5: Check: n > 100 is always false\n" +
		"testdata/sample/sample.go:18:5: IsEven: n == 1 is always false\n")
	if !errors.Is(err, errSurvivors) || stdout.String() != want {
		t.Fatalf("got %q, %v; want %q", stdout.String(), err, want)
	}
	if !strings.Contains(stderr.String(), "4 mutants: 1 failed, 1 timed out, 1 survived, 1 not reached") {
		t.Errorf("summary: %s", stderr.String())
	}
}

func TestSurvivorsAreFoundAgainAfterTheirLinesMove(t *testing.T) {
	survivors := filepath.Join(t.TempDir(), "survivors")
	moved := filepath.FromSlash("testdata/sample/sample.go:77:1: Check: n > 100 is always false\n")
	if err := os.WriteFile(survivors, []byte(moved), 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout strings.Builder
	err := run([]string{"-list", "-only", survivors, "./testdata/sample"}, &stdout, io.Discard)
	if want := strings.Replace(moved, "77:1", "10:5", 1); err != nil || stdout.String() != want {
		t.Errorf("got %q, %v; want %q", stdout.String(), err, want)
	}
}

func TestARunThatWouldShowNothingIsAnError(t *testing.T) {
	for want, args := range map[string][]string{
		"no condition":  {"-files", "other", "./testdata/sample"},
		"missing":       {"-tests", "./testdata/missing", "./testdata/sample"},
		"no test":       {"-run", "Absent", "./testdata/sample"},
		"does not pass": {"-tests", "./testdata/failing", "./testdata/sample"},
	} {
		err := run(args, io.Discard, io.Discard)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", args, err, want)
		}
	}
}
