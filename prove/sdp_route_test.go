package prove_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/prove"
)

// A routeCase pins the way by which the search reaches its result. A broken
// step is often hidden by a fallback, which then shows here as a longer route.
type routeCase struct {
	name    string
	problem *certificates.SDPProblem
	opts    prove.Options
	startY  []*big.Rat
	startX  []certificates.SDPEntry

	status     certificates.Status
	route      string // the stages in order, each with its bits
	witness    string // the parts that the witness has
	iterations int
}

// sdpDense has a full 6×6 objective, a fixed trace, and two fixed entries off the diagonal.
func sdpDense() string {
	var text strings.Builder
	text.WriteString("3;1;6;6 1 -1;2 1 1 2 1;3 1 3 5 1;")
	for i := 1; i <= 6; i++ {
		fmt.Fprintf(&text, "1 1 %d %d 1;", i, i)
		for j := i; j <= 6; j++ {
			fmt.Fprintf(&text, "0 1 %d %d %d;", i, j, (i*i+3*j)%7-3)
		}
	}
	return text.String()
}

// sdpBalancedCut adds ⟨J,X⟩ = 0 to the relaxation of a cycle, which leaves X no interior.
func sdpBalancedCut(n int) string {
	var ones strings.Builder
	for i := 1; i <= n; i++ {
		for j := i; j <= n; j++ {
			fmt.Fprintf(&ones, "%d 1 %d %d 1;", n+1, i, j)
		}
	}
	return sdpCycleCut(n, ones.String(), "0")
}

func routeCases(t *testing.T) []routeCase {
	withCone := func(text string, block int, cone certificates.Cone) *certificates.SDPProblem {
		p := sdpOf(t, text)
		p.Blocks[block].Cone = cone
		return p
	}
	root := sdpOf(t, "1;1;2;1;0 1 1 2 -2;1 1 1 1 1;1 1 2 2 2")
	nearRootX := []certificates.SDPEntry{
		{Value: big.NewRat(1, 2)}, {Col: 1, Value: big.NewRat(-353553, 1e6)}, {Row: 1, Col: 1, Value: big.NewRat(1, 4)},
	}
	return []routeCase{
		{name: "plain", problem: sdpOf(t, sdpDense()),
			status: certificates.Enclosed, iterations: 10, witness: "y x",
			route: "solve 53"},
		{name: "second-order cone", problem: withCone("2;1;-3;1 1;0 1 1 1 -1;1 1 2 2 1;2 1 3 3 1", 0, certificates.ConeSecondOrder),
			status: certificates.Enclosed, iterations: 7, witness: "y x",
			route: "solve 53"},
		{name: "low rank", problem: sdpOf(t, sdpCycleCut(121, "")), opts: prove.Options{Digits: 4},
			status: certificates.Enclosed, iterations: 11, witness: "y x face exact",
			route: "low-rank 53"},
		{name: "split blocks", problem: sdpOf(t, "1;1;5;1;0 1 1 2 1;0 1 3 4 2;1 1 1 1 1;1 1 2 2 1;1 1 3 3 1;1 1 4 4 1"),
			status: certificates.Enclosed, iterations: 7, witness: "y x face",
			route: "solve 53"},
		{name: "dependent equations", problem: sdpOf(t, "3;1;2;1 2 0;0 1 1 2 3;1 1 1 1 1;1 1 2 2 1;2 1 1 1 2;2 1 2 2 2"),
			status: certificates.Enclosed, iterations: 7, witness: "y x dependent",
			route: "solve 53"},
		{name: "free block", problem: withCone("2;2;2 -1;1 3;0 1 1 2 1;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;2 2 1 1 1", 1, certificates.ConeFree),
			status: certificates.Enclosed, iterations: 6, witness: "y x face",
			route: "solve 53"},
		{name: "split free variable", problem: sdpOf(t, "2;2;2 -2;1 3;0 1 1 2 1;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;2 2 1 1 1;0 2 2 2 -12;2 2 2 2 -3"),
			status: certificates.Enclosed, iterations: 6, witness: "y x face",
			route: "solve 53"},
		{name: "face of X", problem: sdpOf(t, sdpBalancedCut(8)),
			status: certificates.Enclosed, iterations: 8, witness: "y x face dependent",
			route: "solve 53"},
		{name: "two faces of X", problem: sdpOf(t, "3;1;3;0 0 1;0 1 2 3 1;0 1 3 3 2;1 1 1 1 1;2 1 2 2 1;2 1 1 3 1;3 1 3 3 1"),
			status: certificates.Enclosed, iterations: 6, witness: "y x face dependent",
			route: "solve 53"},
		{name: "face of Y", problem: sdpOf(t, "2;1;-3;1 2;0 1 1 1 0.1;0 1 2 2 0.7;0 1 3 3 -0.8;1 1 1 1 1;1 1 3 3 -1;2 1 2 2 1;2 1 3 3 -1"),
			status: certificates.Enclosed, iterations: 6, witness: "y x",
			route: "solve 53"},
		{name: "inconsistent equations", problem: sdpOf(t, "2;1;1;1 1;1 1 1 1 1"),
			status: certificates.DualInfeasible, iterations: 0, witness: "no_x:1",
			route: ""},
		{name: "ray against X", problem: sdpOf(t, "1;1;2;-1;0 1 1 2 1;1 1 1 1 1;1 1 2 2 1"),
			status: certificates.DualInfeasible, iterations: 0, witness: "no_x:1",
			route: ""},
		{name: "weakly infeasible X", problem: sdpOf(t, "2;1;2;0 2;1 1 1 1 1;2 1 1 2 1"),
			status: certificates.DualInfeasible, iterations: 0, witness: "no_x:2",
			route: ""},
		{name: "ray against Y", problem: sdpOf(t, "1;1;2;1;0 1 1 2 1;1 1 1 1 1;1 1 2 2 -1"),
			status: certificates.PrimalInfeasible, iterations: 12, witness: "no_y_ray",
			route: "solve 53, face 53"},
		{name: "weakly infeasible Y", problem: sdpOf(t, "1;1;2;1;0 1 1 2 1;1 1 1 1 1"),
			status: certificates.PrimalInfeasible, iterations: 0, witness: "no_y:2",
			route: ""},
		// The faces of the next four are not diagonally dominant, and no single equation shows them.
		{name: "hidden face of X", problem: sdpOf(t, "2;1;2;1 1;0 1 1 2 1;1 1 1 1 5;1 1 1 2 2;1 1 2 2 2;2 1 1 1 1;2 1 2 2 1"),
			status: certificates.Enclosed, iterations: 31, witness: "y x face dependent",
			route: "solve 53, face 53, solve 53"},
		{name: "hidden ray against X", problem: sdpOf(t, "2;1;2;1 2;0 1 1 2 1;1 1 1 1 6;1 1 1 2 3;1 1 2 2 3;2 1 1 1 1;2 1 2 2 1"),
			status: certificates.DualInfeasible, iterations: 5, witness: "no_x:1",
			route: "solve 53"},
		{name: "hidden weakly infeasible X", problem: sdpOf(t, "2;1;2;1 1;1 1 1 1 4;1 1 1 2 3;1 1 2 2 2;2 1 1 2 1;2 1 2 2 1"),
			status: certificates.DualInfeasible, iterations: 64, witness: "no_x:2",
			route: "solve 53, face 53"},
		{name: "hidden weakly infeasible Y", problem: sdpOf(t, "1;1;2;1;0 1 1 2 1;0 1 2 2 1;1 1 1 1 4;1 1 1 2 2;1 1 2 2 1"),
			status: certificates.PrimalInfeasible, iterations: 185, witness: "x no_y:2",
			route: "solve 53, face 53"},
		{name: "duality gap", problem: sdpOf(t, "2;1;3;0 1;0 1 1 1 -1;0 1 2 2 -1;1 1 1 1 1;2 1 2 2 1;2 1 1 3 1"),
			status: certificates.Enclosed, iterations: 35, witness: "y x face dependent",
			route: "solve 53, number field"},
		{name: "double-double", problem: sdpOf(t, sdpDense()), opts: prove.Options{Digits: 20},
			status: certificates.Enclosed, iterations: 24, witness: "y x",
			route: "solve 53, solve 104"},
		{name: "tightening", problem: sdpOf(t, sdpDense()), opts: prove.Options{Digits: 45},
			status: certificates.Enclosed, iterations: 25, witness: "y x",
			route: "solve 53, solve 104, solve 256"},
		{name: "no strict complementarity", problem: sdpOf(t, "2;2;2 -1;1 0;0 1 2 2 -1;1 1 1 1 1;2 1 1 2 1;2 2 1 1 1"), opts: prove.Options{Digits: 45},
			status: certificates.Enclosed, iterations: 71, witness: "y x",
			route: "solve 53, solve 104, solve 256"},
		{name: "exact optimum", problem: sdpOf(t, sdpCycleCut(6, "")), opts: prove.Options{Exact: true},
			status: certificates.Optimal, iterations: 11, witness: "y x face exact",
			route: "solve 53"},
		{name: "cold start", problem: root,
			status: certificates.Enclosed, iterations: 9, witness: "y x",
			route: "solve 53"},
		{name: "warm start", problem: root, startY: []*big.Rat{big.NewRat(1414213, 1e6)}, startX: nearRootX,
			status: certificates.Enclosed, iterations: 2, witness: "y x",
			route: "solve 53"},
	}
}

func TestSDPRoutes(t *testing.T) {
	for _, c := range routeCases(t) {
		t.Run(c.name, func(t *testing.T) {
			result, stages := c.solve(t)
			if status := result.Proved.Claim().Status; status != c.status || result.Complete == (c.name == "duality gap") {
				t.Errorf("status %s (%s), want %s", status, result.Reason, c.status)
			}
			if route := strings.Join(slices.Compact(slices.Clone(stages)), ", "); route != c.route {
				t.Errorf("route %q, want %q", route, c.route)
			}
			if parts := witnessParts(&result.Certificate.Body.(*certificates.SDP).Witness); parts != c.witness {
				t.Errorf("witness %q, want %q", parts, c.witness)
			}
			// The vector kernels sum in different orders, which moves the count a little, and more in a long run that diverges.
			slack := 1 + c.iterations/8
			if c.iterations > 50 {
				slack = c.iterations / 4
			}
			if len(stages) > c.iterations+slack || len(stages) < c.iterations-slack {
				t.Errorf("%d iterations, want about %d", len(stages), c.iterations)
			}
		})
	}
}

// solve returns the result, and the stage and bits of each iteration.
func (c routeCase) solve(t *testing.T) (result prove.SDPResult, stages []string) {
	short := strings.NewReplacer("interior point,", "solve", "facial reduction,", "face", "low rank,", "low-rank", " bits, digits", "")
	c.opts.Threads = 1
	c.opts.Progress = func(p prove.Progress) { stages = append(stages, short.Replace(p.Stage)) }
	var err error
	if c.startY == nil {
		result, err = prove.SDP(t.Context(), c.problem, c.opts)
	} else {
		result, err = prove.SDPFrom(t.Context(), c.problem, c.startY, c.startX, c.opts)
	}
	if err != nil || result.Certificate == nil {
		t.Fatalf("%v: %s", err, result.Reason)
	}
	return result, stages
}

func witnessParts(w *certificates.SDPWitness) string {
	var parts []string
	note := func(present bool, name string) {
		if present {
			parts = append(parts, name)
		}
	}
	note(w.Y != nil, "y")
	if w.X != nil {
		note(true, "x")
		note(w.X.Face != nil, "face")
		note(w.X.Dependent != nil, "dependent")
		note(w.X.GramFloor == nil, "exact")
	}
	note(w.NoX != nil, fmt.Sprint("no_x:", len(w.NoX)))
	note(w.NoYRay != nil, "no_y_ray")
	note(w.NoY != nil, fmt.Sprint("no_y:", len(w.NoY)))
	return strings.Join(parts, " ")
}
