package conic_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/conecert/conecert/verify"
)

// Problems, and a witness for each that proves as much as its claim says and no more.
const (
	// max 2X₁₂ with X₁₁ = X₂₂ = 1, which is 2.
	sdpCorner = `{"blocks":[["psd",2]],"c":["1","1"],"entries":[[0,0,0,1,"1"],[1,0,0,0,"1"],[2,0,1,1,"1"]]}`
	// The same with a third equation, the sum of the two.
	sdpRepeated = `{"blocks":[["psd",2]],"c":["1","1","2"],"entries":[[0,0,0,1,"1"],[1,0,0,0,"1"],[2,0,1,1,"1"],[3,0,0,0,"1"],[3,0,1,1,"1"]]}`
	// max x₁ with x₁ + x₂ = 2 and x₁ + 2x₂ = 3, so x = (1, 1).
	sdpLinear = `{"blocks":[["nonnegative",2]],"c":["2","3"],"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"],[1,0,1,1,"1"],[2,0,0,0,"1"],[2,0,1,1,"2"]]}`
	// max x₂ with x₁/2 = 1/2 and 3x₁ + x₂ = 4, so x = (1, 1).
	sdpPinned = `{"blocks":[["nonnegative",2]],"c":["1/2","4"],"entries":[[0,0,1,1,"1"],[1,0,0,0,"1/2"],[2,0,0,0,"3"],[2,0,1,1,"1"]]}`
	// x₁ = 1, 3x₁ + x₂ + x₃ = 5 and x₂ − x₃ = 0. With x₁ eliminated the Gram matrix is Diag(1, 2, 2), with no private position.
	sdpPinnedShared = `{"blocks":[["free",3]],"c":["1","5","0"],"entries":[[1,0,0,0,"1"],[2,0,0,0,"3"],[2,0,1,1,"1"],[2,0,2,2,"1"],[3,0,1,1,"1"],[3,0,2,2,"-1"]]}`
	// max 3x₁ + 4x₂ with x₀ = 1 in the second-order cone, which is 5.
	sdpRound = `{"blocks":[["second-order",3]],"c":["1"],"entries":[[0,0,1,1,"3"],[0,0,2,2,"4"],[1,0,0,0,"1"]]}`
	// max 2x with x = 3 and x free.
	sdpFree = `{"blocks":[["free",1]],"c":["3"],"entries":[[0,0,0,0,"2"],[1,0,0,0,"1"]]}`
	// X₁₁ = 0 and X₁₂ = 1: weakly infeasible.
	sdpWeakX = `{"blocks":[["psd",2]],"c":["0","2"],"entries":[[1,0,0,0,"1"],[2,0,0,1,"1"]]}`
	// x₀ = x₁ and x₂ = 1 in the second-order cone: weakly infeasible.
	sdpWeakRound = `{"blocks":[["second-order",3]],"c":["0","1"],"entries":[[1,0,0,0,"1"],[1,0,1,1,"-1"],[2,0,2,2,"1"]]}`
	// [[y, 1], [1, 0]] ⪰ 0: weakly infeasible.
	sdpWeakY = `{"blocks":[["psd",2]],"c":["0"],"entries":[[0,0,0,1,"-1"],[1,0,0,0,"1"]]}`
	// y ≥ 1 and y ≤ 0.
	sdpNoY = `{"blocks":[["nonnegative",2]],"c":["5"],"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"],[1,0,1,1,"-1"]]}`
	// max x/5 with x/3 = 1/2, which is 3/10.
	sdpFractions = `{"blocks":[["nonnegative",1]],"c":["1/2"],"entries":[[0,0,0,0,"1/5"],[1,0,0,0,"1/3"]]}`
	// max X₁₁ with 2X₁₂ = 1.
	sdpOffDiagonal = `{"blocks":[["psd",2]],"c":["1"],"entries":[[0,0,0,0,"1"],[1,0,0,1,"1"]]}`
	// X₁₁ + 2X₁₂ + X₂₂ = 0, which leaves X₁₂ ≤ 0, and 2X₁₂ = 1.
	sdpSlanted = `{"blocks":[["psd",2]],"c":["0","1"],"entries":[[1,0,0,0,"1"],[1,0,0,1,"1"],[1,0,1,1,"1"],[2,0,0,1,"1"]]}`
	// X₁₁ + X₂₂ + x₀ = 0, which leaves only 0, and 2X₁₂ + x₀ = 1.
	sdpPinched = `{"blocks":[["psd",2],["second-order",2]],"c":["0","1"],"entries":[[1,0,0,0,"1"],[1,0,1,1,"1"],[1,1,0,0,"1"],[2,0,0,1,"1"],[2,1,0,0,"1"]]}`
	// [[1, 1.5], [1.5, 1]] ⪰ 0.
	sdpConstant = `{"blocks":[["psd",2]],"c":[],"entries":[[0,0,0,0,"-1"],[0,0,0,1,"-1.5"],[0,0,1,1,"-1"]]}`

	// X = [[13, 9], [9, 13]]/16, which misses each equation by 3/16: ρ = 0.2652.
	sdpNearPoint = `"blocks":[{"exponent":-2,"factor":[["3"],["3"]]}],"margin":"1/4"`
	// X = [[7/8, 9/16], [9/16, 7/8]]: ρ = √2/8, and the bound is 9/8 − 1/4.
	sdpInnerPoint = `"blocks":[{"exponent":-2,"factor":[["3"],["3"]]}],"margin":"5/16"`
)

type sdpCase struct{ problem, witness, claim string }

func (c sdpCase) check(t *testing.T) error {
	t.Helper()
	_, err := c.prove(t.Context(), t, verify.Options{MaxMemory: 1 << 30})
	return err
}

func sdpAtLeast(bound string) string { return `"status":"bounded","lower":"` + bound + `"` }
func sdpAtMost(bound string) string  { return `"status":"bounded","upper":"` + bound + `"` }

var sdpCases = map[string]sdpCase{
	"upper":          {sdpCorner, `"y":["1","1"]`, sdpAtMost("2")},
	"linear upper":   {sdpLinear, `"y":["2","-1"]`, sdpAtMost("1")},
	"round upper":    {sdpRound, `"y":["5"]`, sdpAtMost("5")},
	"free upper":     {sdpFree, `"y":["2"]`, sdpAtMost("6")},
	"exact":          {sdpCorner, `"x":{"blocks":[{"factor":[["1"],["1"]]}]}`, sdpAtLeast("2")},
	"scaled":         {sdpCorner, `"x":{"blocks":[{"scale":[-1,1],"exponent":-1,"factor":[["4"],["1"]]}]}`, sdpAtLeast("2")},
	"inner":          {sdpCorner, `"x":{` + sdpInnerPoint + `,"gram_floor":["1","1"]}`, sdpAtLeast("0.87499")},
	"dependent":      {sdpRepeated, `"x":{` + sdpInnerPoint + `,"gram_floor":["1","1","0"],"dependent":[{"equation":2,"combination":[[0,"1"],[1,"1"]]}]}`, sdpAtLeast("0.87499")},
	"linear":         {sdpLinear, `"x":{"blocks":[{"values":["1.01","1"]}],"gram_floor":["0.14","0.14"]}`, sdpAtLeast("0.97")},
	"pinned":         {sdpPinned, `"x":{"blocks":[{"values":["0.9","1.3"]}],"gram_floor":["1/4","1"],"pinned":[0]}`, sdpAtLeast("0.9837")},
	"pinned, shared": {sdpPinnedShared, `"x":{"blocks":[{"values":["0","0","0"]}],"gram_floor":["1","2","2"],"pinned":[0]}`, sdpAtLeast("0")},
	"round":          {sdpRound, `"x":{"blocks":[{"values":["1.1","0.54","0.7"]}],"gram_floor":["1"]}`, sdpAtLeast("3.9199")},
	"free":           {sdpFree, `"x":{"blocks":[{"values":["4"]}],"gram_floor":["1"]}`, sdpAtLeast("6")},
	"face":           {sdpCorner, `"x":{"face":[{"block":0,"cone":"nonnegative","basis":[[[0,"2"],[1,"2"]]]}],"blocks":[{"values":["1/4"]}]}`, sdpAtLeast("2")},
	"matrix face":    {sdpCorner, `"x":{"face":[{"block":0,"cone":"psd","basis":[[[0,"1"],[1,"-1"]],[[1,"1"]]]}],"blocks":[{"factor":[["1"],["2"]]}]}`, sdpAtLeast("2")},
	"ray face":       {sdpRound, `"x":{"face":[{"block":0,"cone":"nonnegative","basis":[[[0,"5"],[1,"3"],[2,"4"]]]}],"blocks":[{"values":["1/5"]}]}`, sdpAtLeast("5")},
	"weak X":         {sdpWeakX, `"no_x":[["1","0"],["0","-1"]]`, `"status":"dual-infeasible"`},
	"weak round":     {sdpWeakRound, `"no_x":[["1","0"],["0","-1"]]`, `"status":"dual-infeasible"`},
	"weak Y":         {sdpWeakY, `"no_y":[["0","0","1"],["0","-1","0"]]`, `"status":"primal-infeasible"`},
	"fractions":      {sdpFractions, `"y":["3/5"]`, sdpAtMost("3/10")},
	"ordered":        {sdpCorner, `"y":["1","1"],"orders":[[1,0]]`, sdpAtMost("2")},
	"unordered":      {sdpCorner, `"y":["1","1"],"orders":[[]]`, sdpAtMost("2")},
	"ordered Gram":   {sdpLinear, `"x":{"blocks":[{"values":["1.01","1"]}],"gram_floor":["0.14","0.14"],"gram_order":[1,0]}`, sdpAtLeast("0.97")},
	"unordered Gram": {sdpLinear, `"x":{"blocks":[{"values":["1.01","1"]}],"gram_floor":["0.14","0.14"],"gram_order":[]}`, sdpAtLeast("0.97")},
	"scaled vector":  {sdpFractions, `"x":{"blocks":[{"scale":[1],"values":["2"]}],"gram_floor":["16/9"]}`, sdpAtLeast("0.29999")},
	"scaled round":   {sdpRound, `"x":{"blocks":[{"scale":[1,1,1],"values":["1.1","0.54","0.7"]}],"gram_floor":["16"]}`, sdpAtLeast("3.9199")},
	"off diagonal":   {sdpOffDiagonal, `"x":{"blocks":[{"factor":[["1"],["1"]]}],"margin":"1","gram_floor":["2"]}`, sdpAtLeast("1.2928")},
	"whole face":     {sdpCorner, `"x":{"face":[{"block":0,"cone":"psd"}],"blocks":[{"factor":[["1"],["1"]]}]}`, sdpAtLeast("2")},
	"slanted":        {sdpSlanted, `"no_x":[["1","0"],["0","-1"]]`, `"status":"dual-infeasible"`},
	"pinched":        {sdpPinched, `"no_x":[["1","0"],["0","-1"]]`, `"status":"dual-infeasible"`},
	"constant":       {sdpConstant, `"no_y":[["1","-2","1"]]`, `"status":"primal-infeasible"`},
	"improving ray":  {sdpNoY, `"no_y_ray":{"blocks":[{"values":["1","1"]}]}`, `"status":"primal-infeasible"`},
}

func TestSDPAcceptsTightWitnesses(t *testing.T) {
	for name, c := range sdpCases {
		if err := c.check(t); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// Each row spoils an accepted case in one place, for a reason that one condition of the checker is there to see.
func TestSDPRejectsSpoiltWitnesses(t *testing.T) {
	const hair = "0.999999999999999999999999999999999999999"
	for _, spoil := range []struct{ name, old, replacement, cause string }{
		{"upper", `"y":["1"`, `"y":["` + hair + `"`, "not positive semidefinite"},
		{"upper", `"upper":"2"`, `"upper":"1.99"`, "claimed below"},
		{"upper", `"y":["1",`, `"y":[`, "1 multipliers"},
		{"linear upper", `"y":["2"`, `"y":["1.9"`, "outside its cone"},
		{"round upper", `"y":["5"]`, `"y":["4.99"]`, "outside its cone"},
		{"round upper", `"y":["5"]`, `"y":["-5"]`, "outside its cone"},
		{"free upper", `"y":["2"]`, `"y":["1"]`, "does not hold"},
		{"exact", `["1"]]}`, `["2"]]}`, "gram_floor has 0"},
		{"exact", `[["1"],["1"]]}]`, `[["2"],["2"]]}],"margin":"-3"`, "not far enough"},
		{"exact", `[["1"],["1"]]`, `[["1"]]`, "does not have 2 rows"},
		{"exact", `{"factor"`, `{"values":["1"],"factor"`, "does not have 2 rows"},
		{"exact", `{"factor"`, `{"exponent":999999999,"factor"`, "limit"},
		{"exact", `["1"]]}]`, `["1"]]},{}]`, "2 blocks"},
		{"scaled", `[-1,1]`, `[-1]`, "does not have 2 rows"},
		{"inner", sdpInnerPoint, sdpNearPoint, "not far enough"},
		{"inner", `0.87499`, `0.87501`, "claimed above"},
		{"inner", `"gram_floor":["1"`, `"gram_floor":["1.01"`, "Gram matrix"},
		{"inner", `"gram_floor":["1"`, `"gram_floor":["0"`, "not shown to be dependent"},
		{"dependent", `[1,"1"]]}`, `[1,"1"],[2,"0"]]}`, "not given by independent"},
		{"dependent", `[[0,"1"],[1,"1"]]`, `[[0,"2"]]`, "not the stated combination"},
		{"dependent", `"c":["1","1","2"]`, `"c":["1","1","3"]`, "not the stated combination"},
		{"dependent", `"equation":2`, `"equation":3`, "does not exist"},
		{"linear", `"0.14","0.14"`, `"0.15","0.15"`, "Gram matrix"},
		{"linear", `"1.01","1"`, `"1.5","0.7"`, ""},
		{"linear", `"1.01","1"`, `"2","0.1"`, "not far enough"},
		{"pinned", `0.9837`, `0.9838`, "claimed above"},
		{"pinned", `"1/4","1"]`, `"1/4","2"]`, "Gram matrix"},
		{"pinned", `"pinned":[0]`, `"pinned":[]`, "Gram matrix"},
		{"pinned", `"pinned":[0]`, `"pinned":[1]`, "single entry"},
		{"pinned", `"pinned":[0]`, `"pinned":[0,0]`, "single entry"},
		{"pinned", `"pinned":[0]`, `"pinned":[2]`, "single entry"},
		{"pinned", `"pinned":[0]`, `"pinned":[-1]`, "single entry"},
		{"pinned", `["1/4"`, `["0"`, "single entry"},
		{"pinned, shared", `["1","2","2"]`, `["1","2.01","2"]`, "Gram matrix"},
		{"round", `"0.54","0.7"`, `"0.6","0.79"`, "not far enough"},
		{"round", `{"values"`, `{"scale":[0,0,1],"values"`, "differ"},
		{"free", `"lower":"6"`, `"lower":"6.01"`, "claimed above"},
		{"face", `[1,"2"]`, `[0,"2"]`, "out of order"},
		{"face", `[1,"2"]`, `[2,"2"]`, "out of order or range"},
		{"face", `"block":0`, `"block":1`, "no such block"},
		{"face", `"nonnegative"`, `"free"`, "does not fit"},
		{"face", `,"basis":[[[0,"2"],[1,"2"]]]`, ``, "does not fit"},
		{"ray face", `[2,"4"]]]`, `[2,"5"]]]`, "outside the cone"},
		{"ray face", `"cone":"nonnegative"`, `"cone":"psd"`, "does not fit"},
		{"weak X", `["1","0"],`, ``, "not positive semidefinite"},
		{"weak X", `,["0","-1"]`, ``, "no step"},
		{"weak X", `"c":["0"`, `"c":["1e-9"`, "cᵀy > 0"},
		{"weak X", `"dual-`, `"primal-`, "proves the status"},
		{"weak X", `"no_x"`, `"no_y":[["0"]],"no_x"`, "at most one"},
		{"weak round", `[2,0,2,2,"1"]`, `[2,0,1,1,"1"]`, "outside its cone"},
		{"weak Y", `[1,0,0,0,"1"]`, `[1,0,0,0,"1"],[1,0,1,1,"1e-9"]`, "does not hold"},
		{"weak Y", `[0,0,0,1,"-1"]`, `[0,0,0,1,"-1"],[0,0,1,1,"-1e-9"]`, "cᵀy > 0"},
		{"weak Y", `["0","0","1"]`, `["0","1"]`, "2 multipliers for 3 positions"},
		{"weak Y", `"no_y"`, `"no_y_ray":{"blocks":[]},"no_y"`, "at most one"},
		{"weak X", `"no_x"`, `"no_y_ray":{"blocks":[]},"no_x"`, "at most one"},
		{"round upper", `"y":["5"]`, `"y":["4.99"],"orders":[[0,1,2]]`, "outside its cone"},
		{"fractions", `"3/5"`, `"0.599"`, "outside its cone"},
		{"fractions", `"3/10"`, `"0.299"`, "claimed below"},
		{"ordered", `[[1,0]]`, `[[1,1]]`, "not a permutation"},
		{"ordered Gram", `[1,0]`, `[1,1]`, "not a permutation"},
		{"scaled vector", `"16/9"`, `"1.78"`, "Gram matrix"},
		{"scaled vector", `["2"]`, `["0.7"]`, "not far enough"},
		{"scaled vector", `0.29999`, `0.30001`, "claimed above"},
		{"scaled vector", `[1]`, `[-262145]`, "limit"},
		{"scaled round", `3.9199`, `3.9201`, "claimed above"},
		{"off diagonal", `["2"]`, `["2.01"]`, "Gram matrix"},
		{"off diagonal", `1.2928`, `1.2929`, "claimed above"},
		{"exact", `{"factor"`, `{"exponent":-262145,"factor"`, "limit"},
		{"dependent", `"equation":2`, `"equation":-1`, "does not exist"},
		{"dependent", `[[0,"1"],[1,"1"]]`, `[[1,"1"],[0,"1"]]`, "not given by independent"},
		{"dependent", `[1,"1"]]}`, `[3,"1"]]}`, "not given by independent"},
		{"face", `"block":0`, `"block":-1`, "no such block"},
		{"slanted", `[2,0,0,1,"1"]`, `[2,0,0,1,"-1"]`, "not positive semidefinite"},
		{"constant", `"-1.5"`, `"-1"`, "no step"},
		{"improving ray", `["1","1"]`, `["0","0"]`, "does not raise"},
		{"improving ray", `["1","1"]`, `["6","1"]`, "misses the equations"},
	} {
		c := sdpCases[spoil.name]
		for _, text := range []*string{&c.witness, &c.claim, &c.problem} {
			if strings.Contains(*text, spoil.old) {
				*text = strings.Replace(*text, spoil.old, spoil.replacement, 1)
				break
			}
		}
		if err := c.check(t); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), spoil.cause) {
			t.Errorf("%s with %s as %s: %v; want a rejection for %q", spoil.name, spoil.old, spoil.replacement, err, spoil.cause)
		}
	}
}
