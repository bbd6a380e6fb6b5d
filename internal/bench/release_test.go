package main

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

func TestComparisonTakesGeometricMeansOfWhatWasMeasured(t *testing.T) {
	run := func(status string, seconds, user, megabytes float64) outcome {
		return outcome{measurement{Seconds: seconds, UserSeconds: user, PeakMB: megabytes}, answer{Status: status}}
	}
	var text strings.Builder
	c := newComparison(&text, "solve")
	c.add("a", outcomePair{run("proved", 1, 2, 100), run("proved", 8, 1, 300), 20})
	c.add("b", outcomePair{run("enclosed", 2, 0, 20), run("bounded", 1, 1, 20), 20})
	c.finish()
	for _, want := range []string{
		"| a | proved | 1.00 | 8.00 | 8.00 | 2.00 | 1.00 | 0.500 | 100 | 300 | 3.00 |\n",
		"| b | enclosed → bounded | 2.00 | 1.00 | 0.500 | – | 1.00 | – | 20.0 | 20.0 | – |\n",
		"| geometric mean |  |  |  | 2.00 |  |  | 0.500 |  |  | 3.00 |\n",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no row %q in\n%s", want, text.String())
		}
	}
}

func TestGramMatricesArePositiveSemidefinite(t *testing.T) {
	source, err := formats.NewSource("gram", strings.NewReader(gramMatrix(rand.New(rand.NewPCG(1, 1)), 8, 4)))
	if err != nil {
		t.Fatal(err)
	}
	matrix, err := formats.ReadSymmetricMatrix(source, "")
	if err != nil {
		t.Fatal(err)
	}
	result, err := prove.PSD(t.Context(), matrix, prove.Options{})
	if err != nil || result.Proved.Claim().Status != "proved" {
		t.Errorf("got %+v, %v", result, err)
	}
}
