package conic

import (
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/verify"
)

// conicProgram reads the sections of a CBF file, written with | for the end of a line.
func conicProgram(t *testing.T, sections string) *certificates.ConicProblem {
	t.Helper()
	source, err := formats.NewSource("f", strings.NewReader(strings.ReplaceAll("VER|3|OBJSENSE|"+sections, "|", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	program, err := formats.ReadCBF(source)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestProgramInBothForms(t *testing.T) {
	for name, c := range map[string]struct{ sections, want string }{
		"no variables":     {"MIN|OBJBCOORD|2.5", "5/2"},
		"zero variable":    {"MAX|VAR|1 1|L= 1|OBJACOORD|1|0 7|OBJBCOORD|1", "1"},
		"nonpositive":      {"MIN|VAR|1 1|L- 1|CON|2 2|F 1|L+ 1|OBJACOORD|1|0 2|ACOORD|2|0 0 9|1 0 1|BCOORD|1|1 3", "-6"},
		"rotated variable": {"MIN|VAR|3 1|QR 3|CON|2 1|L= 2|OBJACOORD|1|0 1|ACOORD|2|0 1 1|1 2 1|BCOORD|2|0 -3|1 -2", "2/3"},
		"rotated rows":     {"MAX|VAR|1 1|F 1|CON|3 1|QR 3|OBJACOORD|1|0 1|ACOORD|1|2 0 1|BCOORD|2|0 9|1 2", "6"},
		"matrix variable":  {"MAX|PSDVAR|1|2|CON|2 1|L= 2|OBJFCOORD|1|0 1 0 1|FCOORD|2|0 0 0 0 1|1 0 1 1 1|BCOORD|2|0 -4|1 -9", "12"},
		"matrix rows":      {"MAX|VAR|1 1|F 1|PSDCON|1|2|OBJACOORD|1|0 1|HCOORD|1|0 0 1 0 1|DCOORD|2|0 0 0 4|0 1 1 9", "6"},
		"cancelling":       {"MIN|VAR|1 1|F 1|CON|3 1|Q 3|OBJACOORD|1|0 1e9|OBJBCOORD|-5e9|ACOORD|1|0 0 1|BCOORD|2|1 3|2 4", "0"},
		"infeasible":       {"MIN|VAR|2 1|Q 2|CON|2 1|L= 2|ACOORD|2|0 0 1|1 1 1|BCOORD|2|0 -1|1 -2", "infeasible"},
		"unbounded":        {"MAX|VAR|3 1|Q 3|CON|1 1|L= 1|OBJACOORD|1|1 1|ACOORD|1|0 2 1|BCOORD|1|0 -1", "unbounded"},
		"empty with a ray": {"MIN|VAR|2 2|F 1|L+ 1|CON|1 1|L- 1|OBJACOORD|1|0 1|ACOORD|1|0 1 1|BCOORD|1|0 1", "infeasible"},
	} {
		for _, form := range []certificates.ConicForm{certificates.FormX, certificates.FormY} {
			t.Run(name+"/"+string(form), func(t *testing.T) {
				run := &programRun{program: conicProgram(t, c.sections), opts: asking(7)}
				result, err := run.attempt(t.Context(), form)
				if err != nil || !result.Complete {
					t.Fatalf("%v, %s", err, result.Reason)
				}
				if _, err := verify.Certificate(t.Context(), result.Certificate, verify.Options{}); err != nil {
					t.Fatal(err)
				}
				claim := result.Proved.Claim()
				value, isNumber := new(big.Rat).SetString(c.want)
				if isNumber && (!claim.Range().Reaches(7, false) || claim.Lower.Cmp(value) > 0 || claim.Upper.Cmp(value) < 0) ||
					!isNumber && string(claim.Status) != c.want {
					t.Errorf("want %s: %s", c.want, result.Proved.Statement())
				}
			})
		}
	}
}
