package sdp_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

const (
	// conicAtLeastTwo is the objective 3x + 1 with x − 2 ≥ 0, less its sense.
	conicAtLeastTwo = `"variables":[["free",1]],"constraints":[["nonnegative",1]],"terms":[
		[[-1,0,0],[-1,0,0],"1"],[[-1,0,0],[0,0,0],"3"],[[0,0,0],[-1,0,0],"-2"],[[0,0,0],[0,0,0],"1"]]`
	// conicEmpty asks for −1 ≥ 0, and has a ray: its variable is free and in the objective.
	conicEmpty = `"variables":[["free",1]],"constraints":[["nonnegative",1]],"terms":[
		[[-1,0,0],[0,0,0],"1"],[[0,0,0],[-1,0,0],"-1"]]`
	// conicGap minimises y₁ with a constraint that forces y₁ = 0, yet its (X) is weakly infeasible.
	conicGap = `"maximize":false,"variables":[["free",2]],"constraints":[["psd",2]],"terms":[
		[[-1,0,0],[0,1,1],"2"],[[0,0,0],[0,0,0],"1"],[[0,0,1],[0,1,1],"1"]]`
	conicMin, conicMax = `"maximize":false,`, `"maximize":true,`
)

func conicPoint(blocks ...string) string {
	return `{"face":null,"blocks":[{"values":["` + strings.Join(blocks, `"]},{"values":["`) + `"]}]}`
}

func checkConicText(t *testing.T, problem, form, witness, claim string) (verify.Proved, error) {
	t.Helper()
	parts := strings.Fields(claim + " null null")
	c, err := certificates.Decode(fmt.Appendf(nil,
		`{"format":"conecert/1","kind":"cbf","problem":{%s},"claim":{"status":%q,"lower":%s,"upper":%s},"witness":{"form":%q,"sdp":{%s}}}`,
		problem, parts[0], parts[1], parts[2], form, witness))
	if err != nil {
		t.Fatal(err)
	}
	return verify.Certificate(t.Context(), c, verify.Options{MaxMemory: 1e8})
}

func TestConicProves(t *testing.T) {
	for _, c := range []struct{ problem, form, witness, claim, says string }{
		{conicMin + conicAtLeastTwo, "y", `"y":["2"],"x":` + conicPoint("3"), `optimal "7" "7"`, "infimum of its objective is exactly 7"},
		{conicMin + conicAtLeastTwo, "x", `"y":["-3"],"x":` + conicPoint("2", "0"), `optimal "7" "7"`, "infimum of its objective is exactly 7"},
		{conicMin + conicAtLeastTwo, "x", `"y":["-3"]`, `bounded "7" null`, "at least 7 at every feasible point, if there is any"},
		{conicMax + conicAtLeastTwo, "y", `"y":["3"]`, `bounded "10" null`, "is feasible, and the supremum of its objective is at least 10"},
		{conicMax + conicAtLeastTwo, "y", `"y":["2"],"no_x":[["1"]]`, "unbounded", "unbounded above"},
		{conicMax + conicAtLeastTwo, "x", `"y":null,"x":` + conicPoint("2", "0") + `,"no_y_ray":` + conicPoint("1", "1"), "unbounded", "unbounded above"},
		{conicMax + conicAtLeastTwo, "x", `"y":null,"x":` + conicPoint("2", "0") + `,"no_y":[["1","1"]]`, "unbounded", "unbounded above"},
		{conicMin + conicEmpty, "y", `"y":null,"no_y_ray":` + conicPoint("1"), "infeasible", "no feasible point"},
		{conicMax + conicEmpty, "x", `"y":null,"no_x":[["-1"]]`, "infeasible", "no feasible point"},
	} {
		proved, err := checkConicText(t, c.problem, c.form, c.witness, c.claim)
		if err != nil || !strings.Contains(proved.Statement(), c.says) {
			t.Errorf("%s in form %s: got %q, %v", c.claim, c.form, proved.Statement(), err)
		}
	}
}

func TestConicRejectsFalseClaims(t *testing.T) {
	for name, c := range map[string]struct{ problem, form, witness, claim, says string }{
		"constant dropped":     {conicMin + conicAtLeastTwo, "y", `"y":["2"]`, `bounded null "6.999"`, "upper bound"},
		"other sense":          {conicMax + conicAtLeastTwo, "y", `"y":["2"]`, `bounded null "7"`, "upper bound"},
		"infeasible point":     {conicMin + conicAtLeastTwo, "y", `"y":["1.999"]`, `bounded null "7"`, "outside its cone"},
		"unknown form":         {conicMin + conicAtLeastTwo, "z", `"y":["2"]`, `bounded null "7"`, "form"},
		"ray as infeasibility": {conicMax + conicAtLeastTwo, "y", `"y":["2"],"no_x":[["1"]]`, "infeasible", "status"},
		"ray alone, form y":    {conicMax + conicEmpty, "y", `"y":null,"no_x":[["1"]]`, "unbounded", "without a feasible point"},
		"ray alone, form x":    {conicMax + conicEmpty, "x", `"y":null,"no_y_ray":` + conicPoint("1", "0"), "unbounded", "without a feasible point"},
		"chain as ray":         {conicGap, "y", `"y":["0","0"],"no_x":[["1","0"],["0","-1"]]`, "unbounded", "no ray"},
	} {
		if _, err := checkConicText(t, c.problem, c.form, c.witness, c.claim); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestConicDoesNotBuildAHugeReduction(t *testing.T) {
	_, err := checkConicText(t, conicMin+`"variables":[["psd",4000]],"constraints":[],"terms":[]`, "y", `"y":[]`, `bounded null "0"`)
	if !errors.Is(err, verify.ErrMemory) {
		t.Errorf("got %v", err)
	}
}

func TestConicRejectsEquationsThatAreOnlyAnnounced(t *testing.T) {
	_, err := checkConicText(t, conicMin+`"variables":[["nonnegative",100001]],"constraints":[],"terms":[]`, "y", `"x":{"face":[],"blocks":[]}`, `bounded "0" null`)
	if !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}

func TestConicWitnessOfKindProgramStandsAlone(t *testing.T) {
	const program = `"program":{"point":{"values":["2"],"denominator":"1"},"multipliers":{"values":["3"],"denominator":"1"}}`
	for witness, want := range map[string]error{
		program:                        nil,
		program + `,"form":"y"`:        verify.ErrRejected,
		program + `,"sdp":{"y":["1"]}`: verify.ErrRejected,
	} {
		c, err := certificates.Decode(fmt.Appendf(nil,
			`{"format":"conecert/1","kind":"cbf","problem":{%s},"claim":{"status":"optimal","lower":"7","upper":"7"},"witness":{%s}}`, conicMin+conicAtLeastTwo, witness))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := verify.Certificate(t.Context(), c, verify.Options{}); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", witness, err, want)
		}
	}
}

func TestConicAsAProgramKeepsEachSignCone(t *testing.T) {
	// The variable is in the first cone, and 1 less than it in the second.
	for _, c := range []struct {
		variable, constraint string
		x                    int64
		holds                bool
	}{
		{"zero", "free", 0, true}, {"zero", "free", 1, false}, {"zero", "free", -1, false},
		{"nonpositive", "free", -1, true}, {"nonpositive", "free", 1, false},
		{"free", "zero", 1, true}, {"free", "zero", 0, false}, {"free", "zero", 2, false},
		{"free", "nonpositive", 1, true}, {"free", "nonpositive", 2, false},
	} {
		certificate, err := certificates.Decode(fmt.Appendf(nil, `{"format":"conecert/1","kind":"cbf","claim":{"status":"bounded","upper":"0"},
"problem":{"maximize":false,"variables":[[%q,1]],"constraints":[[%q,1]],"terms":[[[0,0,0],[-1,0,0],"-1"],[[0,0,0],[0,0,0],"1"]]},
"witness":{"program":{"point":{"values":["%d"],"denominator":"1"}}}}`, c.variable, c.constraint, c.x))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := verify.Certificate(t.Context(), certificate, verify.Options{}); (err == nil) != c.holds {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// The first term is a constant of a constraint, or there is none. Neither is a constant of the objective.
func TestConicObjectiveMayBeEmpty(t *testing.T) {
	for _, terms := range []string{"", `[[0,0,0],[-1,0,0],"5"]`} {
		problem := conicMin + `"variables":[["free",1]],"constraints":[["nonnegative",1]],"terms":[` + terms + "]"
		if proved, err := checkConicText(t, problem, "y", `"y":["0"]`, `bounded null "0"`); err != nil {
			t.Errorf("%s: got %q, %v", terms, proved.Statement(), err)
		}
	}
}

func TestBadCliquesAreRejectedBeforeAFace(t *testing.T) {
	point := `"x":{"cliques":[[[0]],[[0]],[[0]]],"face":[],"blocks":[]}`
	if _, err := checkConicText(t, conicMin+conicAtLeastTwo, "y", point, `bounded "0" null`); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "cliques") {
		t.Errorf("got %v", err)
	}
}
