package audit_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
	checker "github.com/conecert/conecert/verify/internal/audit"
	"github.com/conecert/conecert/verify/internal/proof"
)

// The program is max 2X₁₂ with X₁₁ = X₂₂ = 1 and a slack s = 3, of value 2. Its errors are scaled by 4, and y's by 2.
const program = `{"blocks":[["psd",2],["nonnegative",1]],"c":["1","1","3"],"entries":[[0,0,0,1,"1"],[1,0,0,0,"1"],[2,0,1,1,"1"],[3,1,0,0,"1"]]}`

type audit struct{ tolerance, y, x, witness, claim string }

func pointX(x11, x12, x22, s string) string {
	return fmt.Sprintf(`[[0,0,0,0,%q],[0,0,0,1,%q],[0,0,1,1,%q],[0,1,0,0,%q]]`, x11, x12, x22, s)
}

func (a audit) check(t *testing.T, opts verify.Options) (verify.Proved, error) {
	t.Helper()
	return verify.Certificate(t.Context(), a.decode(t), opts)
}

func (a audit) decode(t *testing.T) *certificates.Certificate {
	t.Helper()
	c, err := certificates.Decode(fmt.Appendf(nil, `{"format":"conecert/1","kind":"audit","claim":%s,
		"problem":{"program":%s,"tolerance":%q,"y":%s,"x":%s},"witness":%s}`, a.claim, program, a.tolerance, a.y, a.x, a.witness))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func (a audit) with(old, replacement string) audit {
	replace := func(text string) string { return strings.Replace(text, old, replacement, 1) }
	return audit{replace(a.tolerance), replace(a.y), replace(a.x), replace(a.witness), replace(a.claim)}
}

var (
	optimal = audit{"0", `["1","1","0"]`, pointX("1", "1", "1", "3"), `{"x":{},"z":{}}`,
		`{"status":"proved","lower":"2","upper":"2","pair":{"y":{"value":"2","feasible":true,"negativity":{"lower":"0","upper":"0"}},
		"x":{"value":"2.0","feasible":true,"negativity":{"lower":"0","upper":"0"}},"residual":{"lower":"0","upper":"0"},"gap":{"lower":"0","upper":"0"}}}`}
	// X has the eigenvalue −0.2 and misses the equations by (0, 0, 0.4); Z has −0.1; the gap is 0.6/5.2.
	flawed = audit{"3/26", `["0.9","0.9","0"]`, pointX("1", "1.2", "1", "3.4"),
		`{"x":{"shift":"0.2","vector":[[0,"1"],[1,"-1"]]},"z":{"shift":"0.1","block":0,"vector":[[0,"3"],[1,"3"]]}}`,
		`{"status":"proved","lower":null,"upper":null,"pair":{"y":{"value":"1.8","feasible":false,"negativity":{"lower":"0.05","upper":"0.050"},"worst_block":0},
		"x":{"value":"2.4","feasible":false,"negativity":{"lower":"5e-2","upper":"1/20"},"worst_block":0 },
		"residual":{"lower":"0.0999","upper":"0.1001"},"gap":{"lower":"0.1153","upper":"0.1154"},"worst_equation":2}}`}
	// X misses the first equation by 0.01, and lies 0.5 inside the cone.
	inside = audit{"1", `["1","1","0"]`, pointX("1.01", "0.5", "1", "3"),
		`{"x":{},"z":{},"nearby":{"face":null,"blocks":[{"factor":[["1"],["1"]],"exponent":-1},{"values":["3"]}],"margin":"0.75"}}`,
		`{"status":"proved","lower":"0.5","upper":"2"}`}
	alone = audit{"0.05", flawed.y, "null", `{"x":{},"z":{"shift":"0.1","vector":[[0,"1"],[1,"1"]]}}`,
		`{"status":"proved","lower":null,"upper":null,"pair":{"y":{"value":"1.8","feasible":false,"negativity":{"lower":"0","upper":"1"},"worst_block":0}}}`}
	bare = flawed.with(flawed.claim, `{"status":"proved","lower":null,"upper":null}`)
)

func refuting(a audit) audit { return a.with(`"proved"`, `"refuted"`) }

func TestTrueClaimsPassAndAreWorded(t *testing.T) {
	for _, c := range []struct {
		audit
		says string
	}{
		{optimal, "all four DIMACS errors at most 0; both (X) and (Y) are feasible, and the value of each is exactly 2."},
		{optimal.with(`"lower":"2"`, `"lower":null`), "(Y) is feasible, and its value is at most 2."},
		{optimal.with(`"upper":"2"`, `"upper":null`), "(X) is feasible, and its value is at least 2."},
		{flawed, "all four DIMACS errors at most 3/26."},
		{refuting(flawed.with("3/26", "0.1")), "the DIMACS error gap above 0.1."},
		{refuting(flawed.with("3/26", "0.05")), "the DIMACS errors x_residual, gap above 0.05."},
		{refuting(flawed.with("3/26", "0.0499")), "errors y_negativity, x_negativity, x_residual, gap above 0.0499."},
		{inside, "lies in [0.5, 2]."},
		{alone, "the given y, judged without an X, has the DIMACS error y_negativity at most 0.05."},
		{bare.with(`"shift":"0.2"`, `"shift":"0.201"`), "at most 3/26."},
		{bare.with(`"shift":"0.2"`, `"orders":[[1,0],[]],"shift":"601/3000"`), "at most 3/26."},
	} {
		for _, method := range []verify.Method{verify.MethodAuto, verify.MethodBigFloat} {
			proved, err := c.check(t, verify.Options{Method: method})
			if err != nil || !strings.HasSuffix(proved.Statement(), c.says) {
				t.Errorf("want %q; got %q, %v", c.says, proved.Statement(), err)
			}
		}
	}
}

func TestFalseClaimsAreRejected(t *testing.T) {
	const trace = "00000000000000000000000000000000000000001"
	for name, c := range map[string]struct {
		audit
		cause string
	}{
		"a gap just past the tolerance":  {flawed.with("3/26", "0.11538461538461538"), "status refuted"},
		"an error just at the tolerance": {refuting(flawed), "status proved"},
		"y alone, just past it":          {alone.with("0.05", "0.04999999999999999999999"), "status refuted"},
		"a tolerance within the bracket": {alone.with(`"shift":"0.1"`, `"shift":"0.1001"`), "both sides"},
		"an X just outside the cone":     {optimal.with(`[0,0,0,1,"1"]`, `[0,0,0,1,"1.`+trace+`"]`), "not positive semidefinite"},
		"a negative slack variable":      {optimal.with(`[0,1,0,0,"3"]`, `[0,1,0,0,"-3"]`), "block 2"},
		"a y just outside the cone":      {optimal.with(`"0"]`, `"-0.`+trace+`"]`), "block 2"},
		"an X just off an equation":      {refuting(optimal.with(`[0,1,0,0,"3"]`, `[0,1,0,0,"3.`+trace+`"]`)), "lower bound"},
		"a shift too small":              {bare.with(`"shift":"0.2"`, `"shift":"0.19999999999999999999999"`), "not positive semidefinite"},
		"a negative shift":               {bare.with(`"shift":"0.2"`, `"shift":"-1"`), "not positive semidefinite"},
		"a shift too large":              {bare.with(`"shift":"0.2"`, `"shift":"0.2011"`), "0.5 %"},
		"a shift with no vector":         {optimal.with(`"x":{}`, `"x":{"shift":"1"}`), "negative"},
		"a vector in the null space":     {optimal.with(`"x":{}`, `"x":{"shift":"0","vector":[[0,"1"],[1,"-1"]]}`), "negative"},
		"a vector past its block":        {bare.with(`[1,"-1"]`, `[2,"-1"]`), "does not fit"},
		"a vector before its block":      {bare.with(`[1,"-1"]`, `[-1,"-1"]`), "does not fit"},
		"a block past the end":           {bare.with(`"block":0`, `"block":2`), "does not exist"},
		"a negative block":               {bare.with(`"block":0`, `"block":-1`), "does not exist"},
		"a bad order":                    {bare.with(`"block":0`, `"orders":[[0,0]]`), "permutation"},
		"a bound from an infeasible y":   {bare.with(`"upper":null`, `"upper":"9"`), "upper bound"},
		"a bound from an infeasible X":   {bare.with(`"lower":null`, `"lower":"-9"`), "lower bound"},
		"a bound from an indefinite X":   {bare.with(`"3.4"`, `"3"`).with(`"lower":null`, `"lower":"-9"`).with("3/26", "1"), "lower bound"},
		"X's own value, off an equation": {inside.with(`"lower":"0.5"`, `"lower":"1"`), "lower bound"},
		"a nearby point that is not":     {inside.with(`"0.75"`, `"0.7"`), "gram_floor"},
		"another value of y":             {flawed.with(`"1.8"`, `"1.81"`), "value"},
		"another value of X":             {flawed.with(`"2.4"`, `"2.41"`), "value"},
		"called feasible":                {flawed.with("false", "true"), "feasible"},
		"called infeasible":              {optimal.with("true", "false"), "feasible"},
		"another equation":               {flawed.with(`"worst_equation":2`, `"worst_equation":1`), "worst equation"},
		"no equation":                    {flawed.with(`,"worst_equation":2`, ""), "worst equation"},
		"an equation that holds":         {optimal.with(`"residual"`, `"worst_equation":0,"residual"`), "worst equation"},
		"another block of Z":             {flawed.with(`"worst_block":0}`, `"worst_block":1}`), "worst block of y"},
		"another block of X":             {flawed.with(`"worst_block":0 }`, `"worst_block":1}`), "worst block of X"},
		"a smaller negativity of y":      {flawed.with(`"0.050"`, `"0.0499"`), "negativity"},
		"a larger negativity of X":       {flawed.with(`"5e-2"`, `"0.0501"`), "negativity"},
		"a smaller residual":             {flawed.with(`"0.1001"`, `"0.09999"`), "residual"},
		"a larger gap":                   {flawed.with(`"0.1153"`, `"0.11539"`), "gap"},
		"an X where there is none":       {alone.with(`"pair":{`, `"pair":{"x":{"value":"0","feasible":true,"negativity":{}},`), "such a pair"},
		"a gap where there is no X":      {alone.with(`"pair":{`, `"pair":{"gap":{"upper":"1"},`), "gap"},
	} {
		_, err := c.check(t, verify.Options{})
		if !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v; want a rejection for %q", name, err, c.cause)
		}
	}
}

func TestOnlyAnAuditProvesAnythingOfAPair(t *testing.T) {
	c, err := certificates.Decode([]byte(`{"format":"conecert/1","kind":"sdp","problem":` + program + `,"witness":{"y":["1","1","0"]},
		"claim":{"status":"bounded","lower":null,"upper":"2","pair":{"y":{"value":"2","feasible":true,"negativity":{}}}}}`))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := verify.Certificate(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestAClaimIsHandedOutAsACopy(t *testing.T) {
	proved, err := flawed.check(t, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	pair := proved.Claim().Pair
	pair.Y.Value.SetInt64(7)
	pair.Gap.Upper.SetInt64(7)
	pair.X.Negativity.Lower.SetInt64(7)
	*pair.WorstEquation, *pair.X.WorstBlock = 7, 7
	pair = proved.Claim().Pair
	got := fmt.Sprint(exact.Format(pair.Y.Value), " ", exact.Format(pair.Gap.Upper), " ", exact.Format(pair.X.Negativity.Lower), " ", *pair.WorstEquation, *pair.X.WorstBlock)
	if got != "1.8 0.1154 0.05 2 0" {
		t.Errorf("the proved claim became %s", got)
	}
}

func TestLongNumbersAreRefusedBeforeTheyAreSpread(t *testing.T) {
	long := "0.1" + strings.Repeat("0", 20000) + "1"
	for name, spoil := range map[string]func(*certificates.Audit){
		"the program":     func(a *certificates.Audit) { a.Problem.Program.Entries[0].Value = exact.Pow10(-9999) },
		"y's denominator": func(a *certificates.Audit) { a.Problem.Y[2] = exact.Pow10(-9999) },
		"y's numerator":   func(a *certificates.Audit) { a.Problem.Y[2] = exact.Pow10(9999) },
		"X":               func(a *certificates.Audit) { a.Problem.X[3].Value = exact.Pow10(-9999) },
		"the vector":      func(a *certificates.Audit) { a.Witness.Z.Vector[0].Value = exact.Pow10(-9999) },
		"the shift of Z":  func(a *certificates.Audit) { a.Witness.Z.Shift = prooftest.Numbers(long)[0] },
	} {
		body := bare.decode(t).Body.(*certificates.Audit)
		spoil(body)
		_, err := checker.Check(t.Context(), body, proof.Env{Options: proof.Options{MaxMemory: 5000}})
		if !errors.Is(err, proof.ErrMemory) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAVectorThatLacksANumberIsRejected(t *testing.T) {
	c := bare.decode(t)
	c.Body.(*certificates.Audit).Witness.Z.Vector[0].Value = nil
	if _, err := verify.Certificate(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestAClaimThatLacksAValueIsRejected(t *testing.T) {
	c := flawed.decode(t)
	c.Claim.Pair.Y.Value = nil
	if _, err := verify.Certificate(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestAHugeBlockIsRefusedBeforeItIsAllocated(t *testing.T) {
	c, err := certificates.Decode([]byte(`{"format":"conecert/1","kind":"audit","claim":{"status":"refuted"},
		"problem":{"program":{"blocks":[["psd",9999999]],"c":[],"entries":[[0,0,0,0,"1"]]},"tolerance":"0","y":[],"x":null},
		"witness":{"x":{},"z":{"shift":"1","vector":[[0,"1"]]}}}`))
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if _, err := verify.Certificate(t.Context(), c, verify.Options{MaxMemory: 1e7}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("got %v", err)
	}
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 1e7 {
		t.Errorf("%d bytes were allocated first", bytes)
	}
}
