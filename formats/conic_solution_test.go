package formats

import (
	"strings"
	"testing"
)

const (
	cleanSolution = "0.5 -2\n1 1 1 1 1\n1 1 1 2 0.25\n1 2 2 2 3\n2 1 2 2 4\n2 2 1 1 5\n2 2 2 2 0\n"
	sdpaSolution  = `SDPA start at [some day]
xPrint       = %+8.3e
xVec =
{+5.000e-01,-2.000e+00}
xMat =
{
{ {+1.000e+00,+2.500e-01 },
  {+2.500e-01,+0.000e+00 }   }
{+0.000e+00,+3.000e+00}
}
yMat =
{
{ {+0.000e+00,+0.000e+00 },
  {+0.000e+00,+4.000e+00 }   }
{+5.000e+00,+0.000e+00}
}
    main loop time = 0.001
`
)

func TestSolutionFormatsAgree(t *testing.T) {
	problem := mustReadSDPA(t, "f", cleanSDPA, "")
	for _, text := range []string{cleanSolution, sdpaSolution, "5e-1 -2.0e+00  \n2 2 1 1 5 \n2 1 2 2 4\n1 2 2 2 3\n1 1 2 1 .25\n1 1 1 1 1\n"} {
		for name, saved := range savedForms(t, text) {
			solution, err := ReadSolution(sourceOf(t, name, saved), problem, "")
			var got strings.Builder
			if err == nil {
				err = WriteSolution(&got, problem, solution)
			}
			if err != nil || got.String() != cleanSolution {
				t.Errorf("%s: got %v and\n%s", name, err, got.String())
			}
		}
	}
}

func TestSolutionNotesNameTheParameter(t *testing.T) {
	problem := mustReadSDPA(t, "f", cleanSDPA, "")
	withoutX, _, _ := strings.Cut(sdpaSolution, "yMat")
	for text, want := range map[string]string{
		sdpaSolution:                     "only 4 digits; for all of them, set xPrint, XPrint, YPrint to %+.17e",
		withoutX + "yMat = \nNOPRINT\n":  "yMat is NOPRINT; to use it, set YPrint",
		"0.5 -2\n1 1 2 2 1\n2 1 1 1 1\n": "omits a diagonal block",
		"0.5 -2\n":                       "holds no X",
		strings.ReplaceAll(sdpaSolution, "0e", "00000000000e"): "",
	} {
		src := sourceOf(t, "f", text)
		_, err := ReadSolution(src, problem, "")
		if got := strings.Join(src.Notes(), "\n"); err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestSolutionRefusals(t *testing.T) {
	problem := mustReadSDPA(t, "f", cleanSDPA, "")
	changed := func(old, new string) string { return strings.Replace(sdpaSolution, old, new, 1) }
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"1 2 3\n", 1, "y has 3 values, but the problem has 2"},
		{"nan nan\n", 1, "nan"},
		{"-nan 1\n", 1, "nan"},
		{"1 2\n3 1 1 1 1\n", 2, "outside 1..2"},
		{"1 2\n1 3 1 1 1\n", 2, "block number is 3"},
		{"1 2\n1 1 1 3 1\n", 2, "block 1"},
		{"1 2\n1 2 1 2 1\n", 2, "diagonal block"},
		{"1 2\n1 1 1 1\n", 2, "has 4"},
		{"1 2\n2 1 1 2 1\n2 1 2 1 2\n", 3, "block 1 of X"},
		{"1 2\n1 1 2 2 1\n2 2 1 1 1\n", 0, "block 2 has size 2 in the problem, but 1"},
		{"CSDP 6.2.0\nIter: 0\n", 0, "not a solution file"},
		{changed("{+5.000e-01,-2.000e+00}", "NOPRINT"), 4, "xPrint"},
		{changed(",-2.000e+00", ""), 4, "y has 1 value"},
		{changed("+3.000e+00", "1,2"), 9, "block 2 has size 2 in the problem, but xMat has a row of 3"},
		{changed("{+0.000e+00,+3.000e+00}\n", ""), 9, "ends before"},
		{changed("+3.000e+00}", "3}\n{1}"), 10, "goes on"},
		{sdpaSolution[:strings.Index(sdpaSolution, "{+5.000e+00")], 14, "yMat is complete"},
	} {
		_, err := ReadSolution(sourceOf(t, "f", c.text), problem, "")
		wantError(t, err, c.line, c.cause)
	}
}

func TestSolutionOfDSDPWithADisplacedBlockGivesY(t *testing.T) {
	const three = "2\n1 2 1 1 1\n1 2 2 2 1\n1 2 3 3 1\n2 2 3 3 1\n"
	for sizes, text := range map[string]string{"-1 2": "2\n1 2 1 1 1\n2 2 1 1 1\n", "-3 3": three, "-3 2": three} {
		problem := mustReadSDPA(t, "f.dat-s", "1\n2\n"+sizes+"\n1\n", "")
		got, err := ReadSolution(sourceOf(t, "f", text), problem, "")
		if err != nil || got.Y[0].RatString() != "2" || got.X != nil || got.Z != nil {
			t.Errorf("%s: got %v, %v", sizes, got, err)
		}
	}
	problem := mustReadSDPA(t, "f.dat-s", "1\n2\n-3 2\n1\n", "")
	for _, text := range []string{three + "1 1 3 3 1\n", "2\n2 2 1 3 1\n"} {
		_, err := ReadSolution(sourceOf(t, "f", text), problem, "")
		wantError(t, err, 0, "block 2 has size 2 in the problem, but 3")
	}
}
