package program_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify"
	"github.com/conecert/conecert/verify/internal/program"
	"github.com/conecert/conecert/verify/internal/proof"
)

// outcome checks a witness, and words what it proves.
func outcome(t *testing.T, problem, witness string) string {
	t.Helper()
	c, err := certificates.Decode(fmt.Appendf(nil,
		`{"format":"conecert/1","kind":"program","problem":{%s},"claim":{"status":"optimal","lower":"0","upper":"0"},"witness":{%s}}`, problem, witness))
	if err != nil {
		t.Fatal(err)
	}
	proved, err := verify.Witness(t.Context(), c.Body, verify.Options{MaxMemory: 1e9})
	if errors.Is(err, verify.ErrRejected) {
		return "rejected"
	} else if err != nil {
		t.Fatal(err)
	}
	claim := proved.Claim()
	return strings.ReplaceAll(fmt.Sprint(claim.Status, " ", exact.Format(claim.Lower), " ", exact.Format(claim.Upper)), "<nil>", "-")
}

// near spells a part of a witness, with values over a denominator, and more keys.
func near(key, values string, denominator int, more ...string) string {
	list := `"` + strings.ReplaceAll(values, " ", `","`) + `"`
	if values == "" {
		list = ""
	}
	return fmt.Sprintf(`%q:{"values":[%s],"denominator":"%d"%s}`, key, list, denominator, strings.Join(append([]string{""}, more...), ","))
}

const (
	minimum, maximum = `"maximize":false,`, `"maximize":true,`
	// linear is 1 + x + 2y with x + 3y = 1, 0 ≤ x ≤ 1/2 and y ≥ 0.
	linear = `"constant":"1","costs":[[0,"1"],[1,"2"]],"variables":[{"lower":"0","upper":"0.5"},{"lower":"0"}],
		"rows":[{"terms":[[0,"1"],[1,"3"]],"lower":"1","upper":"1"}]`
	// twice is x + y with the free variables in x + y = 1 and 2x + 2y = 2.
	twice = minimum + `"constant":"0","costs":[[0,"1"],[1,"1"]],"variables":[{},{}],
		"rows":[{"terms":[[0,"1"],[1,"1"]],"lower":"1","upper":"1"},{"terms":[[0,"2"],[1,"2"]],"lower":"2","upper":"2"}]`
	// quadratic is x² + xy + y² − 3x, least at (2, −1).
	quadratic = `"constant":"0","costs":[[0,"-3"]],"quadratic":[[0,0,"2"],[0,1,"1"],[1,1,"2"]],"variables":[{},{}],"rows":[]`
	// empty has x ≥ 1 and x ≤ 0 as rows.
	empty = minimum + `"constant":"0","costs":[[0,"1"]],"variables":[{}],"rows":[{"terms":[[0,"1"]],"lower":"1"},{"terms":[[0,"1"]],"upper":"0"}]`
	// open is −x with y ≥ 0 and x − y ≤ 1.
	open = `"constant":"0","costs":[[0,"-1"]],"variables":[{},{"lower":"0"}],"rows":[{"terms":[[0,"1"],[1,"-1"]],"upper":"1"}]`
	// matrix is x with [[1, x + 1], [x + 1, 1]] ⪰ 0, least at −2.
	matrix = minimum + `"constant":"0","costs":[[0,"1"]],"variables":[{}],"rows":[],
		"cones":[{"cone":"psd","entries":[{"terms":[],"constant":"1"},{"terms":[[0,"1"]],"constant":"1"},{"terms":[],"constant":"1"}]}]`
)

func core(forms, floors, unknowns, scales string) string {
	return fmt.Sprintf(`"core":{"forms":[%s],"floors":[%s],"unknowns":[%s],"scales":[%s]}`, forms, floors, unknowns, scales)
}

func TestWitnesses(t *testing.T) {
	const singular = `"constant":"0","costs":[],"quadratic":[[0,0,"1"],[0,1,"2"],[1,1,"4"]],"variables":[{},{}],"rows":[]`
	saddle, flat := strings.Replace(singular, `"4"`, `"3"`, 1), near("multipliers", "0 0", 1)
	dependent := func(row int, combination string) string {
		return fmt.Sprintf(`,"convexity":{"dependent":[{"equation":%d,"combination":[%s]}]}`, row, combination)
	}
	const solveY, follows = `"solved":[[0,1]]`, `"dependent":[{"equation":1,"combination":[[0,"2"]]}]`
	optimum := near("multipliers", "2 -1", 1)
	for _, c := range []struct{ name, problem, witness, want string }{
		{"an exact pair", minimum + linear, near("point", "0 1", 3) + "," + near("multipliers", "2", 3), "optimal 5/3 5/3"},
		{"a maximum", maximum + linear, near("point", "3 1", 6) + "," + near("multipliers", "-2", 3), "optimal 11/6 11/6"},
		{"no witness", minimum + linear, "", "unproved - -"},
		{"a point off its equation", minimum + linear, near("point", "0 33", 100), "rejected"},
		{"a point past its upper bound", minimum + linear, near("point", "1 0", 1), "rejected"},
		{"a point below its lower bound", minimum + linear, near("point", "-2 1", 1), "rejected"},
		{"too few values", minimum + linear, near("point", "0", 1), "rejected"},
		{"too many values", minimum + linear, near("point", "0 1 0", 3), "rejected"},
		{"a negative denominator", minimum + linear, near("point", "0 -1", -3), "rejected"},
		{"a zero denominator", minimum + linear, near("point", "0 0", 0), "rejected"},
		{"a reduced cost of the wrong sign", minimum + linear, near("multipliers", "1", 1), "rejected"},
		{"a boxed variable takes either sign", maximum + linear, near("multipliers", "-2", 1), "bounded - 3"},
		{"an upper bound alone", minimum + `"constant":"0","costs":[[0,"-1"]],"variables":[{"upper":"-3"}],"rows":[]`, near("multipliers", "", 1), "bounded 3 -"},
		{"a reduced cost that is a fraction", minimum + `"constant":"0","costs":[[0,"1/3"]],"variables":[{"lower":"2"}],"rows":[]`, near("multipliers", "", 1), "bounded 2/3 -"},

		{"a pivot", minimum + linear, near("point", "0 0", 100, solveY), "bounded - 1.68"},
		{"a pivot that leaves its bounds", minimum + linear, near("point", "0 0", 100, `"solved":[[0,0]]`), "rejected"},
		{"a target outside the row's bounds", minimum + linear, near("point", "0 0", 100, solveY, `"targets":[[0,"0.9"]]`), "rejected"},
		{"a target of no form", minimum + linear, near("point", "0 1", 3, `"targets":[[1,"0.9"]]`), "rejected"},
		{"a form solved twice", minimum + linear, near("point", "0 0", 100, `"solved":[[0,1],[0,1]]`), "rejected"},
		{"a pivot that spoils an earlier equation", twice, near("point", "0 0", 1, `"solved":[[0,1],[1,0]]`), "rejected"},
		{"a pivot that its form lacks", minimum + `"constant":"0","costs":[],"variables":[{},{}],"rows":[{"terms":[[0,"1"]],"lower":"1"}]`, near("point", "0 0", 1, solveY), "rejected"},
		{"a pivot out of range", minimum + linear, near("point", "0 0", 100, `"solved":[[0,2]]`), "rejected"},
		{"a pivot of no form", minimum + linear, near("point", "0 0", 100, `"solved":[[1,1]]`), "rejected"},
		{"a pivot of a negative form", minimum + linear, near("point", "0 0", 100, `"solved":[[-1,1]]`), "rejected"},
		{"a negative pivot", minimum + linear, near("point", "0 0", 100, `"solved":[[0,-1]]`), "rejected"},
		{"a target of a negative form", minimum + linear, near("point", "0 1", 3, `"targets":[[-1,"1"]]`), "rejected"},

		{"a core", minimum + linear, near("point", "0 33", 100, core("0", `"9"`, "1", "0")), "bounded - 1.7"},
		{"a scaled core", minimum + linear, near("point", "0 33", 100, core("0", `"36"`, "1", "1")), "bounded - 1.7"},
		{"a floor too high", minimum + linear, near("point", "0 33", 100, core("0", `"9.01"`, "1", "0")), "rejected"},
		{"a floor of zero", minimum + linear, near("point", "0 33", 100, core("0", `"0"`, "1", "0")), "rejected"},
		{"a negative floor", minimum + linear, near("point", "0 33", 100, core("0", `"-1"`, "1", "0")), "rejected"},
		{"a missing floor", minimum + linear, near("point", "0 33", 100, core("0", ``, "1", "0")), "rejected"},
		{"a missing scale", minimum + linear, near("point", "0 33", 100, core("0", `"9"`, "1", "")), "rejected"},
		{"a negative scale", minimum + linear, near("point", "0 33", 100, core("0", `"1"`, "1", "-1")), "rejected"},
		{"a huge scale", minimum + linear, near("point", "0 33", 100, core("0", `"1"`, "1", "2000000000")), "rejected"},
		{"an unknown counted twice", minimum + linear, near("point", "0 33", 100, core("0", `"9"`, "1,1", "0,0")), "rejected"},
		{"an unknown out of range", minimum + linear, near("point", "0 33", 100, core("0", `"9"`, "2", "0")), "rejected"},
		{"a negative unknown", minimum + linear, near("point", "0 33", 100, core("0", `"9"`, "-1", "0")), "rejected"},
		{"a core of no form", minimum + linear, near("point", "0 33", 100, core("1", `"9"`, "1", "0")), "rejected"},
		{"a core that moves a variable at its bound", minimum + linear, near("point", "0 33", 100, core("0", `"9"`, "0,1", "0,0")), "rejected"},
		{"a core of dependent equations", twice, near("point", "0 0", 1, core("0,1", `"0.001","0.001"`, "0,1", "0,0")), "rejected"},
		{"a pivot that spoils the core", twice, near("point", "0 0", 1, core("0", `"1"`, "0", "0"), `"solved":[[1,1]]`), "rejected"},

		{"a dependent equation", twice, near("point", "50 49", 100, core("0", `"1"`, "0", "0"), follows), "bounded - 1.01"},
		{"one that is not listed", twice, near("point", "50 49", 100, core("0", `"1"`, "0", "0")), "rejected"},
		{"a wrong combination", twice, near("point", "50 49", 100, core("0", `"1"`, "0", "0"), strings.Replace(follows, `"2"`, `"1"`, 1)), "rejected"},
		{"one that contradicts", strings.ReplaceAll(twice, `er":"2"`, `er":"3"`), near("point", "0 0", 1, solveY, follows), "rejected"},
		{"one that depends on itself", twice, near("point", "0 0", 1, `"dependent":[{"equation":0,"combination":[[0,"1"]]},{"equation":1,"combination":[[1,"1"]]}]`), "rejected"},
		{"one that does not exist", twice, near("point", "1 0", 1, `"dependent":[{"equation":2,"combination":[]}]`), "rejected"},
		{"a negative one", twice, near("point", "1 0", 1, `"dependent":[{"equation":-1,"combination":[]}]`), "rejected"},
		{"one that depends on no form", twice, near("point", "1 0", 1, `"dependent":[{"equation":1,"combination":[[2,"1"]]}]`), "rejected"},
		{"one that depends on a negative form", twice, near("point", "1 0", 1, `"dependent":[{"equation":1,"combination":[[-1,"1"]]}]`), "rejected"},

		{"a quadratic", minimum + quadratic, near("point", "2 -1", 1) + "," + optimum, "optimal -3 -3"},
		{"a wrong w", minimum + quadratic, near("multipliers", "2 0", 1), "rejected"},
		{"an enclosed w", minimum + quadratic, near("multipliers", "20 -9", 10, core("0,1", `"0.9","0.9"`, "0,1", "0,0")), "bounded -5.89 -"},
		{"a stationary point of a concave objective", maximum + quadratic, optimum, "rejected"},
		{"a point needs no convexity", maximum + quadratic, near("point", "2 -1", 1), "bounded -3 -"},
		{"an order", minimum + quadratic, optimum + `,"convexity":{"order":[1,0]}`, "bounded -3 -"},
		{"a dependent row of Q", minimum + singular, flat + dependent(1, `[0,"2"]`), "bounded 0 -"},
		{"a row of Q that depends on a later one", minimum + singular, flat + dependent(0, `[1,"1/2"]`), "bounded 0 -"},
		{"a dependent row of a concave Q", maximum + singular, flat + dependent(1, `[0,"2"]`), "rejected"},
		{"a row of Q that is not its combination", minimum + saddle, flat + dependent(1, `[0,"2"]`), "rejected"},
		{"a row of Q that is not zero", minimum + saddle, flat + dependent(1, ""), "rejected"},
		{"a row of Q that depends on itself", minimum + saddle, flat + dependent(1, `[1,"1"]`), "rejected"},
		{"a row of Q that does not exist", minimum + singular, flat + dependent(2, ""), "rejected"},
		{"a combination of rows that do not exist", minimum + singular, flat + dependent(1, `[-1,"1"]`), "rejected"},
		{"rows of Q that depend on each other", maximum + singular,
			flat + `,"convexity":{"dependent":[{"equation":1,"combination":[[0,"2"]]},{"equation":0,"combination":[[1,"1/2"]]}]}`, "rejected"},

		{"infeasible", empty, near("farkas", "1 -1", 1), "infeasible - -"},
		{"Farkas multipliers of zero", empty, near("farkas", "0 0", 1), "rejected"},
		{"Farkas multipliers of the wrong signs", strings.Replace(empty, `"lower":"1"`, `"lower":"-1"`, 1), near("farkas", "-1 1", 1), "rejected"},
		{"crossed bounds", minimum + `"constant":"0","costs":[],"variables":[{"lower":"1","upper":"0"}],"rows":[]`, near("farkas", "", 1), "infeasible - -"},
		{"crossed sides", minimum + `"constant":"0","costs":[],"variables":[{}],"rows":[{"terms":[[0,"1"]],"lower":"1","upper":"0"}]`, near("farkas", "0", 1), "infeasible - -"},
		{"equal bounds", minimum + linear, near("farkas", "0", 1), "rejected"},

		{"unbounded", minimum + open, near("point", "0 0", 1) + "," + near("ray", "1 1", 1), "unbounded - -"},
		{"a ray alone", minimum + open, near("ray", "1 1", 1), "rejected"},
		{"a ray that leaves a row", minimum + open, near("point", "0 0", 1) + "," + near("ray", "1 0", 1), "rejected"},
		{"a level ray", minimum + open, near("point", "0 0", 1) + "," + near("ray", "0 1", 1), "rejected"},
		{"a ray the wrong way", maximum + open, near("point", "0 0", 1) + "," + near("ray", "1 1", 1), "rejected"},
		{"a ray along which Q is flat", minimum + `"quadratic":[[1,1,"2"]],` + strings.Replace(open, `"upper":"1"`, `"lower":"0"`, 1),
			near("point", "0 0", 1) + "," + near("ray", "1 0", 1), "unbounded - -"},
		{"a ray that curves up", minimum + quadratic, near("point", "0 0", 1) + "," + near("ray", "1 0", 1), "rejected"},

		{"a matrix", matrix, near("point", "-2", 1) + "," + near("multipliers", "1 1 1", 2), "optimal -2 -2"},
		{"a matrix that is not PSD", matrix, near("point", "-201", 100), "rejected"},
		{"multipliers that are not PSD", matrix, near("multipliers", "0 1 1", 2), "rejected"},
		{"an entry off the diagonal counted once", matrix, near("multipliers", "1 1 1", 1), "rejected"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := outcome(t, c.problem, c.witness); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// One long denominator is shared out to a hundred numbers, which nothing before has counted.
func TestALongDenominatorIsRefusedForMemoryAlone(t *testing.T) {
	const n = 100
	p := &certificates.ProgramProblem{Constant: new(big.Rat), Variables: make([]certificates.ProgramVariable, n), Rows: make([]certificates.ProgramRow, 1)}
	point := &certificates.NearPoint{Denominator: big.NewInt(1), Core: &certificates.NearCore{Forms: []int{0}, Floors: []*big.Rat{big.NewRat(1, 1)}, Scales: make([]int, n)}}
	for j := range n {
		value := exact.Pow10(-9999 * (j / (n - 1)))
		p.Quadratic = append(p.Quadratic, certificates.QuadraticTerm{Row: j, Col: j, Value: value})
		p.Rows[0].Terms = append(p.Rows[0].Terms, exact.Term{Index: j, Value: value})
		point.Values, point.Core.Unknowns = append(point.Values, new(big.Int)), append(point.Core.Unknowns, j)
	}
	multipliers := &certificates.NearPoint{Denominator: big.NewInt(1), Values: append(point.Values, new(big.Int))}
	for name, w := range map[string]*certificates.ProgramWitness{"the core": {Point: point}, "Q": {Multipliers: multipliers}} {
		if _, err := program.Claim(t.Context(), p, w, proof.Env{Options: proof.Options{MaxMemory: 2e5}}); !errors.Is(err, proof.ErrMemory) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
