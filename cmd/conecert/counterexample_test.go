package main

import (
	"fmt"
	"math/big"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/fuzz"
)

// A failureLog keeps what a suite of properties reports.
type failureLog struct {
	testing.TB
	text string
}

func (l *failureLog) Errorf(format string, args ...any) { l.text += fmt.Sprintf(format, args...) }

// pasteFailure falsifies p, runs the commands that it prints, and returns its message and their output.
func pasteFailure(t *testing.T, p gopter.Prop) (message, output string) {
	t.Helper()
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip(err)
	}
	t.Setenv("CONECERT_FUZZ_COUNT", "2000")
	t.Setenv("CONECERT_FUZZ_SIZE", "8")
	log := &failureLog{TB: t}
	fuzz.NewSuite(log).Holds("false", p)
	script := regexp.MustCompile(`(?s)printf .*?conecert [^\n]*`).FindString(log.text)
	cmd := exec.CommandContext(t.Context(), shell, "-c", strings.ReplaceAll(script, "\n", "\n        ")) // as go test indents it
	cmd.Dir = t.TempDir()
	out, _ := cmd.CombinedOutput() // a refutation exits with 1
	return log.text, string(out)
}

func TestAPrintedCounterexampleIsRefuted(t *testing.T) {
	for _, p := range []gopter.Prop{
		prop.ForAll(func(z fuzz.ElliptopePoint) *gopter.PropResult { return fuzz.InTA(z.Matrix()) }, fuzz.ElliptopePoints()),
		prop.ForAll(func(a [][]*big.Rat) bool { return fuzz.IsPSD(a).Success() }, fuzz.SymmetricMatrices()),
		// The argument is semidefinite, so only the matrix that was made of it can be refuted.
		prop.ForAll(func(z fuzz.ElliptopePoint) *gopter.PropResult {
			x := z.Matrix()
			x[0][0] = big.NewRat(1, 2)
			return fuzz.IsPSD(x)
		}, fuzz.ElliptopePoints()),
	} {
		if message, output := pasteFailure(t, p); !refutation.MatchString(output) {
			t.Errorf("%s\ngives\n%s", message, output)
		}
	}
}

// optimumIsSmall is false, and its simplest counterexample is not trivial.
func optimumIsSmall[P any](generator gopter.Gen) gopter.Prop {
	return prop.ForAll(func(p fuzz.Planted[P]) bool { return p.Optimum.Cmp(big.NewRat(3, 1)) < 0 }, generator)
}

func TestAPrintedPlantedProblemHasItsOptimum(t *testing.T) {
	for _, p := range []gopter.Prop{
		optimumIsSmall[*certificates.Graph](fuzz.PlantedCuts()),
		optimumIsSmall[*certificates.Graph](fuzz.PlantedStableSets()),
		optimumIsSmall[*certificates.SDPProblem](fuzz.PlantedSDPs()),
		optimumIsSmall[*certificates.PolynomialProgram](fuzz.PlantedMinima()),
	} {
		message, output := pasteFailure(t, p)
		number := func(pattern, text string) *big.Rat {
			match := regexp.MustCompile(pattern).FindStringSubmatch(text)
			if match == nil {
				t.Fatalf("no %s in\n%s\n%s", pattern, message, output)
			}
			x, err := exact.Parse(match[1])
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		optimum := number(`its optimum is (\S+);`, message)
		if number(`(?m)^lower +(\S+)`, output).Cmp(optimum) > 0 || number(`(?m)^upper +(\S+)`, output).Cmp(optimum) < 0 {
			t.Errorf("%s\ngives\n%s", message, output)
		}
	}
}
