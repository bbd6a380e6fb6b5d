package algebraic

import (
	"fmt"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/internal/topic"
)

func options(algebraic bool) topic.Options {
	opts := topic.Options{Digits: 7, Algebraic: algebraic}
	opts.Threads = 1
	return opts
}

func TestMinimalPolynomialsAreFound(t *testing.T) {
	heptagon := certificates.Graph{Vertices: 7, Edges: []certificates.Edge{{U: 0, V: 1}, {U: 0, V: 6}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 4}, {U: 4, V: 5}, {U: 5, V: 6}}}
	for want, body := range map[string]certificates.Body{
		"[49 -49 7 1]": &certificates.Theta{Problem: certificates.ThetaProblem{Graph: heptagon}},
		// The second variable is not unique at the optimum.
		"[-1 -1 1]":    prooftest.ReadProgram(t, "2;2;2 2;1 0;0 1 1 1 1;0 1 1 2 1;0 2 2 2 -3;0 2 1 2 1;1 1 1 1 1;1 1 2 2 1;1 2 1 1 1;2 2 1 1 1;2 2 2 2 -1", ""),
		"[23 -10 1]":   prooftest.ReadProgram(t, "VER;1;OBJSENSE;MAX;VAR;1 1;F 1;CON;3 1;Q 3;OBJACOORD;1;0 1;OBJBCOORD;5;ACOORD;2;1 0 1;2 0 1;BCOORD;1;0 2", ""),
		"[1 0 -4 0 2]": prooftest.ReadProgram(t, "1;1;2;sqrt(2);0 1 1 2 cos(pi/8);1 1 1 1 1;1 1 2 2 1", ""),
	} {
		result, err := Improve(t.Context(), topic.Result{}, body, options(true))
		if p := result.Proved.Claim().MinimalPolynomial; err != nil || !result.Complete || fmt.Sprint(*p) != want {
			t.Errorf("want %s: %s%s%v", want, result.Proved.Statement(), result.Reason, err)
		}
	}
}
