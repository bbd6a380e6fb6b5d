package conic_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/conecert/conecert/verify"
)

const (
	sdpUnitDiagonal = `[1,0,0,0,"1"],[2,0,1,1,"1"],[3,0,2,2,"1"]`
	// max 2X₀₁ − 2X₁₂ with a unit diagonal, which is 4.
	sdpPath = `{"blocks":[["psd",3]],"c":["1","1","1"],"entries":[[0,0,0,1,"1"],[0,0,1,2,"-1"],` + sdpUnitDiagonal + `]}`
	// max −2X₀₁ − 2X₀₂ − 2X₁₂ with a unit diagonal, which is 3. Each edge by itself would allow 2.
	sdpTriangle = `{"blocks":[["psd",3]],"c":["1","1","1"],"entries":[[0,0,0,1,"-1"],[0,0,0,2,"-1"],[0,0,1,2,"-1"],` + sdpUnitDiagonal + `]}`
	// max 2X₀₂ + 2X₁₃ with a unit diagonal and X₀₁ = 1, which is 4.
	sdpStrip = `{"blocks":[["psd",4]],"c":["1","1","1","1","2"],"entries":[[0,0,0,2,"1"],[0,0,1,3,"1"],` + sdpUnitDiagonal + `,[4,0,3,3,"1"],[5,0,0,1,"1"]]}`
	// max x + 2X₀₂ + x′ with x = X₀₀ = X₂₂ = x′ = 1, where row 1 is unused.
	sdpBetween = `{"blocks":[["nonnegative",1],["psd",3],["psd",1]],"c":["1","1","1","1"],"entries":[[0,0,0,0,"1"],[0,1,0,2,"1"],[0,2,0,0,"1"],` +
		`[1,0,0,0,"1"],[2,1,0,0,"1"],[3,1,2,2,"1"],[4,2,0,0,"1"]]}`
	// max 2X₀₁ + 2X₁₂ with no equation.
	sdpOpenPath = `{"blocks":[["psd",3]],"c":[],"entries":[[0,0,0,1,"1"],[0,0,1,2,"1"]]}`

	agreeing, opposed = `{"factor":[["1"],["1"]]}`, `{"factor":[["1"],["-1"]]}`
	threeAgreeing     = `{"factor":[["1"],["1"],["1"]]}`
	onPath            = `{"cliques":[[[0,1],[1,2]]],"blocks":[` + agreeing + `,` + opposed + `]}`
)

var cliqueCases = map[string]sdpCase{
	"path":    {sdpPath, `"x":` + onPath, sdpAtLeast("4")},
	"strip":   {sdpStrip, `"x":{"cliques":[[[0,1,2],[0,1,3]]],"blocks":[` + threeAgreeing + `,` + threeAgreeing + `]}`, sdpAtLeast("4")},
	"between": {sdpBetween, `"x":{"cliques":[[],[[0,2]]],"blocks":[{"values":["1"]},` + agreeing + `,{"factor":[["1"]]}]}`, sdpAtLeast("4")},
	"ray":     {sdpOpenPath, `"no_y_ray":{"cliques":[[[0,1],[1,2]]],"blocks":[` + agreeing + `,` + agreeing + `]}`, `"status":"primal-infeasible"`},
	"face": {sdpPath, `"x":{"cliques":[[[0,1],[1,2]]],"face":[{"block":0,"cone":"psd"},{"block":1,"cone":"nonnegative","basis":[[[0,"1"],[1,"-1"]]]}],` +
		`"blocks":[` + agreeing + `,{"values":["1"]}]}`, sdpAtLeast("4")},
	// Each clique is [[7/8, ±9/16], [±9/16, 7/8]], so three equations are missed by 1/8: ρ = √5/8, and the bound is 9/4 − 2ρ.
	"near": {sdpPath, `"x":{"cliques":[[[0,1],[1,2]]],"blocks":[{"exponent":-2,"factor":[["3"],["3"]]},{"exponent":-2,"factor":[["3"],["-3"]]}],` +
		`"margin":"5/16","gram_floor":["1","1/3","1","1/2"]}`, sdpAtLeast("1.69")},
}

func TestCliquesProveTightBounds(t *testing.T) {
	for name, c := range cliqueCases {
		if err := c.check(t); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSpoiltCliquesAreRejected(t *testing.T) {
	const path = `[[0,1],[1,2]]`
	for _, spoil := range []struct{ name, old, replacement, cause string }{
		{"path", `"lower":"4"`, `"lower":"4.001"`, "claimed above"},
		{"near", `"lower":"1.69"`, `"lower":"1.7"`, "claimed above"},
		{"near", `"1/2"]`, `"1"]`, "Gram matrix"},
		{"near", `,"1/2"]`, `]`, "gram_floor has 3"},
		// The copies of X₁₁, and then those of X₀₁, differ.
		{"path", opposed, `{"factor":[["2"],["-1"]]}`, "misses the equations"},
		{"strip", threeAgreeing + `]`, `{"factor":[["-1"],["1"],["1"]]}]`, "misses the equations"},
		{"ray", agreeing + `]`, `{"factor":[["2"],["1"]]}]`, "misses the equations"},
		{"path", path, `[[0,1],[0,2]]`, "holds the entry (1, 2)"},
		{"path", path, `[[0,1]]`, "holds the entry"},
		{"path", path, `[[1,2]]`, "holds the entry"},
		{"path", path, `[[1,0],[1,2]]`, "out of order"},
		{"path", path, `[[0,1,1],[1,2]]`, "out of order"},
		{"path", path, `[[-1,0,1],[1,2]]`, "out of order"},
		{"path", path, `[[0,1],[1,2,3]]`, "range"},
		{"path", path, `[[0,1],[1,2],[]]`, "size 0"},
		{"path", path, path + `,[]`, "cliques for 2 blocks"},
		{"path", `,` + opposed, ``, "1 blocks, not 2"},
		{"between", `[[],`, `[[[0]],`, "not a matrix"},
	} {
		c := cliqueCases[spoil.name]
		c.witness, c.claim = strings.Replace(c.witness, spoil.old, spoil.replacement, 1), strings.Replace(c.claim, spoil.old, spoil.replacement, 1)
		if err := c.check(t); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), spoil.cause) {
			t.Errorf("%s with %s as %s: %v; want a rejection for %q", spoil.name, spoil.old, spoil.replacement, err, spoil.cause)
		}
	}
}

// Three PSD edges that agree where they meet have no PSD completion, and would prove twice the value.
func TestACycleOfCliquesIsRejected(t *testing.T) {
	for _, cycle := range []string{`[0,1],[1,2],[0,2]`, `[0,2],[0,1],[1,2]`} {
		c := sdpCase{sdpTriangle, `"x":{"cliques":[[` + cycle + `]],"blocks":[` + opposed + `,` + opposed + `,` + opposed + `]}`, sdpAtLeast("6")}
		if err := c.check(t); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "do not lie in one") {
			t.Errorf("%s: %v", cycle, err)
		}
	}
}

func TestTiesBetweenCliquesKeepToTheMemoryLimit(t *testing.T) {
	c := cliqueCases["strip"]
	c.witness = strings.Replace(c.witness, `[0,1,3]`, strings.Repeat(`[0,1,3],`, 2000)+`[0,1,3]`, 1)
	if _, err := c.prove(t.Context(), t, verify.Options{MaxMemory: 1 << 20}); !errors.Is(err, verify.ErrMemory) {
		t.Errorf("24,000 new entries in a megabyte give %v", err)
	}
}

func TestCliquesFitUnderTheWidestMemoryLimits(t *testing.T) {
	for _, limit := range []int64{math.MaxInt64, -1 << 20} {
		if _, err := cliqueCases["strip"].prove(t.Context(), t, verify.Options{MaxMemory: limit}); err != nil {
			t.Errorf("a limit of %d gives %v", limit, err)
		}
	}
}
