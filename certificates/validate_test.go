package certificates

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/exact"
)

// Each fault is "old → new", and is the only one in its problem. The checkers take a valid problem on trust.
func TestEachFaultOfAProblemIsRefused(t *testing.T) {
	const (
		matrix   = `{"rows":2,"cols":2,"entries":[[0,0,"1"],[0,1,"2"],[1,0,"2"],[1,1,"1"]]}`
		empty    = `{"rows":1,"cols":1,"entries":[]}`
		free     = `{"maximize":false,"constant":"0","costs":[],"variables":[{}],"rows":[]}`
		x        = `{"op":"variable","name":"x"}`
		compared = `{"left":` + x + `,"relation":"=","right":{"op":"number","number":"0"}}`
	)
	cone := func(name, weights string, entries int) string {
		return fmt.Sprintf(`"rows":[] → "rows":[],"cones":[{"cone":%q,"weights":[%s],"entries":[%s]}]`,
			name, weights, strings.Join(slices.Repeat([]string{`{"terms":[]}`}, entries), ","))
	}
	for _, c := range []struct {
		kind, problem string
		faults        []string
	}{
		{"psd", empty, []string{`1,"cols":1 → 0,"cols":0`, `1,"cols":1 → -1,"cols":-1`, `1,"cols":1 → 10000001,"cols":10000001`,
			`[] → [[-1,-1,"1"]]`, `[] → [[1,1,"1"]]`, `[] → [[0,0,"0"]]`, `[] → [[0,0,"1"],[0,0,"1"]]`}},
		{"psd", `{"rows":3,"cols":3,"entries":[]}`, []string{`[] → [[0,1,"1"]]`, `[] → [[0,1,"1"],[1,2,"1"],[2,0,"1"]]`,
			`[] → [[0,0,"1"],[0,1,"1"]]`, `[] → [[0,1,"1/2"],[1,0,"1/3"]]`, `[] → [[0,0,"1"],[1,0,"1"]]`}},
		{"eig", `{"matrix":` + matrix + `,"count":1,"smallest":false}`, []string{`"2" → "3"`, `"count":1 → "count":0`, `"count":1 → "count":3`}},
		{"trig", `{"matrix":` + empty + `}`, []string{`1,"cols":1 → 0,"cols":0`, `1,"cols":1 → 5001,"cols":5001`, `"cols":1 → "cols":2`}},
		{"trig", `{"matrix":` + matrix + `,"unit_diagonal":true}`, []string{matrix + ` → {"rows":2,"cols":2,"entries":[[0,1,"1"],[1,0,"1"]]}`}},
		{"trig-ray", `{"matrix":{"rows":1,"cols":1,"entries":[[0,0,"2"]]}}`, []string{`"2" → "1"`}},
		{"trig-claim", `{"claim":"two-faces"}`, []string{`two → three`}},
		{"conjecture", `{"method":"exact","n":3}`, []string{`exact → other`, `exact → all`, `3 → 100001`}},
		{"conjecture", `{"method":"exact","n":3,"shard":{"index":0,"count":2}}`, []string{`exact → modular`, `0 → -1`, `0 → 2`}},
		{"kissing", `{"dimension":2,"cos":"0"}`, []string{`2 → 0`, `2 → 10000001`, `"0" → "-1.1"`}},
		{"john-outer", `{"dimension":1,"points":[]}`, []string{`1 → 0`, `1 → 10000001`, `[] → [["1","2"]]`}},
		{"ellipsoid-polytope", `{"polytope":{"dimension":1,"rows":[]},"objective":["0","0"]}`, []string{`[] → [["1"]]`}},
		{"john-inner", `{"dimension":1,"rows":[]}`, []string{`1 → 0`, `1 → 10000001`}},
		{"maxcut", `{"vertices":3,"edges":[]}`, []string{`3 → -1`, `3 → 10000001`, `[] → [[-1,0]]`, `[] → [[1,1]]`, `[] → [[0,3]]`, `[] → [[0,1],[0,1]]`,
			`[] → [],"weights":["1"]`, `[] → [],"labels":["a"]`, `[] → [],"labels":["a","b","a"]`}},
		{"qubo", `{"variables":2,"terms":[]}`, []string{`[] → [[0,2,"1"]]`, `[] → [[1,0,"1"]]`, `[] → [],"constant":"0"`}},
		{"grothendieck", empty, []string{`[] → [[1,0,"1"]]`, `[] → [[0,1,"1"]]`}},
		{"max2sat", `{"variables":2,"clauses":[]}`, []string{`2 → -1`, `2 → 10000001`, `[] → [[-3,0,"1"]]`, `[] → [[0,3,"1"]]`, `[] → [[1,2,"-1"]]`}},
		{"sos", `{"variables":["x","y"],"polynomial":[["1",[0,1]]],"nonnegative":false}`, []string{`"1" → "0"`, `[0,1] → [1,0]`, `[0,1] → [-1,1]`, `[0,1] → [0,2]`,
			`[0,1] → [` + strings.Repeat("0,", exact.MaxDegree) + `0]`, `[0,1]] → [0,1]],["1",[0,1]]`, `"y" → "x"`}},
		{"minimize", `{"variables":["x"],"objective":[["2",[]]],"constraints":[{"polynomial":[["3",[]]],"equation":false}]}`, []string{`"x" → "+"`, `"2" → "0"`, `"3" → "0"`}},
		{"inequality", `{"variables":["x"],"claims":[` + compared + `],"hypotheses":[]}`, []string{
			`["x"] → ["x","+"]`, `["x"] → ["x","sqrt"]`, `["x"] → ["x","abs"]`, compared + ` → `, `"=" → "=="`,
			`"0" → "-1"`, `,"number":"0" → `, `"0" → "0","args":[` + x + `]`, `"0" → "0","name":"x"`, `"0" → "0","n":2`,
			`"name":"x" → "name":"x","args":[` + x + `]`, `"name":"x" → "name":"x","number":"1"`,
			x + ` → {"op":"power","n":2}`, x + ` → {"op":"power","n":-1,"args":[` + x + `]}`, x + ` → {"op":"power","n":10001,"args":[` + x + `]}`,
			x + ` → {"op":"root","n":2}`, x + ` → {"op":"root","n":1,"args":[` + x + `]}`, x + ` → {"op":"root","n":10001,"args":[` + x + `]}`,
			x + ` → {"op":"abs","args":[{"op":"other"}]}`, x + ` → ` + strings.Repeat(`{"op":"abs","args":[`, maxExpressionDepth) + x + strings.Repeat(`]}`, maxExpressionDepth)}},
		{"program", free, []string{`"costs":[] → "costs":[[0,"0"]]`, `"costs":[] → "costs":[[-1,"1"]]`, `"rows":[] → "rows":[{"terms":[[1,"1"]]}]`,
			cone("second-order", "", 0), cone("second-order", `"1"`, 1), cone("rotated", "", 1), cone("rotated", `"1"`, 2),
			cone("exponential", "", 4), cone("exponential", `"1"`, 3), cone("power", "", 1), cone("power", `"1","1"`, 1), cone("power", `"0"`, 1),
			cone("psd", "", 0), cone("psd", "", 2), cone("psd", `"1"`, 1),
			strings.Replace(cone("psd", "", 1), `"terms":[]`, `"terms":[[1,"1"]]`, 1), strings.Replace(cone("psd", "", 1), `"terms":[]`, `"terms":[],"constant":"0"`, 1)}},
		{"program", `{"maximize":false,"constant":"0","costs":[],"quadratic":[[1,1,"1"]],"variables":[{},{},{}],"rows":[]}`, []string{
			`[1,1, → [-1,1,`, `[1,1, → [1,0,`, `[1,1, → [1,3,`, `"1" → "0"`, `"1"] → "1"],[1,1,"1"]`, `"1"] → "1"],[0,2,"1"]`}},
		{"program-audit", `{"program":` + free + `,"tolerance":"1","x":["0"]}`, []string{`"1" → "-1"`, `"costs":[] → "costs":[[1,"1"]]`}},
		{"audit", `{"program":{"blocks":[["psd",1]],"c":[],"entries":[]},"tolerance":"1","y":[],"x":[]}`, []string{
			`psd → free`, `"1" → "-1"`, `"y":[] → "y":["1"]`, `"x":[] → "x":[[0,1,0,0,"1"]]`, `"entries":[] → "entries":[[1,0,0,0,"1"]]`}},
		{"determinant", `{"variables":0,"blocks":[["psd",1]],"entries":[[0,0,0,0,"1"]]}`, []string{`psd → nonnegative`, `:0 → :-1`}},
		{"cbf", `{"maximize":false,"variables":[["psd",2]],"constraints":[],"terms":[[[-1,0,0],[0,0,1],"1"]]}`, []string{`[0,0,1] → [0,-1,1]`}},
		{"uncertain", `{"uncertainty":"0.1","matrix":{"size":1,"entries":[]},"numbers":[]}`, []string{`"uncertainty":"0.1", → `, `0.1 → 0`, `0.1 → -1`}},
		{"symbolic", `{"matrix":{"size":2,"entries":[]},"numbers":[]}`, []string{`"matrix" → "uncertainty":"1","matrix"`, `"matrix" → "weights":[["1"]],"matrix"`,
			`2 → 0`, `2 → 2,"count":-1`, `2 → 2,"count":3`, `2 → 2,"smallest":true`, `[] → [[1,0,"1"]]`,
			`[]},"numbers":[] → [[0,0,"2"]]},"numbers":[[0,"pi","0"]]`, `[]},"numbers":[] → [[0,0,"1"]]},"numbers":[[0,"1","1"]]`}},
		{"symbolic", `{"cbf":{"maximize":false,"variables":[["free",1]],"constraints":[],"terms":[]},"numbers":[]}`, []string{
			`free → other`, `"numbers" → "weights":[["1"]],"numbers"`, `["free",1] → ["psd",5000],["exponential",3]`}},
		{"symbolic", `{"cbf":{"maximize":false,"variables":[["second-order",2],["dual-power",2]],"constraints":[],"terms":[]},"weights":[["1"]],"numbers":[]}`, nil},
	} {
		if err := validate(t, c.kind, c.problem); err != nil {
			t.Errorf("%s: %v", c.problem, err)
		}
		for _, fault := range c.faults {
			old, replacement, _ := strings.Cut(fault, " → ")
			if validate(t, c.kind, strings.Replace(c.problem, old, replacement, 1)) == nil {
				t.Errorf("%s passes with %.200s", c.kind, fault)
			}
		}
	}
}

func validate(t *testing.T, kind, problem string) error {
	t.Helper()
	body := reflect.New(bodyTypes[kind]).Interface().(Body)
	if err := (&decoder{data: []byte(problem)}).document(part(body, "Problem")); err != nil {
		t.Fatalf("%.200s: %v", problem, err)
	}
	return body.Validate()
}

// A monomial could not tell one more variable from the first.
func TestTheVariablesHaveALimit(t *testing.T) {
	names := make([]string, exact.MaxVariables+1)
	for k := range names {
		names[k] = fmt.Sprint("x", k)
	}
	if validateVariables(names[1:]) != nil || validateVariables(names) == nil {
		t.Errorf("the limit is not at %d variables", exact.MaxVariables)
	}
}

// No file can hold these faults, but a caller can build them.
func TestAProblemThatLacksANumberIsRefused(t *testing.T) {
	one, missing := big.NewRat(1, 1), []*big.Rat{nil}
	sdp := SDPProblem{Blocks: []Block{{ConePSD, 1}}, Costs: []*big.Rat{one}, Entries: []SDPEntry{{Matrix: 1, Value: one}}}
	variable, row := ProgramProblem{Constant: one, Variables: make([]ProgramVariable, 1)}, ProgramProblem{Constant: one, Rows: make([]ProgramRow, 1)}
	for k, problem := range []interface{ Validate() error }{
		&Audit{Problem: AuditProblem{Program: sdp, Tolerance: one, Y: missing}},
		&Graph{Vertices: 2, Edges: []Edge{{0, 1}}, Weights: missing},
		&PointSet{Dimension: 1, Points: [][]*big.Rat{missing}},
		&LinearProgram{Polytope: Polytope{Dimension: 1}, Objective: []*big.Rat{one, nil}},
		&ProgramProblem{},
		&ProgramProblem{Constant: one, Variables: variable.Variables, Quadratic: make([]QuadraticTerm, 1)},
		&ProgramAudit{Problem: ProgramAuditProblem{Program: variable, Tolerance: one, X: missing}},
		&ProgramAudit{Problem: ProgramAuditProblem{Program: row, Tolerance: one, Y: missing}},
	} {
		if problem.Validate() == nil {
			t.Errorf("problem %d passes", k)
		}
	}
	if _, err := sdp.Restrict([]FacePart{{Cone: ConePSD, Basis: []exact.Vector{{{}}}}}, 0); err == nil {
		t.Error("a face that lacks a number passes")
	}
}

func TestNothingIsDerivedFromWhatIsMalformed(t *testing.T) {
	p := &SDPProblem{Blocks: []Block{{ConePSD, 1}}, Entries: []SDPEntry{{Block: 1, Value: big.NewRat(1, 1)}}}
	_, decomposed := p.Decompose(nil, 0)
	_, restricted := p.Restrict([]FacePart{{Cone: ConePSD}}, 0)
	if decomposed == nil || restricted == nil {
		t.Errorf("an entry in no block gives %v and %v", decomposed, restricted)
	}
	g := &Graph{Weights: []*big.Rat{new(big.Rat)}}
	if g.Weight(-1) != nil || g.Weight(1) != nil || (&Matrix{Rows: -1}).Dense() != nil {
		t.Error("what does not exist has a value")
	}
	if got := (&ConicProblem{Terms: []ConicTerm{{Constraint: ConicPlace{Block: -1}, Variable: ConicPlace{Block: -1}}}}).Objective(FormX, Range{Lower: new(big.Rat)}); got.Upper.Sign() != 0 {
		t.Errorf("a missing constant gives %v", got)
	}
	if got := (Expression{Op: OpSum, Args: []Expression{{Op: OpVariable, Name: "x"}, {Op: OpNegative}}}).String(); !strings.HasPrefix(got, "x") {
		t.Errorf("a sum with an empty part is spelled %q", got)
	}
	if Complete(&struct{ SDP }{}) == nil {
		t.Error("a body of another package is complete")
	}
}
